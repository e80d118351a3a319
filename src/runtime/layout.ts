import { listOf, RankwiseRangeError, show } from "./errors.js";
import { isInteger, product, unboxed } from "./integer.js";
import { Chain } from "./selectors/chain.js";
import { isRelative, toRange } from "./selectors/range.js";

/** A storage order at any rank. See `StorageOrder` for the public type. */
export type Order = "c" | "fortran" | { readonly ordering: readonly number[]; readonly ascending: readonly boolean[] };

/** Where elements stand in storage. `offset` is the position of the first; strides count elements. */
export interface Layout {
  readonly offset: number;
  readonly shape: readonly number[];
  readonly strides: readonly number[];
}

/** The indices of an array: the extent and the first index of each axis. */
export interface Domain {
  readonly shape: readonly number[];
  readonly bases: readonly number[];
}

/** The longest axis: the longest guard that every engine can make. */
const MAX_EXTENT = 2 ** 32 - 1;

/** 0, 1, …, up to but not including `rank`. */
export function axesOf(rank: number): number[] {
  const axes: number[] = [];
  for (let axis = 0; axis < rank; axis++) axes.push(axis);
  return axes;
}

/** Checks that there is one integer for each axis. */
export function integersOf(rank: number, what: string, list: unknown): number[] {
  return listOf(rank, what, list).map((value) => {
    if (isInteger(value)) return unboxed(value);
    throw new RankwiseRangeError("INVALID_SHAPE", `${what} must be integers, got ${show(list)}`);
  });
}

/** The items of a shape that is written as a tuple or as `extents[…]`. */
export function itemsOf(shape: unknown): unknown {
  return shape instanceof Chain && shape.kind === "extents" ? shape.items : shape;
}

/** Reads a user's shape. An axis that is given as a number takes its base from `oldBases`, or 0. */
export function domainOf(rank: number, input: unknown, oldBases?: readonly number[]): Domain {
  const bases: number[] = [];
  const shape = listOf(rank, "extents", itemsOf(input)).map((item, axis) => {
    const range = typeof item === "number" ? undefined : toRange(item);
    const extent = range ? (range.step === 1 && !isRelative(range) ? range.limit! - range.first! : NaN) : item;
    if (!isInteger(extent) || extent < 0 || extent > MAX_EXTENT) {
      throw new RankwiseRangeError(
        isInteger(extent) && extent > 0 ? "TOO_LARGE" : "INVALID_SHAPE",
        `extent ${range?.toString() ?? show(item)} on axis ${axis} is not ${range ? "a closed, upward range of stride 1 and length" : "an integer"} from 0 to ${MAX_EXTENT}`,
      );
    }
    bases.push(range?.first ?? oldBases?.[axis] ?? 0);
    return unboxed(extent);
  });
  // Empty axes are left out: the others still multiply into strides.
  if (!isInteger(product(shape.filter(Boolean)))) {
    throw new RankwiseRangeError("TOO_LARGE", `shape ${show(shape)} multiplies to 2^53 or more`);
  }
  return { shape, bases };
}

/** Checks that indices under these bases, and the positions computed from them, stay exact. */
export function checkBases(bases: readonly number[], strides: readonly number[]): void {
  const reach = bases.reduce((sum, base, axis) => sum + Math.abs(base * (strides[axis]! || 1)), 0);
  if (reach > 2 ** 51) {
    throw new RankwiseRangeError("TOO_LARGE", `bases ${show(bases)} times strides ${show(strides)} pass 2^51`);
  }
}

/** Whether a list of `rank` items names each axis once. */
export function isPermutation(axes: readonly unknown[]): axes is number[] {
  return axes.every((_, axis) => axes.includes(axis));
}

/** Reads a user's storage order. A general one is copied, so that it cannot change afterwards. */
export function orderOf(rank: number, order: unknown = "c"): Order {
  if (order === "c" || order === "fortran") return order;
  if (Object(order) !== order) {
    throw new RankwiseRangeError(
      "INVALID_ORDER",
      `order ${show(order)} is not "c", "fortran" or { ordering, ascending }`,
    );
  }
  const given = order as Record<string, unknown>;
  const ordering = listOf(rank, "axes in ordering", given["ordering"]);
  const ascending = listOf(rank, "flags in ascending", given["ascending"]);
  if (!isPermutation(ordering) || !ascending.every((flag) => typeof flag === "boolean")) {
    throw new RankwiseRangeError(
      "INVALID_ORDER",
      `ordering must name each axis once and ascending hold booleans, got ${show(ordering)} and ${show(ascending)}`,
    );
  }
  return Object.freeze({ ordering: Object.freeze(ordering), ascending: Object.freeze(ascending) });
}

/** The layout of a dense array. */
export function denseLayout(shape: readonly number[], order: Order): Layout {
  const rank = shape.length;
  const strides = shape.slice();
  let offset = 0;
  let stride = 1;
  for (let n = 0; n < rank; n++) {
    const axis = order === "c" ? rank - 1 - n : order === "fortran" ? n : order.ordering[n]!;
    const descends = typeof order === "object" && !order.ascending[axis];
    // A descending axis keeps its first element last in memory.
    if (descends) offset += stride * (shape[axis]! - 1);
    strides[axis] = unboxed(descends ? -stride : stride);
    stride *= shape[axis]!;
  }
  return { offset: stride === 0 ? 0 : offset, shape, strides };
}

/** The lowest and the highest position of a layout that is not empty. */
export function spanOf({ offset, shape, strides }: Layout): [number, number] {
  const span: [number, number] = [offset, offset];
  strides.forEach((stride, axis) => (span[stride < 0 ? 0 : 1] += stride * (shape[axis]! - 1)));
  return span;
}

/** Whether two lists hold the same numbers. */
export function sameList(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((value, n) => value === b[n]);
}

/** A layout stretched to a shape that it broadcasts to. */
export function broadcastLayout({ offset, shape: own, strides }: Layout, shape: readonly number[]): Layout {
  const added = shape.length - own.length;
  return {
    offset,
    shape,
    strides: shape.map((extent, axis) => (own[axis - added] === extent ? strides[axis - added]! : 0)),
  };
}
