// Vitest and Jest compare two iterables of one class item by item, and then compare their own fields too, so that a
// slice would differ from its clone. They leave the fields out for an object with these two marks, which are those
// of an ordered map of Immutable.js. The mark of its lists would do too, but `List(view)` would then give the view.

import type { View } from "./view.js";

/** Makes `toEqual` in Vitest and Jest compare views by their elements. Instances pay nothing for it. */
export function markComparedByContent(prototype: object): void {
  for (const mark of ["KEYED", "ORDERED"])
    Object.defineProperty(prototype, `@@__IMMUTABLE_${mark}__@@`, {
      // Iterating never reaches the axes after an empty one, and then does not show the whole shape.
      get(this: Partial<View>): boolean {
        return this.shape?.slice(0, -1).includes(0) === false;
      },
    });
}
