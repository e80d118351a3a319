import * as loops from "./generated/folds.js";
import { optionsOf } from "../runtime/errors.js";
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
import type { AxesFor, Axis, DtypeIn, ElementIn, Made, NumericView, Reduced, Typed } from "./types.js";

type Axes<A> = Axis<A> | readonly Axis<A>[] | undefined;

/** The choice of axes to reduce. */
export interface AxesOption<Given, A> {
  /** The axis, or a tuple of axes, by number or by name. By default all are reduced, to a scalar. */
  readonly axis?: AxesFor<Given, A>;
}

/** The choice of what NaN does. */
export interface NaNOption {
  /** Leaves NaNs out, where they would make the result NaN. */
  readonly skipNaN?: boolean;
}

/** The options of `variance` and `std`. */
export interface SpreadOptions extends NaNOption {
  /** What to take off the count before dividing: 0, the default, for a population, and 1 for a sample. */
  readonly ddof?: number;
}

/** A total of rank `N`: bigints keep their dtype, and all else gives float64. */
export type Total<A, N extends number> =
  ElementIn<A> extends bigint ? Made<N, bigint, Typed<DtypeIn<A>, bigint>> : Made<N, number, "float64">;

/** A reduction that adds or multiplies. */
export type Totalling = <A extends NumericView, const Given extends Axes<A> = undefined>(
  a: A,
  options?: AxesOption<Given, A> & NaNOption,
) => NoInfer<Total<A, Reduced<A, Given>>>;

/** A reduction that gives one of the elements. */
export type Choosing = <A extends NumericView, const Given extends Axes<A> = undefined>(
  a: A,
  options?: AxesOption<Given, A> & NaNOption,
) => NoInfer<Made<Reduced<A, Given>, ElementIn<A>, Typed<DtypeIn<A>, ElementIn<A>>>>;

/** A reduction that gives `T` in dtype `D`, whatever it is given. */
export type Summarising<T, D, More = unknown> = <A extends NumericView, const Given extends Axes<A> = undefined>(
  a: A,
  options?: AxesOption<Given, A> & More,
) => NoInfer<Made<Reduced<A, Given>, T, D>>;

/** Makes a reduction from what it does once its arguments are checked. */
function reducing(
  reduce: (reduction: Reduction, options: SpreadOptions) => unknown,
): (a: unknown, options?: ReduceOptions & SpreadOptions) => never {
  return (a, options) => reduce(reductionOf(a, options), optionsOf(options)) as never;
}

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
  return squares.map((total, n) => (countOf(n) > ddof ? total / (countOf(n) - ddof) : NaN));
}

function extreme(name: string, it: Reduction, usual: FoldLoops, skipping: FoldLoops, sign: 1 | -1): unknown {
  checkNotEmpty(name, it);
  const start = it.isBig ? BigInt(sign) * 2n ** 64n : sign * Infinity;
  const totals = fold(it, it.skipsNaN ? skipping : usual, start);
  if (it.skipsNaN && (totals as Float64Array).includes(start as number)) {
    const countOf = counts(it);
    for (let n = 0; n < totals.length; n++) if (countOf(n) === 0) totals[n] = NaN;
  }
  return resultOf(it, totals, it.view.dtype);
}

/**
 * The sum. Numbers add up in float64, with no more error than pairwise summation has, and bigints exactly.
 * @example
 * sum(Array2D.from([[1, 2], [3, 4]]), { axis: 1 }).toNested(); // [3, 7]
 */
export const sum: Totalling = /* @__PURE__ */ reducing((it) =>
  resultOf(it, sums(it), it.isBig ? it.view.dtype : "float64"),
);

/**
 * The product. Numbers multiply in float64, and bigints wrap at 64 bits.
 * @example
 * product(Array1D.from([2, 3, 4])); // 24
 */
export const product: Totalling = /* @__PURE__ */ reducing((it) => {
  const { dtype } = it.view;
  const totals = fold(it, it.skipsNaN ? loops.productOfNumbers : loops.product, it.isBig ? 1n : 1);
  return resultOf(
    it,
    dtype === "uint64" ? (totals as bigint[]).map((total) => BigInt.asUintN(64, total)) : totals,
    it.isBig ? dtype : "float64",
  );
});

/**
 * The mean, which for no elements is NaN.
 * @example
 * mean(Array1D.from([1, NaN, 2]), { skipNaN: true }); // 1.5
 */
export const mean: Summarising<number, "float64", NaNOption> = /* @__PURE__ */ reducing((it) =>
  resultOf(it, means(it, counts(it)), "float64"),
);

/**
 * The mean squared distance from the mean.
 * @example
 * variance(Array1D.from([1, 3])); // 1
 */
export const variance: Summarising<number, "float64", SpreadOptions> = /* @__PURE__ */ reducing((it, options) =>
  resultOf(it, variances(it, options), "float64"),
);

/**
 * The standard deviation: the square root of the variance.
 * @example
 * std(Array1D.from([1, 3, 5]), { ddof: 1 }); // 2
 */
export const std: Summarising<number, "float64", SpreadOptions> = /* @__PURE__ */ reducing((it, options) =>
  resultOf(it, variances(it, options).map(Math.sqrt), "float64"),
);

/**
 * The smallest element.
 * @throws RangeError if there is none to choose from.
 * @example
 * min(Array1D.from([3, 1, 2])); // 1
 */
export const min: Choosing = /* @__PURE__ */ reducing((it) => extreme("min", it, loops.min, loops.minOfNumbers, 1));

/**
 * The largest element.
 * @throws RangeError if there is none to choose from.
 * @example
 * max(Array1D.from([3, NaN, 2])); // NaN
 */
export const max: Choosing = /* @__PURE__ */ reducing((it) => extreme("max", it, loops.max, loops.maxOfNumbers, -1));

const nonZeros = (it: Reduction): Float64Array => fold(it, loops.nonZero, 0) as Float64Array;

/**
 * How many elements are true, or not 0. NaN counts, as in NumPy.
 * @example
 * count(greater(Array1D.from([3, 1, 2]), 1)); // 2
 */
export const count: Summarising<number, "float64"> = /* @__PURE__ */ reducing((it) =>
  resultOf(it, nonZeros(it), "float64"),
);

/**
 * Whether any element is true, or not 0.
 * @example
 * any(Array1D.from([0, 2])); // true
 */
export const any: Summarising<boolean, "bool"> = /* @__PURE__ */ reducing((it) =>
  resultOf(it, nonZeros(it).map(Math.sign), "bool"),
);

/**
 * Whether every element is true, or not 0.
 * @example
 * all(Array1D.from([0, 2])); // false
 */
export const all: Summarising<boolean, "bool"> = /* @__PURE__ */ reducing((it) =>
  resultOf(
    it,
    nonZeros(it).map((found) => Number(found === it.count)),
    "bool",
  ),
);
