// The adaptors that change the values, the order or the number of a source's items.

import { checkFunction } from "../runtime/factories.js";
import { open, SequenceCursor } from "./sequence-cursor.js";
import { checkFinite, checkRandomAccess, positionIn, relocated } from "./sequence.js";
import type {
  BidirectionalCursor,
  Cursor,
  RandomAccessSource,
  ReadonlyBidirectionalCursor,
  ReadonlyCursor,
  Source,
  WritableRandomAccessSource,
  WritableSource,
} from "./types.js";

/**
 * A read-only cursor over what `convert` makes of each item. It calls `convert` at every read.
 * @throws TypeError for a source or a callback of the wrong kind.
 * @example
 * const m = Array2D.from([[1, 2], [3, 4]]);
 * [...transform(m, (row) => row.get(0) * row.get(1))]; // [2, 12]
 */
export function transform<T, U>(source: RandomAccessSource<T>, convert: (item: T) => U): ReadonlyCursor<U>;
/**
 * A read-only cursor over what `convert` makes of each item, without random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function transform<T, U>(source: Source<T>, convert: (item: T) => U): ReadonlyBidirectionalCursor<U>;
export function transform(source: unknown, convert: (item: unknown) => unknown): unknown {
  const { sequence, position } = open(source);
  checkFunction(convert);
  return new SequenceCursor({ ...sequence, read: (at) => convert(sequence.read(at)), stage: undefined }, position);
}

/**
 * A cursor over the items that pass `test`, which it calls as it moves. It has no random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 * @example
 * const list = [5, 0, 3, 0, 1];
 * sortRange(filter(list, (n) => n > 0));
 * list; // [1, 0, 3, 0, 5]
 */
export function filter<T, U extends T>(source: WritableSource<T>, test: (item: T) => item is U): BidirectionalCursor<U>;
/**
 * A cursor over the items that pass `test`, which it calls as it moves. It has no random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function filter<T>(source: WritableSource<T>, test: (item: T) => unknown): BidirectionalCursor<T>;
/**
 * A read-only cursor over the items that pass `test`. It has no random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function filter<T, U extends T>(source: Source<T>, test: (item: T) => item is U): ReadonlyBidirectionalCursor<U>;
/**
 * A read-only cursor over the items that pass `test`. It has no random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function filter<T>(source: Source<T>, test: (item: T) => unknown): ReadonlyBidirectionalCursor<T>;
export function filter(source: unknown, test: (item: unknown) => unknown): unknown {
  const { sequence, position } = open(source);
  checkFunction(test);
  const holds = (at: number): boolean => (sequence.holds?.(at) ?? true) && Boolean(test(sequence.read(at)));
  return new SequenceCursor({ ...sequence, holds }, position);
}

/**
 * A cursor over the items from the last to the first.
 * @throws TypeError if the source has no end.
 * @example
 * const list = [1, 3, 2];
 * sortRange(reverse(list));
 * list; // [3, 2, 1]
 */
export function reverse<T>(source: WritableRandomAccessSource<T>): Cursor<T>;
/** A read-only cursor over the items from the last to the first. */
export function reverse<T>(source: RandomAccessSource<T>): ReadonlyCursor<T>;
/** A cursor over the items from the last to the first, without random access. */
export function reverse<T>(source: WritableSource<T>): BidirectionalCursor<T>;
/** A read-only cursor over the items from the last to the first, without random access. */
export function reverse<T>(source: Source<T>): ReadonlyBidirectionalCursor<T>;
export function reverse(source: unknown): unknown {
  const { sequence, position } = open(source);
  checkFinite(sequence, "reverse");
  const { end, identity, holds } = sequence;
  const mirror = (at: number): number => -1 - at;
  const frame = {
    start: 0 - end,
    end: 0 - position,
    identity: () => ["reverse", ...identity()],
    holds: holds && ((at: number) => holds(mirror(at))),
  };
  return new SequenceCursor(relocated(sequence, frame, mirror));
}

/**
 * A cursor over the items at these positions, which count from 0 whatever the bases. Any may repeat or be left out.
 * @throws RangeError on reading or writing at a position that the source lacks.
 * @example
 * [...permutation(["a", "b", "c"], [2, 0, 2])]; // ["c", "a", "c"]
 */
export function permutation<T>(source: WritableRandomAccessSource<T>, positions: RandomAccessSource<number>): Cursor<T>;
/** A read-only cursor over the items at these positions, which count from 0. */
export function permutation<T>(source: RandomAccessSource<T>, positions: RandomAccessSource<number>): ReadonlyCursor<T>;
/** A cursor over the items at these positions, which count from 0, without random access. */
export function permutation<T>(
  source: WritableRandomAccessSource<T>,
  positions: Source<number>,
): BidirectionalCursor<T>;
/** A read-only cursor over the items at these positions, which count from 0, without random access. */
export function permutation<T>(
  source: RandomAccessSource<T>,
  positions: Source<number>,
): ReadonlyBidirectionalCursor<T>;
export function permutation(source: unknown, positions: unknown): unknown {
  const items = open(source);
  checkRandomAccess(items.sequence, "permutation");
  const { sequence, position } = open(positions);
  const locate = (at: number): number => positionIn(items, sequence.read(at));
  return new SequenceCursor(relocated(items.sequence, sequence, locate), position);
}
