// The type of each kind of result, from the types of the operands.

import type { MultiArray, OpenArray, ReadonlyMultiArray } from "../../generated/any-rank.js";
import type {
  AnyList,
  AxesAsked,
  Common,
  DtypeIn,
  ElementIn,
  Floating,
  Larger,
  Lifted,
  Made,
  Minus,
  Mixed,
  Plus1,
  Promoted,
  RankOf,
  Resolved,
  Spanning,
  Typed,
  TypedIn,
  ViewOf,
} from "../dynamic/operand-types.js";
import type { ElementOf, StorageFor, TypedDtype } from "../runtime/dtype.js";
import type { OptionIn, Or, Solid } from "../runtime/option-types.js";
import type { AnyView, Tuple } from "../runtime/types.js";

export type Rank2<A, B> = Larger<RankOf<A>, RankOf<B>>;
/** The same where lists are arrays. */
export type RankOfBoth<A, B> = Rank2<Lifted<A>, Lifted<B>>;
export type Rank3<A, B, C> = Larger<Rank2<A, B>, RankOf<C>>;
export type ProductRank<N extends number, M extends number> = N extends 1
  ? Minus<M, 1>
  : M extends 1
    ? Minus<N, 1>
    : Larger<N, M>;

/** Totals of bigints keep their dtype, and all others are float64. */
type Total<A, N extends number> = [ElementIn<A>] extends [bigint]
  ? Made<N, bigint, Typed<DtypeIn<A>, bigint>>
  : Made<N, number, "float64">;

/** The ranks that a reduction may leave. Of an open rank, that may be 0, which a union with `number` would swallow. */
type Left<A, Axes, Keeps> = Keeps extends true
  ? [RankOf<A>]
  : Axes extends undefined
    ? [0]
    : | [Minus<RankOf<A>, Axes extends readonly unknown[] ? Axes["length"] : 1>]
      | (number extends RankOf<A> ? [0] : never);

interface Reductions<A, N extends number> {
  total: Total<A, N>;
  choice: Made<N, ElementIn<A>, Typed<DtypeIn<A>, ElementIn<A>>>;
  float64: Made<N, number, "float64">;
  bool: Made<N, boolean, "bool">;
}

type Reduced<Kind extends keyof Reductions<0, 0>, A, Ranks> = Ranks extends [infer N extends number]
  ? Reductions<A, N>[Kind]
  : never;

type Chosen<D, T> = D extends "scalar" ? (T extends number | bigint | boolean ? Typed<D, T> : "generic") : D;

/** The dtype that a list of views combines to. */
type DtypeOfAll<Views extends readonly unknown[]> = Views extends readonly [infer Only]
  ? DtypeIn<Only>
  : Views extends readonly [infer First, ...infer Rest]
    ? Mixed<DtypeIn<First>, DtypeOfAll<Rest>>
    : Mixed<DtypeIn<Views[number]>, DtypeIn<Views[number]>>;

type Joined<Views, N extends number> = Views extends readonly unknown[]
  ? Made<N, ElementIn<Views[number]>, Resolved<DtypeOfAll<Views>>>
  : never;

