// The adaptors that reach into each item.

import { invalidArgument, RankwiseTypeError, show } from "../runtime/errors.js";
import { checkFunction } from "../runtime/factories.js";
import { isInside } from "../runtime/selectors/slice.js";
import { View } from "../runtime/view.js";
import { isList, open, SequenceCursor } from "./sequence-cursor.js";
import { positionIn, stageOf, stageWith, type Commit, type Sequence } from "./sequence.js";
import { subarraySequence } from "./stored.js";
import type {
  BidirectionalCursor,
  Cursor,
  RandomAccessSource,
  ReadonlyBidirectionalCursor,
  ReadonlyCursor,
  Source,
  Writable,
} from "./types.js";

type Identical<A, B> = (<X>() => X extends A ? 1 : 0) extends <X>() => X extends B ? 1 : 0 ? true : false;

/** For each type of item, whether its member `K` is read-only. A view or a list shows that by having no `fill`. */
type IsReadonly<T, K extends keyof T> =
  T extends Iterable<unknown>
    ? K extends number
      ? T extends Writable
        ? false
        : true
      : Identical<Pick<T, K>, Readonly<Pick<T, K>>>
    : Identical<Pick<T, K>, Readonly<Pick<T, K>>>;

/** `unknown` if the member `K` is known to be read-only. Otherwise nothing fits, and the next overload is tried. */
type IfReadonly<T, K extends keyof T> = true extends IsReadonly<T, K> ? unknown : never;

/** What stands for a pointer: a cursor, or any other object with a `value`. */
interface Reference {
  readonly value: unknown;
}

function readMember(item: unknown, key: PropertyKey): unknown {
  if (item === null || item === undefined) throw invalidArgument(`an item with the member ${show(key)}`, item);
  return item instanceof View && typeof key === "number" ? item.sub(key) : (item as Record<PropertyKey, unknown>)[key];
}

/** Whether assigning a property would succeed. */
function isAssignable(item: object, key: PropertyKey): boolean {
  for (let owner: object | null = item; owner; owner = Reflect.getPrototypeOf(owner)) {
    const found = Reflect.getOwnPropertyDescriptor(owner, key);
    if (found)
      return found.set !== undefined || (found.writable === true && (owner === item || Object.isExtensible(item)));
  }
  return Object.isExtensible(item);
}

/** Where the member is an item of another sequence, that sequence checks the value and takes care of overlap. */
function stageMember(item: unknown, key: PropertyKey, value: unknown, inBulk: boolean): Commit {
  const stageIn = (sequence: Sequence, position: number): Commit => stageOf(sequence)([position], [value], inBulk);
  if (item instanceof SequenceCursor && key === "value") return stageIn(item.sequence, item.itemPosition());
  if (item instanceof View && typeof key === "number") {
    if (!isInside(key, item.bases[0]!, item.shape[0]!)) throw item.outside(key);
    return stageIn(subarraySequence(item as View), key - item.bases[0]!);
  }
  if (isList(item) && typeof key === "number") {
    const list = open(item);
    return stageIn(list.sequence, positionIn(list, key));
  }
  if (Object(item) === item && isAssignable(item as object, key)) return () => Reflect.set(item as object, key, value);
  throw new RankwiseTypeError("INVALID_ARGUMENT", `cannot assign the member ${show(key)} of ${show(item)}`);
}

function members(source: unknown, key: PropertyKey, check = (item: unknown): unknown => item): SequenceCursor {
  const { sequence, position } = open(source);
  const itemAt = (at: number): unknown => check(sequence.read(at));
  const stage: Sequence["stage"] = (positions, values, inBulk) => {
    const commits = positions.map((at, n) => stageMember(itemAt(at), key, values[n], inBulk));
    return () => commits.forEach((commit) => commit());
  };
  return new SequenceCursor({ ...sequence, read: (at) => readMember(itemAt(at), key), stage }, position);
}

