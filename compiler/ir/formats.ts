// What the formats of vectors can hold, and the operators that treat them specially.

import { DTYPES, isFloat, isUnsigned } from "../../src/runtime/dtype-table.js";
import type { NumberDtype } from "../../src/runtime/dtype.js";
import { bitsOf } from "./build.js";
import type { Format, Interval } from "./nodes.js";
import type { Operator } from "./operators.js";

/** On a vector, these only change the format, to that of their variable. */
export const CONVERTING = new Set<Operator>(["toNumber", "toInt32", "index", "small", "fround"]);

/** The amount is the same in every lane. */
export const SHIFTS = new Set<Operator>(["shl", "shr", "ushr", "iushr"]);

/** The format of an array's elements. That of `uint32` has only their bits. */
export const formatOfDtype = (dtype: NumberDtype): Format =>
  dtype === "uint32"
    ? "i32"
    : (`${isFloat(dtype) ? "f" : isUnsigned(dtype) ? "u" : "i"}${DTYPES[dtype].bits}` as Format);

/** The narrowest format of at least so many bits that holds some integers. */
export function formatOfIntegers(intervals: readonly (Interval | undefined)[], bits: number): Format {
  const holds = (format: Format): boolean => {
    const low = format.startsWith("u") ? 0 : -(2 ** (bitsOf(format) - 1));
    return intervals.every((it) => it && it.low >= low && it.high < low + 2 ** bitsOf(format));
  };
  return (["i8", "u8", "i16", "u16"] as const).find((it) => bitsOf(it) >= bits && holds(it)) ?? "i32";
}
