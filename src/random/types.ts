// What a generator offers.

import type {
  AnyList,
  Arrayed,
  Axis,
  AxisOption,
  DtypeIn,
  ItemIn,
  Lifted,
  Made,
  Ranked,
  RankIn,
  RankOf,
  WritableView,
} from "../dynamic/operand-types.js";
import type { NumberDtype, TypedArray } from "../runtime/dtype.js";
import type { AnyView } from "../runtime/types.js";
import type { AnyShape, RankOfShape } from "../dynamic/shapes.js";

type FloatDtype = "float32" | "float64";

interface Typed<D> {
  /** The default is float64. */
  readonly dtype?: D | undefined;
}

/** The options of `uniform`. */
export interface UniformOptions {
  /** The least number, by default 0. */
  readonly low?: number | undefined;
  /** What all numbers are below, by default 1. */
  readonly high?: number | undefined;
}

/** The options of `normal`. */
export interface NormalOptions {
  /** The default is 0. */
  readonly mean?: number | undefined;
  /** The standard deviation, by default 1. */
  readonly std?: number | undefined;
}

/** The options of `choice`. */
export interface ChoiceOptions {
  /** Whether an item may come again, which is the default. */
  readonly replace?: boolean | undefined;
  /** How likely each item is, beside the others. They need not add up to 1. */
  readonly weights?: Arrayed<number> | undefined;
}

type Vector = (AnyView & { readonly rank: 1 }) | AnyList;
type ItemOf<A> = A extends number
  ? number
  : A extends readonly (infer T)[]
    ? T extends number | bigint | boolean
      ? ItemIn<A>
      : T
    : ItemIn<A>;
type DtypeOf<A> = A extends number
  ? "float64"
  : A extends readonly (infer T)[]
    ? [T] extends [number] | [bigint] | [boolean]
      ? DtypeIn<Lifted<A>>
      : "generic"
    : DtypeIn<Lifted<A>>;

/** A seeded source of random numbers. Without a shape, a method gives one value. */
export interface Random {
  /**
   * Numbers from `low` up to, and without, `high`.
   * @throws RangeError unless the range is finite and rising.
   * @example
   * createRandom(42).uniform(); // 0.3745401188473625
   */
  uniform(options?: UniformOptions): number;
  uniform<const Shape extends AnyShape, D extends FloatDtype = "float64">(
    shape: Shape,
    options?: UniformOptions & Typed<D>,
  ): NoInfer<Made<RankOfShape<Shape>, number, D>>;

  /**
   * Numbers from a normal distribution.
   * @throws RangeError for a `std` below 0, or numbers that are not finite.
   * @example
   * createRandom(1).normal([2, 3], { mean: 10, dtype: "float32" }).shape; // [2, 3]
   */
  normal(options?: NormalOptions): number;
  normal<const Shape extends AnyShape, D extends FloatDtype = "float64">(
    shape: Shape,
    options?: NormalOptions & Typed<D>,
  ): NoInfer<Made<RankOfShape<Shape>, number, D>>;

  /**
   * Integers from `low` up to, and without, `high`, each as likely as the others.
   * @throws RangeError if there is none, or the dtype cannot hold them all.
   * @example
   * createRandom(42).integers(1, 7, [4]).toNested(); // [4, 5, 3, 5]
   */
  integers(low: number, high: number): number;
  integers<const Shape extends AnyShape, D extends NumberDtype = "float64">(
    low: number,
    high: number,
    shape: Shape,
    options?: Typed<D>,
  ): NoInfer<Made<RankOfShape<Shape>, number, D>>;

  /**
   * Items of a vector or a list, or for a count, integers from 0 up to that.
   * @throws RangeError if there are too few.
   * @example
   * createRandom(42).choice(["a", "b", "c"], { weights: [0, 1, 0] }); // "b"
   */
  choice<A extends Vector | number>(from: A, options?: ChoiceOptions): ItemOf<A>;
  choice<A extends Vector | number, const Shape extends AnyShape>(
    from: A,
    shape: Shape,
    options?: ChoiceOptions,
  ): NoInfer<Made<RankOfShape<Shape>, ItemOf<A>, DtypeOf<A>>>;

  /**
   * Puts the parts along an axis, by default the first, in a random order, in place. It returns its argument.
   * @throws RangeError for an axis that the array lacks.
   * @example
   * createRandom(42).shuffle([0, 1, 2, 3]); // [1, 3, 0, 2]
   */
  shuffle<A extends unknown[] | TypedArray>(list: A): A;
  shuffle<A extends WritableView<unknown>, const Given extends Axis<A> = number, N extends number = RankOf<A>>(
    a: Ranked<A, N>,
    options?: AxisOption<Given, N>,
  ): A;

  /**
   * A shuffled copy, or for a count, the integers from 0 up to that in a random order.
   * @throws RangeError for an axis that the array lacks.
   * @example
   * createRandom(42).permutation(4).toNested(); // [1, 3, 0, 2]
   */
  permutation(count: number): Made<1, number, "float64">;
  permutation<
    A extends AnyView | Arrayed<number | bigint | boolean>,
    const Given extends Axis<A> = number,
    N extends number = RankIn<A>,
  >(
    a: Ranked<A, N>,
    options?: AxisOption<Given, N>,
  ): Made<N, ItemIn<A>, DtypeIn<Lifted<A>>>;
}
