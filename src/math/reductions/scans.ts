import { axisOf, typedView, viewOf, type Untyped } from "../../dynamic/arguments.js";
import { cast, recast } from "../../dynamic/casting.js";
import type {
  AxesAsked,
  Axis,
  AxisOption,
  ItemIn,
  NumericArray,
  RankIn,
  Viewing,
} from "../../dynamic/operand-types.js";
import { policyOf } from "../../dynamic/overflow.js";
import { create, part, replaced } from "../../dynamic/results.js";
import { copy } from "../../runtime/bulk.js";
import { elementType, isIntegral } from "../../runtime/dtype-table.js";
import type { Dtype, ElementOf, TypedDtype } from "../../runtime/dtype.js";
import type { OptionIn, Or, Passed, Solid } from "../../runtime/option-types.js";
import { flagOf } from "../../runtime/options.js";
import type { AnyView } from "../../runtime/types.js";
import type { View } from "../../runtime/view.js";
import { compensated } from "../engine/reduce.js";
import { flattened } from "../manipulation/reshaping.js";
import { scanOptions } from "../options.js";
import { delivered, elementFor } from "../output.js";
import type { Result } from "../result.js";
import { areExact, exactNumber, isChosen, plus, times, type Join } from "./exact.js";
import { dtypeAsked, type ReduceOptions } from "./reduction.js";
import type { NaNOption, ResultOptions } from "./reductions.js";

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
      data[p] = compensated((total = next), carry);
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
          data[p] = compensated(next, (sums[lane + 1]! += total - (next - added) + (value - added)));
        }
      }
    }
  }
}

/** A running total. Its loop for bigints gives whether none has wrapped. */
interface Scan {
  readonly name: string;
  readonly first: number;
  readonly ofFloats: (data: Float64Array, length: number, stride: number, skipNaN: boolean) => void;
  readonly ofBigints: (data: BigInt64Array, length: number, stride: number) => boolean;
  readonly join: Join;
  /** Up to this length, no lane of 32-bit integers outgrows a float. */
  readonly safeLength: number;
}

const SUM: Scan = {
  name: "cumsum",
  first: 0,
  ofFloats: (data, length, stride, skipNaN) =>
    stride === 1 ? scanLanes(data, length, skipNaN) : scanRows(data, length, stride, skipNaN),
  ofBigints(data, length, stride) {
    let fits = true;
    for (let start = 0; start < data.length; start += length * stride) {
      for (let p = start + stride; p < start + length * stride; p++) {
        const total = (data[p] = data[p]! + data[p - stride]!);
        if (data[p] !== total) fits = false;
      }
    }
    return fits;
  },
  join: plus,
  safeLength: 2_097_152,
};

const PRODUCT: Scan = {
  name: "cumulativeProd",
  first: 1,
  ofFloats(data, length, stride, skipNaN) {
    if (skipNaN) for (let p = 0; p < data.length; p++) if (data[p] !== data[p]) data[p] = 1;
    for (let start = 0; start < data.length; start += length * stride)
      for (let p = start + stride; p < start + length * stride; p++) data[p]! *= data[p - stride]!;
  },
  ofBigints(data, length, stride) {
    let fits = true;
    for (let start = 0; start < data.length; start += length * stride) {
      for (let p = start + stride; p < start + length * stride; p++) {
        const total = (data[p] = data[p]! * data[p - stride]!);
        if (data[p] !== total) fits = false;
      }
    }
    return fits;
  },
  join: times,
  safeLength: 1,
};

/** The scan of integers in C order, by totals of any size, of which `finish` makes elements of a dtype. */
function exactScan(lanes: View, axis: number, join: Join, dtype: Dtype, finish: (total: bigint) => unknown): View {
  const [result, length, stride] = [create(lanes, dtype, lanes), lanes.shape[axis]!, lanes.strides[axis]!];
  const [from, to] = [lanes.storage as BigInt64Array, result.storage as unknown[]];
  for (let start = 0; start < from.length; start += length * stride) {
    for (let first = start; first < start + stride; first++) {
      let total = BigInt(from[first]!);
      to[first] = finish(total);
      for (let p = first + stride; p < start + length * stride; p += stride)
        to[p] = finish((total = join(total, BigInt(from[p]!))));
    }
  }
  return result;
}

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
) => Or<OptionIn<Options, "out">, Scanned<Solid<OptionIn<Options, "dtype">>, T, A, AxesAsked<Options, Given>>>;

/** The same with `first` before each lane. */
function withInitial(array: View, axis: number, first: number): View {
  const length = array.shape[axis]!;
  const result = create(array, array.dtype, { shape: replaced(array.shape, axis, length + 1), bases: array.bases });
  part(result, axis, 0, 1).fill(cast(first, array.dtype));
  copy(part(result, axis, 1, length), array);
  return result;
}

function scanning({ name, first, ofFloats, ofBigints, join, safeLength }: Scan): Untyped {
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
    const [out, policy, length] = [options.out as View | undefined, policyOf(name, options), shape[axis]!];
    const isBig = usual !== "float64";
    const mayOutgrow = isBig
      ? dtype !== usual || policy.overflow !== "wrap"
      : isIntegral(view.dtype) && length > safeLength;
    // The scan works in `out` itself where that is laid out as its own copy would be, and cannot fail.
    const isAlike = out?.dtype === usual && out.order === "c" && out.storage.length === view.size;
    const isInPlace = isAlike && view.dtype !== "bool" && !isFlat && !hasInitial && !mayOutgrow;
    const copied = (): View => (isFlat ? flattened(recast(view, usual)) : recast(view, usual));
    let lanes = isInPlace ? out.assign(view) : copied();
    const [data, stride] = [lanes.storage, lanes.strides[axis]!];
    if (lanes.size > 0) {
      if (!isBig) ofFloats(data as Float64Array, length, stride, skipNaN);
      const hasWrapped = isBig && !ofBigints(data as BigInt64Array, length, stride);
      if (mayOutgrow && (isBig ? hasWrapped : !areExact(data as Float64Array))) {
        const finish = (total: bigint): unknown =>
          isBig || isChosen(options) ? elementFor(total, dtype, policy) : exactNumber(name, total);
        lanes = exactScan(copied(), axis, join, dtype, finish);
      }
    }
    return (
      isInPlace ? out : delivered(hasInitial ? withInitial(lanes, axis, first) : lanes, dtype, out, policy)
    ) as never;
  };
}

/**
 * The running sum. It is as accurate as `sum`.
 * @throws RangeError `OVERFLOW` if a sum of integers does not fit, or for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * cumsum(Array2D.from([[1, 2], [3, 4]]), { axis: 0 }).toNested(); // [[1, 2], [4, 6]]
 */
export const cumsum: Scanning = /* @__PURE__ */ scanning(SUM);

/**
 * The running product. Numbers multiply in float64, and integers exactly.
 * @throws RangeError `OVERFLOW` if a product of integers does not fit, or for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * cumulativeProd([2, 3, 4]).toNested(); // [2, 6, 24]
 */
export const cumulativeProd: Scanning = /* @__PURE__ */ scanning(PRODUCT);
