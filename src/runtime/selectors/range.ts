import { invalidArgument, RankwiseRangeError, show } from "../errors.js";
import { isInteger, unboxed } from "../integer.js";
import { INSPECT, park } from "./key.js";
import { isMarker } from "./markers.js";
import type { FromEnd } from "./selector-types.js";

declare const isRange: unique symbol;

/** The ends and stride of a range. An open end is `undefined`. */
export interface RangeBounds {
  readonly start: number | undefined;
  readonly finish: number | undefined;
  readonly stride: number;
}

/** The members of a {@link Range}. Each method returns a new range. */
export interface RangeMembers {
  readonly [isRange]: true;
  /**
   * The first index, the index before which the range stops, and the stride.
   * @throws RangeError if an end is a `fromEnd`, which has a value only on an axis: see `rangeOn`.
   * @example
   * range().after(1).through(5).bounds; // { start: 2, finish: 6, stride: 1 }
   */
  readonly bounds: RangeBounds;
  /**
   * The number of indices, or `undefined` where that depends on the axis.
   * @example
   * range(1, 8, 3).size; // 3
   */
  readonly size: number | undefined;
  /**
   * Starts at `index`. `undefined` opens that end.
   * @example
   * range().start(2); // 2, 3, … to the end of the axis
   */
  start(index: number | FromEnd | undefined): Range;
  /**
   * Stops before `index`. `undefined` opens that end.
   * @example
   * range(1, 9).finish(4); // 1, 2, 3
   */
  finish(index: number | FromEnd | undefined): Range;
  /**
   * Steps by `stride`. A negative stride runs downward, and 0 throws.
   * @example
   * range().stride(-1); // the whole axis, reversed
   */
  stride(stride: number): Range;
  /**
   * Starts at the index next to `index`, in the direction of the stride.
   * @example
   * range().after(1).finish(4); // 2, 3
   */
  after(index: number | FromEnd): Range;
  /**
   * Runs up to and including `index`, in the direction of the stride.
   * @example
   * range().start(1).through(3); // 1, 2, 3
   */
  through(index: number | FromEnd): Range;
  /**
   * Adds `distance` to both ends. An open end stays open.
   * @example
   * range(1, 4).shift(-1); // 0, 1, 2
   */
  shift(distance: number): Range;
}

/**
 * An immutable, half-open range of indices. It is an object at run time. Its type includes `symbol`
 * because TypeScript lets no object type stand in brackets, as in `indices[range(0, 4)]`.
 */
export type Range = symbol & RangeMembers;

/** The calls of {@link range}. */
export interface RangeFunction {
  /** The whole axis. */
  (): Range;
  /** From `start` up to but not including `finish`. `undefined` leaves an end open. */
  (start: number | FromEnd | undefined, finish: number | FromEnd | undefined, stride?: number): Range;
}

function integer(what: string, value: unknown): number {
  if (isInteger(value)) return unboxed(value);
  throw new RankwiseRangeError("INVALID_RANGE", `a range's ${what} must be an integer, got ${show(value)}`);
}

/** What is known of an end beside its number: that `after` or `through` set it, so that it must follow a change of direction, and that it counts from the axis's end. */
const LEANS = 1;
const FROM_END = 2;

/** What a {@link Range} is at run time. */
export class RangeValue {
  declare readonly first: number | undefined;
  declare readonly limit: number | undefined;
  declare readonly step: number;
  declare readonly firstFlags: number;
  declare readonly limitFlags: number;

  constructor(
    first: number | undefined,
    limit: number | undefined,
    step: number,
    firstFlags: number,
    limitFlags: number,
  ) {
    this.first = first;
    this.limit = limit;
    this.step = step;
    this.firstFlags = firstFlags;
    this.limitFlags = limitFlags;
  }

  get bounds(): RangeBounds {
    if (isRelative(this)) throw new RankwiseRangeError("INVALID_RANGE", "fromEnd needs an axis: use rangeOn");
    return { start: this.first, finish: this.limit, stride: this.step };
  }

  get size(): number | undefined {
    const size = Math.max(0, Math.ceil((this.limit! - this.first!) / this.step));
    return size >= 0 && (this.firstFlags ^ this.limitFlags) < FROM_END ? size : undefined;
  }

  start(index: unknown): RangeValue {
    return startingAt(this, index, 0);
  }

  finish(index: unknown): RangeValue {
    return endingAt(this, index, 0);
  }

