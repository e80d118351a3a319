// Sums and products of integers, where a float or 64 bits would lose digits.

import { RankwiseRangeError } from "../../runtime/errors.js";

export type Join = (total: bigint, x: bigint) => bigint;

export const plus: Join = (total, x) => total + x;

/** No dtype holds this, not even as a float. */
const HUGE = /* @__PURE__ */ (() => 2n ** 1025n)();

/** A huge product keeps only its sign, its low bits and its being huge, so that the time for each factor has a bound. */
export const times: Join = (total, x) => {
  const product = total * x;
  if (product > -HUGE && product < HUGE) return product;
  return (product < 0n ? -HUGE : HUGE) + BigInt.asUintN(64, product);
};

/** Whether floats that were made of integers are still exact. */
export function areExact(totals: Float64Array): boolean {
  for (let n = 0; n < totals.length; n++) if (!(Math.abs(totals[n]!) <= Number.MAX_SAFE_INTEGER)) return false;
  return true;
}

/** Whether options say what a total becomes that its usual dtype cannot hold. */
export const isChosen = ({ dtype, out, overflow }: { dtype?: unknown; out?: unknown; overflow?: unknown }): boolean =>
  (dtype ?? out ?? overflow) !== undefined;

export function exactNumber(name: string, total: bigint): number {
  if (Number.isSafeInteger(Number(total))) return Number(total);
  throw new RankwiseRangeError(
    "OVERFLOW",
    `a result of ${name} is an integer of 2^53 or more, which float64 may round: pass the dtype "int64" to keep it, or "float64" to round it`,
  );
}