/**
 * A read-only cursor over a read-only member of each item.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function projection<T, K extends keyof T>(
  source: RandomAccessSource<T>,
  key: K & NoInfer<IfReadonly<T, K>>,
): ReadonlyCursor<T[K]>;
/**
 * A cursor over one member of each item. Writing changes the item, so the source itself may be read-only.
 * @throws TypeError for a source or a callback of the wrong kind.
 * @example
 * const points = [{ x: 2, y: 0 }, { x: 1, y: 5 }];
 * sortRange(projection(points, "x"));
 * points; // [{ x: 1, y: 0 }, { x: 2, y: 5 }]
 */
export function projection<T, K extends keyof T>(source: RandomAccessSource<T>, key: K): Cursor<T[K]>;
/**
 * A cursor over what `get` reads from each item and `set` writes to it.
 * @throws TypeError for a source or a callback of the wrong kind.
 * @example
 * const dates = [new Date(0)];
 * projection(dates, (date) => date.getTime(), (date, time) => date.setTime(time)).value = 5;
 * dates[0].getTime(); // 5
 */
export function projection<T, U>(
  source: RandomAccessSource<T>,
  get: (item: T) => U,
  set: (item: T, value: U) => void,
): Cursor<U>;
/**
 * A read-only cursor over what `get` reads from each item.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function projection<T, U>(source: RandomAccessSource<T>, get: (item: T) => U): ReadonlyCursor<U>;
/**
 * A read-only cursor over a read-only member of each item, without random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function projection<T, K extends keyof T>(
  source: Source<T>,
  key: K & NoInfer<IfReadonly<T, K>>,
): ReadonlyBidirectionalCursor<T[K]>;
/**
 * A cursor over what `get` reads from each item and `set` writes to it, without random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function projection<T, U>(
  source: Source<T>,
  get: (item: T) => U,
  set: (item: T, value: U) => void,
): BidirectionalCursor<U>;
/**
 * A read-only cursor over what `get` reads from each item, without random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function projection<T, U>(source: Source<T>, get: (item: T) => U): ReadonlyBidirectionalCursor<U>;
/**
 * A cursor over one member of each item, without random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function projection<T, K extends keyof T>(source: Source<T>, key: K): BidirectionalCursor<T[K]>;
export function projection(
  source: unknown,
  get: PropertyKey | ((item: unknown) => unknown),
  set?: (item: unknown, value: unknown) => void,
): unknown {
  if (typeof get !== "function") {
    if (!["string", "number", "symbol"].includes(typeof get)) throw invalidArgument("a key or a getter", get);
    if (set !== undefined) throw invalidArgument("a getter before the setter", get);
    return members(source, get);
  }
  if (set !== undefined) checkFunction(set);
  const { sequence, position } = open(source);
  const stage = set && stageWith(sequence.read, set);
  return new SequenceCursor({ ...sequence, read: (at) => get(sequence.read(at)), stage }, position);
}

/**
 * A read-only cursor over what each read-only reference refers to.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function indirect<R extends Reference>(
  references: RandomAccessSource<R> & NoInfer<IfReadonly<R, "value">>,
): ReadonlyCursor<R["value"]>;
/**
 * A cursor over what each item refers to. A reference is a cursor, or any other object with a `value`.
 * @throws TypeError for a source or a callback of the wrong kind.
 * @example
 * const [left, right] = [[9, 1], [4, 2]];
 * sortRange(indirect([cursor(left), cursor(right)]));
 * [left, right]; // [[4, 1], [9, 2]]
 */
export function indirect<T>(references: RandomAccessSource<{ value: T }>): Cursor<T>;
/**
 * A read-only cursor over what each read-only reference refers to, without random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function indirect<R extends Reference>(
  references: Source<R> & NoInfer<IfReadonly<R, "value">>,
): ReadonlyBidirectionalCursor<R["value"]>;
/**
 * A cursor over what each item refers to, without random access.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function indirect<T>(references: Source<{ value: T }>): BidirectionalCursor<T>;
export function indirect(references: unknown): unknown {
  return members(references, "value", (item) => {
    if ("value" in Object(item)) return item;
    throw invalidArgument("a cursor or an object with a value", item);
  });
}
