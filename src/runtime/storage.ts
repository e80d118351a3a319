import { RankwiseTypeError } from "./errors.js";
import { spanOf } from "./layout.js";
import type { View } from "./view.js";

/** Whether a view's storage still holds all its elements. A buffer can be transferred or shrunk under it. */
export function isWhole(view: View): boolean {
  return view.size === 0 || view.storage.length >= (view.order ? view.size : spanOf(view)[1] + 1);
}

/** What every operation on a whole array checks once. Accessors have no room to. */
export function checkWhole(view: View): void {
  if (!isWhole(view)) {
    throw new RankwiseTypeError(
      "INVALID_ARGUMENT",
      "the array has lost elements: its buffer was transferred or shrunk",
    );
  }
}
