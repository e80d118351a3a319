import * as loops from "./generated/folds.js";
import type { Dtype } from "../runtime/dtype.js";
import type { Passed } from "../runtime/option-types.js";
import { numberOf } from "./arguments.js";
import type { FoldLoops } from "./loops.js";
import {
  checkNotEmpty,
  fold,
  reductionOf,
  resultOf,
  type ReduceOptions,
  type Reduction,
  type Totals,
} from "./reduction.js";
import type { Summary } from "./result.js";
import type { AxesFor, Axis, ElementIn, NumericView, RankOf, Viewing } from "./types.js";
import { reduceOptions, spreadOptions } from "./options.js";
import type { Untyped } from "./arguments.js";

type Axes<A> = Axis<A> | readonly Axis<A>[] | undefined;

/** The choice of axes to reduce. */
export interface AxesOption<Given, N extends number> {
  /** The axis, or a tuple of axes, by number or by name. By default all are reduced, to a scalar. */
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
export type Reducing<K extends keyof Reduced<0>, More = NaNOption> = <
  A extends NumericView,
  const Given extends Axes<A> = undefined,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
  const Options = never,
  ValueA = unknown,
>(
  a: Viewing<A, T, N, NumericView, ValueA>,
  ...options: Passed<Options, [options?: AxesOption<Given, N> & More]>
) => Summary<Reduced<T>[K], K, A, Given, Options>;

/** Makes a reduction from the dtype of its result, and the way to its totals. */
function reducing(
  dtypeOf: Dtype | ((it: Reduction) => Dtype),
  reduce: (it: Reduction, options: SpreadOptions) => Totals,
  optionsOf = reduceOptions,
): Untyped {
  return (a, given) => {
    const options = optionsOf(given as (ReduceOptions & SpreadOptions) | undefined);
    const whole = reductionOf(a, options);
    const dtype = typeof dtypeOf === "string" ? dtypeOf : dtypeOf(whole);
    return resultOf(whole, options, dtype, (part) => reduce(part, options)) as never;
  };
}

const ownDtype = ({ view }: Reduction): Dtype => view.dtype;
const totalDtype = ({ view, isBig }: Reduction): Dtype => (isBig ? view.dtype : "float64");

function sums(it: Reduction): Totals {
  return fold(it, it.skipsNaN ? loops.sumOfNumbers : loops.sum, it.isBig ? 0n : 0, true);
}

/** How many elements count toward each result. */
function counts(it: Reduction): (n: number) => number {
  const each = it.skipsNaN && (fold(it, loops.notNaN, 0) as Float64Array);
  return (n) => (each ? each[n]! : it.count);
}

function means(it: Reduction, countOf: (n: number) => number): Float64Array {
  const totals = sums(it);
  return (Array.isArray(totals) ? Float64Array.from(totals, Number) : totals).map((total, n) => total / countOf(n));
}

function variances(it: Reduction, options: SpreadOptions): Float64Array {
  const ddof = numberOf("ddof", options.ddof ?? 0);
  const countOf = counts(it);
  const squares = fold(
    it,
    it.skipsNaN ? loops.squaresOfNumbers : loops.squares,
    0,
    true,
    means(it, countOf),
  ) as Float64Array;
  // With no degree of freedom left, NumPy divides by 0, but where it skips NaNs gives NaN.
  const undefinedAt = (n: number): boolean => countOf(n) === 0 || (it.skipsNaN && countOf(n) <= ddof);
  return squares.map((total, n) => (undefinedAt(n) ? NaN : total / Math.max(countOf(n) - ddof, 0)));
}

function extreme(name: string, it: Reduction, usual: FoldLoops, skipping: FoldLoops, sign: 1 | -1): Totals {
  checkNotEmpty(name, it);
  const start = it.isBig ? BigInt(sign) * 2n ** 64n : sign * Infinity;
  const totals = fold(it, it.skipsNaN ? skipping : usual, start);
  if (it.skipsNaN && (totals as Float64Array).includes(start as number)) {
    const countOf = counts(it);
    for (let n = 0; n < totals.length; n++) if (countOf(n) === 0) totals[n] = NaN;
  }
  return totals;
}

/**
 * The sum. Numbers add up in float64, with no more error than pairwise summation has, and bigints exactly.
 * @example
 * sum(Array2D.from([[1, 2], [3, 4]]), { axis: 1 }).toNested(); // [3, 7]
 */
export const sum: Reducing<"total"> = /* @__PURE__ */ reducing(totalDtype, sums);

/**
 * The product. Numbers multiply in float64, and bigints wrap at 64 bits.
 * @example
 * product(Array1D.from([2, 3, 4])); // 24
 */
export const product: Reducing<"total"> = /* @__PURE__ */ reducing(totalDtype, (it) => {
  const totals = fold(it, it.skipsNaN ? loops.productOfNumbers : loops.product, it.isBig ? 1n : 1);
  return it.view.dtype === "uint64" ? (totals as bigint[]).map((total) => BigInt.asUintN(64, total)) : totals;
});

/**
 * The mean, which for no elements is NaN.
 * @example
 * mean(Array1D.from([1, NaN, 2]), { skipNaN: true }); // 1.5
 */
export const mean: Reducing<"float64"> = /* @__PURE__ */ reducing("float64", (it) => means(it, counts(it)));

/**
 * The mean squared distance from the mean.
 * @example
 * variance(Array1D.from([1, 3])); // 1
 */
export const variance: Reducing<"float64", SpreadOptions> = /* @__PURE__ */ reducing(
  "float64",
  variances,
  spreadOptions,
);

/**
 * The standard deviation: the square root of the variance.
 * @example
 * std(Array1D.from([1, 3, 5]), { ddof: 1 }); // 2
 */
export const std: Reducing<"float64", SpreadOptions> = /* @__PURE__ */ reducing(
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
export const min: Reducing<"choice"> = /* @__PURE__ */ reducing(ownDtype, (it) =>
  extreme("min", it, loops.min, loops.minOfNumbers, 1),
);

/**
 * The largest element.
 * @throws RangeError if there is none to choose from.
 * @example
 * max(Array1D.from([3, NaN, 2])); // NaN
 */
export const max: Reducing<"choice"> = /* @__PURE__ */ reducing(ownDtype, (it) =>
  extreme("max", it, loops.max, loops.maxOfNumbers, -1),
);

const nonZeros = (it: Reduction): Float64Array => fold(it, loops.nonZero, 0) as Float64Array;

/** How many elements count as true. A NaN does, unless it is skipped. */
function truths(it: Reduction): Float64Array {
  const countOf = counts(it);
  return it.skipsNaN ? nonZeros(it).map((found, n) => found - (it.count - countOf(n))) : nonZeros(it);
}

/**
 * How many elements are true, or not 0. NaN counts, as in NumPy.
 * @example
 * count(greater(Array1D.from([3, 1, 2]), 1)); // 2
 */
export const count: Reducing<"float64"> = /* @__PURE__ */ reducing("float64", truths);

/**
 * Whether any element is true, or not 0.
 * @example
 * any(Array1D.from([0, 2])); // true
 */
export const any: Reducing<"bool"> = /* @__PURE__ */ reducing("bool", (it) => truths(it).map(Math.sign));

/**
 * Whether every element is true, or not 0.
 * @example
 * all(Array1D.from([0, 2])); // false
 */
export const all: Reducing<"bool"> = /* @__PURE__ */ reducing("bool", (it) =>
  nonZeros(it).map((found) => Number(found === it.count)),
);
