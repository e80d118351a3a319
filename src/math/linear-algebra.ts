import { addProduct } from "./generated/kernels/matmul.js";
import { copy } from "../runtime/bulk.js";
import { elementType, type Dtype } from "../runtime/dtype.js";
import { RankwiseRangeError, show } from "../runtime/errors.js";
import { place } from "../runtime/family.js";
import { axesOf, denseLayout } from "../runtime/layout.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, type View } from "../runtime/view.js";
import { sweptOperand, type Options } from "./apply.js";
import { typedView, type Untyped } from "./arguments.js";
import { broadcastDomain, stretched } from "./broadcast.js";
import { multiply } from "./elementwise.js";
import { accumulate, settled } from "./loops.js";
import { checkOut } from "./output.js";
import { floating, promote, unsupported } from "./promotion.js";
import { classFor, converted, create, part, partsOf, relaid, withAxis, without } from "../dynamic/results.js";
import { sweep } from "./sweep.js";
import type { ProductRank, Result } from "./result.js";
import type { Common, ElementIn, Made, OutArguments, OutFor, OutOr, RankOf, Viewing } from "./types.js";
import { checkResult, outOptions } from "./options.js";

type NumbersOrBigints = AnyView<number> | AnyView<bigint>;
type Vector<T> = AnyView<T> & { readonly rank: 1 };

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

/** The side of the blocks in which other operands are converted. As 8 divides it, the kernel adds in the same order. */
const BLOCK = 512;

/** The kernel is for float64, and uses SIMD where the rows of its right operand are runs. */
const suitsLeft = ({ dtype }: View): boolean => dtype === "float64";
const suitsRight = (b: View): boolean => suitsLeft(b) && (b.shape[1] === 1 || b.strides[1] === 1);

function multiplyBlocks(c: View, a: View, b: View): void {
  const blockOf = (view: View, i: number, j: number): View => {
    const [rows, columns] = view.shape as [number, number];
    return part(part(view, 0, i, Math.min(BLOCK, rows - i)), 1, j, Math.min(BLOCK, columns - j));
  };
  const buffers = [c, a, b].map(
    ({ shape }) => new Float64Array(Math.min(BLOCK, shape[0]!) * Math.min(BLOCK, shape[1]!)),
  );
  const staged = (slot: number, block: View): View => {
    const view = place(classFor(block, 2, "float64"), buffers[slot]!, denseLayout(block.shape, "c"), [0, 0]);
    copy(view, block);
    return view;
  };
  for (let i = 0; i < c.shape[0]!; i += BLOCK) {
    for (let j = 0; j < c.shape[1]!; j += BLOCK) {
      const sums = staged(0, blockOf(c, i, j));
      for (let k = 0; k < a.shape[1]!; k += BLOCK)
        addProduct(sums as never, staged(1, blockOf(a, i, k)) as never, staged(2, blockOf(b, k, j)) as never);
      copy(blockOf(c, i, j), sums);
    }
  }
}

/** Fills `c`, which holds zeros, with the products of matrices of one rank, which are based at 0. */
function multiplyInto(c: View, a: View, b: View): void {
  if (c.rank > 2)
    for (let n = 0; n < c.shape[0]!; n++) multiplyInto(c.sub(n) as View, a.sub(n) as View, b.sub(n) as View);
  else if (elementType(a.dtype) === "bigint" || (c.shape[1] === 1 && a.shape[1]! >= 64)) {
    const columns = b.transpose();
    c.fillWith((i, j) => dotOf(a.sub(i) as View, columns.sub(j) as View));
  } else if (suitsLeft(c) && suitsLeft(a) && suitsRight(b)) addProduct(c as never, a as never, b as never);
  else multiplyBlocks(c, a, b);
}

/** The most elements of a batch of small matrices that are converted at once. */
const GROUP = 1 << 18;

/** The same, for any batch. Small matrices are converted many at a time, which costs far less than one by one. */
function multiplyBatch(c: View, a: View, b: View): void {
  const largest = Math.max(...[c, a, b].map(({ shape }) => shape.at(-1)! * shape.at(-2)!));
  if (c.rank === 2 || elementType(a.dtype) === "bigint" || largest > GROUP / 2) return multiplyInto(c, a, b);
  const [results, lefts, rights] = [c, a, b].map((view) =>
    partsOf(view, Math.floor(GROUP / largest), axesOf(c.rank - 2)),
  );
  for (const result of results!) {
    const [left, right] = [lefts!.next().value, rights!.next().value] as [View, View];
    const sums = suitsLeft(result) ? result : create(result, "float64", result);
    const isRun = suitsLeft(right) && right.strides.at(-1) === 1;
    multiplyInto(
      sums,
      suitsLeft(left) ? left : converted(left, "float64"),
      isRun ? right : converted(right, "float64"),
    );
    if (sums !== result) copy(result, sums);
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
  B extends AnyView<T>,
  Out extends OutFor<ProductRank<N, M>, T> = undefined,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
  M extends number = RankOf<B>,
  const Given = never,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Viewing<A, T, N, NumbersOrBigints, ValueA>,
  b: Viewing<B, U, M, AnyView<T>, ValueB>,
  ...options: OutArguments<Given, Out>
): OutOr<Given, Out, Result<AnyView<T> | (1 extends N & M ? T : never), "product", A, B>>;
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
  const { out } = outOptions(options);
  if (out !== undefined) checkOut(out, domain.shape, dtype);
  checkResult(options, out?.dtype ?? dtype);
  if (domain.shape.length === 0) return dotOf(first, second);

  // The sums are kept as wide as `out` can hold them.
  const isPlainNumbers = out?.dtype === "generic" && elementType(dtype) === "number";
  const result = create(first, isPlainNumbers ? "float64" : (out?.dtype ?? dtype), domain);
  const zeros = shape.map(() => 0);
  const [x, y] = [left, right].map((view) =>
    relaid(view, stretched(view, [...batch.shape, ...view.shape.slice(-2)]), zeros),
  );
  if (result.size > 0) multiplyBatch(relaid(result, denseLayout(shape, "c"), zeros), x!, y!);
  return out ? out.assign(result) : result;
}

/**
 * The sum of the products of two vectors, by position. It is as accurate as `sum`.
 * @example
 * dot(Array1D.from([1, 2]), Array1D.from([3, 4])); // 11
 */
export function dot<
  A extends Vector<number> | Vector<bigint>,
  T = ElementIn<A>,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Viewing<A, T, 1, Vector<number> | Vector<bigint>, ValueA>,
  b: Viewing<Vector<NoInfer<T>>, U, 1, Vector<T>, ValueB>,
): T;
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
  B extends Vector<T>,
  Out extends OutFor<2, T> = undefined,
  T = ElementIn<A>,
  const Given = never,
  U = unknown,
  ValueA = unknown,
  ValueB = unknown,
>(
  a: Viewing<A, T, 1, Vector<number> | Vector<bigint>, ValueA>,
  b: Viewing<B, U, 1, Vector<T>, ValueB>,
  ...options: OutArguments<Given, Out>
): OutOr<Given, Out, Made<2, T, Common<A, B>>>;
export function outer(a: unknown, b: unknown, options?: Options): unknown {
  checkView(a, 1);
  checkView(b, 1);
  const column = withAxis(a, 1).reindex([a.bases[0], b.bases[0]]);
  return (multiply as unknown as Untyped)(column, b, options);
}
