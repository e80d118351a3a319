// The arrays of a `.npy` or `.npz` file. This folder alone uses the array classes, so the commands load it only
// when they need it, and the generator still runs while generated/ is broken.

import { open } from "node:fs/promises";
import { basename, extname } from "node:path";
import * as arrays from "../../generated/index.js";
import { GeneratorError, messageOf } from "../../generator/errors.js";
import type { Selectors } from "../../src/dynamic/selection.js";
import { readNpyScalar, type NpyInfo } from "../../src/npy/index.js";
import { inspectNpyFile, loadNpySlice, loadNpz } from "../../src/npy/node/index.js";

/** Any rank and dtype will do here; the type only has to be one that the functions take. */
type Part = arrays.ReadonlyView1D;

/** One array of a file. Each step throws if it cannot be read. */
export interface Content {
  readonly name: string;
  info(): NpyInfo | Promise<NpyInfo>;
  scalar(): unknown;
  /** A part, with a range for each axis. */
  part(ranges: arrays.Range[]): Part | Promise<Part>;
}

async function contentsOf(file: string): Promise<{ isArchive: boolean; contents: Content[] }> {
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(1 << 16)).finally(() => handle.close());
  if (buffer.toString("latin1", 0, 2) !== "PK") {
    const info = await inspectNpyFile(file);
    const part = async (ranges: unknown): Promise<Part> => (await loadNpySlice(file, ranges as Selectors)) as Part;
    return {
      isArchive: false,
      contents: [{ name: basename(file, extname(file)), info: () => info, scalar: () => readNpyScalar(buffer), part }],
    };
  }
  const archive = await loadNpz(file);
  let loaded: { name: string; array: Part } | undefined;
  const contents = archive.names.map((name) => ({
    name,
    info: () => archive.inspect(name),
    scalar: () => archive.scalar(name),
    part(ranges: arrays.Range[]): Part {
      if (loaded?.name !== name)
        loaded = { name, array: archive.array(name, arrays[`Array${ranges.length}D` as "Array1D"]) as Part };
      return loaded.array.slice(...(ranges as [arrays.Range]));
    },
  }));
  return { isArchive: true, contents };
}

/** Opens a file, and lists its arrays. */
export function opened(file: string): ReturnType<typeof contentsOf> {
  return contentsOf(file).catch((error: unknown) => {
    throw new GeneratorError(`cannot read ${file}: ${messageOf(error)}`);
  });
}
