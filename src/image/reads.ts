// Reads beyond the ends, for users' own loops. compiler/frontend/border-reads.ts has the same arithmetic.

import type { ElementIn, PerAxis } from "../dynamic/operand-types.js";
import { checkCount } from "../runtime/errors.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, View } from "../runtime/view.js";

function read(a: unknown, index: number[], place: (step: number, extent: number) => number): unknown {
  if (!(a instanceof View)) checkView(a);
  const { rank, shape, bases } = a as View;
  checkCount(rank, "indices", index.length);
  for (let axis = 0; axis < rank; axis++) {
    const given = index[axis]!;
    index[axis] = bases[axis]! + place((typeof given === "bigint" ? NaN : given) - bases[axis]! + 0, shape[axis]!);
  }
  return (a as View).get(...index);
}

const wrapped = (step: number, extent: number): number => ((step % extent) + extent) % extent;
const clamped = (step: number, extent: number): number => Math.min(Math.max(step, 0), extent - 1);

/**
 * The element at an index that wraps around each axis, as on a torus. In a compiled loop, only the border pays for that.
 * @throws RangeError for an empty array, or an index that leads to a fraction or NaN.
 * @example
 * getWrapped(Array1D.from([5, 6, 7]), -1); // 7
 */
export function getWrapped<A extends AnyView>(a: A, ...index: PerAxis<number, A["rank"]>): ElementIn<A>;
export function getWrapped(a: unknown, ...index: number[]): unknown {
  return read(a, index, wrapped);
}

/**
 * The element that is nearest to an index. In a compiled loop, only the border pays for that.
 * @throws RangeError for an empty array, or an index that leads to a fraction or NaN.
 * @example
 * getClamped(Array1D.from([5, 6, 7]), -1); // 5
 */
export function getClamped<A extends AnyView>(a: A, ...index: PerAxis<number, A["rank"]>): ElementIn<A>;
export function getClamped(a: unknown, ...index: number[]): unknown {
  return read(a, index, clamped);
}
