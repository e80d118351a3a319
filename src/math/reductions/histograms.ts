// Counts in bins.

import { integerOf, numbersOf, typedView, type Untyped } from "../../dynamic/arguments.js";
import { recast } from "../../dynamic/casting.js";
import { checkShape } from "../../dynamic/errors.js";
import { vectorOn } from "../../dynamic/lists.js";
import type { Arrayed, Made, NumericArray } from "../../dynamic/operand-types.js";
import { boundOf } from "../../dynamic/ordering.js";
import { converted, partsOf } from "../../dynamic/results.js";
import { RankwiseRangeError, show } from "../../runtime/errors.js";
import { allocate } from "../../runtime/memory/allocator.js";
import { flagOf } from "../../runtime/options.js";
import { checkView, type View } from "../../runtime/view.js";
import { BLOCK } from "../lanes.js";
import { binOptions, checkResult, histogramOptions } from "../options.js";
import { max, min } from "./reductions.js";

type Numbers = Made<1, number, "float64">;

/** The most bins. */
const MAX_BINS = 2 ** 28;

function binsFor(name: string, count: number): Float64Array {
  if (count > MAX_BINS) throw new RankwiseRangeError("TOO_LARGE", `${name} makes up to ${MAX_BINS} bins, got ${count}`);
  return allocate("float64", count) as Float64Array;
}

function weightsOf(name: string, given: unknown, { shape }: View): View | undefined {
  const weights = given === undefined ? undefined : numbersOf(name, given);
  if (weights) checkShape("weights", weights.shape, shape);
  return weights;
}

/** Visits the elements and their weights, some at a time. */
function inPieces(
  view: View,
  weights: View | undefined,
  visit: (values: Float64Array, weights?: Float64Array) => void,
): void {
  const others = weights && partsOf(weights, BLOCK);
  const numbers = (piece: View): Float64Array => recast(piece, "float64").storage as Float64Array;
  for (const piece of partsOf(view, BLOCK)) visit(numbers(piece), others && numbers(others.next().value!));
}

const endsOf = (view: View): number[] => [min, max].map((it) => Number((it as unknown as Untyped)(view)));

/**
 * How often each integer from 0 on comes in a vector, or with `weights`, the sum of its weights.
 * @throws RangeError if an element is negative, or no integer.
 * @example
 * bincount([1, 3, 1]).toNested(); // [0, 2, 0, 1]
 */
export function bincount(
  a: NumericArray,
  options?: {
    /** What each element adds to its bin, in place of 1. */
    readonly weights?: Arrayed<number> | undefined;
    /** The least number of bins. */
    readonly minLength?: number | undefined;
  },
): Numbers;
export function bincount(a: unknown, options?: { weights?: unknown; minLength?: unknown }): unknown {
  const [view, given] = [typedView(a), binOptions(options)];
  checkView(view, 1);
  checkResult(options, "float64");
  const [weights, least] = [
    weightsOf("bincount", given.weights, view),
    integerOf("minLength", given.minLength ?? 0, 0),
  ];
  const [, last = -1] = view.size > 0 ? endsOf(view).map((it) => integerOf("each element of bincount", it, 0)) : [];
  const counts = binsFor("bincount", Math.max(least, last + 1));
  inPieces(view, weights, (values, each) => {
    for (let n = 0; n < values.length; n++) {
      const bin = values[n]! | 0;
      if (bin !== values[n]) integerOf("each element of bincount", values[n], 0);
      counts[bin]! += each ? each[n]! : 1;
    }
  });
  return vectorOn(counts, view);
}

/** The options of {@link histogram}. */
export interface HistogramOptions {
  /** How many bins of one width, by default 10; or the edges of all, which never fall. */
  readonly bins?: number | Arrayed<number> | undefined;
  /** The first and the last edge of bins of one width. The default is the least and the greatest element. */
  readonly range?: readonly [low: number, high: number] | undefined;
  /** What each element adds to its bin, in place of 1. */
  readonly weights?: Arrayed<number> | undefined;
  /** Scales the counts, so that the area under them is 1. */
  readonly density?: boolean | undefined;
}

function isRising(edges: Float64Array): boolean {
  for (let n = 1; n < edges.length; n++) if (!(edges[n]! > edges[n - 1]!)) return false;
  return true;
}

