// The sequences of items that lie in memory.

import { checkElement, dtypeOf, type AnyStorage } from "../runtime/dtype.js";
import { RankwiseTypeError } from "../runtime/errors.js";
import { blank } from "../runtime/family.js";
import { domainOf } from "../runtime/layout.js";
import { checkWhole } from "../runtime/storage.js";
import type { View } from "../runtime/view.js";
import type { Sequence } from "./sequence.js";

const layoutOf = (view: View): unknown[] => [view.storage, view.offset, ...view.shape, ...view.strides];

/** The elements of a plain or a typed array, as many as it has now. */
export function listSequence(list: AnyStorage): Sequence {
  const dtype = dtypeOf(list);
  const checked = (position: number): number => {
    if (position < list.length) return position;
    throw new RankwiseTypeError("INVALID_ARGUMENT", "the array has lost elements since the cursor was made");
  };
  const stage: Sequence["stage"] = (positions, values) => {
    positions.forEach(checked);
    for (const value of values) checkElement(dtype, value);
    return () => positions.forEach((position, n) => (list[position] = values[n]));
  };
  return {
    start: 0,
    end: list.length,
    identity: () => [list],
    read: (position) => list[checked(position)],
    stage: dtype === "generic" && Object.isFrozen(list) ? undefined : stage,
  };
}

/** The elements of a view, in index order. */
export function elementSequence(view: View): Sequence {
  checkWhole(view);
  const { dtype, storage, offset, shape, strides } = view;
  const locate = (position: number): number => {
    let at = offset;
    for (let axis = shape.length - 1; axis > 0; axis--) {
      const index = position % shape[axis]!;
      at += index * strides[axis]!;
      position = (position - index) / shape[axis]!;
    }
    return at + position * strides[0]!;
  };
  return {
    start: 0,
    end: view.size,
    identity: () => ["elements", ...layoutOf(view)],
    read: (position) => view.read(locate(position)),
    stage(positions, values) {
      checkWhole(view);
      for (const value of values) checkElement(dtype, value);
      // A typed array stores true and false as 1 and 0.
      return () => positions.forEach((position, n) => (storage[locate(position)] = values[n]));
    },
  };
}

/** The subarrays of a view, or its elements at rank 1. */
export function subarraySequence(view: View): Sequence {
  if (view.rank === 1) return elementSequence(view);
  checkWhole(view);
  const base = view.bases[0]!;
  const read = (position: number): View => view.sub(base + position) as View;
  return {
    start: 0,
    end: view.shape[0]!,
    identity: () => ["subarrays", ...layoutOf(view)],
    read,
    stage(positions, values) {
      checkWhole(view);
      // Copying the values aside checks them, and frees them from the rows that are about to change.
      const saved = blank(view.family[view.dtype]!, domainOf(view.rank, [values.length, ...view.shape.slice(1)]), "c");
      const rows = values.map((value, n) => (saved.sub(n) as View).assign(value));
      return () => positions.forEach((position, n) => read(position).assign(rows[n]));
    },
  };
}