/** In a reduction, `B` is the axes and `C` is `keepDims`. */
interface Rules<A, B, C> {
  unary: Made<RankOf<A>, ElementIn<A>, Typed<DtypeIn<A>, ElementIn<A>>>;
  floatUnary: Made<RankOf<A>, number, Floating<DtypeIn<A>>>;
  arithmetic: Made<Rank2<A, B>, ElementIn<A>, Typed<Common<A, B>, ElementIn<A>>>;
  floatArithmetic: Made<Rank2<A, B>, number, Floating<Common<A, B>>>;
  bitwise: Made<
    Rank2<A, B>,
    ElementIn<A>,
    ElementIn<A> extends number ? Spanning<TypedIn<A>, TypedIn<B>> : Typed<Common<A, B>, ElementIn<A>>
  >;
  test: Made<Rank2<A, B>, boolean, "bool">;
  clamp: Made<Rank3<A, B, C>, ElementIn<A>, Typed<Promoted<TypedIn<A>, Mixed<TypedIn<B>, TypedIn<C>>>, ElementIn<A>>>;
  where: Made<Rank3<A, B, C>, ElementIn<B> | ElementIn<C>, Chosen<Promoted<DtypeIn<B>, DtypeIn<C>>, ElementIn<B>>>;
  /** `C` holds the elements and the dtype. */
  pair: C extends [infer T, infer D] ? Made<Rank2<A, B>, T, D> : never;
  /** The same, where a list is an array. */
  cast: C extends [infer T, infer D] ? Made<RankOf<A>, T, D> : never;
  /** Operands of open rank may be two vectors, whose product is a scalar. */
  product:
    | Made<
        ProductRank<RankOf<A>, RankOf<B>>,
        ElementIn<A>,
        ElementIn<A> extends bigint ? Common<A, B> : Floating<Common<A, B>>
      >
    | (1 extends RankOf<A> & RankOf<B> ? ElementIn<A> : never);

  total: Reduced<"total", A, Left<A, B, C>>;
  choice: Reduced<"choice", A, Left<A, B, C>>;
  float64: Reduced<"float64", A, Left<A, B, C>>;
  bool: Reduced<"bool", A, Left<A, B, C>>;
  /** `C` holds `keepDims` and the dtype. */
  reducedAs: C extends [infer Keeps, infer D extends TypedDtype]
    ? Left<A, B, Keeps> extends infer Ranks
      ? Ranks extends [infer N extends number]
        ? Made<N, ElementOf<D>, D>
        : never
      : never
    : never;
  index: B extends undefined
    ? number extends RankOf<A>
      ? number[]
      : [...Tuple<number, RankOf<A>>]
    : Reduced<"float64", A, Left<A, B, C>>;
  scan: Total<A, B extends undefined ? 1 : RankOf<A>>;
  /** `C` is the dtype. */
  scanAs: C extends TypedDtype ? Made<B extends undefined ? 1 : RankOf<A>, ElementOf<C>, C> : never;

  /** `B` is the list of all views. */
  concat: Joined<B, RankOf<A>>;
  stack: Joined<B, Plus1<RankOf<A>>>;
  copy: Made<RankOf<A>, ElementIn<A>, DtypeIn<A>>;
  flatCopy: Made<1, ElementIn<A>, DtypeIn<A>>;
  /** `B` is the rank. */
  reshapedCopy: Made<B & number, ElementIn<A>, DtypeIn<A>>;
  view: A extends AnyView ? ViewOf<A, RankOf<A>> : never;
  /** `B` is the rank. */
  reshaped: A extends AnyView ? ViewOf<A, B & number> : never;
  member: [A, B] extends [infer V extends AnyView, [infer T]] ? ViewOf<V, RankOf<A>, T, T[]> : never;
  fewerAxes: A extends AnyView ? ViewOf<A, Minus<RankOf<A>, 1>> : never;
  moreAxes: A extends AnyView ? ViewOf<A, Plus1<RankOf<A>>> : Made<1, ElementIn<A>, Typed<"scalar", A>>;
}

export type Kind = keyof Rules<0, 0, 0>;

type ElementwiseKind = "arithmetic" | "floatArithmetic" | "bitwise" | "test" | "clamp" | "product";

/** Whether the lists that `where` chooses between are elements, and no arrays. */
export type AreValues<C, A, B> = "generic" extends DtypeIn<A> | DtypeIn<B>
  ? true
  : [C, A, B] extends [AnyView | boolean, readonly unknown[], readonly unknown[]]
    ? true
    : false;

/** For a generic scalar, the compiler infers all that may stand there. The lists among that add no kind of element. */
type AsValue<A> = [Extract<A, AnyView>] extends [never] ? A : Exclude<A, AnyList>;

