// Types for options that decide a result. The compiler infers the same from `{ dtype?: "int32" }` as from
// `{ dtype: "int32" }`, so a signature also infers `Given`: the options argument as it was passed, or not passed.

import type { AnyStorage, Dtype, DtypeOf, ElementOf, StorageOf, Storages, TypedDtype } from "./dtype.js";

/** The parameters `Checked`, from which the compiler also infers `Given`, and whatever `Also` holds. */
export type Passed<Given, Checked extends unknown[], Also extends unknown[] = never> = 0 extends 1 & Given
  ? (Given & unknown[]) | Also
  : Checked;

type ValueIn<Options, Key> = 0 extends 1 & Options
  ? undefined
  : Options extends object
    ? Key extends keyof Options
      ? Options[Key]
      : undefined
    : undefined;

/**
 * What was passed for an option, with `undefined` if it may be missing. It is `Named` where the
 * caller has written out the type arguments, which leaves `Given` at its default of `never`.
 */
export type OptionIn<Given, Key extends string, Named = undefined> = [Given] extends [never]
  ? Named
  : Given extends readonly []
    ? undefined
    : ValueIn<Given[0 & keyof Given], Key>;

/** `Value`, with `Usual` in place of `undefined`. */
export type Or<Value, Usual> = Value extends undefined ? Usual : Value;

/** Without `strictNullChecks`, `undefined` extends every type. In its place this has one that extends none of ours. */
export type Solid<Value> = Value extends undefined ? false : Value;

/** Whether a type has `undefined`, also where `strictNullChecks` is off. */
export type MayLack<Value> = true extends (Value extends undefined ? true : unknown extends Value ? true : false)
  ? true
  : false;

/** The dtype that options ask for. */
export type DtypeAsked<Given, D> = Extract<Or<OptionIn<Given, "dtype", D>, "float64">, TypedDtype>;

/** The buffer that options ask for. */
export type BufferAsked<Given, B extends ArrayBufferLike> =
  MayLack<OptionIn<Given, "allocator", B>> extends true ? B | ArrayBuffer : B;

/**
 * The last parameter of a factory. Where it is given the `dtype` of an array whose type is generic, `Like` becomes that
 * array's elements and storage.
 */
export type NewArguments<Given, Like, Options extends unknown[], Other> = Passed<
  Given,
  Solid<Like> extends [infer T, infer S] ? [options: Other & { readonly dtype: DtypeOf<T, S> }] : Options,
  [{ readonly dtype: DtypeOf<NoInfer<Like>, NoInfer<Like>, Like> | undefined }]
>;

/** The dtypes `D`. Among others there may be generic, as in the `dtype` of a `View2D<number>`. */
export type OpenDtype<D, Given> =
  | D
  | ("generic" extends OptionIn<Given, "dtype">
      ? [OptionIn<Given, "dtype">] extends ["generic"]
        ? never
        : "generic"
      : never);

export type ElementAsked<Value> = Value extends undefined
  ? number
  : Value extends "generic"
    ? never
    : Value extends Dtype
      ? ElementOf<Value>
      : number;
export type StorageAsked<Value, T, B extends ArrayBufferLike> = Value extends undefined
  ? StorageOf<"float64", B>
  : Value extends "generic"
    ? T[]
    : StorageOf<Value extends Dtype ? Value : "float64", B>;

/** The elements of a new array. */
export type NewElement<Given, Like, D> =
  Solid<Like> extends [infer T, unknown] ? T : ElementAsked<OptionIn<Given, "dtype", D>>;

/** The storage of a new array. */
export type NewStorage<Given, Like, D, B extends ArrayBufferLike> =
  Solid<Like> extends [unknown, infer S extends AnyStorage]
    ? S
    : StorageAsked<OptionIn<Given, "dtype", D>, NewElement<Given, Like, D>, BufferAsked<Given, B>>;

/** The parameter that asserts a dtype. */
export type DtypeArgument<Given, D> = Passed<Given, [dtype?: D]>;

/** The dtypes that may come back from a call with such a parameter. Without it, they are the `Usual` ones. */
export type Asserted<Given, D extends Dtype, Usual extends Dtype> = [Given] extends [never]
  ? D
  : Extract<Or<Given extends readonly [] ? undefined : Given[0 & keyof Given], Usual>, D | Usual>;

/** The same as `StorageOf`. A compiler prints it with its advice, where an array is refused for its elements. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- the advice is only there to be printed
export type UnknownDtype<_Advice extends string, D extends Dtype, B extends ArrayBufferLike> = Storages<B>[D];

/** The storage that comes back from such a call. */
export type StorageAsserted<Given, D extends Dtype, Usual extends Dtype, B extends ArrayBufferLike> = [
  Given,
  [],
] extends [readonly [], Given]
  ? UnknownDtype<"give the function that loads the array a dtype", Usual, B>
  : StorageOf<Asserted<Given, D, Usual>, B>;
