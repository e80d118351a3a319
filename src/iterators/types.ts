// The adaptors are overloaded on these types, since a conditional result would stay unresolved in a generic function.

/**
 * A cursor that reads, and moves one step at a time. Every other readable cursor is one too.
 * @example
 * const at: ReadonlyBidirectionalCursor<number> = filter(counting(), (it) => it > 1);
 * at.value; // 2
 */
export interface ReadonlyBidirectionalCursor<T> extends Iterable<T> {
  /**
   * The item at the cursor.
   * @throws RangeError if the cursor is at the end.
   */
  readonly value: T;
  /** Whether the cursor is at the end, one past the last item. */
  readonly done: boolean;
  /** Whether `value` can be assigned. */
  readonly writable: boolean;
  /**
   * Moves to the next item.
   * @throws RangeError if the cursor is at the end.
   */
  increment(): this;
  /**
   * Moves to the item before.
   * @throws RangeError if there is none.
   */
  decrement(): this;
  /** A cursor at the same place, which moves on its own. No item is copied. */
  clone(): this;
  /** Whether two cursors are at the same place of the same sequence. */
  equals(other: ReadonlyBidirectionalCursor<unknown>): boolean;
  /**
   * A clone that ends where `last` is.
   * @throws RangeError if `last` is before this cursor or past its end.
   * @example
   * const list = [4, 3, 2, 1];
   * sortRange(cursor(list).until(cursor(list).advance(3)));
   * list; // [2, 3, 4, 1]
   */
  until(last: ReadonlyBidirectionalCursor<unknown>): this;
  /** Iterates from the cursor to the end. The cursor stays where it is. */
  [Symbol.iterator](): IterableIterator<T>;
}

/**
 * A cursor that reads and writes, and moves one step at a time, as `filter` gives.
 * @example
 * const at: BidirectionalCursor<number> = filter([1, 2, 3], (it) => it > 1);
 * at.increment().value; // 3
 */
export interface BidirectionalCursor<T> extends ReadonlyBidirectionalCursor<T> {
  /**
   * The item at the cursor. Assigning to a subarray assigns its elements.
   * @throws RangeError if the cursor is at the end.
   */
  get value(): T;
  set value(value: Assignable<T>);
  readonly writable: true;
}

/** A cursor that reads, with random access. */
export interface ReadonlyCursor<T> extends ReadonlyBidirectionalCursor<T> {
  /** How many items lie from the cursor to the end, or `Infinity`. */
  readonly remaining: number;
  /**
   * Moves by `n` items, backward if `n` is negative.
   * @throws RangeError if that is before the first item or past the end.
   */
  advance(n: number): this;
  /**
   * The `n` for which `advance(n)` reaches `other`.
   * @throws TypeError if `other` is on another sequence.
   */
  distanceTo(other: ReadonlyCursor<unknown>): number;
}

/**
 * A cursor that reads and writes, with random access.
 * @example
 * const at: Cursor<number> = cursor([1, 2, 3]);
 * at.advance(2).value; // 3
 */
export interface Cursor<T> extends ReadonlyCursor<T> {
  /**
   * The item at the cursor. Assigning to a subarray assigns its elements.
   * @throws RangeError if the cursor is at the end.
   */
  get value(): T;
  set value(value: Assignable<T>);
  readonly writable: true;
}

/**
 * A cursor that only writes, and has no end.
 * @example
 * const printer: OutputCursor<number> = functionOutput(console.log);
 * copy([1, 2], printer); // 2
 */
export interface OutputCursor<T> {
  /** Assigning it hands the item on. It cannot be read. */
  get value(): unknown;
  set value(value: T);
  /** The function that receives each item. */
  readonly receive: (value: T) => void;
  /** Does nothing, so that a loop over another cursor suits this one too. */
  increment(): this;
}

/** What can be stored in an item: for a subarray, any view that its `assign` takes. */
export type Assignable<T> = T | (T extends { readonly rank: number; assign(source: infer S): unknown } ? S : never);

/** An array or a view whose subarrays, or elements at rank 1, are of type `T`. */
interface ViewOf<T> extends Iterable<T> {
  readonly rank: number;
}

/** A plain or a typed array. */
export interface ListOf<T> extends Iterable<T> {
  readonly length: number;
  join(): string;
}

/** What tells a view or a list from a read-only one. */
export interface Writable {
  fill(value: never): unknown;
}

interface WritableViewOf<T> extends ViewOf<T>, Writable {}
interface WritableListOf<T> extends ListOf<T>, Writable {}

/** Items of type `T` with random access: a view, a plain or a typed array, or such a cursor. */
export type RandomAccessSource<T> = ReadonlyCursor<T> | ViewOf<T> | ListOf<T>;

/** The same, with items that can be assigned. */
export type WritableRandomAccessSource<T> = Cursor<T> | WritableViewOf<T> | WritableListOf<T>;

/** Items of type `T`: a view, a plain or a typed array, or any cursor that reads. */
export type Source<T> = ReadonlyBidirectionalCursor<T> | ViewOf<T> | ListOf<T>;

/** The same, with items that can be assigned. */
export type WritableSource<T> = BidirectionalCursor<T> | WritableViewOf<T> | WritableListOf<T>;
