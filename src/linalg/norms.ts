// Norms of vectors and of matrices.

import { axesIn, numbersOf, viewOf, type Untyped } from "../dynamic/arguments.js";
import type { Arrayed, AxesFor, Axis, FloatOf, Made, Minus, Ranked, RankIn } from "../dynamic/operand-types.js";
import { asFloat64, create, asStrided, without } from "../dynamic/results.js";
import { abs, count, divide, max, min, pow, square, sum } from "../math/index.js";
import { invalidArgument } from "../runtime/errors.js";
import { defer, fuse } from "../runtime/kernels/fusion.js";
import { flagOf, optionsReader } from "../runtime/options.js";
import type { View } from "../runtime/view.js";
import { matricesOf } from "./batch.js";
import { svdvals } from "./spectra.js";
import type { Matrices } from "./types.js";

const FOREIGN = { dim: "axis", p: "ord", order: "ord", keepdim: "keepDims" };
const vectorOptions = /* @__PURE__ */ optionsReader(["axis", "keepDims", "ord"], FOREIGN);
const matrixOptions = /* @__PURE__ */ optionsReader(["keepDims", "ord"], { ...FOREIGN, axis: "", dim: "" });

const dataOf = (view: View): Float64Array => view.storage as Float64Array;

/** The norms of float64 along some axes, which stay. */
function normsOf(a: View, axis: readonly number[], ord: number): View {
  const along = { axis, keepDims: true };
  if (ord === 0) return fuse(count, a, along) as View;
  if (ord === 1 || axis.some((it) => a.shape[it] === 0)) return fuse(sum, defer(abs, a), along) as View;
  if (ord === 2) {
    const sums = fuse(sum, defer(square, a), along) as View;
    if (dataOf(sums).every((it) => it > 1e-280 && it < Infinity))
      return (dataOf(sums).set(dataOf(sums).map(Math.sqrt)), sums);
  }
  // Powers of shares of the element that counts most neither overflow nor vanish.
  const units = fuse(ord > 0 ? max : min, defer(abs, a), along) as View;
  if (!Number.isFinite(ord)) return units;
  const sums = dataOf(fuse(sum, defer(pow, defer(divide, defer(abs, a), units), ord), along) as View);
  dataOf(units).forEach(
    (it, n, all) =>
      (all[n] = it > 0 && it < Infinity ? it * (ord === 2 ? Math.sqrt(sums[n]!) : sums[n]! ** (1 / ord)) : it),
  );
  return units;
}

/** Norms whose `axes` have an extent of 1, as they are asked for. */
function finished(norms: View, { dtype }: View, axes: readonly number[], keepDims: unknown): unknown {
  const kept = flagOf("keepDims", keepDims) ? [] : axes;
  const [shape, bases] = [without(norms.shape, kept), without(norms.bases, kept)];
  if (shape.length === 0) return dataOf(norms)[0];
  const result = create(norms, dtype === "float32" ? dtype : "float64", { shape, bases });
  dataOf(result).set(dataOf(norms));
  return result;
}

type Left<A, N extends number, Count extends number, Keeps> = Keeps extends true
  ? Made<N, number, FloatOf<A>>
  : Made<Minus<N, Count>, number, FloatOf<A>> | (number extends N ? number : never);

type VectorNorms<A, N extends number, Given, Keeps> = Given extends undefined
  ? Keeps extends true
    ? Made<N, number, FloatOf<A>>
    : number
  : Left<A, N, Given extends readonly unknown[] ? Given["length"] : 1, Keeps>;

/**
 * The length of all elements, or of those along some axes. `ord` is the power, by default 2. With 0 it counts those that are
 * not 0, and with an infinity it gives the largest or the smallest magnitude. No step overflows.
 * @throws RangeError for an axis that the array lacks.
 * @example
 * vectorNorm([[3, 4], [5, 12]], { axis: 1 }).toNested(); // [5, 13]
 */
export function vectorNorm<
  A extends Arrayed<number>,
  const Given extends Axis<A> | readonly Axis<A>[] | undefined = undefined,
  const Keeps extends boolean | undefined = false,
  N extends number = RankIn<A>,
>(
  a: Ranked<A, N>,
  options?: {
    /** One axis or some. By default all elements are one vector. */
    readonly axis?: AxesFor<Given, N>;
    /** Keeps those axes, with an extent of 1. */
    readonly keepDims?: Keeps;
    /** The power, by default 2. */
    readonly ord?: number | undefined;
  },
): NoInfer<VectorNorms<A, N, Given, Keeps>>;
export function vectorNorm(given: unknown, options?: { axis?: unknown; keepDims?: unknown; ord?: unknown }): unknown {
  const [source, { axis, keepDims, ord = 2 }] = [viewOf(given), vectorOptions(options)];
  const [axes, a] = [axesIn(source, axis), numbersOf("vectorNorm", source)];
  if (typeof ord !== "number" || Number.isNaN(ord)) throw invalidArgument("a number as ord", ord);
  return finished(normsOf(asFloat64(a), axes, ord), a, axes, keepDims);
}

const ORDERS: readonly unknown[] = ["fro", "nuc", 1, -1, 2, -2, Infinity, -Infinity];

/**
 * The norm of each matrix. `ord` is `"fro"`, the default; `"nuc"`, the sum of the singular values; 2, the largest of those; 1, the
 * largest sum of magnitudes in a column; or `Infinity`, in a row. A negative number gives the smallest.
 * @throws TypeError for another `ord`.
 * @example
 * matrixNorm([[1, -2], [3, 4]], { ord: 1 }); // 6
 */
export function matrixNorm<
  A extends Arrayed<number>,
  const Keeps extends boolean | undefined = false,
  N extends number = RankIn<A>,
>(
  a: Matrices<A, N>,
  options?: {
    /** Keeps the last two axes, with extents of 1. */
    readonly keepDims?: Keeps;
    /** Which norm. The default is `"fro"`. */
    readonly ord?: "fro" | "nuc" | number | undefined;
  },
): NoInfer<Left<A, N, 2, Keeps>>;
export function matrixNorm(given: unknown, options?: { keepDims?: unknown; ord?: unknown }): unknown {
  const [view, { keepDims, ord = "fro" }] = [matricesOf("matrixNorm", given), matrixOptions(options)];
  if (!ORDERS.includes(ord)) throw invalidArgument(`one of ${ORDERS.join(", ")} as ord`, ord);
  const [a, axes] = [asFloat64(view), [view.rank - 2, view.rank - 1]];
  if (ord === "fro") return finished(normsOf(a, axes, 2), view, axes, keepDims);
  let parts: View;
  if (ord === "nuc" || Math.abs(ord as number) === 2) {
    const values = (svdvals as unknown as Untyped)(a) as View;
    parts = asStrided(values, { offset: 0, shape: [...values.shape, 1], strides: [...values.strides, 0] }, a.bases);
  } else parts = normsOf(a, [axes[Math.abs(ord as number) === 1 ? 0 : 1]!], 1);
  return finished(normsOf(parts, axes, ord === "nuc" ? 1 : (ord as number) * Infinity), view, axes, keepDims);
}
