import { numberOf, type Untyped } from "../../dynamic/arguments.js";
import type {
  AxesFor,
  Axis,
  ItemIn,
  NoArray,
  NumericArray,
  RankIn,
  Viewing,
  WritableView,
} from "../../dynamic/operand-types.js";
import { fitted, policyOf, type OverflowOption } from "../../dynamic/overflow.js";
import { elementType, isIntegral } from "../../runtime/dtype-table.js";
import type { Dtype, TypedDtype } from "../../runtime/dtype.js";
import { fusible } from "../../runtime/kernels/fusion.js";
import type { Passed } from "../../runtime/option-types.js";
import { materialise } from "../engine/evaluate.js";
import { LazyExpression } from "../engine/lazy-expression.js";
import * as reducers from "../generated/reducers.js";
import { reduceOptions, spreadOptions } from "../options.js";
import type { Summary } from "../result.js";
import { areExact, exactNumber, isChosen, plus, times, type Join } from "./exact.js";
import {
  checkNotEmpty,
  fold,
  reduceBigints,
  reductionOf,
  resultOf,
  type ReduceOptions,
  type Reduction,
  type Totals,
} from "./reduction.js";

export type Axes<A> = Axis<A> | readonly Axis<A>[] | undefined;

/** The choice of where a reduction's result goes. */
export interface ResultOptions
  extends OverflowOption, NoArray<"a reduction takes one array: for two, use maximum, minimum or add"> {
  /** The dtype of the result. It is worked out as usual, and converted at the end. */
  readonly dtype?: TypedDtype | undefined;
  /** Receives the result, and is returned. It has the result's shape, and may overlap the operand. */
  readonly out?: WritableView<number> | WritableView<bigint> | WritableView<boolean> | undefined;
}

/** The choice of axes to reduce. */
export interface AxesOption<Given, N extends number> extends ResultOptions {
  /** The axis, or a tuple of axes, by name or by number. A negative one counts from the end. By default all are reduced, to a scalar. */
  readonly axis?: AxesFor<Given, N> | undefined;
  /** Keeps the reduced axes, with an extent of 1, so that the result broadcasts against the operand. */
  readonly keepDims?: boolean | undefined;
}

/** The choice of what NaN does. */
export interface NaNOption {
  /** Leaves NaNs out, where they would make the result NaN. */
  readonly skipNaN?: boolean | undefined;
}

/** The options of `variance` and `std`. */
export interface SpreadOptions extends NaNOption {
  /** What to take off the count before dividing: 0, the default, for a population, and 1 for a sample. */
  readonly ddof?: number | undefined;
}

/** The elements that each kind of reduction gives for elements `T`. */
interface Reduced<T> {
  total: T extends bigint ? bigint : number;
  choice: T;
  float64: number;
  bool: boolean;
}

/** A function that reduces axes to a result of some kind, with these further options. */
export type Reducing<K extends keyof Reduced<0>, More = NaNOption, Kind = NumericArray> = <
  A extends Kind,
  const Given extends Axes<A> = undefined,
  T = ItemIn<A>,
  N extends number = RankIn<A>,
  const Options = never,
  ValueA = unknown,
>(
  a: Viewing<A, T, N, Kind, ValueA>,
  ...options: Passed<Options, [options?: AxesOption<Given, N> & More]>
) => Summary<Reduced<T>[K], K, A, Given, Options>;

/** Makes a reduction from the dtype of its result, and the way to its totals. */
export function reducing(
  name: string,
  dtypeOf: Dtype | ((it: Reduction) => Dtype),
  reduce: (it: Reduction, options: ReduceOptions & SpreadOptions) => Totals,
  optionsOf = reduceOptions,
): Untyped {
  return fusible((a, given) => {
    const options = optionsOf(given as (ReduceOptions & SpreadOptions) | undefined);
    const whole = reductionOf(a, options);
    const dtype = typeof dtypeOf === "string" ? dtypeOf : dtypeOf(whole);
    return resultOf(name, whole, options, dtype, (part) => reduce(part, options)) as never;
  });
}

const ownDtype = ({ source }: Reduction): Dtype => source.dtype;
const totalDtype = ({ source: { dtype } }: Reduction): Dtype => (elementType(dtype) === "bigint" ? dtype : "float64");

