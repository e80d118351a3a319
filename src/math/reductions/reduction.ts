// What every reduction does around its loops.

import { axesIn, typedView, viewOf } from "../../dynamic/arguments.js";
import { checkDtype } from "../../dynamic/casting.js";
import { policyOf } from "../../dynamic/overflow.js";
import { create, replaced, without } from "../../dynamic/results.js";
import { elementType, isFloat } from "../../runtime/dtype-table.js";
import { storedAs, type Dtype } from "../../runtime/dtype.js";
import { RankwiseRangeError, show } from "../../runtime/errors.js";
import { product } from "../../runtime/integer.js";
import { axesOf, denseLayout, type Domain, type Layout } from "../../runtime/layout.js";
import { allocate } from "../../runtime/memory/allocator.js";
import { flagOf } from "../../runtime/options.js";
import { traverse } from "../../runtime/traversal.js";
import type { View } from "../../runtime/view.js";
import { materialise } from "../engine/evaluate.js";
import type { Reducer } from "../engine/kernel.js";
import { likeOf, LazyExpression, type ArrayOperand } from "../engine/lazy-expression.js";
import { reduceInto, reduceShort, STARTS } from "../engine/reduce.js";
import { checkResult } from "../options.js";
import { checkOut, elementFor, storeValues } from "../output.js";
import { isChosen } from "./exact.js";

export interface ReduceOptions {
  readonly axis?: unknown;
  readonly keepDims?: boolean | undefined;
  readonly skipNaN?: boolean | undefined;
  readonly dtype?: unknown;
  readonly out?: unknown;
  readonly overflow?: unknown;
}

/** An operand or a part of it, and the axes to reduce that over. */
export interface Reduction {
  readonly source: ArrayOperand;
  /** Where the part lies. A result that is lazy counts as an array in C order. */
  readonly layout: Layout;
  readonly axes: readonly number[];
  /** Whether there may be NaNs that are to be left out. */
  readonly skipsNaN: boolean;
  /** Whether it holds bigints. It is then a view. */
  readonly isBig: boolean;
  /** How many elements go into each result, and how many results there are. */
  readonly count: number;
  readonly size: number;
}

/** One value for each element of the result, in C order. */
export type Totals = Float64Array | bigint[];

/** How many results are worked out at a time. Their totals take several times the memory of a narrow result. */
const BATCH = 1 << 16;

/** `options` have been read. */
export function reductionOf(given: unknown, { axis, skipNaN }: ReduceOptions): Reduction {
  const isLazy = given instanceof LazyExpression && !given.value && elementType(given.dtype) !== "bigint";
  const operand = isLazy ? given : viewOf(given instanceof LazyExpression ? materialise(given) : given);
  const axes = axesIn(operand, axis);
  const source = operand instanceof LazyExpression ? operand : typedView(operand);
  const { shape, dtype } = source;
  return {
    source,
    layout:
      source instanceof LazyExpression
        ? denseLayout(shape, "c")
        : { offset: source.offset, shape, strides: source.strides },
    axes,
    skipsNaN: flagOf("skipNaN", skipNaN) && isFloat(dtype),
    isBig: elementType(dtype) === "bigint",
    count: axis === undefined ? source.size : product(axes.map((it) => shape[it]!)),
    size: axis === undefined ? 1 : product(without(shape, axes)),
  };
}

/** Refuses a reduction that has no value for no elements. */
export function checkNotEmpty(name: string, { source, count }: Reduction): void {
  if (count === 0)
    throw new RankwiseRangeError(
      "INVALID_SHAPE",
      `${name} needs at least one element to choose from, got shape ${show(source.shape)}`,
    );
}

/** A layout of the part's shape that counts in C order along the reduced axes, or along the others, and stands still on the rest. */
export function counting({ layout: { shape }, axes }: Reduction, which: "reduced" | "kept"): Layout {
  const strides = shape.map(() => 0);
  for (let axis = shape.length - 1, stride = 1; axis >= 0; axis--)
    if (axes.includes(axis) === (which === "reduced")) stride = (strides[axis] = stride) * shape[axis]!;
  return { offset: 0, shape, strides };
}

/** Only a term that takes the place keeps axes from being merged for its sake. */
function layoutsOf(it: Reduction, takesPlace: boolean): Layout[] {
  const kept = counting(it, "kept");
  return [it.layout, kept, takesPlace ? counting(it, "reduced") : kept];
}

