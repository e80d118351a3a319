// `slice`, as arithmetic on a layout.

import { allOf, constant, op } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import type { Lowering } from "./lowering.js";
import type { Axis, MarkerValue, RangeValue, Selector, Value, ViewValue } from "./values.js";
import { derived, loadAt, locate, replay } from "./views.js";

const isA = (name: MarkerValue["name"], selector: Selector): boolean =>
  selector.kind === "marker" && selector.name === name;

/** What makes the real selector. */
export const objectOf = (selector: Selector): Expression =>
  selector.kind === "range" || selector.kind === "marker" ? selector.object : selector;

/** How many axes each selector takes, unless they do not suit the rank. */
export function axisCounts(selectors: readonly Selector[], rank: number): number[] | undefined {
  const rests = selectors.filter((it) => isA("rest", it)).length;
  const left = rank - selectors.filter((it) => !isA("newAxis", it)).length + rests;
  if (rests > 1 || left < 0 || (rests === 0 && left > 0)) return undefined;
  return selectors.map((it) => (isA("rest", it) ? left : isA("newAxis", it) ? 0 : 1));
}

function indexOn(cx: Lowering, { base, extent }: Axis, index: Expression | MarkerValue): Expression {
  return index.kind === "marker" ? cx.op("sub", op("add", base, extent), index.distance!) : index;
}

/** What a range keeps of an axis, as `keep` in the runtime has it: the first step, the new axis, and whether it is valid. */
function kept(cx: Lowering, axis: Axis, { first, limit, step }: RangeValue): [Expression, Axis, Expression] {
  const { base, extent, stride } = axis;
  const low = constant(step > 0 ? 0 : -1);
  const high = cx.op("add", low, extent);
  const start = first ? cx.op("sub", indexOn(cx, axis, first), base) : step > 0 ? low : high;
  const finish = limit ? cx.op("sub", indexOn(cx, axis, limit), base) : step > 0 ? high : low;
  const tests = [
    ...(first ? [op("le", 0, start), op("le", start, high)] : []),
    ...(limit ? [op("le", low, finish), op("le", finish, high)] : []),
  ];
  const span = step > 0 ? op("sub", finish, start) : op("sub", start, finish);
  const length = cx.op(
    "small",
    op("max", 0, Math.abs(step) === 1 ? span : op("ceil", op("div", span, Math.abs(step)))),
  );
  return [start, { base: constant(0), extent: length, stride: cx.op("imul", stride, step) }, allOf(tests)];
}

/** The same for an index, which leaves no axis. */
function dropped(cx: Lowering, axis: Axis, index: Expression | MarkerValue): [Expression, undefined, Expression] {
  const [[step], isValid] = locate(cx, [axis], [indexOn(cx, axis, index)]);
  return [step!, undefined, isValid];
}

/** The selectors suit the view's rank. */
export function slice(cx: Lowering, view: ViewValue, selectors: readonly Selector[]): Value {
  const object = replay(view, "slice", selectors.map(objectOf));
  const counts = axisCounts(selectors, view.axes.length)!;
  const left = [...view.axes];
  const axes: Axis[] = [];
  let { offset } = view;
  for (const [n, selector] of selectors.entries()) {
    const taken = left.splice(0, counts[n]);
    if (isA("newAxis", selector)) axes.push({ base: constant(0), extent: constant(1), stride: constant(0) });
    else if (isA("rest", selector)) axes.push(...taken.map((it) => ({ ...it, base: constant(0) })));
    else {
      const axis = taken[0]!;
      const [start, part, isValid] = selector.kind === "range" ? kept(cx, axis, selector) : dropped(cx, axis, selector);
      cx.emit({ kind: "check", test: isValid, fault: object });
      offset = cx.op("iadd", offset, op("imul", op(part ? "toInt32" : "index", start), axis.stride));
      if (part) axes.push(part);
    }
  }
  return axes.length > 0 ? derived(view, object, offset, axes) : loadAt(cx, view, offset);
}
