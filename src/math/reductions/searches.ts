import type { Untyped } from "../../dynamic/arguments.js";
import type { Axis, AxisOption, NumericArray, Ranked, RankIn } from "../../dynamic/operand-types.js";
import { invalidArgument, RankwiseRangeError } from "../../runtime/errors.js";
import { fusible } from "../../runtime/kernels/fusion.js";
import type { Passed } from "../../runtime/option-types.js";
import type { Reducer } from "../engine/kernel.js";
import { highest, lowest, nanHighest, nanLowest } from "../generated/reducers.js";
import { checkResult, reduceOptions } from "../options.js";
import { checkOut } from "../output.js";
import type { Summary } from "../result.js";
import {
  checkNotEmpty,
  counting,
  fold,
  reduceBigints,
  reductionOf,
  resultOf,
  type ReduceOptions,
  type Reduction,
  type Totals,
} from "./reduction.js";
import { least, most, type NaNOption, type ResultOptions } from "./reductions.js";

/** Finds an element: its whole index, or with an axis, its index on that axis for each lane. The other options need an axis. */
export type Searching = <
  A extends NumericArray,
  const Given extends Axis<A> | undefined = undefined,
  N extends number = RankIn<A>,
  const Options = never,
>(
  a: Ranked<A, N>,
  ...options: Passed<
    Options,
    [
      options?: AxisOption<Given, N> &
        NaNOption &
        ResultOptions & {
          /** Keeps the axis, with an extent of 1. */
          readonly keepDims?: [Given] extends [undefined] ? never : boolean | undefined;
        },
    ]
  >
) => Summary<number, "index", A, Given, Options>;

/** The terms whose argmax is sought, without and with `skipNaN`, and what finds the best of bigints. */
type Search = readonly [all: Reducer, numbers: Reducer, find: (it: Reduction) => Totals];

/** For each result, the place in index order of the element that is found. */
function placesOf(name: string, it: Reduction, [all, numbers, find]: Search): Float64Array {
  if (it.isBig) {
    const bests = find(it);
    return Float64Array.from(
      reduceBigints(it, Infinity, (first, x, n, place) => (x === bests[n] ? Math.min(first, place) : first)),
    );
  }
  const places = new Float64Array(it.size).fill(Infinity);
  fold(it, it.skipsNaN ? numbers : all, places);
  if (places.includes(Infinity))
    throw new RankwiseRangeError("INVALID_SHAPE", `${name} needs at least one element to choose from, got only NaNs`);
  return places;
}

function searching(name: string, ...search: Search): Untyped {
  return fusible((a, given) => {
    const options = reduceOptions(given as ReduceOptions | undefined);
    const { axis, keepDims } = options;
    if (Array.isArray(axis) || (axis === undefined && keepDims)) throw invalidArgument(`one axis for ${name}`, axis);
    const whole = reductionOf(a, options);
    checkNotEmpty(name, whole);
    const { bases, shape } = whole.source;
    if (axis !== undefined) {
      const base = bases[whole.axes[0]!]!;
      return resultOf(name, whole, options, "float64", (it) =>
        placesOf(name, it, search).map((place) => place + base),
      ) as never;
    }
    if (options.out !== undefined) checkOut(options.out, [], "float64");
    checkResult(options, "float64");
    const [[place], { strides }] = [placesOf(name, whole, search), counting(whole, "reduced")];
    return bases.map((base, n) => base + (Math.floor(place! / strides[n]!) % shape[n]!)) as never;
  });
}

/**
 * The real index of the first smallest element in index order, or of the first NaN.
 * @throws RangeError if there is no element to choose from.
 * @example
 * argmin(Array2D.from([[3, 1], [1, 2]]).reindex(1)); // [1, 2]
 */
export const argmin: Searching = /* @__PURE__ */ searching("argmin", lowest, nanLowest, least);

/**
 * The real index of the first largest element in index order, or of the first NaN.
 * @throws RangeError if there is no element to choose from.
 * @example
 * argmax(Array2D.from([[3, 1], [1, 2]]), { axis: 1 }).toNested(); // [0, 1]
 */
export const argmax: Searching = /* @__PURE__ */ searching("argmax", highest, nanHighest, most);
