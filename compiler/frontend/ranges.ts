// The selectors of a slice, as they are written: `range`, `rest`, `newAxis`, `fromEnd`, and `indices` around them.

import { ts } from "ts-morph";
import { allOf, constant, host, op } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import type { Lowering } from "./lowering.js";
import { isModule, outerName } from "./names.js";
import { axisCounts, objectOf } from "./slices.js";
import { realise } from "./slots.js";
import { constantOf, symbolOf, targetOf } from "./source/symbols.js";
import { bare } from "./source/syntax.js";
import type { MarkerValue, RangeValue, Selector } from "./values.js";

/** The expression that reads one of the library's values, if that is what `node` is: by its own name, or as a member of a namespace. */
export function libraryValue(cx: Lowering, node: ts.Expression, name: string, file: RegExp): Expression | undefined {
  const [first, last] = ts.isPropertyAccessExpression(node) ? [node.expression, node.name] : [node, node];
  if (!ts.isIdentifier(first) || !ts.isIdentifier(last)) return undefined;
  const [holder, symbol] = [first, last].map((it) => symbolOf(cx.checker, it));
  const target = symbol && targetOf(cx.checker, symbol);
  if (target?.name !== name || !file.test(target.valueDeclaration?.getSourceFile().fileName ?? "")) return undefined;
  if (first !== last && !(holder && isModule(targetOf(cx.checker, holder)))) return undefined;
  const outer = outerName(cx, first);
  return outer === undefined ? undefined : host("outer", first === last ? [outer] : [outer, last.text], [], "none");
}

const SELECTORS = /runtime\/selectors\/selectors(\.d)?\.ts$/;

function fromEndOf(cx: Lowering, node: ts.Expression): MarkerValue | undefined {
  const [given, ...more] = ts.isCallExpression(node) ? node.arguments : [];
  const fromEnd = given && libraryValue(cx, (node as ts.CallExpression).expression, "fromEnd", SELECTORS);
  if (!fromEnd || more.length > 0 || ts.isSpreadElement(given) || cx.hintAt(given).kind !== "number") return undefined;
  const distance = realise(cx, cx.value(given));
  const object = host("call", [], [fromEnd, distance], "none");
  cx.emit({ kind: "check", test: op("isInteger", distance), fault: object });
  return { kind: "marker", name: "fromEnd", distance, object };
}

function markerOf(cx: Lowering, node: ts.Expression): MarkerValue | undefined {
  const rest = libraryValue(cx, node, "rest", SELECTORS);
  if (rest) return { kind: "marker", name: "rest", object: rest };
  // Each output of the generator has its own.
  const newAxis = libraryValue(cx, node, "newAxis", /\/any-rank(\.d)?\.ts$/);
  const isOurs = newAxis && cx.typeOf(node).aliasSymbol?.name === "NewAxis";
  return isOurs ? { kind: "marker", name: "newAxis", object: newAxis } : fromEndOf(cx, node);
}

/** What lowering a node would give, without its code. */
function tried<T>(cx: Lowering, lower: () => T): T {
  let result: T;
  cx.collect(() => (result = lower()));
  return result!;
}

/** The range that an expression spells out, if its step is a constant. */
function rangeOf(cx: Lowering, node: ts.Expression): RangeValue | undefined {
  const range = libraryValue(
    cx,
    ts.isCallExpression(node) ? node.expression : node,
    "range",
    /runtime\/selectors\/range(\.d)?\.ts$/,
  );
  if (!range) return undefined;
  if (!ts.isCallExpression(node) || node.arguments.length === 0)
    return { kind: "range", first: undefined, limit: undefined, step: 1, object: range };
  const [from, to, by] = node.arguments;
  const step = by ? constantOf(cx.checker, by, cx.baked) : 1;
  const isEnd = (end: ts.Expression | undefined): boolean =>
    !!end &&
    (cx.hintAt(end).kind === "number" || end.getText() === "undefined" || !!tried(cx, () => fromEndOf(cx, bare(end))));
  if (
    typeof step !== "number" ||
    !Number.isInteger(step) ||
    step === 0 ||
    Math.abs(step) > 1024 ||
    !isEnd(from) ||
    !isEnd(to)
  )
    return undefined;
  const ends = [from!, to!].map((end) => fromEndOf(cx, bare(end)) ?? realise(cx, cx.value(end)));
  const [first, limit] = ends.map((end) => (end.kind === "constant" && end.value === undefined ? undefined : end));
  const object = host("call", [], [range, ...ends.map(objectOf), constant(step)], "none");
  cx.emit({
    kind: "check",
    test: allOf([first, limit].flatMap((end) => (end && end.kind !== "marker" ? [op("isInteger", end)] : []))),
    fault: object,
  });
  return { kind: "range", first, limit, step, object };
}

/** The range or the marker that an expression spells out. */
export function selectorOf(cx: Lowering, node: ts.Expression): RangeValue | MarkerValue | undefined {
  return rangeOf(cx, node) ?? markerOf(cx, node);
}

/** The selectors of `indices(…)` or `indices[…][…]`, if that is what `given` is, and they suit the rank. */
export function selectorsOf(cx: Lowering, given: ts.Expression, rank: number): Selector[] | undefined {
  const nodes: ts.Expression[] = [];
  let node = bare(given);
  if (ts.isCallExpression(node)) {
    nodes.push(...node.arguments);
    node = bare(node.expression);
  } else
    for (; ts.isElementAccessExpression(node); node = bare(node.expression)) nodes.unshift(node.argumentExpression);
  if (!libraryValue(cx, node, "indices", /runtime\/selectors\/chain(\.d)?\.ts$/) || nodes.some(ts.isSpreadElement))
    return undefined;
  const kinds = nodes
    .map(bare)
    .map((it) => (cx.hintAt(it).kind === "number" ? constant(0) : tried(cx, () => selectorOf(cx, it))));
  if (!kinds.every((it) => it !== undefined) || !axisCounts(kinds, rank)) return undefined;
  return nodes.map((it) => selectorOf(cx, bare(it)) ?? realise(cx, cx.value(it)));
}