/** Reduces the numbers into one total for each result. For an argmax, `centres` get the places. */
export function fold(it: Reduction, folds: Reducer, centres?: Float64Array): Float64Array {
  const short = it.count === it.source.size && reduceShort(it.source, folds, centres);
  if (short) return short;
  const totals = new Float64Array(it.size).fill(STARTS[folds.join]);
  reduceInto(totals, it.source, layoutsOf(it, folds.join === "argmax"), folds, centres);
  return totals;
}

/** The same for bigints, in any order, or for the numbers of an integer view. `join` also gets the number of the result, and the element's place among its own. */
export function reduceBigints<Total>(
  it: Reduction,
  start: Total,
  join: (total: Total, x: bigint, n: number, place: number) => Total,
): Total[] {
  const [totals, storage] = [
    (allocate("generic", it.size) as Total[]).fill(start),
    (it.source as View).storage as BigInt64Array,
  ];
  traverse(layoutsOf(it, true), (rows, columns, at, down, step) => {
    for (let row = 0; row < rows; row++) {
      let [p, n, place] = at.map((first, which) => first + row * down[which]!) as [number, number, number];
      for (let column = 0; column < columns; column++, p += step[0]!, n += step[1]!, place += step[2]!)
        totals[n] = join(totals[n]!, storage[p]!, n, place);
    }
  });
  return totals;
}

/** Cuts a layout along some axes into parts that follow each other in index order, with at most `limit` positions on those. */
export function* layoutParts(layout: Layout, limit: number, axes: readonly number[]): Generator<Layout, void, void> {
  const [{ offset, shape, strides }, [axis, ...inner]] = [layout, axes];
  const size = product(inner.map((it) => shape[it]!));
  if (axis === undefined || size * shape[axis]! <= limit) return yield layout;
  for (let start = 0, step = Math.max(1, Math.floor(limit / size)); start < shape[axis]!; start += step) {
    const own = replaced(shape, axis, Math.min(step, shape[axis]! - start));
    yield* layoutParts({ offset: offset + start * strides[axis]!, shape: own, strides }, limit, inner);
  }
}

/** Checks the options `dtype` and `out` for a result of this shape, and gives the dtype to make it in. */
export function dtypeAsked(options: ReduceOptions, shape: readonly number[], usual: Dtype): Dtype {
  const { dtype = usual, out } = options;
  checkDtype(dtype);
  if (out !== undefined) checkOut(out, shape, usual);
  checkResult(options, out?.dtype ?? dtype);
  return out === undefined ? dtype : out.dtype === "generic" ? usual : out.dtype;
}

export function domainOfReduction({ source: { shape, bases }, axes }: Reduction, { keepDims }: ReduceOptions): Domain {
  return flagOf("keepDims", keepDims)
    ? { shape: shape.map((extent, axis) => (axes.includes(axis) ? 1 : extent)), bases }
    : { shape: without(shape, axes), bases: without(bases, axes) };
}

/** The result of a reduction: an array over the axes that are left, or if none is, the one value. */
export function resultOf(
  name: string,
  whole: Reduction,
  options: ReduceOptions,
  usual: Dtype,
  reduce: (part: Reduction) => Totals,
): unknown {
  const { source, axes } = whole;
  if (options.axis === undefined && !options.keepDims && !isChosen(options)) {
    checkResult(options, usual);
    return usual === "bool" ? reduce(whole)[0] !== 0 : reduce(whole)[0];
  }
  const domain = domainOfReduction(whole, options);
  const [dtype, policy] = [dtypeAsked(options, domain.shape, usual), policyOf(name, options)];
  const valueOf = (total: unknown): unknown => (usual === "bool" ? total !== 0 : total);
  if (domain.shape.length === 0) {
    const value = valueOf(reduce(whole)[0]);
    if (!isChosen(options) || dtype === "generic") return value;
    return dtype === "bool" ? elementFor(value, dtype, policy) : storedAs(dtype, elementFor(value, dtype, policy));
  }

  const result = create(likeOf(source), dtype, domain);
  const storage = result.storage as Float64Array;
  let done = 0;
  for (const layout of layoutParts(whole.layout, BATCH, without(axesOf(source.rank), axes))) {
    const size = product(without(layout.shape, axes));
    const totals = reduce({ ...whole, layout, size });
    if (dtype === "generic") for (let n = 0; n < size; n++) storage[done + n] = valueOf(totals[n]) as number;
    else if (dtype === usual && !Array.isArray(totals)) storage.set(totals, done);
    else storeValues(result, done, totals, policy);
    done += size;
  }
  return options.out ? (options.out as View).assign(result) : result;
}
