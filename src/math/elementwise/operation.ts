// Which loop of an elementwise operation serves some operands, and what must guard it.

import { unsupported } from "../../dynamic/errors.js";
import { isGuarded, type Policy } from "../../dynamic/overflow.js";
import { converted, partsOf } from "../../dynamic/results.js";
import { DTYPES, elementType, fitsFloat32, isIntegral } from "../../runtime/dtype-table.js";
import type { Dtype } from "../../runtime/dtype.js";
import { RankwiseRangeError, show } from "../../runtime/errors.js";
import { View } from "../../runtime/view.js";
import { checkedKeyOf, type Guard } from "../engine/guard.js";
import type { Kernel, Loops } from "../engine/kernel.js";
import { isSource } from "../engine/lazy-expression.js";
import { BLOCK } from "../lanes.js";
import { holds, spans } from "../promotion.js";

export interface Traits {
  /** Whether the first operand is a condition, which takes no part in the dtype. */
  readonly hasCondition?: true;
  /** Whether its loop for int32 is right for uint32 too. */
  readonly wraps?: true;
  /** Whether it works in the dtype of the operands, even if `out` is wider. */
  readonly isExact?: true;
  /** If its result can be outside the dtype of its operands, the loops that notice. All but the last may raise a false alarm. */
  readonly checks?: readonly Loops[];
  /** Checks the second operand, where the operands are integers. */
  readonly checkSecond?: (name: string, operand: unknown) => void;
}

export interface Operation extends Traits {
  readonly name: string;
  readonly loops: Loops;
  /** The result's dtype: that of the operands, a float, bool, or the integer dtype that holds them. */
  readonly gives: "same" | "float" | "bool" | "integer";
}

/** The dtype of the loop that gives right results for operands which are all of this one. */
function computeDtypeOf(dtype: Dtype, { wraps, gives }: Operation): Dtype {
  if (dtype === "uint32" && wraps) return "int32";
  if (dtype === "uint8clamped" && gives === "integer") return "uint8";
  return DTYPES[dtype].compute;
}

/** The dtype of the loop to run. Numbers that are not all of one dtype meet in a float dtype that holds them exactly. */
export function loopDtype(operation: Operation, values: readonly unknown[], common: Dtype, out: Dtype): Dtype {
  const { name, loops, gives } = operation;
  if (gives === "integer" && elementType(common) === "number") return computeDtypeOf(common, operation);
  if (elementType(common) === "number" && loops.float64) {
    const own = values.find(isSource)?.dtype ?? common;
    const fits = values.every((value) => (isSource(value) ? value.dtype === own : holds(own, value)));
    if (fits && (gives === "bool" || out === own) && loops[computeDtypeOf(own, operation)])
      return computeDtypeOf(own, operation);
    const fitsInFloat32 = (value: unknown): boolean => (isSource(value) ? fitsFloat32(value.dtype) : holds(out, value));
    return out === "float32" && loops.float32 && values.every(fitsInFloat32) ? out : "float64";
  }
  if (!loops[elementType(common) === "bigint" ? "bigint" : common]) throw unsupported(name, common);
  const misfit = values.find((value) => typeof value === "bigint" && !holds(common, value));
  if (misfit !== undefined) throw new RankwiseRangeError("TOO_LARGE", `${show(misfit)} is outside dtype ${common}`);
  return common;
}

/** The loops of an operation that notice their own overflow in a dtype. */
export function checkedIn({ checks = [] }: Operation, dtype: Dtype): Kernel[] {
  const key = checkedKeyOf(dtype);
  return checks.filter((it) => it[key]).map((it) => it[key]![0]);
}

const isWhole = (value: unknown): boolean => (isSource(value) ? isIntegral(value.dtype) : Number.isInteger(value));

/**
 * For results that are stored as an integer `dtype`, the dtype of the loop to run in place of the `usual` one, and its guard
 * if a result may not fit.
 */
export function integerLoop(
  operation: Operation,
  values: readonly unknown[],
  usual: Dtype,
  dtype: Dtype,
  policy: Policy,
): [takes: Dtype, guard?: Guard] {
  const { gives, checks, wraps } = operation;
  if (gives === "integer") return [usual];
  const isClamped = dtype === "uint8clamped";
  if (!isGuarded(dtype, policy))
    return [wraps && usual === "float64" && !isClamped && values.every(isWhole) ? "int32" : usual];
  const isHeld = (it: unknown): boolean => (isSource(it) ? isWhole(it) && spans(dtype, it.dtype) : holds(dtype, it));
  if ((gives === "same" && !checks && values.every(isHeld)) || (isClamped && usual === "int32")) return [usual];

  const isOwn = usual === dtype || usual === "int32";
  const guard = { policy, dtype, checked: isOwn && !policy.overflow ? checkedIn(operation, dtype) : [] };
  if (guard.checked.length > 0 || elementType(dtype) === "bigint") return [usual, guard];
  // The loop must give true values, and a product of two uint16 may pass the sign of an int32.
  const isShort = fitsFloat32(dtype) && !(dtype === "uint16" && wraps);
  return [usual !== "float64" && isShort ? "int32" : "float64", guard];
}

/** Refuses integers to divide by, if one is 0. */
export function checkDivisor(name: string, divisor: unknown): void {
  const hasZero = (part: View): boolean =>
    (converted(part).storage as unknown[]).includes(elementType(part.dtype) === "bigint" ? 0n : 0);
  for (const it of divisor instanceof View ? partsOf(divisor as View, BLOCK) : [divisor]) {
    if (it instanceof View ? hasZero(it as View) : it === 0n)
      throw new RankwiseRangeError(
        "DIVISION_BY_ZERO",
        `${name} cannot divide integers by 0: replace those divisors with where, or convert to floats with astype`,
      );
  }
}
