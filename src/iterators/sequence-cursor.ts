import type { AnyStorage } from "../runtime/dtype.js";
import { invalidArgument, RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { INSPECT } from "../runtime/selectors/key.js";
import { View } from "../runtime/view.js";
import { checkRandomAccess, seek, stageOf, type Sequence, type Tail } from "./sequence.js";
import { listSequence, subarraySequence } from "./stored.js";
import type { Cursor } from "./types.js";

const outside = (message: string): Error => new RankwiseRangeError("INDEX_OUT_OF_BOUNDS", message);

/** The class of every cursor that reads. The public types show only what its sequence allows. */
export class SequenceCursor implements Cursor<unknown>, Tail {
  readonly sequence: Sequence;
  position: number;
  /** Whether `position` is known not to be a gap. A filter tests no item until one is asked for. */
  private settled: boolean;

  constructor(sequence: Sequence, position = sequence.start, settled = false) {
    this.sequence = sequence;
    this.position = position;
    this.settled = settled;
  }

  get value(): unknown {
    return this.sequence.read(this.itemPosition());
  }

  set value(value: unknown) {
    stageOf(this.sequence)([this.itemPosition()], [value], false)();
  }

  get done(): boolean {
    return this.settle() >= this.sequence.end;
  }

  get writable(): true {
    return (this.sequence.stage !== undefined) as true;
  }

  get remaining(): number {
    checkRandomAccess(this.sequence, "remaining");
    return this.sequence.end - this.position;
  }

  increment(): this {
    this.position = this.itemPosition() + 1;
    this.settled = false;
    return this;
  }

  decrement(): this {
    const { start, holds } = this.sequence;
    let position = this.position - 1;
    if (holds) while (position >= start && !holds(position)) position--;
    if (position < start) throw outside("the cursor has no item before it");
    this.position = position;
    this.settled = true;
    return this;
  }

  advance(n: number): this {
    checkRandomAccess(this.sequence, "advance");
    const [least, most] = [this.sequence.start - this.position, this.sequence.end - this.position];
    if (!Number.isSafeInteger(n) || n < least || n > most) {
      throw outside(`the cursor can advance by an integer from ${least} to ${most}, got ${show(n)}`);
    }
    this.position += n;
    return this;
  }

  distanceTo(other: unknown): number {
    checkRandomAccess(this.sequence, "distanceTo");
    return this.positionOf(other) - this.position;
  }

  equals(other: unknown): boolean {
    checkCursor(other);
    return this.isAlongside(other) && this.settle() === other.settle();
  }

  clone(): this {
    return new SequenceCursor(this.sequence, this.position, this.settled) as this;
  }

  until(last: unknown): this {
    const end = this.positionOf(last);
    if (end < this.settle() || end > this.sequence.end) {
      throw new RankwiseRangeError("RANGE_OUT_OF_BOUNDS", "until needs a cursor from this one to its end");
    }
    return new SequenceCursor({ ...this.sequence, end }, this.position, true) as this;
  }

  *[Symbol.iterator](): Generator<unknown, void> {
    const { sequence } = this;
    for (let at = this.settle(); at < sequence.end; at = seek(sequence, at + 1)) yield sequence.read(at);
  }

  /** It reads no item, since that could run a user's function. */
  [INSPECT](): string {
    const kind = this.writable ? "" : "Readonly";
    return this.sequence.holds ? `[${kind}BidirectionalCursor]` : `[${kind}Cursor, ${this.remaining} remaining]`;
  }

  /** The position of the item at the cursor, which must not be at the end. */
  itemPosition(): number {
    if (this.done) throw outside("the cursor is at the end, where there is no item");
    return this.position;
  }

  private settle(): number {
    if (!this.settled) this.position = seek(this.sequence, this.position);
    this.settled = true;
    return this.position;
  }

  private isAlongside({ sequence }: SequenceCursor): boolean {
    if (sequence.identity === this.sequence.identity) return true;
    const [mine, theirs] = [this.sequence.identity(), sequence.identity()];
    return mine.length === theirs.length && mine.every((part, n) => part === theirs[n]);
  }

  private positionOf(other: unknown): number {
    checkCursor(other);
    if (this.isAlongside(other)) return other.settle();
    throw new RankwiseTypeError("INVALID_ARGUMENT", "the two cursors are on different sequences");
  }
}

function checkCursor(value: unknown): asserts value is SequenceCursor {
  if (!(value instanceof SequenceCursor)) throw invalidArgument("a cursor", value);
}

/** Whether a value is a plain or a typed array. */
export function isList(value: unknown): value is AnyStorage {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Whether `open` takes a value. */
export function isSource(value: unknown): boolean {
  return value instanceof SequenceCursor || value instanceof View || isList(value);
}

/** A new cursor on what a user gave as a source. */
export function open(source: unknown): SequenceCursor {
  if (source instanceof SequenceCursor) return source.clone();
  if (source instanceof View) return new SequenceCursor(subarraySequence(source as View));
  if (isList(source)) return new SequenceCursor(listSequence(source));
  throw invalidArgument("an array, a view or a cursor that reads", source);
}
