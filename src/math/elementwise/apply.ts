// What every elementwise function does around its loops.

import { typedView, type Untyped } from "../../dynamic/arguments.js";
import { unitOf } from "../../dynamic/engine/calls.js";
import { isList, listView } from "../../dynamic/lists.js";
import { policyOf } from "../../dynamic/overflow.js";
import { converted, create, asStrided } from "../../dynamic/results.js";
import { elementType, isIntegral } from "../../runtime/dtype-table.js";
import type { Dtype, TypedArray } from "../../runtime/dtype.js";
import { RankwiseTypeError } from "../../runtime/errors.js";
import { fusible, offered } from "../../runtime/kernels/fusion.js";
import { sameList, broadcastLayout, type Domain } from "../../runtime/layout.js";
import { checkWhole } from "../../runtime/storage.js";
import { View } from "../../runtime/view.js";
import { broadcastDomain } from "../broadcast.js";
import { hasSameLayout, runDense } from "../engine/dense.js";
import { evaluate, materialise } from "../engine/evaluate.js";
import type { Guard } from "../engine/guard.js";
import type { Loops } from "../engine/kernel.js";
import { isSource, likeOf, LazyExpression, type Step } from "../engine/lazy-expression.js";
import { checkResult, outOptions } from "../options.js";
import { checkOut, delivered, isSafe, overlaps } from "../output.js";
import { floating, promote, promoteIntegers } from "../promotion.js";
import { checkedIn, integerLoop, loopDtype, type Operation, type Traits } from "./operation.js";

export interface Options {
  readonly out?: unknown;
  readonly overflow?: unknown;
}

/** The most steps and operands of a chain. */
const MAX_WEIGHT = 20;

/** On fewer elements, to plan a chain takes longer than to make its temporary arrays. */
const WORTH_FUSING = 2048;

const isView = (value: unknown): value is View => value instanceof View;

/** The indices of the result. Scalars alone are worked out in an array of one. */
export function domainOfOperands(operands: readonly unknown[]): Domain {
  const sources = operands.filter(isSource);
  return sources.length > 0 ? broadcastDomain(sources) : { shape: [1], bases: [0] };
}

/** Stores what `combine` gives for each pair of elements in `result`, which may overlap them, in index order. */
export function combined(result: View, a: unknown, b: unknown, combine: (a: never, b: never) => unknown): View {
  const [left, right] = [a, b].map((operand): ((...index: number[]) => unknown) => {
    if (!isView(operand)) return () => operand;
    const isOverlapping = result.size > 0 && overlaps(result, operand, broadcastLayout(operand, result.shape));
    const safe = isOverlapping ? converted(operand) : operand;
    const view = asStrided(safe, broadcastLayout(safe, result.shape), result.bases);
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
    if (operand instanceof LazyExpression) return operand.value ?? operand;
    if (isView(operand)) return (checkWhole(operand), isValue ? operand : typedView(operand));
    return isList(operand) && !(isValue && areValues) ? listView(operand) : operand;
  });
}

/** The result with its operands checked. It has `stores` as its dtype, if that is given, and otherwise the usual one. */
export function expressionOf(
  operation: Operation,
  given: readonly unknown[],
  options?: Options,
  stores?: Dtype,
): LazyExpression {
  const { name, loops, gives, hasCondition, isExact, checkSecond } = operation;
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
  const policy = policyOf(name, options);
  let wanted = loopDtype(operation, valuesOf(), common, dtype);
  let guard: Guard | undefined;
  if (isIntegral(dtype)) [wanted, guard] = integerLoop(operation, valuesOf(), wanted, dtype, policy);
  if (checkSecond && isIntegral(common) && !domain.shape.includes(0))
    checkSecond(name, operands[1] instanceof LazyExpression ? (operands[1] = materialise(operands[1])) : operands[1]);
  const takes = operands.map((_, n) => (hasCondition && n === 0 ? "bool" : dtype === "generic" ? dtype : wanted));

  let weight = 1;
  operands = operands.map((operand, n) => {
    // One that is broadcast would be worked out many times.
    const stays =
      operand instanceof LazyExpression && sameList(operand.shape, domain.shape) && !takes.includes("generic");
    weight += operand instanceof LazyExpression ? operand.weight : 1;
    const source =
      operand instanceof LazyExpression && !(stays && weight <= MAX_WEIGHT - 2) ? materialise(operand) : operand;
    return isView(source) && takes[n] === "generic" && source.dtype !== "generic"
      ? converted(source, "generic")
      : source;
  });
  const [runs, withScalar] = loops[isBig ? "bigint" : wanted]!;
  const hasScalar = withScalar && !guard?.checked.length && !operands.slice(1).some(isSource);
  const step = {
    name,
    kernel: hasScalar ? withScalar : runs,
    operands,
    takes: hasScalar ? takes.slice(0, 1) : takes,
    gives: gives === "bool" ? gives : guard && isBig ? dtype : takes.at(-1)!,
    guard,
  };
  const chain = offered.loopFor?.(step, dtype) as Step | undefined;
  // Native steps beat one loop in WebAssembly, for which the arrays would be copied.
  const isBetter = chain && (unitOf(chain.kernel) || !unitOf(runs));
  return new LazyExpression(isBetter ? chain : step, dtype, domain, first && likeOf(first));
}

