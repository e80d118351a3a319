// The median and other quantiles. They select, and do not sort.

import { choiceOf, numbersOf, viewOf } from "../../dynamic/arguments.js";
import { recast } from "../../dynamic/casting.js";
import type {
  Arrayed,
  AxesAsked,
  Made,
  Minus,
  NumericArray,
  Plus1,
  Ranked,
  RankIn,
} from "../../dynamic/operand-types.js";
import { arrange, setNaNsAside } from "../../dynamic/ordering.js";
import { policyOf } from "../../dynamic/overflow.js";
import { create, asStrided, without } from "../../dynamic/results.js";
import type { TypedDtype } from "../../runtime/dtype.js";
import { RankwiseRangeError, show } from "../../runtime/errors.js";
import { axesOf } from "../../runtime/layout.js";
import type { OptionIn, Or, Passed, Solid } from "../../runtime/option-types.js";
import type { View } from "../../runtime/view.js";
import { BLOCK } from "../lanes.js";
import { quantileOptions, reduceOptions } from "../options.js";
import { delivered } from "../output.js";
import type { Summary } from "../result.js";
import {
  domainOfReduction,
  dtypeAsked,
  layoutParts,
  reductionOf,
  resultOf,
  type ReduceOptions,
  type Reduction,
} from "./reduction.js";
import type { Axes, AxesOption, NaNOption, Reducing } from "./reductions.js";

const METHODS = ["linear", "lower", "higher", "nearest", "midpoint"] as const;
type Method = (typeof METHODS)[number];

/** The options of {@link quantile}. */
export interface QuantileOptions extends NaNOption {
  /** What a share that falls between two elements gives, as in NumPy. The default is `"linear"`. */
  readonly method?: Method | undefined;
}

/** Up to so many shares are selected one by one. For more, a sort is faster. */
const FEW_SHARES = 4;

/** The quantile of the numbers from `start` to `end`, which it may reorder. */
function quantileOf(
  data: Float64Array,
  start: number,
  end: number,
  share: number,
  method: Method,
  isSorted: boolean,
): number {
  const place = share * (end - start - 1);
  const [low, high] = [start + Math.floor(place), start + Math.ceil(place)];
  if (!isSorted) arrange(data, start, end, low, high);
  const [a, b, part] = [data[low]!, data[high]!, place % 1];
  if (a === b || method === "lower") return a;
  if (method === "higher") return b;
  if (method === "nearest") return part < 0.5 || (part === 0.5 && (low - start) % 2 === 0) ? a : b;
  const weight = method === "midpoint" ? 0.5 : part;
  if (!Number.isFinite(b - a)) return a * (1 - weight) + b * weight;
  return weight < 0.5 ? a + (b - a) * weight : b - (b - a) * (1 - weight);
}

/** For each share, the quantiles of all lanes. */
function quantilesOf(
  { source, layout, axes, skipsNaN, count, size }: Reduction,
  shares: ArrayLike<number>,
  method: Method,
): Float64Array {
  const [results, kept] = [new Float64Array(shares.length * size).fill(NaN), without(axesOf(source.rank), axes)];
  let done = 0;
  for (const piece of count > 0 ? layoutParts(layout, Math.ceil(BLOCK / count), kept) : []) {
    const lanes = asStrided(source as View, piece, source.bases);
    // The order within a lane does not matter, so a whole array is copied as it lies.
    const inner = axes.toSorted((a, b) => Math.abs(layout.strides[b]!) - Math.abs(layout.strides[a]!));
    const data = recast(lanes.transpose(...kept, ...inner), "float64").storage as Float64Array;
    for (let start = 0; start < data.length; start += count, done++) {
      const end = setNaNsAside(data, start, start + count);
      if (end === start || (end < start + count && !skipsNaN)) continue;
      if (shares.length > FEW_SHARES) arrange(data, start, end);
      for (let n = 0; n < shares.length; n++)
        results[n * size + done] = quantileOf(data, start, end, shares[n]!, method, shares.length > FEW_SHARES);
    }
  }
  return results;
}

/**
 * The middle element, or the mean of the middle two. Of no elements, it is NaN.
 * @throws RangeError for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * median([4, 1, 9, 2]); // 3
 */
export const median: Reducing<"float64"> = (...[a, given]: unknown[]): never => {
  const options = reduceOptions(given as ReduceOptions | undefined);
  return resultOf("median", reductionOf(viewOf(a), options), options, "float64", (it) =>
    quantilesOf(it, [0.5], "linear"),
  ) as never;
};

type RankLeft<N extends number, Given, Keeps> = Keeps extends true
  ? N
  : Given extends undefined
    ? 0
    : Minus<N, Given extends readonly unknown[] ? Given["length"] : 1>;

/**
 * The value below which a share of the elements lies, from 0 to 1. Of no elements, it is NaN.
 * @throws RangeError if the share is outside that.
 * @example
 * quantile([1, 2, 3, 4, 5], 0.25); // 2
 */
export function quantile<
  A extends NumericArray,
  const Given extends Axes<A> = undefined,
  N extends number = RankIn<A>,
  const Options = never,
>(
  a: Ranked<A, N>,
  share: number,
  ...options: Passed<Options, [options?: AxesOption<Given, N> & QuantileOptions]>
): Summary<number, "float64", A, Given, Options>;
/**
 * The same for a vector of shares, which becomes the first axis of the result.
 * @example
 * quantile([1, 2, 3, 4, 5], [0.25, 0.75]).toNested(); // [2, 4]
 */
export function quantile<
  A extends NumericArray,
  const Given extends Axes<A> = undefined,
  N extends number = RankIn<A>,
  const Options = never,
>(
  a: Ranked<A, N>,
  shares: Arrayed<number>,
  ...options: Passed<Options, [options?: AxesOption<Given, N> & QuantileOptions]>
): Or<
  OptionIn<Options, "out">,
  Made<
    Plus1<RankLeft<N, AxesAsked<Options, Given>, Solid<OptionIn<Options, "keepDims">>>>,
    number,
    Extract<Or<OptionIn<Options, "dtype">, "float64">, TypedDtype>
  >
>;
export function quantile(a: unknown, given: unknown, asked?: ReduceOptions & QuantileOptions): unknown {
  const options = quantileOptions(asked);
  const [whole, method] = [reductionOf(viewOf(a), options), choiceOf("method", options.method, METHODS)];
  const shares = recast(numbersOf("quantile", typeof given === "number" ? [given] : given, 1), "float64")
    .storage as Float64Array;
  const odd = shares.findIndex((it) => !(it >= 0 && it <= 1));
  if (odd >= 0) throw new RankwiseRangeError("INVALID_RANGE", `a quantile is from 0 to 1, got ${show(shares[odd])}`);
  if (typeof given === "number")
    return resultOf("quantile", whole, options, "float64", (it) => quantilesOf(it, shares, method));

  const { shape, bases } = domainOfReduction(whole, options);
  const domain = { shape: [shares.length, ...shape], bases: [0, ...bases] };
  const dtype = dtypeAsked(options, domain.shape, "float64");
  const result = create(whole.source as View, "float64", domain);
  (result.storage as Float64Array).set(quantilesOf(whole, shares, method));
  return delivered(result, dtype, options.out as View | undefined, policyOf("quantile", options));
}