function evenEdges(view: View, count: number, range: unknown): Float64Array {
  const ends = range ?? (view.size > 0 ? endsOf(view) : [0, 1]);
  let [low, high] = (Array.isArray(ends) && ends.length === 2 ? ends : []) as [number, number];
  if (!(Number.isFinite(low) && Number.isFinite(high) && low <= high && Number.isFinite(high - low))) {
    const advice = range ? "" : ": the elements hold NaN or an infinity, so give a range";
    throw new RankwiseRangeError(
      "INVALID_RANGE",
      `a histogram needs two finite ends in rising order, got ${show(ends)}${advice}`,
    );
  }
  const edges = binsFor("histogram", count + 1);
  /** Spreads the edges over the range, and gives whether they all differ. */
  function spread(): boolean {
    for (let n = 0; n < count; n++) edges[n] = low + n * ((high - low) / count);
    edges[count] = high;
    return isRising(edges);
  }
  if (spread()) return edges;
  // One value, or some that differ only by rounding, get room on both sides.
  const margin = Math.max(0.5, 2 * count * Number.EPSILON * Math.abs(low));
  const mayWiden = !range || low === high;
  [low, high] = [low - margin, high + margin];
  if (mayWiden && spread()) return edges;
  throw new RankwiseRangeError(
    "INVALID_RANGE",
    `floats cannot tell ${count} bins apart in the range ${show(ends)}: give a wider range, or fewer bins`,
  );
}

/** What elements are compared with. As any scalar beside float32, edges are rounded to that, unless a bin would vanish. */
function limitsFor({ dtype }: View, edges: Float64Array): Float64Array {
  if (dtype !== "float32") return edges;
  const rounded = edges.map((it) => (Number.isFinite(Math.fround(it)) ? Math.fround(it) : it));
  if (rounded.every((it, n) => it !== rounded[n - 1] || edges[n] === edges[n - 1])) return rounded;
  return edges.map((it, n) =>
    n === 0 ? Math.min(it, rounded[n]!) : n === edges.length - 1 ? Math.max(it, rounded[n]!) : it,
  );
}

function givenEdges(bins: unknown): Float64Array {
  const edges = converted(numbersOf("histogram", bins, 1), "float64").storage as Float64Array;
  if (edges.length < 2 || edges.some((it, n) => n > 0 && !(it >= edges[n - 1]!)))
    throw new RankwiseRangeError("INVALID_RANGE", "a histogram needs two edges or more, which never fall");
  return edges;
}

/**
 * How many elements fall in each bin, and the edges of the bins. A bin holds its lower edge, and the last its upper one too.
 * Elements outside the edges, and NaN, count nowhere.
 * @throws RangeError for fewer than one bin, or a range that is not finite or is too narrow for its bins.
 * @example
 * histogram([1, 2, 2, 3], { bins: 2 }).counts.toNested(); // [1, 3]
 */
export function histogram(a: NumericArray, options?: HistogramOptions): { counts: Numbers; edges: Numbers };
export function histogram(a: unknown, options?: HistogramOptions): unknown {
  const [view, { bins = 10, range, ...given }] = [typedView(a), histogramOptions(options)];
  const [weights, isDensity] = [weightsOf("histogram", given.weights, view), flagOf("density", given.density)];
  checkResult(options, "float64");
  const isEven = typeof bins === "number";
  const edges = isEven ? evenEdges(view, integerOf("bins", bins, 1), range) : givenEdges(bins);
  if (isDensity && !isRising(edges))
    throw new RankwiseRangeError("INVALID_RANGE", "a bin of width 0 has no density: give edges that all differ");
  const [counts, limits] = [new Float64Array(edges.length - 1), limitsFor(view, edges)];
  const [low, high, last] = [limits[0]!, limits.at(-1)!, counts.length - 1];
  const scale = counts.length / (high - low);
  inPieces(view, weights, (values, each) => {
    for (let n = 0; n < values.length; n++) {
      const value = values[n]!;
      if (!(value >= low && value <= high)) continue;
      // A guess may be off by rounding, so the edges have the last word.
      let bin = isEven ? Math.min(((value - low) * scale) | 0, last) : 0;
      if (!(limits[bin]! <= value && value < limits[bin + 1]!)) bin = Math.min(boundOf(limits, value, true) - 1, last);
      counts[bin]! += each ? each[n]! : 1;
    }
  });
  const total = counts.reduce((a, b) => a + b);
  if (isDensity) counts.forEach((count, n) => (counts[n] = count / (edges[n + 1]! - edges[n]!) / total));
  return { counts: vectorOn(counts, view), edges: vectorOn(edges, view) };
}
