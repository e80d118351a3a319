// One form for the two sides of a comparison, which may be views or nested lists.

import { invalidArgument, show } from "../runtime/errors.js";
import { readNested } from "../runtime/nested.js";
import { checkWhole } from "../runtime/storage.js";
import { View } from "../runtime/view.js";

/** Elements by their place, which counts from 0 on each axis. */
export interface Table {
  /** What a message calls it, with its shape. */
  readonly heading: string;
  readonly shape: readonly number[];
  readonly bases: readonly number[];
  at(place: readonly number[]): unknown;
}

export function tableOfView(view: View): Table {
  checkWhole(view);
  const { shape, strides, bases, offset } = view;
  return {
    heading: `${view.title()} ${view.dtype} ${show(shape)}${bases.some(Boolean) ? ` from ${show(bases)}` : ""}`,
    shape,
    bases,
    at: (place) => view.read(place.reduce((position, i, axis) => position + i * strides[axis]!, offset)),
  };
}

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

/** Lists that nest deeper than any rank hold themselves. */
const MAX_DEPTH = 32;

/**
 * The expected value, which is to be compared with `received` if that is a view.
 * @throws TypeError or RangeError if it is neither a view nor lists of one shape.
 */
export function tableOfExpected(expected: unknown, received: View | undefined): Table {
  if (expected instanceof View) return tableOfView(expected as View);
  if (!isList(expected)) throw invalidArgument("an array, a view or nested lists as the expected value", expected);
  // The elements of a generic array may be lists themselves.
  const deepest = received?.dtype === "generic" ? received.rank : received ? MAX_DEPTH : 1;
  let rank = 1;
  for (let first = expected[0]; rank < deepest && isList(first); first = first[0]) rank++;
  const { shape, rows } = readNested(expected, rank, "generic");
  // Lists cannot show the extents after an empty axis, so any will do.
  if (received && shape.at(-1) === 0) shape.push(...received.shape.slice(rank));
  return {
    heading: `lists ${show(shape)}`,
    shape,
    bases: shape.map(() => 0),
    at: (place) => rows[place.slice(0, -1).reduce((row, i, axis) => row * shape[axis]! + i, 0)]![place.at(-1)!],
  };
}
