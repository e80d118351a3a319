// The arguments that say which neighbours of an element count, and what a result is stored in.

import { integerOf, numberOf, typedView } from "../dynamic/arguments.js";
import { checkDtype, recast } from "../dynamic/casting.js";
import { unsupported } from "../dynamic/errors.js";
import { create } from "../dynamic/results.js";
import { elementType } from "../runtime/dtype-table.js";
import { invalidArgument, listOf, RankwiseRangeError, show } from "../runtime/errors.js";
import { product } from "../runtime/integer.js";
import { checkView, type View } from "../runtime/view.js";
import type { Tile } from "./tiles.js";

/** The most elements of a window. */
export const MAX_WINDOW = 2 ** 22;

/** What SciPy and others call options. */
export const FOREIGN = {
  cval: "value",
  bordervalue: "value",
  fill: "value",
  output: "dtype",
  out: "",
  axes: "",
  structure: "footprint",
};

/** A box around an element, and which of its elements count. */
export interface Window {
  readonly shape: readonly number[];
  readonly before: readonly number[];
  readonly after: readonly number[];
  /** In index order. Without them, all are 1. */
  readonly weights?: Float64Array;
}

/** An array of numbers or booleans. */
export function pixelsOf(name: string, value: unknown): View {
  const view = typedView(value);
  if (elementType(view.dtype) === "bigint") throw unsupported(name, view.dtype);
  return view;
}

export function resultFor(
  name: string,
  view: View,
  dtype: unknown = view.dtype,
  shape: readonly number[] = view.shape,
): View {
  checkDtype(dtype);
  if (elementType(dtype) !== elementType(view.dtype)) throw unsupported(name, dtype);
  return create(view, dtype, { shape, bases: view.bases });
}

/** A number for each axis, from one for all or a list. */
export function eachOf(what: string, { rank }: View, given: unknown): number[] {
  const list = Array.isArray(given) ? listOf(rank, `values of ${what}`, given) : Array<unknown>(rank).fill(given);
  return list.map((it) => numberOf(what, it));
}

export function boxOf(view: View, size: unknown, origin: unknown = 0): Window {
  const shape = eachOf("size", view, size).map((it) => integerOf("the extent of a window", it, 1));
  if (Math.max(...shape) > MAX_WINDOW) throw tooLarge(shape);
  const before = eachOf("origin", view, origin).map(
    (it, axis) => Math.floor(shape[axis]! / 2) + integerOf("origin", it),
  );
  if (before.some((it, axis) => it < 0 || it >= shape[axis]!))
    throw new RankwiseRangeError("INVALID_RANGE", `origin ${show(origin)} is outside a window of shape ${show(shape)}`);
  return { shape, before, after: before.map((it, axis) => shape[axis]! - 1 - it) };
}

export const tooLarge = (shape: readonly number[]): RankwiseRangeError =>
  new RankwiseRangeError("TOO_LARGE", `a window holds up to ${MAX_WINDOW} elements, got shape ${show(shape)}`);

export function weightedOf(name: string, view: View, given: unknown, origin: unknown): Window {
  const weights = pixelsOf(name, given);
  checkView(weights, view.rank);
  if (weights.size > MAX_WINDOW) throw tooLarge(weights.shape);
  return { ...boxOf(view, weights.shape, origin), weights: recast(weights, "float64").storage as Float64Array };
}

/** The element and those that differ by 1 on up to so many axes. */
export function crossOf(view: View, connectivity: number, origin?: unknown): Window {
  const distance = (n: number): number => [...n.toString(3).padStart(view.rank, "0")].filter((it) => it !== "1").length;
  if (3 ** view.rank > MAX_WINDOW) throw tooLarge(view.shape.map(() => 3));
  return {
    ...boxOf(view, 3, origin),
    weights: new Float64Array(3 ** view.rank).map((_, n) => Number(distance(n) <= connectivity)),
  };
}

/** A box or a footprint, unless the options name neither. */
export function windowOf(
  name: string,
  view: View,
  { size, footprint, origin }: Record<string, unknown>,
): Window | undefined {
  if (footprint === undefined) return size === undefined ? undefined : boxOf(view, size, origin);
  if (size !== undefined) throw invalidArgument("a size or a footprint, and not both", size);
  const { weights, ...box } = weightedOf(name, view, footprint, origin);
  if (weights!.every((it) => it === 0)) throw invalidArgument("a footprint with an element that is true", footprint);
  return weights!.includes(0) ? { ...box, weights: weights! } : box;
}

/** The window seen from the other side. */
export const mirrored = ({ shape, before, after, weights }: Window): Window => ({
  shape,
  before: after,
  after: before,
  ...(weights && { weights: weights.toReversed() }),
});

/** The positions, for the first element of a tile, of the neighbours that count. */
export function tapsOf(
  { shape, weights }: Pick<Window, "shape" | "weights">,
  { offset, strides }: Tile["layout"],
): number[] {
  const [taps, index] = [[] as number[], shape.map(() => 0)];
  for (let n = 0, at = offset, count = product(shape); n < count; n++) {
    if (weights?.[n] !== 0) taps.push(at);
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      at += strides[axis]!;
      if (++index[axis]! < shape[axis]!) break;
      at -= strides[axis]! * shape[axis]!;
      index[axis] = 0;
    }
  }
  return taps;
}
