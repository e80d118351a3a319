// The arrays of a `.npy` or `.npz` file. This folder alone uses the array classes, so the commands load it only
// when they need it, and the generator still runs while generated/ is broken.

import { closeSync, openSync } from "node:fs";
import { GeneratorError, messageOf } from "../../generator/errors.js";
import { scan } from "../../src/npy/node/scan.js";

/** Opens a file for as long as `use` runs. */
export function withArrays<Result>(file: string, use: (contents: ReturnType<typeof scan>) => Result): Result {
  let descriptor: number | undefined;
  try {
    return use(scan((descriptor = openSync(file, "r"))));
  } catch (error) {
    throw new GeneratorError(`cannot read ${file}: ${messageOf(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
