// Calls: inlined where the callee is known, and otherwise kept, with what they may disturb.

import { ts } from "ts-morph";
import { branch, constant, guard, host, member, op, UNDEFINED } from "../ir/build.js";
import type { Effect, Expression } from "../ir/nodes.js";
import { builtInFunction, globalName } from "./built-ins.js";
import { holds } from "./captures.js";
import { hintOf, type Hint } from "./hints.js";
import { inline } from "./inline.js";
import { count } from "./iteration.js";
import { elementOf, isList, lengthOf, noteWrite } from "./lists.js";
import type { Lowering } from "./lowering.js";
import { checkPrivate, propertyOf, type Typed } from "./members.js";
import { fillWith, forEach, viewMethod, type Callback } from "./methods.js";
import { lookUp, namespaceMember, outerName } from "./names.js";
import { choose, read, realise } from "./slots.js";
import { exportNameOf, fixedFunction, isConditional, isGlobal, keepsToItself, symbolOf, targetOf } from "./symbols.js";
import { bare, functionOf, quote, type FunctionNode } from "./syntax.js";
import { isScalar, type Closure, type Value } from "./values.js";
import { relyOn, unsureView } from "./views.js";

/** The methods of lists that call nothing. */
const READING = new Set(["at", "includes", "indexOf", "lastIndexOf", "slice", "subarray", "concat"]);
const WRITING = new Set(["push", "pop", "shift", "unshift", "splice", "reverse", "fill", "set", "copyWithin"]);

const closureOf = (node: FunctionNode): Closure => ({
  kind: "closure",
  node,
  scope: { parent: undefined, names: new Map(), self: undefined },
});

export function argumentsOf(cx: Lowering, nodes: readonly ts.Expression[]): Value[] {
  return nodes.flatMap((node) => {
    if (!ts.isSpreadElement(node)) return [cx.value(node)];
    const spread = cx.value(node.expression);
    return spread.kind === "record" && spread.isTuple
      ? [...spread.fields.values()].map((it) => read(cx, it))
      : cx.unsupported(node);
  });
}

function openFor(cx: Lowering, site: ts.Node, callee: ts.Node): Effect {
  const reason = cx.lessons.notInlined.get(site);
  cx.open(
    `it calls ${quote(callee)}, ${reason ? `which is not inlined since ${reason}` : "which could be any function"}`,
  );
  return "opaque";
}

/** The function that a name stands for. One from another file is guarded by identity. */
export function knownFunction(cx: Lowering, node: ts.Expression): FunctionNode | undefined {
  const { checker, links, root, isGeneral } = cx.setting;
  const isMember = ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression);
  const first = isMember ? node.expression : node;
  const symbol = ts.isIdentifier(first) ? symbolOf(checker, first) : undefined;
  if (!symbol || isConditional(checker, symbol) || (isMember && !namespaceMember(cx, node))) return undefined;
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

/** Evaluates an expression that gives a function, and gives a way to call it. `site` stands for those calls. */
export function callbackOf(cx: Lowering, given: ts.Expression, site: ts.Node): Callback {
  const node = bare(given);
  const builtIn = builtInFunction(cx, globalName(cx, node) ?? "");
  if (builtIn) return (values) => builtIn(values.map((it) => realise(cx, it)));
  const isLocal = ts.isIdentifier(node) && lookUp(cx.scope, symbolOf(cx.checker, node));
  const known = isLocal ? undefined : knownFunction(cx, node);
  if (known && !cx.lessons.notInlined.has(site))
    return (values) => inline(cx, site, closureOf(known), values, UNDEFINED, true);
  const callee = cx.value(node);
  if (callee.kind === "closure") return (values) => inline(cx, site, callee, values, UNDEFINED, false);
  // A function that was passed to a helper is still the one that its name stands for.
  const passed =
    callee.kind === "captured" &&
    callee.symbol &&
    !callee.key.includes(".") &&
    fixedFunction(cx.checker, callee.symbol);
  if (passed && passed.getSourceFile() === cx.setting.root.getSourceFile() && !cx.lessons.notInlined.has(site)) {
    return (values) => inline(cx, site, closureOf(passed), values, UNDEFINED, true);
  }
  const object = realise(cx, callee);
  return (values) => {
    const isPrimitive = (parameter: ts.Node): boolean =>
      ["number", "boolean", "string"].includes(cx.hintAt(parameter).kind);
    const isForeign = known && known.getSourceFile() !== cx.setting.root.getSourceFile();
    const isQuiet = isForeign && known.parameters.every(isPrimitive) && keepsToItself(cx.checker, known);
    if (isQuiet)
      cx.notes.push({ site: cx.site, text: `it calls ${quote(node)}, whose state is private to another file` });
    return cx.host(
      "call",
      [],
      [object, ...values.map((it) => realise(cx, it))],
      isQuiet ? "writes" : openFor(cx, site, node),
    );
  };
}

