import { typedView } from "../../dynamic/arguments.js";
import { classFor } from "../../dynamic/classes.js";
import { unsupported } from "../../dynamic/errors.js";
import { converted, create } from "../../dynamic/results.js";
import { elementType } from "../../runtime/dtype-table.js";
import type { Dtype } from "../../runtime/dtype.js";
import { RankwiseRangeError, show } from "../../runtime/errors.js";
import { blank } from "../../runtime/family.js";
import { denseLayout, type Domain, type Layout } from "../../runtime/layout.js";
import { checkView, View } from "../../runtime/view.js";
import { floating, promote } from "../promotion.js";
import { grouped, recast } from "./axes.js";
import { axesAt } from "./blocks.js";
import { contracted, widest } from "./contraction.js";
import { labellingOf } from "./labels.js";
import type { Contracting } from "./signatures.js";
import { subscriptsOf } from "./subscripts.js";

type Scalar = number | bigint | boolean;
type Operand = View | Scalar;

function operandOf(value: unknown): Operand {
  if (typeof value !== "number" && typeof value !== "bigint" && typeof value !== "boolean") checkView(value);
  return value;
}

/** The layout in which an operand is read. A plain array is first copied to a typed one. */
function layoutOf(operand: Operand): Domain & Layout {
  if (!(operand instanceof View)) return { offset: 0, shape: [], strides: [], bases: [] };
  return operand.dtype === "generic" ? { ...denseLayout(operand.shape, "c"), bases: operand.bases } : operand;
}

/** A scalar as an array of one element. */
function boxed(value: Scalar, dtype: Dtype): View {
  const box = create(undefined, dtype, { shape: [1], bases: [0] }).fill(value);
  if (typeof value === "bigint" && box.read(0) !== value)
    throw new RankwiseRangeError("TOO_LARGE", `${show(value)} is outside dtype ${dtype}`);
  return box;
}

/**
 * NumPy's sum of products, with a letter for each axis. It sums over the letters that the result lacks, and a letter that
 * comes twice in an operand takes a diagonal. The result is a new array with the dtype of `matmul`, or a scalar.
 * @throws RangeError if the extents of a letter differ, and neither is 1.
 * @example
 * const square = Array2D.from([[1, 2], [3, 4]]);
 * einsum("ij,jk->ik", square, square).toNested(); // [[7, 10], [15, 22]]
 * einsum("ii", square); // 5
 */
export const einsum = ((pattern: unknown, ...given: unknown[]): unknown => {
  const subscripts = subscriptsOf(pattern);
  const operands = given.map(operandOf);
  const layouts = operands.map(layoutOf);
  const { inputs, output, domain } = labellingOf(subscripts, layouts);

  const typed = operands.map((it) => (it instanceof View ? typedView(it) : it));
  const dtype = floating(promote(typed));
  if (dtype === "bool") throw unsupported("einsum", dtype);
  const like = operands.find((it) => it instanceof View);
  const Class = output.length > 0 && classFor(like, output.length, dtype);
  if (layouts.some(({ shape }) => shape.includes(0)))
    return Class ? blank(Class, domain, "c") : elementType(dtype) === "bigint" ? 0n : 0;

  const sources = typed.map((it) => (it instanceof View ? it : boxed(it, dtype)));
  const terms = sources.map((source, n) => ({ source, axes: inputs[n]! }));
  if (!Class) {
    // As that of `dot`, a scalar is not rounded to float32.
    const { source } = contracted(terms, output, widest(dtype));
    return source.read(source.offset);
  }
  const term = contracted(terms, output, dtype);
  const flat = grouped(term.source, [axesAt(term.axes, output)]);
  const isNew = flat.dtype === dtype && !sources.some(({ storage }) => storage === flat.storage);
  return recast(isNew ? flat : converted(flat, dtype), Class, domain);
}) as Contracting;
