import { gather } from "./generated/gather.js";
import { copy } from "../runtime/bulk.js";
import { ascending } from "../runtime/compare.js";
import { checkElement } from "../runtime/dtype.js";
import { invalidArgument, optionsOf, RankwiseRangeError, show } from "../runtime/errors.js";
import { unboxed } from "../runtime/integer.js";
import { axesOf, sameList } from "../runtime/layout.js";
import { indexError, isInside } from "../runtime/slice.js";
import { traverse } from "../runtime/traversal.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, View } from "../runtime/view.js";
import { axisOf } from "./arguments.js";
import { flattened } from "./reshaping.js";
import { converted, create, part, replaced, without } from "../dynamic/results.js";
import type { Axis, AxisOption, Copy, RankOf } from "./types.js";

/** A list, a typed array or a view of rank 1. */
type Vector<T> = (ArrayLike<T> & Iterable<T>) | (AnyView<T> & { readonly rank: 1 });

/** From this many elements for each index, copying them as a block beats picking them one by one. */
const SLAB = 512;

function itemsOf(what: string, list: unknown): unknown[] {
  if (list instanceof View) checkView(list, 1);
  else if (!Array.isArray(list) && !(ArrayBuffer.isView(list) && "length" in list))
    throw invalidArgument(`a list of ${what}`, list);
  return Array.from(list as Iterable<unknown>);
}

/** A new array of the parts at these positions of an axis, counted from 0. */
function pick(view: View, axis: number, positions: readonly number[]): View {
  const result = create(view, view.dtype, {
    shape: replaced(view.shape, axis, positions.length),
    bases: replaced(view.bases, axis, 0),
  });
  if (result.size === 0) return result;
  const toAlong = result.strides[axis]!;
  if (toAlong >= SLAB)
    positions.forEach((position, n) => copy(part(result, axis, n, 1), part(view, axis, position, 1)));
  else {
    const stride = view.strides[axis]!;
    const offsets = positions.map((position) => unboxed(position * stride));
    traverse([part(result, axis, 0, 1), part(view, axis, 0, 1)], (rows, columns, at, down, step) =>
      gather[view.dtype]!(result.storage, view.storage, offsets, toAlong, at, down, step, rows, columns),
    );
  }
  return result;
}

/**
 * A new array of the parts at these real indices of an axis, by default the first. That axis is based at 0.
 * @throws RangeError if an index is outside the axis.
 * @example
 * take(Array1D.from([5, 6, 7]), [2, 2, 0]).toNested(); // [7, 7, 5]
 */
export function take<A extends AnyView, const Given extends Axis<A> = number>(
  a: A,
  indices: Vector<number>,
  options?: AxisOption<Given, RankOf<A>>,
): Copy<A>;
export function take(a: unknown, indices: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  const axis = axisOf(a, optionsOf(options).axis ?? 0);
  const base = a.bases[axis]!;
  const positions = itemsOf("indices", indices).map((index) => {
    if (!isInside(index, base, a.shape[axis]!)) throw indexError(a, axis, index);
    return index - base;
  });
  return pick(a, axis, positions);
}

/**
 * A new array of the parts along an axis where a mask of that length is true. That axis is based at 0.
 * @example
 * compress(identity(2), [false, true], { axis: 0 }).toNested(); // [[0, 1]]
 */
export function compress<A extends AnyView, const Given extends Axis<A>>(
  a: A,
  mask: Vector<boolean>,
  options: Required<AxisOption<Given, RankOf<A>>>,
): Copy<A>;
/**
 * A new vector of the elements where a mask of the same shape is true, in index order.
 * @example
 * compress(arange(4), greater(arange(4), 1)).toNested(); // [2, 3]
 */
export function compress<A extends AnyView>(
  a: A,
  mask: (AnyView<boolean> & { readonly rank: RankOf<A> }) | (RankOf<A> extends 1 ? readonly boolean[] : never),
): Copy<A, 1>;
export function compress(a: unknown, mask: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  const given = optionsOf(options).axis;
  const axis = axisOf(a, given ?? 0);
  const flags = mask instanceof View ? (mask as View) : itemsOf("booleans", mask);
  const [shape, expected] = [
    Array.isArray(flags) ? [flags.length] : flags.shape,
    given === undefined ? a.shape : [a.shape[axis]!],
  ];
  if (!sameList(shape, expected))
    throw new RankwiseRangeError("SHAPE_MISMATCH", `the mask has shape ${show(shape)}, expected ${show(expected)}`);
  if (Array.isArray(flags)) for (const flag of flags) checkElement("bool", flag);
  const bytes = Array.isArray(flags)
    ? Uint8Array.from(flags, Number)
    : (converted(flags, "bool").storage as Uint8Array);
  const positions: number[] = [];
  for (let n = 0; n < bytes.length; n++) if (bytes[n]) positions.push(n);
  return pick(given === undefined && a.rank > 1 ? flattened(a.order === "c" ? a : converted(a)) : a, axis, positions);
}

/**
 * A copy in which each lane along an axis, by default the last, is in rising order, with NaN last.
 * @example
 * sort(Array2D.from([[3, 1], [2, 4]]), { axis: 0 }).toNested(); // [[2, 1], [3, 4]]
 */
export function sort<
  A extends AnyView<number> | AnyView<bigint> | AnyView<boolean> | AnyView<string>,
  const Given extends Axis<A> = number,
>(a: A, options?: AxisOption<Given, RankOf<A>>): Copy<A>;
export function sort(a: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  const axis = axisOf(a, optionsOf(options).axis ?? a.rank - 1);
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
