// The cursors that adapt no other.

import { checkFunction } from "../runtime/factories.js";
import { invalidArgument, RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import type { AnyView } from "../runtime/types.js";
import { View } from "../runtime/view.js";
import { isList, open, SequenceCursor } from "./sequence-cursor.js";
import { elementSequence } from "./stored.js";
import type {
  BidirectionalCursor,
  Cursor,
  ListOf,
  OutputCursor,
  RandomAccessSource,
  ReadonlyBidirectionalCursor,
  ReadonlyCursor,
  Source,
  Writable,
  WritableRandomAccessSource,
  WritableSource,
} from "./types.js";

/**
 * A cursor at the first subarray of a view, or the first element at rank 1 and of a plain or a typed array.
 * Of a cursor, it gives a clone. Nothing is copied.
 * @throws TypeError for a source or a callback of the wrong kind.
 * @example
 * const m = Array2D.from([[1, 2], [3, 4]]);
 * const row = cursor(m).advance(1);
 * row.value = Array1D.from([5, 6]);
 * m.toNested(); // [[1, 2], [5, 6]]
 */
export function cursor<T>(source: WritableRandomAccessSource<T>): Cursor<T>;
/**
 * A read-only cursor at the first subarray or element.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function cursor<T>(source: RandomAccessSource<T>): ReadonlyCursor<T>;
/**
 * A cursor at the first item, for a source that may lack random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function cursor<T>(source: WritableSource<T>): BidirectionalCursor<T>;
/**
 * A read-only cursor at the first item, for a source that may lack random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function cursor<T>(source: Source<T>): ReadonlyBidirectionalCursor<T>;
export function cursor(source: unknown): unknown {
  return open(source);
}

/**
 * A cursor over all the elements of an array of any rank, in index order. Nothing is copied.
 * @throws TypeError for a source or a callback of the wrong kind.
 * @example
 * const m = Array2D.from([[4, 3], [2, 1]]);
 * elements(m).advance(2).value; // 2
 * sortRange(elements(m));
 * m.toNested(); // [[1, 2], [3, 4]]
 */
export function elements<T>(array: Writable & (AnyView<T> | ListOf<T>)): Cursor<T>;
/**
 * A read-only cursor over all the elements of an array of any rank, in index order.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function elements<T>(array: AnyView<T> | ListOf<T>): ReadonlyCursor<T>;
export function elements(array: unknown): unknown {
  if (array instanceof View) return new SequenceCursor(elementSequence(array as View));
  if (isList(array)) return open(array);
  throw invalidArgument("an array or a view", array);
}

/**
 * The integers from `start` to before `finish`, `stride` apart. Without a finish, they have no end.
 * @throws RangeError if an argument is not an integer, or the stride is 0.
 * @example
 * [...counting(2, 8, 2)]; // [2, 4, 6]
 * counting(10).advance(5).value; // 15
 */
export function counting(start = 0, finish?: number, stride = 1): ReadonlyCursor<number> {
  if (![start, finish === undefined ? 0 : finish, stride].every(Number.isSafeInteger) || stride === 0) {
    const given = show([start, finish, stride]);
    throw new RankwiseRangeError("INVALID_RANGE", `counting takes integers, and a stride that is not 0, got ${given}`);
  }
  // Positions count from near 0, so that two counts which meet have a distance.
  const residue = start - Math.floor(start / stride) * stride;
  const first = (start - residue) / stride + 0;
  return new SequenceCursor({
    start: first,
    end: finish === undefined ? Infinity : first + Math.max(0, Math.ceil((finish - start) / stride)),
    identity: () => ["counting", residue, stride],
    read: (position) => start + (position - first) * stride,
  }) as ReadonlyCursor<number>;
}

/** What `functionOutput` gives. */
export class FunctionOutput<T> implements OutputCursor<T> {
  readonly receive: (value: T) => void;

  constructor(receive: (value: T) => void) {
    this.receive = (value) => receive(value);
  }

  get value(): unknown {
    throw new RankwiseTypeError("INVALID_ARGUMENT", "a functionOutput cannot be read");
  }

  set value(value: T) {
    this.receive(value);
  }

  increment(): this {
    return this;
  }
}

/**
 * A cursor that hands each item that is written to a function. It is a target for `copy`, and has nothing to read.
 * @throws TypeError unless it gets a function.
 * @example
 * const lines: string[] = [];
 * copy(counting(1, 3), functionOutput((n) => lines.push(`line ${n}`)));
 * lines; // ["line 1", "line 2"]
 */
export function functionOutput<T>(receive: (value: T) => void): OutputCursor<T> {
  checkFunction(receive);
  return new FunctionOutput(receive);
}