export function apply(operation: Operation, given: readonly unknown[], options: Options | undefined): unknown {
  const expression = expressionOf(operation, given, options);
  const out = options?.out as View | undefined;
  // A plain array and a typed one cannot convert in blocks, and no guard stands between a float and an `out` of integers.
  const isUnguarded = out && operation.gives !== "integer" && out.dtype !== expression.dtype && isIntegral(out.dtype);
  const isDirect = out && !isUnguarded && (out.dtype === "generic") === (expression.dtype === "generic");
  const result = isDirect ? out : create(expression.like, expression.dtype, expression);
  evaluate(expression, result);
  if (out && !isDirect) return delivered(result, out.dtype, out, policyOf(operation.name, options));
  return expression.like ? result : result.get(0);
}

/** The result, if the operands have the same layout, or the first is dense and the others are scalars of its dtype. */
function ofSameLayout(operation: Operation, given: readonly unknown[], options: Options | undefined): View | undefined {
  const { loops, gives, hasCondition, checks } = operation;
  const first = given[0];
  const source = hasCondition ? given[1] : first;
  if (!isView(first) || !isView(source) || (gives === "integer" && source.dtype === "float64")) return undefined;
  const { dtype } = source;
  const isFloat = dtype === "float64" || dtype === "float32";
  const hasScalar = isFloat && typeof given[1] === "number";
  const kernel = dtype !== "generic" && loops[dtype]?.[Number(hasScalar)];
  if (!kernel) return undefined;
  const views = [first];
  const numbers: number[] = [];
  for (let n = 0; n < given.length; n++) {
    const it = given[n];
    if (hasScalar && n > 0 && typeof it === "number") numbers.push(it);
    else if (!(hasScalar && n > 0) && hasSameLayout(first, it, hasCondition && n === 0 ? "bool" : dtype))
      views.push(it);
    else return undefined;
  }
  const stores = gives === "bool" ? gives : dtype;
  const { out, overflow } = outOptions(options);
  const mayOverflow = checks && !isFloat;
  const policy = overflow !== "wrap" && (mayOverflow || overflow !== undefined) && policyOf(operation.name, options);
  if (policy && policy.overflow) return undefined;
  if (options) checkResult(options, (out as View | undefined)?.dtype ?? stores);
  if (out === undefined)
    views[0] = first.family[stores] ? first.blankLike({ dtype: stores }) : create(first, stores, first);
  else if (hasSameLayout(first, out, stores)) views[0] = out;
  else return undefined;
  for (let n = 1; out && n < views.length; n++)
    if (!isSafe(views[0].storage as TypedArray, views[n]!.storage as TypedArray)) return undefined;
  runDense(kernel, views, numbers, policy ? { policy, dtype, checked: checkedIn(operation, dtype) } : undefined);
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
    return (ofSameLayout(operation, given, options) ?? apply(operation, given, options)) as never;
  };
  return fusible(call, (...given) => {
    const isLarge = (it: unknown): boolean => isSource(it) && it.size >= WORTH_FUSING;
    const [operands, options] = [given.slice(0, count), given[count] as Options | undefined];
    const expression =
      options?.out === undefined && operands.some(isLarge) && expressionOf(operation, operands, options);
    if (!expression) return [call(...given)];
    // A step that may overflow does not wait, so that it throws before any later call does, or writes.
    return expression.dtype === "generic" || expression.step.guard
      ? [materialise(expression)]
      : [expression, () => materialise(expression)];
  });
}
