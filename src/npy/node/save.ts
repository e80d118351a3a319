import { writeNpz, type NpzArrays, type WriteNpzOptions } from "../npz.js";
import { draftOf, npyOptionsOf, type Savable, type WriteNpyOptions } from "../write.js";
import { pathOf } from "./paths.js";
import { replace } from "./replace.js";

/**
 * Saves a view of any size as a `.npy` file, as `writeNpy` makes it, but without copying it whole. If that fails, an old file stays as it was.
 * The file gets the elements as they are at the call, and of several saves to one file, the last call counts.
 * @throws TypeError for dtype generic; the system's error if the file cannot be written.
 * @example
 * await saveNpy("grid.npy", Array2D.from([[1, 2], [3, 4]]));
 */
export async function saveNpy(path: string | URL, view: Savable, options?: WriteNpyOptions): Promise<void> {
  const { pieces } = draftOf(view, npyOptionsOf(options));
  await replace(pathOf(path), pieces);
}

/**
 * Saves arrays as a `.npz` file, as `writeNpz` makes it. If that fails, an old file stays as it was.
 * @throws as `writeNpz` does, and the system's error if the file cannot be written.
 * @example
 * await saveNpz("model.npz", { bias: Array1D.zeros([3]) }, { compress: true });
 */
export async function saveNpz(path: string | URL, arrays: NpzArrays, options?: WriteNpzOptions): Promise<void> {
  await replace(pathOf(path), [writeNpz(arrays, options)]);
}
