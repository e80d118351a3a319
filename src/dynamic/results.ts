// Makes results of any rank.

import { checkConvertible, copy } from "../runtime/bulk.js";
import type { AnyStorage, Dtype } from "../runtime/dtype.js";
import { RankwiseRangeError, show } from "../runtime/errors.js";
import { blank, place } from "../runtime/family.js";
import { product, unboxed } from "../runtime/integer.js";
import { axesOf, domainOf, type Domain, type Layout, type Order } from "../runtime/layout.js";
import { isInside } from "../runtime/selectors/slice.js";
import type { View } from "../runtime/view.js";
import { classFor, type Kin } from "./classes.js";

/** A new array of zeros. */
export function create(like: Kin | undefined, dtype: Dtype, { shape, bases }: Domain, order?: Order): View {
  return blank(classFor(like, shape.length, dtype), domainOf(shape.length, shape, bases), order);
}

/** A view with another layout on the storage of `like`, or on other storage of its dtype. */
export function asStrided(
  like: View,
  { offset, shape, strides }: Layout,
  bases: readonly number[],
  storage: AnyStorage = like.storage,
): View {
  return place(
    classFor(like, shape.length, like.dtype),
    storage,
    { offset, shape, strides: strides.map(unboxed) },
    bases,
  );
}

/** A copy in ordinary memory. */
export function converted(source: View, dtype = source.dtype, order?: Order): View {
  checkConvertible(source, dtype);
  const result = create(source, dtype, source, order);
  copy(result, source);
  return result;
}

/** The part of a view from position `start` of an axis, counted from 0, with `length` steps of `step`. */
export function part(view: View, axis: number, start: number, length: number, step = 1): View {
  const { offset, shape, strides, bases } = view;
  const stride = strides[axis]!;
  return asStrided(
    view,
    {
      offset: offset + start * stride,
      shape: replaced(shape, axis, length),
      strides: replaced(strides, axis, step * stride),
    },
    bases,
  );
}

/**
 * Cuts a view into parts that follow each other in index order. Only `axes` are cut, until their extents multiply to
 * at most `limit`. Views of one shape are cut alike.
 */
export function* partsOf(
  view: View,
  limit: number,
  axes: readonly number[] = axesOf(view.rank),
): Generator<View, void, void> {
  const [axis, ...inner] = axes;
  const size = product(inner.map((it) => view.shape[it]!));
  if (axis === undefined || size * view.shape[axis]! <= limit) return yield view;
  const [extent, step] = [view.shape[axis]!, Math.max(1, Math.floor(limit / size))];
  for (let start = 0; start < extent; start += step)
    yield* partsOf(part(view, axis, start, Math.min(step, extent - start)), limit, inner);
}

/** A view with a new axis of extent 1, which becomes axis number `given`. */
export function withAxis(view: View, given: unknown): View {
  const count = view.rank + 1;
  if (!isInside(given, -count, 2 * count)) {
    const expected = `0 to ${view.rank}, or from the end of -1 to -${count}`;
    throw new RankwiseRangeError("INVALID_AXIS", `a new axis must be one of ${expected}, got ${show(given)}`);
  }
  const axis = (given + count) % count;
  const insert = (list: readonly number[], value: number): number[] => [
    ...list.slice(0, axis),
    value,
    ...list.slice(axis),
  ];
  return asStrided(
    view,
    { offset: view.offset, shape: insert(view.shape, 1), strides: insert(view.strides, 0) },
    insert(view.bases, 0),
  );
}

/** A list with one item replaced. */
export function replaced(list: readonly number[], axis: number, value: number): number[] {
  return list.map((old, n) => (n === axis ? unboxed(value) : old));
}

/** A list without the items of these axes. */
export function without(list: readonly number[], axes: readonly number[]): number[] {
  return list.filter((_, axis) => !axes.includes(axis));
}

/** The view itself if it holds float64, and otherwise a copy that does. */
export const asFloat64 = (view: View): View => (view.dtype === "float64" ? view : converted(view, "float64"));
