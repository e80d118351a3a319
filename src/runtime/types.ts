// Types that the generated interfaces share. A mistake is reported by giving the parameter a
// sentence as its type: in a return type, it would go unseen when the result is ignored.

import type { AnyStorage, Dtype } from "./dtype.js";
import type { Allocator } from "./memory/allocator.js";
import type { Counted, Extents } from "./selectors/chain.js";
import type { Range } from "./selectors/range.js";

/** Picks from one axis: a number drops the axis, and a range keeps it. */
export type Selector = number | Range;

// A table, since a recursive type overflows the compiler's stack when it is compared with itself.
type Tuples<I> = [
  readonly [],
  readonly [I],
  readonly [I, I],
  readonly [I, I, I],
  readonly [I, I, I, I],
  readonly [I, I, I, I, I],
  readonly [I, I, I, I, I, I],
  readonly [I, I, I, I, I, I, I],
  readonly [I, I, I, I, I, I, I, I],
  readonly [I, I, I, I, I, I, I, I, I],
  readonly [I, I, I, I, I, I, I, I, I, I],
  readonly [I, I, I, I, I, I, I, I, I, I, I],
  readonly [I, I, I, I, I, I, I, I, I, I, I, I],
  readonly [I, I, I, I, I, I, I, I, I, I, I, I, I],
  readonly [I, I, I, I, I, I, I, I, I, I, I, I, I, I],
  readonly [I, I, I, I, I, I, I, I, I, I, I, I, I, I, I],
  readonly [I, I, I, I, I, I, I, I, I, I, I, I, I, I, I, I],
];

/** A read-only tuple of `N` items. */
export type Tuple<Item, N extends number> = Tuples<Item>[N];

/** The axes of a rank: `0 | 1 | 2` at rank 3. */
export type AxisOf<N extends number> = NumberOf<keyof Tuple<0, N>>;

type NumberOf<Key> = Key extends `${infer Value extends number}` ? Value : never;

/** The shape of a new array. A number is an extent from 0; a range gives the index base too. */
export type Shape<N extends number> = Tuple<number | Range, N> | Extents<N>;

/** A parameter of the type `Fitting` that takes a shape of rank `N`. It infers the `Length` of a wrong one, for the message. */
// prettier-ignore
export type ShapeArgument<Length, N extends number, Fitting = Shape<N>> =
  0 extends 1 & Length ? Fitting | ShapeHints<Length> :
  unknown extends Length ? Fitting :
  number extends Length ? `an array of rank ${N} needs a tuple as its shape: write it in place, or add as const` :
  [Length] extends [N] ? Fitting :
  `an array of rank ${N} needs a shape of length ${N}, not ${Exclude<Length, N> & number}`;

type ShapeHints<Length> = { readonly length: Length } | Counted<"extents", Length & number, number>;

/**
 * How a dense array lies in memory. In `"c"` order the last axis is the fastest, and in `"fortran"`
 * order the first. Otherwise `ordering[0]` is the fastest axis, and `ascending` is by axis.
 */
export type StorageOrder<N extends number> =
  "c" | "fortran" | { readonly ordering: Tuple<number, N>; readonly ascending: Tuple<boolean, N> };

/** Arrays nested `N` deep. The innermost may be typed arrays. */
export type Nested<T, N extends number, Depth extends 0[] = [0]> = Depth["length"] extends N
  ? readonly T[] | (ArrayBufferView & ArrayLike<T>)
  : readonly Nested<T, N, [...Depth, 0]>[];

/** The choice of storage order. */
export interface OrderOption<N extends number> {
  /** How the elements lie in memory. */
  readonly order?: StorageOrder<N> | undefined;
}

/** The options of a new array. */
export interface ArrayOptions<N extends number, D, B extends ArrayBufferLike> extends OrderOption<N> {
  /** The element type. */
  readonly dtype?: D | undefined;
  /** Supplies the bytes: `sharedMemory`, an `Arena`, or your own. */
  readonly allocator?: Allocator<B> | undefined;
}

/** The options of a new array of any values. */
export interface GenericOptions<N extends number> extends OrderOption<N> {
  /** Stores the elements in a plain array. */
  readonly dtype: "generic";
}

/** Where the elements of a view stand in its storage. */
export interface ViewLayout<N extends number> {
  /** The extents, or ranges that give the index bases too. */
  readonly shape: Shape<N>;
  /** How many positions apart neighbours are on each axis. They may be negative or 0. */
  readonly strides: Tuple<number, N>;
  /** The position of the first element. The default is 0. */
  readonly offset?: number | undefined;
}

