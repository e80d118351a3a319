import { elementType } from "../runtime/dtype.js";
import type { Passed } from "../runtime/option-types.js";
import { flagOf } from "../runtime/options.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, type View } from "../runtime/view.js";
import { axisOf, typedView } from "./arguments.js";
import { settled } from "./loops.js";
import type { ReduceOptions } from "./reduction.js";
import type { NaNOption } from "./reductions.js";
import { converted, create } from "../dynamic/results.js";
import type { Result } from "./result.js";
import type { AxesAsked, Axis, AxisOption, ElementIn, NumericView, RankOf, Viewing } from "./types.js";
import { flattened } from "./reshaping.js";
import { checkResult, scanOptions } from "./options.js";

// Both scans work in place on an array in C order, where a lane has `length` elements that lie `stride` apart.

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

function scanBigints(data: BigInt64Array, length: number, stride: number): void {
  for (let p = 0; p < data.length; p++) if (p % (length * stride) >= stride) data[p]! += data[p - stride]!;
}

/** A copy to scan. Booleans count as 0 and 1. */
function startOf(view: View): View {
  if (view.dtype !== "bool") return converted(view, elementType(view.dtype) === "bigint" ? view.dtype : "float64");
  const values = view.values();
  return create(view, "float64", view).fillWith(() => Number(values.next().value));
}

/**
 * The running sum along an axis, or without one, over all elements in index order, as a vector.
 * It is as accurate as `sum`.
 * @example
 * cumsum(Array2D.from([[1, 2], [3, 4]]), { axis: 0 }).toNested(); // [[1, 2], [4, 6]]
 */
export function cumsum<
  A extends NumericView,
  const Given extends Axis<A> | undefined = undefined,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
  const Options = never,
  ValueA = unknown,
>(
  a: Viewing<A, T, N, NumericView, ValueA>,
  ...options: Passed<Options, [options?: AxisOption<Given, N> & NaNOption]>
): Result<AnyView<T extends bigint ? bigint : number>, "scan", A, AxesAsked<Options, Given>>;
export function cumsum(a: unknown, options?: ReduceOptions): unknown {
  checkView(a);
  const { axis: given, skipNaN: skips } = scanOptions(options);
  const skipNaN = flagOf("skipNaN", skips);
  const axis = axisOf(a, given ?? 0);
  const copy = startOf(typedView(a));
  checkResult(options, copy.dtype);
  const result = given === undefined && a.rank > 1 ? flattened(copy) : copy;
  const [length, stride] = [result.shape[axis]!, result.strides[axis]!];
  if (result.size === 0) return result;
  if (result.dtype !== "float64") scanBigints(result.storage as BigInt64Array, length, stride);
  else if (stride === 1) scanLanes(result.storage as Float64Array, length, skipNaN);
  else scanRows(result.storage as Float64Array, length, stride, skipNaN);
  return result;
}
