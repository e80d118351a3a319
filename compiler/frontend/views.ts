// Accessors and views of our arrays, as arithmetic on layouts.

import type { ts } from "ts-morph";
import {
  allOf,
  assign,
  branch,
  constant,
  define,
  guard,
  host,
  load,
  member,
  op,
  TRUE,
  UNDEFINED,
  variable,
} from "../ir/build.js";
import type { Expression, Place, Variable } from "../ir/nodes.js";
import { holds, isIntact, isTypeOf, isView, layoutOf, runtime } from "./captures.js";
import { converted, isInDoubt } from "./conversions.js";
import type { Lowering } from "./lowering.js";
import { choose, mapView, partsOfView } from "./slots.js";
import type { ViewHint } from "./source/hints.js";
import type { Axis, Value, ViewValue } from "./values.js";

/** A call of one of a view's methods on the real object. */
export const replay = (view: ViewValue, method: string, operands: readonly Expression[]): Expression => ({
  ...host("method", [method], [view.object, ...operands], "none"),
  ...(!view.isUnsure && { proof: "inert" }),
});

/** The methods that throw at once if their array has lost elements. */
const WHOLE = new Set(["fill", "assign", "forEach", "fillWith", "map", "values", "entries"]);

/** Guards that the array behind a view has not lost elements. */
export function relyOnWhole(cx: Lowering, view: ViewValue): void {
  const { key, object } = view.captured ?? view.origin ?? {};
  if (object) cx.once(`${key} is whole`, () => cx.emit(guard(holds("isWhole", object))));
  // Unknown code may transfer its buffer meanwhile.
  if (object && cx.lessons.isOpen)
    cx.emit({ kind: "check", test: holds("isWhole", object), fault: runtime("checkWhole", object) });
}

/** Guards that a captured array, or the class of a view of one, still has the method that is about to be inlined. */
export function relyOn(cx: Lowering, view: ViewValue, method: string): void {
  const { captured, origin, axes } = view;
  if (!captured && !origin && !view.isUnsure) cx.held.methods.add(method);
  if (WHOLE.has(method)) relyOnWhole(cx, view);
  if (captured) cx.once(`${captured.key} has ${method}`, () => cx.emit(guard(isIntact(captured.object, method))));
  // A family knows only the ranks up to its own, and `newAxis` can lead beyond.
  if (!origin || (origin.hint.kind === "view" && axes.length > origin.hint.rank)) return;
  cx.once(`${origin.key} at rank ${axes.length} has ${method}`, () => {
    const family = host("element", [], [member(member(origin.object, "family"), "ranks"), axes.length]);
    const prototype = cx.bind(member(host("element", [], [family, member(origin.object, "dtype")]), "prototype"));
    cx.emit(guard(isIntact(prototype, method)));
  });
}

/** The layout of an array that may differ each time. It is read again whenever the object is another. */
export function unsureView(cx: Lowering, object: Expression, given: ViewHint, node: ts.Node): ViewValue {
  const hint = given.isBool ? given : { ...given, dtype: undefined };
  const key = `${node.getText()} ${hint.rank} ${hint.isBool}`;
  const [layout, isSmall] = layoutOf(object, hint, (part) => part);
  let cache = cx.caches.get(key);
  if (!cache) {
    const name = /\w*$/.exec(node.getText())![0];
    cache = mapView({ ...layout, isUnsure: true }, (part, suffix) => {
      const held = variable(name + suffix, part.type === "buffer" ? "buffer" : "any", true);
      cx.body.unshift(define(held, part.type === "buffer" ? undefined : suffix ? constant(0) : constant(null)));
      return held;
    });
    cx.caches.set(key, cache);
  }
  const [held, parts] = [partsOfView(cache) as Variable[], partsOfView(layout)];
  const isReal = host(
    "all",
    [],
    [isView(object, hint, false), ...["get", "set", "contains"].map((it) => isIntact(object, it)), isSmall],
    "reads",
    "bool",
  );
  const refill = branch(
    isReal,
    held.slice(1).map((it, n) => assign(it, parts[n + 1]!)),
    [assign(cache.axes[0]!.extent as Variable, constant(0))],
  );
  cx.emit(branch(op("not", op("eq", object, held[0]!)), [assign(held[0]!, object), refill]));
  return { ...mapView(cache, (part) => cx.bind(part)), object };
}

