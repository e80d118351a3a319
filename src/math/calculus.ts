// Differences, slopes, and values between samples.

import { axisOf, integerOf, numberOf, numbersOf, typedView, viewOf, type Untyped } from "../dynamic/arguments.js";
import { checkShape } from "../dynamic/errors.js";
import { isPrimitive } from "../dynamic/lists.js";
import type {
  Arrayed,
  Axis,
  AxisFor,
  AxisOption,
  Beside,
  Input,
  ItemIn,
  ListOfRank,
  NumericArray,
  Ranked,
  RankIn,
} from "../dynamic/operand-types.js";
import { boundOf } from "../dynamic/ordering.js";
import { isGuarded, policyOf, type OverflowOption } from "../dynamic/overflow.js";
import { converted, create, part, asStrided, replaced } from "../dynamic/results.js";
import { elementType, isIntegral } from "../runtime/dtype-table.js";
import { checkValue } from "../runtime/dtype.js";
import { listOf, RankwiseRangeError, show } from "../runtime/errors.js";
import { axesOf, broadcastLayout } from "../runtime/layout.js";
import type { AnyView } from "../runtime/types.js";
import type { View } from "../runtime/view.js";
import { combined } from "./elementwise/apply.js";
import { subtract } from "./elementwise/arithmetic.js";
import { notEqual } from "./elementwise/logic.js";
import { mapValues } from "./indexing/sorting.js";
import { mapLanes } from "./lanes.js";
import { join } from "./manipulation/joining.js";
import { checkResult, differenceOptions, gradientOptions, interpolationOptions } from "./options.js";
import { delivered } from "./output.js";
import { floating, promote } from "./promotion.js";
import type { Result } from "./result.js";

/** The options of {@link diff}. */
export interface DifferenceOptions<T> extends OverflowOption {
  /** How many times to take the differences. The default is 1. */
  readonly n?: number | undefined;
  /** What first goes before the elements: a value, or an array that differs only on that axis. It takes on the array's dtype. */
  readonly prepend?: Beside<T> | undefined;
  /** The same after them. */
  readonly append?: Beside<T> | undefined;
}

/** Applies `between` to each element and the one before it, so many times. */
function differences(view: View, axis: number, times: number, between: (x: View, y: View) => View): View {
  let result = view;
  for (let left = times; left > 0 && result.shape[axis]! > 0; left--) {
    const length = result.shape[axis]! - 1;
    result = between(part(result, axis, 1, length), part(result, axis, 0, length));
  }
  return result;
}

/**
 * Each element minus the one before it along an axis, by default the last, in the same dtype. Booleans give whether they differ.
 * @throws RangeError `OVERFLOW` if an integer result does not fit, or for an axis that the array lacks, or an `n` below 0.
 * @example
 * diff([1, 4, 9]).toNested(); // [3, 5]
 */
export function diff<A extends NumericArray, const Given extends Axis<A> = number, N extends number = RankIn<A>>(
  a: Ranked<A, N>,
  options?: AxisOption<Given, N> & DifferenceOptions<ItemIn<A>>,
): Result<AnyView<ItemIn<A>>, "unary", A>;
export function diff(a: unknown, options?: { axis?: unknown } & DifferenceOptions<unknown>): unknown {
  const [source, given] = [viewOf(a), differenceOptions(options)];
  const [axis, times, view] = [axisOf(source, given.axis ?? -1), integerOf("n", given.n ?? 1, 0), typedView(source)];
  checkResult(options, view.dtype);
  const [before, after] = (["prepend", "append"] as const).map((name) => {
    if (given[name] === undefined) return [];
    const [isOne, slab] = [isPrimitive(given[name]), replaced(view.shape, axis, 1)];
    const end = typedView(viewOf(isOne ? [given[name]] : given[name], view.dtype));
    promote([view, end]);
    if (isIntegral(view.dtype) && end.dtype !== view.dtype) for (const it of end.values()) checkValue(view.dtype, it);
    if (!isOne) checkShape(name, end.shape, replaced(view.shape, axis, end.shape[axis] ?? 1));
    return [converted(asStrided(end, isOne ? broadcastLayout(end, slab) : end, view.bases), view.dtype)];
  });
  const whole = before!.length + after!.length > 0 ? join([...before!, view, ...after!], axis) : view;
  const policy = policyOf("diff", given);
  if (times === 0 || whole.shape[axis] === 0) return whole === view ? converted(view) : whole;
  if (view.dtype === "bool") return differences(whole, axis, times, notEqual as unknown as Untyped);
  const stepwise = (from: View, overflow?: unknown): View =>
    differences(from, axis, times, (x, y) => (subtract as unknown as Untyped)(x, y, { overflow }));
  if (!isGuarded(view.dtype, policy) || (times === 1 && policy.overflow)) return stepwise(whole, policy.overflow);
  try {
    return stepwise(whole);
  } catch (error) {
    if ((error as RankwiseRangeError).code !== "OVERFLOW") throw error;
  }
  // A difference on the way may overflow, and yet the last one fit.
  const exact =
    elementType(view.dtype) === "number"
      ? stepwise(converted(whole, "float64"))
      : differences(whole, axis, times, (x, y) =>
          combined(create(x, "generic", x), x, y, (p: bigint, q: bigint) => p - q),
        );
  return delivered(exact, view.dtype, undefined, policy);
}

