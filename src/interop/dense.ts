import { normaliseBools } from "../dynamic/bytes.js";
import { converted } from "../dynamic/results.js";
import type { Dtype, TypedArray } from "../runtime/dtype.js";
import { RankwiseTypeError } from "../runtime/errors.js";
import { denseLayout } from "../runtime/layout.js";
import { isShared } from "../runtime/memory/allocator.js";
import { memoryOf } from "../runtime/memory/wasm-memory.js";
import { traverse } from "../runtime/traversal.js";
import type { View } from "../runtime/view.js";

/** Whether a bool view has a true element that is stored as another byte than 1. */
export function hasOddBools(view: View): boolean {
  if (view.dtype !== "bool") return false;
  const bytes = view.storage as Uint8Array;
  let bits = 0;
  traverse([view], (rows, columns, [at], [down], [step]) => {
    let seen = 0;
    for (let row = 0; row < rows; row++)
      for (let n = 0, p = at! + row * down!; n < columns; n++, p += step!) seen |= bytes[p]!;
    bits |= seen;
  });
  return bits > 1;
}

/** A copy in C order, whose booleans are 0 and 1. */
export function normalisedCopy(view: View): View {
  const copy = converted(view);
  if (view.dtype === "bool") normaliseBools(copy.storage as Uint8Array);
  return copy;
}

/** Whether these elements are all that their buffer holds, so that to transfer it takes nothing else. */
export const ownsBuffer = ({ buffer, byteLength }: TypedArray): boolean =>
  byteLength === buffer.byteLength && !memoryOf(buffer);

/**
 * The elements of a view in C order, for a library that takes only these dtypes. They are copied if they do not already
 * lie so, or lie in a shared or resizable buffer, which web APIs refuse.
 * @param mayTransfer Whether the library may take the whole buffer away.
 */
export function denseElements(view: View, library: string, allowed: readonly Dtype[], mayTransfer = false): TypedArray {
  if (!allowed.includes(view.dtype)) {
    throw new RankwiseTypeError(
      "DTYPE_MISMATCH",
      `${library} takes dtype ${allowed.join(", ")}; got ${view.dtype}: convert it with from`,
    );
  }
  const { shape, strides, offset, size } = view;
  const run = (view.storage as TypedArray).subarray(offset, offset + size);
  const isDense = denseLayout(shape, "c").strides.every(
    (stride, axis) => shape[axis] === 1 || stride === strides[axis],
  );
  const isPlain = !isShared(run.buffer) && !(run.buffer as { resizable?: boolean }).resizable;
  const canShare = isDense && isPlain && (!mayTransfer || ownsBuffer(run)) && !hasOddBools(view);
  return canShare ? run : (normalisedCopy(view).storage as TypedArray);
}
