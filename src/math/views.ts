import { optionsOf, RankwiseTypeError, listOf } from "../runtime/errors.js";
import { product } from "../runtime/integer.js";
import type { AnyView, Tuple } from "../runtime/types.js";
import { checkView, type View } from "../runtime/view.js";
import { axesIn, axisOf, integerOf } from "./arguments.js";
import { relaid, replaced, withAxis, without } from "../dynamic/results.js";
import type { AxesFor, Axis, AxisFor, AxisOption, Minus, Plus1, RankOf, ViewOf } from "./types.js";

/**
 * A view with a new axis of extent 1, which becomes axis number `axis`. Nothing is copied.
 * @example
 * insertAxis(arange(3), 1).shape; // [3, 1]
 */
export function insertAxis<A extends AnyView, Given extends number>(
  a: A,
  axis: AxisFor<Given, Plus1<RankOf<A>>>,
): ViewOf<A, Plus1<RankOf<A>>>;
export function insertAxis(a: unknown, axis: unknown): unknown {
  checkView(a);
  return withAxis(a, axis);
}

/** The options of {@link diagonal}. */
export interface DiagonalOptions<Given, A> {
  /** The two axes. The default is the first two. */
  readonly axes?: AxesFor<Given, A>;
  /** How far above the main diagonal, or if negative below it. */
  readonly offset?: number;
}

/**
 * A view of the diagonal of two axes, by position. They give way to one last axis, based at 0. Nothing is copied.
 * @example
 * diagonal(Array2D.from([[1, 2], [3, 4]])).toNested(); // [1, 4]
 */
export function diagonal<A extends AnyView, const Given extends readonly [Axis<A>, Axis<A>] = readonly [0, 1]>(
  a: RankOf<A> extends 1 ? "a diagonal needs two axes" : A,
  options?: DiagonalOptions<Given, A>,
): ViewOf<A, Minus<RankOf<A>, 1>>;
export function diagonal(a: unknown, options?: { axes?: unknown; offset?: unknown }): unknown {
  checkView(a);
  const { axes: given = [0, 1], offset = 0 } = optionsOf(options);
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
  return relaid(a, layout, [...without(bases, both), 0]);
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
    yield relaid(view, { offset: view.offset + distance, shape: shapeAt(position), strides }, bases);
  }
}

/**
 * Iterates over the vectors that run along an axis, by default the last, in index order. Each is a view with that axis's base.
 * @example
 * Array.from(lanes(Array2D.from([[1, 2], [3, 4]]), { axis: 0 }), (lane) => lane.toNested()); // [[1, 3], [2, 4]]
 */
export function lanes<A extends AnyView, const Given extends Axis<A> = number>(
  a: A,
  options?: AxisOption<Given, RankOf<A>>,
): IterableIterator<ViewOf<A, 1>>;
export function lanes(a: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  const axis = axisOf(a, optionsOf(options).axis ?? a.rank - 1);
  const { shape, strides, bases } = a;
  return viewsAt(a, replaced(shape, axis, 1), strides, () => [shape[axis]!], [strides[axis]!], [bases[axis]!]);
}

function sizesOf(view: View, what: string, sizes: unknown): number[] {
  return listOf(view.rank, `${what}s`, sizes).map((size) => integerOf(`each ${what}`, size, 1));
}

/**
 * Iterates over every whole window of a shape, in index order. Each is a view based at 0.
 * `step` says how far the window moves on each axis, by default 1.
 * @example
 * Array.from(windows(arange(4), [3]), (part) => part.toNested()); // [[0, 1, 2], [1, 2, 3]]
 */
export function windows<A extends AnyView>(
  a: A,
  shape: Tuple<number, RankOf<A>>,
  options?: { readonly step?: Tuple<number, RankOf<A>> },
): IterableIterator<ViewOf<A, RankOf<A>>>;
export function windows(a: unknown, extents: unknown, options?: { step?: unknown }): unknown {
  checkView(a);
  const shape = sizesOf(a, "extent", extents);
  const steps = sizesOf(a, "step", optionsOf(options).step ?? shape.map(() => 1));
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
 * @example
 * Array.from(chunks(arange(3), [2]), (part) => part.toNested()); // [[0, 1], [2]]
 */
export function chunks<A extends AnyView>(
  a: A,
  shape: Tuple<number, RankOf<A>>,
): IterableIterator<ViewOf<A, RankOf<A>>>;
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
