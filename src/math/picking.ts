import { gather } from "./generated/gather.js";
import { checkConvertible, copy } from "../runtime/bulk.js";
import { ascending } from "../runtime/compare.js";
import { dtypeOf, type AnyStorage } from "../runtime/dtype.js";
import { invalidArgument, RankwiseRangeError, show } from "../runtime/errors.js";
import { place } from "../runtime/family.js";
import { unboxed } from "../runtime/integer.js";
import { axesOf, denseLayout, sameList } from "../runtime/layout.js";
import { indexError, isInside } from "../runtime/slice.js";
import { traverse } from "../runtime/traversal.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, View } from "../runtime/view.js";
import { axisOf } from "./arguments.js";
import { count } from "./reductions.js";
import { flattened } from "./reshaping.js";
import { classFor, converted, create, part, partsOf, replaced, without } from "../dynamic/results.js";
import type { Result } from "./result.js";
import type { Axis, AxisFor, AxisOption, ElementIn, RankOf, Seen, Viewing } from "./types.js";
import { axisOptions, checkResult } from "./options.js";

/** A list, a typed array or a view of rank 1. */
type Vector<T> = (ArrayLike<T> & Iterable<T>) | (AnyView<T> & { readonly rank: 1 });

/** From this many elements for each index, copying them as a block beats picking them one by one. */
const SLAB = 512;

/** How many indices are turned into positions at a time, so that no list as long as the array is kept. */
const BATCH = 1 << 14;

/** A list, a typed array or a vector, as a view based at 0. */
function vectorOf(what: string, list: unknown): View {
  if (list instanceof View) return (checkView(list, 1), list.reindex(0));
  if (!Array.isArray(list) && !(ArrayBuffer.isView(list) && "length" in list))
    throw invalidArgument(`a list of ${what}`, list);
  const storage = list as AnyStorage;
  return place(classFor(undefined, 1, dtypeOf(storage)), storage, denseLayout([storage.length], "c"), [0], "c");
}

/** A new array like `view`, with another length along an axis, which is based at 0. */
function resultFor(view: View, axis: number, length: number): View {
  return create(view, view.dtype, { shape: replaced(view.shape, axis, length), bases: replaced(view.bases, axis, 0) });
}

/** Copies the parts at these positions of an axis, counted from 0, to `result` from position `start` on. */
function pick(result: View, start: number, view: View, axis: number, positions: readonly number[]): void {
  if (result.size === 0 || positions.length === 0) return;
  const toAlong = result.strides[axis]!;
  if (toAlong >= SLAB)
    return positions.forEach((position, n) => copy(part(result, axis, start + n, 1), part(view, axis, position, 1)));
  const stride = view.strides[axis]!;
  const offsets = positions.map((position) => unboxed(position * stride));
  traverse([part(result, axis, start, 1), part(view, axis, 0, 1)], (rows, columns, at, down, step) =>
    gather[view.dtype]!(result.storage, view.storage, offsets, toAlong, at, down, step, rows, columns),
  );
}

/** The positions in index order at which each part of a mask is true. */
function* truthsOf(mask: View): Generator<number[]> {
  for (const piece of partsOf(mask, BATCH)) {
    const bytes = converted(piece, "bool").storage as Uint8Array;
    const positions: number[] = [];
    for (let n = 0; n < bytes.length; n++) if (bytes[n]) positions.push(n);
    yield positions;
  }
}

/**
 * A new array of the parts at these real indices of an axis, by default the first. That axis is based at 0.
 * @throws RangeError if an index is outside the axis.
 * @example
 * take(Array1D.from([5, 6, 7]), [2, 2, 0]).toNested(); // [7, 7, 5]
 */
export function take<
  A extends AnyView,
  const Given extends Axis<A> = number,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(
  a: A & Seen<T, N>,
  indices: Vector<number> | Vector<bigint>,
  options?: AxisOption<Given, N>,
): Result<AnyView<T>, "copy", A>;
export function take(a: unknown, indices: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  const axis = axisOf(a, axisOptions(options).axis ?? 0);
  checkResult(options, a.dtype);
  const [base, extent] = [a.bases[axis]!, a.shape[axis]!];
  const list = vectorOf("indices", indices);
  const result = resultFor(a, axis, list.size);
  for (let start = 0; start < list.size; start += BATCH) {
    const positions: number[] = [];
    for (let n = start, end = Math.min(list.size, start + BATCH); n < end; n++) {
      const given = list.get(n);
      const index = typeof given === "bigint" ? Number(given) : given;
      if (!isInside(index, base, extent)) throw indexError(a, axis, index);
      positions.push(index - base);
    }
    pick(result, start, a, axis, positions);
  }
  return result;
}

