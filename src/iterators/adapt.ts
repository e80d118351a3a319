// Adaptors that users define.

import { invalidArgument, RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { open, SequenceCursor } from "./sequence-cursor.js";
import { checkRandomAccess, positionIn, relocated, stageWith, type Sequence, type Tail } from "./sequence.js";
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

/** The operations on one item. Each gets a cursor of its own on the source, at that item. */
interface ItemOperations<Base, U> {
  /** Gives the item. Without `write`, this makes the cursor read-only. */
  readonly read?: (base: Base) => U;
  /** Stores the item. */
  readonly write?: (base: Base, value: U) => void;
  /** Whether to stop at the item. This takes random access away. */
  readonly keep?: (base: Base) => unknown;
}

/** With random access, the items can be arranged too. */
interface Operations<Base, U> extends ItemOperations<Base, U> {
  /** How many items there are, if the source has `sourceLength`. */
  readonly length?: (sourceLength: number) => number;
  /** Where item `n` is in the source. Both count from 0. */
  readonly position?: (n: number, sourceLength: number) => number;
}

type Name = keyof Operations<unknown, unknown>;
type ItemName = keyof ItemOperations<unknown, unknown>;

/** The cursor that the `Given` operations make of a source with these abilities. */
type Adapted<T, U, Given, IsWritable, HasRandomAccess> = CursorOf<
  "read" extends Given ? U : T,
  "write" extends Given ? true : "read" extends Given ? false : IsWritable,
  "keep" extends Given ? false : HasRandomAccess
>;

type CursorOf<T, IsWritable, HasRandomAccess> = HasRandomAccess extends true
  ? IsWritable extends true
    ? Cursor<T>
    : ReadonlyCursor<T>
  : IsWritable extends true
    ? BidirectionalCursor<T>
    : ReadonlyBidirectionalCursor<T>;

type GivenOperations = Operations<SequenceCursor, unknown>;

const NAMES: readonly string[] = ["read", "write", "keep", "length", "position"] satisfies Name[];

function checkOperations(operations: unknown): asserts operations is GivenOperations {
  if (typeof operations !== "object" || !operations) throw invalidArgument("operations, such as { read }", operations);
  for (const [name, operation] of Object.entries(operations)) {
    if (!NAMES.includes(name)) {
      throw new RankwiseTypeError("INVALID_ARGUMENT", `operation ${show(name)} is not one of ${NAMES.join(", ")}`);
    }
    if (operation !== undefined && typeof operation !== "function")
      throw invalidArgument(`a function as ${name}`, operation);
  }
}

/** The sequence with the operations on items applied. */
function withItems(sequence: Sequence, { read, write, keep }: GivenOperations): Sequence {
  const baseAt = (at: number): SequenceCursor => new SequenceCursor(sequence, at, true);
  return {
    ...sequence,
    read: read ? (at) => read(baseAt(at)) : sequence.read,
    stage: write ? stageWith(baseAt, write) : read ? undefined : sequence.stage,
    holds: keep ? (at) => (sequence.holds?.(at) ?? true) && Boolean(keep(baseAt(at))) : sequence.holds,
  };
}

/** The items of a tail, as `length` and `position` arrange them. */
function arranged(tail: Tail, { length, position }: GivenOperations): Sequence {
  const { identity, holds } = tail.sequence;
  const sourceLength = tail.sequence.end - tail.position;
  const end = length ? length(sourceLength) : sourceLength;
  if (!(Number.isSafeInteger(end) && end >= 0) && end !== Infinity) {
    throw new RankwiseRangeError("INVALID_SHAPE", `length must give a count or Infinity, got ${show(end)}`);
  }
  const locate = (n: number): number => positionIn(tail, position ? position(n, sourceLength) : n);
  const frame = {
    start: 0,
    end,
    identity: () => ["adapt", position, tail.position, ...identity()],
    holds: holds && ((n: number) => holds(locate(n))),
  };
  return relocated(tail.sequence, frame, locate);
}

/**
 * A cursor that acts as one on `source` does, but for the operations that are given: `read`, `write`, `keep`,
 * `length` and `position`. A function that calls this is a new adaptor.
 * @throws TypeError for a source or a callback of the wrong kind.
 * @example
 * const list = [1, 2, 3, 4, 5];
 * [...adapt(list, { length: (n) => Math.ceil(n / 2), position: (n) => 2 * n })]; // [1, 3, 5]
 * adapt(list, { read: (base) => -base.value, write: (base, value) => (base.value = -value) }).value = 7;
 * list[0]; // -7
 */
export function adapt<T, U = T, Given extends Name = never>(
  source: WritableRandomAccessSource<T>,
  operations: Operations<Cursor<T>, U> & Record<Given, unknown>,
): Adapted<T, U, Given, true, true>;
/**
 * A cursor that acts as one on a read-only source does, but for the operations that are given.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function adapt<T, U = T, Given extends Name = never>(
  source: RandomAccessSource<T>,
  operations: Operations<ReadonlyCursor<T>, U> & Record<Given, unknown>,
): Adapted<T, U, Given, false, true>;
/**
 * A cursor that acts as one without random access does, but for the operations that are given.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function adapt<T, U = T, Given extends ItemName = never>(
  source: WritableSource<T>,
  operations: ItemOperations<BidirectionalCursor<T>, U> & Record<Given, unknown>,
): Adapted<T, U, Given, true, false>;
/**
 * A cursor that acts as a read-only one without random access does, but for the operations that are given.
 * @throws TypeError for a source or a callback of the wrong kind.
 */
export function adapt<T, U = T, Given extends ItemName = never>(
  source: Source<T>,
  operations: ItemOperations<ReadonlyBidirectionalCursor<T>, U> & Record<Given, unknown>,
): Adapted<T, U, Given, false, false>;
export function adapt(source: unknown, operations: unknown): unknown {
  const { sequence, position } = open(source);
  checkOperations(operations);
  const items = withItems(sequence, operations);
  if (!operations.length && !operations.position) return new SequenceCursor(items, position);
  checkRandomAccess(sequence, operations.length ? "length" : "position");
  return new SequenceCursor(arranged({ sequence: items, position }, operations));
}
