// What each elementwise function does at one position. `nameOfSomething` serves the dtypes of its own last parameter.

import type { Bits, Double, Int, Numeric, Real, Single } from "./types.js";

export const add = (x: Numeric, y: Numeric): number => x + y;
export const addOfBigints = (x: bigint, y: bigint): bigint => x + y;
export const subtract = (x: Numeric, y: Numeric): number => x - y;
export const subtractOfBigints = (x: bigint, y: bigint): bigint => x - y;
export const multiply = (x: Numeric, y: Numeric): number => x * y;
/** The product of two 32-bit integers can pass 2⁵³, where a double would lose the low bits. */
export const multiplyOfInts = (x: Int, y: Int): number => Math.imul(x, y);
export const multiplyOfBigints = (x: bigint, y: bigint): bigint => x * y;
export const divide = (x: Real, y: Real): number => x / y;
export const reciprocal = (x: Real): number => 1 / x;
export const square = (x: Numeric): number => x * x;
export const squareOfInts = (x: Int): number => Math.imul(x, x);
export const squareOfBigints = (x: bigint): bigint => x * x;
export const negative = (x: Numeric): number => -x;
export const negativeOfBigints = (x: bigint): bigint => -x;
export const positive = (x: Real): number => x;
export const positiveOfBigints = (x: bigint): bigint => x;
export const abs = (x: Numeric): number => Math.abs(x);
export const absOfBigints = (x: bigint): bigint => (x < 0n ? -x : x);
export const sign = (x: Real): number => Math.sign(x) + 0;
export const signOfBigints = (x: bigint): bigint => (x < 0n ? -1n : x > 0n ? 1n : 0n);

export function remainder(x: Double, y: Double): number {
  const rest = x % y;
  return rest === 0 ? (y < 0 ? -0 : 0) : rest < 0 !== y < 0 ? rest + y : rest;
}
export const remainderOfBigints = (x: bigint, y: bigint): bigint => ((x % y) + y) % y;

/** The quotient that goes with `remainder`. Rounding `x / y` down would give 10 for 1 and 0.1, where 9 is right. */
export function floorDivide(x: Double, y: Double): number {
  const rest = x % y;
  const quotient = Math.round((x - rest) / y) - (rest !== 0 && rest < 0 !== y < 0 ? 1 : 0);
  return y === 0 ? x / y : quotient === 0 ? 0 * (x / y) : quotient;
}
export const floorDivideOfBigints = (x: bigint, y: bigint): bigint => (x - remainderOfBigints(x, y)) / y;

export const minimum = (x: Numeric, y: Numeric): number => Math.min(x, y);
export const minimumOfBigints = (x: bigint, y: bigint): bigint => (x < y ? x : y);
export const maximum = (x: Numeric, y: Numeric): number => Math.max(x, y);
export const maximumOfBigints = (x: bigint, y: bigint): bigint => (x > y ? x : y);
export const clamp = (x: Numeric, y: Numeric, z: Numeric): number => Math.min(Math.max(x, y), z);
export const clampOfBigints = (x: bigint, y: bigint, z: bigint): bigint => (x > z || y > z ? z : x < y ? y : x);

export const floor = (x: Real): number => Math.floor(x);
export const floorOfBigints = (x: bigint): bigint => x;
export const ceil = (x: Real): number => Math.ceil(x);
export const ceilOfBigints = (x: bigint): bigint => x;
export const trunc = (x: Real): number => Math.trunc(x);
export const truncOfBigints = (x: bigint): bigint => x;
/** A sum with 2⁵² keeps no fraction, and is rounded to the even side. */
export const round = (x: Real): number =>
  Math.abs(x) < 4503599627370496 ? Math.sign(x) * (Math.abs(x) + 4503599627370496 - 4503599627370496) : x;
export const roundOfBigints = (x: bigint): bigint => x;

export const signBit = (x: Real): boolean => x < 0 || 1 / x < 0;
export const signBitOfBigints = (x: bigint): boolean => x < 0n;
export const copySign = (x: Real, y: Real): number => (signBit(y) ? -Math.abs(x) : Math.abs(x));

const BITS = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** @noCompile */
export function nextAfter(x: Double, y: Double): number {
  if (!(x < y || x > y)) return x === y ? y : NaN;
  if (x === 0) return Math.sign(y) * Number.MIN_VALUE;
  BITS.setFloat64(0, x);
  BITS.setBigInt64(0, BITS.getBigInt64(0) + (x < y === x > 0 ? 1n : -1n));
  return BITS.getFloat64(0);
}

/** @noCompile */
export function nextAfterOfSingles(x: Single, y: Single): number {
  if (!(x < y || x > y)) return x === y ? y : NaN;
  if (x === 0) return Math.sign(y) * 2 ** -149;
  BITS.setFloat32(0, x);
  BITS.setInt32(0, BITS.getInt32(0) + (x < y === x > 0 ? 1 : -1));
  return BITS.getFloat32(0);
}

export const sqrt = (x: Real): number => Math.sqrt(x);
/** JavaScript alone gives NaN for these two cases. */
export const pow = (x: Double, y: Double): number =>
  y === 2 ? x * x : x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y;