function sums(it: Reduction): Totals {
  if (it.isBig) return reduceBigints(it, 0n, plus);
  return fold(it, it.skipsNaN ? reducers.nanSum : reducers.sum);
}

/** The totals of numbers, unless those are integers that have grown too large for floats. They are then folded again as bigints. */
function kept(name: string, it: Reduction, options: ReduceOptions, totals: Totals, start: bigint, join: Join): Totals {
  if (it.isBig || !isIntegral(it.source.dtype) || areExact(totals as Float64Array)) return totals;
  const source = it.source instanceof LazyExpression ? materialise(it.source) : it.source;
  const exact = reduceBigints({ ...it, source }, start, (total, x) => join(total, BigInt(x)));
  return isChosen(options) ? exact : Float64Array.from(exact, (total) => exactNumber(name, total));
}

function products(it: Reduction, options: ReduceOptions): Totals {
  if (!it.isBig)
    return kept("product", it, options, fold(it, it.skipsNaN ? reducers.nanProduct : reducers.product), 1n, times);
  const totals = reduceBigints(it, 1n, times);
  return isChosen(options) ? totals : totals.map((total) => fitted(total, it.source.dtype, policyOf("product")));
}

/** How many elements count toward each result. */
function counts(it: Reduction): (n: number) => number {
  const each = it.skipsNaN && fold(it, reducers.notNaN);
  return (n) => (each ? each[n]! : it.count);
}

function means(it: Reduction, countOf: (n: number) => number): Float64Array {
  const given = sums(it);
  const totals = Array.isArray(given) ? Float64Array.from(given, Number) : given;
  for (let n = 0; n < totals.length; n++) totals[n]! /= countOf(n);
  return totals;
}

/** The sums of the squared distances from the mean. Bigints may differ only in digits that a float lacks. */
function squaresOfBigints(it: Reduction): Float64Array {
  const [totals, count] = [sums(it) as bigint[], BigInt(it.count)];
  const squares = reduceBigints(it, 0n, (total, x) => total + x * x);
  return Float64Array.from(squares, (total, n) => Number(count * total - totals[n]! ** 2n) / it.count);
}

/** The same for numbers. The mean of equal ones may be rounded away from them, and yet they have no spread. */
function squaresOfNumbers(it: Reduction, countOf: (n: number) => number): Float64Array {
  const centres = means(it, countOf);
  const squares = fold(it, it.skipsNaN ? reducers.nanSquares : reducers.squares, centres);
  let [lows, highs]: (Totals | undefined)[] = [];
  for (let n = 0; n < squares.length; n++) {
    const mayBeNoise = squares[n]! > 0 && squares[n]! <= it.count * (2 ** -44 * centres[n]!) ** 2;
    if (mayBeNoise && (lows ??= least(it))[n] === (highs ??= most(it))[n]) squares[n] = 0;
  }
  return squares;
}

function variances(it: Reduction, options: SpreadOptions): Float64Array {
  const ddof = numberOf("ddof", options.ddof ?? 0);
  const countOf = counts(it);
  const squares = it.isBig ? squaresOfBigints(it) : squaresOfNumbers(it, countOf);
  // With no degree of freedom left, NumPy divides by 0, but where it skips NaNs gives NaN.
  const undefinedAt = (n: number): boolean => countOf(n) === 0 || (it.skipsNaN && countOf(n) <= ddof);
  return squares.map((total, n) => (undefinedAt(n) ? NaN : total / Math.max(countOf(n) - ddof, 0)));
}

/** Where NaNs are left out, a result that has only those is an infinity. */
export const least = (it: Reduction): Totals =>
  it.isBig
    ? reduceBigints(it, 2n ** 64n, (best, x) => (x < best ? x : best))
    : fold(it, it.skipsNaN ? reducers.nanMin : reducers.min);

export const most = (it: Reduction): Totals =>
  it.isBig
    ? reduceBigints(it, -(2n ** 64n), (best, x) => (x > best ? x : best))
    : fold(it, it.skipsNaN ? reducers.nanMax : reducers.max);

