// Multiplies terms two at a time, and sums over each label as soon as nothing else has it.

import type { Untyped } from "../../dynamic/arguments.js";
import { create } from "../../dynamic/results.js";
import { elementType } from "../../runtime/dtype-table.js";
import type { Dtype } from "../../runtime/dtype.js";
import type { View } from "../../runtime/view.js";
import { add, multiply } from "../elementwise/arithmetic.js";
import { matmul } from "../linear-algebra.js";
import { floating, promote } from "../promotion.js";
import { sum } from "../reductions/reductions.js";
import { grouped, sizeOf, strideOf } from "./axes.js";
import { axesAt, blankTerm, blocksOf, cutOf, dense, has, labelsOf, staged, store } from "./blocks.js";
import type { Axes, Cut, Term } from "./blocks.js";
import type { LabelledAxis } from "./labels.js";
import { reduced } from "./reduced.js";

type IsNeeded = (axis: LabelledAxis) => boolean;

/** The dtype in which sums are kept. */
export const widest = (dtype: Dtype): Dtype => (elementType(dtype) === "bigint" ? dtype : "float64");

/**
 * What `compute` gives for whole terms, worked out a block at a time. The blocks along an axis that is not `kept` add up,
 * and only their total rounds to `dtype`.
 */
function inBlocks(
  terms: readonly Term[],
  cut: Cut,
  kept: Axes,
  dtype: Dtype,
  compute: (blocks: readonly Term[], dtype: Dtype) => Term,
): Term {
  if (cut.length === 0) return compute(terms, dtype);
  const [outer, inner] = [cut.filter(([label]) => has(kept, label)), cut.filter(([label]) => !has(kept, label))];
  const wide = inner.length > 0 ? widest(dtype) : dtype;
  const result = blankTerm(terms[0]!.source, dtype, kept);
  for (const [target, ...parts] of blocksOf([result, ...terms], outer)) {
    let total: View | undefined;
    for (const blocks of blocksOf(parts, inner)) {
      const { source, axes } = compute(blocks, wide);
      const values = grouped(source, [axesAt(axes, labelsOf(kept))]);
      if (total) (add as unknown as Untyped)(total, values, { out: total });
      else total = values;
    }
    store(target!, total!);
  }
  return result;
}

function summed(term: Term, isNeeded: IsNeeded): Term {
  const [kept, dropped] = [term.axes.filter(isNeeded), term.axes.filter((axis) => !isNeeded(axis))];
  return dropped.length === 0 ? term : { source: reduced(sum, term.source, kept, dropped), axes: dense(kept) };
}

/** The axes of two terms as those of two batches of matrices. */
interface Roles {
  readonly batch: Axes;
  readonly rows: Axes;
  readonly inner: Axes;
  readonly columns: Axes;
}

function rolesOf(a: Axes, b: Axes, isNeeded: IsNeeded): Roles {
  const shared = a.filter(({ label }) => has(b, label));
  return {
    batch: shared.filter(isNeeded),
    rows: a.filter(({ label }) => !has(b, label)),
    inner: shared.filter((axis) => !isNeeded(axis)),
    columns: b.filter(({ label }) => !has(a, label)),
  };
}

/** The axes of the left matrices and of the right ones. */
function groupsOf({ batch, rows, inner, columns }: Roles, b: Axes): [Axes[], Axes[]] {
  return [
    [batch, rows, inner],
    [axesAt(b, labelsOf(batch)), axesAt(b, labelsOf(inner)), columns],
  ];
}

const keptOf = ({ batch, rows, columns }: Roles): Axes => [...batch, ...rows, ...columns];

/**
 * How matrices are multiplied. The matrix product has a cost for each matrix, which single elements and short vectors
 * do not repay.
 */
function methodFor({ rows, inner, columns }: Roles): "elements" | "vectors" | "matrices" {
  if (sizeOf(inner) === 1) return "elements";
  return sizeOf(rows) * sizeOf(columns) === 1 && sizeOf(inner) < 256 ? "vectors" : "matrices";
}

/** The products of two batches of matrices, in a new array that is no narrower than `dtype`. */
function products(left: View, right: View, roles: Roles, dtype: Dtype): Term {
  const [method, axes] = [methodFor(roles), dense(keptOf(roles))];
  if (method === "matrices") return { source: (matmul as unknown as Untyped)(left, right), axes };
  const times = (other: View, shape: readonly number[], wide: Dtype): View =>
    (multiply as unknown as Untyped)(left, other, { out: create(left, wide, { shape, bases: [0, 0, 0] }) });
  if (method === "elements") return { source: times(right, [...left.shape.slice(0, 2), right.shape[2]!], dtype), axes };
  const each = times(right.transpose(0, 2, 1), left.shape, widest(dtype));
  return { source: (sum as unknown as Untyped)(each, { axis: 2 }), axes };
}

