import { axesAsGiven, axisOf, integerOf, typedView, viewOf, type Untyped } from "../dynamic/arguments.js";
import { checkShape, unsupported } from "../dynamic/errors.js";
import type {
  Arrayed,
  AxisFor,
  Common,
  Floating,
  ItemIn,
  Lifted,
  List,
  Made,
  Minus,
  OutArguments,
  OutFor,
  OutOption,
  OutOr,
  Plus,
  RankIn,
  Viewing,
} from "../dynamic/operand-types.js";
import { fitted, isGuarded, policyOf, type OverflowOption, type Policy } from "../dynamic/overflow.js";
import { asFloat64, create, partsOf, asStrided, withAxis, without } from "../dynamic/results.js";
import { copy } from "../runtime/bulk.js";
import { DTYPES, elementType, isIntegral } from "../runtime/dtype-table.js";
import type { Dtype } from "../runtime/dtype.js";
import { invalidArgument, RankwiseRangeError, show } from "../runtime/errors.js";
import { product } from "../runtime/integer.js";
import { axesOf, denseLayout, broadcastLayout } from "../runtime/layout.js";
import type { Passed } from "../runtime/option-types.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, type View } from "../runtime/view.js";
import { broadcastDomain } from "./broadcast.js";
import { expressionOf, type Options } from "./elementwise/apply.js";
import { multiply } from "./elementwise/arithmetic.js";
import { FEW_TERMS, multiplyMatrices, multiplySmall, type Precision } from "./engine/product.js";
import * as loops from "./generated/elementwise.js";
import { denseAs, reshaped } from "./manipulation/reshaping.js";
import { checkResult, contractionOptions, productOptions, summingOptions } from "./options.js";
import { checkOut, delivered } from "./output.js";
import { floating, promote } from "./promotion.js";
import { max, min, sum } from "./reductions/reductions.js";
import type { ProductRank, RankOfBoth, Result } from "./result.js";

/** The choice of how a product is summed. */
export interface PrecisionOption {
  /** `"float32"` lets a float32 product add up in float32, as NumPy's does, in about half the time. The default is `"float64"`. */
  readonly precision?: "float32" | "float64" | undefined;
}

type NumbersOrBigints = Arrayed<number> | Arrayed<bigint>;
type Vector<T> = (AnyView<T> & { readonly rank: 1 }) | Exclude<List<T>, readonly object[]>;

/** Sums of products of `A` and `B`, in an array of rank `N`. */
type Contracted<A, B, N extends number> = Made<
  N,
  ItemIn<A>,
  ItemIn<A> extends bigint ? Common<Lifted<A>, Lifted<B>> : Floating<Common<Lifted<A>, Lifted<B>>>
>;

function vectorOf(value: unknown): View {
  const view = viewOf(value);
  checkView(view, 1);
  return view;
}

/** The operands in typed arrays, and the dtype of their products' sums. */
function operandsOf(name: string, a: unknown, b: unknown): [View, View, Dtype] {
  const [left, right] = [typedView(a), typedView(b)];
  const dtype = floating(promote([left, right]));
  if (dtype === "bool") throw unsupported(name, dtype);
  if (left.shape.at(-1) !== right.shape.at(right.rank > 1 ? -2 : -1)) {
    throw new RankwiseRangeError(
      "SHAPE_MISMATCH",
      `${name} needs the inner extents to match, got shapes ${show(left.shape)} and ${show(right.shape)}`,
    );
  }
  return [left, right, dtype];
}

/** The sums along the last axis of the products of numbers that broadcast. They multiply in float64. */
function sumOfProducts(a: View, b: View, options: object): unknown {
  const operation = { name: "multiply", loops: loops.multiply, gives: "same" } as const;
  return (sum as unknown as Untyped)(expressionOf(operation, [a, b], undefined, "float64"), { axis: -1, ...options });
}

/** Whether a sum of products of integers, along the last axis of `a`, could lose digits in float64. */
function mayRound(a: View, b: View): boolean {
  if (![a, b].every(({ dtype, size }) => isIntegral(dtype) && elementType(dtype) === "number" && size > 0))
    return false;
  const isPast = (sizeOf: (view: View) => number): boolean => sizeOf(a) * sizeOf(b) * a.shape.at(-1)! > 2 ** 53;
  const [least, most] = [min, max] as unknown as [(view: View) => number, (view: View) => number];
  return isPast(({ dtype }) => 2 ** DTYPES[dtype].bits) && isPast((it) => Math.max(-least(it), most(it)));
}

