// How the rank and the dtype of a result follow from those of the operands. promotion.ts has the same rules at run time.

import type { DtypesWith, FactOf, Narrow } from "../runtime/dtype-table.js";
import type { Dtype, DtypeOf, NumberDtype, StorageFor, StorageOf, TypedArray, TypedDtype } from "../runtime/dtype.js";
import type { OptionIn, Or, Passed, MayLack } from "../runtime/option-types.js";
import type { AnyView, AreDistinct, AxisOf, Inferring, slices, Tuple } from "../runtime/types.js";
import type { OverflowOption } from "./overflow.js";
import type { OfRank } from "./types.js";

/** A view of any rank, or a single value. */
export type Operand<T> = T | AnyView<T>;

type Primitive = number | bigint | boolean;
type Rows<T> = readonly T[] | (T extends boolean ? never : Extract<StorageFor<T>, TypedArray>) | readonly Rows<T>[];

/** A typed array, or plain arrays to any depth, of numbers, bigints or booleans. */
export type List<T> = T extends Primitive ? Rows<Widened<T>> : never;

export type AnyList = readonly unknown[] | TypedArray;

/** A view of any rank, or a list. */
export type Arrayed<T> = AnyView<T> | List<T>;

/** The same, or a single value. */
export type Input<T> = Operand<T> | List<T>;

export type Numeric = Input<number> | Input<bigint>;
export type NumericView = AnyView<number> | AnyView<bigint> | AnyView<boolean>;
export type NumericArray = NumericView | List<Primitive>;

// prettier-ignore
type ViewOfList<A, Depth extends 0[], Otherwise> =
  Depth["length"] extends 9 ? Otherwise :
  A extends TypedArray ? Made<[...Depth, 0]["length"], A[number], Depth extends [] ? DtypeOf<A[number], A> : Typed<"scalar", A[number]>> :
  A extends readonly (infer Item)[] ? (
    [Item] extends [never] ? Made<[...Depth, 0]["length"], number, "float64"> :
    [Item] extends [Primitive] ? Made<[...Depth, 0]["length"], Widened<Item>, Typed<"scalar", Widened<Item>>> :
    ViewOfList<Item, [...Depth, 0], Otherwise>
  ) : Otherwise;

/** The array that a list stands for. Anything else stays as it is. */
export type Lifted<A> = A extends AnyList ? ViewOfList<A, [], A> : A;
export type RankIn<A> = RankOf<Lifted<A>>;
export type ItemIn<A> = ElementIn<Lifted<A>>;

/** A view of any rank that can be written to. */
export interface WritableView<T> extends AnyView<T> {
  fill(value: T): unknown;
}

export type RankOf<A> = A extends { readonly rank: infer N extends number } ? N : 0;

export type Widened<T> = T extends number ? number : T extends bigint ? bigint : T extends boolean ? boolean : T;
export type ElementIn<A> = A extends AnyView<infer T> ? T : Widened<A>;

// Checks on `RankOf<A>` or `ElementIn<A>` would have to wait while `A` is generic, and so would refuse every call in a generic
// function. So a signature also infers the elements `T` and the rank `N`, which there come from the constraint of `A`.

export interface Seen<T, N extends number> {
  readonly [slices]: readonly unknown[];
  readonly rank: N;
  values(): IterableIterator<T>;
}

type KindName<T> = T extends number
  ? "numbers"
  : T extends bigint
    ? "bigints"
    : T extends boolean
      ? "booleans"
      : "other values";

/** The advice for elements that may be of any kind, as those of a file are. */
type NeedsDtype =
  "expected one kind of element, which is not known here: give the function that loads the array a dtype";

/** Why a view with elements `T` is none of the operands `Kind`, unless it may be one. */
type ElementMistake<Kind, T> = unknown extends T | Kind
  ? never
  : [T] extends [Extract<Kind, number | bigint | boolean>]
    ? never
    : true extends (Kind extends unknown ? ([T] extends [ElementIn<Kind>] ? true : false) : never)
      ? never
      : "numbers" | "booleans" extends KindName<T>
        ? NeedsDtype
        : `an array of ${KindName<T>} cannot stand here: convert it with astype`;

// prettier-ignore
type Expected<Kind, T = ElementIn<Exclude<Kind, AnyList>>> =
  [Kind] extends [AnyView | AnyList] ? "expected an array or a view" :
  [T] extends [number] ? "expected a number, or an array of numbers" :
  [T] extends [bigint] ? "expected a bigint, or an array of bigints" :
  [T] extends [boolean] ? "expected a boolean, or an array of booleans" :
  [T] extends [number | bigint] ? "expected a number, a bigint, or an array of either" :
  never;

/** Why an argument of the type `Value` is none of the operands `Kind`. If it is a view, it has elements `T`. */
// prettier-ignore
type OperandMistake<Kind, T, Value> =
  unknown extends Value ? ElementMistake<Kind, T> :
  Value extends { readonly [slices]: unknown; readonly rank: infer N } ?
    ([Exclude<Kind, AnyList>] extends [{ readonly rank: 1 }] ? (N extends 1 ? ElementMistake<Kind, T> : "expected an array of rank 1") : ElementMistake<Kind, T>) :
  Value extends Kind ? never :
  Value extends readonly unknown[] | ArrayBufferView ? [Extract<Kind, AnyList>] extends [never] ? "a list cannot stand here: make an array of it, as with asArray" : "a list of these elements cannot stand here" :
  Expected<Kind>;

