import { addProduct } from "./generated/kernels/matmul.js";
import { elementType, type Dtype } from "../runtime/dtype.js";
import { optionsOf, RankwiseRangeError, show } from "../runtime/errors.js";
import { denseLayout } from "../runtime/layout.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, type View } from "../runtime/view.js";
import { sweptOperand, type Options } from "./apply.js";
import { typedView } from "./arguments.js";
import { broadcastDomain, stretched } from "./broadcast.js";
import { multiply } from "./elementwise.js";
import { accumulate, settled } from "./loops.js";
import { checkOut } from "./output.js";
import { floating, promote, unsupported } from "./promotion.js";
import { converted, create, relaid, withAxis, without } from "../dynamic/results.js";
import { sweep } from "./sweep.js";
import type { Common, ElementIn, Floating, Larger, Made, Minus, OutFor, OutOption, OutOr, RankOf } from "./types.js";

type NumbersOrBigints = AnyView<number> | AnyView<bigint>;
type Vector<T> = AnyView<T> & { readonly rank: 1 };
type ProductRank<N extends number, M extends number> = N extends 1
  ? Minus<M, 1>
  : M extends 1
    ? Minus<N, 1>
    : Larger<N, M>;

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

function dotOf(a: View, b: View): number | bigint {
  if (elementType(a.dtype) === "bigint") {
    const others = b.values();
    let total = 0n;
    for (const value of a.values()) total += (value as bigint) * (others.next().value as bigint);
    return total;
  }
  const [totals, carries] = [new Float64Array(1), new Float64Array(1)];
  // Vectors make one row.
  sweep(
    [a, b].map((view) => sweptOperand(view, a.shape, "float64")),
    (storages, at, _down, step, _rows, columns) => {
      const [left, right] = storages as [Float64Array, Float64Array];
      const [leftStep, rightStep] = step as [number, number];
      for (let n = 0, p = at[0]!, q = at[1]!; n < columns;) {
        let run = 0;
        for (const end = Math.min(columns, n + 32); n < end; n++, p += leftStep, q += rightStep)
          run += left[p]! * right[q]!;
        accumulate(totals, carries, 0, run);
      }
    },
    false,
  );
  return settled(totals[0]!, carries[0]!);
}

/** Fills `c` with the products of matrices of one rank, which are based at 0. */
function multiplyInto(c: View, a: View, b: View): void {
  if (c.rank > 2)
    for (let n = 0; n < c.shape[0]!; n++) multiplyInto(c.sub(n) as View, a.sub(n) as View, b.sub(n) as View);
  else if (c.dtype === "float64" && (c.shape[1]! > 1 || a.shape[1]! < 64))
    addProduct(c as never, a as never, b as never);
  else {
    const columns = b.transpose();
    c.fillWith((i, j) => dotOf(a.sub(i) as View, columns.sub(j) as View));
  }
}

/**
 * The matrix product, as NumPy's `@`: axes before the last two broadcast, and a vector acts as a row on
 * the left or a column on the right. Numbers add up in float64. Each axis keeps the base that it had.
 * @example
 * matmul(Array2D.from([[1, 2], [3, 4]]), Array1D.from([1, 1])).toNested(); // [3, 7]
 */
export function matmul<
  A extends NumbersOrBigints,
  B extends AnyView<ElementIn<A>>,
  Out extends OutFor<ProductRank<RankOf<A>, RankOf<B>>, ElementIn<A>> = undefined,
>(
  a: A,
  b: B,
  options?: OutOption<Out>,
): OutOr<
  Out,
  Made<
    ProductRank<RankOf<A>, RankOf<B>>,
    ElementIn<A>,
    ElementIn<A> extends bigint ? Common<A, B> : Floating<Common<A, B>>
  >
>;
export function matmul(a: unknown, b: unknown, options?: Options): unknown {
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
  const { out } = optionsOf(options);
  if (out !== undefined) checkOut(out, domain.shape, dtype);
  if (domain.shape.length === 0) return dotOf(first, second);

  const working = dtype === "float32" ? "float64" : dtype;
  const result = create(first, working, domain);
  const zeros = shape.map(() => 0);
  // The kernel is for float64, and uses SIMD where the rows of its right operand are runs.
  const [x, y] = [left, right].map((view) => {
    const suits = view.dtype === working && (view === left || view.shape.at(-1) === 1 || view.strides.at(-1) === 1);
    const ready = suits ? view : converted(view, working);
    return relaid(ready, stretched(ready, [...batch.shape, ...view.shape.slice(-2)]), zeros);
  });
  if (result.size > 0) multiplyInto(relaid(result, denseLayout(shape, "c"), zeros), x!, y!);
  return out ? out.assign(result) : working === dtype ? result : converted(result, dtype);
}

/**
 * The sum of the products of two vectors, by position. It is as accurate as `sum`.
 * @example
 * dot(Array1D.from([1, 2]), Array1D.from([3, 4])); // 11
 */
export function dot<A extends Vector<number> | Vector<bigint>>(a: A, b: Vector<ElementIn<A>>): ElementIn<A>;
export function dot(a: unknown, b: unknown): unknown {
  checkView(a, 1);
  checkView(b, 1);
  const [left, right] = operandsOf("dot", a, b);
  return dotOf(left, right);
}

/**
 * The matrix of every product of an element of `a` with one of `b`. Each axis keeps its vector's base.
 * @example
 * outer(Array1D.from([1, 2]), Array1D.from([3, 4])).toNested(); // [[3, 4], [6, 8]]
 */
export function outer<
  A extends Vector<number> | Vector<bigint>,
  B extends Vector<ElementIn<A>>,
  Out extends OutFor<2, ElementIn<A>> = undefined,
>(a: A, b: B, options?: OutOption<Out>): OutOr<Out, Made<2, ElementIn<A>, Common<A, B>>>;
export function outer(a: unknown, b: unknown, options?: Options): unknown {
  checkView(a, 1);
  checkView(b, 1);
  const column = withAxis(a, 1).reindex([a.bases[0], b.bases[0]]);
  return (multiply as (a: View, b: View, options?: Options) => unknown)(column, b, options);
}
