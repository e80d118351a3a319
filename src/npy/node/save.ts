import { fileURLToPath } from "node:url";
import { invalidArgument } from "../../runtime/errors.js";
import type { AnyView } from "../../runtime/types.js";
import { checkView } from "../../runtime/view.js";
import { writeNpz, type NpzArrays, type WriteNpzOptions } from "../npz.js";
import { piecesOfNpy } from "../write.js";
import { replace } from "./replace.js";

function pathOf(given: string | URL): string {
  if (typeof given !== "string" && typeof (given as Partial<URL> | undefined)?.href !== "string")
    throw invalidArgument("a path or a file URL", given);
  return typeof given === "string" ? given : fileURLToPath(given);
}

/**
 * Saves a view of any size as a `.npy` file, without copying it whole. If that fails, an old file stays as it was.
 * Leave the elements alone until the promise settles.
 */
export function saveNpy(path: string | URL, view: AnyView<number | bigint | boolean>): Promise<void>;
export async function saveNpy(path: string | URL, view: unknown): Promise<void> {
  checkView(view);
  await replace(pathOf(path), piecesOfNpy(view));
}

/** Saves arrays as a `.npz` file, as `writeNpz` makes it. If that fails, an old file stays as it was. */
export async function saveNpz(path: string | URL, arrays: NpzArrays, options?: WriteNpzOptions): Promise<void> {
  await replace(pathOf(path), [writeNpz(arrays, options)]);
}