/** Why some operands do not go together, unless they are one of the `Lists`. */
// prettier-ignore
export type ListMistake<Lists, Given extends readonly unknown[], T = ElementIn<Given[number]>> =
  Given extends Lists ? never :
  unknown extends T ? never :
  true extends HasEveryKind<Given[number]> ? NeedsDtype :
  "numbers" | "bigints" extends KindName<T> ? "numbers and bigints do not mix: convert an array with astype" :
  boolean extends T ? "an array of booleans cannot stand here: convert it with astype" :
  never;

type HasEveryKind<A> = A extends unknown ? (number | boolean extends ElementIn<A> ? true : false) : never;

// A parameter that has a mistake takes the sentence as its type. A conditional type cannot choose it, since that would
// refuse every argument while the mistake is generic. `Unless` chooses by the key of a mapped type instead.

/** `Type`, or `never` if `Key` is. While the key is generic, it counts as `Type`. */
type Only<Key extends string, Type> = { [K in Key]: Type }[Key];

/** `Parameter`, or if there is a `Mistake`, only that sentence. */
export type Unless<Mistake, Parameter> = Only<[Mistake] extends [never] ? "fine" : never, Parameter> | NoInfer<Mistake>;

/**
 * `Type`, once `T` is inferred. Until then it is no union, so an argument of a union type is inferred as a whole. A
 * conditional type would do that too, but would take apart a result that waits.
 */
type Whole<Type, T> = Only<[T] extends [never] ? "none" : "some", Type>;

/** `A`, or if there is a `Mistake`, `unknown`, which leaves the sentence alone in an intersection. */
type Yielding<Mistake, A> = A | NoInfer<[Mistake] extends [never] ? never : unknown>;

/** `A & Also`, or if there is a `Mistake`, only that sentence. `T` is any type parameter that the call infers. */
export type Checked<A, Also, Mistake, T> = Whole<Yielding<Mistake, A>, T> & Whole<Unless<Mistake, Also>, T>;

/** Nothing, once `Value` is inferred from the argument. */
type Hint<Value> = [Value] extends [never] ? Value : never;

/** `unknown`, once `T` is inferred. Until then it does not swallow the rest of a union, which the compiler infers from. */
type Anything<T> = [T] extends [never] ? unknown : unknown;

/**
 * An operand that is a view, with elements `T` and rank `N`. For the message, `Kind` repeats the constraint of `A`, and
 * `Value` keeps the type of an argument for which `A` falls back on that constraint.
 */
export type Viewing<A, T, N extends number, Kind, Value> = Checked<
  A,
  Seen<T, N> | Hint<Value> | AnyList,
  OperandMistake<Kind, T, Value>,
  T
>;

/** The same for an operand that may be a scalar. */
export type Holding<A, T, N extends number, Kind = unknown, Value = unknown> = Checked<
  A,
  Seen<T, N> | Hint<Value> | Anything<T>,
  OperandMistake<Kind, T, Value>,
  T
>;

/** An array or a list of the rank `N`. */
export type Ranked<A, N extends number> = A & (Seen<unknown, N> | AnyList);

/** One item for each axis. */
export type PerAxis<Item, N extends number> = number extends N ? readonly Item[] : Tuple<Item, N>;

/** The same as a list that can be changed. */
export type ListOfRank<Item, N extends number> = number extends N ? Item[] : [...Tuple<Item, N>];

/** The highest of some ranks. */
export type Top<N extends number> = number extends N ? number : Exclude<N, AxisOf<N>>;

/** What may stand beside an operand with elements `T`. */
export type Like<T> = Operand<T | Widened<T>>;

/** The same, or a list of such. */
export type Beside<T> = Like<T> | List<T>;

/** The dtype of a view, or `"scalar"`. */
export type DtypeIn<A> = A extends { readonly dtype: infer D extends Dtype } ? D : "scalar";

export type Larger<N extends number, M extends number> = number extends N | M ? number : N extends AxisOf<M> ? M : N;
export type Plus1<N extends number> = number extends N ? number : [...Tuple<0, N>, 0]["length"] & number;
export type Plus<N extends number, M extends number> = number extends N | M
  ? number
  : [...Tuple<0, N>, ...Tuple<0, M>]["length"] & number;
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

/** A view of rank `N` that is as writable as `A`. */
export type ViewOf<A extends AnyView, N extends number, T = ElementIn<A>, S = A["storage"]> = OfRank<
  A extends { fill: unknown } ? "view" : "readonly",
  N,
  T,
  S
>;

