import { axesIn, axisOf, integerOf } from "../../dynamic/arguments.js";
import { dtypeFor } from "../../dynamic/lists.js";
import type {
  AxesFor,
  Axis,
  AxisFor,
  AxisOption,
  ElementIn,
  Holding,
  PerAxis,
  Plus1,
  RankOf,
  Seen,
  NoArray,
} from "../../dynamic/operand-types.js";
import { create, asStrided, replaced, withAxis, without } from "../../dynamic/results.js";
import type { OfRank } from "../../dynamic/types.js";
import type { AnyStorage } from "../../runtime/dtype.js";
import { RankwiseTypeError, listOf } from "../../runtime/errors.js";
import { product } from "../../runtime/integer.js";
import type { AnyView } from "../../runtime/types.js";
import { checkView, type View } from "../../runtime/view.js";
import { axisOptions, diagonalOptions, windowOptions } from "../options.js";
import type { Result } from "../result.js";

/**
 * A view with a new axis of extent 1, which becomes axis number `axis`. Nothing is copied. A scalar becomes a vector.
 * @throws RangeError for a place that the result would lack.
 * @example
 * insertAxis(arange(3), 1).shape; // [3, 1]
 */
export function insertAxis<
  A extends AnyView | number | bigint | boolean,
  Given extends number,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(a: Holding<A, T, N>, axis: AxisFor<Given, Plus1<N>>): Result<AnyView<T>, "moreAxes", A>;
export function insertAxis(a: unknown, axis: unknown): unknown {
  if ((axis === 0 || axis === -1) && ["number", "bigint", "boolean"].includes(typeof a))
    return create(undefined, dtypeFor(a), { shape: [1], bases: [0] }).fill(a);
  checkView(a);
  return withAxis(a, axis);
}

/** The options of {@link diagonal}. */
export interface DiagonalOptions<Given, N extends number> extends NoArray {
  /** The two axes. The default is the first two. */
  readonly axes?: AxesFor<Given, N>;
  /** How far above the main diagonal, or if negative below it. */
  readonly offset?: number;
}

/**
 * A view of the diagonal of two axes, by position. They give way to one last axis, based at 0. Nothing is copied.
 * @throws RangeError if an axis is missing from the array, or is named twice.
 * @example
 * diagonal(Array2D.from([[1, 2], [3, 4]])).toNested(); // [1, 4]
 */
export function diagonal<
  A extends AnyView,
  const Given extends readonly [Axis<A>, Axis<A>] = readonly [0, 1],
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(
  a: A & Seen<T, N> & (N extends 1 ? "a diagonal needs two axes" : unknown),
  options?: DiagonalOptions<Given, N>,
): Result<AnyView<T>, "fewerAxes", A>;
export function diagonal(a: unknown, options?: { axes?: unknown; offset?: unknown }): unknown {
  checkView(a);
  const { axes: given = [0, 1], offset = 0 } = diagonalOptions(options);
  if (a.rank < 2) throw new RankwiseTypeError("RANK_MISMATCH", "a diagonal needs two axes, got rank 1");
  const both = axesIn(a, listOf(2, "axes", given));
  const [down, across] = (given as unknown[]).map((axis) => axisOf(a, axis)) as [number, number];
  const shift = integerOf("offset", offset);
  const [row, column] = [Math.max(0, -shift), Math.max(0, shift)];
  const { shape, strides, bases } = a;
  const length = Math.max(0, Math.min(shape[down]! - row, shape[across]! - column));
  const layout = {
    offset: a.offset + (length && row * strides[down]! + column * strides[across]!),
    shape: [...without(shape, both), length],
    strides: [...without(strides, both), strides[down]! + strides[across]!],
  };
  return asStrided(a, layout, [...without(bases, both), 0]);
}

/** Every position below `counts` in index order, with its distance in storage when each axis moves by its step. */
function* positions(
  counts: readonly number[],
  steps: readonly number[],
): Generator<[position: number[], distance: number]> {
  const position = counts.map(() => 0);
  for (let left = product(counts); left > 0; left--) {
    yield [position, position.reduce((sum, at, axis) => sum + at * steps[axis]!, 0)];
    for (let axis = counts.length - 1; axis >= 0 && ++position[axis]! === counts[axis]; axis--) position[axis] = 0;
  }
}

