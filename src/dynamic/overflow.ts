// What becomes of a result that its integer dtype cannot hold.

import { elementType, isIntegral, rangeOf } from "../runtime/dtype-table.js";
import type { AnyStorage, Dtype } from "../runtime/dtype.js";
import { invalidArgument, RankwiseRangeError } from "../runtime/errors.js";

/** The choice of what an integer result that does not fit becomes. */
export interface OverflowOption {
  /** For a result that its integer dtype cannot hold, `"wrap"` keeps the low bits, and `"saturate"` the nearest value. By default it throws `OVERFLOW`. */
  readonly overflow?: "wrap" | "saturate" | undefined;
}

/** That choice, for the function `name`. */
export interface Policy {
  readonly name: string;
  readonly overflow: OverflowOption["overflow"];
}

export function policyOf(name: string, options?: { readonly overflow?: unknown }): Policy {
  const overflow = options?.overflow;
  if (overflow === undefined || overflow === "wrap" || overflow === "saturate") return { name, overflow };
  throw invalidArgument('"wrap" or "saturate" as overflow', overflow);
}

/** Whether results must be looked at before they are stored in a dtype. */
export const isGuarded = (dtype: Dtype, { overflow }: Policy): boolean => overflow !== "wrap" && isIntegral(dtype);

const limits: { [D in Dtype]?: readonly [number, number] } = {};

/** The same as elements of it, whose type says number for bigints too. */
export const limitsOf = (dtype: Dtype): readonly [low: number, high: number] =>
  (limits[dtype] ??= rangeOf(dtype).map((it) => (elementType(dtype) === "number" ? Number(it) : it)) as [
    number,
    number,
  ]);

export function overflowIn(name: string, dtype: Dtype, isNaN = false): RankwiseRangeError {
  const cause = isNaN
    ? `NaN, which dtype ${dtype} cannot hold: use a float dtype`
    : `outside dtype ${dtype}, which holds ${limitsOf(dtype).join(" to ")}: use a wider dtype, or the option overflow with "wrap" or "saturate"`;
  return new RankwiseRangeError("OVERFLOW", `a result of ${name} is ${cause}`);
}

/**
 * A result as it should be stored in an integer dtype, which then drops its fraction. The way to saturate is part of
 * uint8clamped. NaN has no nearest value.
 */
export function fitted<Value extends number | bigint>(value: Value, dtype: Dtype, { name, overflow }: Policy): Value {
  const [low, high] = limitsOf(dtype);
  const whole = typeof value === "number" ? Math.trunc(value) : value;
  if (overflow === "wrap" || (whole >= low && whole <= high)) return value;
  if (value !== value || (!overflow && dtype !== "uint8clamped")) throw overflowIn(name, dtype, value !== value);
  return (whole < low ? low : high) as Value;
}

/** Does that in place to the first `count` of some numbers, for a dtype of numbers. */
export function fitNumbers(run: AnyStorage, count: number, dtype: Dtype, policy: Policy): void {
  const [values, [low, high]] = [run as Float64Array, limitsOf(dtype)];
  const saturates = policy.overflow === "saturate";
  for (let n = 0; n < count; n++) {
    const value = values[n]!;
    if (!(value >= low && value <= high))
      values[n] = saturates && value === value ? (value < low ? low : high) : fitted(value, dtype, policy);
  }
}