function extreme(name: string, it: Reduction, find: (it: Reduction) => Totals): Totals {
  checkNotEmpty(name, it);
  const totals = find(it);
  if (it.skipsNaN && !(totals as Float64Array).every(Number.isFinite)) {
    const countOf = counts(it);
    for (let n = 0; n < totals.length; n++) if (countOf(n) === 0) totals[n] = NaN;
  }
  return totals;
}

/**
 * The sum. Numbers add up in float64, with no more error than pairwise summation has, and integers exactly.
 * @throws RangeError `OVERFLOW` if a sum of integers does not fit, or for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * sum(Array2D.from([[1, 2], [3, 4]]), { axis: 1 }).toNested(); // [3, 7]
 */
export const sum: Reducing<"total"> = /* @__PURE__ */ reducing("sum", totalDtype, (it, options) =>
  kept("sum", it, options, sums(it), 0n, plus),
);

/**
 * The product. Numbers multiply in float64, and integers exactly.
 * @throws RangeError `OVERFLOW` if a product of integers does not fit, or for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * product(Array1D.from([2, 3, 4])); // 24
 */
export const product: Reducing<"total"> = /* @__PURE__ */ reducing("product", totalDtype, products);

/**
 * The mean, which for no elements is NaN.
 * @throws RangeError for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * mean(Array1D.from([1, NaN, 2]), { skipNaN: true }); // 1.5
 */
export const mean: Reducing<"float64"> = /* @__PURE__ */ reducing("mean", "float64", (it) => means(it, counts(it)));

/**
 * The mean squared distance from the mean.
 * @throws RangeError for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * variance(Array1D.from([1, 3])); // 1
 */
export const variance: Reducing<"float64", SpreadOptions> = /* @__PURE__ */ reducing(
  "variance",
  "float64",
  variances,
  spreadOptions,
);

/**
 * The standard deviation: the square root of the variance.
 * @throws RangeError for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * std(Array1D.from([1, 3, 5]), { ddof: 1 }); // 2
 */
export const std: Reducing<"float64", SpreadOptions> = /* @__PURE__ */ reducing(
  "std",
  "float64",
  (it, options) => variances(it, options).map(Math.sqrt),
  spreadOptions,
);

/**
 * The smallest element.
 * @throws RangeError if there is none to choose from.
 * @example
 * min(Array1D.from([3, 1, 2])); // 1
 */
export const min: Reducing<"choice"> = /* @__PURE__ */ reducing("min", ownDtype, (it) => extreme("min", it, least));

/**
 * The largest element.
 * @throws RangeError if there is none to choose from.
 * @example
 * max(Array1D.from([3, NaN, 2])); // NaN
 */
export const max: Reducing<"choice"> = /* @__PURE__ */ reducing("max", ownDtype, (it) => extreme("max", it, most));

const nonZeros = (it: Reduction): Float64Array =>
  it.isBig
    ? Float64Array.from(reduceBigints(it, 0, (total, x) => total + Number(x !== 0n)))
    : fold(it, reducers.nonZero);

/** How many elements count as true. A NaN does, unless it is skipped. */
function truths(it: Reduction): Float64Array {
  const countOf = counts(it);
  return it.skipsNaN ? nonZeros(it).map((found, n) => found - (it.count - countOf(n))) : nonZeros(it);
}

/**
 * How many elements are true, or not 0. NaN counts, as in NumPy.
 * @throws RangeError for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * count(greater(Array1D.from([3, 1, 2]), 1)); // 2
 */
export const count: Reducing<"float64"> = /* @__PURE__ */ reducing("count", "float64", truths);

/**
 * Whether any element is true, or not 0.
 * @throws RangeError for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * any(Array1D.from([0, 2])); // true
 */
export const any: Reducing<"bool"> = /* @__PURE__ */ reducing("any", "bool", (it) => truths(it).map(Math.sign));

/**
 * Whether every element is true, or not 0.
 * @throws RangeError for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * all(Array1D.from([0, 2])); // false
 */
export const all: Reducing<"bool"> = /* @__PURE__ */ reducing("all", "bool", (it) =>
  nonZeros(it).map((found) => Number(found === it.count)),
);
