// Values between the elements.

import { integerOf, numbersOf } from "../dynamic/arguments.js";
import type { Arrayed, Minus, PerAxis, Ranked, RankIn } from "../dynamic/operand-types.js";
import { converted, create, replaced } from "../dynamic/results.js";
import { copy } from "../runtime/bulk.js";
import type { NumberDtype } from "../runtime/dtype.js";
import { invalidArgument, listOf, RankwiseRangeError, show } from "../runtime/errors.js";
import { axesOf, denseLayout } from "../runtime/layout.js";
import { flagOf, optionsReader } from "../runtime/options.js";
import type { View } from "../runtime/view.js";
import { borderOf, modulo, positionFor, type Border } from "./borders.js";
import { blend } from "./generated/kernels.js";
import { sweep } from "./tiles.js";
import type { BorderOptions, DtypeOption, Filtered } from "./types.js";
import { FOREIGN, resultFor } from "./windows.js";

type Options = Record<string, unknown> | undefined;

const resampleOptions = /* @__PURE__ */ optionsReader(["order", "gridMode", "mode", "value", "dtype"], {
  ...FOREIGN,
  structure: "",
  aligncorners: "gridMode",
  method: "order",
});
const sampleOptions = /* @__PURE__ */ optionsReader(["mode", "value", "dtype"], {
  ...FOREIGN,
  structure: "",
  order: "",
});

/** Rounds halves away from 0, for a dtype of integers. */
function roundFor({ dtype }: View, floats: Float64Array, at: number, count: number): void {
  if (dtype.startsWith("float")) return;
  for (let p = at; p < at + count; p++) floats[p] = Math.trunc(floats[p]! + (floats[p]! < 0 ? -0.5 : 0.5));
}

/** The options of {@link resample}. */
export interface ResampleOptions extends BorderOptions {
  /** 0 takes the nearest element, and 1, the default, interpolates linearly. */
  readonly order?: 0 | 1 | undefined;
  /** Whether the outer edges of the first and last elements stay in place, as for pictures, and not their centres. */
  readonly gridMode?: boolean | undefined;
}

function resampleAxis(
  source: View,
  target: View,
  axis: number,
  border: Border,
  isNearest: boolean,
  isGrid: boolean,
): void {
  const [given, length] = [source.shape[axis]!, target.shape[axis]!];
  const zoom = isGrid ? given / length : length > 1 ? (given - 1) / (length - 1) : 1;
  const places = new Float64Array(length).map((_, n) =>
    isGrid ? (n + 0.5) * zoom - 0.5 : Math.min(n * zoom, given - 1),
  );
  const rows = places.map((it) => 1 + Math.floor(isNearest ? it + 0.5 : it));
  const shares = places.map((it) => (isNearest ? 0 : it - Math.floor(it)));
  const halo = source.shape.map((_, it) => Number(it === axis));
  sweep(source, target, {
    before: halo,
    after: halo,
    border,
    whole: axis,
    room: (size) => (size / (given + 2)) * length + 2 * length,
    cost: (4 * length) / given,
    work({ space, layout, size }) {
      const [width, count] = [layout.strides[axis]!, (size / (given + 2)) * length];
      const to = space.take(count);
      space.call(
        blend,
        to,
        layout.offset,
        count / length / width,
        given + 2,
        length,
        width,
        space.putInts(rows),
        space.put(shares),
      );
      roundFor(target, space.floats, to, count);
      return { offset: to, strides: denseLayout(replaced(layout.shape, axis, length), "c").strides };
    },
  });
}

/**
 * The array stretched to another shape, as by SciPy's `zoom`. Integers are rounded. It does not smooth, so blur before you shrink much.
 * @throws RangeError if it should make elements of none.
 * @example
 * resample([0, 4], [5]).toNested(); // [0, 1, 2, 3, 4]
 */
export function resample<
  A extends Arrayed<number>,
  N extends number = RankIn<A>,
  D extends NumberDtype | undefined = undefined,
>(
  a: Ranked<A, N>,
  shape: PerAxis<number, NoInfer<N>>,
  options?: ResampleOptions & DtypeOption<D>,
): NoInfer<Filtered<A, N, D>>;
export function resample(a: unknown, given: unknown, more?: object): unknown {
  const [view, options] = [numbersOf("resample", a), resampleOptions(more as Options)];
  const shape = listOf(view.rank, "extents", given).map((it) => integerOf("an extent", it, 0));
  const [{ order = 1 }, border, isGrid] = [options, borderOf(options), flagOf("gridMode", options["gridMode"])];
  if (order !== 0 && order !== 1) throw invalidArgument("0 or 1 as order", order);
  const result = resultFor("resample", view, options["dtype"], shape);
  if (result.size === 0) return result;
  if (view.size === 0)
    throw new RankwiseRangeError("INVALID_SHAPE", `resample needs elements, got shape ${show(view.shape)}`);
  // Axes that shrink come first, so that nothing on the way is larger than both ends.
  const growth = (axis: number): number => shape[axis]! / view.shape[axis]!;
  const changed = axesOf(view.rank).filter((it) => growth(it) !== 1);
  const axes = changed.length > 0 ? changed.sort((i, j) => growth(i) - growth(j)) : [view.rank - 1];
  return axes.reduce((source, axis, n) => {
    const target =
      n === axes.length - 1
        ? result
        : create(view, "float64", { shape: replaced(source.shape, axis, shape[axis]!), bases: view.bases });
    resampleAxis(source, target, axis, border, order === 0, isGrid);
    return target;
  }, view);
}

