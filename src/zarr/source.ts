// Checks what is about to be written.

import { isKept } from "../dynamic/exactness.js";
import { converted, partsOf } from "../dynamic/results.js";
import { isIntegral } from "../runtime/dtype-table.js";
import type { TypedDtype } from "../runtime/dtype.js";
import { RankwiseTypeError, show } from "../runtime/errors.js";
import type { View } from "../runtime/view.js";

/** The most elements that are compared at a time. */
const PIECE = 2 ** 16;

/** Refuses a source with a value that a dtype would change, other than a float that it would round. */
export function checkHeld(source: View, dtype: TypedDtype): void {
  if (source.dtype === dtype || dtype === "float64" || source.size === 0) return;
  const isExact = isIntegral(source.dtype);
  for (const piece of partsOf(source, PIECE)) {
    const [values, elements] = [converted(piece).storage, converted(piece, dtype).storage];
    for (let n = 0; n < values.length; n++) {
      if (values[n] === elements[n] || (!isExact && isKept(values[n], elements[n], dtype))) continue;
      const advice = "round or clip the source, or convert it with astype";
      throw new RankwiseTypeError(
        "DTYPE_MISMATCH",
        `the stored array's ${dtype} cannot hold ${show(values[n])}: ${advice}`,
      );
    }
  }
}
