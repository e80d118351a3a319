// Where a result goes: the options `out` and `dtype`.

import { cast, recast } from "../dynamic/casting.js";
import { fitNumbers, fitted, isGuarded, type Policy } from "../dynamic/overflow.js";
import { create } from "../dynamic/results.js";
import { checkConvertible } from "../runtime/bulk.js";
import { elementType } from "../runtime/dtype-table.js";
import type { AnyStorage, Dtype, TypedArray } from "../runtime/dtype.js";
import { RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { sameList, type Layout } from "../runtime/layout.js";
import { mayAlias } from "../runtime/memory/allocator.js";
import { mayOverlap } from "../runtime/traversal.js";
import { checkView, type View } from "../runtime/view.js";

/** Checks that `out` can hold a result of this shape and dtype. */
export function checkOut(out: unknown, shape: readonly number[], dtype: Dtype): asserts out is View {
  checkView(out);
  if (!sameList(out.shape, shape)) {
    throw new RankwiseRangeError(
      "SHAPE_MISMATCH",
      `out has shape ${show(out.shape)}, but the result has ${show(shape)}`,
    );
  }
  if (out.dtype !== "generic" && dtype !== "generic" && elementType(out.dtype) !== elementType(dtype)) {
    throw new RankwiseTypeError(
      "DTYPE_MISMATCH",
      `out has dtype ${out.dtype}, but the result holds ${elementType(dtype)}s`,
    );
  }
}

/** A number, a bigint or a boolean that was worked out, as it should be stored in a typed dtype. */
export const elementFor = (value: unknown, dtype: Dtype, policy: Policy): unknown =>
  cast(isGuarded(dtype, policy) ? fitted(value as number, dtype, policy) : value, dtype);

/** Stores values, which it may overwrite, in an array of a typed dtype in C order, from a position on. */
export function storeValues({ storage, dtype }: View, at: number, values: AnyStorage, policy: Policy): void {
  if (values instanceof Float64Array && elementType(dtype) === "number") {
    if (isGuarded(dtype, policy)) fitNumbers(values, values.length, dtype, policy);
    (storage as Float64Array).set(values, at);
  } else for (let n = 0; n < values.length; n++) (storage as unknown[])[at + n] = elementFor(values[n], dtype, policy);
}

/** A new array in C order, which it may overwrite, in the dtype that is asked for, or in `out`. If it does not fit, `out` stays as it is. */
export function delivered(result: View, dtype: Dtype, out: View | undefined, policy: Policy): View {
  const wanted = out?.dtype ?? dtype;
  if (wanted === result.dtype || !isGuarded(wanted, policy))
    return out ? out.assign(result) : dtype === result.dtype ? result : recast(result, dtype);
  if (out) checkConvertible(result, wanted);
  const fit = create(result, wanted, result);
  storeValues(fit, 0, result.storage, policy);
  return out ? out.assign(fit) : fit;
}

/** Whether writing one run cannot change an element of another before it is read. */
export function isSafe(to: TypedArray, from: TypedArray): boolean {
  if (to === from || !mayAlias(to.buffer, from.buffer)) return true;
  return to.byteOffset + to.byteLength <= from.byteOffset || from.byteOffset + from.byteLength <= to.byteOffset;
}

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

/** The position of a view's first element, counted from the start of its buffer. */
function startOf({ storage, offset }: View): number {
  const { byteOffset = 0, BYTES_PER_ELEMENT: width = 1 } = storage as Partial<TypedArray>;
  return byteOffset / width + offset;
}

/** Whether writing `out` could change an element of `input`, with this layout, before it is read. */
export function overlaps(out: View, input: View, { strides }: Layout): boolean {
  if (!mayOverlap(out, input)) return false;
  if (out.dtype !== input.dtype) return true;
  const gap = startOf(out) - startOf(input);
  const moving = (list: readonly number[]): number[] => list.filter((_, axis) => out.shape[axis]! > 1);
  // An element that is read just before it is written is safe, and so are views that interleave, as channels do.
  if (gap === 0 && sameList(moving(out.strides), moving(strides))) return false;
  const period = [...moving(out.strides), ...moving(strides)].reduce(gcd, 0);
  return period === 0 || gap % period === 0;
}