  stride(step: unknown): RangeValue {
    if (step === 0) throw new RankwiseRangeError("INVALID_RANGE", "a range's stride must not be 0");
    const turn = Math.sign(integer("stride", step)) - Math.sign(this.step);
    return moved(this, turn * (this.firstFlags & LEANS), turn * (this.limitFlags & LEANS), integer("stride", step));
  }

  after(index: unknown): RangeValue {
    return startingAt(this, index, Math.sign(this.step));
  }

  through(index: unknown): RangeValue {
    return endingAt(this, index, Math.sign(this.step));
  }

  shift(distance: unknown): RangeValue {
    const by = integer("shift", distance);
    return moved(this, by, by);
  }

  toString(): string {
    const text = (end: number | undefined, flags: number): string | number | undefined =>
      flags & FROM_END ? `fromEnd(${0 - end!})` : end;
    return `range(${text(this.first, this.firstFlags)}, ${text(this.limit, this.limitFlags)}${this.step === 1 ? "" : `, ${this.step}`})`;
  }

  [INSPECT](): string {
    return this.toString();
  }

  [Symbol.toPrimitive](): string {
    return park(this);
  }
}

/** A range with its ends moved. Open ends stay open. */
function moved(old: RangeValue, firstBy: number, limitBy: number, step = old.step): RangeValue {
  const move = (what: string, end: number | undefined, by: number): number | undefined =>
    end === undefined ? end : integer(what, end + by);
  return new RangeValue(
    move("start", old.first, firstBy),
    move("finish", old.limit, limitBy),
    step,
    old.firstFlags,
    old.limitFlags,
  );
}

/** The numbers of a range on an axis with this end. */
export function endsOn(old: RangeValue, end: number): Pick<RangeValue, "first" | "limit" | "step"> {
  return isRelative(old) ? moved(old, old.firstFlags & FROM_END && end, old.limitFlags & FROM_END && end) : old;
}

/** Whether an end of a range is a `fromEnd`. */
export const isRelative = ({ firstFlags, limitFlags }: RangeValue): boolean => (firstFlags | limitFlags) >= FROM_END;

type End = readonly [value: number | undefined, flags: number];

/** An end that a user gave, moved by `lean`. */
function endOf(what: string, given: unknown, lean: number): End {
  if (given === undefined && lean === 0) return [given, 0];
  const isFromEnd = isMarker(given) && given.kind === "fromEnd";
  return [integer(what, isFromEnd ? 0 - given.distance : given) + lean, (lean && LEANS) + (isFromEnd ? FROM_END : 0)];
}

function startingAt(old: RangeValue, index: unknown, lean: number): RangeValue {
  const [first, flags] = endOf("start", index, lean);
  return new RangeValue(first, old.limit, old.step, flags, old.limitFlags);
}

function endingAt(old: RangeValue, index: unknown, lean: number): RangeValue {
  const [limit, flags] = endOf("finish", index, lean);
  return new RangeValue(old.first, limit, old.step, old.firstFlags, flags);
}

const whole = new RangeValue(undefined, undefined, 1, 0, 0);

function makeRange(start?: unknown, finish?: unknown, stride?: unknown): RangeValue {
  if (typeof start === "number" && typeof finish === "number" && stride === undefined) {
    if ((start | 0) === start && (finish | 0) === finish) return new RangeValue(start | 0, finish | 0, 1, 0, 0);
  }
  return arguments.length === 0 ? whole : rareRange(arguments.length, start, finish, stride);
}

/** Apart from `makeRange`, which must stay small enough to inline. */
function rareRange(count: number, start: unknown, finish: unknown, stride: unknown = 1): RangeValue {
  if (count === 1) throw invalidArgument("both a start and a finish for range", start);
  return whole.stride(stride).start(start).finish(finish);
}

/**
 * Makes a half-open range of indices. `range()`, or `range` alone, is the whole axis.
 * An index is a coordinate: a negative one never counts from the end.
 * @throws RangeError for an end or a stride that is no integer, or a stride of 0.
 * @example
 * range(1, 4); // 1, 2, 3
 * range(0, undefined, 2); // every second index from 0
 * range(5, 2, -1); // 5, 4, 3
 */
export const range = Object.defineProperties(makeRange, {
  ...Object.getOwnPropertyDescriptors(RangeValue.prototype),
  ...Object.getOwnPropertyDescriptors(whole),
}) as unknown as Range & RangeFunction;

/** The range behind a selector or an extent that is not a number. */
export function toRange(value: unknown): RangeValue {
  if (value instanceof RangeValue) return value;
  if (value === makeRange) return whole;
  throw invalidArgument("a number or a range", value);
}
