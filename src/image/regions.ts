// The connected parts of a mask, and the distances inside them.

import { integerOf, type Untyped } from "../dynamic/arguments.js";
import { Workspace } from "../dynamic/engine/workspace.js";
import { vectorOn } from "../dynamic/lists.js";
import type { Made, Ranked, RankIn } from "../dynamic/operand-types.js";
import { create, asStrided } from "../dynamic/results.js";
import { notEqual } from "../math/index.js";
import { copy } from "../runtime/bulk.js";
import { isFloat } from "../runtime/dtype-table.js";
import { invalidArgument } from "../runtime/errors.js";
import { product } from "../runtime/integer.js";
import { denseLayout } from "../runtime/layout.js";
import { optionsReader } from "../runtime/options.js";
import type { View } from "../runtime/view.js";
import { join, spread } from "./generated/kernels.js";
import { offsetOf, sweep } from "./tiles.js";
import type { Each, Mask, Pixels } from "./types.js";
import { crossOf, eachOf, pixelsOf, tapsOf, weightedOf, type Window } from "./windows.js";

type Options = Record<string, unknown> | undefined;

const labelOptions = /* @__PURE__ */ optionsReader(["connectivity", "footprint"], {
  structure: "footprint",
  background: "",
  output: "",
});
const distanceOptions = /* @__PURE__ */ optionsReader(["spacing"], {
  sampling: "spacing",
  metric: "",
  returnindices: "",
});

/** The options of {@link label}. */
export interface LabelOptions<N extends number> {
  /** On how many axes at once neighbours may differ: from 1, the default, for faces, to the rank for corners. */
  readonly connectivity?: number | undefined;
  /** In its place, the neighbours themselves. It has an extent of 3 on each axis, and is symmetric about its middle. */
  readonly footprint?: Mask<number | boolean, N> | undefined;
}

function neighboursOf(view: View, { connectivity, footprint }: NonNullable<Options>): Window {
  if (footprint === undefined) {
    if (integerOf("connectivity", connectivity ?? 1, 1) > view.rank)
      throw invalidArgument(`a connectivity from 1 to ${view.rank}`, connectivity);
    return crossOf(view, (connectivity as number | undefined) ?? 1);
  }
  if (connectivity !== undefined) throw invalidArgument("a connectivity or a footprint, and not both", connectivity);
  const window = weightedOf("label", view, footprint, 0);
  if (window.shape.some((it) => it !== 3) || window.weights!.some((it, n, all) => !it !== !all.at(-1 - n)))
    throw invalidArgument("a footprint with extents of 3 that is symmetric about its middle", footprint);
  return window;
}

/**
 * Numbers the connected sets of elements that are true, or not 0, from 1 on, in the order of their first elements. The others get 0.
 * @throws RangeError or TypeError for a connectivity outside 1 to the rank.
 * @example
 * label([[1, 0, 1], [1, 0, 0]]).labels.toNested(); // [[1, 0, 2], [1, 0, 0]]
 */
export function label<A extends Pixels, N extends number = RankIn<A>>(
  a: Ranked<A, N>,
  options?: LabelOptions<N>,
): { labels: Made<N, number, "int32">; count: number };
export function label(a: unknown, options?: object): unknown {
  const view = pixelsOf("label", a);
  const [window, labels] = [neighboursOf(view, labelOptions(options as Options)), create(view, "int32", view)];
  if (view.size === 0) return { labels, count: 0 };
  const mask: View = isFloat(view.dtype) ? (notEqual as unknown as Untyped)(view, 0) : view;
  // One layer of zeros lies between the end of each axis and its next start.
  const padded = denseLayout(
    view.shape.map((it) => it + 1),
    "c",
  );
  const [size, lead] = [product(padded.shape), offsetOf(padded, window.before)];
  const taps = tapsOf(window, { ...padded, offset: -lead }).filter((it, n, all) => it < 0 && n < all.length / 2);
  const workspace = new Workspace((lead + size + view.size + taps.length) / 2 + 32, 4 * size);
  const at = 2 * workspace.take((lead + size) / 2) + lead;
  workspace.ints.fill(0, at - lead, at + size);
  const cells = asStrided(vectorOn(workspace.ints, view), { ...padded, offset: at, shape: view.shape }, view.bases);
  // Of one dtype, rows are copied at once.
  copy(labels, mask);
  copy(cells, labels);
  const forest = 2 * workspace.take((view.size + 1) / 2);
  workspace.call(join, at, size, forest, workspace.putInts(taps), taps.length);
  copy(labels, cells);
  return { labels, count: workspace.ints[forest] };
}

/**
 * The exact Euclidean distance from each element to the nearest that is false, or 0. If there is none, it is infinite.
 * `spacing` is the distance between neighbours.
 * @throws TypeError for a spacing that is not above 0.
 * @example
 * distanceTransform([0, 1, 1, 1, 0], { spacing: 2 }).toNested(); // [0, 2, 4, 2, 0]
 */
export function distanceTransform<A extends Pixels, N extends number = RankIn<A>>(
  a: Ranked<A, N>,
  options?: {
    /** The distance between neighbours, on all axes or on each. The default is 1. */
    readonly spacing?: Each<N> | undefined;
  },
): Made<N, number, "float64">;
export function distanceTransform(a: unknown, options?: object): unknown {
  const view = pixelsOf("distanceTransform", a);
  const spacings = eachOf("spacing", view, distanceOptions(options as Options)["spacing"] ?? 1);
  if (!spacings.every((it) => it >= 1e-100 && it <= 1e100))
    throw invalidArgument("spacings from 1e-100 to 1e100", spacings);
  const [result, none] = [create(view, "float64", view), view.shape.map(() => 0)];
  (view.size > 0 ? view.shape : []).forEach((length, axis) => {
    sweep(axis === 0 ? view : result, result, {
      before: none,
      after: none,
      border: { mode: "nearest", value: 0 },
      whole: axis,
      room: () => 3 * length,
      cost: 20,
      work({ workspace, layout: { offset, strides }, size }) {
        const [width, isFirst, isLast] = [strides[axis]!, Number(axis === 0), Number(axis === view.rank - 1)];
        workspace.call(
          spread,
          offset,
          size / length / width,
          length,
          width,
          workspace.take(3 * length),
          isFirst,
          isLast,
          spacings[axis]!,
        );
        return offset;
      },
    });
  });
  return result;
}
