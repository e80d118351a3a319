import { converted } from "../dynamic/results.js";
import { isShared } from "../runtime/allocator.js";
import type { Dtype, TypedArray } from "../runtime/dtype.js";
import { RankwiseTypeError } from "../runtime/errors.js";
import { denseLayout } from "../runtime/layout.js";
import type { View } from "../runtime/view.js";

/**
 * The elements of a view in C order, for a library that takes only these dtypes. They are copied only
 * if they do not already lie so, or are in shared memory, which web APIs refuse.
 */
export function denseElements(view: View, library: string, allowed: readonly Dtype[]): TypedArray {
  if (!allowed.includes(view.dtype)) {
    throw new RankwiseTypeError(
      "DTYPE_MISMATCH",
      `${library} takes dtype ${allowed.join(", ")}; got ${view.dtype}: convert it with from`,
    );
  }
  const { shape, strides, offset, size } = view;
  const storage = view.storage as TypedArray;
  const isDense = denseLayout(shape, "c").strides.every(
    (stride, axis) => shape[axis] === 1 || stride === strides[axis],
  );
  return isDense && !isShared(storage.buffer)
    ? storage.subarray(offset, offset + size)
    : (converted(view).storage as TypedArray);
}