/** A method of a class, inlined under a guard that it is still the one that the class declared. */
function classMethod(cx: Lowering, node: ts.CallExpression, owner: Typed, name: string): Value | undefined {
  const method = propertyOf(cx, owner, name)
    ?.declarations?.filter(ts.isMethodDeclaration)
    .map(functionOf)
    .find(Boolean);
  const { value } = owner;
  if (!method || cx.lessons.notInlined.has(node) || !(isScalar(value) || value.kind === "captured")) return undefined;
  const isPrivate = name.startsWith("#");
  const original = isPrivate ? undefined : cx.setting.links.original(method);
  if (!isPrivate && !original) return undefined;
  const object = realise(cx, value);
  const isSame = (): Expression => op("eq", member(object, name), host("outer", [original!], [], "none"));
  const inlined = (values: Value[]): Value => inline(cx, node, closureOf(method), values, value, true);
  if (value.kind === "captured" && (isPrivate || !(cx.lessons.isOpen || cx.lessons.writtenNames.has(name)))) {
    cx.isSpeculative = true;
    cx.once(`${value.key} has ${name}`, () => {
      cx.emit(guard(isPrivate ? op("truthy", member(object, name)) : holds("isData", object, constant(name))));
      if (!isPrivate) cx.emit(guard(isSame()));
    });
    return inlined(argumentsOf(cx, node.arguments));
  }
  if (isPrivate) return undefined;
  const callee = cx.bind(member(object, name));
  const values = argumentsOf(cx, node.arguments);
  const called = (): Value =>
    cx.host(
      "method",
      ["call"],
      [callee, object, ...values.map((it) => realise(cx, it))],
      openFor(cx, node, node.expression),
    );
  return choose(
    cx,
    node.expression,
    cx.op("eq", callee, host("outer", [original!], [], "none")),
    () => inlined(values),
    called,
  );
}

/** `forEach` and `fillWith`, whose callbacks become loop bodies. */
function visiting(cx: Lowering, node: ts.CallExpression, value: Value, name: string): Value | undefined {
  const [argument, ...rest] = node.arguments;
  if (!argument || rest.length > 0) return undefined;
  if (value.kind === "view" && !value.isUnsure && (name === "forEach" || name === "fillWith")) {
    relyOn(cx, value, name);
    (name === "forEach" ? forEach : fillWith)(cx, value, callbackOf(cx, argument, argument));
    return name === "forEach" ? UNDEFINED : value;
  }
  if (name !== "forEach" || value.kind !== "captured" || !isList(value.hint)) return undefined;
  const { hint, object } = value;
  const visit = callbackOf(cx, argument, argument);
  count(cx, "k", lengthOf(cx, value), (at) => {
    const body = cx.collect(() => visit([elementOf(cx, value, hint, at), at, value]));
    cx.emit(branch(hint.kind === "typed" ? constant(true) : host("in", [], [at, object], "reads", "bool"), body));
  });
  return UNDEFINED;
}

/** What a method of the platform or of the library may do, if it calls nothing of the user's. */
function knownEffect(
  cx: Lowering,
  value: Value,
  hint: Hint,
  name: string,
  node: ts.CallExpression,
): Effect | undefined {
  if (node.arguments.some((it) => cx.typeOf(it).getCallSignatures().length > 0 && !/^range\b/.test(it.getText())))
    return undefined;
  if (hint.kind === "string" || hint.kind === "number") return "reads";
  if (hint.kind === "view" || hint.kind === "collection") return "writes";
  if (!isList(hint) || !(READING.has(name) || WRITING.has(name))) return undefined;
  if (hint.kind === "plain" && WRITING.has(name)) noteWrite(cx, value.kind === "captured" ? value : realise(cx, value));
  return READING.has(name) ? "reads" : "writes";
}

/** `receiver` is the value of what stands before the dot. */
export function lowerMethodCall(
  cx: Lowering,
  node: ts.CallExpression,
  callee: ts.PropertyAccessExpression,
  receiver: Value,
): Value {
  const name = callee.name.text;
  checkPrivate(cx, name, node);
  const type = cx.typeOf(callee.expression);
  const hint = receiver.kind === "captured" ? receiver.hint : hintOf(cx.checker, cx.checker.getNonNullableType(type));
  const field = receiver.kind === "record" ? receiver.fields.get(name) : undefined;
  if (field?.kind === "closure") return inline(cx, node, field, argumentsOf(cx, node.arguments), receiver, false);
  const isOurs = receiver.kind === "view" || hint.kind === "view";
  const early =
    visiting(cx, node, receiver, name) ?? (isOurs ? undefined : classMethod(cx, node, { value: receiver, type }, name));
  if (early) return early;

  const values = argumentsOf(cx, node.arguments);
  const isUnsure = isScalar(receiver) && hint.kind === "view" && (name === "get" || name === "set");
  const view = isUnsure ? unsureView(cx, receiver, hint, callee.expression) : receiver;
  const result = view.kind === "view" && viewMethod(cx, view, name, values, node);
  if (result) return result;
  const operands = [receiver, ...values].map((it) => realise(cx, it));
  const effect = knownEffect(cx, receiver, hint, name, node) ?? openFor(cx, node, callee);
  const isCode = receiver.kind === "captured" && hint.kind === "string" && !!receiver.length && name === "charCodeAt";
  return cx.host("method", [name], operands, effect, isCode ? "number" : "any");
}

export function lowerNew(cx: Lowering, node: ts.NewExpression): Value {
  const operands = [cx.value(node.expression), ...argumentsOf(cx, node.arguments ?? [])].map((it) => realise(cx, it));
  const isQuiet = isGlobal(cx.checker, node.expression) && /^(\w*Array|\w*Error|Map|Set)$/.test(node.expression.text);
  const made = cx.host("construct", [], operands, isQuiet ? "writes" : openFor(cx, node, node.expression));
  if (isQuiet) cx.fresh.add(made);
  return made;
}
