// Complex arrays, which are pairs of real ones.

import { View } from "../runtime/view.js";
import type { Complex } from "./operand-types.js";

export const isComplex = (value: unknown): value is Complex<unknown> =>
  Object(value) === value && !(value instanceof View) && "re" in (value as object) && "im" in (value as object);
