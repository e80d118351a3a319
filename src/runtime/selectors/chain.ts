import { invalidArgument } from "../errors.js";
import type { Tuple } from "../types.js";
import type { IndicesCall } from "./bracket-keys.js";
import { catchBrackets, park } from "./key.js";
import { isMarker } from "./markers.js";
import { toRange, type Range } from "./range.js";
import type { FromEnd, Less, NewAxis, Rest, TallyOf } from "./selector-types.js";

declare const chain: unique symbol;

/** `Next[N]` is `N + 1`, up to one more than the highest rank. */
type Next = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 17];

/** What the compiler knows of a bracket chain: its kind, its length, and how many ranges it holds. */
export interface Counted<Kind, Axes extends number, Ranges extends number> {
  /** A function, so that a chain with `rest` can be the key of many ranks without a contradiction. */
  readonly [chain]: () => [Kind, Axes, Ranges];
}

/** The next bracket of {@link Indices}. */
export interface IndicesStep<Axes extends number, Ranges extends number> {
  readonly [index: number]: Indices<Next[Axes], Ranges>;
  readonly [range: Range]: Indices<Next[Axes], Next[Ranges]>;
  readonly [index: FromEnd]: Indices<Next[Axes], Ranges>;
  readonly [rest: Rest]: MarkedIndices<[...Written<Axes, Ranges>, Rest]>;
  readonly [newAxis: NewAxis]: MarkedIndices<[...Written<Axes, Ranges>, NewAxis]>;
}

/** Selectors that have the same effect on the rank as a chain. */
type Written<Axes extends number, Ranges extends number> = [
  ...Tuple<Range, Ranges>,
  ...Tuple<number, Less<Tuple<0, Axes>, Tuple<0, Ranges>>>,
];

/** The next bracket of a chain that holds `rest` or `newAxis`. */
export interface MarkedStep<Selectors extends unknown[]> {
  readonly [index: number]: MarkedIndices<[...Selectors, number]>;
  readonly [index: FromEnd]: MarkedIndices<[...Selectors, number]>;
  readonly [range: Range]: MarkedIndices<[...Selectors, Range]>;
  readonly [rest: Rest]: MarkedIndices<[...Selectors, Rest]>;
  readonly [newAxis: NewAxis]: MarkedIndices<[...Selectors, NewAxis]>;
}

/** The keys for the rank `N` and each one above it, where a slice has `Fewer` axes less. */
type KeysFrom<N extends 0[], Fewer extends number, Keys = unknown> = N["length"] extends 17
  ? Keys
  : KeysFrom<[...N, 0], Fewer, Keys & Counted<"indices", N["length"], Less<N, Tuple<0, Fewer>>>>;

/** What a chain is that cannot be a key, with the reason. */
export interface Unusable<Reason extends string> {
  readonly reason: Reason;
}

type MarkedKey<It> = It extends {
  named: infer Named extends 0[];
  dropped: infer Dropped extends 0[];
  added: infer Added extends 0[];
  rests: infer Rests;
}
  ? [Less<Dropped, Added>] extends [never]
    ? Unusable<"a slice that raises the rank needs the call: write indices(a, b), not indices[a][b]">
    : Rests extends []
      ? IndicesKey<Named["length"], Less<[...Named, ...Added], Dropped>>
      : Rests extends [0]
        ? symbol & KeysFrom<Named, Less<Dropped, Added>>
        : Unusable<"rest may stand only once among the selectors">
  : never;

/** `indices` followed by brackets, of which one holds `rest` or `newAxis`. */
export type MarkedIndices<Selectors extends unknown[]> =
  MarkedKey<TallyOf<Selectors>> extends Unusable<infer Reason>
    ? Unusable<Reason> & MarkedStep<Selectors>
    : MarkedChain<Selectors>;

/** The same where it is a key, under a short name. */
export type MarkedChain<Selectors extends unknown[]> = MarkedKey<TallyOf<Selectors>> & MarkedStep<Selectors>;

/** The key of a bracket slice with `Axes` selectors, `Ranges` of which are ranges. */
export type IndicesKey<Axes extends number, Ranges extends number> = symbol & Counted<"indices", Axes, Ranges>;

/** `indices` followed by `Axes` brackets, `Ranges` of which hold ranges. */
export type Indices<Axes extends number, Ranges extends number> = IndicesKey<Axes, Ranges> & IndicesStep<Axes, Ranges>;

/** `extents` followed by `Axes` brackets, `Ranges` of which hold ranges. */
export interface Extents<Axes extends number, Ranges extends number = number> extends Counted<"extents", Axes, Ranges> {
  readonly [extent: number]: Extents<Next[Axes], Ranges>;
  readonly [range: Range]: Extents<Next[Axes], Next[Ranges]>;
}

/** The call `extents(…)`. */
export type ExtentsCall = <Items extends readonly (number | Range)[]>(
  ...items: Items
) => Extents<Items["length"], [Extract<Items[number], Range>] extends [never] ? 0 : number>;

/** What `indices[…]` and `extents[…]` are at run time: an immutable list of numbers and ranges. */
export class Chain {
  declare readonly kind: "indices" | "extents";
  declare readonly items: readonly unknown[];

  constructor(kind: Chain["kind"], items: readonly unknown[]) {
    this.kind = kind;
    this.items = items;
  }

  [Symbol.toPrimitive](): string {
    return park(this);
  }
}

const itemOf = (item: unknown): unknown => (typeof item === "number" || isMarker(item) ? item : toRange(item));

/** An empty chain that can also be called with all its items. */
function start(kind: Chain["kind"]): unknown {
  const call = (...items: unknown[]): Chain => new Chain(kind, items.map(itemOf));
  return Object.assign(Object.setPrototypeOf(call, Chain.prototype), { kind, items: [] });
}

catchBrackets<Chain>(
  Chain.prototype,
  ["kind", "items"],
  (self, key) => new Chain(self.kind, [...self.items, itemOf(key)]),
  (self, _key, value) => {
    throw invalidArgument(`no assignment to ${self.kind}[…]`, value);
  },
);

/**
 * The key of a slice in brackets, with the selectors of `slice`. They are its arguments, or each has a bracket.
 * Brackets go through a Proxy, so call `slice` in inner loops.
 * @throws TypeError for what is not a selector.
 * @example
 * Array3D.zeros([3, 4, 2])[indices(range, 2, range)]; // a View2D of shape [3, 2]
 * Array3D.zeros([3, 4, 2])[indices[range][2][range]]; // the same
 */
export const indices = /* @__PURE__ */ start("indices") as Indices<0, 0> & IndicesCall;

/**
 * A shape, as arguments or in brackets. A number is an extent from 0; a range gives the index base too.
 * @example
 * Array2D.zeros(extents[3][range(1, 5)]); // the same as extents(3, range(1, 5)) and [3, range(1, 5)]
 */
export const extents = /* @__PURE__ */ start("extents") as Extents<0, 0> & ExtentsCall;
