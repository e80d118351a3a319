// Powers, logarithms and angles, element by element. Their last bits are those of the engine's `Math`.

import * as loops from "../generated/elementwise.js";
import { elementwise } from "./apply.js";
import type { FloatArithmetic, FloatUnary } from "./signatures.js";

/**
 * The square root.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * sqrt(Array1D.from([1, 4])).toNested(); // [1, 2]
 */
export const sqrt: FloatUnary = /* @__PURE__ */ elementwise("sqrt", 1, loops.sqrt, "float");

/**
 * `a` to the power `b`.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * pow(Array1D.from([1, 4]), 2).toNested(); // [1, 16]
 */
export const pow: FloatArithmetic = /* @__PURE__ */ elementwise("pow", 2, loops.pow, "float");

/**
 * e to the power `a`.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * exp(Array1D.from([0])).toNested(); // [1]
 */
export const exp: FloatUnary = /* @__PURE__ */ elementwise("exp", 1, loops.exp, "float");

/**
 * `exp(a) - 1`, accurate near 0.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * expm1([0]).toNested(); // [0]
 */
export const expm1: FloatUnary = /* @__PURE__ */ elementwise("expm1", 1, loops.expm1, "float");

/**
 * The natural logarithm.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * log(Array1D.from([1])).toNested(); // [0]
 */
export const log: FloatUnary = /* @__PURE__ */ elementwise("log", 1, loops.log, "float");

/**
 * `log(1 + a)`, accurate near 0.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * log1p([0]).toNested(); // [0]
 */
export const log1p: FloatUnary = /* @__PURE__ */ elementwise("log1p", 1, loops.log1p, "float");

/**
 * The logarithm to the base 2.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * log2([8]).toNested(); // [3]
 */
export const log2: FloatUnary = /* @__PURE__ */ elementwise("log2", 1, loops.log2, "float");

/**
 * The logarithm to the base 10.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * log10([100]).toNested(); // [2]
 */
export const log10: FloatUnary = /* @__PURE__ */ elementwise("log10", 1, loops.log10, "float");

/**
 * `log(exp(a) + exp(b))`, which does not overflow on the way.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * logAddExp([1000], -Infinity).toNested(); // [1000]
 */
export const logAddExp: FloatArithmetic = /* @__PURE__ */ elementwise("logAddExp", 2, loops.logAddExp, "float");

/**
 * `sqrt(a * a + b * b)`, which does not overflow on the way.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * hypot([3], 4).toNested(); // [5]
 */
export const hypot: FloatArithmetic = /* @__PURE__ */ elementwise("hypot", 2, loops.hypot, "float");

/**
 * The sine of an angle in radians.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * sin([0]).toNested(); // [0]
 */
export const sin: FloatUnary = /* @__PURE__ */ elementwise("sin", 1, loops.sin, "float");

/**
 * The cosine of an angle in radians.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * cos([0]).toNested(); // [1]
 */
export const cos: FloatUnary = /* @__PURE__ */ elementwise("cos", 1, loops.cos, "float");

/**
 * The tangent of an angle in radians.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * tan([0]).toNested(); // [0]
 */
export const tan: FloatUnary = /* @__PURE__ */ elementwise("tan", 1, loops.tan, "float");

/**
 * The angle that has this sine, from -π/2 to π/2.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * asin([0]).toNested(); // [0]
 */
export const asin: FloatUnary = /* @__PURE__ */ elementwise("asin", 1, loops.asin, "float");

/**
 * The angle that has this cosine, from 0 to π.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * acos([1]).toNested(); // [0]
 */
export const acos: FloatUnary = /* @__PURE__ */ elementwise("acos", 1, loops.acos, "float");

/**
 * The angle that has this tangent, from -π/2 to π/2.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * atan([0]).toNested(); // [0]
 */
export const atan: FloatUnary = /* @__PURE__ */ elementwise("atan", 1, loops.atan, "float");

/**
 * The angle of the point whose y is `a` and whose x is `b`, from -π to π.
 * @throws RangeError if the shapes do not broadcast, or `out` has another; TypeError for dtypes that do not suit it or each other.
 * @example
 * atan2([0], 1).toNested(); // [0]
 */
export const atan2: FloatArithmetic = /* @__PURE__ */ elementwise("atan2", 2, loops.atan2, "float");

/**
 * The hyperbolic sine.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * sinh([0]).toNested(); // [0]
 */
export const sinh: FloatUnary = /* @__PURE__ */ elementwise("sinh", 1, loops.sinh, "float");

/**
 * The hyperbolic cosine.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * cosh([0]).toNested(); // [1]
 */
export const cosh: FloatUnary = /* @__PURE__ */ elementwise("cosh", 1, loops.cosh, "float");

/**
 * The hyperbolic tangent.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * tanh([Infinity]).toNested(); // [1]
 */
export const tanh: FloatUnary = /* @__PURE__ */ elementwise("tanh", 1, loops.tanh, "float");

/**
 * The inverse of `sinh`.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * asinh([0]).toNested(); // [0]
 */
export const asinh: FloatUnary = /* @__PURE__ */ elementwise("asinh", 1, loops.asinh, "float");

/**
 * The inverse of `cosh`.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * acosh([1]).toNested(); // [0]
 */
export const acosh: FloatUnary = /* @__PURE__ */ elementwise("acosh", 1, loops.acosh, "float");

/**
 * The inverse of `tanh`.
 * @throws RangeError if `out` has another shape; TypeError for a dtype that it does not take.
 * @example
 * atanh([0]).toNested(); // [0]
 */
export const atanh: FloatUnary = /* @__PURE__ */ elementwise("atanh", 1, loops.atanh, "float");
