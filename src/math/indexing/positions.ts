// Positions in storage that indices from data lead to.

import { recast } from "../../dynamic/casting.js";
import { unsupported } from "../../dynamic/errors.js";
import { partsOf, asStrided, replaced } from "../../dynamic/results.js";
import { elementType } from "../../runtime/dtype-table.js";
import type { AnyStorage } from "../../runtime/dtype.js";
import { broadcastLayout } from "../../runtime/layout.js";
import { indexError } from "../../runtime/selectors/slice.js";
import { checkView, type View } from "../../runtime/view.js";
import { broadcastDomain } from "../broadcast.js";
import { gather } from "../generated/loops.js";

/** How many indices are turned into positions at a time, so that no list as long as the array is kept. */
export const BATCH = 1 << 14;

type Gather = (
  to: AnyStorage,
  start: number,
  step: number,
  from: AnyStorage,
  at: number,
  offsets: ArrayLike<number>,
) => void;

/** Copies the elements at `offsets` from position `at` of one view's storage to that of another, of the same dtype. */
export function gatherFrom(
  to: View,
  start: number,
  step: number,
  from: View,
  at: number,
  offsets: ArrayLike<number>,
): void {
  (gather[to.dtype] as Gather)(to.storage, start, step, from.storage, at, offsets);
}

/**
 * For real indices on one axis of a view, which broadcast against its other axes: their shape, and the positions that they
 * stand for, in index order. An index that is outside the axis throws when its batch is reached.
 */
export function positionsAlong(
  view: View,
  axis: number,
  indices: View,
): { shape: readonly number[]; batches: () => Generator<Float64Array> } {
  checkView(indices, view.rank);
  if (elementType(indices.dtype) === "boolean") throw unsupported("an index", indices.dtype);
  const corner = {
    offset: view.offset,
    shape: replaced(view.shape, axis, 1),
    strides: replaced(view.strides, axis, 0),
  };
  const { shape, bases } = broadcastDomain([indices, { shape: corner.shape, bases: view.bases }]);
  const [all, { strides }] = [
    asStrided(indices, broadcastLayout(indices, shape), bases),
    broadcastLayout(corner, shape),
  ];
  const [base, extent, stride, last] = [view.bases[axis]!, view.shape[axis]!, view.strides[axis]!, shape.length - 1];

  function* batches(): Generator<Float64Array> {
    const index = shape.map(() => 0);
    let at = view.offset;
    for (const piece of all.size > 0 ? partsOf(all, BATCH) : []) {
      const list = recast(piece, "float64").storage as Float64Array;
      for (let n = 0; n < list.length; n++) {
        const place = list[n]! - base;
        if (!(place >>> 0 === place && place < extent)) throw indexError(view, axis, list[n]);
        list[n] = at + place * stride;
        for (let moving = last; moving >= 0; moving--) {
          at += strides[moving]!;
          if (++index[moving]! < shape[moving]!) break;
          at -= strides[moving]! * shape[moving]!;
          index[moving] = 0;
        }
      }
      yield list;
    }
  }
  return { shape, batches };
}
