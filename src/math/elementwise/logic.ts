// Tests, logic and bits, element by element.

import type { Input, Numeric } from "../../dynamic/operand-types.js";
import * as loops from "../generated/elementwise.js";
import { elementwise } from "./apply.js";
import type { Bitwise, Choosing, Test, Unary, UnaryBitwise, UnaryTest } from "./signatures.js";

/**
 * `a === b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * equal(Array1D.from([1, 4]), 4).toNested(); // [false, true]
 */
export const equal: Test<unknown> = /* @__PURE__ */ elementwise("equal", 2, loops.equal, "bool");

/**
 * `a !== b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * notEqual(Array1D.from([1, 4]), 4).toNested(); // [true, false]
 */
export const notEqual: Test<unknown> = /* @__PURE__ */ elementwise("notEqual", 2, loops.notEqual, "bool");

/**
 * `a < b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * less(Array1D.from([1, 4]), 4).toNested(); // [true, false]
 */
export const less: Test<Numeric> = /* @__PURE__ */ elementwise("less", 2, loops.less, "bool");

/**
 * `a <= b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * lessEqual(Array1D.from([1, 4]), 4).toNested(); // [true, true]
 */
export const lessEqual: Test<Numeric> = /* @__PURE__ */ elementwise("lessEqual", 2, loops.lessEqual, "bool");

/**
 * `a > b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * greater(Array1D.from([1, 4]), 1).toNested(); // [false, true]
 */
export const greater: Test<Numeric> = /* @__PURE__ */ elementwise("greater", 2, loops.greater, "bool");

/**
 * `a >= b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * greaterEqual(Array1D.from([1, 4]), 1).toNested(); // [true, true]
 */
export const greaterEqual: Test<Numeric> = /* @__PURE__ */ elementwise("greaterEqual", 2, loops.greaterEqual, "bool");

/**
 * Whether an element is NaN.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * isNaN([1, NaN]).toNested(); // [false, true]
 */
export const isNaN: UnaryTest = /* @__PURE__ */ elementwise("isNaN", 1, loops.isNaN, "bool");

/**
 * Whether an element is an infinity.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * isInf([-Infinity, NaN]).toNested(); // [true, false]
 */
export const isInf: UnaryTest = /* @__PURE__ */ elementwise("isInf", 1, loops.isInf, "bool");

/**
 * Whether an element is neither NaN nor an infinity.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * isFinite([1, NaN]).toNested(); // [true, false]
 */
export const isFinite: UnaryTest = /* @__PURE__ */ elementwise("isFinite", 1, loops.isFinite, "bool");

/**
 * Whether an element is negative or -0. A NaN counts as positive.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * signBit([-0, 0]).toNested(); // [true, false]
 */
export const signBit: UnaryTest = /* @__PURE__ */ elementwise("signBit", 1, loops.signBit, "bool");

/**
 * `a && b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * logicalAnd(Array1D.from([true, false], { dtype: "bool" }), true).toNested(); // [true, false]
 */
export const logicalAnd: Test<Input<boolean>> = /* @__PURE__ */ elementwise("logicalAnd", 2, loops.logicalAnd, "same");

/**
 * `a || b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * logicalOr(Array1D.from([true, false], { dtype: "bool" }), true).toNested(); // [true, true]
 */
export const logicalOr: Test<Input<boolean>> = /* @__PURE__ */ elementwise("logicalOr", 2, loops.logicalOr, "same");

/**
 * Whether exactly one of `a` and `b` is true.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * logicalXor(Array1D.from([true, false], { dtype: "bool" }), true).toNested(); // [false, true]
 */
export const logicalXor: Test<Input<boolean>> = /* @__PURE__ */ elementwise("logicalXor", 2, loops.logicalXor, "same");

/**
 * `!a`.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * logicalNot(Array1D.from([true, false], { dtype: "bool" })).toNested(); // [false, true]
 */
export const logicalNot: Unary<Input<boolean>> = /* @__PURE__ */ elementwise("logicalNot", 1, loops.logicalNot, "same");

/**
 * `a` where `condition` is true, and `b` elsewhere.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * where(greater(Array1D.from([1, 4]), 2), 1, -1).toNested(); // [-1, 1]
 */
export const where: Choosing = /* @__PURE__ */ elementwise("where", 3, loops.where, "same", { hasCondition: true });

/**
 * `a & b`. As in every bitwise function, the result has the narrowest integer dtype that holds both, and a scalar must fit it.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * bitwiseAnd(Array1D.from([6, 3], { dtype: "uint8" }), 2).toNested(); // [2, 2]
 */
export const bitwiseAnd: Bitwise<Numeric | Input<boolean>> = /* @__PURE__ */ elementwise(
  "bitwiseAnd",
  2,
  loops.bitwiseAnd,
  "integer",
  { wraps: true, isExact: true },
);

/**
 * `a | b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * bitwiseOr(Array1D.from([6, 1], { dtype: "uint8" }), 2).toNested(); // [6, 3]
 */
export const bitwiseOr: Bitwise<Numeric | Input<boolean>> = /* @__PURE__ */ elementwise(
  "bitwiseOr",
  2,
  loops.bitwiseOr,
  "integer",
  { wraps: true, isExact: true },
);

/**
 * `a ^ b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * bitwiseXor(Array1D.from([6, 1], { dtype: "uint8" }), 2).toNested(); // [4, 3]
 */
export const bitwiseXor: Bitwise<Numeric | Input<boolean>> = /* @__PURE__ */ elementwise(
  "bitwiseXor",
  2,
  loops.bitwiseXor,
  "integer",
  { wraps: true, isExact: true },
);

/**
 * `~a`.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * bitwiseInvert(Array1D.from([0, 1], { dtype: "uint8" })).toNested(); // [255, 254]
 */
export const bitwiseInvert: UnaryBitwise<Numeric | Input<boolean>> = /* @__PURE__ */ elementwise(
  "bitwiseInvert",
  1,
  loops.bitwiseInvert,
  "integer",
  { wraps: true, isExact: true },
);

/**
 * `a << b`. A count that is negative, or too large, shifts every bit out.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * bitwiseLeftShift(Array1D.from([1, 129], { dtype: "uint8" }), 1).toNested(); // [2, 2]
 */
export const bitwiseLeftShift: Bitwise<Numeric> = /* @__PURE__ */ elementwise(
  "bitwiseLeftShift",
  2,
  loops.bitwiseLeftShift,
  "integer",
  { wraps: true, isExact: true },
);

/**
 * `a >> b`, which keeps the sign. A count that is negative, or too large, shifts every bit out.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * bitwiseRightShift(Array1D.from([4, 255], { dtype: "uint8" }), 1).toNested(); // [2, 127]
 */
export const bitwiseRightShift: Bitwise<Numeric> = /* @__PURE__ */ elementwise(
  "bitwiseRightShift",
  2,
  loops.bitwiseRightShift,
  "integer",
  { isExact: true },
);
