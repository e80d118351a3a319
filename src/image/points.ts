// Values at points between the elements.

import { numbersOf } from "../dynamic/arguments.js";
import { Workspace } from "../dynamic/engine/workspace.js";
import type { Arrayed, Minus, Ranked, RankIn } from "../dynamic/operand-types.js";
import { policyOf } from "../dynamic/overflow.js";
import { converted, create } from "../dynamic/results.js";
import { copy } from "../runtime/bulk.js";
import { isIntegral } from "../runtime/dtype-table.js";
import type { NumberDtype } from "../runtime/dtype.js";
import { RankwiseRangeError, show } from "../runtime/errors.js";
import { optionsReader } from "../runtime/options.js";
import type { View } from "../runtime/view.js";
import { borderOf, positionFor, wrapped, type Border } from "./borders.js";
import { bracket, toIndices, weighCorners } from "./generated/kernels.js";
import { runPasses } from "./passes.js";
import type { BorderOptions, DtypeOption, Filtered } from "./types.js";
import { FOREIGN, resultFor } from "./windows.js";

const sampleOptions = /* @__PURE__ */ optionsReader(["mode", "value", "dtype", "overflow"], {
  ...FOREIGN,
  structure: "",
  order: "",
});

/** The corners of the points that go together, which then stay in the cache. */
const TOGETHER = 2 ** 12;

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
        if (mode === "wrap") place = wrapped(place, extent);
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

/** The array is read where it lies, since a few points in a large volume would not pay for a copy. */
function gather(values: Float64Array, positions: Int32Array, elements: Float64Array): void {
  for (let n = 0; n < positions.length; n++) values[n] = positions[n]! < 0 ? 0 : elements[positions[n]!]!;
}

/** Stores the values of the points that lie inside, a block at a time. `sample` serves the others, with the same bits. */
function sampleAll(view: View, points: Float64Array, out: Float64Array, sample: (at: number) => number): void {
  const [{ shape, strides, bases, offset }, elements, corners] = [view, view.storage as Float64Array, 2 ** view.rank];
  const most = Math.min(out.length, Math.ceil(TOGETHER / corners));
  const workspace = new Workspace(3 * corners * most + most + 32, 4 * corners * out.length);
  const [positions, weights, indices] = [0, 1, 2].map(() => workspace.take(corners * most)) as [number, number, number];
  const [{ floats, ints }, lane] = [workspace, workspace.take(most)];
  for (let done = 0; done < out.length; done += most) {
    const count = Math.min(most, out.length - done);
    floats.fill(offset, positions, positions + count).fill(1, weights, weights + count);
    shape.forEach((extent, axis) => {
      const start = axis * out.length + done;
      floats.set(points.subarray(start, start + count), lane);
      workspace.call(bracket, positions, weights, lane, 2 ** axis, count, bases[axis]!, extent - 1, strides[axis]!);
    });
    workspace.call(toIndices, 2 * indices, positions, corners * count);
    const places = ints.subarray(2 * indices, 2 * indices + corners * count);
    // The values take the place of their positions.
    gather(floats.subarray(positions), places, elements);
    workspace.call(weighCorners, lane, positions, weights, corners, count);
    out.set(floats.subarray(lane, lane + count), done);
    for (let n = 0; n < count; n++) if (places[n]! < 0) out[done + n] = sample(done + n);
  }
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
    sampleOptions(more as Record<string, unknown> | undefined),
  ];
  if (points.shape[0] !== view.rank)
    throw new RankwiseRangeError(
      "SHAPE_MISMATCH",
      `the points need ${view.rank} coordinates on their first axis, got shape ${show(points.shape)}`,
    );
  const isDense = points.dtype === "float64" && points.order === "c";
  const coordinates = (isDense ? points : converted(points, "float64")).storage as Float64Array;
  const count = points.size / view.rank;
  const [border, rounding] = [borderOf(options, "constant"), policyOf("sampleLinear", options)];
  const sample = samplerOf(view, border, coordinates, count);
  if (points.rank === 1) return sample(0);
  const values = create(view, "float64", { shape: points.shape.slice(1), bases: points.bases.slice(1) });
  const dtype = options["dtype"] ?? view.dtype;
  const result = dtype === "float64" ? values : resultFor("sampleLinear", values, dtype);
  const out = values.storage as Float64Array;
  if (view.storage.length <= 2 ** 31) sampleAll(view, coordinates, out, sample);
  else for (let n = 0; n < count; n++) out[n] = sample(n);
  if (isIntegral(result.dtype)) return runPasses(values, result, border, [], rounding);
  if (result !== values) copy(result, values);
  return result;
}
