// Copies that hold their operand several times.

import { axisOf, integerOf, typedView, viewOf } from "../../dynamic/arguments.js";
import { recast } from "../../dynamic/casting.js";
import type {
  AnyList,
  Arrayed,
  Axis,
  AxisOption,
  ItemIn,
  Larger,
  Ranked,
  RankIn,
} from "../../dynamic/operand-types.js";
import { create, asStrided } from "../../dynamic/results.js";
import { copy } from "../../runtime/bulk.js";
import { invalidArgument } from "../../runtime/errors.js";
import { axesOf, broadcastLayout } from "../../runtime/layout.js";
import type { AnyView } from "../../runtime/types.js";
import { checkView } from "../../runtime/view.js";
import { checkStretches } from "../broadcast.js";
import { pick, resultFor } from "../indexing/picking.js";
import { BATCH } from "../indexing/positions.js";
import { axisOptions, checkResult } from "../options.js";
import type { Result } from "../result.js";
import { reshaped } from "./reshaping.js";

/**
 * A new array with each part along an axis so many times in a row: one count for all, or one for each. That axis is based
 * at 0. Without an axis, it repeats the elements in index order, as a vector.
 * @throws RangeError unless each count is an integer of 0 or more.
 * @example
 * repeat([1, 2], [2, 3]).toNested(); // [1, 1, 2, 2, 2]
 */
export function repeat<
  A extends AnyView | AnyList,
  const Given extends Axis<A> | undefined = undefined,
  N extends number = RankIn<A>,
>(
  a: Ranked<A, N>,
  counts: number | Arrayed<number | bigint>,
  options?: AxisOption<Given, N>,
): Given extends undefined ? Result<AnyView<ItemIn<A>>, "flatCopy", A> : Result<AnyView<ItemIn<A>>, "copy", A>;
export function repeat(a: unknown, given: unknown, options?: { axis?: unknown }): unknown {
  const [source, asked] = [viewOf(a), axisOptions(options).axis];
  const [view, axis] = asked === undefined ? [reshaped(source, [source.size]), 0] : [source, axisOf(source, asked)];
  checkResult(options, view.dtype);
  const list = typedView(typeof given === "number" ? [given] : given);
  checkView(list, 1);
  const [counts, extent] = [recast(list, "float64").storage as Float64Array, view.shape[axis]!];
  checkStretches([counts.length], [extent]);
  const total = counts.reduce((sum, it) => sum + integerOf("each count", it, 0), 0);
  const result = resultFor(view, axis, counts.length === 1 ? total * extent : total);
  let [positions, done]: [number[], number] = [[], 0];
  for (let n = 0; n < extent && result.size > 0; n++) {
    for (let left = counts[counts.length === 1 ? 0 : n]!; left > 0; left--) {
      if (positions.push(n) < BATCH) continue;
      pick(result, done, view, axis, positions);
      [positions, done] = [[], done + BATCH];
    }
  }
  pick(result, done, view, axis, positions);
  return result;
}

/**
 * A new array of whole copies side by side, so many along each axis. Both the shape and the counts are aligned at their ends.
 * @throws RangeError unless each count is an integer of 0 or more.
 * @example
 * tile([1, 2], [2, 2]).toNested(); // [[1, 2, 1, 2], [1, 2, 1, 2]]
 */
export function tile<A extends AnyView | AnyList, const Counts extends readonly number[]>(
  a: A,
  counts: Counts,
): Result<AnyView<ItemIn<A>>, "reshapedCopy", A, Larger<RankIn<A>, Counts["length"]>>;
export function tile(a: unknown, given: unknown): unknown {
  const source = viewOf(a);
  if (!Array.isArray(given)) throw invalidArgument("a list of counts", given);
  const rank = Math.max(source.rank, given.length);
  const padded = (list: readonly number[], value: number): number[] =>
    axesOf(rank).map((n) => list[n - rank + list.length] ?? value);
  const [counts, own] = [
    padded(
      given.map((it) => integerOf("each count", it, 0)),
      1,
    ),
    padded(source.shape, 1),
  ];
  const result = create(source, source.dtype, {
    shape: own.map((it, n) => it * counts[n]!),
    bases: padded(source.bases, 0),
  });
  if (result.size === 0) return result;
  const corner = (offset: number, shape: readonly number[]): typeof source =>
    asStrided(result, { offset, shape, strides: result.strides }, result.bases);
  copy(corner(0, own), asStrided(source, broadcastLayout(source, own), result.bases));
  // What is there doubles along each axis in turn.
  for (let axis = rank - 1, shape = own; axis >= 0; axis--) {
    for (const whole = result.shape[axis]!; shape[axis]! < whole;) {
      const more = shape.with(axis, Math.min(shape[axis]!, whole - shape[axis]!));
      copy(corner(shape[axis]! * result.strides[axis]!, more), corner(0, more));
      shape = shape.with(axis, shape[axis]! + more[axis]!);
    }
  }
  return result;
}
