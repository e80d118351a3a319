// Makes results of any rank, from an operand's own classes where they have it, so that a user's loops meet one `get`.

import { rank1 } from "../../generated/classes/rank1.js";
import { rank2 } from "../../generated/classes/rank2.js";
import { rank3 } from "../../generated/classes/rank3.js";
import { rank4 } from "../../generated/classes/rank4.js";
import { rank5 } from "../../generated/classes/rank5.js";
import { rank6 } from "../../generated/classes/rank6.js";
import { rank7 } from "../../generated/classes/rank7.js";
import { rank8 } from "../../generated/classes/rank8.js";
import { checkConvertible, copy } from "../runtime/bulk.js";
import type { AnyStorage, Dtype } from "../runtime/dtype.js";
import { RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { blank, classOf, place, type Family, type ViewClass } from "../runtime/family.js";
import { product, unboxed } from "../runtime/integer.js";
import { axesOf, domainOf, type Domain, type Layout, type Order } from "../runtime/layout.js";
import { isInside } from "../runtime/slice.js";
import type { View } from "../runtime/view.js";

const OWN: readonly Family[] = [rank1, rank2, rank3, rank4, rank5, rank6, rank7, rank8];

export function classFor(like: View | undefined, rank: number, dtype: Dtype): ViewClass {
  const related = like?.family.ranks[rank];
  const family = related?.[dtype] ? related : (OWN[rank - 1] ?? related);
  if (family) return classOf(family, dtype);
  throw new RankwiseTypeError(
    "RANK_MISMATCH",
    `the result would have rank ${rank}; expected 1 to 8, or a rank that is generated`,
  );
}

/** A new array of zeros. */
export function create(like: View | undefined, dtype: Dtype, { shape, bases }: Domain, order?: Order): View {
  return blank(classFor(like, shape.length, dtype), domainOf(shape.length, shape, bases), order);
}

/** A view with another layout on the storage of `like`, or on other storage of its dtype. */
export function relaid(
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
  return relaid(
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

/** A view with a new axis of extent 1, which becomes axis number `axis`. */
export function withAxis(view: View, axis: unknown): View {
  if (!isInside(axis, 0, view.rank + 1)) {
    throw new RankwiseRangeError("INVALID_AXIS", `a new axis must be one of 0 to ${view.rank}, got ${show(axis)}`);
  }
  const insert = (list: readonly number[], value: number): number[] => [
    ...list.slice(0, axis),
    value,
    ...list.slice(axis),
  ];
  return relaid(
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
