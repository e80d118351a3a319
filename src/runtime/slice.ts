import { RankwiseRangeError, show } from "./errors.js";
import { isInteger } from "./integer.js";
import { toRange, type RangeValue } from "./range.js";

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
  const fault = Number.isInteger(index) ? "outside" : "not an integer in";
  return new RankwiseRangeError(
    "INDEX_OUT_OF_BOUNDS",
    `index ${text} on axis ${view.axisName(axis)} is ${fault} ${interval(view, axis)}`,
  );
}

function rangeError(view: Labelled, axis: number, range: RangeValue): RankwiseRangeError {
  return new RankwiseRangeError(
    "RANGE_OUT_OF_BOUNDS",
    `${range.toString()} on axis ${view.axisName(axis)} is outside ${interval(view, axis)}`,
  );
}

const zeros = (): number[] => Array.from({ length: 16 }, () => 0);

/** The layout of a slice, built one axis at a time. The view's constructor copies what it needs. */
class Cut {
  offset = 0;
  kept = 0;
  readonly shape = zeros();
  readonly strides = zeros();
  readonly bases = zeros();

  /** Applies the selector of one axis of `view`. */
  select(view: Labelled, axis: number, selector: unknown, base: number, extent: number, stride: number): void {
    if (typeof selector !== "number") this.keep(view, axis, toRange(selector), base, extent, stride);
    else if (isInside(selector, base, extent)) this.offset += (selector - base) * stride;
    else throw indexError(view, axis, selector);
  }

  private keep(view: Labelled, axis: number, range: RangeValue, base: number, extent: number, stride: number): void {
    const { first, limit, step } = range;
    // Going down, both ends lie one lower, and a written start must be an element.
    const low = step > 0 ? base : base - 1;
    const high = low + extent;
    const start = first ?? (step > 0 ? low : high);
    const finish = limit ?? (step > 0 ? high : low);
    if (start > high || finish > high || finish < low || (start < base && first !== undefined)) {
      throw rangeError(view, axis, range);
    }
    const steps = step === 1 ? finish - start : Math.ceil((finish - start) / step);
    const length = steps > 0 ? steps : 0;
    // An empty range may start past the storage, so it leaves the offset alone.
    if (length > 0) this.offset += (start - base) * stride;
    const scaled = stride * step;
    this.shape[this.kept] = (length | 0) === length ? length | 0 : length;
    // A stride that is never stepped along must not grow without limit over a chain of slices.
    this.strides[this.kept++] = (scaled | 0) === scaled ? scaled | 0 : length > 1 ? scaled : stride;
  }
}

// No user code runs between `startCut` and the view's constructor, so one object serves every slice.
const cut = new Cut();

/** Starts a slice of the view whose first element is at `offset`. */
export function startCut(offset: number): Cut {
  cut.offset = offset;
  cut.kept = 0;
  return cut;
}
