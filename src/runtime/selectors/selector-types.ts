// The types of the selectors beyond numbers and ranges, and the ranks that lists of selectors give.

import type { AxisOf, Refused, slices, Tuple } from "../types.js";
import type { Range } from "./range.js";

declare const marker: unique symbol;

/** The type of `rest`. Like a range, it includes `symbol` so that it may stand in brackets. */
export type Rest = symbol & { readonly [marker]: "rest" };

/** The type of what `fromEnd` gives. */
export type FromEnd = symbol & { readonly [marker]: "fromEnd" };

/** The type of `newAxis`. Each output of the generator has its own, which leads to that output's higher ranks. */
export type NewAxis<Output extends string = string> = symbol & {
  readonly [marker]: "newAxis";
  readonly output: Output;
};

/** Anything that `slice` takes. */
export type AnySelector = number | Range | FromEnd | Rest | NewAxis;

/** What a list of selectors does. Counts are the lengths of tuples. */
interface Tally {
  readonly named: 0[];
  readonly dropped: 0[];
  readonly added: 0[];
  readonly rests: 0[];
}

// prettier-ignore
export type TallyOf<Selectors, Named extends 0[] = [], Dropped extends 0[] = [], Added extends 0[] = [], Rests extends 0[] = []> =
  Selectors extends readonly [infer First, ...infer Others]
    ? First extends number | FromEnd ? TallyOf<Others, [...Named, 0], [...Dropped, 0], Added, Rests>
    : First extends Range ? TallyOf<Others, [...Named, 0], Dropped, Added, Rests>
    : First extends Rest ? TallyOf<Others, Named, Dropped, Added, [...Rests, 0]>
    : TallyOf<Others, Named, Dropped, [...Added, 0], Rests>
    : { named: Named; dropped: Dropped; added: Added; rests: Rests };

/** `A` less `B`, unless that is negative. */
export type Less<A extends readonly unknown[], B extends readonly unknown[]> = A extends readonly [...B, ...infer Left]
  ? Left["length"]
  : never;

/** The rank of a slice of rank `N`. */
export type RankAfter<N extends number, It> = It extends Tally
  ? Less<[...Tuple<0, N>, ...It["added"]], It["dropped"]>
  : never;

/**
 * How the rank changes. A key that raises it names the output whose `newAxis` did so. So a comparison of the views of two
 * outputs finds no such member in common, and does not go on through all the higher ranks.
 */
export type Change<From extends readonly 0[], To extends readonly 0[], Output extends string> = [
  Less<From, To>,
] extends [never]
  ? `${Less<To, From> & number} more in ${Output}`
  : `${Less<From, To> & number} fewer`;

/** The name of the member that has the type of a slice. bracket-keys.ts declares those members. */
export type Key<
  Named extends number,
  OrMore extends string,
  Changed extends string,
> = ` selectors for ${Named}${OrMore} axes, which leave ${Changed}`;

export type KeyOf<It, Output extends string> = It extends {
  named: infer Named extends 0[];
  dropped: infer Dropped extends 0[];
  added: infer Added extends 0[];
  rests: infer Rests;
}
  ? Key<Named["length"], Rests extends [] ? "" : " or more", Change<Dropped, Added, Output>>
  : never;

type Plain = readonly (number | Range)[];

/** How many of the selectors are ranges. */
type Ranges<Selectors, Count extends 0[] = []> = Selectors extends readonly [infer First, ...infer Others]
  ? Ranges<Others, First extends number ? Count : [...Count, 0]>
  : Count["length"];

/** The result of slicing the array type `V` by a tuple of selectors: a view, or the element. Where a comparison has erased them, it is erased too. */
export type Slice<
  V extends { readonly [slices]: readonly unknown[]; readonly rank: number },
  Selectors extends readonly AnySelector[],
> = 0 extends 1 & Selectors
  ? Selectors
  : Selectors extends Plain
    ? V[typeof slices][Ranges<Selectors> & number]
    : [Extract<Selectors[number], NewAxis>] extends [never]
      ? V[typeof slices][RankAfter<V["rank"], TallyOf<Selectors>> & number]
      : V[keyof V & KeyOf<TallyOf<Selectors>, string>];

type Checked<Selectors extends readonly unknown[], N extends number, Highest extends number, It> = It extends Tally
  ? It["rests"] extends [0, 0, ...0[]]
    ? Refused<"rest may stand only once among the selectors">
    : It["named"]["length"] extends N | (It["rests"] extends [] ? never : AxisOf<N>)
      ? It["added"] extends []
        ? Selectors
        : RankAfter<N, It> extends Highest | AxisOf<Highest>
          ? Selectors
          : Refused<`the slice would have rank ${RankAfter<N, It> & number}, which is not generated`>
      : Refused<`slice takes one selector for each axis: ${N} here, not ${It["named"]["length"]}`>
  : never;

/** The parameters of `slice`: one selector for each of `N` axes, or `rest` for those that are left, and any `newAxis`. */
export type SelectorArguments<
  Selectors extends readonly AnySelector[],
  N extends number,
  Highest extends number,
> = Selectors extends Plain
  ? Selectors["length"] extends N
    ? Selectors
    : Refused<`slice takes one selector for each axis: ${N} here, not ${Selectors["length"]}`>
  : Checked<Selectors, N, Highest, TallyOf<Selectors>>;

/** The selectors of `N` axes with `rest` written out as ranges, and `fromEnd` as a number. */
export type Expanded<Selectors, N extends number, Done extends unknown[] = []> = Selectors extends readonly [
  infer First,
  ...infer Others,
]
  ? First extends Rest
    ? Expanded<
        Others,
        N,
        [...Done, ...Tuple<Range, Less<Tuple<0, N>, Tuple<0, [...Done, ...Others]["length"] & number>>>]
      >
    : Expanded<Others, N, [...Done, First extends FromEnd ? number : First]>
  : Done;
