// Sorting, and searching what is sorted. NaN comes after every number.

import { axisOf, choiceOf, integerOf, viewOf, type Untyped } from "../../dynamic/arguments.js";
import { checkShape } from "../../dynamic/errors.js";
import { isList } from "../../dynamic/lists.js";
import type {
  Arrayed,
  Axis,
  AxisOption,
  Beside,
  ItemIn,
  NumericArray,
  Ranked,
  RankIn,
  Viewing,
} from "../../dynamic/operand-types.js";
import { boundOf, orderOf, sortStretch } from "../../dynamic/ordering.js";
import { converted, create, partsOf, without } from "../../dynamic/results.js";
import { isFloat } from "../../runtime/dtype-table.js";
import { RankwiseRangeError } from "../../runtime/errors.js";
import { axesOf } from "../../runtime/layout.js";
import { flagOf } from "../../runtime/options.js";
import type { AnyView } from "../../runtime/types.js";
import { checkView, View } from "../../runtime/view.js";
import { withLeaves } from "../engine/sort.js";
import { BLOCK, keysOf, mapLanes } from "../lanes.js";
import { checkResult, searchOptions, sortOptions, topOptions } from "../options.js";
import { promote, writtenBeside } from "../promotion.js";
import type { Result } from "../result.js";
import { take } from "./picking.js";
import { gatherFrom } from "./positions.js";

export type Sortable = NumericArray | AnyView<string>;

/** Real indices, in an array of the rank of `A`. */
export type Indices<A> = Result<AnyView<number>, "cast", A, undefined, [number, "float64"]>;

/** The choice of the direction. */
export interface DescendingOption {
  /** Puts the largest first, and NaN before that. */
  readonly descending?: boolean | undefined;
}

/**
 * A copy in which each lane along an axis, by default the last, is in rising order, with NaN last.
 * @throws RangeError for an axis that the array lacks.
 * @example
 * sort(Array2D.from([[3, 1], [2, 4]]), { axis: 0 }).toNested(); // [[2, 1], [3, 4]]
 */
export function sort<
  A extends Sortable,
  const Given extends Axis<A> = number,
  T = ItemIn<A>,
  N extends number = RankIn<A>,
  ValueA = unknown,
>(
  a: Viewing<A, T, N, Sortable, ValueA>,
  options?: AxisOption<Given, N> & DescendingOption,
): Result<AnyView<T>, "copy", A>;
export function sort(a: unknown, options?: { axis?: unknown; descending?: unknown }): unknown {
  const [view, given] = [viewOf(a), sortOptions(options)];
  const [axis, isDescending] = [axisOf(view, given.axis ?? -1), flagOf("descending", given.descending)];
  checkResult(options, view.dtype);
  const isPlain = axis === view.rank - 1 && !isDescending;
  // With this axis fastest, each lane is a run. The engine sorts integers well enough, and other lanes are best as doubles.
  const ordering = [axis, ...without(axesOf(view.rank), [axis]).reverse()];
  const sorted = converted(view, view.dtype, isPlain ? "c" : { ordering, ascending: ordering.map(() => true) });
  const [{ storage }, length] = [sorted, view.shape[axis]!];
  const wide = storage instanceof Float32Array ? new Float64Array(sorted.size && length) : undefined;
  withLeaves(length, isFloat(sorted.dtype) ? sorted.size : 0, (leaves) => {
    for (let start = 0; start < sorted.size; start += length) {
      if (!wide) sortStretch(storage, start, start + length, leaves);
      else {
        wide.set((storage as Float32Array).subarray(start, start + length));
        sortStretch(wide, 0, length, leaves);
        (storage as Float32Array).set(wide, start);
      }
    }
  });
  return isPlain ? sorted : converted(isDescending ? sorted.flip(axis) : sorted);
}

/** The real indices of the first `count` of each lane in an order. */
function indicesOf(order: Uint32Array, length: number, count: number, base: number): Float64Array {
  const indices = new Float64Array((order.length / length) * count);
  for (let start = 0, done = 0; start < order.length; start += length)
    for (let n = 0; n < count; n++) indices[done++] = order[start + n]! - start + base;
  return indices;
}

/**
 * The real indices that would sort each lane along an axis, by default the last. Ties keep their order, in either direction.
 * @throws RangeError for an axis that the array lacks.
 * @example
 * argsort([30, 10, 20]).toNested(); // [1, 2, 0]
 */
export function argsort<A extends Sortable, const Given extends Axis<A> = number, N extends number = RankIn<A>>(
  a: Ranked<A, N>,
  options?: AxisOption<Given, N> & DescendingOption,
): Indices<A>;
export function argsort(a: unknown, options?: { axis?: unknown; descending?: unknown }): unknown {
  const [view, given] = [viewOf(a), sortOptions(options)];
  const [axis, isDescending] = [axisOf(view, given.axis ?? -1), flagOf("descending", given.descending)];
  checkResult(options, "float64");
  const [length, base] = [view.shape[axis]!, view.bases[axis]!];
  return mapLanes(view, axis, { length, base }, ["float64"], (lanes) => [
    indicesOf(orderOf(keysOf(lanes), length, isDescending), length, length, base),
  ])[0];
}

