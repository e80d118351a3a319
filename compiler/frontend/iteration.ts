// Loops that the source does not spell out: over arrays, lists and strings.

import type { ts } from "ts-morph";
import { allOf, assign, branch, constant, define, guard, host, interval, member, op, variable } from "../ir/build.js";
import type { Expression, Host } from "../ir/nodes.js";
import { SMALL } from "../ir/operators.js";
import { holds } from "./captures.js";
import { ANY_LIST, elementOf, isStable, itemsIn, lengthOf, partOf, relyOnNative } from "./lists.js";
import type { Lowering } from "./lowering.js";
import { choose, realise } from "./slots.js";
import type { ListHint } from "./source/hints.js";
import { tupleOf, type Captured, type Value, type ViewValue } from "./values.js";
import { loadAt, positionOf, relyOnWhole, replay, storeAt } from "./views.js";

/** Emits a loop from 0 up to `end`. */
export function count(cx: Lowering, name: string, end: Expression, body: (counter: Expression) => void): void {
  const counter = variable(name, "int");
  cx.depth++;
  const block = cx.collect(() => body(counter));
  cx.depth--;
  cx.emit({ kind: "for", counter, start: constant(0), end, step: 1, isInclusive: false, body: block });
}

/** Emits a nest over a view in index order. `body` gets the steps along each axis. */
export function eachElement(
  cx: Lowering,
  view: ViewValue,
  body: (steps: Expression[]) => void,
  steps: Expression[] = [],
): void {
  const axis = view.axes[steps.length];
  if (axis)
    count(cx, "ijklmnpq"[steps.length] ?? "i", axis.extent, (step) => eachElement(cx, view, body, [...steps, step]));
  else body(steps);
}

export const indexAt = (cx: Lowering, view: ViewValue, steps: readonly Expression[]): Expression[] =>
  steps.map((step, n) => cx.op("add", view.axes[n]!.base, step));

export function fill(cx: Lowering, view: ViewValue, value: Expression): void {
  const test = op("eq", host("typeof", [], [value], "none"), constant(view.isBool ? "boolean" : "number"));
  cx.emit({ kind: "check", test, fault: replay(view, "fill", [value]) });
  eachElement(cx, view, (steps) => storeAt(cx, view, positionOf(cx, view, steps), value));
}

/** `assign`, which leaves overlapping arrays and errors to the real method. */
export function copy(cx: Lowering, view: ViewValue, source: ViewValue): void {
  relyOnWhole(cx, source);
  const isApart = op("not", host("overlaps", [], [view.buffer, source.buffer], "none", "bool"));
  const test = cx.bind(allOf([...view.axes.map(({ extent }, n) => op("eq", extent, source.axes[n]!.extent)), isApart]));
  const then = cx.collect(() =>
    eachElement(cx, view, (steps) =>
      storeAt(cx, view, positionOf(cx, view, steps), loadAt(cx, source, positionOf(cx, source, steps))),
    ),
  );
  const original: Host = { ...host("method", ["assign"], [view.object, source.object], "writes"), proof: "inert" };
  cx.emit({ kind: "if", test, then, otherwise: [{ kind: "perform", value: original }], isLikely: true });
}

/** Emits a loop that reads `length` again for each iteration. `body` gives how far to move on. */
function walk(
  cx: Lowering,
  object: Expression,
  body: (at: Expression, advance: (by: Expression) => void) => void,
): void {
  const cursor = variable("at", "any", true);
  const label = { name: "items" };
  cx.emit(define(cursor, constant(0)));
  cx.depth++;
  const block = cx.collect(() => {
    const at = cx.bind(cursor);
    cx.emit(branch(op("not", op("lt", at, cx.bind(partOf(cx, member(object, "length"))))), [{ kind: "break", label }]));
    body(at, (by) => cx.emit(assign(cursor, op("add", at, by))));
  });
  cx.depth--;
  cx.emit({ kind: "labelled", label, body: [{ kind: "loop", body: block, site: cx.site }] });
}

const isFixed = (cx: Lowering, list: Captured, { kind }: ListHint): boolean => kind === "typed" || isStable(cx, list);

/** Visits a list as `for…of` does, which sees what is added meanwhile. */
export function eachItem(
  cx: Lowering,
  list: Expression | Captured,
  hint: ListHint,
  visit: (item: Value, at: Expression) => void,
): void {
  if (list.kind === "captured" && isFixed(cx, list, hint)) {
    return count(cx, "k", lengthOf(cx, list), (at) => visit(elementOf(cx, list, hint, at), at));
  }
  const object = list.kind === "captured" ? list.object : itemsIn(cx, list);
  walk(cx, object, (at, advance) => {
    advance(constant(1));
    visit(elementOf(cx, object, hint, at), at);
  });
}

/** Visits what `entries`, `keys` or `values` of a list gives. */
export function eachThrough(
  cx: Lowering,
  list: Expression | Captured,
  hint: ListHint,
  method: string,
  visit: (item: Value) => void,
): void {
  function byIndex(): void {
    if (method !== "keys")
      eachItem(cx, list, hint, (item, at) => visit(method === "entries" ? tupleOf([at, item], undefined) : item));
    else if (list.kind === "captured" && isFixed(cx, list, hint)) count(cx, "k", lengthOf(cx, list), visit);
    else walk(cx, realise(cx, list), (at, advance) => (advance(constant(1)), visit(at)));
  }
  if (list.kind === "captured" && list.length) return (relyOnNative(cx, list, method), byIndex());
  const object = realise(cx, list);
  const isPlain = op("either", holds("isList", object), holds("isTyped", object));
  const test = cx.host("all", [], [isPlain, holds("hasNative", object, constant(method))], "reads", "bool");
  const byMethod = (): void => eachItem(cx, cx.host("method", [method], [object], "opaque"), ANY_LIST, visit);
  cx.emit({ kind: "if", test, then: cx.collect(byIndex), otherwise: cx.collect(byMethod), isLikely: true });
}

/** Visits the code points of a string. */
export function eachCharacter(cx: Lowering, text: Captured, node: ts.Node, visit: (item: Value) => void): void {
  const { object } = text;
  walk(cx, object, (at, advance) => {
    const isPair = cx.op("lt", 0xffff, host("method", ["codePointAt"], [object, at]));
    advance(op("select", isPair, 2, 1));
    const pair = (): Value => cx.host("method", ["slice"], [object, at, op("add", at, 2)]);
    visit(
      realise(
        cx,
        choose(cx, node, isPair, pair, () => cx.host("element", [], [object, at])),
      ),
    );
  });
}

/** The axis of a captured named array, as its base and its extent. */
export function axisNamed(cx: Lowering, { key, object }: Captured, name: string): Expression[] {
  return cx.once(`${key} along ${name}`, () => {
    const axis = cx.host("method", ["indexOf"], [member(object, "axes"), constant(name)]);
    cx.emit(guard(op("le", 0, axis)));
    return (["base", "extent"] as const).map((role) => {
      const value = host("element", [], [member(object, role === "base" ? "bases" : "shape"), axis], "reads", "int");
      const held = { ...variable(`${object.name}_${name}`, "int"), role };
      cx.emit(
        define(held, {
          ...value,
          interval: interval(role === "base" ? -SMALL : 0, SMALL),
        }),
      );
      return held;
    });
  });
}