function dotOf(a: View, b: View): unknown {
  const isBig = elementType(a.dtype) === "bigint";
  if (!isBig && !mayRound(a, b)) return sumOfProducts(a, b, {});
  const others = b.values();
  let total = 0n;
  for (const value of a.values()) total += BigInt(value as bigint) * BigInt(others.next().value as bigint);
  if (isBig || Number.isSafeInteger(Number(total))) return isBig ? total : Number(total);
  throw new RankwiseRangeError(
    "OVERFLOW",
    'a sum of products of integers is 2^53 or more, which float64 may round: convert them with astype, to "int64" to keep it or to "float64" to round it',
  );
}

/** Fills an array with sums of bigints, which are exact, as far as its dtype holds them. */
function fillDots(c: View, policy: Policy, sumAt: (...index: number[]) => unknown): View {
  const fits = (...index: number[]): bigint => fitted(sumAt(...index) as bigint, c.dtype, policy);
  return c.fillWith(isGuarded(c.dtype, policy) ? fits : sumAt);
}

const termsOf = (c: View, a: View): number => c.shape.at(-2)! * c.shape.at(-1)! * a.shape.at(-1)!;

/** `sum` adds up fewer terms than these in order, as a product of matrices does. */
const SHORT_SUM = 16;

/** Fills `c` with the products of matrices of one rank, which are based at 0. */
function multiplyInto(c: View, a: View, b: View, precision: Precision, policy: Policy): void {
  if (c.rank > 2)
    for (let n = 0; n < c.shape[0]!; n++)
      multiplyInto(c.sub(n) as View, a.sub(n) as View, b.sub(n) as View, precision, policy);
  else if (elementType(a.dtype) === "bigint" || mayRound(a, b)) {
    const columns = b.transpose();
    fillDots(c, policy, (i, j) => dotOf(a.sub(i) as View, columns.sub(j) as View));
  } else if (termsOf(c, a) < FEW_TERMS) multiplySmall(c, a, b);
  else if (c.shape[1]! > 1) multiplyMatrices(c, a, b, precision);
  else if (a.shape[1]! < SHORT_SUM) multiplyMatrices(c, a, b, "float64");
  else sumOfProducts(a, b.transpose(), { keepDims: true, out: c, overflow: policy.overflow });
}

/** The most elements of a batch of small matrices that are converted at once. */
const GROUP = 1 << 18;

/** The same, for any dtypes. Small matrices are converted many at a time, which costs far less than one by one. */
function multiplyBatch(c: View, a: View, b: View, precision: Precision, policy: Policy): void {
  if (elementType(a.dtype) === "bigint" || termsOf(c, a) >= FEW_TERMS || mayRound(a, b))
    return multiplyInto(c, a, b, precision, policy);
  const largest = Math.max(...[c, a, b].map(({ shape }) => shape.at(-1)! * shape.at(-2)!));
  const [results, lefts, rights] = [c, a, b].map((view) =>
    partsOf(view, Math.floor(GROUP / largest), axesOf(c.rank - 2)),
  );
  for (const result of results!) {
    const sums = result.dtype === "float64" ? result : create(result, "float64", result);
    multiplyInto(sums, asFloat64(lefts!.next().value!), asFloat64(rights!.next().value!), precision, policy);
    if (sums !== result) copy(result, sums);
  }
}

/**
 * The matrix product, as NumPy's `@`: axes before the last two broadcast, and a vector acts as a row on
 * the left or a column on the right. Numbers add up in float64. Each axis keeps the base that it had.
 * @throws RangeError `OVERFLOW` if an integer result does not fit, or if the inner extents differ, or the leading axes do not broadcast.
 * @example
 * matmul(Array2D.from([[1, 2], [3, 4]]), Array1D.from([1, 1])).toNested(); // [3, 7]
 */
