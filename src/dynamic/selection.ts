// Slices of arrays that are not in memory, as the entries for files and for Zarr take them.

import { rank8 } from "../../generated/classes/rank8.js";
import type { Dtype, ElementOf, StorageOf, TypedDtype } from "../runtime/dtype.js";
import { listOf, RankwiseTypeError } from "../runtime/errors.js";
import { place } from "../runtime/family.js";
import { denseLayout } from "../runtime/layout.js";
import { drop, keep, kept } from "../runtime/selectors/slice.js";
import type { Kept, Selector } from "../runtime/types.js";
import type { View } from "../runtime/view.js";
import { classFor } from "./classes.js";
import { create } from "./results.js";
import type { OfRank } from "./types.js";

/** One selector for each axis of a stored array. */
export type Selectors = readonly [Selector, ...Selector[]];

/** The rank of a slice, where the compiler can count its ranges. */
export type RankOfSlice<Given extends Selectors> = number extends Given["length"] ? number : Kept<Given> & number;

/** A new array of a slice's rank; with numbers only, the element. */
export type Loaded<Given extends Selectors, D extends TypedDtype> =
  | OfRank<"array", RankOfSlice<Given>, ElementOf<D>, StorageOf<D, ArrayBuffer>>
  | (number extends Given["length"] ? ElementOf<D> : never);

/** What a selector picks from an axis, in rising order. */
export interface Pick {
  readonly start: number;
  readonly count: number;
  readonly step: number;
  readonly isReversed: boolean;
  readonly isDropped: boolean;
}

/** Checks selectors against a shape, by the rules of `slice`. */
export function picksOf(shape: readonly number[], selectors: unknown): Pick[] {
  if (shape.length === 0) throw new RankwiseTypeError("RANK_MISMATCH", "an array of rank 0 cannot be sliced");
  const axes = { shape, bases: shape.map(() => 0), axisName: String };
  return listOf(shape.length, "selectors", selectors).map((selector, axis) => {
    const extent = shape[axis]!;
    if (typeof selector === "number")
      return { start: drop(axes, axis, selector, 0, extent, 1), count: 1, step: 1, isReversed: false, isDropped: true };
    const first = keep(axes, axis, selector, 0, extent, 1, 0);
    const [count, step] = [kept.shape[0]!, kept.strides[0]!];
    return {
      start: step < 0 && count > 0 ? first + step * (count - 1) : first,
      count,
      step: Math.abs(step),
      isReversed: step < 0,
      isDropped: false,
    };
  });
}

/** The shape of the slice, without the axes that it drops. */
export function shapeOf(picks: readonly Pick[]): number[] {
  return picks.flatMap(({ count, isDropped }) => (isDropped ? [] : count));
}

/** A new array with an axis for each pick, dropped or not. */
export function blockFor(picks: readonly Pick[], dtype: Dtype): View {
  return create({ family: rank8 }, dtype, { shape: picks.map(({ count }) => count), bases: picks.map(() => 0) });
}

/** A view of a block in the stored array's own direction on every axis. */
export function rising(block: View, picks: readonly Pick[]): View {
  return picks.reduce((view, { isReversed }, axis) => (isReversed ? view.flip(axis) : view), block);
}

/** A block without the axes that were dropped; if that is all, its element. */
export function finished(block: View, picks: readonly Pick[]): unknown {
  const shape = shapeOf(picks);
  if (shape.length === 0) return block.read(0);
  return place(
    classFor(block, shape.length, block.dtype),
    block.storage,
    denseLayout(shape, "c"),
    shape.map(() => 0),
    "c",
  );
}
