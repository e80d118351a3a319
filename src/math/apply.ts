// What every elementwise function does around its inner loop.

import { allocate, mayAlias } from "../runtime/allocator.js";
import { elementType, type AnyStorage, type Dtype, type TypedArray } from "../runtime/dtype.js";
import { RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import type { Domain } from "../runtime/layout.js";
import { checkWhole } from "../runtime/storage.js";
import { View } from "../runtime/view.js";
import { typedView } from "./arguments.js";
import { broadcastDomain, stretched } from "./broadcast.js";
import type { ElementwiseLoops } from "./loops.js";
import { checkOut, spoils } from "./output.js";
import { fitsFloat32, floating, promote, unsupported } from "./promotion.js";
import { converted, create, relaid } from "../dynamic/results.js";
import { sweep, swept, type Swept } from "./sweep.js";
import { checkResult, outOptions } from "./options.js";
import type { Untyped } from "./arguments.js";

export interface Operation {
  readonly name: string;
  readonly loops: ElementwiseLoops;
  /** The result's dtype: that of the operands, a float, or bool. */
  readonly gives: "same" | "float" | "bool";
  /** Whether the first operand is a condition, which takes no part in the dtype. */
  readonly hasCondition?: true;
  /** What it gives for bigints, if that may not fit their dtype. */
  readonly exact?: ((x: bigint, y: bigint) => bigint) | undefined;
}

export interface Options {
  readonly out?: unknown;
}

const isView = (value: unknown): value is View => value instanceof View;

/** A value as storage of one element. */
function stored(value: unknown, dtype: Dtype): AnyStorage {
  const storage = allocate(dtype, 1) as unknown[];
  storage[0] = value;
  return storage;
}

function holds(dtype: Dtype, value: unknown): boolean {
  return typeof value === "boolean" || Object.is(stored(value, dtype)[0], value);
}

/** The dtype of the loop to run. Numbers that are not all of one dtype meet in a float dtype that holds them exactly. */
function loopDtype({ name, loops, gives }: Operation, values: readonly unknown[], common: Dtype, out: Dtype): Dtype {
  const fits = (dtype: Dtype): boolean =>
    values.every((value) => (value instanceof View ? value.dtype === dtype : holds(dtype, value)));
  if (elementType(common) === "number" && loops.float64) {
    const own = values.find((value) => value instanceof View)?.dtype ?? common;
    if (loops[own] && fits(own) && (gives === "bool" || out === own)) return own;
    const isSingle = (value: unknown): boolean =>
      value instanceof View ? fitsFloat32(value.dtype) : holds(out, value);
    return out === "float32" && values.every(isSingle) ? out : "float64";
  }
  if (!loops[common]) throw unsupported(name, common);
  const misfit = values.find((value) => typeof value === "bigint" && !holds(common, value));
  if (misfit !== undefined) throw new RankwiseRangeError("TOO_LARGE", `${show(misfit)} is outside dtype ${common}`);
  return common;
}

/** The indices of the result. Scalars alone are worked out in an array of one. */
export function domainOfOperands(operands: readonly unknown[]): Domain {
  const views = operands.filter((operand) => operand instanceof View);
  return views.length > 0 ? broadcastDomain(views) : { shape: [1], bases: [0] };
}

/** An operand, stretched to a shape, for a loop that wants this dtype. */
export function sweptOperand(operand: unknown, shape: readonly number[], dtype: Dtype, out?: View): Swept {
  if (!(operand instanceof View))
    return { storage: stored(operand, dtype), offset: 0, shape, strides: shape.map(() => 0) };
  const view = operand as View;
  const mustCopy = (dtype === "generic" && view.dtype !== dtype) || (out && spoils(out, view, stretched(view, shape)));
  const safe = mustCopy ? converted(view, dtype === "generic" ? dtype : view.dtype) : view;
  return swept(safe, stretched(safe, shape), dtype);
}

/** A scalar as it is beside float32 elements: rounded to float32 first, as in NumPy 2. */
export const asFloat32 = <Operand>(operand: Operand): Operand | number =>
  typeof operand === "number" ? Math.fround(operand) : operand;

/** Stores what `combine` gives for each pair of elements in `result`, which may overlap them, in index order. */
export function combined(result: View, a: unknown, b: unknown, combine: (a: never, b: never) => unknown): View {
  const [left, right] = [a, b].map((operand): ((...index: number[]) => unknown) => {
    if (!isView(operand)) return () => operand;
    const isSpoilt = result.size > 0 && spoils(result, operand, stretched(operand, result.shape));
    const safe = isSpoilt ? converted(operand) : operand;
    const view = relaid(safe, stretched(safe, result.shape), result.bases);
    return view.get.bind(view);
  });
  return result.fillWith((...index) => combine(left!(...index) as never, right!(...index) as never));
}

export function apply(operation: Operation, given: readonly unknown[], options: Options | undefined): unknown {
  const { name, loops, gives, hasCondition, exact } = operation;
  let operands = given.map((operand, n) => {
    const staysGeneric = loops.generic && !(hasCondition && n === 0);
    if (isView(operand)) checkWhole(operand);
    return operand instanceof View && !staysGeneric ? typedView(operand) : operand;
  });
  if (hasCondition && promote(operands.slice(0, 1)) !== "bool") {
    throw new RankwiseTypeError(
      "DTYPE_MISMATCH",
      `${name} takes booleans as its condition, got ${promote(operands.slice(0, 1))}`,
    );
  }
  const common = promote(hasCondition ? operands.slice(1) : operands);
  if (common === "float32") operands = operands.map(asFloat32);
  const values = hasCondition ? operands.slice(1) : operands;
  const dtype = gives === "bool" ? gives : gives === "float" ? floating(common) : common;
  const domain = domainOfOperands(operands);
  const like = operands.find((operand) => operand instanceof View && operand.rank === domain.shape.length) as
    View | undefined;

  const { out } = outOptions(options);
  if (out !== undefined) checkOut(out, like ? domain.shape : [], dtype);
  checkResult(options, out?.dtype ?? dtype);
  if (out?.dtype === "generic" && exact && elementType(common) === "bigint")
    return combined(out, operands[0], operands[1], exact);
  // A plain array and a typed one cannot convert in blocks, so there the result is made first, as wide as `out`.
  const direct = out && (out.dtype === "generic") === (dtype === "generic") ? out : undefined;
  const stores = direct?.dtype ?? (out && elementType(dtype) === "number" ? "float64" : dtype);
  const wanted = loopDtype(operation, values, common, stores);
  const result = direct ?? create(like, stores, domain);
  if (result.size > 0) {
    const inputs = operands.map((operand, n) =>
      sweptOperand(operand, domain.shape, hasCondition && n === 0 ? "bool" : wanted, direct),
    );
    sweep([swept(result, result, gives === "bool" ? gives : wanted), ...inputs], loops[wanted]!, true);
  }
  return out && !direct ? out.assign(result) : like ? result : result.get(0);
}

const [ZEROS, ONES] = [
  [0, 0, 0],
  [1, 1, 1],
];

/** Whether two arrays have one dtype, shape and order, and so hold their elements at the same positions. */
function areTwins(a: View, b: unknown): b is View {
  if (!isView(b) || b.order !== a.order || b.family !== a.family || b.dtype !== a.dtype) return false;
  const [ours, theirs] = [a.shape, b.shape];
  for (let axis = 0; axis < ours.length; axis++) if (ours[axis] !== theirs[axis]) return false;
  return b.storage.length === b.size;
}

/** A function of two operands. Dense twins skip the planning, which for small arrays takes longer than the work. */
export function binary(
  name: string,
  loops: ElementwiseLoops,
  gives: Operation["gives"],
  exact?: Operation["exact"],
): Untyped {
  const operation = { name, loops, gives, exact };
  return (a, b, given) => {
    const options = given as Options | undefined;
    const loop =
      gives !== "bool" &&
      isView(a) &&
      a.order === "c" &&
      a.storage.length === a.size &&
      areTwins(a, b) &&
      loops[a.dtype];
    const out = loop && (options === undefined ? a.blankLike({ dtype: a.dtype }) : outOptions(options).out);
    if (loop && areTwins(a, out)) {
      const storages = [out.storage, a.storage, b.storage] as TypedArray[];
      const [to, x, y] = storages as [TypedArray, TypedArray, TypedArray];
      const { buffer } = to;
      if (options) checkResult(options, a.dtype);
      if ((to === x || !mayAlias(buffer, x.buffer)) && (to === y || !mayAlias(buffer, y.buffer))) {
        loop(storages, ZEROS, ZEROS, ONES, 1, out.size);
        return out as never;
      }
    }
    return apply(operation, [a, b], options) as never;
  };
}

/** A function of one operand. */
export function unary(
  name: string,
  loops: ElementwiseLoops,
  gives: Operation["gives"],
  exact?: Operation["exact"],
): Untyped {
  return (a, options) => apply({ name, loops, gives, exact }, [a], options as Options | undefined) as never;
}
