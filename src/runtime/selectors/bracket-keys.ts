// The types of `a[indices(…)]`. The call gives a literal key, for which each view has a member. A member, unlike an
// index signature, gets no `undefined` under `noUncheckedIndexedAccess`. Editors do not offer a key that starts with a space.

import type { AxisOf, Tuple } from "../types.js";
import type { AnySelector, Change, Key, KeyOf, NewAxis, TallyOf } from "./selector-types.js";

/** The call `indices(…)`. */
export type IndicesCall = <Selectors extends readonly AnySelector[]>(
  ...selectors: number extends Selectors["length"]
    ? [mistake: "the selectors must be a tuple, so that the slice's rank is known"]
    : TallyOf<Selectors> extends { rests: [0, 0, ...0[]] }
      ? [mistake: "rest may stand only once among the selectors", ...string[]]
      : Selectors
) => KeyOf<TallyOf<Selectors>, Extract<Selectors[number], NewAxis>["output"]>;

type KeysFor<N extends number, Rank extends number, Output extends string> =
  Change<Tuple<0, N>, Tuple<0, Rank>, Output> extends infer Changed extends string
    ? Key<N, "", Changed> | Key<N | AxisOf<N>, " or more", Changed>
    : never;

/**
 * Members that are optional to a check of assignability, and never `undefined` to a reader. Views of two outputs have other
 * keys, and must still be assignable. Each is given as an optional tuple of one, since only inference through a mapped type keeps
 * the `?` without the `undefined`. `| object` ends the check before it looks into the members, which name the type that extends this.
 */
type Readable<Given> = Given extends Boxed<infer Members> | object ? Members : never;

type Boxed<Members> = { [Key in keyof Members]: [Members[Key]] };

/** The members of a view of rank `N` for those keys. `Views` lists the result of each rank, from the element on. */
export type BracketKeys<
  N extends number,
  Highest extends number,
  Output extends string,
  Views extends readonly unknown[],
> = Readable<{
  readonly [Rank in Highest | AxisOf<Highest> as KeysFor<N, Rank, Output>]?: [Views[Rank]];
}>;
