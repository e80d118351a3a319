// The methods of our arrays that become plain IR.

import type { ts } from "ts-morph";
import { host, numberOf, TRUE, UNDEFINED } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { converted } from "./conversions.js";
import { copy, eachElement, fill, indexAt } from "./iteration.js";
import type { Lowering } from "./lowering.js";
import { axisCounts, slice } from "./slices.js";
import { choose, read, realise } from "./slots.js";
import { isScalar, type Selector, type Value, type ViewValue } from "./values.js";
import { access, contains, derived, flip, loadAt, positionOf, relyOn, replay, storeAt, sub } from "./views.js";

/** Calls a callback with some arguments. */
export type Callback = (values: Value[]) => Value;

export function forEach(cx: Lowering, view: ViewValue, visit: Callback): void {
  eachElement(cx, view, (steps) => visit([loadAt(cx, view, positionOf(cx, view, steps)), ...indexAt(cx, view, steps)]));
}

/** `fillWith`, or with a `source` of the same extents, the loop of `map`. */
export function fillWith(cx: Lowering, view: ViewValue, make: Callback, source?: ViewValue): void {
  eachElement(cx, source ?? view, (steps) => {
    const element = source ? [loadAt(cx, source, positionOf(cx, source, steps))] : [];
    const value = realise(cx, make([...element, ...indexAt(cx, source ?? view, steps)]));
    storeAt(cx, view, positionOf(cx, view, steps), value);
  });
}

function accessor(
  cx: Lowering,
  view: ViewValue,
  name: string,
  given: readonly Expression[],
  node: ts.Node,
): Value | undefined {
  const rank = view.axes.length;
  const [isWrite, isChecked] = [name.startsWith("set"), !name.endsWith("Unchecked")];
  if (given.length !== rank + Number(isWrite)) return undefined;
  const values = given.map((it, n) => (n < rank && isChecked && !view.isUnsure ? converted(cx, it, undefined) : it));
  return access(cx, view, values.slice(0, rank), values[rank], replay(view, name, values), node, isChecked);
}

/** `at` and `setAt`, where the index is a tuple that need not be made. */
function accessAt(
  cx: Lowering,
  view: ViewValue,
  name: string,
  [tuple, ...others]: readonly Value[],
  node: ts.Node,
): Value | undefined {
  if (tuple?.kind !== "record" || !tuple.isTuple || tuple.fields.size !== view.axes.length) return undefined;
  if (others.length !== Number(name === "setAt")) return undefined;
  const index = [...tuple.fields.values()].map((it) => realise(cx, read(cx, it)));
  const value = others.map((it) => realise(cx, it));
  const original = replay(view, name, [host("array", [], index), ...value]);
  relyOn(cx, view, name === "at" ? "get" : "set");

  return access(cx, view, index, value[0], original, node);
}

function transpose(view: ViewValue, values: readonly Expression[]): Value | undefined {
  const all = view.axes.map((_, axis) => axis);
  const order = values.length > 0 ? values.map(numberOf) : all.toReversed();
  if (order.length !== all.length || !all.every((axis) => order.includes(axis))) return undefined;
  return derived(
    view,
    replay(view, "transpose", values),
    view.offset,
    order.map((axis) => view.axes[axis!]!),
  );
}

function lower(
  cx: Lowering,
  view: ViewValue,
  name: string,
  values: readonly Value[],
  node: ts.Node,
): Value | undefined {
  const rank = view.axes.length;
  const [first] = values;
  if (/^[gs]et(Unchecked)?$/.test(name))
    return accessor(
      cx,
      view,
      name,
      values.map((it) => realise(cx, it)),
      node,
    );
  if (view.isUnsure && name === "contains" && values.length === rank && values.every(isScalar)) {
    const original = (): Value => cx.host("method", [name], [view.object, ...values], "writes");
    return choose(cx, node, contains(cx, view, values), () => TRUE, original);
  }
  if (view.isUnsure) return undefined;
  if (name === "slice") {
    const isSelector = (it: Value, n: number): it is Selector =>
      it.kind === "range" ||
      it.kind === "marker" ||
      (isScalar(it) && cx.hintAt((node as ts.CallExpression).arguments[n] ?? node).kind === "number");
    return values.every(isSelector) && axisCounts(values, rank) ? slice(cx, view, values) : undefined;
  }
  if (name === "at" || name === "setAt") return accessAt(cx, view, name, values, node);
  if (name === "assign" && first?.kind === "view" && first.axes.length === rank && first.isBool === view.isBool) {
    return (copy(cx, view, first), view);
  }
  if (!values.every(isScalar)) return undefined;
  if (name === "contains" && values.length === rank) return contains(cx, view, values);
  if (name === "sub" && values.length === 1) return sub(cx, view, values[0]!);
  if (name === "fill") return (fill(cx, view, values[0] ?? UNDEFINED), view);
  if (name === "transpose") return transpose(view, values);
  const axis = values[0] && numberOf(values[0]);
  if (name === "flip" && axis !== undefined && view.axes[axis]) return flip(cx, view, axis);
  return name === "asReadonly" ? view : undefined;
}

/** The result of a method, unless it has to be called. */
export function viewMethod(
  cx: Lowering,
  view: ViewValue,
  name: string,
  values: readonly Value[],
  node: ts.Node,
): Value | undefined {
  const result = lower(cx, view, name, values, node);
  if (result) relyOn(cx, view, name);
  return result;
}
