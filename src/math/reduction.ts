// What every reduction does around its inner loop.

import { allocate } from "../runtime/allocator.js";
import { elementType, type Dtype } from "../runtime/dtype.js";
import { RankwiseRangeError, show } from "../runtime/errors.js";
import { product } from "../runtime/integer.js";
import { axesOf, denseLayout, type Layout } from "../runtime/layout.js";
import { flagOf } from "../runtime/options.js";
import { traverse } from "../runtime/traversal.js";
import { checkView, type View } from "../runtime/view.js";
import { axesIn, typedView } from "./arguments.js";
import { settled, type FoldLoops } from "./loops.js";
import { create, partsOf, without } from "../dynamic/results.js";
import { checkResult } from "./options.js";

export interface ReduceOptions {
  readonly axis?: unknown;
  readonly keepDims?: boolean | undefined;
  readonly skipNaN?: boolean | undefined;
}

/** A view, and the axes to reduce it over. */
export interface Reduction {
  readonly view: View;
  readonly axes: readonly number[];
  /** Whether there may be NaNs that are to be left out. */
  readonly skipsNaN: boolean;
  readonly isBig: boolean;
  /** How many elements go into each result, and how many results there are. */
  readonly count: number;
  readonly size: number;
}

/** One value for each element of the result, in C order. */
export type Totals = Float64Array | bigint[];

const NONE = new Float64Array(0);

/** How many results are worked out at a time. Their totals take several times the memory of a narrow result. */
const BATCH = 1 << 16;

/** `options` have been read. */
export function reductionOf(source: unknown, { axis, skipNaN }: ReduceOptions): Reduction {
  checkView(source);
  const axes = axesIn(source, axis);
  const view = typedView(source);
  return {
    view,
    axes,
    skipsNaN: flagOf("skipNaN", skipNaN) && view.dtype.startsWith("float"),
    isBig: elementType(view.dtype) === "bigint",
    count: product(axes.map((it) => view.shape[it]!)),
    size: product(without(view.shape, axes)),
  };
}

/** Refuses a reduction that has no value for no elements. */
export function checkNotEmpty(name: string, { view, count }: Reduction): void {
  if (count === 0)
    throw new RankwiseRangeError(
      "INVALID_SHAPE",
      `${name} needs at least one element to choose from, got shape ${show(view.shape)}`,
    );
}

/** A layout of the view's shape that counts in C order along the reduced axes, or along the others, and stands still on the rest. */
export function counting({ view: { shape }, axes }: Reduction, which: "reduced" | "kept"): Layout {
  const counts = (axis: number): boolean => axes.includes(axis) === (which === "reduced");
  const { strides } = denseLayout(
    shape.map((extent, axis) => (counts(axis) ? extent : 1)),
    "c",
  );
  return { offset: 0, shape, strides: strides.map((stride, axis) => (counts(axis) ? stride : 0)) };
}

export function totalsOf(size: number, start: number | bigint): Totals {
  return (allocate(typeof start === "bigint" ? "generic" : "float64", size) as bigint[]).fill(start as bigint);
}

/** Folds the elements into one total for each result. With `isSum`, each gets its carry. */
export function fold(
  reduction: Reduction,
  loops: FoldLoops,
  start: number | bigint,
  isSum = false,
  centres: Float64Array = NONE,
): Totals {
  const { view, size } = reduction;
  const totals = totalsOf(size, start);
  const carries = isSum && start === 0 ? (totalsOf(size, 0) as Float64Array) : NONE;
  const state = { totals, carries, centres };
  const loop = loops[view.dtype]!;
  traverse(
    [view, counting(reduction, "kept")],
    (rows, columns, at, down, step) => loop(view.storage, state, at, down, step, rows, columns),
    Infinity,
    0,
  );
  for (let n = 0; n < carries.length; n++) totals[n] = settled(totals[n] as number, carries[n]!);
  return totals;
}

/** The result of a reduction: an array over the axes that are left, or if none is, the one value. */
export function resultOf(
  whole: Reduction,
  options: ReduceOptions,
  dtype: Dtype,
  reduce: (part: Reduction) => Totals,
): unknown {
  const { view, axes } = whole;
  const keepDims = flagOf("keepDims", options.keepDims);
  checkResult(options, dtype);
  if (axes.length === view.rank && !keepDims) return dtype === "bool" ? reduce(whole)[0] !== 0 : reduce(whole)[0];
  const domain = keepDims
    ? { shape: view.shape.map((extent, axis) => (axes.includes(axis) ? 1 : extent)), bases: view.bases }
    : { shape: without(view.shape, axes), bases: without(view.bases, axes) };
  const result = create(view, dtype, domain);
  let done = 0;
  for (const part of partsOf(view, BATCH, without(axesOf(view.rank), axes))) {
    const size = product(without(part.shape, axes));
    (result.storage as Float64Array).set(reduce({ ...whole, view: part, size }) as Float64Array, done);
    done += size;
  }
  return result;
}
