// Views whose axes are moved, reversed or dropped. Nothing is copied.

import { axesAsGiven, axisOf } from "../../dynamic/arguments.js";
import { checkLeastRank } from "../../dynamic/errors.js";
import type {
  AxesFor,
  Axis,
  AxisOption,
  ElementIn,
  Minus,
  PerAxis,
  RankOf,
  Seen,
} from "../../dynamic/operand-types.js";
import { asStrided, without } from "../../dynamic/results.js";
import { checkCount, invalidArgument, RankwiseRangeError, show } from "../../runtime/errors.js";
import { axesOf } from "../../runtime/layout.js";
import type { AnyView } from "../../runtime/types.js";
import { checkView, type View } from "../../runtime/view.js";
import { axisOptions } from "../options.js";
import type { Result } from "../result.js";

type Axes<A> = Axis<A> | readonly Axis<A>[];

/** A view with these axes of another, from the same first element or one so far from it. */
function withAxes(view: View, axes: readonly number[], distance = 0): unknown {
  const pick = (list: readonly number[]): number[] => axes.map((axis) => list[axis]!);
  const offset = view.offset + distance;
  if (axes.length === 0) return view.read(offset);
  return asStrided(view, { offset, shape: pick(view.shape), strides: pick(view.strides) }, pick(view.bases));
}

/**
 * A view in which some axes, by default all, run backwards.
 * @throws RangeError for an axis that the array lacks.
 * @example
 * flip(arange(3)).toNested(); // [2, 1, 0]
 */
export function flip<
  A extends AnyView,
  const Given extends Axes<A> = number,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(
  a: A & Seen<T, N>,
  options?: {
    /** One axis or some. The default is all. */
    readonly axis?: AxesFor<Given, N> | undefined;
  },
): Result<AnyView<T>, "view", A>;
export function flip(a: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  return axesAsGiven(a, axisOptions(options).axis).reduce((view, axis) => view.flip(axis), asStrided(a, a, a.bases));
}

/**
 * A view whose axis number `n` is the array's `axes[n]`.
 * @throws RangeError if an axis is missing from the array, or is named twice.
 * @example
 * permuteDims(zeros([2, 3, 4]), [-1, 0, 1]).shape; // [4, 2, 3]
 */
export function permuteDims<
  A extends AnyView,
  const Given extends PerAxis<Axis<A>, N>,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(a: A & Seen<T, N>, axes: number extends N ? Given : AxesFor<Given, N>): Result<AnyView<T>, "view", A>;
export function permuteDims(a: unknown, given: unknown): unknown {
  checkView(a);
  if (!Array.isArray(given)) throw invalidArgument("a list of axes", given);
  checkCount(a.rank, "axes", given.length);
  return withAxes(a, axesAsGiven(a, given));
}

/**
 * A view in which one axis, or some, have moved to new places. The others keep their order.
 * @throws RangeError if an axis is missing from the array, or is named twice.
 * @example
 * moveAxis(zeros([2, 3, 4]), 0, -1).shape; // [3, 4, 2]
 */
export function moveAxis<
  A extends AnyView,
  const From extends Axes<A>,
  const To extends Axes<A>,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(a: A & Seen<T, N>, source: AxesFor<From, N>, destination: AxesFor<To, N>): Result<AnyView<T>, "view", A>;
export function moveAxis(a: unknown, source: unknown, destination: unknown): unknown {
  checkView(a);
  const [from, to] = [axesAsGiven(a, source ?? null), axesAsGiven(a, destination ?? null)];
  if (from.length !== to.length)
    throw new RankwiseRangeError("INVALID_AXIS", `each of axes ${show(from)} needs one place, got ${show(to)}`);
  const others = without(axesOf(a.rank), from);
  return withAxes(
    a,
    axesOf(a.rank).map((place) => from[to.indexOf(place)] ?? others.shift()!),
  );
}

/**
 * A view with the last two axes swapped.
 * @throws TypeError for a vector.
 * @example
 * matrixTranspose(zeros([5, 2, 3])).shape; // [5, 3, 2]
 */
export function matrixTranspose<A extends AnyView, T = ElementIn<A>, N extends number = RankOf<A>>(
  a: A & Seen<T, N> & (N extends 1 ? "a matrix needs two axes" : unknown),
): Result<AnyView<T>, "view", A>;
export function matrixTranspose(a: unknown): unknown {
  checkView(a);
  checkLeastRank("matrixTranspose", a.rank, 2);
  return withAxes(a, [...axesOf(a.rank - 2), a.rank - 1, a.rank - 2]);
}

/**
 * A view without one axis of extent 1, or some. If none is left, it gives the element.
 * @throws RangeError if one of them has another extent.
 * @example
 * squeeze(zeros([1, 3]), { axis: 0 }).shape; // [3]
 */
export function squeeze<A extends AnyView, const Given extends Axes<A>, T = ElementIn<A>, N extends number = RankOf<A>>(
  a: A & Seen<T, N>,
  options: {
    /** The axis to drop, or some. Each has an extent of 1. */
    readonly axis: AxesFor<Given, N>;
  },
): Result<AnyView<T> | T, "reshaped", A, Minus<N, Given extends readonly unknown[] ? Given["length"] : 1>>;
export function squeeze(a: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  const { axis } = axisOptions(options);
  if (axis === undefined)
    throw invalidArgument("the axes to squeeze, as in { axis: 0 }, since they decide the rank", options);
  const axes = axesAsGiven(a, axis);
  const long = axes.find((it) => a.shape[it] !== 1);
  if (long !== undefined)
    throw new RankwiseRangeError(
      "SHAPE_MISMATCH",
      `cannot squeeze axis ${long} of shape ${show(a.shape)}: its extent is not 1`,
    );
  return withAxes(a, without(axesOf(a.rank), axes));
}

/**
 * A list of the views along an axis, by default the first. Of a vector, it gives the elements.
 * @throws RangeError for an axis that the array lacks.
 * @example
 * unstack(identity(2), { axis: 1 })[0].toNested(); // [1, 0]
 */
export function unstack<
  A extends AnyView,
  const Given extends Axis<A> = number,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(a: A & Seen<T, N>, options?: AxisOption<Given, N>): Result<AnyView<T> | T, "fewerAxes", A>[];
export function unstack(a: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  const axis = axisOf(a, axisOptions(options).axis ?? 0);
  const [others, stride] = [without(axesOf(a.rank), [axis]), a.strides[axis]!];
  return Array.from({ length: a.shape[axis]! }, (_, n) => withAxes(a, others, n * stride));
}
