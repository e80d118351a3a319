// The signatures of the functions that take a pattern. Like the others, they infer elements and ranks apart from the
// operands, so that in a generic function these come from the constraints and the pattern can still be checked.
// They do it without intersections, for which the compiler works out every member of each type of array that it meets.

import type { ListMistake, NumericView, Operand, Plus1, Seen, Unless } from "../../dynamic/operand-types.js";
import type { OfRank } from "../../dynamic/types.js";
import type { AnyStorage } from "../../runtime/dtype.js";
import type { AnyView } from "../../runtime/types.js";
import type { CheckedPattern, NamesIn, PatternRanks } from "./pattern-types.js";
import type { Verb } from "./pattern.js";
import type { AnyMadeAt, ArrayRank, PatternResult, ReducedElements, ReductionName } from "./result.js";
import type { CheckedSubscripts, EinsumRanks } from "./subscript-types.js";

/** A parameter of the type `Checked`, from whose argument the compiler also infers what `Hints` holds. */
type Hinted<P, Hints, Checked> = [P] extends [never] ? Hints : Checked;

interface List<T, N extends number> {
  readonly length: number;
  readonly [place: number]: Seen<T, N>;
}

// Of a view, `T` and `N` are inferred. Of a list, `N` stays `never`, and `U` and `M` are those of its items.
type Stackable<A, T, N extends number, U, M extends number> = A | Seen<T, N> | List<U, M>;
type RankOfStack<N extends number, M extends number> = [N] extends [never] ? (M extends unknown ? Plus1<M> : never) : N;
type ElementOfStack<T, N, U> = [N] extends [never] ? U : T;

type PatternFor<V extends Verb, P extends string, N extends number, M extends number, Given extends string> = Hinted<
  P,
  P,
  NoInfer<CheckedPattern<V, P, RankOfStack<N, M>, Given, [N] extends [never] ? "the list" : "the array">>
>;

/** The extents of some axes, by name. The pattern's names are there for an editor to offer. */
type ExtentsFor<P, Given extends string> = { readonly [Name in Given | NamesIn<P>]?: number | undefined };

/** A function that moves the elements of a view, or of a list of views, by a pattern. */
export type Rearranging<V extends "rearrange" | "repeatAxes"> = <
  const A extends AnyView | readonly AnyView[],
  P extends string,
  Given extends string = never,
  T = unknown,
  N extends number = never,
  U = unknown,
  M extends number = number,
>(
  a: Stackable<A, T, N, U, M>,
  pattern: PatternFor<V, P, N, M, Given>,
  extents?: ExtentsFor<P, Given>,
) => PatternResult<
  OfRank<
    V extends "rearrange" ? "readonly" : "array",
    ArrayRank<PatternRanks<P, RankOfStack<N, M>>>,
    ElementOfStack<T, N, U>,
    AnyStorage
  >,
  V,
  A,
  P
>;

/** A function that reduces a view, or a list of views, by a pattern. */
export type ReducingByPattern = <
  const A extends NumericView | readonly NumericView[],
  P extends string,
  Name extends ReductionName,
  Given extends string = never,
  T extends number | bigint | boolean = never,
  N extends number = never,
  U extends number | bigint | boolean = never,
  M extends number = number,
>(
  a: Stackable<A, T, N, U, M>,
  pattern: PatternFor<"reduce", P, N, M, Given>,
  reduction: Name,
  extents?: ExtentsFor<P, Given>,
) => PatternResult<
  AnyMadeAt<PatternRanks<P, RankOfStack<N, M>>, ReducedElements<ElementOfStack<T, N, U>>[Name]>,
  Name,
  A,
  P
>;

type Ranked<Ranks extends readonly unknown[]> = {
  [Place in keyof Ranks]: { readonly rank: Ranks[Place] } | number | bigint;
};

type Factors = readonly Operand<number>[] | readonly Operand<bigint>[];

/** A function that sums the products of its operands by a pattern. */
export type Contracting = <
  P extends string,
  A extends Factors,
  Ranks extends readonly unknown[],
  T = number,
  Given extends readonly unknown[] = A,
>(
  pattern: Hinted<P, P, NoInfer<Unless<ListMistake<Factors, Given>, CheckedSubscripts<P, Ranks>>>>,
  ...operands: Hinted<P, Ranked<Ranks> | readonly (Seen<T, number> | number | bigint)[] | Given, A>
) => PatternResult<AnyMadeAt<EinsumRanks<P, Ranks>, T>, "einsum", A, P>;
