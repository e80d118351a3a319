// Typed arrays, plain arrays and strings.

import { constant, guard, host, member, op } from "../ir/build.js";
import type { Expression, Host } from "../ir/nodes.js";
import { tableLength } from "./captures.js";
import { hintOf, type Hint, type ListHint } from "./hints.js";
import type { Lowering } from "./lowering.js";
import type { Captured } from "./values.js";

export const ANY_LIST: ListHint = { kind: "plain", dtype: undefined, element: undefined, length: undefined };

export const isList = (hint: Hint): hint is ListHint => hint.kind === "typed" || hint.kind === "plain";

/** Whether a plain list is sure to stay as it is while the region runs. */
export function isStable(cx: Lowering, list: Expression | Captured): boolean {
  const { isOpen, writesAnyList, writtenLists } = cx.lessons;
  if (isOpen || writesAnyList) return false;
  return list.kind === "captured" ? list.hint.kind === "plain" && !writtenLists.has(list.key) : cx.tables.has(list);
}

/** Notes that a plain list changes, or that any may. */
export function noteWrite(cx: Lowering, list: Expression | Captured | undefined): void {
  if (list?.kind === "captured") return cx.learn(cx.lessons.writtenLists, list.key);
  if (list && cx.fresh.has(list)) return;
  cx.isStale ||= !cx.lessons.writesAnyList;
  cx.lessons.writesAnyList = true;
}

export function lengthOf(cx: Lowering, list: Captured): Expression {
  if (list.hint.kind === "plain" && !isStable(cx, list)) return cx.bind(member(list.object, "length", "number"));
  const written = tableLength(list);
  if (written === undefined) return list.length!;
  cx.isSpeculative = true;
  cx.once(`${list.key} has its length`, () => cx.emit(guard(op("eq", list.length!, written))));
  return constant(written);
}

/** Reads a part of a table. It is marked with what it should be, so that a pass can capture it. */
export function readPart(cx: Lowering, part: Host, hint: Hint): Expression {
  const expected =
    hint.kind === "number" ? "number" : hint.kind === "plain" ? "list" : hint.kind === "object" ? "object" : undefined;
  if (!expected) return cx.bind(part);
  cx.isSpeculative = true;
  const value = cx.bind({ ...part, expected });
  cx.tables.add(value);
  return value;
}

export function elementOf(
  cx: Lowering,
  list: Expression | Captured,
  { element }: ListHint,
  at: Expression,
): Expression {
  const part = host("element", [], [list.kind === "captured" ? list.object : list, at]);
  return element && isStable(cx, list) ? readPart(cx, part, hintOf(cx.checker, element)) : cx.bind(part);
}
