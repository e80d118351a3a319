// The transforms that users call, along one axis or several.

import { axesAsGiven, axisOf, choiceOf, integerOf, numbersOf, viewOf, type Untyped } from "../dynamic/arguments.js";
import { checkShape } from "../dynamic/errors.js";
import type {
  Arrayed,
  AxesFor,
  Axis,
  AxisOption,
  Complex,
  FloatOf,
  Made,
  Ranked,
  RankIn,
  NoArray,
} from "../dynamic/operand-types.js";
import { isComplex } from "../dynamic/complex.js";
import { asFloat64, converted } from "../dynamic/results.js";
import { invalidArgument, RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { axesOf } from "../runtime/layout.js";
import { optionsReader } from "../runtime/options.js";
import type { View } from "../runtime/view.js";
import { transformed, type Parts } from "./lanes.js";
import { checkIsEven, knownLength, rememberLength } from "./lengths.js";

/** The choice of the scale. */
export interface NormOption extends NoArray {
  /** Which direction divides by the length: `"backward"`, the default, or `"forward"`. With `"ortho"`, each divides by its root. */
  readonly norm?: "backward" | "ortho" | "forward" | undefined;
}

/** The options of a transform along one axis, by default the last. */
export interface LaneOptions<Given, N extends number> extends AxisOption<Given, N>, NormOption {
  /** The length of the signal. The input is cut, or padded with zeros, to suit. */
  readonly n?: number | undefined;
}

/** The options of a transform along several axes. */
export interface GridOptions<Given, N extends number> extends NormOption {
  /** The default is all, or the last as many as `shape` has. */
  readonly axes?: AxesFor<Given, N> | undefined;
  /** The length of the signal on each of those. */
  readonly shape?: readonly number[] | undefined;
}

type Pair<A, B, N extends number> = { readonly re: Ranked<A, N>; readonly im: Ranked<B, NoInfer<N>> };
type Floats<A, B, N extends number> = Made<N, number, FloatOf<A> extends "float32" ? FloatOf<B> : "float64">;
type Output<A, B, N extends number, Gives> = Gives extends "real" ? Floats<A, B, N> : Complex<Floats<A, B, N>>;

/** A transform of real numbers along one axis. */
export type RealAlongOne<Gives> = <
  A extends Arrayed<number>,
  const Given extends Axis<A> = number,
  N extends number = RankIn<A>,
>(
  a: Ranked<A, N>,
  options?: LaneOptions<Given, N>,
) => NoInfer<Output<A, A, N, Gives>>;

/** One that also takes complex numbers. */
export interface AlongOne<Gives> extends RealAlongOne<Gives> {
  <
    A extends Arrayed<number>,
    B extends Arrayed<number>,
    const Given extends Axis<A> = number,
    N extends number = RankIn<A>,
  >(
    a: Pair<A, B, N>,
    options?: LaneOptions<Given, N>,
  ): NoInfer<Output<A, B, N, Gives>>;
}

/** A transform of real numbers along several axes. */
export type RealAlongSome<Gives> = <
  A extends Arrayed<number>,
  const Given extends readonly Axis<A>[] = [],
  N extends number = RankIn<A>,
>(
  a: Ranked<A, N>,
  options?: GridOptions<Given, N>,
) => NoInfer<Output<A, A, N, Gives>>;

/** One that also takes complex numbers. */
export interface AlongSome<Gives> extends RealAlongSome<Gives> {
  <
    A extends Arrayed<number>,
    B extends Arrayed<number>,
    const Given extends readonly Axis<A>[] = [],
    N extends number = RankIn<A>,
  >(
    a: Pair<A, B, N>,
    options?: GridOptions<Given, N>,
  ): NoInfer<Output<A, B, N, Gives>>;
}

const laneOptions = /* @__PURE__ */ optionsReader(["n", "axis", "norm"], {
  dim: "axis",
  axes: "axis",
  length: "n",
  size: "n",
  out: "",
});
const gridOptions = /* @__PURE__ */ optionsReader(["shape", "axes", "norm"], {
  s: "shape",
  n: "shape",
  dim: "axes",
  axis: "axes",
  out: "",
});

interface Asked {
  readonly axes: number[];
  readonly lengths: readonly unknown[];
  readonly norm: unknown;
}

function askedOfOne(view: View, given: unknown): Asked {
  const { n, axis = -1, norm } = laneOptions(given as Record<string, unknown> | undefined);
  return { axes: [axisOf(view, axis)], lengths: [n], norm };
}

function askedOfSome(view: View, given: unknown): Asked {
  const { shape, axes, norm } = gridOptions(given as Record<string, unknown> | undefined);
  const own =
    axes === undefined && Array.isArray(shape) ? axesOf(view.rank).slice(-shape.length) : axesAsGiven(view, axes);
  if (own.length === 0) throw invalidArgument("one axis or more", axes);
  if (shape !== undefined && !(Array.isArray(shape) && shape.length === own.length))
    throw invalidArgument(`a shape with a length for each of ${own.length} axes`, shape);
  return { axes: own, lengths: (shape as unknown[] | undefined) ?? [], norm };
}

function transforming(name: string, askedOf: typeof askedOfOne, isInverse: boolean, isReal: boolean): Untyped {
  return (a, options) => {
    if (isComplex(a) && isReal && !isInverse)
      throw new RankwiseTypeError(
        "DTYPE_MISMATCH",
        `${name} takes real numbers: use ${name.slice(1)} for complex ones`,
      );
    const sources = (isComplex(a) ? [a.re, a.im] : [a]).map((it) => viewOf(it));
    const views = sources.map((it) => numbersOf(name, it));
    const { shape } = views[0]!;
    if (views[1]) checkShape("the imaginary part", views[1].shape, shape);
    const { axes, lengths, norm } = askedOf(sources[0]!, options);
    const scaling = choiceOf("norm", norm, ["backward", "ortho", "forward"]);
    const halved = axes.at(-1)!;
    const known = isReal && isInverse ? (lengths[axes.length - 1] ?? knownLength(sources, halved)) : undefined;
    const steps = axes.map((axis, n) => {
      const isHalf = isReal && n === axes.length - 1;
      const length = integerOf(
        "a length",
        lengths[n] ??
          (isHalf ? known : undefined) ??
          Math.max(0, isHalf && isInverse ? 2 * (shape[axis]! - 1) : shape[axis]!),
        0,
      );
      if (length === 0)
        throw new RankwiseRangeError(
          "INVALID_SHAPE",
          `${name} needs a length of 1 or more on axis ${axis} of shape ${show(shape)}`,
        );
      if (length > 2 ** 27)
        throw new RankwiseRangeError("TOO_LARGE", `${name} takes lengths up to 2^27, got ${length}`);
      const factor =
        scaling === "ortho" ? 1 / Math.sqrt(length) : (scaling === "backward") === isInverse ? 1 / length : 1;
      return { axis, length, isInverse, isReal: isHalf, factor };
    });
    const wide = views.map(asFloat64) as unknown as Parts;
    const parts = (isInverse ? steps : steps.reverse()).reduce((from, step, n) => {
      if (step.isReal && isInverse && known === undefined)
        checkIsEven(name, askedOf === askedOfOne ? "n" : "shape", from, halved);
      return transformed(from, step, n > 0);
    }, wide);
    const [re, im] = views.every(({ dtype }) => dtype === "float32")
      ? parts.map((it) => converted(it!, "float32"))
      : parts;
    if (isReal && !isInverse) rememberLength([re, im!], halved, steps[0]!.length);
    return (im ? { re, im } : re) as never;
  };
}

/**
 * The discrete Fourier transform along an axis, by default the last. Any length takes n log n.
 * @throws RangeError for an axis that the array lacks, a length of 0, or parts of two shapes.
 * @example
 * fft([1, 2, 3, 4]).re.toNested(); // [10, -2, -2, -2]
 */
export const fft: AlongOne<"complex"> = /* @__PURE__ */ transforming("fft", askedOfOne, false, false);

/**
 * The inverse of `fft`.
 * @throws RangeError for an axis that the array lacks, a length of 0, or parts of two shapes.
 * @example
 * ifft(fft([1, 2, 3, 4])).re.toNested(); // [1, 2, 3, 4]
 */
export const ifft: AlongOne<"complex"> = /* @__PURE__ */ transforming("ifft", askedOfOne, true, false);

/**
 * The frequencies from 0 up of the transform of real numbers: half the length, rounded down, and one more.
 * @throws RangeError for an axis that the array lacks, or a length of 0; TypeError for complex numbers.
 * @example
 * rfft([1, 2, 3, 4]).re.toNested(); // [10, -2, -2]
 */
export const rfft: RealAlongOne<"complex"> = /* @__PURE__ */ transforming("rfft", askedOfOne, false, true);

/**
 * The inverse of `rfft`. The default length is that of the signal that `rfft` was given, or for other arrays even.
 * @throws RangeError for an axis that the array lacks, a length of 0, parts of two shapes, or bins that show an odd length without `n`.
 * @example
 * irfft(rfft([1, 2, 3, 4])).toNested(); // [1, 2, 3, 4]
 */
export const irfft: AlongOne<"real"> = /* @__PURE__ */ transforming("irfft", askedOfOne, true, true);

/**
 * The transform along several axes, by default all.
 * @throws RangeError for an axis that the array lacks, a length of 0, or parts of two shapes.
 * @example
 * fftn([[1, 2], [3, 4]]).re.toNested(); // [[10, -2], [-4, 0]]
 */
export const fftn: AlongSome<"complex"> = /* @__PURE__ */ transforming("fftn", askedOfSome, false, false);

/**
 * The inverse of `fftn`.
 * @throws RangeError for an axis that the array lacks, a length of 0, or parts of two shapes.
 * @example
 * ifftn(fftn([[1, 2], [3, 4]])).re.toNested(); // [[1, 2], [3, 4]]
 */
export const ifftn: AlongSome<"complex"> = /* @__PURE__ */ transforming("ifftn", askedOfSome, true, false);

/**
 * The transform of real numbers along several axes, of which the last is halved as by `rfft`.
 * @throws RangeError for an axis that the array lacks, or a length of 0; TypeError for complex numbers.
 * @example
 * rfftn(Array2D.zeros([4, 6])).re.shape; // [4, 4]
 */
export const rfftn: RealAlongSome<"complex"> = /* @__PURE__ */ transforming("rfftn", askedOfSome, false, true);

/**
 * The inverse of `rfftn`. The default length of the last axis is as for `irfft`.
 * @throws RangeError for an axis that the array lacks, a length of 0, parts of two shapes, or bins that show an odd length without `shape`.
 * @example
 * irfftn(rfftn([[1, 2], [3, 4]])).toNested(); // [[1, 2], [3, 4]]
 */
export const irfftn: AlongSome<"real"> = /* @__PURE__ */ transforming("irfftn", askedOfSome, true, true);
