// The types of the elementwise functions.

import type {
  Beside,
  Holding,
  Input,
  ItemIn,
  Lifted,
  Numeric,
  OutArguments,
  OutFor,
  OutOr,
  RankIn,
  Top,
} from "../../dynamic/operand-types.js";
import type { AnyView } from "../../runtime/types.js";
import type { AreValues, Each, Rank3, RankOfBoth, Result } from "../result.js";

/** Beside an array whose elements are lists, a list is one element. */
type Alike<A> = A extends readonly unknown[] ? AnyView<A> : never;

/** A function of two numbers, or of two bigints, at each position. */
export type Arithmetic = <
  A extends Numeric,
  B extends Beside<T>,
  Out extends OutFor<Top<N>, T> = undefined,
  T = ItemIn<A>,
  N extends number = RankOfBoth<A, B>,
  const Given = never,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Holding<A, T, N, Numeric, ValueA>,
  b: Holding<B, U, N, Beside<T>, ValueB>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<T, N>, "arithmetic", A, B>>;

/** A function of two numbers at each position, whose result is a float. */
export type FloatArithmetic = <
  A extends Input<number>,
  B extends Input<number>,
  Out extends OutFor<Top<N>, number> = undefined,
  T = ItemIn<A>,
  N extends number = RankOfBoth<A, B>,
  const Given = never,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Holding<A, T, N, Input<number>, ValueA>,
  b: Holding<B, U, N, Input<number>, ValueB>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<number, N>, "floatArithmetic", A, B>>;

/** A function of each element, which keeps the dtype. */
export type Unary<Kind> = <
  A extends Kind,
  Out extends OutFor<Top<N>, T> = undefined,
  T = ItemIn<A>,
  N extends number = RankIn<A>,
  const Given = never,
  ValueA = unknown,
>(
  a: Holding<A, T, N, Kind, ValueA>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<T, N>, "unary", A>>;

/** A function of each number, whose result is a float. */
export type FloatUnary = <
  A extends Input<number>,
  Out extends OutFor<Top<N>, number> = undefined,
  T = ItemIn<A>,
  N extends number = RankIn<A>,
  const Given = never,
  ValueA = unknown,
>(
  a: Holding<A, T, N, Input<number>, ValueA>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<number, N>, "floatUnary", A>>;

/** A test of two elements at each position. */
export type Test<Kind> = <
  A extends Kind,
  B extends Beside<T> | (unknown extends Kind ? Alike<A> : never),
  Out extends OutFor<Top<N>, boolean> = undefined,
  T = ItemIn<A>,
  N extends number = RankOfBoth<A, B>,
  const Given = never,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Holding<A, T, N, Kind, ValueA>,
  b: Holding<B, U, N, Beside<T> | (unknown extends Kind ? Alike<A> : never), ValueB>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<boolean, N>, "test", A, B>>;

/** A function of the bits of two integers at each position. */
export type Bitwise<Kind> = <
  A extends Kind,
  B extends Beside<T>,
  Out extends OutFor<Top<N>, T> = undefined,
  T = ItemIn<A>,
  N extends number = RankOfBoth<A, B>,
  const Given = never,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Holding<A, T, N, Kind, ValueA>,
  b: Holding<B, U, N, Beside<T>, ValueB>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<T, N>, "bitwise", A, B>>;

/** A function of the bits of each integer. */
export type UnaryBitwise<Kind> = <
  A extends Kind,
  Out extends OutFor<Top<N>, T> = undefined,
  T = ItemIn<A>,
  N extends number = RankIn<A>,
  const Given = never,
  ValueA = unknown,
>(
  a: Holding<A, T, N, Kind, ValueA>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<T, N>, "bitwise", A, T>>;

/** A test of each element. */
export type UnaryTest = <
  A extends Numeric,
  Out extends OutFor<Top<N>, boolean> = undefined,
  T = ItemIn<A>,
  N extends number = RankIn<A>,
  const Given = never,
  ValueA = unknown,
>(
  a: Holding<A, T, N, Numeric, ValueA>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<boolean, N>, "test", A>>;

/** Holds each element between two others. */
export type Clamping = <
  A extends Numeric,
  Low extends Beside<T>,
  High extends Beside<T>,
  Out extends OutFor<Top<N>, T> = undefined,
  T = ItemIn<A>,
  N extends number = Rank3<Lifted<A>, Lifted<Low>, Lifted<High>>,
  const Given = never,
  U = unknown,
  V = unknown,
  ValueA = unknown,
  ValueLow = unknown,
  ValueHigh = unknown,
>(
  a: Holding<A, T, N, Numeric, ValueA>,
  low: Holding<Low, U, N, Beside<T>, ValueLow>,
  high: Holding<High, V, N, Beside<T>, ValueHigh>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<T, N>, "clamp", A, Low, High>>;

/** Chooses between two elements at each position. */
export type Choosing = <
  C extends Input<boolean>,
  A,
  B extends Beside<T> | Alike<A>,
  Out extends OutFor<Top<N>, T> = undefined,
  T = ItemIn<A>,
  N extends number = AreValues<C, A, B> extends true ? Rank3<Lifted<C>, A, B> : Rank3<Lifted<C>, Lifted<A>, Lifted<B>>,
  const Given = never,
  Truth = unknown,
  U = unknown,
  ValueCondition = unknown,
  ValueB = unknown,
>(
  condition: Holding<C, Truth, N, Input<boolean>, ValueCondition>,
  a: Holding<A, T, N>,
  b: Holding<B, U, N, Beside<T> | Alike<A>, ValueB>,
  ...options: OutArguments<Given, Out>
) => OutOr<Given, Out, Result<Each<T, N>, "where", C, A, B>>;
