// How the rank and the dtype of a result follow from those of the operands. promotion.ts has the same rules at run time.

import type { OfRank } from "../dynamic/types.js";
import type { Dtype, NumberDtype, StorageOf, TypedDtype } from "../runtime/dtype.js";
import type { AnyView, AreDistinct, AxisOf, Inferring, Tuple } from "../runtime/types.js";

/** A view of any rank, or a single value. */
export type Operand<T> = T | AnyView<T>;

export type Numeric = Operand<number> | Operand<bigint>;
export type NumericView = AnyView<number> | AnyView<bigint> | AnyView<boolean>;

/** A view of any rank that can be written to. */
export interface WritableView<T> extends AnyView<T> {
  fill(value: T): unknown;
}

export type RankOf<A> = A extends { readonly rank: infer N extends number } ? N : 0;

type Widened<T> = T extends number ? number : T extends bigint ? bigint : T extends boolean ? boolean : T;
export type ElementIn<A> = A extends AnyView<infer T> ? T : Widened<A>;

/** What may stand beside `A`: an operand with the same type of element. */
export type Like<A> = Operand<Widened<ElementIn<A>>>;

/** The dtype of a view, or `"scalar"`. */
export type DtypeIn<A> = A extends { readonly dtype: infer D extends Dtype } ? D : "scalar";

export type Larger<N extends number, M extends number> = number extends N | M ? number : N extends AxisOf<M> ? M : N;
export type Plus1<N extends number> = number extends N ? number : [...Tuple<0, N>, 0]["length"] & number;
export type Minus<N extends number, K extends number> = number extends N | K
  ? number
  : Tuple<0, N> extends readonly [...Tuple<0, K>, ...infer Rest]
    ? Rest["length"]
    : never;

/** A new array of rank `N` and dtype `D`. */
export type Made<N extends number, T, D> = OfRank<
  "array",
  N,
  T,
  D extends TypedDtype ? StorageOf<D, ArrayBuffer> : T[]
>;

/** A new array with the elements and dtype of `A`. */
export type Copy<A, N extends number = RankOf<A>> = Made<N, ElementIn<A>, DtypeIn<A>>;

/** A view of rank `N` that is as writable as `A`. */
export type ViewOf<A extends AnyView, N extends number, T = ElementIn<A>, S = A["storage"]> = OfRank<
  A extends { fill: unknown } ? "view" : "readonly",
  N,
  T,
  S
>;

type Narrow = "int8" | "uint8" | "uint8clamped" | "int16" | "uint16";

/** The dtype that two operands combine to. */
// prettier-ignore
export type Promoted<A, B> =
  A extends unknown ? B extends unknown ?
    "generic" extends A | B ? "generic" :
    A extends B ? A :
    A | B extends NumberDtype | "scalar" ? (Exclude<A | B, Narrow | "scalar"> extends "float32" ? ("float32" extends A | B ? "float32" : "float64") : "float64") :
    Exclude<A | B, "scalar">
  : never : never;

/** The typed dtype for elements `T`, where only scalars or plain arrays were given. */
export type Typed<D, T> = D extends TypedDtype
  ? D
  : T extends bigint
    ? "int64"
    : T extends boolean
      ? "bool"
      : "float64";
export type TypedIn<A> = DtypeIn<A> extends infer D ? (D extends Dtype ? Typed<D, ElementIn<A>> : D) : never;
/** The dtype in which two operands are computed. */
export type Common<A, B> = Promoted<TypedIn<A>, TypedIn<B>>;
export type Floating<D> = D extends "float32" ? D : "float64";

/** The options of an elementwise function. */
export interface OutOption<Out> {
  /** Receives the result, and is returned. It has the result's shape, and may overlap an operand. */
  readonly out?: Out;
}

/** What `out` may be for a result of rank `N`. */
export type OutFor<N extends number, T> = (WritableView<T> & { readonly rank: N }) | undefined;
export type OutOr<Out, Result> = NoInfer<Out extends undefined ? Result : Out>;

type NamesIn<A> = A extends { readonly axes: readonly (infer Name extends string)[] } ? Name : never;

/** An axis, by number or, on a named array, by name. */
export type Axis<A> = number | NamesIn<A>;

/** `Given` if it may be an axis of rank `N`, or else a sentence that says why not. */
export type AxisFor<Given, N extends number> = Given extends number
  ? number extends Given | N
    ? Given
    : Given extends AxisOf<N>
      ? Given
      : `an array of rank ${N} has no axis ${Given}`
  : Given;

/** The same for one axis of `A`, or a tuple of distinct ones. */
export type AxesFor<Given, A> = Inferring<Given, CheckedAxes<Given, A>>;

type CheckedAxes<Given, A> = Given extends readonly unknown[]
  ? number extends Given["length"]
    ? "axes must be a tuple, so that the result's rank is known"
    : AreDistinct<Given, (number extends RankOf<A> ? number : AxisOf<RankOf<A>>) | NamesIn<A>> extends true
      ? Given
      : `each axis must be one of the ${RankOf<A>} that the array has, and come once`
  : AxisFor<Given, RankOf<A>>;

/** The choice of one axis. */
export interface AxisOption<Given, N extends number> {
  /** The axis, by number or, on a named array, by name. */
  readonly axis?: AxisFor<Given, N>;
}

/** The rank that is left when the axes `Given` are reduced. */
export type Reduced<A, Given> = Given extends undefined
  ? 0
  : Minus<RankOf<A>, Given extends readonly unknown[] ? Given["length"] : 1>;
