// The `out` option.

import { elementType, type Dtype, type TypedArray } from "../runtime/dtype.js";
import { RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { sameList, type Layout } from "../runtime/layout.js";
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

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

/** The position of a view's first element, counted from the start of its buffer. */
function startOf({ storage, offset }: View): number {
  const { byteOffset = 0, BYTES_PER_ELEMENT: width = 1 } = storage as Partial<TypedArray>;
  return byteOffset / width + offset;
}

/** Whether writing `out` could change an element of `input`, with this layout, before it is read. */
export function spoils(out: View, input: View, { strides }: Layout): boolean {
  if (!mayOverlap(out, input)) return false;
  if (out.dtype !== input.dtype) return true;
  const gap = startOf(out) - startOf(input);
  const moving = (list: readonly number[]): number[] => list.filter((_, axis) => out.shape[axis]! > 1);
  // An element that is read just before it is written is safe, and so are views that interleave, as channels do.
  if (gap === 0 && sameList(moving(out.strides), moving(strides))) return false;
  const period = [...moving(out.strides), ...moving(strides)].reduce(gcd, 0);
  return period === 0 || gap % period === 0;
}
