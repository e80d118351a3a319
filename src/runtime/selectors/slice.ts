import { RankwiseRangeError, show } from "../errors.js";
import { isInteger, unboxed } from "../integer.js";
import { endsOn, toRange, type RangeValue } from "./range.js";

/** What messages need to know of a view. */
export interface Labelled {
  readonly shape: readonly number[];
  readonly bases: readonly number[];
  axisName(axis: number): string;
}

function interval(view: Labelled, axis: number): string {
  const base = view.bases[axis]!;
  return `[${base}, ${base + view.shape[axis]!})`;
}

/** Whether `index` is an integer on an axis. */
export function isInside(index: unknown, base: number, extent: number): index is number {
  return isInteger(index) && index >= base && index - base < extent;
}

/** The error for a bad index. `text` stands for the index where its value is not known. */
export function indexError(view: Labelled, axis: number, index: unknown, text = show(index)): RankwiseRangeError {
  return new RankwiseRangeError(
    "INDEX_OUT_OF_BOUNDS",
    `index ${text} on axis ${view.axisName(axis)} is ${Number.isInteger(index) ? "outside" : "not an integer in"} ${interval(view, axis)}`,
  );
}

/** One for each axis of the highest rank, in a list of the kind that engines read fastest. */
export const zeros = (): number[] => [...new Uint8Array(16)];

/**
 * The axes that a slice keeps. No user code runs between `keep` and the constructor of the view,
 * which copies what it needs, so these lists serve every slice.
 */
export const kept = { shape: zeros(), strides: zeros(), bases: zeros() } as const;

const { shape, strides } = kept;

/**
 * Applies a range to an axis of `view`, and records the result as axis `slot` of {@link kept}.
 * Returns how far the first element moves in storage.
 */
export function keep(
  view: Labelled,
  axis: number,
  selector: unknown,
  base: number,
  extent: number,
  stride: number,
  slot: number,
): number {
  const range = toRange(selector);
  const { first = base, limit = base + extent, step } = range;
  if (step !== 1 || range.firstFlags | range.limitFlags || first < base || first >= limit || limit > base + extent) {
    return keepAny(view, axis, range, base, extent, stride, slot);
  }
  shape[slot] = unboxed(limit - first);
  strides[slot] = stride;
  return (first - base) * stride;
}

/** The same for any range, including one that is empty or wrong. */
function keepAny(
  view: Labelled,
  axis: number,
  range: RangeValue,
  base: number,
  extent: number,
  stride: number,
  slot: number,
): number {
  const { first, limit, step } = endsOn(range, base + extent);
  // Going down, both ends lie one lower, and a written start must be an element.
  const low = step > 0 ? base : base - 1;
  const high = low + extent;
  const start = first ?? (step > 0 ? low : high);
  const finish = limit ?? (step > 0 ? high : low);
  if (start > high || finish > high || finish < low || (start < base && first !== undefined)) {
    throw new RankwiseRangeError(
      "RANGE_OUT_OF_BOUNDS",
      `${range.toString()} on axis ${view.axisName(axis)} is outside ${interval(view, axis)}`,
    );
  }
  const length = Math.max(0, Math.ceil((finish - start) / step));
  const scaled = stride * step;
  shape[slot] = unboxed(length);
  // A stride that is never stepped along must not grow without limit over a chain of slices.
  strides[slot] = length > 1 || Math.abs(scaled) < 2 ** 30 ? unboxed(scaled) : stride;
  // An empty range may start past the storage, so it leaves the offset alone.
  return length > 0 ? (start - base) * stride : 0;
}

/** Applies an index to an axis of `view`. Returns how far the first element moves in storage. */
export function drop(
  view: Labelled,
  axis: number,
  index: number,
  base: number,
  extent: number,
  stride: number,
): number {
  const at = index - base;
  if (at >>> 0 !== at || at >= extent) throw indexError(view, axis, index);
  return at * stride;
}