/** The distance between samples, or their coordinates. */
type Spacing = number | Arrayed<number>;

/** The slopes of lanes that lie end to end. Inside, they are of second order, also where the steps are uneven. */
function slopesOf(values: Float64Array, length: number, spacing: number | Float64Array): Float64Array {
  const slopes = new Float64Array(values.length);
  const stepAt = (n: number): number => (typeof spacing === "number" ? spacing : spacing[n + 1]! - spacing[n]!);
  for (let start = 0, last = length - 1; start < values.length; start += length, last += length) {
    slopes[start] = (values[start + 1]! - values[start]!) / stepAt(0);
    slopes[last] = (values[last]! - values[last - 1]!) / stepAt(length - 2);
    if (typeof spacing === "number") {
      for (let at = start + 1; at < last; at++) slopes[at] = (values[at + 1]! - values[at - 1]!) / (2 * spacing);
      continue;
    }
    for (let at = start + 1; at < last; at++) {
      const [left, right] = [stepAt(at - start - 1), stepAt(at - start)];
      const [fall, rise] = [(values[at]! - values[at - 1]!) / left, (values[at + 1]! - values[at]!) / right];
      slopes[at] = (fall * right + rise * left) / (left + right);
    }
  }
  return slopes;
}

function slopesAlong(view: View, axis: number, given: unknown): View {
  const [length, base] = [view.shape[axis]!, view.bases[axis]!];
  if (length < 2)
    throw new RankwiseRangeError(
      "INVALID_SHAPE",
      `gradient needs two elements on axis ${axis}, got shape ${show(view.shape)}`,
    );
  const coordinates = typeof given === "number" ? undefined : numbersOf("gradient", given, 1);
  if (coordinates) checkShape("spacing", coordinates.shape, [length]);
  const spacing = coordinates ? (converted(coordinates, "float64").storage as Float64Array) : (given as number);
  const dtype = floating(view.dtype);
  return mapLanes(view, axis, { length, base }, [dtype], (lanes) => {
    const slopes = slopesOf(converted(lanes, "float64").storage as Float64Array, length, spacing);
    return [dtype === "float32" ? new Float32Array(slopes) : slopes];
  })[0]!;
}

type Slopes<A> = Result<AnyView<number>, "floatUnary", A>;

/**
 * The slope along an axis: by central differences inside, and one-sided ones at the ends. `spacing` is the distance
 * between samples, by default 1, or their coordinates.
 * @throws RangeError if the axis has fewer than two elements.
 * @example
 * gradient([[1, 2], [5, 8]], { axis: 0, spacing: 2 }).toNested(); // [[2, 3], [2, 3]]
 */
export function gradient<A extends Arrayed<number>, const Given extends Axis<A>, N extends number = RankIn<A>>(
  a: Ranked<A, N>,
  options: {
    /** The axis, by number or by name. */
    readonly axis: AxisFor<Given, N>;
    /** The distance between neighbours, or their coordinates. The default is 1. */
    readonly spacing?: Spacing | undefined;
  },
): Slopes<A>;
/**
 * The slopes of a vector; or of any other array, a list of them along each axis. Then `spacing` may be a list with one for each.
 * @example
 * gradient([1, 4, 9]).toNested(); // [3, 4, 5]
 */