export function matmul<
  A extends NumbersOrBigints,
  B extends Arrayed<T>,
  Out extends OutFor<ProductRank<N, M>, T> = undefined,
  T = ItemIn<A>,
  N extends number = RankIn<A>,
  M extends number = RankIn<B>,
  const Given = never,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Viewing<A, T, N, NumbersOrBigints, ValueA>,
  b: Viewing<B, U, M, Arrayed<T>, ValueB>,
  ...options: Passed<Given, [options?: OutOption<Out> & PrecisionOption]>
): OutOr<Given, Out, Result<AnyView<T> | (1 extends N & M ? T : never), "product", A, B>>;
export function matmul(a: unknown, b: unknown, options?: Options & PrecisionOption): unknown {
  const [first, second, dtype] = operandsOf("matmul", a, b);
  const left = first.rank === 1 ? withAxis(first, 0) : first;
  const right = second.rank === 1 ? withAxis(second, 1) : second;
  const batch = broadcastDomain(
    [left, right].map(({ shape, bases }) => ({ shape: shape.slice(0, -2), bases: bases.slice(0, -2) })),
  );
  const shape = [...batch.shape, left.shape.at(-2)!, right.shape.at(-1)!];
  const dropped = [first, second].flatMap(({ rank }, n) => (rank === 1 ? shape.length - 2 + n : []));
  const domain = {
    shape: without(shape, dropped),
    bases: without([...batch.bases, left.bases.at(-2)!, right.bases.at(-1)!], dropped),
  };
  const { out, precision = "float64" } = productOptions(options);
  if (precision !== "float64" && (precision !== "float32" || dtype !== "float32"))
    throw invalidArgument('the precision "float64", or where the product is float32, "float32"', precision);
  if (out !== undefined) checkOut(out, domain.shape, dtype);
  checkResult(options, out?.dtype ?? dtype);
  const policy = policyOf("matmul", options);
  if (domain.shape.length === 0) return dotOf(first, second);

  // The sums are kept as wide as `out` can hold them, or until they are seen to fit it.
  const isWide = out && elementType(dtype) === "number" && (out.dtype === "generic" || isGuarded(out.dtype, policy));
  const result = create(first, isWide ? "float64" : (out?.dtype ?? dtype), domain);
  const zeros = shape.map(() => 0);
  const [x, y] = [left, right].map((view) =>
    asStrided(view, broadcastLayout(view, [...batch.shape, ...view.shape.slice(-2)]), zeros),
  );
  if (result.size > 0 && first.size > 0)
    multiplyBatch(asStrided(result, denseLayout(shape, "c"), zeros), x!, y!, precision, policy);
  return out ? delivered(result, out.dtype, out, policy) : result;
}

/**
 * The sum of the products of two vectors, by position. It is as accurate as `sum`.
 * @throws RangeError if the vectors have different lengths.
 * @example
 * dot(Array1D.from([1, 2]), Array1D.from([3, 4])); // 11
 */
export function dot<
  A extends Vector<number> | Vector<bigint>,
  T = ItemIn<A>,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Viewing<A, T, 1, Vector<number> | Vector<bigint>, ValueA>,
  b: Viewing<Vector<NoInfer<T>>, U, 1, Vector<T>, ValueB>,
): T;
export function dot(a: unknown, b: unknown): unknown {
  const [left, right] = operandsOf("dot", vectorOf(a), vectorOf(b));
  return dotOf(left, right);
}

/**
 * The matrix of every product of an element of `a` with one of `b`. Each axis keeps its vector's base.
 * @throws TypeError for an operand that is not a vector; RangeError `OVERFLOW` if an integer result does not fit.
 * @example
 * outer(Array1D.from([1, 2]), Array1D.from([3, 4])).toNested(); // [[3, 4], [6, 8]]
 */
export function outer<
  A extends Vector<number> | Vector<bigint>,
  B extends Vector<T>,
  Out extends OutFor<2, T> = undefined,
  T = ItemIn<A>,
  const Given = never,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Viewing<A, T, 1, Vector<number> | Vector<bigint>, ValueA>,
  b: Viewing<B, U, 1, Vector<T>, ValueB>,
  ...options: OutArguments<Given, Out>
): OutOr<Given, Out, Made<2, T, Common<Lifted<A>, Lifted<B>>>>;
export function outer(a: unknown, b: unknown, options?: Options): unknown {
  const [left, right] = [vectorOf(a), vectorOf(b)];
  const column = withAxis(left, 1).reindex([left.bases[0], right.bases[0]]);
  return (multiply as unknown as Untyped)(column, right, options);
}

/**
 * The sums of products along one axis, by default the last. The other axes broadcast. It is as accurate as `sum`.
 * The axis counts from the end in each operand, so it is negative unless their ranks are the same.
 * @throws RangeError if the vectors have different lengths.
 * @example
 * vecDot([[1, 2], [3, 4]], [1, 1]).toNested(); // [3, 7]
 */
