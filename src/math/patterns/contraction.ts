// Multiplies terms two at a time, and sums over each label as soon as nothing else has it.

import { converted, create } from "../../dynamic/results.js";
import { elementType, type Dtype } from "../../runtime/dtype.js";
import { denseLayout } from "../../runtime/layout.js";
import type { View } from "../../runtime/view.js";
import type { Untyped } from "../arguments.js";
import { multiply } from "../elementwise.js";
import { matmul } from "../linear-algebra.js";
import { sum } from "../reductions.js";
import { grouped, sizeOf } from "./axes.js";
import type { LabelledAxis } from "./labels.js";
import { reduced } from "./reduced.js";

/** An operand, or a product of some. Its axes start at the first element of `source`. */
export interface Term {
  readonly source: View;
  readonly axes: readonly LabelledAxis[];
}

type IsNeeded = (axis: LabelledAxis) => boolean;

/** The dtype in which sums are kept. */
export const widest = (dtype: Dtype): Dtype => (elementType(dtype) === "bigint" ? dtype : "float64");

const has = ({ axes }: Term, label: string): boolean => axes.some((axis) => axis.label === label);

/** The axes of a term that have these labels, in their order. */
export function axesAt({ axes }: Term, labels: readonly string[]): LabelledAxis[] {
  return labels.flatMap((label) => axes.filter((axis) => axis.label === label));
}

/** A new array in C order as a term. */
function termOf(source: View, axes: readonly LabelledAxis[]): Term {
  const { strides } = denseLayout(
    axes.map(({ extent }) => extent),
    "c",
  );
  return { source, axes: axes.map(({ label, extent }, n) => ({ label, extent, stride: strides[n]! })) };
}

function summed(term: Term, isNeeded: IsNeeded): Term {
  const [kept, dropped] = [term.axes.filter(isNeeded), term.axes.filter((axis) => !isNeeded(axis))];
  return dropped.length === 0 ? term : termOf(reduced(sum, term.source, kept, dropped), kept);
}

/** The products of two batches of matrices, no narrower than `dtype`. */
function products(left: View, right: View, dtype: Dtype): View {
  const [[batch, rows, inner], columns] = [left.shape as [number, number, number], right.shape[2]!];
  const times = (a: View, b: View, shape: number[], wide: Dtype): View =>
    (multiply as unknown as Untyped)(a, b, { out: create(a, wide, { shape, bases: [0, 0, 0] }) });
  // The matrix product has a cost for each matrix, which single elements and short vectors do not repay.
  if (inner === 1) return times(left, right, [batch, rows, columns], dtype);
  if (rows * columns === 1 && inner < 256) {
    const each = times(left, right.transpose(0, 2, 1), [batch, 1, inner], widest(dtype));
    return (sum as unknown as Untyped)(each, { axis: 2 });
  }
  // A product with float32 may be rounded to that, unless an operand is wider.
  const dtypes = [left.dtype, right.dtype];
  if (dtype === "float64" && dtypes.includes("float32") && !dtypes.includes(dtype)) {
    if (left.size < right.size) left = converted(left, dtype);
    else right = converted(right, dtype);
  }
  return (matmul as unknown as Untyped)(left, right);
}

function multiplied(a: Term, b: Term, isNeeded: IsNeeded, dtype: Dtype): Term {
  const shared = a.axes.filter(({ label }) => has(b, label));
  const [batch, inner] = [shared.filter(isNeeded), shared.filter((axis) => !isNeeded(axis))];
  const rows = a.axes.filter(({ label }) => !has(b, label));
  const columns = b.axes.filter(({ label }) => !has(a, label));
  const inB = (axes: LabelledAxis[]): LabelledAxis[] =>
    axesAt(
      b,
      axes.map(({ label }) => label),
    );
  const [left, right] = [grouped(a.source, [batch, rows, inner]), grouped(b.source, [inB(batch), inB(inner), columns])];
  return termOf(products(left, right, dtype), [...batch, ...rows, ...columns]);
}

/** The two terms whose product takes the fewest multiplications. Outer products come last, since they only grow. */
function cheapestPair(terms: readonly Term[]): [Term, Term] {
  const pairs = terms.flatMap((a, n) =>
    terms.slice(n + 1).map((b) => {
      const others = b.axes.filter(({ label }) => !has(a, label));
      return { a, b, isOuter: Number(others.length === b.axes.length), cost: sizeOf(a.axes) * sizeOf(others) };
    }),
  );
  const { a, b } = pairs.reduce((best, it) => ((it.isOuter - best.isOuter || it.cost - best.cost) < 0 ? it : best));
  return [a, b];
}

/** The sum of the products of all terms, over the labels that `output` lacks. Only the last step rounds to `dtype`. */
export function contracted(operands: readonly Term[], output: readonly string[], dtype: Dtype): Term {
  const neededBy =
    (others: readonly Term[]): IsNeeded =>
    ({ label }) =>
      output.includes(label) || others.some((term) => has(term, label));
  let terms = operands.map((term) => summed(term, neededBy(operands.filter((other) => other !== term))));
  while (terms.length > 1) {
    const [a, b] = cheapestPair(terms);
    const others = terms.filter((term) => term !== a && term !== b);
    terms = [multiplied(a, b, neededBy(others), others.length > 0 ? widest(dtype) : dtype), ...others];
  }
  return terms[0]!;
}
