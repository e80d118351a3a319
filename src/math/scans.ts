import { axisOf, typedView, viewOf, type Untyped } from "../dynamic/arguments.js";
import { recast } from "../dynamic/casting.js";
import type { AxesAsked, Axis, AxisOption, ItemIn, NumericArray, RankIn, Viewing } from "../dynamic/operand-types.js";
import { create, part, replaced } from "../dynamic/results.js";
import { copy } from "../runtime/bulk.js";
import { elementType, type ElementOf, type TypedDtype } from "../runtime/dtype.js";
import type { OptionIn, Or, Passed } from "../runtime/option-types.js";
import { flagOf } from "../runtime/options.js";
import type { AnyView } from "../runtime/types.js";
import type { View } from "../runtime/view.js";
import { settled } from "./engine/fold.js";
import { scanOptions } from "./options.js";
import { dtypeAsked, type ReduceOptions } from "./reduction.js";
import type { NaNOption, ResultOptions } from "./reductions.js";
import { flattened } from "./reshaping.js";
import type { Result } from "./result.js";

// The scans work in place on an array in C order, where a lane has `length` elements that lie `stride` apart.

function scanLanes(data: Float64Array, length: number, skipNaN: boolean): void {
  for (let p = 0; p < data.length;) {
    let total = 0;
    let carry = 0;
    for (const end = p + length; p < end; p++) {
      const value = skipNaN && data[p] !== data[p] ? 0 : data[p]!;
      const next = total + value;
      const added = next - total;
      carry += total - (next - added) + (value - added);
      data[p] = settled((total = next), carry);
    }
  }
}

/** How many neighbouring lanes advance together, so that memory is read in order. */
const TOGETHER = 1 << 14;

function scanRows(data: Float64Array, length: number, stride: number, skipNaN: boolean): void {
  const sums = new Float64Array(2 * Math.min(stride, TOGETHER));
  for (let start = 0; start < data.length; start += length * stride) {
    for (let first = 0; first < stride; first += TOGETHER) {
      const end = 2 * Math.min(TOGETHER, stride - first);
      sums.fill(0);
      for (let row = 0; row < length; row++) {
        for (let lane = 0, p = start + row * stride + first; lane < end; lane += 2, p++) {
          const value = skipNaN && data[p] !== data[p] ? 0 : data[p]!;
          const total = sums[lane]!;
          const next = (sums[lane] = total + value);
          const added = next - total;
          data[p] = settled(next, (sums[lane + 1]! += total - (next - added) + (value - added)));
        }
      }
    }
  }
}

/** Each scan serves float64 and bigints. */
type Scan = (data: Float64Array | BigInt64Array, length: number, stride: number, skipNaN: boolean) => void;

const addUp: Scan = (data, length, stride, skipNaN) => {
  if (data instanceof Float64Array)
    return stride === 1 ? scanLanes(data, length, skipNaN) : scanRows(data, length, stride, skipNaN);
  for (let start = 0; start < data.length; start += length * stride)
    for (let p = start + stride; p < start + length * stride; p++) data[p]! += data[p - stride]!;
};

const multiplyUp: Scan = (given, length, stride, skipNaN) => {
  const data = given as Float64Array;
  if (skipNaN) for (let p = 0; p < data.length; p++) if (data[p] !== data[p]) data[p] = 1;
  for (let start = 0; start < data.length; start += length * stride)
    for (let p = start + stride; p < start + length * stride; p++) data[p]! *= data[p - stride]!;
};

/** The options of the running sum and product. */
export interface ScanOptions extends NaNOption, ResultOptions {
  /** Starts each lane with the total of no elements, which makes it one longer. */
  readonly includeInitial?: boolean | undefined;
}

type Scanned<D, T, A, Axes> = D extends TypedDtype
  ? Result<AnyView<ElementOf<D>>, "scanAs", A, Axes, D>
  : Result<AnyView<T extends bigint ? bigint : number>, "scan", A, Axes>;

/** A running total along an axis, or without one, over all elements in index order, as a vector. */
export type Scanning = <
  A extends NumericArray,
  const Given extends Axis<A> | undefined = undefined,
  T = ItemIn<A>,
  N extends number = RankIn<A>,
  const Options = never,
  ValueA = unknown,
>(
  a: Viewing<A, T, N, NumericArray, ValueA>,
  ...options: Passed<Options, [options?: AxisOption<Given, N> & ScanOptions]>
) => Or<OptionIn<Options, "out">, Scanned<OptionIn<Options, "dtype">, T, A, AxesAsked<Options, Given>>>;

/** The same with `first` before each lane. */
function withInitial(array: View, axis: number, first: number): View {
  const length = array.shape[axis]!;
  const result = create(array, array.dtype, { shape: replaced(array.shape, axis, length + 1), bases: array.bases });
  part(result, axis, 0, 1).fill(array.dtype === "float64" ? first : BigInt(first));
  copy(part(result, axis, 1, length), array);
  return result;
}

function scanning(scan: Scan, first: number): Untyped {
  return (a, given) => {
    const options = scanOptions(given as (ReduceOptions & { includeInitial?: unknown }) | undefined);
    const [skipNaN, hasInitial] = [
      flagOf("skipNaN", options.skipNaN),
      flagOf("includeInitial", options.includeInitial),
    ];
    const source = viewOf(a);
    const [axis, view] = [axisOf(source, options.axis ?? 0), typedView(source)];
    const isFlat = options.axis === undefined && view.rank > 1;
    const [usual, shape] = [
      elementType(view.dtype) === "bigint" ? view.dtype : "float64",
      isFlat ? [view.size] : view.shape,
    ];
    const dtype = dtypeAsked(options, replaced(shape, axis, shape[axis]! + Number(hasInitial)), usual);
    // The scan works in `out` itself where that is laid out as its own copy would be.
    const out = options.out as View | undefined;
    const isAlike = out?.dtype === usual && out.order === "c" && out.storage.length === view.size;
    const isInPlace = isAlike && view.dtype !== "bool" && !isFlat && !hasInitial;
    const lanes = isInPlace ? out.assign(view) : isFlat ? flattened(recast(view, usual)) : recast(view, usual);
    if (lanes.size > 0) scan(lanes.storage as Float64Array, shape[axis]!, lanes.strides[axis]!, skipNaN);
    const result = hasInitial ? withInitial(lanes, axis, first) : lanes;
    return (isInPlace ? out : out ? out.assign(result) : dtype === usual ? result : recast(result, dtype)) as never;
  };
}

/**
 * The running sum. It is as accurate as `sum`.
 * @throws RangeError for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * cumsum(Array2D.from([[1, 2], [3, 4]]), { axis: 0 }).toNested(); // [[1, 2], [4, 6]]
 */
export const cumsum: Scanning = /* @__PURE__ */ scanning(addUp, 0);

/**
 * The running product. Numbers multiply in float64, and bigints wrap at 64 bits.
 * @throws RangeError for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * cumulativeProd([2, 3, 4]).toNested(); // [2, 6, 24]
 */
export const cumulativeProd: Scanning = /* @__PURE__ */ scanning(multiplyUp, 1);
