// Works on the lanes of an array through dense copies, a few lanes at a time.

import { recast } from "../dynamic/casting.js";
import { converted, create, partsOf, asStrided, replaced, without } from "../dynamic/results.js";
import { copy } from "../runtime/bulk.js";
import { elementType } from "../runtime/dtype-table.js";
import type { AnyStorage, Dtype } from "../runtime/dtype.js";
import { axesOf, denseLayout } from "../runtime/layout.js";
import type { View } from "../runtime/view.js";

/** About the most elements of one copy. */
export const BLOCK = 1 << 16;

/** A view with one axis moved to the end. */
export const withLast = (view: View, axis: number): View =>
  asStrided(view, view, view.bases).transpose(...without(axesOf(view.rank), [axis]), axis);

/** A copy in C order that `orderOf` takes. */
export function keysOf(view: View): AnyStorage {
  const type = elementType(view.dtype);
  return (type === "number" || type === "boolean" ? recast(view, "float64") : converted(view)).storage;
}

/**
 * New arrays whose lanes along an axis have `length` elements, and are based at `base`. `work` gets some lanes of the view,
 * with that axis last, and gives theirs in C order, for each of the `dtypes`.
 */
export function mapLanes(
  view: View,
  axis: number,
  { length, base }: { length: number; base: number },
  dtypes: readonly Dtype[],
  work: (lanes: View) => readonly AnyStorage[],
): View[] {
  const domain = { shape: replaced(view.shape, axis, length), bases: replaced(view.bases, axis, base) };
  const results = dtypes.map((dtype) => create(view, dtype, domain));
  if (results[0]!.size === 0) return results;
  const count = Math.ceil(BLOCK / view.shape[axis]!);
  const [sources, ...targets] = [view, ...results].map((it) =>
    partsOf(withLast(it, axis), count, axesOf(view.rank - 1)),
  );
  for (const lanes of sources!) {
    work(lanes).forEach((storage, n) => {
      const target = targets[n]!.next().value!;
      copy(target, asStrided(target, denseLayout(target.shape, "c"), target.bases, storage));
    });
  }
  return results;
}
