import { invalidArgument } from "./errors.js";
import { catchBrackets, park } from "./key.js";
import { toRange, type Range } from "./range.js";

declare const chain: unique symbol;

/** `Next[N]` is `N + 1`, up to one more than the highest rank. */
type Next = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 17];

/** What the compiler knows of a bracket chain: its kind, its length, and how many ranges it holds. */
export interface Counted<Kind, Axes extends number, Ranges extends number> {
  readonly [chain]: [Kind, Axes, Ranges];
}

/** The next bracket of {@link Indices}. */
export interface IndicesStep<Axes extends number, Ranges extends number> {
  readonly [index: number]: Indices<Next[Axes], Ranges>;
  readonly [range: Range]: Indices<Next[Axes], Next[Ranges]>;
}

/** The key of a bracket slice with `Axes` selectors, `Ranges` of which are ranges. */
export type IndicesKey<Axes extends number, Ranges extends number> = symbol & Counted<"indices", Axes, Ranges>;

/** `indices` followed by `Axes` brackets, `Ranges` of which hold ranges. */
export type Indices<Axes extends number, Ranges extends number> = IndicesKey<Axes, Ranges> & IndicesStep<Axes, Ranges>;

/** `extents` followed by `Axes` brackets, `Ranges` of which hold ranges. */
export interface Extents<Axes extends number, Ranges extends number = number> extends Counted<"extents", Axes, Ranges> {
  readonly [extent: number]: Extents<Next[Axes], Ranges>;
  readonly [range: Range]: Extents<Next[Axes], Next[Ranges]>;
}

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

catchBrackets<Chain>(
  Chain.prototype,
  ["kind", "items"],
  (self, key) => new Chain(self.kind, [...self.items, typeof key === "number" ? key : toRange(key)]),
  (self, _key, value) => {
    throw invalidArgument(`no assignment to ${self.kind}[…]`, value);
  },
);

/**
 * Starts a slice in brackets, with one bracket for each axis. A number drops its axis; a range keeps it.
 * Brackets go through a Proxy, so call `slice` in inner loops.
 * @example
 * Array3D.zeros([3, 4, 2])[indices[range][2][range]]; // a View2D of shape [3, 2]
 */
export const indices = new Chain("indices", []) as unknown as Indices<0, 0>;

/**
 * Starts a shape in brackets. A number is an extent from 0; a range gives the index base too.
 * @example
 * Array2D.zeros(extents[3][range(1, 5)]); // the same as [3, range(1, 5)]
 */
export const extents = new Chain("extents", []) as unknown as Extents<0, 0>;