/** How far each index is from the base of its axis, and the test that all are inside. */
export function locate(cx: Lowering, axes: readonly Axis[], index: readonly Expression[]): [Expression[], Expression] {
  const steps = index.map((it, n) => cx.op("sub", it.type === "any" ? op("notBigint", it) : it, axes[n]!.base));
  return [steps, cx.bind(allOf(steps.map((step, n) => op("inside", step, axes[n]!.extent))))];
}

/** The position of the element that lies so many steps along the first axes. */
export function positionOf(
  cx: Lowering,
  { offset, axes }: Pick<ViewValue, "offset" | "axes">,
  steps: readonly Expression[],
): Expression {
  return cx.bind(
    steps.reduce((sum, step, n) => op("iadd", sum, op("imul", op("index", step), axes[n]!.stride)), offset),
    "at",
  );
}

const placeOf = ({ buffer, dtype }: ViewValue, position: Expression): Place => ({ buffer, position, dtype });

export function loadAt(cx: Lowering, view: ViewValue, position: Expression): Expression {
  cx.accessDepths.add(cx.depth);
  const element = cx.bind(load(placeOf(view, position)));
  return view.isBool ? cx.op("truthy", element) : element;
}

export function storeAt(cx: Lowering, view: ViewValue, position: Expression, value: Expression): void {
  cx.accessDepths.add(cx.depth);
  cx.emit({
    kind: "store",
    ...placeOf(view, position),
    value: view.isBool ? op("toNumber", op("truthy", value)) : converted(cx, value, undefined),
  });
}

/**
 * Reads an element, or with a `value`, writes it. `original` does the same through the real object.
 * A checked accessor leaves it only the throwing; any other has it as a slow path.
 */
export function access(
  cx: Lowering,
  view: ViewValue,
  index: readonly Expression[],
  value: Expression | undefined,
  original: Expression,
  node: ts.Node,
  isChecked = true,
): Value {
  // The slow path converts an index itself.
  const numberOf = (it: Expression): Expression =>
    (view.isUnsure || !isChecked) && isInDoubt(cx, it) ? cx.op("select", isTypeOf(it, "number"), it, NaN) : it;
  const [steps, test] = locate(cx, view.axes, index.map(numberOf));
  const fast = (): Value => {
    const position = positionOf(cx, view, steps);
    return value ? (storeAt(cx, view, position, value), UNDEFINED) : loadAt(cx, view, position);
  };
  if (isChecked && !view.isUnsure) {
    cx.emit({ kind: "check", test, fault: original });
    return fast();
  }
  // The unchecked accessors do not subtract the base first, so only whole numbers are sure to agree.
  const isWhole = isChecked ? TRUE : allOf(index.map((it) => op("isInteger", it)));
  return choose(
    cx,
    node,
    cx.op("both", test, isWhole),
    fast,
    () => cx.bind({ ...original, effect: "writes", ...(!view.isUnsure && { proof: "primitive" }) } as Expression),
    true,
  );
}

export function contains(cx: Lowering, view: ViewValue, index: readonly Expression[]): Expression {
  const whole = index.map((it) => cx.op("isInteger", it));
  const numbers = index.map((it, n) => cx.op("select", whole[n]!, it, NaN));
  return locate(cx, view.axes, numbers)[1];
}

export function derived(
  { isBool, dtype, buffer, captured, origin }: ViewValue,
  object: Expression,
  offset: Expression,
  axes: readonly Axis[],
): ViewValue {
  return { kind: "view", isBool, dtype, buffer, object, offset, axes, origin: captured ?? origin };
}

/** The subarray, or at rank 1 the element, so many steps along the first axis. */
export function subAt(cx: Lowering, view: ViewValue, step: Expression, object: Expression): Value {
  const position = positionOf(cx, view, [step]);
  return view.axes.length === 1 ? loadAt(cx, view, position) : derived(view, object, position, view.axes.slice(1));
}

export function sub(cx: Lowering, view: ViewValue, index: Expression): Value {
  const object = replay(view, "sub", [index]);
  const [[step], test] = locate(cx, view.axes, [index]);
  cx.emit({ kind: "check", test, fault: object });
  return subAt(cx, view, step!, object);
}

export function flip(cx: Lowering, view: ViewValue, axis: number): ViewValue {
  const { base, extent, stride } = view.axes[axis]!;
  const offset = cx.op("iadd", view.offset, op("imul", stride, op("isub", extent, 1)));
  return derived(
    view,
    replay(view, "flip", [constant(axis)]),
    offset,
    view.axes.with(axis, { base, extent, stride: cx.op("isub", 0, stride) }),
  );
}
