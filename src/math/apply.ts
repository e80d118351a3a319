// What every elementwise function does around its loops.

import { typedView, type Untyped } from "../dynamic/arguments.js";
import { unitOf } from "../dynamic/engine/calls.js";
import { unsupported } from "../dynamic/errors.js";
import { isList, listView } from "../dynamic/lists.js";
import { converted, create, relaid } from "../dynamic/results.js";
import { elementType, type Dtype, type TypedArray } from "../runtime/dtype.js";
import { RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { fusible, offered } from "../runtime/kernels/fusion.js";
import { sameList, stretched, type Domain } from "../runtime/layout.js";
import { checkWhole } from "../runtime/storage.js";
import { View } from "../runtime/view.js";
import { broadcastDomain } from "./broadcast.js";
import { isSafe, isTwin, runDense } from "./engine/dense.js";
import { evaluate, worked } from "./engine/evaluate.js";
import type { Loops } from "./engine/kernel.js";
import { isSource, likeOf, Pending, type Step } from "./engine/pending.js";
import { checkResult, outOptions } from "./options.js";
import { checkOut, spoils } from "./output.js";
import { fitsFloat32, floating, holds, promote, promoteIntegers } from "./promotion.js";

export interface Traits {
  /** Whether the first operand is a condition, which takes no part in the dtype. */
  readonly hasCondition?: true;
  /** Whether its loop for int32 is right for uint32 too. */
  readonly wraps?: true;
  /** Whether it works in the dtype of the operands, even if `out` is wider. */
  readonly isExact?: true;
}

export interface Operation extends Traits {
  readonly name: string;
  readonly loops: Loops;
  /** The result's dtype: that of the operands, a float, bool, or the integer dtype that holds them. */
  readonly gives: "same" | "float" | "bool" | "integer";
}

export interface Options {
  readonly out?: unknown;
}

/** The most steps and operands of a chain. */
const MAX_WEIGHT = 20;

/** On fewer elements, to plan a chain takes longer than to make its temporary arrays. */
const WORTH_FUSING = 2048;

const isView = (value: unknown): value is View => value instanceof View;

/** The dtype of the loop that gives right results for operands which are all of this one. */
function carrierOf(dtype: Dtype, { wraps, gives }: Operation): Dtype {
  if (dtype === "uint32") return wraps ? "int32" : "float64";
  if (dtype === "uint8clamped" && gives === "integer") return "uint8";
  return dtype.includes("int") && dtype !== "uint8" ? "int32" : dtype;
}

/** The dtype of the loop to run. Numbers that are not all of one dtype meet in a float dtype that holds them exactly. */
function loopDtype(operation: Operation, values: readonly unknown[], common: Dtype, out: Dtype): Dtype {
  const { name, loops, gives } = operation;
  if (gives === "integer" && elementType(common) === "number") return carrierOf(common, operation);
  if (elementType(common) === "number" && loops.float64) {
    const own = values.find(isSource)?.dtype ?? common;
    const fits = values.every((value) => (isSource(value) ? value.dtype === own : holds(own, value)));
    if (fits && (gives === "bool" || out === own) && loops[carrierOf(own, operation)]) return carrierOf(own, operation);
    const isSingle = (value: unknown): boolean => (isSource(value) ? fitsFloat32(value.dtype) : holds(out, value));
    return out === "float32" && loops.float32 && values.every(isSingle) ? out : "float64";
  }
  if (!loops[elementType(common) === "bigint" ? "bigint" : common]) throw unsupported(name, common);
  const misfit = values.find((value) => typeof value === "bigint" && !holds(common, value));
  if (misfit !== undefined) throw new RankwiseRangeError("TOO_LARGE", `${show(misfit)} is outside dtype ${common}`);
  return common;
}

/** The indices of the result. Scalars alone are worked out in an array of one. */
export function domainOfOperands(operands: readonly unknown[]): Domain {
  const sources = operands.filter(isSource);
  return sources.length > 0 ? broadcastDomain(sources) : { shape: [1], bases: [0] };
}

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

/** Lists become arrays, unless they are values to compare or to choose among. */
function operandsOf({ loops, hasCondition }: Operation, given: readonly unknown[]): unknown[] {
  const values = hasCondition ? given.slice(1) : given;
  const areValues =
    loops.generic &&
    (values.some((it) => isView(it) && it.dtype === "generic") ||
      (hasCondition && !isList(given[0]) && values.every(Array.isArray)));
  return given.map((operand, n) => {
    const isValue = loops.generic && !(hasCondition && n === 0);
    if (operand instanceof Pending) return operand.value ?? operand;
    if (isView(operand)) return (checkWhole(operand), isValue ? operand : typedView(operand));
    return isList(operand) && !(isValue && areValues) ? listView(operand) : operand;
  });
}

/** The result with its operands checked. It has `stores` as its dtype, if that is given, and otherwise the usual one. */
export function pendingOf(operation: Operation, given: readonly unknown[], options?: Options, stores?: Dtype): Pending {
  const { name, loops, gives, hasCondition, isExact } = operation;
  let operands = operandsOf(operation, given);
  if (hasCondition && promote(operands.slice(0, 1)) !== "bool") {
    const got = promote(operands.slice(0, 1));
    throw new RankwiseTypeError("DTYPE_MISMATCH", `${name} takes booleans as its condition, got ${got}`);
  }
  const valuesOf = (): unknown[] => (hasCondition ? operands.slice(1) : operands);
  const common = gives === "integer" ? promoteIntegers(name, operands) : promote(valuesOf());
  // A scalar beside float32 elements is rounded first, as in NumPy 2.
  if (common === "float32") operands = operands.map((it) => (typeof it === "number" ? Math.fround(it) : it));
  const usual = gives === "bool" ? gives : gives === "float" ? floating(common) : common;
  const domain = domainOfOperands(operands);
  const first = operands.filter(isSource).find(({ rank }) => rank === domain.shape.length);

  const { out } = outOptions(options);
  if (out !== undefined) checkOut(out, first ? domain.shape : [], usual);
  checkResult(options, out?.dtype ?? usual);
  const isBig = elementType(common) === "bigint";
  const asked = stores ?? out?.dtype ?? usual;
  // A plain array holds numbers as doubles, and bigints of any size.
  const plain = { number: "float64", bigint: "generic", boolean: usual, unknown: usual } as const;
  const dtype = isExact || usual === "generic" ? usual : asked === "generic" ? plain[elementType(usual)] : asked;
  const wanted = loopDtype(operation, valuesOf(), common, dtype);
  const takes = operands.map((_, n) => (hasCondition && n === 0 ? "bool" : dtype === "generic" ? dtype : wanted));

  let weight = 1;
  operands = operands.map((operand, n) => {
    // One that is broadcast would be worked out many times.
    const stays = operand instanceof Pending && sameList(operand.shape, domain.shape) && !takes.includes("generic");
    weight += operand instanceof Pending ? operand.weight : 1;
    const source = operand instanceof Pending && !(stays && weight <= MAX_WEIGHT - 2) ? worked(operand) : operand;
    return isView(source) && takes[n] === "generic" && source.dtype !== "generic"
      ? converted(source, "generic")
      : source;
  });
  const [runs, still] = loops[isBig ? "bigint" : wanted]!;
  const isStill = still && !operands.slice(1).some(isSource);
  const step = {
    name,
    kernel: isStill ? still : runs,
    operands,
    takes: isStill ? takes.slice(0, 1) : takes,
    gives: gives === "bool" ? gives : takes.at(-1)!,
  };
  const chain = offered.loopFor?.(step, dtype) as Step | undefined;
  // Native steps beat one loop in WebAssembly, for which the arrays would be copied.
  const isBetter = chain && (unitOf(chain.kernel) || !unitOf(runs));
  return new Pending(isBetter ? chain : step, dtype, domain, first && likeOf(first));
}

export function apply(operation: Operation, given: readonly unknown[], options: Options | undefined): unknown {
  const pending = pendingOf(operation, given, options);
  const out = options?.out as View | undefined;
  // A plain array and a typed one cannot convert in blocks, so there the result is made first.
  const isDirect = out && (out.dtype === "generic") === (pending.dtype === "generic");
  const result = isDirect ? out : create(pending.like, pending.dtype, pending);
  evaluate(pending, result);
  return out && !isDirect ? out.assign(result) : pending.like ? result : result.get(0);
}

/** The result, if the operands are twins, or the first is and the others are scalars of its dtype. */
function ofTwins(
  { loops, gives, hasCondition }: Operation,
  given: readonly unknown[],
  options: Options | undefined,
): View | undefined {
  const first = given[0];
  const source = hasCondition ? given[1] : first;
  if (!isView(first) || !isView(source) || (gives === "integer" && source.dtype === "float64")) return undefined;
  const { dtype } = source;
  const isFloat = dtype === "float64" || dtype === "float32";
  const isStill = isFloat && typeof given[1] === "number";
  const kernel = dtype !== "generic" && loops[dtype]?.[Number(isStill)];
  if (!kernel) return undefined;
  const views = [first];
  const numbers: number[] = [];
  for (let n = 0; n < given.length; n++) {
    const it = given[n];
    if (isStill && n > 0 && typeof it === "number") numbers.push(it);
    else if (!(isStill && n > 0) && isTwin(first, it, hasCondition && n === 0 ? "bool" : dtype)) views.push(it);
    else return undefined;
  }
  const stores = gives === "bool" ? gives : dtype;
  const { out } = outOptions(options);
  if (options) checkResult(options, (out as View | undefined)?.dtype ?? stores);
  if (out === undefined)
    views[0] = first.family[stores] ? first.blankLike({ dtype: stores }) : create(first, stores, first);
  else if (isTwin(first, out, stores)) views[0] = out;
  else return undefined;
  for (let n = 1; out && n < views.length; n++)
    if (!isSafe(views[0].storage as TypedArray, views[n]!.storage as TypedArray)) return undefined;
  runDense(kernel, views, numbers);
  return views[0];
}

/** Makes the function of an operation with `count` operands. */
export function elementwise(
  name: string,
  count: number,
  loops: Loops,
  gives: Operation["gives"],
  traits?: Traits,
): Untyped {
  const operation = { name, loops, gives, ...traits };
  const call: Untyped = (a, b, c, d) => {
    const options = (count === 1 ? b : count === 2 ? c : d) as Options | undefined;
    const given = count === 1 ? [a] : count === 2 ? [a, b] : [a, b, c];
    return (ofTwins(operation, given, options) ?? apply(operation, given, options)) as never;
  };
  return fusible(call, (...given) => {
    const isLarge = (it: unknown): boolean => isSource(it) && it.size >= WORTH_FUSING;
    const pending = given[count] === undefined && given.some(isLarge) && pendingOf(operation, given.slice(0, count));
    if (!pending) return [call(...given)];
    return pending.dtype === "generic" ? [worked(pending)] : [pending, () => worked(pending)];
  });
}
