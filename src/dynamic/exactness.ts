// Whether a value survives being stored.

import { isFloat } from "../runtime/dtype-table.js";
import type { Dtype } from "../runtime/dtype.js";

/** Whether an element stands for the value that was stored in it. A float may be rounded, but not to an infinity. */
export function isKept(value: unknown, element: unknown, dtype: Dtype): boolean {
  if (value === element || dtype === "generic" || dtype === "bool") return true;
  return isFloat(dtype) && Number.isFinite(element) === Number.isFinite(value);
}