/** Whether `products` can take two terms as they lie, and then makes no array but its result, which has `dtype`. */
function isDirect(a: Term, b: Term, roles: Roles, dtype: Dtype): boolean {
  const method = methodFor(roles);
  if (method === "vectors" || (method === "matrices" && floating(promote([a.source, b.source])) !== dtype))
    return false;
  return groupsOf(roles, b.axes).every((groups) => groups.every((axes) => strideOf(axes) !== undefined));
}

/** The axes of an operand or of the product that are best cut next. Matrices stay as large and as square as they can. */
function cheapCuts(axes: Axes, { batch, rows, inner, columns }: Roles): Axes {
  const [batches, ...sides] = [batch, rows, inner, columns].map((role) => axesAt(axes, labelsOf(role)));
  if (sizeOf(batch) > 1 && sizeOf(rows) * sizeOf(columns) > 1) return batches!;
  return [...batches!, ...sides.reduce((most, side) => (sizeOf(side) > sizeOf(most) ? side : most))];
}

function multiplied(a: Term, b: Term, isNeeded: IsNeeded, dtype: Dtype): Term {
  const roles = rolesOf(a.axes, b.axes, isNeeded);
  if (isDirect(a, b, roles, dtype)) {
    const [left, right] = groupsOf(roles, b.axes);
    return products(grouped(a.source, left), grouped(b.source, right), roles, dtype);
  }
  const kept = dense(keptOf(roles));
  const cut = cutOf([a.axes, b.axes, kept], (largest, [x, y]) => cheapCuts(largest, rolesOf(x!, y!, isNeeded)));
  return inBlocks([a, b], cut, kept, dtype, (blocks, asked) => {
    const [x, y] = blocks as [Term, Term];
    const [own, wide] = [rolesOf(x.axes, y.axes, isNeeded), widest(dtype)];
    const [left, right] = groupsOf(own, y.axes);
    return products(staged("left", x.source, left, wide), staged("right", y.source, right, wide), own, asked);
  });
}

/** The two terms whose product takes the fewest multiplications. Outer products come last, since they only grow. */
function cheapestPair(terms: readonly Term[]): [Term, Term] {
  const pairs = terms.flatMap((a, n) =>
    terms.slice(n + 1).map((b) => {
      const others = b.axes.filter(({ label }) => !has(a.axes, label));
      return { a, b, isOuter: Number(others.length === b.axes.length), cost: sizeOf(a.axes) * sizeOf(others) };
    }),
  );
  const { a, b } = pairs.reduce((best, it) => ((it.isOuter - best.isOuter || it.cost - best.cost) < 0 ? it : best));
  return [a, b];
}

function pairwise(operands: readonly Term[], output: readonly string[], dtype: Dtype): Term {
  const neededBy =
    (others: readonly Term[]): IsNeeded =>
    ({ label }) =>
      output.includes(label) || others.some(({ axes }) => has(axes, label));
  let terms = operands.map((term) => summed(term, neededBy(operands.filter((other) => other !== term))));
  while (terms.length > 1) {
    const [a, b] = cheapestPair(terms);
    const others = terms.filter((term) => term !== a && term !== b);
    terms = [multiplied(a, b, neededBy(others), others.length > 0 ? widest(dtype) : dtype), ...others];
  }
  return terms[0]!;
}

/** Adding up the results of blocks is cheap while a block is this many times as large as its result. */
const MIN_SHRINKING = 16;

/** The sum of the products of all terms, over the labels that `output` lacks. Only the last step rounds to `dtype`. */
export function contracted(operands: readonly Term[], output: readonly string[], dtype: Dtype): Term {
  const shapes = operands.map(({ axes }) => axes);
  const all = shapes.flat();
  const isKept: IsNeeded = ({ label }) => output.includes(label);
  const isCommon: IsNeeded = ({ label }) => shapes.every((axes) => has(axes, label));
  // A plain copy, or one product, makes nothing on the way to the result.
  if (shapes.length <= 2 && all.every((axis) => isKept(axis) || (shapes.length === 2 && isCommon(axis))))
    return pairwise(operands, output, dtype);

  // What is made on the way shrinks with the operands. Cutting an axis that they all have repeats no work.
  const kept = output.flatMap((label) => axesAt(all, [label]).slice(0, 1));
  const cut = cutOf([...shapes, dense(kept)], (largest, blocks) => {
    const maySum = sizeOf(largest) >= MIN_SHRINKING * sizeOf(blocks.at(-1)!);
    return largest.filter((axis) => isCommon(axis) && (maySum || isKept(axis)));
  });
  return inBlocks(operands, cut, kept, dtype, (blocks, wide) => pairwise(blocks, output, wide));
}
