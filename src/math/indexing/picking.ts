import { axisOf, typedView, viewOf, type Untyped } from "../../dynamic/arguments.js";
import { ZEROS } from "../../dynamic/casting.js";
import { checkShape } from "../../dynamic/errors.js";
import { isTyped, vectorOn } from "../../dynamic/lists.js";
import type {
  AnyList,
  Axis,
  AxisFor,
  AxisOption,
  ElementIn,
  ItemIn,
  List,
  ListOfRank,
  Made,
  NumericArray,
  Ranked,
  RankIn,
  RankOf,
  Seen,
} from "../../dynamic/operand-types.js";
import { converted, create, part, partsOf, replaced } from "../../dynamic/results.js";
import { checkConvertible, copy } from "../../runtime/bulk.js";
import { elementType } from "../../runtime/dtype-table.js";
import type { AnyStorage } from "../../runtime/dtype.js";
import { invalidArgument } from "../../runtime/errors.js";
import { unboxed } from "../../runtime/integer.js";
import { indexError, isInside } from "../../runtime/selectors/slice.js";
import { traverse } from "../../runtime/traversal.js";
import type { AnyView } from "../../runtime/types.js";
import { checkView, View } from "../../runtime/view.js";
import { notEqual } from "../elementwise/logic.js";
import { flattened } from "../manipulation/reshaping.js";
import { axisOptions, checkResult } from "../options.js";
import { count } from "../reductions/reductions.js";
import type { Result } from "../result.js";
import { BATCH, gatherFrom, positionsAlong } from "./positions.js";

/** A list, a typed array or a view of rank 1. */
type Vector<T> = (ArrayLike<T> & Iterable<T>) | (AnyView<T> & { readonly rank: 1 });

/** From this many elements for each index, copying them as a block beats picking them one by one. */
const SLAB = 512;

/** A list, a typed array or a vector, as a view based at 0. */
function vectorOf(what: string, list: unknown): View {
  if (list instanceof View) return (checkView(list, 1), list.reindex(0));
  if (!Array.isArray(list) && !isTyped(list)) throw invalidArgument(`a list of ${what}`, list);
  return vectorOn(list as AnyStorage);
}

/** A new array like `view`, with another length along an axis, which is based at 0. */
export function resultFor(view: View, axis: number, length: number): View {
  return create(view, view.dtype, { shape: replaced(view.shape, axis, length), bases: replaced(view.bases, axis, 0) });
}

/** Copies the parts at these positions of an axis, counted from 0, to `result` from position `start` on. */
export function pick(result: View, start: number, view: View, axis: number, positions: readonly number[]): void {
  if (result.size === 0 || positions.length === 0) return;
  const toAlong = result.strides[axis]!;
  if (toAlong >= SLAB)
    return positions.forEach((position, n) => copy(part(result, axis, start + n, 1), part(view, axis, position, 1)));
  const stride = view.strides[axis]!;
  const offsets = positions.map((position) => unboxed(position * stride));
  traverse([part(result, axis, start, 1), part(view, axis, 0, 1)], (rows, columns, at, down, step) => {
    for (let row = 0; row < rows; row++) {
      for (let column = 0, t = at[0]! + row * down[0]!, f = at[1]! + row * down[1]!; column < columns; column++)
        gatherFrom(result, t + column * step[0]!, toAlong, view, f + column * step[1]!, offsets);
    }
  });
}

/** The positions in index order at which a mask is true. */
function truthsIn(mask: View): number[] {
  const bytes = converted(mask, "bool").storage as Uint8Array;
  const positions: number[] = [];
  for (let n = 0; n < bytes.length; n++) if (bytes[n]) positions.push(n);
  return positions;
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
 * @throws RangeError if the mask has another shape.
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
  options: {
    /** The axis that the mask goes along. */
    readonly axis: AxisFor<Given, N>;
  },
): Result<AnyView<T>, "copy", A>;
/**
 * A new vector of the elements where a mask of the same shape is true, in index order.
 * @throws RangeError if the mask has another shape.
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
  checkShape("the mask", flags.shape, expected);
  checkConvertible(flags, "bool");
  const length = (count as unknown as (mask: View) => number)(flags);
  const isFlat = given === undefined && a.rank > 1;
  const result = isFlat ? create(a, a.dtype, { shape: [length], bases: [0] }) : resultFor(a, axis, length);
  const parts = partsOf(a, BATCH, isFlat ? undefined : [axis]);
  let done = 0;
  for (const some of partsOf(flags, BATCH)) {
    const [positions, piece] = [truthsIn(some), parts.next().value as View];
    if (positions.length > 0) pick(result, done, isFlat ? flattened(converted(piece)) : piece, axis, positions);
    done += positions.length;
  }
  return result;
}

/**
 * For each position of `indices`, the element of `a` that has that real index on one axis, by default the last.
 * The other axes broadcast. It takes what `argsort` gives, or `argmax` with `keepDims`.
 * @throws RangeError if an index is outside the axis.
 * @example
 * takeAlongAxis([[5, 6], [7, 8]], [[1], [0]]).toNested(); // [[6], [7]]
 */
export function takeAlongAxis<
  A extends AnyView | AnyList,
  const Given extends Axis<A> = number,
  N extends number = RankIn<A>,
>(
  a: Ranked<A, N>,
  indices: Seen<number | bigint, NoInfer<N>> | List<number | bigint>,
  options?: AxisOption<Given, N>,
): Result<AnyView<ItemIn<A>>, "copy", A>;
export function takeAlongAxis(a: unknown, indices: unknown, options?: { axis?: unknown }): unknown {
  const view = viewOf(a);
  const axis = axisOf(view, axisOptions(options).axis ?? -1);
  checkResult(options, view.dtype);
  const { shape, batches } = positionsAlong(view, axis, typedView(indices));
  const result = create(view, view.dtype, { shape, bases: replaced(view.bases, axis, 0) });
  let done = 0;
  for (const positions of batches()) {
    gatherFrom(result, done, 1, view, 0, positions);
    done += positions.length;
  }
  return result;
}

/**
 * The real indices of the elements that are true, or not 0, in index order: a vector for each axis.
 * @throws TypeError for a dtype that it does not take.
 * @example
 * nonzero([[0, 7], [8, 0]]).map((it) => it.toNested()); // [[0, 1], [1, 0]]
 */
export function nonzero<A extends NumericArray, N extends number = RankIn<A>>(
  a: Ranked<A, N>,
): ListOfRank<Made<1, number, "float64">, N>;
export function nonzero(a: unknown): unknown {
  const view = typedView(a);
  const [{ shape, bases }, length] = [view, (count as unknown as Untyped)(view) as number];
  const results = shape.map(() => create(view, "float64", { shape: [length], bases: [0] }));
  const [lists, zero] = [results.map(({ storage }) => storage as Float64Array), ZEROS[elementType(view.dtype)]];
  const mask = (piece: View): View => (view.dtype === "bool" ? piece : (notEqual as unknown as Untyped)(piece, zero));
  let [start, done] = [0, 0];
  for (const piece of partsOf(view, BATCH)) {
    for (const position of truthsIn(mask(piece))) {
      for (let axis = shape.length - 1, rest = start + position; axis >= 0; axis--) {
        const above = Math.floor(rest / shape[axis]!);
        lists[axis]![done] = bases[axis]! + rest - above * shape[axis]!;
        rest = above;
      }
      done++;
    }
    start += piece.size;
  }
  return results;
}