/** What two operands combine to. `"small"` is a mix of scalars and narrow integers, which float32 could still hold. */
// prettier-ignore
export type Mixed<A, B> =
  A extends unknown ? B extends unknown ?
    "generic" extends A | B ? "generic" :
    A extends B ? A :
    A | B extends NumberDtype | "scalar" | "small" ?
      (Exclude<A | B, Narrow | "scalar" | "small"> extends infer Wide ? ([Wide] extends [never] ? "small" : [Wide] extends ["float32"] ? "float32" : "float64") : never) :
    Exclude<A | B, "scalar">
  : never : never;

/** The dtype of a mix. */
export type Resolved<D> = D extends "small" ? "float64" : D;

/** The dtype that two operands combine to. */
export type Promoted<A, B> = Resolved<Mixed<A, B>>;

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
type Below = { 8: never; 16: 8; 32: 8 | 16 };

/** For each integer dtype of numbers, those whose values it holds. */
type Spanned = {
  [D in DtypesWith<{ kind: "signed" | "unsigned"; element: "number" }>]:
    | DtypesWith<{ kind: FactOf<D, "kind">; bits: FactOf<D, "bits"> }>
    | DtypesWith<{ kind: FactOf<D, "kind"> | "unsigned"; bits: Below[FactOf<D, "bits">] }>;
};

/** The integer dtype that holds two others. */
// prettier-ignore
export type Spanning<A, B> =
  A extends "scalar" ? (B extends "scalar" ? "int32" : B) :
  B extends "scalar" ? A :
  A extends keyof Spanned ? (B extends Spanned[A] ? A : B extends keyof Spanned ? (A extends Spanned[B] ? B : A | B extends Spanned["int16"] ? "int16" : "int32") : never) :
  A;

export type Floating<D> = D extends "float32" ? D : "float64";

/** Options for which an array would otherwise pass, since it has a member of the same name as one of them. */
export interface NoArray<Advice extends string = "expected options here, not an array"> {
  /** Only arrays have it. */
  readonly [slices]?: Advice;
}

/** The options of an elementwise function. */
export interface OutOption<Out> extends OverflowOption {
  /** Receives the result, and is returned. It has the result's shape, and may overlap an operand. */
  readonly out?: Out | undefined;
}

/** What `out` may be for a result of rank `N`. */
export type OutFor<N extends number, T> = (WritableView<T> & { readonly rank: N }) | undefined;

/** The last parameter of a function that takes `out`. */
export type OutArguments<Given, Out> = Passed<Given, [options?: OutOption<Out>]>;

/** `out` where it is passed, `Result` where it is not, and either where that is not known. */
export type OutOr<Given, Out, Usual> = Or<OptionIn<Given, "out", NoInfer<Out>>, Usual>;

type NamesIn<A> = A extends { readonly axes: readonly (infer Name extends string)[] } ? Name : never;

/** An axis, by number or, on a named array, by name. */
export type Axis<A> = number | NamesIn<A>;

type FromEnd = [-1, -2, -3, -4, -5, -6, -7, -8, -9, -10, -11, -12, -13, -14, -15, -16];

/** The axes of a rank as they count from the end. */
type Negative<N extends number> = FromEnd[AxisOf<N> & keyof FromEnd];

/** An axis as it counts from the start. */
type Positive<Given, N extends number> =
  Given extends Negative<N>
    ? `${Given & number}` extends `-${infer Distance extends number}`
      ? Minus<N, Distance>
      : never
    : Given;

type AllPositive<Axes, N extends number> = { [K in keyof Axes]: Positive<Axes[K], N> };

/** `Given` if it may be an axis of rank `N`, or else a sentence that says why not. */
export type AxisFor<Given, N extends number> = Given extends number
  ? number extends Given | N
    ? Given
    : Given extends AxisOf<N> | Negative<N>
      ? Given
      : `an array of rank ${N} has no axis ${Given}`
  : Given;

/** The same for one axis, or a tuple of distinct ones. */
export type AxesFor<Given, N extends number> = Inferring<Given, CheckedAxes<Given, N>>;

type CheckedAxes<Given, N extends number> = Given extends readonly unknown[]
  ? number extends Given["length"]
    ? "axes must be a tuple, so that the result's rank is known"
    : AreDistinct<
          number extends N ? Given : AllPositive<Given, N>,
          (number extends N ? number : AxisOf<N>) | string
        > extends true
      ? Given
      : `each axis must be one of the ${N} that the array has, and come once`
  : AxisFor<Given, N>;

/** The choice of one axis. */
export interface AxisOption<Given, N extends number> {
  /** The axis: a number, which counts from the end if it is negative, or on a named array, a name. */
  readonly axis?: AxisFor<Given, N> | undefined;
}

/** The axes that options name, with `undefined` where they may name none. */
export type AxesAsked<Options, Given> =
  MayLack<OptionIn<Options, "axis", Given>> extends true ? Given | undefined : Given;

/** Complex numbers, as their real and their imaginary parts, which have one shape. */
export interface Complex<A> {
  /** The real parts. */
  readonly re: A;
  /** The imaginary parts. */
  readonly im: A;
}

/** The float dtype of results from some arrays or lists. */
export type FloatOf<A> = Floating<DtypeIn<Lifted<A>>>;