/**
 * A new array of the parts along an axis where a mask of that length is true. That axis is based at 0.
 * @example
 * compress(identity(2), [false, true], { axis: 0 }).toNested(); // [[0, 1]]
 */
export function compress<
  A extends AnyView,
  const Given extends Axis<A>,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(
  a: A & Seen<T, N>,
  mask: Vector<boolean>,
  options: { readonly axis: AxisFor<Given, N> },
): Result<AnyView<T>, "copy", A>;
/**
 * A new vector of the elements where a mask of the same shape is true, in index order.
 * @example
 * compress(arange(4), greater(arange(4), 1)).toNested(); // [2, 3]
 */
export function compress<A extends AnyView, T = ElementIn<A>, N extends number = RankOf<A>>(
  a: A & Seen<T, N>,
  mask: Seen<boolean, NoInfer<N>> | (N extends 1 ? readonly boolean[] : never),
): Result<AnyView<T> & { readonly rank: 1 }, "flatCopy", A>;
export function compress(a: unknown, mask: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  const given = axisOptions(options).axis;
  const axis = axisOf(a, given ?? 0);
  checkResult(options, a.dtype);
  const flags = mask instanceof View ? (checkView(mask), mask) : vectorOf("booleans", mask);
  const expected = given === undefined ? a.shape : [a.shape[axis]!];
  if (!sameList(flags.shape, expected))
    throw new RankwiseRangeError(
      "SHAPE_MISMATCH",
      `the mask has shape ${show(flags.shape)}, expected ${show(expected)}`,
    );
  checkConvertible(flags, "bool");
  const length = (count as unknown as (mask: View) => number)(flags);
  const isFlat = given === undefined && a.rank > 1;
  const result = isFlat ? create(a, a.dtype, { shape: [length], bases: [0] }) : resultFor(a, axis, length);
  const parts = partsOf(a, BATCH, isFlat ? undefined : [axis]);
  let done = 0;
  for (const positions of truthsOf(flags)) {
    const piece = parts.next().value as View;
    if (positions.length > 0) pick(result, done, isFlat ? flattened(converted(piece)) : piece, axis, positions);
    done += positions.length;
  }
  return result;
}

/**
 * A copy in which each lane along an axis, by default the last, is in rising order, with NaN last.
 * @example
 * sort(Array2D.from([[3, 1], [2, 4]]), { axis: 0 }).toNested(); // [[2, 1], [3, 4]]
 */
export function sort<
  A extends AnyView<number> | AnyView<bigint> | AnyView<boolean> | AnyView<string>,
  const Given extends Axis<A> = number,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
  ValueA = unknown,
>(
  a: Viewing<A, T, N, AnyView<number> | AnyView<bigint> | AnyView<boolean> | AnyView<string>, ValueA>,
  options?: AxisOption<Given, N>,
): Result<AnyView<T>, "copy", A>;
export function sort(a: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  const axis = axisOf(a, axisOptions(options).axis ?? a.rank - 1);
  checkResult(options, a.dtype);
  const isLast = axis === a.rank - 1;
  // With this axis fastest, each lane is a run that the engine can sort.
  const ordering = [axis, ...without(axesOf(a.rank), [axis]).reverse()];
  const sorted = converted(a, a.dtype, isLast ? "c" : { ordering, ascending: ordering.map(() => true) });
  const { storage } = sorted;
  for (let start = 0, length = a.shape[axis]!; start < storage.length; start += length) {
    if (Array.isArray(storage))
      storage
        .slice(start, start + length)
        .sort(ascending)
        .forEach((value, n) => (storage[start + n] = value));
    else storage.subarray(start, start + length).sort();
  }
  return isLast ? sorted : converted(sorted);
}
