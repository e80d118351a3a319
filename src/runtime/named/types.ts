// The types of named arrays. A named view carries `Names`, the tuple of its axes' names, and `Facts`,
// which says by name what is known of each axis:
//   { first: -1; last: 16; extent: 18; label: "r" | "g" }
// Any of these may be missing, and `unknown` knows nothing.

import type { Allocator } from "../memory/allocator.js";
import type { Range } from "../selectors/range.js";
import type { AnySelector, FromEnd, NewAxis, Rest, SelectorArguments } from "../selectors/selector-types.js";
import type { AreDistinct, AxisOf, Inferring, Refused } from "../types.js";

declare const axis: unique symbol;

/** The key of a member that exists only for the compiler: what is known of a view's axes. */
export declare const facts: unique symbol;

/** An index on the axis `Name`. Any plain number is one, but an index on another axis is not. */
export type Index<Name extends string> = number & { readonly [axis]?: Name };

type Fact<Facts, Name, Key extends string, Otherwise> =
  Facts extends Record<Name & string, Record<Key, infer Value>> ? Value : Otherwise;

/** The extent of an axis: a literal where it is fixed. */
export type ExtentOf<Facts, Name> =
  Fact<Facts, Name, "extent", number> extends infer Extent extends number ? Extent : never;

/** The facts after a range is applied to the axes `Names`: they start at 0, with any extent and no labels. */
export type Sliced<Facts, Names> = {
  [Name in keyof Facts]: Name extends Names
    ? Omit<Facts[Name], "first" | "last" | "extent" | "label"> & { first: 0 }
    : Facts[Name];
};

/** The facts after the axes `Names` are reversed, which moves their labels. */
export type Flipped<Facts, Names> = {
  [Name in keyof Facts]: Name extends Names ? Omit<Facts[Name], "label"> : Facts[Name];
};

/**
 * `Result`, unless `Given` is unchecked. To compare two views, the compiler erases the type parameters of
 * their methods, and this keeps it from exploring every view that those methods could ever give.
 */
export type IfKnown<Given, Result, Otherwise = unknown> = 0 extends 1 & Given ? Otherwise : Result;

// Literals are compared digit by digit, so a long axis needs no union of all its indices.

type Digits<Text> = Text extends `${infer Digit}${infer Rest}` ? [Digit, ...Digits<Rest>] : [];
type IsShorter<A, B> = B extends [unknown, ...infer RestOfB]
  ? A extends [unknown, ...infer RestOfA]
    ? IsShorter<RestOfA, RestOfB>
    : true
  : false;
type IsEarlier<A, B> = [A, B] extends [
  [infer X extends string, ...infer RestOfA],
  [infer Y extends string, ...infer RestOfB],
]
  ? X extends Y
    ? IsEarlier<RestOfA, RestOfB>
    : "0123456789" extends `${string}${X}${string}${Y}${string}`
      ? true
      : false
  : false;
type IsSmaller<A, B> = IsShorter<A, B> extends true ? true : IsShorter<B, A> extends true ? false : IsEarlier<A, B>;
type IsLess<A extends string, B extends string> = A extends `-${infer SizeOfA}`
  ? B extends `-${infer SizeOfB}`
    ? IsSmaller<Digits<SizeOfB>, Digits<SizeOfA>>
    : true
  : B extends `-${string}`
    ? false
    : IsSmaller<Digits<A>, Digits<B>>;

type LiteralOn<I extends number, Name extends string, First, Last> = `${I}` extends `${bigint}`
  ? First extends number
    ? Last extends number
      ? true extends IsLess<`${I}`, `${First}`> | IsLess<`${Last}`, `${I}`>
        ? `${Name} is ${First} to ${Last}`
        : Index<Name>
      : IsLess<`${I}`, `${First}`> extends true
        ? `${Name} starts at ${First}`
        : Index<Name>
    : Index<Name>
  : `${Name} must be an integer`;

/** The type of a parameter on the axis `Name`, for the argument `I`: one that fits, or a sentence that says why none does. */
export type IndexOn<I, Name extends string, Facts> = I extends number
  ? typeof axis extends keyof I
    ? I extends Index<Name>
      ? Index<Name>
      : `this is the axis ${Name}, but the index is on ${I[typeof axis] & string}`
    : number extends I
      ? Index<Name>
      : LiteralOn<I, Name, Fact<Facts, Name, "first", unknown>, Fact<Facts, Name, "last", unknown>>
  : I;

