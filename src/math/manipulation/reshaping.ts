import { viewOf } from "../../dynamic/arguments.js";
import { classFor } from "../../dynamic/classes.js";
import type {
  AnyList,
  ElementIn,
  ItemIn,
  Larger,
  Lifted,
  ListOfRank,
  RankIn,
  Seen,
} from "../../dynamic/operand-types.js";
import { asStrided } from "../../dynamic/results.js";
import { domainOfAnyRank, type AnyShape, type RankOfShape } from "../../dynamic/shapes.js";
import type { OfRank } from "../../dynamic/types.js";
import type { AnyStorage } from "../../runtime/dtype.js";
import { invalidArgument, RankwiseRangeError, RankwiseTypeError, show } from "../../runtime/errors.js";
import { place } from "../../runtime/family.js";
import { product } from "../../runtime/integer.js";
import { denseLayout, domainOf, itemsOf, broadcastLayout, type Domain } from "../../runtime/layout.js";
import type { AnyView } from "../../runtime/types.js";
import { checkLength, checkView, type View } from "../../runtime/view.js";
import { broadcastDomain, checkStretches } from "../broadcast.js";
import type { Result } from "../result.js";

/** An array in C order as one with other indices, on the same storage. */
export function denseAs(array: View, { shape, bases }: Domain): View {
  return place(classFor(array, shape.length, array.dtype), array.storage, denseLayout(shape, "c"), bases, "c");
}

export const flattened = (array: View): View => denseAs(array, { shape: [array.size], bases: [0] });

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

/** The same elements under another shape of that size: a view if it can be. */
export function reshaped(a: View, shape: readonly number[], bases: readonly number[] = shape.map(() => 0)): View {
  const strides = a.size > 0 && stridesFor(a, shape);
  return strides
    ? asStrided(a, { offset: a.offset, shape, strides }, bases)
    : asStrided(a.clone({ order: "c" }), denseLayout(shape, "c"), bases);
}

/**
 * The same elements, in index order, under a shape of any rank. It is a view where strides can give
 * that, as they always can for an array in C order, and otherwise a copy. One extent may be -1, which stands for what is left.
 * @throws RangeError if the number of elements differs.
 * @example
 * toShape(arange(4), [2, -1]).toNested(); // [[0, 1], [2, 3]]
 */
export function toShape<A extends AnyView, const Given extends AnyShape, T = ElementIn<A>>(
  a: A & Seen<T, number>,
  shape: Given,
): Result<OfRank<"readonly", RankOfShape<Given>, T, AnyStorage>, "reshaped", A, RankOfShape<Given>>;
export function toShape(a: unknown, extents: unknown, options?: { readonly order?: unknown }): unknown {
  if (options?.order !== undefined && options.order !== "c")
    throw new RankwiseTypeError(
      "INVALID_ARGUMENT",
      "toShape has no order, and takes the elements in index order: transpose first",
    );
  checkView(a);
  const items = itemsOf(extents);
  const open = Array.isArray(items) ? items.indexOf(-1) : -1;
  const domain = domainOfAnyRank(open < 0 ? extents : (items as unknown[]).with(open, 1));
  const missing = a.size / product(domain.shape);
  if (open >= 0 && !Number.isInteger(missing))
    throw new RankwiseRangeError(
      "SHAPE_MISMATCH",
      `no extent in place of -1 gives shape ${show(items)} ${a.size} elements`,
    );
  const shape = open < 0 ? domain.shape : domain.shape.with(open, missing);
  checkLength(shape, a.size);
  return reshaped(a, shape, domain.bases);
}

/**
 * A read-only view that repeats the elements along new leading axes, and along axes of extent 1. Nothing is copied.
 * @throws RangeError if the array does not broadcast to the shape.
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
  checkStretches(a.shape, shape);
  return asStrided(a, broadcastLayout(a, shape), bases);
}

type Highest<Ranks> = Ranks extends readonly [infer First extends number, ...infer Rest]
  ? Larger<First, Highest<Rest>>
  : Ranks extends readonly []
    ? 0
    : Ranks[number & keyof Ranks] & number;

type StorageIn<A> = A extends AnyView ? A["storage"] : never;

type Stretched<Views extends readonly unknown[], N extends number> = {
  -readonly [K in keyof Views]: OfRank<"readonly", N, ItemIn<Views[K]>, StorageIn<Lifted<Views[K]>>>;
};

/**
 * Read-only views of some arrays, all with the shape that they broadcast to. Nothing is copied.
 * @throws RangeError if the shapes do not broadcast.
 * @example
 * broadcastArrays([[1, 2], [[3], [4]]])[1].toNested(); // [[3, 3], [4, 4]]
 */
export function broadcastArrays<const Views extends readonly (AnyView | AnyList)[]>(
  views: Views,
): Stretched<Views, Highest<{ [K in keyof Views]: RankIn<Views[K]> }>>;
export function broadcastArrays(list: unknown): unknown {
  if (!Array.isArray(list)) throw invalidArgument("a list of arrays", list);
  const views = list.map((it) => viewOf(it));
  const domain = views.length > 0 ? broadcastDomain(views) : undefined;
  return views.map((view) => asStrided(view, broadcastLayout(view, domain!.shape), domain!.bases));
}

/**
 * The shape that some shapes broadcast to.
 * @throws RangeError if they do not.
 * @example
 * broadcastShapes([2, 1], [3]); // [2, 3]
 */
export function broadcastShapes<const Shapes extends readonly (readonly number[])[]>(
  ...shapes: Shapes
): Highest<{ [K in keyof Shapes]: Shapes[K]["length"] }> extends infer N extends number ? ListOfRank<number, N> : never;
export function broadcastShapes(...shapes: unknown[]): unknown {
  const domains = shapes.map((it) => domainOf(Array.isArray(it) ? it.length : 0, it));
  return broadcastDomain([{ shape: [], bases: [] }, ...domains]).shape;
}
