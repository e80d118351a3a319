// `range`, `range(a, b)` and `indices[…]`, as selectors of a slice.

import { ts } from "ts-morph";
import { allOf, constant, host, op } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import type { Lowering } from "./lowering.js";
import { outerName } from "./names.js";
import { realise } from "./slots.js";
import { constantOf, symbolOf, targetOf } from "./symbols.js";
import { bare } from "./syntax.js";
import type { RangeValue } from "./values.js";

/** The expression that reads the library's `range` or `indices`, if that is what `node` is. */
function libraryValue(cx: Lowering, node: ts.Expression, name: string, file: RegExp): Expression | undefined {
  const symbol = ts.isIdentifier(node) ? symbolOf(cx.checker, node) : undefined;
  const target = symbol && targetOf(cx.checker, symbol);
  if (target?.name !== name || !file.test(target.valueDeclaration?.getSourceFile().fileName ?? "")) return undefined;
  const outer = outerName(cx, node as ts.Identifier);
  return outer === undefined ? undefined : host("outer", [outer], [], "none");
}

/** The range that an expression spells out, if its step is a constant. */
export function rangeOf(cx: Lowering, node: ts.Expression): RangeValue | undefined {
  const range = libraryValue(
    cx,
    ts.isCallExpression(node) ? node.expression : node,
    "range",
    /runtime\/range(\.d)?\.ts$/,
  );
  if (!range) return undefined;
  if (!ts.isCallExpression(node) || node.arguments.length === 0)
    return { kind: "range", first: undefined, limit: undefined, step: 1, object: range };
  const [from, to, by] = node.arguments;
  const step = by ? constantOf(cx.checker, by) : 1;
  const isEnd = (end: ts.Expression | undefined): boolean =>
    !!end && (cx.hintAt(end).kind === "number" || end.getText() === "undefined");
  if (
    typeof step !== "number" ||
    !Number.isInteger(step) ||
    step === 0 ||
    Math.abs(step) > 1024 ||
    !isEnd(from) ||
    !isEnd(to)
  )
    return undefined;
  const ends = [from!, to!].map((end) => realise(cx, cx.value(end)));
  const [first, limit] = ends.map((end) => (end.kind === "constant" && end.value === undefined ? undefined : end));
  const object = host("call", [], [range, ...ends, constant(step)], "none");
  cx.emit({
    kind: "check",
    test: allOf([first, limit].flatMap((end) => (end ? [op("isInteger", end)] : []))),
    fault: object,
  });
  return { kind: "range", first, limit, step, object };
}

/** Whether each node is a number, or a range that is written in place. */
function areSelectors(cx: Lowering, nodes: readonly ts.Expression[]): boolean {
  return nodes.map(bare).every((node) => {
    if (cx.hintAt(node).kind === "number") return true;
    let range: RangeValue | undefined;
    cx.collect(() => (range = rangeOf(cx, node)));
    return range;
  });
}

/** The selectors of `indices[…][…]`, if that is what `given` is. */
export function selectorsOf(cx: Lowering, given: ts.Expression, rank: number): (Expression | RangeValue)[] | undefined {
  const nodes: ts.Expression[] = [];
  let node = bare(given);
  for (; ts.isElementAccessExpression(node); node = bare(node.expression)) nodes.unshift(node.argumentExpression);
  if (
    nodes.length !== rank ||
    !libraryValue(cx, node, "indices", /runtime\/chain(\.d)?\.ts$/) ||
    !areSelectors(cx, nodes)
  )
    return undefined;
  return nodes.map((it) => rangeOf(cx, bare(it)) ?? realise(cx, cx.value(it)));
}
