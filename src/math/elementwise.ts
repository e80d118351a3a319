import * as loops from "./generated/elementwise.js";
import { apply, binary, unary, type Options } from "./apply.js";
import type { Each, Rank2, Rank3, Result } from "./result.js";
import type { ElementIn, Holding, Like, Numeric, Operand, OutArguments, OutFor, OutOr, RankOf, Top } from "./types.js";

/** A function of two numbers, or of two bigints, at each position. */
export type Arithmetic = <
  A extends Numeric,
  B extends Like<T>,
  Out extends OutFor<Top<N>, T> = undefined,
  T = ElementIn<A>,
  N extends number = Rank2<A, B>,
  const Given = never,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Holding<A, T, N, Numeric, ValueA>,
  b: Holding<B, U, N, Like<T>, ValueB>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<T, N>, "arithmetic", A, B>>;

/** A function of two numbers at each position, whose result is a float. */
export type FloatArithmetic = <
  A extends Operand<number>,
  B extends Operand<number>,
  Out extends OutFor<Top<N>, number> = undefined,
  T = ElementIn<A>,
  N extends number = Rank2<A, B>,
  const Given = never,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Holding<A, T, N, Operand<number>, ValueA>,
  b: Holding<B, U, N, Operand<number>, ValueB>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<number, N>, "floatArithmetic", A, B>>;

/** A function of each element, which keeps the dtype. */
export type Unary<Kind> = <
  A extends Kind,
  Out extends OutFor<Top<N>, T> = undefined,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
  const Given = never,
  ValueA = unknown,
