// Filters whose results are weighted sums.

import { axisOf, integerOf, numbersOf, numberOf, viewOf, type Untyped } from "../dynamic/arguments.js";
import type { Arrayed, Axis, AxisOption, Ranked, RankIn } from "../dynamic/operand-types.js";
import { policyOf } from "../dynamic/overflow.js";
import type { NumberDtype } from "../runtime/dtype.js";
import { invalidArgument } from "../runtime/errors.js";
import { axesOf } from "../runtime/layout.js";
import { optionsReader } from "../runtime/options.js";
import type { View } from "../runtime/view.js";
import { borderOf } from "./borders.js";
import { average, weigh } from "./generated/kernels.js";
import { boxPasses, folded, pairedPass, runPasses, type Pass } from "./passes.js";
import { sweep } from "./tiles.js";
import type { BorderOptions, Derived, DtypeOption, Each, Filtered, Mask, OriginOption } from "./types.js";
import { boxOf, eachOf, FOREIGN, MAX_WINDOW, mirrored, resultFor, tapsOf, tooLarge, weightedOf } from "./windows.js";

type Options = Record<string, unknown> | undefined;

const windowOptions = /* @__PURE__ */ optionsReader(["mode", "value", "dtype", "overflow", "origin"], {
  ...FOREIGN,
  structure: "",
});
const gaussianOptions = /* @__PURE__ */ optionsReader(["mode", "value", "dtype", "overflow", "order", "truncate"], {
  ...FOREIGN,
  structure: "",
  radius: "truncate",
});
const sobelOptions = /* @__PURE__ */ optionsReader(["mode", "value", "dtype", "overflow", "axis"], {
  ...FOREIGN,
  structure: "",
  dim: "axis",
});

/** A filter with weights of the array's rank. */
export type Weighing = <
  A extends Arrayed<number>,
  N extends number = RankIn<A>,
  D extends NumberDtype | undefined = undefined,
>(
  a: Ranked<A, N>,
  weights: Mask<number, N>,
  options?: BorderOptions & OriginOption<N> & DtypeOption<D>,
) => NoInfer<Filtered<A, N, D>>;

function weighing(name: string, isMirrored: boolean): Untyped {
  return (a, weights, given) => {
    const [view, options] = [numbersOf(name, a), windowOptions(given as Options)];
    const own = weightedOf(name, view, weights, options["origin"]);
    const [window, border, result] = [
      isMirrored ? mirrored(own) : own,
      borderOf(options),
      resultFor(name, view, options["dtype"]),
    ];
    const rounding = policyOf(name, options);
    const factors = window.weights!.filter((it) => it !== 0);
    if (view.size > 0) {
      sweep(view, result, {
        ...window,
        border,
        rounding,
        room: (size) => size + 2 * factors.length,
        cost: 2 * factors.length,
        work: (tile) => folded(tile, weigh, tapsOf(window, tile.layout), tile.count, tile.workspace.put(factors)),
      });
    }
    return result as never;
  };
}

/**
 * Each element's neighbours times the weights, summed. The middle weight, or the later of two, is the element's own.
 * @throws TypeError for weights of another rank; RangeError for an origin outside them.
 * @example
 * correlate([1, 2, 4], [1, 0, -1]).toNested(); // [-1, -3, -2]
 */
export const correlate: Weighing = /* @__PURE__ */ weighing("correlate", false);

/**
 * The same with the weights mirrored on every axis.
 * @throws TypeError for weights of another rank; RangeError for an origin outside them.
 * @example
 * convolve([1, 2, 4], [1, 0, -1]).toNested(); // [1, 3, 2]
 */
export const convolve: Weighing = /* @__PURE__ */ weighing("convolve", true);

function filtered(
  name: string,
  view: View,
  options: NonNullable<Options>,
  passes: Pass[],
  isDerivative: boolean,
): View {
  const { dtype = isDerivative && view.dtype !== "float32" ? "float64" : view.dtype } = options;
  return runPasses(view, resultFor(name, view, dtype), borderOf(options), passes, policyOf(name, options));
}

/** The weights of a Gaussian, or of a derivative of it, from the middle on. */
function gaussianWeights(sigma: number, order: number, radius: number): Float64Array {
  const bell = new Float64Array(radius + 1).map((_, x) => Math.exp((-0.5 / (sigma * sigma)) * (x * x)));
  const total = 2 * bell.reduceRight((sum, it) => sum + it) - 1;
  return bell.map((height, x) => {
    // The derivatives follow from each other as Hermite's polynomials do.
    let [lower, factor] = [0, 1];
    for (let n = 0; n < order; n++) [lower, factor] = [factor, -(x * factor + n * lower) / (sigma * sigma)];
    return (factor * height) / total;
  });
}

