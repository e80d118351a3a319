// Conversions between numbers, bigints and booleans.

import { elementType, wrapsAround } from "../runtime/dtype-table.js";
import { checkValue, dtypes, type Dtype } from "../runtime/dtype.js";
import { invalidArgument, RankwiseTypeError, show } from "../runtime/errors.js";
import type { Order } from "../runtime/layout.js";
import type { View } from "../runtime/view.js";
import { cannotHold } from "./errors.js";
import { converted, create } from "./results.js";

export const ZEROS: Readonly<Record<string, unknown>> = { number: 0, bigint: 0n, boolean: false };

export function checkDtype(dtype: unknown): asserts dtype is Dtype {
  if (typeof dtype !== "string") throw invalidArgument("a dtype", dtype);
  if (!dtypes.includes(dtype as Dtype))
    throw new RankwiseTypeError("UNSUPPORTED_DTYPE", `dtype ${show(dtype)} is not one of ${dtypes.join(", ")}`);
}

/** A number, bigint or boolean as an element of a typed dtype, which then truncates and wraps it. */
export function cast(value: unknown, dtype: Dtype): unknown {
  if (!((typeof value) in ZEROS)) throw invalidArgument("a number, a bigint or a boolean to convert", value);
  if (dtype === "bool") return value !== ZEROS[typeof value];
  if (elementType(dtype) === "number") {
    // A large bigint would lose the low bits that a wrapping dtype keeps.
    return Number(typeof value === "bigint" && wrapsAround(dtype) ? BigInt.asIntN(32, value) : value);
  }
  if (typeof value !== "number") return BigInt(value as bigint | boolean);
  if (Number.isFinite(value)) return BigInt(Math.trunc(value));
  throw cannotHold(dtype, value);
}

/** Checks that an integer dtype keeps a number, a bigint or a boolean that the caller has written out. */
export function checkCast(value: unknown, dtype: Dtype): void {
  const isBig = elementType(dtype) === "bigint";
  if (isBig && !Number.isInteger(Number(value))) throw cannotHold(dtype, value as number);
  checkValue(dtype, (isBig ? BigInt : Number)(value as number));
}

/** A copy in any dtype. */
export function recast(a: View, dtype: Dtype, order?: Order): View {
  if (dtype === "generic" || elementType(dtype) === elementType(a.dtype)) return converted(a, dtype, order);
  const result = create(a, dtype, a, order);
  if (a.dtype !== "bool" || elementType(dtype) !== "number") {
    const values = a.values();
    return result.fillWith(() => cast(values.next().value, dtype));
  }
  const bytes = converted(a, "bool", order).storage as Uint8Array;
  for (let n = 0; n < bytes.length; n++) bytes[n] = Number(bytes[n] !== 0);
  (result.storage as Float64Array).set(bytes);
  return result;
}
