// Puts new bytes at a path, in such a way that a failure leaves the old file as it was.

import { randomUUID } from "node:crypto";
import { accessSync, closeSync, constants, openSync, statSync, writeSync, type Stats } from "node:fs";
import { open, rename, rm, stat, type FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import { PIECE } from "./load.js";
import { anchored, inTurn, targetOf } from "./paths.js";

type Pieces = Iterable<Uint8Array>;

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

const succeeds = (action: Promise<unknown>): Promise<boolean> =>
  action.then(
    () => true,
    () => false,
  );

async function withHandle(
  path: string,
  flags: string | number,
  mode: number,
  use: (file: FileHandle) => Promise<void>,
): Promise<void> {
  const file = await open(path, flags, mode);
  try {
    await use(file);
  } finally {
    await file.close();
  }
}

/** Writes at a position, or without one, after what was written last. */
async function write(file: FileHandle, bytes: Uint8Array, position?: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const length = Math.min(PIECE, bytes.length - done);
    done += (await file.write(bytes, done, length, position === undefined ? null : position + done)).bytesWritten;
  }
}

async function writeAll(file: FileHandle, pieces: Pieces): Promise<void> {
  for (const bytes of pieces) await write(file, bytes);
}

/** Gives a new file the owner and mode of the old one, and says whether that was allowed. */
async function inherit(file: FileHandle, { uid, gid, mode }: Stats): Promise<boolean> {
  const own = await file.stat();
  const isOwned = (own.uid === uid && own.gid === gid) || (await succeeds(file.chown(uid, gid)));
  return isOwned && succeeds(file.chmod(mode));
}

/** Copies a finished file over an old one. What is longer goes first, so that a full disk stops it before any harm. */
function overwrite(target: string, from: FileHandle): Promise<void> {
  return withHandle(target, constants.O_WRONLY, 0, async (file) => {
    const [{ size }, { size: oldSize }] = [await from.stat(), await file.stat()];
    const buffer = new Uint8Array(Math.min(PIECE, size));
    async function copy(start: number, end: number): Promise<void> {
      for (let at = start; at < end;) {
        const { bytesRead } = await from.read(buffer, 0, Math.min(buffer.length, end - at), at);
        await write(file, buffer.subarray(0, bytesRead), at);
        at += bytesRead;
      }
    }
    await copy(oldSize, size).catch(async (error: unknown) => {
      await file.truncate(oldSize);
      throw error;
    });
    await copy(0, Math.min(oldSize, size));
    await file.truncate(size);
    await file.sync();
  });
}

function mayWrite(folder: string): boolean {
  try {
    return (accessSync(folder, constants.W_OK), true);
  } catch {
    return false;
  }
}

function writeNew(path: string, mode: number, pieces: Pieces): void {
  const file = openSync(path, "wx", mode);
  try {
    for (const bytes of pieces)
      for (let done = 0; done < bytes.length;)
        done += writeSync(file, bytes, done, Math.min(PIECE, bytes.length - done));
  } finally {
    closeSync(file);
  }
}

/** Puts a finished file in the place of the target, which an earlier save may have made in the meantime. */
async function commit(temporary: string, path: string, target: string | undefined): Promise<void> {
  const old = await stat(path).catch((error: unknown) => {
    if (codeOf(error) !== "ENOENT") throw error;
  });
  await withHandle(temporary, "r+", 0, async (file) => {
    if (!target || (old && !(await inherit(file, old)))) return overwrite(path, file);
    await file.sync();
    await rename(temporary, target).catch((error: unknown) => {
      // A file that is mounted on its own, as into a container, cannot be renamed over.
      if (!old || codeOf(error) !== "EBUSY") throw error;
      return overwrite(path, file);
    });
  });
}

async function replaceFile(path: string, old: Stats | undefined, pieces: Pieces): Promise<void> {
  const target = targetOf(path);
  // Renaming would replace a file that may not be written.
  if (old) closeSync(openSync(path, constants.O_WRONLY));
  // A descriptor's link, such as /dev/stdout, may lead to a file that no longer has a name.
  const isBeside = !old || (old.nlink > 0 && mayWrite(dirname(target)));
  const name = `.rankwise-${randomUUID()}.tmp`;
  const temporary = isBeside ? dirname(target) + sep + name : join(tmpdir(), name);
  try {
    writeNew(temporary, old ? 0o600 : 0o666, pieces);
    await inTurn(target, "save", () => commit(temporary, path, isBeside ? target : undefined));
  } finally {
    await rm(temporary, { force: true }).catch(() => undefined);
  }
}

/** The same error of the system, about the path that the user gave. */
function about(path: string, error: unknown): unknown {
  const fault = error as NodeJS.ErrnoException & { dest?: string };
  if (fault.syscall === undefined) return error;
  const message = `${fault.message.split(`, ${fault.syscall}`)[0]}, ${fault.syscall} '${path}'`;
  const { code, errno, syscall } = fault;
  return Object.assign(new Error(message), { errno, code, syscall, path });
}

/**
 * Writes beside the file and renames. Where that would change the file's owner or mode, or is not allowed, the
 * finished file is copied over it instead. Links are followed, and a pipe or a device is written through.
 * All pieces are taken before the first wait, so what they are made from may then change.
 */
export async function replace(given: string, pieces: Pieces): Promise<void> {
  try {
    const path = anchored(given);
    const old = statSync(path, { throwIfNoEntry: false });
    if (!old || old.isFile()) return await replaceFile(path, old, pieces);
    const taken = [...pieces];
    await inTurn(targetOf(path), "save", () => withHandle(path, "w", 0o666, (file) => writeAll(file, taken)));
  } catch (error) {
    throw about(given, error);
  }
}