export function vecDot<A extends NumbersOrBigints, B extends Arrayed<ItemIn<A>>, const Given extends number = -1>(
  a: A,
  b: B,
  options?: OverflowOption & {
    /** The axis of the vectors, by default the last. */
    readonly axis?: AxisFor<Given, RankOfBoth<A, B>> | undefined;
  },
): Contracted<A, B, Minus<RankOfBoth<A, B>, 1>>;
export function vecDot(a: unknown, b: unknown, options?: { axis?: unknown; overflow?: unknown }): unknown {
  const views = [typedView(a), typedView(b)];
  const rank = Math.max(...views.map((it) => it.rank));
  const fromEnd = axisOf({ rank }, summingOptions(options).axis ?? -1) - rank;
  const [left, right] = views.map((view) => {
    const axis = axisOf(view, fromEnd);
    return view.transpose(...without(axesOf(view.rank), [axis]), axis);
  }) as [View, View];
  const dtype = floating(promote(views));
  if (dtype === "bool") throw unsupported("vecDot", dtype);
  checkShape("the second operand's axis", right.shape.slice(-1), left.shape.slice(-1));
  checkResult(options, dtype);
  const policy = policyOf("vecDot", options);
  if (rank === 1) return dotOf(left, right);
  if (elementType(dtype) === "number" && !mayRound(left, right)) return sumOfProducts(left, right, { dtype });
  const { shape, bases } = broadcastDomain([left, right]);
  const [x, y] = [left, right].map((it) => asStrided(it, broadcastLayout(it, shape), bases)) as [View, View];
  const laneOf = (view: View, index: number[]): View => index.reduce((rest, i) => rest.sub(i) as View, view);
  const result = create(left, dtype, { shape: shape.slice(0, -1), bases: bases.slice(0, -1) });
  return fillDots(result, policy, (...index) => dotOf(laneOf(x, index), laneOf(y, index)));
}

type Paired = readonly [readonly number[], readonly number[]];
type CountOf<Axes> = Axes extends Paired ? Axes[0]["length"] : Axes & number;

/**
 * Sums products over pairs of axes: so many last ones of `a` and first ones of `b`, by default 2, or those of two lists.
 * The result has the other axes of `a`, and then those of `b`.
 * @throws RangeError if two axes that are paired have different extents.
 * @example
 * tensorDot([[1, 2], [3, 4]], [[1, 0], [0, 1]]); // 5
 */
export function tensorDot<
  A extends NumbersOrBigints,
  B extends Arrayed<ItemIn<A>>,
  const Axes extends number | Paired = 2,
>(
  a: A,
  b: B,
  options?: OverflowOption & {
    /** How many last axes of `a` pair with first ones of `b`, by default 2; or a list of axes for each. */
    readonly axes?: Axes;
  },
): Contracted<A, B, Plus<Minus<RankIn<A>, CountOf<Axes>>, Minus<RankIn<B>, CountOf<Axes>>>>;
export function tensorDot(a: unknown, b: unknown, options?: { axes?: unknown; overflow?: unknown }): unknown {
  const [views, { axes = 2 }] = [[typedView(a), typedView(b)], contractionOptions(options)];
  const isPaired = Array.isArray(axes) && axes.length === 2;
  if (!isPaired && typeof axes !== "number") throw invalidArgument("a count of axes, or two lists of them", axes);
  const first = isPaired ? [] : axesOf(Math.min(integerOf("axes", axes, 0), views[1]!.rank + 1));
  const lists = isPaired ? axes : [first.map((it) => it - first.length), first];
  const [left, right] = views.map((view, n) => {
    const inner = axesAsGiven(view, lists[n] ?? null);
    const outer = without(axesOf(view.rank), inner);
    const pick = (list: readonly number[], some: number[]): number[] => some.map((it) => list[it]!);
    const [shape, depth] = [pick(view.shape, outer), pick(view.shape, inner)];
    return { view: view.transpose(...outer, ...inner), shape, bases: pick(view.bases, outer), depth };
  });
  checkShape("what is summed of the second operand", right!.depth, left!.depth);
  const [x, y] = [left!, right!].map(({ view, shape, depth }) => reshaped(view, [product(shape), product(depth)]));
  const shape = [...left!.shape, ...right!.shape];
  const whole = (matmul as unknown as Untyped)(x, y!.transpose(), {
    dtype: (options as { dtype?: unknown })?.dtype,
    overflow: options?.overflow,
  }) as View;
  if (shape.length === 0) return whole.get(0, 0);
  return denseAs(whole, { shape, bases: [...left!.bases, ...right!.bases] });
}