/** The options of {@link gaussianFilter}. */
export interface GaussianOptions<N extends number, Order = Each<N>> extends BorderOptions {
  /** Which derivative of the Gaussian to use. The default is 0. With another, integers give float64 unless a `dtype` is named. */
  readonly order?: Order | undefined;
  /** After how many sigmas the weights end. The default is 4. */
  readonly truncate?: number | undefined;
}

/** The result where the orders of the axes are among `Orders`. */
type Blurred<A, N extends number, D, Orders> = [Orders] extends [0]
  ? Filtered<A, N, D>
  : Derived<A, N, D> | (number extends Orders ? Filtered<A, N, D> : never);

/**
 * Blurs by a Gaussian with a standard deviation of `sigma` elements. An axis whose sigma is 0, such as that of colours, is left alone.
 * @throws TypeError for a sigma below 0; RangeError for one so large that its window passes the limit.
 * @example
 * gaussianFilter(Array3D.zeros([8, 8, 3], { dtype: "uint8" }), [2, 2, 0], { dtype: "float32" }).dtype; // "float32"
 */
export function gaussianFilter<
  A extends Arrayed<number>,
  N extends number = RankIn<A>,
  D extends NumberDtype | undefined = undefined,
  const Order extends Each<N> = 0,
>(
  a: Ranked<A, N>,
  sigma: Each<N>,
  options?: GaussianOptions<N, Order> & DtypeOption<D>,
): NoInfer<Order extends readonly (infer Orders)[] ? Blurred<A, N, D, Orders> : Blurred<A, N, D, Order>>;
export function gaussianFilter(a: unknown, sigma: unknown, given?: object): unknown {
  const [view, options] = [numbersOf("gaussianFilter", a), gaussianOptions(given as Options)];
  const [orders, truncate] = [
    eachOf("order", view, options["order"] ?? 0),
    numberOf("truncate", options["truncate"] ?? 4),
  ];
  if (!(truncate >= 0 && truncate < Infinity))
    throw invalidArgument("a finite number of 0 or more as truncate", truncate);
  const passes = eachOf("sigma", view, sigma).flatMap((own, axis) => {
    if (!(own >= 0 && own < Infinity)) throw invalidArgument("a finite number of 0 or more as sigma", own);
    const [order, radius] = [integerOf("order", orders[axis], 0), Math.floor(truncate * own + 0.5)];
    if (order > 32) throw invalidArgument("an order of up to 32", order);
    if (2 * radius >= MAX_WINDOW) throw tooLarge([2 * radius + 1]);
    return own > 1e-15 ? pairedPass(axis, gaussianWeights(own, order, radius), order % 2 === 0 ? 1 : -1) : [];
  });
  return filtered("gaussianFilter", view, options, passes, orders.some(Boolean));
}

/**
 * The mean of a box around each element.
 * @throws RangeError for a window that is empty or too large, or an origin outside it.
 * @example
 * uniformFilter([3, 0, 6], 3).toNested(); // [2, 3, 4]
 */
export function uniformFilter<
  A extends Arrayed<number>,
  N extends number = RankIn<A>,
  D extends NumberDtype | undefined = undefined,
>(
  a: Ranked<A, N>,
  size: Each<N>,
  options?: BorderOptions & OriginOption<N> & DtypeOption<D>,
): NoInfer<Filtered<A, N, D>>;
export function uniformFilter(a: unknown, size: unknown, given?: object): unknown {
  const [view, options] = [numbersOf("uniformFilter", a), windowOptions(given as Options)];
  const passes = boxPasses(boxOf(view, size, options["origin"]), average, 1, (extent) => extent);
  return filtered("uniformFilter", view, options, passes, false);
}

/**
 * The difference across each element along an axis, by default the last, smoothed along the others. Of integers it is float64, unless a `dtype` is named.
 * @throws RangeError for an axis that the array lacks.
 * @example
 * sobel([[1, 2, 4]]).toNested(); // [[4, 12, 8]]
 */
export function sobel<
  A extends Arrayed<number>,
  const Given extends Axis<A> = number,
  N extends number = RankIn<A>,
  D extends NumberDtype | undefined = undefined,
>(a: Ranked<A, N>, options?: BorderOptions & AxisOption<Given, N> & DtypeOption<D>): NoInfer<Derived<A, N, D>>;
export function sobel(a: unknown, given?: object): unknown {
  const [source, options] = [viewOf(a), sobelOptions(given as Options)];
  const [view, axis] = [numbersOf("sobel", source), axisOf(source, options["axis"] ?? -1)];
  const others = axesOf(view.rank).flatMap((it) => (it === axis ? [] : pairedPass(it, [2, 1], 1)));
  return filtered("sobel", view, options, [pairedPass(axis, [0, -1], -1), ...others], true);
}
