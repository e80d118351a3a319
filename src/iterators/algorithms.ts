// Both algorithms read everything, then stage all their writes, and only then commit them.

import { checkFunction } from "../runtime/factories.js";
import { ascending } from "../runtime/compare.js";
import { invalidArgument, RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { View } from "../runtime/view.js";
import { FunctionOutput } from "./cursors.js";
import { isSource, open } from "./sequence-cursor.js";
import { checkFinite, seek, stageOf, type Tail } from "./sequence.js";
import type { Assignable, OutputCursor, WritableSource } from "./types.js";

/** The items wait in plain arrays, and longer ones could exhaust the heap, which ends the process. */
const MAX_ITEMS = 2 ** 25;

function checkItemCount(count: number): void {
  if (count > MAX_ITEMS) {
    throw new RankwiseRangeError("TOO_LARGE", `copy and sortRange take up to ${MAX_ITEMS} items: use assign, or sort`);
  }
}

/** The positions of a tail's first items, at most `limit` of them. */
function positionsOf({ sequence, position }: Tail, limit: number): number[] {
  const positions: number[] = [];
  while (positions.length < limit && (position = seek(sequence, position)) < sequence.end) {
    checkItemCount(positions.push(position++));
  }
  return positions;
}

function tooShort(room: number, needed: number | string): Error {
  return new RankwiseRangeError(
    "SHAPE_MISMATCH",
    `the target has room for ${room} items, but the source has ${needed}`,
  );
}

/** What `copy` reads, and how many items it has if that is known. */
function itemsOf(source: unknown): { items: Iterable<unknown>; count?: number } {
  if (isSource(source)) {
    const items = open(source);
    checkFinite(items.sequence, "copy");
    return items.sequence.holds ? { items } : { items, count: items.remaining };
  }
  if (Symbol.iterator in Object(source)) return { items: source as Iterable<unknown> };
  throw invalidArgument("an iterable to copy", source);
}

/** Hands the items of `source`, which may be any iterable, to a `functionOutput` as it reads them. Gives their number. */
export function copy<T>(source: Iterable<T>, target: OutputCursor<T>): number;
/**
 * Copies all the items of `source`, which may be any iterable, to the first items of `target`, and gives their number.
 * Overlap acts as if the source were copied first. Neither cursor moves.
 * @throws RangeError if the target is too short, and TypeError if an item does not fit it. Nothing is written then.
 * @example
 * const m = Array2D.from([[1, 2], [3, 4]]);
 * copy(reverse(m), m); // 2
 * m.toNested(); // [[3, 4], [1, 2]]
 */
export function copy<T>(
  source: Iterable<NoInfer<Assignable<T>>>,
  target: WritableSource<T> | "the target must be writable",
): number;
export function copy(source: unknown, target: unknown): number {
  const { items, count } = itemsOf(source);
  if (target instanceof FunctionOutput) {
    let written = 0;
    for (const item of items) {
      target.value = item;
      written++;
    }
    return written;
  }
  const tail = open(target);
  const stage = stageOf(tail.sequence);
  // For a filter this is only a bound, which still stops a generator that has no end.
  const room = tail.sequence.end - tail.position;
  const refuse = (needed: number | string): Error =>
    tooShort(tail.sequence.holds ? positionsOf(tail, room).length : room, needed);
  if (count !== undefined && count > room) throw refuse(count);
  checkItemCount(count ?? 0);
  const values: unknown[] = [];
  for (const item of items) {
    if (values.length === room) throw refuse("more");
    checkItemCount(values.push(item));
  }
  const positions = positionsOf(tail, values.length);
  if (positions.length < values.length) throw tooShort(positions.length, values.length);
  stage(positions, values, true)();
  return values.length;
}

/** The order of `compare`. Other objects are refused, since `<` would compare their text. */
function naturalOrder(a: unknown, b: unknown): number {
  if (a instanceof View) return a.compare(b);
  return ascending(checkOrdered(a), checkOrdered(b));
}

function checkOrdered(item: unknown): unknown {
  const value: unknown = typeof item === "object" ? item?.valueOf?.() : item;
  if (Object(value) !== value && typeof value !== "symbol" && value !== undefined) return value;
  throw new RankwiseTypeError("INVALID_ARGUMENT", `${show(item)} has no order of its own: give sortRange a comparator`);
}

/**
 * Sorts items in place. It is stable, and `undefined` goes last, as in `Array.prototype.sort`. Without `compare`,
 * numbers ascend with NaN last, and subarrays are in the order of their own `compare`.
 * If `compare` throws, nothing has changed.
 * @throws TypeError for objects that have no order, unless it gets a comparator.
 * @example
 * const m = Array2D.from([[3, 1], [1, 9], [1, 2]]);
 * sortRange(m);
 * m.toNested(); // [[1, 2], [1, 9], [3, 1]]
 * sortRange(m.slice(range(), 1), (x, y) => y - x);
 * m.toNested(); // [[1, 9], [1, 2], [3, 1]]
 */
export function sortRange<T>(
  items: WritableSource<T> | "the items must be writable",
  compare?: (a: T, b: T) => number,
): void;
export function sortRange(items: unknown, compare: (a: unknown, b: unknown) => unknown = naturalOrder): void {
  const tail = open(items);
  const { sequence } = tail;
  const stage = stageOf(sequence);
  checkFunction(compare);
  checkFinite(sequence, "sortRange");
  if (!sequence.holds) checkItemCount(tail.remaining);
  const positions = positionsOf(tail, Infinity);
  const values = positions.map((position) => sequence.read(position));
  values.sort((a, b) => {
    const order = compare(a, b);
    if (typeof order !== "number") throw invalidArgument("a number from the comparator", order);
    return order;
  });
  stage(positions, values, true)();
}
