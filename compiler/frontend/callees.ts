// Which function a call reaches, and the guards that make sure of it.

import { ts } from "ts-morph";
import { constant, guard, host, member, op } from "../ir/build.js";
import type { Effect, Expression } from "../ir/nodes.js";
import { holds, runtime } from "./captures.js";
import { noteWrite } from "./lists.js";
import type { Lowering } from "./lowering.js";
import { namespaceMember, outerName } from "./names.js";
import { footprintOf } from "./source/footprint.js";
import { exportNameOf, fixedFunction, isConditional, symbolOf, targetOf } from "./source/symbols.js";
import { functionOf, quote, type FunctionNode } from "./source/syntax.js";
import type { Captured, Closure } from "./values.js";

export const closureOf = (node: FunctionNode): Closure => ({
  kind: "closure",
  node,
  scope: { parent: undefined, names: new Map(), self: undefined },
});

/** The function that a name stands for. One from another file is guarded by identity. */
export function knownFunction(cx: Lowering, node: ts.Expression): FunctionNode | undefined {
  const { checker, links, root, isGeneral } = cx.setting;
  const isMember = ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression);
  const first = isMember ? node.expression : node;
  const symbol = ts.isIdentifier(first) ? symbolOf(checker, first) : undefined;
  if (!symbol || (!links.obstacleTo && isConditional(checker, symbol)) || (isMember && !namespaceMember(cx, node)))
    return undefined;
  const named = isMember ? symbolOf(checker, node.name) : symbol;
  const target = named && targetOf(checker, named);
  const found = target && fixedFunction(checker, target);
  if (!found || found.getSourceFile() === node.getSourceFile()) return found;
  const exported = exportNameOf(checker, target);
  const link = exported !== undefined && !isGeneral && links.exported(found.getSourceFile(), exported);
  if (!link) return undefined;
  // In a helper from another file, the link is the only name that there is.
  if (node.getSourceFile() !== root.getSourceFile()) return found;
  const name = outerName(cx, first as ts.Identifier);
  if (name === undefined) return undefined;
  const names = isMember ? [name, node.name.text] : [name];
  cx.isSpeculative = true;
  cx.once(`${names.join(".")} is itself`, () =>
    cx.emit(guard(op("eq", host("outer", names, []), host("outer", [link], [])))),
  );
  return found;
}

/** Guards that a method or a getter of a captured object is the one that its class declared. It says whether it could. */
export function relyOnMember(cx: Lowering, { key, object }: Captured, declared: FunctionNode): boolean {
  const name = declared.name!.getText();
  const original = name.startsWith("#") ? "" : cx.setting.links.original(declared);
  if (original === undefined || (original && (cx.lessons.isOpen || cx.lessons.writtenNames.has(name)))) return false;
  const isSame = (found: Expression): Expression => op("eq", found, host("outer", [original], []));
  cx.isSpeculative = true;
  cx.once(`${key} has ${name}`, () => {
    if (!original) return cx.emit(guard(host("in", [name], [object], "reads", "bool")));
    if (ts.isGetAccessor(declared)) return cx.emit(guard(isSame(runtime("getterOf", object, constant(name)))));
    cx.emit(guard(holds("isData", object, constant(name))));
    cx.emit(guard(isSame(member(object, name))));
  });
  return true;
}

/** Why a function was not even tried, and what to change. */
function whyUnknown({ checker, setting }: Lowering, callee: ts.Node): [reason: string, advice: string] {
  const symbol = symbolOf(checker, ts.isPropertyAccessExpression(callee) ? callee.name : callee);
  const file = symbol && targetOf(checker, symbol).declarations?.find(functionOf)?.getSourceFile();
  return (
    (file && setting.links.obstacleTo?.(file)) ?? [
      "which could be any function",
      "call it outside the loops over elements, or make it a plain function in an ES module of the project",
    ]
  );
}

/** What a call that stays a call may do. `known` is the function that it reaches, and `self` its object. */
export function effectOfCall(
  cx: Lowering,
  site: ts.Node,
  callee: ts.Node,
  known?: FunctionNode,
  self?: Captured,
): Effect {
  const refusal = cx.lessons.notInlined.get(site);
  const [reason, advice] = refusal
    ? [`whose code cannot be inlined (${refusal.message})`, refusal.advice ?? ""]
    : whyUnknown(cx, callee);
  const text = `it calls ${quote(callee)}, ${reason}`;
  const footprint = known && footprintOf(cx.checker, known, cx.setting.root.getSourceFile());
  const members = footprint && [...(self ? [known] : []), ...footprint.members];
  if (!footprint || !members?.every((it) => self && relyOnMember(cx, self, it)))
    return (cx.open(text, advice), "opaque");
  for (const name of footprint.readNames) cx.learn(cx.lessons.readNames, name);
  for (const name of footprint.writtenNames) cx.learn(cx.lessons.writtenNames, name);
  if (footprint.writesLists) noteWrite(cx, undefined);
  cx.notes.push({ site: cx.site, text, advice });
  return "writes";
}