export function gradient<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Ranked<A, N>,
  options?: {
    /** The axis, by number or by name. */
    readonly axis?: undefined;
    /** The distance between neighbours, or their coordinates. The default is 1. */
    readonly spacing?: Spacing | readonly Spacing[] | undefined;
  },
): N extends 1 ? Slopes<A> : ListOfRank<Slopes<A>, N> | (number extends N ? Slopes<A> : never);
export function gradient(a: unknown, options?: { axis?: unknown; spacing?: unknown }): unknown {
  const [source, { axis, spacing = 1 }] = [viewOf(a), gradientOptions(options)];
  const view = numbersOf("gradient", source);
  checkResult(options, floating(view.dtype));
  if (axis !== undefined || view.rank === 1) return slopesAlong(view, axisOf(source, axis ?? 0), spacing);
  const each = listOf(view.rank, "spacings", typeof spacing === "number" ? view.shape.map(() => spacing) : spacing);
  return axesOf(view.rank).map((it) => slopesAlong(view, it, each[it]));
}

/**
 * The values at `x` of the straight lines through the points `(xs, ys)`. Before the first point they are `left`, and after
 * the last `right`, which by default are the values there.
 * @throws RangeError if `xs` is empty, falls, or holds NaN.
 * @example
 * interp([0.5, 9], [0, 1], [10, 20]).toNested(); // [15, 20]
 */
export function interp<X extends Input<number>>(
  x: X,
  xs: Arrayed<number>,
  ys: Arrayed<number>,
  options?: {
    /** The value before the first point, by default the first of `ys`. */
    readonly left?: number | undefined;
    /** The value after the last point, by default the last of `ys`. */
    readonly right?: number | undefined;
  },
): Result<AnyView<number> | number, "cast", X, undefined, [number, "float64"]>;
export function interp(
  x: unknown,
  givenXs: unknown,
  givenYs: unknown,
  options?: { left?: unknown; right?: unknown },
): unknown {
  const points = [givenXs, givenYs].map((it) => numbersOf("interp", it, 1));
  const views = points.map((it) => converted(it, "float64"));
  checkShape("ys", views[1]!.shape, views[0]!.shape);
  const [xs, ys] = views.map(({ storage }) => storage) as [Float64Array, Float64Array];
  if (xs.length === 0 || xs.some((it, n) => !(it >= xs[Math.max(n - 1, 0)]!)))
    throw new RankwiseRangeError(
      "INVALID_RANGE",
      "interp needs one point or more, whose xs never fall and are not NaN",
    );
  const given = interpolationOptions(options);
  const [left, right] = [numberOf("left", given.left ?? ys[0]), numberOf("right", given.right ?? ys.at(-1))];
  checkResult(options, "float64");
  const operand = typeof x === "number" ? x : numbersOf("interp", x);
  function valueAt(at: number): number {
    const n = boundOf(xs, at, true) - 1;
    if (n < 0 || at !== at) return n < 0 ? left : NaN;
    if (xs[n] === at || n === xs.length - 1) return xs[n] === at ? ys[n]! : right;
    const slope = (ys[n + 1]! - ys[n]!) / (xs[n + 1]! - xs[n]!);
    // With an infinite end, one of these may still give a value.
    const value = slope * (at - xs[n]!) + ys[n]!;
    return value === value ? value : ys[n] === ys[n + 1] ? ys[n]! : slope * (at - xs[n + 1]!) + ys[n + 1]!;
  }
  /** A point that only the rounding to float32 has put past an end lies on it. */
  function singleAt(at: number): number {
    const nearest = Math.min(Math.max(at, xs[0]!), xs[xs.length - 1]!);
    return valueAt(Math.fround(nearest) === Math.fround(at) ? nearest : at);
  }
  const fitsInFloat32 = [operand, points[0]].some((it) => typeof it === "object" && it.dtype === "float32");
  return mapValues(operand, views[0]!, "float64", fitsInFloat32 ? singleAt : valueAt);
}