/** The parameters of a named view's `slice`. */
export type NamedSliceArguments<Given extends readonly unknown[], Names extends readonly string[], Facts> = Inferring<
  Given,
  Given["length"] extends Names["length"]
    ? { [N in keyof Given]: IndexOn<Given[N], Names[N & keyof Names] & string, Facts> }
    : Refused<`slice takes one selector for each axis: ${Names["length"]} here, not ${Given["length"]}`>
>;

/** The same, with any selectors. Literal indices are checked where each axis has its own. */
export type NamedSelectorArguments<
  Given extends readonly AnySelector[],
  Names extends readonly string[],
  Facts,
  Highest extends number,
> = Inferring<
  Given,
  [Extract<Given[number], Rest | NewAxis>] extends [never]
    ? NamedSliceArguments<Given, Names, Facts>
    : SelectorArguments<Given, Names["length"], Highest>
>;

/** The names that are left when each axis takes its selector. */
export type NamesKept<Names, Selectors, Done extends string[] = []> = [Names, Selectors] extends [
  readonly [infer Name extends string, ...infer OtherNames],
  readonly [infer Selector, ...infer Others],
]
  ? Selector extends number | string | FromEnd
    ? NamesKept<OtherNames, Others, Done>
    : NamesKept<OtherNames, Others, [...Done, Name]>
  : Done;

/** What `select` takes: for any of the axes, an index, a label or a range. */
export type Selection<Names extends readonly string[], Facts> = {
  readonly [Name in Names[number]]?: number | Range | FromEnd | Fact<Facts, Name, "label", never>;
};

/** The parameter of `select`. */
export type SelectArgument<Given, Names extends readonly string[], Facts> = Inferring<
  Given,
  {
    [Name in keyof Given]: Name extends Names[number]
      ? IndexOn<Given[Name], Name, Facts>
      : `this view has no axis ${Name & string}`;
  }
>;

/** The selector of each axis in a selection, or `undefined`. */
export type SelectorsOf<Given, Names> = {
  [N in keyof Names]: Names[N] extends keyof Given ? Given[Names[N]] : undefined;
};

/** The facts after a selection. An axis that it leaves out keeps its own. */
export type FactsAfter<Facts, Given> = {
  [Name in keyof Given]-?: [Extract<Given[Name], Range>] extends [never] ? never : Name;
}[keyof Given] extends infer Ranged
  ? [Ranged] extends [never]
    ? Facts
    : Sliced<Facts, Ranged>
  : never;

/** The name of an axis that is given by name or by number. */
export type NameOf<Axis, Names extends readonly string[]> = Axis extends number ? Names[Axis] & string : Axis & string;

/** The names in the order of `Axes`. */
export type Permuted<Names extends readonly string[], Axes> = { -readonly [N in keyof Axes]: NameOf<Axes[N], Names> };

/** The parameters of a named view's `transpose`: each axis once, by name or by number. */
export type NamedTransposeArguments<Axes extends readonly unknown[], Names extends readonly string[]> = Inferring<
  Axes,
  Axes["length"] extends Names["length"]
    ?
        | AreDistinct<Axes, Names[number] | AxisOf<Names["length"]>>
        | AreDistinct<Permuted<Names, Axes>, Names[number]> extends true
      ? Axes
      : Refused<`transpose takes each of the ${Names["length"]} axes once, by name or by number`>
    : // A call that is still being typed lands here, so the names complete.
      { [N in keyof Names]: Names[number] | number }
>;

/** Accepts a view without names, or one with these. */
export interface WithNames<Names> {
  readonly axes?: Readonly<Names>;
}

/** The options of a new named array, whose dtype and order are declared. */
export interface AllocatorOption<B extends ArrayBufferLike> {
  /** Supplies the bytes: `sharedMemory`, an `Arena`, or your own. */
  readonly allocator?: Allocator<B> | undefined;
}

/** The buffer type of a typed array. */
export type BufferOf<S> = S extends { readonly buffer: infer B extends ArrayBufferLike } ? B : never;
