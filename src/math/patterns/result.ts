// The type of the result of each function that takes a pattern.

import type {
  DtypeIn,
  ElementIn,
  Floating,
  Made,
  Mixed,
  Plus1,
  RankOf,
  Resolved,
  Typed,
  TypedIn,
} from "../../dynamic/operand-types.js";
import type { OfRank } from "../../dynamic/types.js";
import type { AnyStorage } from "../../runtime/dtype.js";
import type { PatternRanks } from "./pattern-types.js";
import type { EinsumRanks } from "./subscript-types.js";

/** The elements that each reduction gives for elements `T`. */
export interface ReducedElements<T> {
  sum: T extends bigint ? bigint : number;
  prod: T extends bigint ? bigint : number;
  mean: number;
  min: T;
  max: T;
  any: boolean;
  all: boolean;
}

export type ReductionName = "sum" | "mean" | "min" | "max" | "prod" | "any" | "all";

// prettier-ignore
type ReducedDtype<Name, T, D> =
  Name extends "any" | "all" ? "bool" :
  Name extends "min" | "max" ? Typed<D, T> :
  [Name, T] extends ["sum" | "prod", bigint] ? Typed<D, T> :
  "float64";

/** What some dtypes combine to. */
type Mix<Dtypes extends readonly unknown[]> = Dtypes extends readonly [infer Only]
  ? Only
  : Dtypes extends readonly [infer First, ...infer Rest]
    ? Mixed<First, Mix<Rest>>
    : Mixed<Dtypes[number], Dtypes[number]>;

/** The ranks that are not 0. */
export type ArrayRank<Ranks> = Ranks extends [infer N extends number] ? (N extends 0 ? never : N) : never;

/** A new array of each of the `Ranks`. */
type MadeAt<Ranks, T, D> = Ranks extends [infer N extends number] ? Made<N, T, D> : never;

/** The same where the storage is not known. */
export type AnyMadeAt<Ranks, T> = Ranks extends [infer N extends number] ? OfRank<"array", N, T, AnyStorage> : never;

type New<K, Ranks, T, D> = K extends ReductionName
  ? MadeAt<Ranks, ReducedElements<T>[K], ReducedDtype<K, T, D>>
  : Made<ArrayRank<Ranks>, T, D>;

type Contracted<A extends readonly unknown[], P extends string, T = ElementIn<A[number]>> = MadeAt<
  EinsumRanks<P, { [Place in keyof A]: RankOf<A[Place]> }>,
  T,
  Mix<{ [Place in keyof A]: TypedIn<A[Place]> }> extends infer D
    ? T extends bigint
      ? Typed<D, T>
      : Floating<D>
    : never
>;

/** Asking whether `A` is a view, as `ViewOf` needs, would wait while its storage is generic. */
type Rearranged<A, N extends number> = A extends { readonly storage: infer S; values(): IterableIterator<infer T> }
  ? OfRank<A extends { fill: unknown } ? "view" : "readonly", N, T, S>
  : never;

// prettier-ignore
type Exact<K, A, P extends string> =
  A extends readonly unknown[] ?
    K extends "einsum" ? Contracted<A, P> :
    New<K, PatternRanks<P, Plus1<RankOf<A[number]>>>, ElementIn<A[number]>, Resolved<Mix<{ [Place in keyof A]: DtypeIn<A[Place]> }>>> :
  K extends "rearrange" ? Rearranged<A, ArrayRank<PatternRanks<P, RankOf<A>>>> :
  New<K, PatternRanks<P, RankOf<A>>, ElementIn<A>, DtypeIn<A>>;

/**
 * The result of a pattern `P` on `A`, which is a view or a list of operands. `K` names the function, or the reduction.
 * As `Result` does, it waits under this one name while an operand is generic, and counts as a `Bound`.
 */
export type PatternResult<Bound, K, A, P extends string> = [A, Items<A>, K, true] extends [A, unknown, K, infer Known]
  ? Known extends true
    ? Exact<K, A, P>
    : Bound
  : never;

/** A list is not generic just because its items are, but their union is. */
type Items<A> = A extends readonly unknown[] ? A[number] : A;
