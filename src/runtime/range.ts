import { invalidArgument, RankwiseRangeError, show } from "./errors.js";
import { isInteger, unboxed } from "./integer.js";
import { INSPECT, park } from "./key.js";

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
   * @example
   * range().after(1).through(5).bounds; // { start: 2, finish: 6, stride: 1 }
   */
  readonly bounds: RangeBounds;
  /**
   * Starts at `index`. `undefined` opens that end.
   * @example
   * range().start(2); // 2, 3, … to the end of the axis
   */
  start(index: number | undefined): Range;
  /**
   * Stops before `index`. `undefined` opens that end.
   * @example
   * range(1, 9).finish(4); // 1, 2, 3
   */
  finish(index: number | undefined): Range;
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
  after(index: number): Range;
  /**
   * Runs up to and including `index`, in the direction of the stride.
   * @example
   * range().start(1).through(3); // 1, 2, 3
   */
  through(index: number): Range;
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
  (start: number | undefined, finish: number | undefined, stride?: number): Range;
}

function integer(what: string, value: unknown): number {
  if (isInteger(value)) return unboxed(value);
  throw new RankwiseRangeError("INVALID_RANGE", `a range's ${what} must be an integer, got ${show(value)}`);
}

function moved(end: number | undefined, distance: number): number | undefined {
  return end === undefined ? end : end + distance;
}

/** What a {@link Range} is at run time. */
export class RangeValue {
  declare readonly first: number | undefined;
  declare readonly limit: number | undefined;
  declare readonly step: number;
  /** 1 where `after` or `through` set the end, which must then follow a change of direction; else 0. */
  declare readonly firstLeans: number;
  declare readonly limitLeans: number;

  constructor(
    first: number | undefined,
    limit: number | undefined,
    step: number,
    firstLeans: number,
    limitLeans: number,
  ) {
    this.first = first;
    this.limit = limit;
    this.step = step;
    this.firstLeans = firstLeans;
    this.limitLeans = limitLeans;
  }

  get bounds(): RangeBounds {
    return { start: this.first, finish: this.limit, stride: this.step };
  }

  start(index: unknown): RangeValue {
    return checkedRange(index, this.limit, this.step, 0, this.limitLeans);
  }

  finish(index: unknown): RangeValue {
    return checkedRange(this.first, index, this.step, this.firstLeans, 0);
  }

  stride(step: unknown): RangeValue {
    const { firstLeans, limitLeans } = this;
    const turn = Math.sign(integer("stride", step)) - Math.sign(this.step);
    const first = moved(this.first, turn * firstLeans);
    return checkedRange(first, moved(this.limit, turn * limitLeans), step, firstLeans, limitLeans);
  }

  after(index: unknown): RangeValue {
    return checkedRange(integer("start", index) + Math.sign(this.step), this.limit, this.step, 1, this.limitLeans);
  }

  through(index: unknown): RangeValue {
    return checkedRange(this.first, integer("finish", index) + Math.sign(this.step), this.step, this.firstLeans, 1);
  }

  shift(distance: unknown): RangeValue {
    const by = integer("shift", distance);
    return checkedRange(moved(this.first, by), moved(this.limit, by), this.step, this.firstLeans, this.limitLeans);
  }

  toString(): string {
    return `range(${this.first}, ${this.limit}${this.step === 1 ? "" : `, ${this.step}`})`;
  }

  [INSPECT](): string {
    return this.toString();
  }

  [Symbol.toPrimitive](): string {
    return park(this);
  }
}

function checkedRange(
  first: unknown,
  limit: unknown,
  step: unknown,
  firstLeans: number,
  limitLeans: number,
): RangeValue {
  if (step === 0) throw new RankwiseRangeError("INVALID_RANGE", "a range's stride must not be 0");
  const start = first === undefined ? first : integer("start", first);
  const finish = limit === undefined ? limit : integer("finish", limit);
  return new RangeValue(start, finish, integer("stride", step), firstLeans, limitLeans);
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
  return checkedRange(start, finish, stride, 0, 0);
}

/**
 * Makes a half-open range of indices. `range()`, or `range` alone, is the whole axis.
 * An index is a coordinate: a negative one never counts from the end.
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
