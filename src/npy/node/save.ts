import { randomUUID } from "node:crypto";
import { open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { converted, part } from "../../dynamic/results.js";
import type { TypedArray } from "../../runtime/dtype.js";
import type { AnyView } from "../../runtime/types.js";
import { checkView, type View } from "../../runtime/view.js";
import { writeHeader } from "../header.js";
import { writeNpz, type NpzArrays, type WriteNpzOptions } from "../npz.js";
import { fileDtypeOf, fileOrderOf } from "../write.js";
import { PIECE } from "./load.js";

/** Writes a file beside `path`, and renames it into place once it is on the disk. A link is followed, and permissions stay. */
async function replace(path: string | URL, pieces: Iterable<Uint8Array>): Promise<void> {
  const given = typeof path === "string" ? path : fileURLToPath(path);
  const target = await realpath(given).catch(() => given);
  const old = await stat(target).catch(() => undefined);
  const temporary = join(dirname(target), `.rankwise-${randomUUID()}.tmp`);
  const file = await open(temporary, "wx");
  try {
    try {
      if (old) await file.chmod(old.mode);
      for (const bytes of pieces) {
        for (let done = 0; done < bytes.length;)
          done += (await file.write(bytes, done, Math.min(PIECE, bytes.length - done))).bytesWritten;
      }
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** The bytes of the elements in C order, a piece at a time. */
function* elementsOf(view: View): Generator<Uint8Array> {
  if (view.size * (view.storage as TypedArray).BYTES_PER_ELEMENT <= PIECE) {
    yield new Uint8Array((converted(view).storage as TypedArray).buffer);
    return;
  }
  const axis = view.shape.findIndex((extent) => extent > 1);
  const half = Math.floor(view.shape[axis]! / 2);
  yield* elementsOf(part(view, axis, 0, half));
  yield* elementsOf(part(view, axis, half, view.shape[axis]! - half));
}

function* fileOf(view: View, header: Uint8Array, order: "c" | "fortran"): Generator<Uint8Array> {
  yield header;
  yield* elementsOf(order === "c" ? view : view.transpose());
}

/**
 * Saves a view of any size as a `.npy` file, without copying it whole. If that fails, an old file stays as it was.
 * Leave the elements alone until the promise settles.
 */
export function saveNpy(path: string | URL, view: AnyView<number | bigint | boolean>): Promise<void>;
export async function saveNpy(path: string | URL, view: unknown): Promise<void> {
  checkView(view);
  const order = fileOrderOf(view);
  await replace(path, fileOf(view, writeHeader(fileDtypeOf(view), view.shape, order), order));
}

/** Saves arrays as a `.npz` file, as `writeNpz` makes it. If that fails, an old file stays as it was. */
export async function saveNpz(path: string | URL, arrays: NpzArrays, options?: WriteNpzOptions): Promise<void> {
  await replace(path, [writeNpz(arrays, options)]);
}
