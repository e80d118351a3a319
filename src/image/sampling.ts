// An array stretched to another shape.

import { integerOf, numbersOf } from "../dynamic/arguments.js";
import type { Arrayed, PerAxis, Ranked, RankIn } from "../dynamic/operand-types.js";
import { policyOf, type Policy } from "../dynamic/overflow.js";
import { create, replaced } from "../dynamic/results.js";
import type { NumberDtype } from "../runtime/dtype.js";
import { invalidArgument, listOf, RankwiseRangeError, show } from "../runtime/errors.js";
import { axesOf, denseLayout } from "../runtime/layout.js";
import { flagOf, optionsReader } from "../runtime/options.js";
import type { View } from "../runtime/view.js";
import { borderOf, wrapped, type Border } from "./borders.js";
import { blend } from "./generated/kernels.js";
import { sweep } from "./tiles.js";
import type { BorderOptions, DtypeOption, Filtered } from "./types.js";
import { FOREIGN, resultFor } from "./windows.js";

type Options = Record<string, unknown> | undefined;

const resampleOptions = /* @__PURE__ */ optionsReader(["order", "gridMode", "mode", "value", "dtype", "overflow"], {
  ...FOREIGN,
  structure: "",
  aligncorners: "gridMode",
  method: "order",
});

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
  rounding: Policy,
  isNearest: boolean,
  isGrid: boolean,
): void {
  const [given, length] = [source.shape[axis]!, target.shape[axis]!];
  const zoom = isGrid ? given / length : length > 1 ? (given - 1) / (length - 1) : 1;
  const places = new Float64Array(length).map((_, n) => {
    const place = isGrid ? (n + 0.5) * zoom - 0.5 : Math.min(n * zoom, given - 1);
    if (place >= 0 && place <= given - 1) return place;
    // The constant lies in the halo.
    return border.mode === "constant" ? -1 : border.mode === "wrap" ? wrapped(place, given) : place;
  });
  const rows = places.map((it) => 1 + Math.floor(isNearest ? it + 0.5 : it));
  const shares = places.map((it) => (isNearest ? 0 : it - Math.floor(it)));
  const halo = source.shape.map((_, it) => Number(it === axis));
  sweep(source, target, {
    before: halo,
    after: halo,
    border,
    rounding,
    whole: axis,
    room: (size) => (size / (given + 2)) * length + 2 * length,
    cost: (4 * length) / given,
    work({ workspace, layout, size }) {
      const [width, count] = [layout.strides[axis]!, (size / (given + 2)) * length];
      const to = workspace.take(count);
      workspace.call(
        blend,
        to,
        layout.offset,
        count / length / width,
        given + 2,
        length,
        width,
        workspace.putInts(rows),
        workspace.put(shares),
      );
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
  const [result, rounding] = [resultFor("resample", view, options["dtype"], shape), policyOf("resample", options)];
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
    resampleAxis(source, target, axis, border, rounding, order === 0, isGrid);
    return target;
  }, view);
}
