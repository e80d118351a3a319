// Puts new bytes at a path, in such a way that a failure leaves the old file as it was.

import { randomUUID } from "node:crypto";
import { constants, type Stats } from "node:fs";
import { access, open, readlink, realpath, rename, rm, stat, type FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, isAbsolute, join, sep } from "node:path";
import { PIECE } from "./load.js";

type Pieces = Iterable<Uint8Array>;

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

async function withHandle(
  path: string,
  flags: string,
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

/** Where a path leads, through links, even if nothing is there yet. */
async function targetOf(path: string): Promise<string> {
  const link = await readlink(path).catch(() => undefined);
  if (link === undefined) return path;
  // `join` would drop a `..` that follows a link to a folder.
  return targetOf(isAbsolute(link) ? link : (await realpath(dirname(path))) + sep + link);
}

/** Gives a new file the owner and mode of the old one, and says whether that was allowed. */
async function inherit(file: FileHandle, { uid, gid, mode }: Stats): Promise<boolean> {
  const own = await file.stat();
  const isOwned =
    (own.uid === uid && own.gid === gid) ||
    (await file.chown(uid, gid).then(
      () => true,
      () => false,
    ));
  if (isOwned) await file.chmod(mode);
  return isOwned;
}

/** Copies a finished file over an old one. What is longer goes first, so that a full disk stops it before any harm. */
function overwrite(target: string, from: FileHandle): Promise<void> {
  return withHandle(target, "r+", 0, async (file) => {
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

async function replaceFile(target: string, old: Stats | undefined, pieces: Pieces): Promise<void> {
  const isBeside =
    !old ||
    (await access(dirname(target), constants.W_OK).then(
      () => true,
      () => false,
    ));
  const name = `.rankwise-${randomUUID()}.tmp`;
  const temporary = isBeside ? dirname(target) + sep + name : join(tmpdir(), name);
  let isRenamed = isBeside;
  try {
    await withHandle(temporary, "wx+", old ? 0o600 : 0o666, async (file) => {
      if (old && isBeside) isRenamed = await inherit(file, old);
      await writeAll(file, pieces);
      await (isRenamed ? file.sync() : overwrite(target, file));
    });
    if (isRenamed) await rename(temporary, target);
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
 * Writes beside the file and renames. Where that would change the file's owner, or its folder may not be written, the
 * finished file is copied over it instead. Links are followed, and a pipe or a device is written through.
 */
export async function replace(path: string, pieces: Pieces): Promise<void> {
  try {
    const old = await stat(path).catch((error: unknown) => {
      if (codeOf(error) !== "ENOENT") throw error;
      return undefined;
    });
    if (old && !old.isFile()) return await withHandle(path, "w", 0o666, (file) => writeAll(file, pieces));
    // Renaming would replace a file that may not be written.
    if (old) await (await open(path, constants.O_WRONLY)).close();
    await replaceFile(await targetOf(path), old, pieces);
  } catch (error) {
    throw about(path, error);
  }
}