/** Gives the value at a point, whose coordinates lie `gap` apart from `at` on. */
function samplerOf(
  { rank, shape, strides, bases, storage, offset }: View,
  { mode, value }: Border,
  points: Float64Array,
  gap: number,
): (at: number) => number {
  const elements = storage as Float64Array;
  // The corners around a point, with their weights. The constant is at NaN.
  const [positions, weights] = [new Float64Array(2 ** rank), new Float64Array(2 ** rank)];
  return (at) => {
    let corners = 1;
    positions[0] = offset;
    weights[0] = 1;
    for (let axis = 0; axis < rank; axis++) {
      const extent = shape[axis]!;
      let place = points[at + axis * gap]! - bases[axis]!;
      if (!(place >= 0 && place <= extent - 1)) {
        if (Number.isNaN(place)) return NaN;
        if (mode === "constant" || extent === 0) return value;
        // SciPy's "wrap" lays the last element on the first.
        if (mode === "wrap") place = extent > 1 ? modulo(place, extent - 1) || (place < 0 ? extent - 1 : 0) : 0;
        else place = Math.max(-(2 ** 52), Math.min(place, 2 ** 52));
      }
      const first = Math.floor(place);
      const share = place - first;
      const near = positionFor(first, extent, mode);
      const next = share > 0 ? positionFor(first + 1, extent, mode) : 0;
      for (let n = 0; n < corners; n++) {
        positions[corners + n] = next < 0 ? NaN : positions[n]! + next * strides[axis]!;
        weights[corners + n] = weights[n]! * share;
        positions[n] = near < 0 ? NaN : positions[n]! + near * strides[axis]!;
        weights[n]! *= 1 - share;
      }
      if (share > 0) corners *= 2;
    }
    let sum = 0;
    for (let n = 0; n < corners; n++) sum += weights[n]! * (positions[n]! >= 0 ? elements[positions[n]!]! : value);
    return sum;
  };
}

/**
 * The values at some points, interpolated linearly, as by SciPy's `map_coordinates`. The first axis of `points` has their real
 * index on each axis of `a`, and the others are the result's. One point gives a number, which is not rounded. The default mode is `"constant"`.
 * @throws RangeError unless the first axis of `points` has the rank of `a` as its extent.
 * @example
 * sampleLinear([[0, 10], [20, 30]], [0.5, 0.25]); // 12.5
 */
export function sampleLinear<
  A extends Arrayed<number>,
  P extends Arrayed<number>,
  M extends number = RankIn<P>,
  D extends NumberDtype | undefined = undefined,
>(
  a: A,
  points: Ranked<P, M>,
  options?: BorderOptions & DtypeOption<D>,
): NoInfer<Filtered<A, Minus<M, 1>, D>> | (number extends M ? number : never);
export function sampleLinear(a: unknown, at: unknown, more?: object): unknown {
  const [view, points, options] = [
    numbersOf("sampleLinear", a),
    numbersOf("sampleLinear", at),
    sampleOptions(more as Options),
  ];
  if (points.shape[0] !== view.rank)
    throw new RankwiseRangeError(
      "SHAPE_MISMATCH",
      `the points need ${view.rank} coordinates on their first axis, got shape ${show(points.shape)}`,
    );
  const isDense = points.dtype === "float64" && points.order === "c";
  const coordinates = (isDense ? points : converted(points, "float64")).storage as Float64Array;
  const count = points.size / view.rank;
  const sample = samplerOf(view, borderOf(options, "constant"), coordinates, count);
  if (points.rank === 1) return sample(0);
  const values = create(view, "float64", { shape: points.shape.slice(1), bases: points.bases.slice(1) });
  const dtype = options["dtype"] ?? view.dtype;
  const result = dtype === "float64" ? values : resultFor("sampleLinear", values, dtype);
  for (let n = 0; n < count; n++) (values.storage as Float64Array)[n] = sample(n);
  roundFor(result, values.storage as Float64Array, 0, count);
  if (result !== values) copy(result, values);
  return result;
}
