// Arithmetic and rounding, element by element.

import type { Numeric } from "../../dynamic/operand-types.js";
import { addByWords, multiplyByWords, subtractByWords, withWords } from "../engine/uint64.js";
import * as checked from "../generated/checked.js";
import * as loops from "../generated/elementwise.js";
import { multiplyInts, multiplyWords } from "../generated/loops.js";
import { elementwise } from "./apply.js";
import { checkDivisor } from "./operation.js";
import type { Arithmetic, Clamping, FloatArithmetic, FloatUnary, Unary } from "./signatures.js";

/**
 * `a + b`. As in every elementwise function, the operands broadcast, and either may be a scalar.
 * @throws RangeError `OVERFLOW` if an integer result does not fit, or if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * add(Array1D.from([1, 4]), 10).toNested(); // [11, 14]
 */
export const add: Arithmetic = /* @__PURE__ */ elementwise("add", 2, loops.add, "same", {
  checks: [/* @__PURE__ */ withWords(checked.add, addByWords)],
});

/**
 * `a - b`.
 * @throws RangeError `OVERFLOW` if an integer result does not fit, or if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * subtract(10, Array1D.from([1, 4])).toNested(); // [9, 6]
 */
export const subtract: Arithmetic = /* @__PURE__ */ elementwise("subtract", 2, loops.subtract, "same", {
  checks: [/* @__PURE__ */ withWords(checked.subtract, subtractByWords)],
});

/**
 * `a * b`, element by element. For matrices, see `matmul`.
 * @throws RangeError `OVERFLOW` if an integer result does not fit, or if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * multiply(Array1D.from([1, 4]), 2).toNested(); // [2, 8]
 */
export const multiply: Arithmetic = /* @__PURE__ */ elementwise("multiply", 2, loops.multiply, "same", {
  wraps: true,
  checks: [
    { int32: [multiplyInts], uint32: [multiplyWords] },
    /* @__PURE__ */ withWords(checked.multiply, multiplyByWords),
  ],
});

/**
 * `a / b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * divide(Array1D.from([1, 4]), 2).toNested(); // [0.5, 2]
 */
export const divide: FloatArithmetic = /* @__PURE__ */ elementwise("divide", 2, loops.divide, "float");

/**
 * `a / b`, rounded down.
 * @throws RangeError `DIVISION_BY_ZERO` or `OVERFLOW` for integers, or if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * floorDivide([7, -7], 2).toNested(); // [3, -4]
 */
export const floorDivide: Arithmetic = /* @__PURE__ */ elementwise("floorDivide", 2, loops.floorDivide, "same", {
  checks: [],
  checkSecond: checkDivisor,
});

/**
 * What `floorDivide` leaves. It has the sign of `b`, as in NumPy and unlike `%`.
 * @throws RangeError `DIVISION_BY_ZERO` for integers, or if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * remainder([7, -7], 3).toNested(); // [1, 2]
 */
export const remainder: Arithmetic = /* @__PURE__ */ elementwise("remainder", 2, loops.remainder, "same", {
  checkSecond: checkDivisor,
});

/**
 * `1 / a`.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * reciprocal([2, 4]).toNested(); // [0.5, 0.25]
 */
export const reciprocal: FloatUnary = /* @__PURE__ */ elementwise("reciprocal", 1, loops.reciprocal, "float");

/**
 * `a * a`.
 * @throws RangeError `OVERFLOW` if an integer result does not fit, or if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * square([2, -3]).toNested(); // [4, 9]
 */
export const square: Unary<Numeric> = /* @__PURE__ */ elementwise("square", 1, loops.square, "same", {
  wraps: true,
  checks: [/* @__PURE__ */ withWords(checked.square, multiplyByWords)],
});

/**
 * `-a`.
 * @throws RangeError `OVERFLOW` if an integer result does not fit, or if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * negative([2, -3]).toNested(); // [-2, 3]
 */
export const negative: Unary<Numeric> = /* @__PURE__ */ elementwise("negative", 1, loops.negative, "same", {
  checks: [checked.negative],
});

/**
 * `+a`, which is a copy.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * positive([2, -3]).toNested(); // [2, -3]
 */
export const positive: Unary<Numeric> = /* @__PURE__ */ elementwise("positive", 1, loops.positive, "same");

/**
 * The absolute value.
 * @throws RangeError `OVERFLOW` if an integer result does not fit, or if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * abs(Array1D.from([-1, 4])).toNested(); // [1, 4]
 */
export const abs: Unary<Numeric> = /* @__PURE__ */ elementwise("abs", 1, loops.abs, "same", { checks: [checked.abs] });

/**
 * -1, 0 or 1, or NaN for NaN.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * sign([2, 0, -3]).toNested(); // [1, 0, -1]
 */
export const sign: Unary<Numeric> = /* @__PURE__ */ elementwise("sign", 1, loops.sign, "same");

/**
 * The size of `a` with the sign of `b`. A NaN counts as positive.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * copySign([2, 3], [-1, 1]).toNested(); // [-2, 3]
 */
export const copySign: FloatArithmetic = /* @__PURE__ */ elementwise("copySign", 2, loops.copySign, "float");

/**
 * The float that is next to `a` on the way to `b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * nextAfter([0], 1).toNested(); // [5e-324]
 */
export const nextAfter: FloatArithmetic = /* @__PURE__ */ elementwise("nextAfter", 2, loops.nextAfter, "float", {
  isExact: true,
});

/**
 * The smaller of `a` and `b`, or NaN if either is.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * minimum(Array1D.from([1, 4]), 2).toNested(); // [1, 2]
 */
export const minimum: Arithmetic = /* @__PURE__ */ elementwise("minimum", 2, loops.minimum, "same");

/**
 * The larger of `a` and `b`, or NaN if either is.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * maximum(Array1D.from([1, 4]), 2).toNested(); // [2, 4]
 */
export const maximum: Arithmetic = /* @__PURE__ */ elementwise("maximum", 2, loops.maximum, "same");

/**
 * `a`, raised to `low` and then lowered to `high`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * clamp(Array1D.from([1, 4, 9]), 2, 5).toNested(); // [2, 4, 5]
 */
export const clamp: Clamping = /* @__PURE__ */ elementwise("clamp", 3, loops.clamp, "same");

/**
 * The nearest integer. A half goes to the even one, as in NumPy and unlike `Math.round`.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * round(Array1D.from([1.5, 2.5])).toNested(); // [2, 2]
 */
export const round: Unary<Numeric> = /* @__PURE__ */ elementwise("round", 1, loops.round, "same");

/**
 * The largest integer that is no larger.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * floor([1.5, -1.5]).toNested(); // [1, -2]
 */
export const floor: Unary<Numeric> = /* @__PURE__ */ elementwise("floor", 1, loops.floor, "same");

/**
 * The smallest integer that is no smaller.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * ceil([1.5, -1.5]).toNested(); // [2, -1]
 */
export const ceil: Unary<Numeric> = /* @__PURE__ */ elementwise("ceil", 1, loops.ceil, "same");

/**
 * The integer part.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * trunc([1.5, -1.5]).toNested(); // [1, -1]
 */
export const trunc: Unary<Numeric> = /* @__PURE__ */ elementwise("trunc", 1, loops.trunc, "same");