/** The arguments of `resize` after the shape. Storage in a plain array has no zero, so it needs a fill. */
export type ResizeOptions<T, S> = [S] extends [unknown[]]
  ? [options: { readonly fill: T }]
  : [options?: { readonly fill?: T | undefined }];

/** What `toJSON` gives. */
export interface ArrayJson<T = unknown> {
  dtype: Dtype;
  shape: number[];
  bases: number[];
  /** The elements in index order, with bigints, NaN, infinities and -0 as strings. */
  data: (Exclude<T, bigint> | string)[];
  /** For dtype generic: the type of each item of `data` that stands for another value, by its place. */
  types?: Record<number, "number" | "bigint" | "undefined">;
}

/** The key of a member that exists only for the compiler: the result of a slice, by its rank. */
export declare const slices: unique symbol;

/** How many of the selectors are ranges. */
export type Kept<Selectors, Count extends 0[] = []> = Selectors extends readonly [infer First, ...infer Rest]
  ? First extends number
    ? Kept<Rest, Count>
    : Kept<Rest, [...Count, 0]>
  : Count["length"];

/** The result of slicing `V`. */
export type SliceOf<V extends { readonly [slices]: readonly unknown[] }, Selectors> = V[typeof slices][Kept<Selectors> &
  number];

/** Parameters that no argument fits, so that the compiler prints `Sentence`. */
export type Refused<Sentence extends string> = [mistake: Sentence, ...rest: Sentence[]];

/** A parameter of the type `Checked`, from which the compiler still infers `Given`. */
export type Inferring<Given, Checked> = 0 extends 1 & Given ? Given : Checked;

/** An iterator with `map`, `filter` and the other helpers, as far as the project's `lib` has them. */
export interface Values<T> extends IteratorObject<T, BuiltinIteratorReturn, unknown> {
  [Symbol.iterator](): Values<T>;
}

/** An axis of a rank, or a number that is checked at run time. */
export type AxisArgument<Axis extends number, N extends number> = number extends Axis
  ? Axis
  : Axis extends AxisOf<N>
    ? Axis
    : `an array of rank ${N} has no axis ${Axis}`;

/** Whether a type is a single literal. */
type IsLiteral<Value, All = Value> = number extends Value
  ? false
  : Value extends unknown
    ? [All] extends [Value]
      ? true
      : false
    : never;

/** Whether every literal in `Axes` is among `Free`, and none comes twice. */
export type AreDistinct<Axes, Free> = Axes extends readonly [infer First, ...infer Rest]
  ? IsLiteral<First> extends true
    ? First extends Free
      ? AreDistinct<Rest, Exclude<Free, First>>
      : false
    : AreDistinct<Rest, Free>
  : true;

/** The parameters of `transpose`: none, or each axis once. */
export type TransposeArguments<Axes extends readonly number[], N extends number> = Axes["length"] extends 0
  ? Axes
  : [Axes["length"], AreDistinct<Axes, AxisOf<N>>] extends [N, true]
    ? Axes
    : Refused<`transpose takes no axes, or each of the ${N} axes once, counted from 0`>;

/** What every array and view has, whatever its rank. It suits functions that take any rank. */
export interface AnyView<T = unknown, S extends AnyStorage = AnyStorage> {
  readonly [slices]: readonly unknown[];
  /** The number of axes. */
  readonly rank: number;
  /** The name of the element type. */
  readonly dtype: Dtype;
  /** The extent of each axis. */
  readonly shape: readonly number[];
  /** How many positions of `storage` apart neighbours are on each axis. */
  readonly strides: readonly number[];
  /** The first index of each axis. */
  readonly bases: readonly number[];
  /** The number of elements. */
  readonly size: number;
  /** The whole backing array. */
  readonly storage: S;
  /** The position in `storage` of the first element. */
  readonly offset: number;
  values(): IterableIterator<T>;
}

/** The key of a member that exists only for the compiler: the type of a class's instances. */
export declare const instances: unique symbol;

/** A function on types: `array` is the instance type for the elements `T` and storage `S` of `this`. */
export interface InstanceKind {
  readonly T: unknown;
  readonly S: unknown;
  readonly array: unknown;
}

/** A class such as `Array3D`, as an argument of a function that makes its instances. */
export interface ArrayClass<Kind extends InstanceKind = InstanceKind> {
  readonly [instances]: Kind;
  readonly rank: number;
}

/** The instance type of a class for elements `T` in storage `S`. */
export type InstanceOf<Kind extends InstanceKind, T, S> = (Kind & { readonly T: T; readonly S: S })["array"];