/**
 * The `k` largest elements of each lane along an axis, by default the last, and their real indices. The largest comes
 * first, and NaN before that; ties keep their order. With `largest: false`, it gives the smallest. That axis is based at 0.
 * @throws RangeError if a lane has fewer.
 * @example
 * topK([30, 10, 20], 2).indices.toNested(); // [0, 2]
 */
export function topK<A extends Sortable, const Given extends Axis<A> = number, N extends number = RankIn<A>>(
  a: Ranked<A, N>,
  k: number,
  options?: AxisOption<Given, N> & {
    /** False gives the smallest. */
    readonly largest?: boolean | undefined;
  },
): { values: Result<AnyView<ItemIn<A>>, "copy", A>; indices: Indices<A> };
export function topK(a: unknown, k: unknown, options?: { axis?: unknown; largest?: unknown }): unknown {
  const [view, given, count] = [viewOf(a), topOptions(options), integerOf("k", k, 0)];
  const [axis, isDescending] = [axisOf(view, given.axis ?? -1), flagOf("largest", given.largest, true)];
  const [length, base] = [view.shape[axis]!, view.bases[axis]!];
  if (count > length)
    throw new RankwiseRangeError("INVALID_SHAPE", `topK cannot choose ${count} elements of ${length}`);
  const [values, indices] = mapLanes(view, axis, { length: count, base: 0 }, [view.dtype, "float64"], (lanes) => {
    const order = orderOf(keysOf(lanes), length, isDescending);
    const [all, best] = [
      converted(lanes),
      create(view, view.dtype, { shape: [(lanes.size / length) * count], bases: [0] }),
    ];
    for (let lane = 0; lane * length < order.length; lane++)
      gatherFrom(best, lane * count, 1, all, 0, order.subarray(lane * length, lane * length + count));
    return [best.storage, indicesOf(order, length, count, base)];
  });
  return { values, indices };
}

/** For each value, what `answer` makes of its key, in a new array of its shape. A scalar gives a scalar. */
export function mapValues(
  given: unknown,
  like: View,
  dtype: "float64" | "bool",
  answer: (key: never) => number,
): unknown {
  const isArray = given instanceof View || (isList(given) && (like.dtype !== "generic" || !Array.isArray(given)));
  const values = isArray ? viewOf(given, writtenBeside(like)) : undefined;
  promote([like, values ?? given]);
  if (!values) {
    const key = like.dtype === "bool" ? Number(given) : like.dtype === "float32" ? Math.fround(given as number) : given;
    const result = answer(key as never);
    return dtype === "bool" ? result !== 0 : result;
  }
  const result = create(values, dtype, values);
  const storage = result.storage as Float64Array;
  let done = 0;
  for (const piece of partsOf(values, BLOCK)) {
    const keys = like.dtype === "generic" ? converted(piece, "generic").storage : keysOf(piece);
    for (let n = 0; n < keys.length; n++) storage[done++] = answer(keys[n] as never);
  }
  return result;
}

/**
 * For each value, the real index at which it would go into a sorted vector: before the elements that equal it, or with
 * `side: "right"`, after them. `sorter` holds the indices that sort the vector, if it is not sorted itself.
 * @throws TypeError if `sorted` is not a vector.
 * @example
 * searchSorted([1, 3, 3, 7], [3, 4]).toNested(); // [1, 3]
 */
export function searchSorted<A extends Sortable, V extends Beside<ItemIn<A>>>(
  sorted: A,
  values: V,
  options?: {
    /** Whether a value goes before the elements that equal it, which is the default, or after. */
    readonly side?: "left" | "right" | undefined;
    /** The indices that put the vector in order, if it is not. */
    readonly sorter?: Arrayed<number | bigint> | undefined;
  },
): Result<AnyView<number> | number, "cast", V, undefined, [number, "float64"]>;
export function searchSorted(a: unknown, values: unknown, options?: { side?: unknown; sorter?: unknown }): unknown {
  const [vector, { side, sorter }] = [viewOf(a), searchOptions(options)];
  checkView(vector, 1);
  checkResult(options, "float64");
  const [isRight, [base]] = [choiceOf("side", side, ["left", "right"]) === "right", vector.bases];
  const view = sorter === undefined ? vector : ((take as unknown as Untyped)(vector, sorter) as View);
  checkShape("sorter", view.shape, vector.shape);
  const isRun = view.dtype !== "bool" && view.dtype !== "generic" && view.strides[0] === 1;
  const sorted = (isRun ? view.storage : keysOf(view)) as Float64Array;
  const start = isRun ? view.offset : 0;
  return mapValues(
    values,
    view,
    "float64",
    (value) => base! - start + boundOf(sorted, value, isRight, start, start + view.size),
  );
}
