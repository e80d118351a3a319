// Checks what comes in from elsewhere against the class and dtype that the caller expects.

import { checkContent, recast } from "../dynamic/content.js";
import type { OfRank } from "../dynamic/types.js";
import { dtypeOf, type AnyStorage, type Dtype, type ElementOf, type StorageOf } from "../runtime/dtype.js";
import { invalidArgument, RankwiseTypeError } from "../runtime/errors.js";
import { ADOPT, checkArrayClass } from "../runtime/factories.js";
import { integersOf, sameList, type Layout, type Order } from "../runtime/layout.js";
import type { View } from "../runtime/view.js";

/** A class such as `View3D`, of the package or generated. */
export interface ViewClassOf<N extends number> {
  readonly rank: N;
  readonly wrap: unknown;
  readonly from?: undefined;
}

/** A view of rank `N` and dtype `D`. */
export type ArrivedView<N extends number, D extends Dtype> = OfRank<"view", N, ElementOf<D>, StorageOf<D>>;

/** What arrives, and what messages call it. */
export interface Arrival {
  readonly subject: string;
  readonly storage: AnyStorage;
  readonly dtype: Dtype;
  readonly shape: unknown;
  readonly bases?: unknown;
}

/** The object that a user gave, with members that are still to be checked. */
export function fieldsOf(subject: string, value: unknown): Record<string, unknown> {
  if (Object(value) !== value) throw invalidArgument(subject, value);
  return value as Record<string, unknown>;
}

function shapeOf({ subject, dtype, shape }: Arrival, rank: number, ...asked: (Dtype | undefined)[]): number[] {
  const extents = integersOf(Array.isArray(shape) ? shape.length : rank, "extents", shape);
  // Without a dtype, the result's type promises numbers, bigints or booleans, which a plain array may not hold.
  if (dtype === "generic" && !asked.includes(dtype))
    throw new RankwiseTypeError("DTYPE_MISMATCH", `${subject} holds dtype generic, which must be asked for`);
  for (const wanted of asked) checkContent({ dtype, shape: extents }, rank, wanted, subject);
  return extents;
}

/** An instance of an array class on dense elements. A named array keeps its declared bases. */
export function asArray(arrival: Arrival, Class: unknown, asked: Dtype | undefined, order: Order = "c"): View {
  checkArrayClass(Class);
  const shape = shapeOf(arrival, Class.rank, asked, Class.dtype);
  const dtype = Class.dtype ?? asked ?? arrival.dtype;
  dtypeOf(arrival.storage, arrival.dtype);
  const array = Class[ADOPT](recast(arrival.storage, dtype), shape, dtype, order);
  const bases =
    arrival.bases === undefined || Class.dtype ? array.bases : integersOf(Class.rank, "bases", arrival.bases);
  return sameList(bases, array.bases) ? array : array.reindex(bases);
}

/** An instance of a view class on elements with any layout. */
export function asView(
  arrival: Arrival,
  Class: unknown,
  asked: Dtype | undefined,
  layout: Record<keyof Omit<Layout, "shape">, unknown>,
): View {
  const { rank, wrap } = fieldsOf("a class such as View3D", Class);
  if (typeof rank !== "number" || typeof wrap !== "function" || ADOPT in (Class as object))
    throw invalidArgument("a class such as View3D", Class);
  const shape = shapeOf(arrival, rank, asked);
  const dtype = asked ?? arrival.dtype;
  dtypeOf(arrival.storage, arrival.dtype);
  const view = (wrap as (storage: AnyStorage, layout: object) => View)(recast(arrival.storage, dtype), {
    ...layout,
    shape,
    dtype,
  });
  return arrival.bases === undefined ? view : view.reindex(arrival.bases);
}
