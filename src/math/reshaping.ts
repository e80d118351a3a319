import type { OfRank } from "../dynamic/types.js";
import type { AnyStorage } from "../runtime/dtype.js";
import { invalidArgument, RankwiseRangeError, show } from "../runtime/errors.js";
import { place } from "../runtime/family.js";
import { denseLayout, domainOf, itemsOf, type Domain } from "../runtime/layout.js";
import type { Extents } from "../runtime/chain.js";
import type { AnyView, Selector } from "../runtime/types.js";
import { checkLength, checkView, type View } from "../runtime/view.js";
import { stretched } from "./broadcast.js";
import { classFor, relaid } from "../dynamic/results.js";
import type { Result } from "./result.js";
import type { ElementIn, Seen } from "./types.js";

/** A shape of any rank. */
export type AnyShape = readonly [Selector, ...Selector[]] | Extents<number>;
type RankOfShape<Given> = Given extends readonly unknown[]
  ? Given["length"]
  : Given extends Extents<infer N>
    ? N
    : never;

function domainOfAnyRank(shape: unknown): Domain {
  const items = itemsOf(shape);
  if (!Array.isArray(items) || items.length === 0) throw invalidArgument("a shape of one axis or more", shape);
  return domainOf(items.length, items);
}

/** An array in C order as a vector, on the same storage. */
export function flattened(array: View): View {
  return place(classFor(array, 1, array.dtype), array.storage, denseLayout([array.size], "c"), [0], "c");
}

/** The strides that give a view's elements, in index order, a new shape, if any do. */
function stridesFor(view: View, shape: readonly number[]): number[] | undefined {
  // Axes that follow on from each other are merged into runs, last first. Each new axis must lie within one run.
  const runs: { extent: number; readonly stride: number }[] = [];
  for (let axis = view.rank - 1; axis >= 0; axis--) {
    const [extent, stride, inner] = [view.shape[axis]!, view.strides[axis]!, runs.at(-1)];
    if (inner && inner.stride * inner.extent === stride) inner.extent *= extent;
    else if (extent > 1) runs.push({ extent, stride });
  }
  const strides = shape.slice();
  let run = { extent: 1, stride: 1 };
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const extent = shape[axis]!;
    if (run.extent === 1 && extent > 1) run = runs.shift()!;
    if (run.extent % extent !== 0) return undefined;
    strides[axis] = run.stride;
    run = { extent: run.extent / extent, stride: run.stride * extent };
  }
  return strides;
}

/**
 * The same elements, in index order, under a shape of any rank. It is a view where strides can give
 * that, as they always can for an array in C order, and otherwise a copy.
 * @throws RangeError if the number of elements differs.
 * @example
 * toShape(arange(4), [2, 2]).toNested(); // [[0, 1], [2, 3]]
 */
export function toShape<A extends AnyView, const Given extends AnyShape, T = ElementIn<A>>(
  a: A & Seen<T, number>,
  shape: Given,
): Result<OfRank<"readonly", RankOfShape<Given>, T, AnyStorage>, "reshaped", A, RankOfShape<Given>>;
export function toShape(a: unknown, extents: unknown): unknown {
  checkView(a);
  const { shape, bases } = domainOfAnyRank(extents);
  checkLength(shape, a.size);
  const strides = a.size > 0 && stridesFor(a, shape);
  return strides
    ? relaid(a, { offset: a.offset, shape, strides }, bases)
    : relaid(a.clone({ order: "c" }), denseLayout(shape, "c"), bases);
}

/**
 * A read-only view that repeats the elements along new leading axes, and along axes of extent 1. Nothing is copied.
 * @example
 * broadcastTo(arange(2), [2, 2]).toNested(); // [[0, 1], [0, 1]]
 */
export function broadcastTo<A extends AnyView, const Given extends AnyShape, T = ElementIn<A>>(
  a: A & Seen<T, number>,
  shape: Given,
): OfRank<"readonly", RankOfShape<Given>, T, A["storage"]>;
export function broadcastTo(a: unknown, extents: unknown): unknown {
  checkView(a);
  const { shape, bases } = domainOfAnyRank(extents);
  const added = shape.length - a.rank;
  if (added < 0 || a.shape.some((extent, axis) => extent !== 1 && extent !== shape[axis + added])) {
    throw new RankwiseRangeError("SHAPE_MISMATCH", `shape ${show(a.shape)} does not broadcast to ${show(shape)}`);
  }
  return relaid(a, stretched(a, shape), bases);
}