>(
  a: Holding<A, T, N, Kind, ValueA>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<T, N>, "unary", A>>;

/** A function of each number, whose result is a float. */
export type FloatUnary = <
  A extends Operand<number>,
  Out extends OutFor<Top<N>, number> = undefined,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
  const Given = never,
  ValueA = unknown,
>(
  a: Holding<A, T, N, Operand<number>, ValueA>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<number, N>, "floatUnary", A>>;

/** A test of two elements at each position. */
export type Test<Kind> = <
  A extends Kind,
  B extends Like<T>,
  Out extends OutFor<Top<N>, boolean> = undefined,
  T = ElementIn<A>,
  N extends number = Rank2<A, B>,
  const Given = never,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Holding<A, T, N, Kind, ValueA>,
  b: Holding<B, U, N, Like<T>, ValueB>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<boolean, N>, "test", A, B>>;

/**
 * `a + b`. As in every elementwise function, the operands broadcast, and either may be a scalar.
 * @example
 * add(Array1D.from([1, 4]), 10).toNested(); // [11, 14]
 */
export const add: Arithmetic = /* @__PURE__ */ binary("add", loops.add, "same", (x, y) => x + y);

/**
 * `a - b`.
 * @example
 * subtract(10, Array1D.from([1, 4])).toNested(); // [9, 6]
 */
export const subtract: Arithmetic = /* @__PURE__ */ binary("subtract", loops.subtract, "same", (x, y) => x - y);

/**
 * `a * b`, element by element. For matrices, see `matmul`.
 * @example
 * multiply(Array1D.from([1, 4]), 2).toNested(); // [2, 8]
 */
export const multiply: Arithmetic = /* @__PURE__ */ binary("multiply", loops.multiply, "same", (x, y) => x * y);

/**
 * `a / b`.
 * @example
 * divide(Array1D.from([1, 4]), 2).toNested(); // [0.5, 2]
 */
export const divide: FloatArithmetic = /* @__PURE__ */ binary("divide", loops.divide, "float");

/**
 * The smaller of `a` and `b`, or NaN if either is.
 * @example
 * minimum(Array1D.from([1, 4]), 2).toNested(); // [1, 2]
 */
export const minimum: Arithmetic = /* @__PURE__ */ binary("minimum", loops.minimum, "same");

/**
 * The larger of `a` and `b`, or NaN if either is.
 * @example
 * maximum(Array1D.from([1, 4]), 2).toNested(); // [2, 4]
 */
export const maximum: Arithmetic = /* @__PURE__ */ binary("maximum", loops.maximum, "same");

/**
 * `a` to the power `b`.
 * @example
 * pow(Array1D.from([1, 4]), 2).toNested(); // [1, 16]
 */
export const pow: FloatArithmetic = /* @__PURE__ */ binary("pow", loops.pow, "float");

/**
 * The absolute value.
 * @example
 * abs(Array1D.from([-1, 4])).toNested(); // [1, 4]
 */
export const abs: Unary<Numeric> = /* @__PURE__ */ unary("abs", loops.abs, "same", (x) => (x < 0n ? -x : x));

/**
 * The square root.
 * @example
 * sqrt(Array1D.from([1, 4])).toNested(); // [1, 2]
 */
export const sqrt: FloatUnary = /* @__PURE__ */ unary("sqrt", loops.sqrt, "float");

/**
 * e to the power `a`.
 * @example
 * exp(Array1D.from([0])).toNested(); // [1]
 */
export const exp: FloatUnary = /* @__PURE__ */ unary("exp", loops.exp, "float");

/**
 * The natural logarithm.
 * @example
 * log(Array1D.from([1])).toNested(); // [0]
 */
export const log: FloatUnary = /* @__PURE__ */ unary("log", loops.log, "float");

/**
 * The nearest integer. A half goes to the even one, as in NumPy and unlike `Math.round`.
 * @example
 * round(Array1D.from([1.5, 2.5])).toNested(); // [2, 2]
 */
export const round: Unary<Operand<number>> = /* @__PURE__ */ unary("round", loops.round, "same");

/**
 * `a === b`.
 * @example
 * equal(Array1D.from([1, 4]), 4).toNested(); // [false, true]
 */
export const equal: Test<unknown> = /* @__PURE__ */ binary("equal", loops.equal, "bool");

/**
 * `a !== b`.
 * @example
 * notEqual(Array1D.from([1, 4]), 4).toNested(); // [true, false]
 */
export const notEqual: Test<unknown> = /* @__PURE__ */ binary("notEqual", loops.notEqual, "bool");

/**
 * `a < b`.
 * @example
 * less(Array1D.from([1, 4]), 4).toNested(); // [true, false]
 */
export const less: Test<Numeric> = /* @__PURE__ */ binary("less", loops.less, "bool");

/**
 * `a <= b`.
 * @example
 * lessEqual(Array1D.from([1, 4]), 4).toNested(); // [true, true]
 */
export const lessEqual: Test<Numeric> = /* @__PURE__ */ binary("lessEqual", loops.lessEqual, "bool");

/**
 * `a > b`.
 * @example
 * greater(Array1D.from([1, 4]), 1).toNested(); // [false, true]
 */
export const greater: Test<Numeric> = /* @__PURE__ */ binary("greater", loops.greater, "bool");

/**
 * `a >= b`.
 * @example
 * greaterEqual(Array1D.from([1, 4]), 1).toNested(); // [true, true]
 */
export const greaterEqual: Test<Numeric> = /* @__PURE__ */ binary("greaterEqual", loops.greaterEqual, "bool");

/**
 * `a && b`.
 * @example
 * logicalAnd(Array1D.from([true, false], { dtype: "bool" }), true).toNested(); // [true, false]
 */
export const logicalAnd: Test<Operand<boolean>> = /* @__PURE__ */ binary("logicalAnd", loops.logicalAnd, "same");

/**
 * `a || b`.
 * @example
 * logicalOr(Array1D.from([true, false], { dtype: "bool" }), true).toNested(); // [true, true]
 */
export const logicalOr: Test<Operand<boolean>> = /* @__PURE__ */ binary("logicalOr", loops.logicalOr, "same");

/**
 * Whether exactly one of `a` and `b` is true.
 * @example
 * logicalXor(Array1D.from([true, false], { dtype: "bool" }), true).toNested(); // [false, true]
 */
export const logicalXor: Test<Operand<boolean>> = /* @__PURE__ */ binary("logicalXor", loops.logicalXor, "same");

/**
 * `!a`.
 * @example
 * logicalNot(Array1D.from([true, false], { dtype: "bool" })).toNested(); // [false, true]
 */
export const logicalNot: Unary<Operand<boolean>> = /* @__PURE__ */ unary("logicalNot", loops.logicalNot, "same");

/**
 * `a`, raised to `low` and then lowered to `high`.
 * @example
 * clamp(Array1D.from([1, 4, 9]), 2, 5).toNested(); // [2, 4, 5]
 */
export function clamp<
  A extends Numeric,
  Low extends Like<T>,
  High extends Like<T>,
  Out extends OutFor<Top<N>, T> = undefined,
  T = ElementIn<A>,
  N extends number = Rank3<A, Low, High>,
  const Given = never,
  U = unknown,
  V = unknown,
  ValueA = unknown,
  ValueLow = unknown,
  ValueHigh = unknown,
>(
  a: Holding<A, T, N, Numeric, ValueA>,
  low: Holding<Low, U, N, Like<T>, ValueLow>,
  high: Holding<High, V, N, Like<T>, ValueHigh>,
  ...options: OutArguments<Given, Out>
): OutOr<Given, Out, Result<Each<T, N>, "clamp", A, Low, High>>;
export function clamp(a: unknown, low: unknown, high: unknown, options?: Options): unknown {
  return apply({ name: "clamp", loops: loops.clamp, gives: "same" }, [a, low, high], options);
}

/**
 * `a` where `condition` is true, and `b` elsewhere.
 * @example
 * where(greater(Array1D.from([1, 4]), 2), 1, -1).toNested(); // [-1, 1]
 */
export function where<
  C extends Operand<boolean>,
  A,
  B extends Like<T>,
  Out extends OutFor<Top<N>, T> = undefined,
  T = ElementIn<A>,
  N extends number = Rank3<C, A, B>,
  const Given = never,
  Truth = unknown,
  U = unknown,
  ValueCondition = unknown,
  ValueB = unknown,
>(
  condition: Holding<C, Truth, N, Operand<boolean>, ValueCondition>,
  a: Holding<A, T, N>,
  b: Holding<B, U, N, Like<T>, ValueB>,
  ...options: OutArguments<Given, Out>
): OutOr<Given, Out, Result<Each<T, N>, "where", C, A, B>>;
export function where(condition: unknown, a: unknown, b: unknown, options?: Options): unknown {
  return apply({ name: "where", loops: loops.where, gives: "same", hasCondition: true }, [condition, a, b], options);
}