/** A rule, with the operands that are lists taken as arrays. */
// prettier-ignore
type Applied<K extends Kind, A, B, C> =
  [Extract<A | B | C, AnyList>] extends [never] ? Rules<A, B, C>[K] :
  K extends "pair" ? Rules<A, B, C>[K] :
  K extends "where" ? (AreValues<A, B, C> extends true ? Rules<Lifted<A>, B, AsValue<C>>[K] : Rules<Lifted<A>, Lifted<B>, Lifted<C>>[K]) :
  K extends "test" ? (AreValues<0, A, B> extends true ? Rules<A, B, C>[K] : Rules<Lifted<A>, Lifted<B>, C>[K]) :
  K extends ElementwiseKind ? Rules<Lifted<A>, Lifted<B>, Lifted<C>>[K] :
  Rules<Lifted<A>, B, C>[K];

type ViewKind = "view" | "reshaped" | "member" | "fewerAxes" | "moreAxes";

/** An operand that is a `MultiArray`, and no mere `AnyView`, gives one too. */
type Whole<Usual, K, A> =
  Usual extends AnyView<infer T, infer S>
    ? number extends Usual["rank"]
      ? [K, A extends { fill: unknown } ? "writable" : "readonly"] extends [ViewKind, "readonly"]
        ? ReadonlyMultiArray<T, S>
        : MultiArray<T, S>
      : Usual
    : Usual;

/** What generic code may do with a result that waits. */
type Open<Bound, K> =
  Bound extends AnyView<infer T> ? (K extends ViewKind ? ReadonlyMultiArray<T> : OpenArray<T, StorageFor<T>>) : Bound;

/**
 * The result of a function of some kind. While an operand is generic it waits as a whole, under this one name, and
 * counts as a `Bound`: the compiler then takes `Known` to be unknown. Working from the operands' constraints instead
 * would take time that is exponential in the length of a chain of calls. The operands stand on both sides of the test, so
 * the compiler sees at once that results of other operands differ, and does not compare all the rules.
 */
export type Result<Bound, K extends Kind, A, B = undefined, C = undefined> = [A, B, C, true] extends [
  A,
  B,
  C,
  infer Known,
]
  ? Opaque<
      Known extends true
        ? [A, number] extends [{ readonly clone: unknown }, RankOf<A>]
          ? Whole<Applied<K, A, B, C>, K, A>
          : Applied<K, A, B, C>
        : NoInfer<Open<Bound, K>>
    >
  : never;

/** The same type, but the compiler does not search it for what to infer from a caller's annotation. That takes seconds for each call. */
type Opaque<T> = [T][T extends unknown ? 0 : never];

/** The bound of an elementwise result with elements `T`, whose operands have the ranks `N`. */
export type Each<T, N extends number> = [N] extends [0] ? T : AnyView<T>;

type AsUsual<T, K extends Kind, A, Axes, Keeps> = [Axes, Keeps] extends [undefined, false | undefined]
  ? K extends "index"
    ? Result<number[], K, A>
    : T
  : Result<[Keeps] extends [true] ? AnyView<T> : T | AnyView<T>, K, A, Axes, Keeps>;

type InDtype<D, T, K extends Kind, A, Axes, Keeps> = D extends TypedDtype
  ? [K, Axes] extends ["index", undefined]
    ? Result<number[], K, A>
    : [Axes, Keeps] extends [undefined, false | undefined]
      ? ElementOf<D>
      : Result<ElementOf<D> | AnyView<ElementOf<D>>, "reducedAs", A, Axes, [Keeps, D]>
  : AsUsual<T, K, A, Axes, Keeps>;

/** The result of a reduction to elements `T`. Its signature has inferred the axes `Given`, and `Options` as a whole. */
export type Summary<T, K extends Kind, A, Given, Options> = [
  AxesAsked<Options, Given>,
  Solid<OptionIn<Options, "keepDims">>,
] extends [infer Axes, infer Keeps]
  ? Or<OptionIn<Options, "out">, InDtype<Solid<OptionIn<Options, "dtype">>, T, K, A, Axes, Keeps>>
  : never;