function* viewsAt(
  view: View,
  counts: readonly number[],
  steps: readonly number[],
  shapeAt: (position: number[]) => number[],
  strides: readonly number[],
  bases: readonly number[],
): Generator<View> {
  for (const [position, distance] of positions(counts, steps)) {
    yield asStrided(view, { offset: view.offset + distance, shape: shapeAt(position), strides }, bases);
  }
}

/**
 * Iterates over the vectors that run along an axis, by default the last, in index order. Each is a view with that axis's base.
 * @throws RangeError for an axis that the array lacks.
 * @example
 * Array.from(lanes(Array2D.from([[1, 2], [3, 4]]), { axis: 0 }), (lane) => lane.toNested()); // [[1, 3], [2, 4]]
 */
export function lanes<
  A extends AnyView,
  const Given extends Axis<A> = number,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(
  a: A & Seen<T, N>,
  options?: AxisOption<Given, N>,
): IterableIterator<Result<OfRank<"readonly", 1, T, AnyStorage>, "reshaped", A, 1>>;
export function lanes(a: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  const axis = axisOf(a, axisOptions(options).axis ?? a.rank - 1);
  const { shape, strides, bases } = a;
  return viewsAt(a, replaced(shape, axis, 1), strides, () => [shape[axis]!], [strides[axis]!], [bases[axis]!]);
}

function sizesOf(view: View, what: string, sizes: unknown): number[] {
  return listOf(view.rank, `${what}s`, sizes).map((size) => integerOf(`each ${what}`, size, 1));
}

/**
 * Iterates over every whole window of a shape, in index order. Each is a view based at 0.
 * `step` says how far the window moves on each axis, by default 1.
 * @throws RangeError unless each extent is an integer of 1 or more.
 * @example
 * Array.from(windows(arange(4), [3]), (part) => part.toNested()); // [[0, 1, 2], [1, 2, 3]]
 */
export function windows<A extends AnyView, T = ElementIn<A>, N extends number = RankOf<A>>(
  a: A & Seen<T, N>,
  shape: PerAxis<number, N>,
  options?: {
    /** How far apart the windows start. The default is 1. */
    readonly step?: PerAxis<number, N> | undefined;
  },
): IterableIterator<Result<AnyView<T>, "view", A>>;
export function windows(a: unknown, extents: unknown, options?: { step?: unknown }): unknown {
  checkView(a);
  const shape = sizesOf(a, "extent", extents);
  const steps = sizesOf(a, "step", windowOptions(options).step ?? shape.map(() => 1));
  const counts = a.shape.map((extent, axis) => Math.max(0, Math.floor((extent - shape[axis]!) / steps[axis]!) + 1));
  const { strides } = a;
  return viewsAt(
    a,
    counts,
    strides.map((stride, axis) => stride * steps[axis]!),
    () => shape,
    strides,
    shape.map(() => 0),
  );
}

/**
 * Iterates over blocks of a shape that cover the array once, in index order. Each is a view based at 0,
 * and those at the far edges may be smaller.
 * @throws RangeError unless each extent is an integer of 1 or more.
 * @example
 * Array.from(chunks(arange(3), [2]), (part) => part.toNested()); // [[0, 1], [2]]
 */
export function chunks<A extends AnyView, T = ElementIn<A>, N extends number = RankOf<A>>(
  a: A & Seen<T, N>,
  shape: PerAxis<number, N>,
): IterableIterator<Result<AnyView<T>, "view", A>>;
export function chunks(a: unknown, extents: unknown): unknown {
  checkView(a);
  const sizes = sizesOf(a, "extent", extents);
  const { shape, strides } = a;
  const shapeAt = (position: number[]): number[] =>
    sizes.map((size, axis) => Math.min(size, shape[axis]! - position[axis]! * size));
  const counts = shape.map((extent, axis) => Math.ceil(extent / sizes[axis]!));
  return viewsAt(
    a,
    counts,
    strides.map((stride, axis) => stride * sizes[axis]!),
    shapeAt,
    strides,
    shape.map(() => 0),
  );
}