export const exp = (x: Double): number => Math.exp(x);
export const expm1 = (x: Double): number => Math.expm1(x);
export const log = (x: Double): number => Math.log(x);
export const log1p = (x: Double): number => Math.log1p(x);
export const log2 = (x: Double): number => Math.log2(x);
export const log10 = (x: Double): number => Math.log10(x);
export const logAddExp = (x: Double, y: Double): number =>
  x === y ? x + Math.LN2 : Math.max(x, y) + Math.log1p(Math.exp(-Math.abs(x - y)));
export const hypot = (x: Double, y: Double): number => Math.hypot(x, y);
export const sin = (x: Double): number => Math.sin(x);
export const cos = (x: Double): number => Math.cos(x);
export const tan = (x: Double): number => Math.tan(x);
export const asin = (x: Double): number => Math.asin(x);
export const acos = (x: Double): number => Math.acos(x);
export const atan = (x: Double): number => Math.atan(x);
export const atan2 = (x: Double, y: Double): number => Math.atan2(x, y);
export const sinh = (x: Double): number => Math.sinh(x);
export const cosh = (x: Double): number => Math.cosh(x);
export const tanh = (x: Double): number => Math.tanh(x);
export const asinh = (x: Double): number => Math.asinh(x);
export const acosh = (x: Double): number => Math.acosh(x);
export const atanh = (x: Double): number => Math.atanh(x);

export const isNaN = (x: Real): boolean => x !== x;
export const isNaNOfBigints = (x: bigint): boolean => x !== x;
export const isInf = (x: Real): boolean => Math.abs(x) === Infinity;
export const isInfOfBigints = (x: bigint): boolean => x !== x;
export const isFinite = (x: Real): boolean => Math.abs(x) < Infinity;
export const isFiniteOfBigints = (x: bigint): boolean => x === x;

export const equal = (x: Numeric, y: Numeric): boolean => x === y;
export const equalOfBigints = (x: bigint, y: bigint): boolean => x === y;
export const equalOfBooleans = (x: boolean, y: boolean): boolean => x === y;
export const equalOfValues = (x: unknown, y: unknown): boolean => x === y;
export const notEqual = (x: Numeric, y: Numeric): boolean => x !== y;
export const notEqualOfBigints = (x: bigint, y: bigint): boolean => x !== y;
export const notEqualOfBooleans = (x: boolean, y: boolean): boolean => x !== y;
export const notEqualOfValues = (x: unknown, y: unknown): boolean => x !== y;
export const less = (x: Numeric, y: Numeric): boolean => x < y;
export const lessOfBigints = (x: bigint, y: bigint): boolean => x < y;
export const lessEqual = (x: Numeric, y: Numeric): boolean => x <= y;
export const lessEqualOfBigints = (x: bigint, y: bigint): boolean => x <= y;
export const greater = (x: Numeric, y: Numeric): boolean => x > y;
export const greaterOfBigints = (x: bigint, y: bigint): boolean => x > y;
export const greaterEqual = (x: Numeric, y: Numeric): boolean => x >= y;
export const greaterEqualOfBigints = (x: bigint, y: bigint): boolean => x >= y;

export const logicalAnd = (x: boolean, y: boolean): boolean => x && y;
export const logicalOr = (x: boolean, y: boolean): boolean => x || y;
export const logicalXor = (x: boolean, y: boolean): boolean => x !== y;
export const logicalNot = (x: boolean): boolean => !x;

export const where = (x: boolean, y: Numeric, z: Numeric): number => (x ? y : z);
export const whereOfBigints = (x: boolean, y: bigint, z: bigint): bigint => (x ? y : z);
export const whereOfBooleans = (x: boolean, y: boolean, z: boolean): boolean => (x ? y : z);
export const whereOfValues = (x: boolean, y: unknown, z: unknown): unknown => (x ? y : z);

export const bitwiseAnd = (x: Bits, y: Bits): number => x & y;
export const bitwiseAndOfBigints = (x: bigint, y: bigint): bigint => x & y;
export const bitwiseAndOfBooleans = (x: boolean, y: boolean): boolean => x && y;
export const bitwiseOr = (x: Bits, y: Bits): number => x | y;
export const bitwiseOrOfBigints = (x: bigint, y: bigint): bigint => x | y;
export const bitwiseOrOfBooleans = (x: boolean, y: boolean): boolean => x || y;
export const bitwiseXor = (x: Bits, y: Bits): number => x ^ y;
export const bitwiseXorOfBigints = (x: bigint, y: bigint): bigint => x ^ y;
export const bitwiseXorOfBooleans = (x: boolean, y: boolean): boolean => x !== y;
export const bitwiseInvert = (x: Bits): number => ~x;
export const bitwiseInvertOfBigints = (x: bigint): bigint => ~x;
export const bitwiseInvertOfBooleans = (x: boolean): boolean => !x;

// As in NumPy, a count that is negative or too large shifts every bit out. JavaScript would take it modulo 32.
export const bitwiseLeftShift = (x: Bits, y: Bits): number => (y >= 0 && y < 32 ? x << y : 0);
export const bitwiseLeftShiftOfBigints = (x: bigint, y: bigint): bigint => (y >= 0n && y < 64n ? x << y : 0n);
export const bitwiseRightShift = (x: Bits, y: Bits): number => x >> (y >= 0 && y < 32 ? y : 31);
/** It serves uint32. */
export const bitwiseRightShiftOfDoubles = (x: Double, y: Double): number => (y < 32 ? x >>> y : 0);
export const bitwiseRightShiftOfBigints = (x: bigint, y: bigint): bigint => x >> (y >= 0n && y < 64n ? y : 64n);
