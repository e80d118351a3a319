// Typed arrays, plain arrays and strings.

import type { ts } from "ts-morph";
import { constant, guard, host, member, op } from "../ir/build.js";
import type { Expression, Host } from "../ir/nodes.js";
import { holds, runtime, tableLength } from "./captures.js";
import type { Lowering } from "./lowering.js";
import { guessAt } from "./source/guesses.js";
import { hintOf, type Hint, type ListHint } from "./source/hints.js";
import type { Captured, Slot, Value } from "./values.js";

export const ANY_LIST: ListHint = { kind: "plain", dtype: undefined, element: undefined, length: undefined };

export const isList = (hint: Hint): hint is ListHint => hint.kind === "typed" || hint.kind === "plain";

/** Whether a plain list is sure to stay as it is while the region runs. */
export function isStable(cx: Lowering, list: Expression | Captured): boolean {
  const { isOpen, writesAnyList, writtenLists } = cx.lessons;
  if (cx.sealed.has(list.kind === "captured" ? list.object : list)) return true;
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
  if (list.hint.kind === "plain" && !isStable(cx, list))
    return cx.bind({ ...member(list.object, "length", "number"), proof: "primitive" });
  const written = tableLength(list);
  if (written === undefined) return list.length!;
  cx.once(`${list.key} has its length`, () => cx.emit(guard(op("eq", list.length!, written))));
  return constant(written);
}

/** Guards that a method of a captured list, string or collection is the engine's. */
export function relyOnNative(cx: Lowering, { key, object }: Captured, name: string): void {
  cx.isSpeculative = true;
  cx.once(`${key} has ${name}`, () => cx.emit(guard(holds("hasNative", object, constant(name)))));
}

/** Gives a read from a sealed table its proof. */
export function partOf(cx: Lowering, part: Host): Host {
  const depth = cx.sealed.get(part.operands[0]!);
  return depth ? { ...part, proof: depth === 1 || part.names[0] === "length" ? "primitive" : "inert" } : part;
}

/** What iterating over a value gives, as something to index. `count` is how many items a pattern takes. */
export function itemsIn(cx: Lowering, object: Expression, count?: number): Expression {
  const depth = cx.sealed.get(object);
  // Only the source would close an iterator when a loop ends early.
  if (count === undefined && cx.steady.has(object)) {
    const isIndexed = op("either", holds("isList", object), holds("isTyped", object));
    cx.atEntry(() => cx.emit(guard(op("either", isIndexed, holds("isPlainValue", object)))));
  }
  const call = runtime("iterated", object, ...(count === undefined ? [] : [constant(count)]));
  const items = cx.bind(depth ? { ...call, proof: "inert" } : call);
  if (depth) cx.sealed.set(items, depth);
  return items;
}

/** Reads a part of a table. It is marked with what it should be, so that a pass can capture it. */
export function readPart(cx: Lowering, read: Host, given: Hint, node?: ts.Node): Expression {
  const part = partOf(cx, read);
  const hint = given.kind === "unknown" && node ? guessAt(cx.checker, node) : given;
  const expected =
    hint.kind === "number" ? "number" : hint.kind === "plain" ? "list" : hint.kind === "object" ? "object" : undefined;
  if (!expected) return cx.bind(part);
  // A table that is written out keeps its form, so a general version for it would only add to the bundle.
  const isWrittenOut = ({ value }: { value: Value | Slot }): boolean =>
    value.kind === "captured" && value.object === part.operands[0] && tableLength(value) !== undefined;
  cx.isSpeculative ||= !cx.tables.has(part.operands[0]!) && ![...cx.captures.values()].some(isWrittenOut);
  const value = cx.bind({ ...part, expected });
  cx.tables.add(value);
  if (part.proof === "inert") cx.sealed.set(value, cx.sealed.get(part.operands[0]!)! - 1);
  if (expected === "list") cx.rows.add(value);
  return value;
}

export function elementOf(
  cx: Lowering,
  list: Expression | Captured,
  { element, item }: ListHint,
  at: Expression,
  node?: ts.Node,
): Expression {
  const part = host("element", [], [list.kind === "captured" ? list.object : list, at]);
  if (list.kind === "captured" && list.hint.kind === "typed" && list.length && !cx.unproved.has(at))
    return cx.bind({ ...part, proof: "primitive" });
  const hint = item ?? (element && hintOf(cx.checker, element));
  return hint && isStable(cx, list) ? readPart(cx, part, hint, node) : cx.bind(part);
}
