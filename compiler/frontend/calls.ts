// Calls: inlined where the callee is known, and otherwise kept, with what they may disturb.

import { ts } from "ts-morph";
import { branch, constant, guard, host, member, UNDEFINED } from "../ir/build.js";
import type { Effect, Expression, Host } from "../ir/nodes.js";
import { borderReadOf } from "./border-reads.js";
import { builtInFunction, globalName } from "./built-ins.js";
import { closureOf, effectOfCall, knownFunction, relyOnMember } from "./callees.js";
import { holds, runtime } from "./captures.js";
import { converted, mayBeObject } from "./conversions.js";
import { isDropped } from "./globals.js";
import { inline } from "./inline.js";
import { count } from "./iteration.js";
import { elementOf, isList, lengthOf, noteWrite, relyOnNative } from "./lists.js";
import type { Lowering } from "./lowering.js";
import { checkPrivate, propertyOf } from "./members.js";
import { fillWith, forEach, viewMethod, type Callback } from "./methods.js";
import { lookUp } from "./names.js";
import { choose, read, realise } from "./slots.js";
import { READING, WRITING } from "./source/footprint.js";
import { guessAt } from "./source/guesses.js";
import { hintOfPresent, propertyType, type Hint } from "./source/hints.js";
import { indicesOf } from "./source/indexing.js";
import { isMadeInSight } from "./source/sealed.js";
import { fixedFunction, isGlobal, symbolOf } from "./source/symbols.js";
import { bare, functionOf, quote, type FunctionNode } from "./source/syntax.js";
import { isScalar, type Captured, type Value } from "./values.js";
import { relyOn, unsureView } from "./views.js";

/** The values of arguments, and the places of those that are lists still to be spread. */
function spreadArguments(cx: Lowering, nodes: readonly ts.Expression[]): { values: Value[]; spreads: number[] } {
  const [values, spreads]: [Value[], number[]] = [[], []];
  for (const node of nodes) {
    const value = cx.value(ts.isSpreadElement(node) ? node.expression : node);
    if (!ts.isSpreadElement(node)) values.push(value);
    else if (value.kind === "record" && value.isTuple)
      values.push(...[...value.fields.values()].map((it) => read(cx, it)));
    else if (!isList(cx.hintAt(node.expression))) cx.unsupported(node);
    else spreads.push(values.push(cx.bind(runtime("spread", realise(cx, value)))));
  }
  return { values, spreads };
}

export function argumentsOf(cx: Lowering, nodes: readonly ts.Expression[]): Value[] {
  const { values, spreads } = spreadArguments(cx, nodes);
  return spreads.length === 0 ? values : cx.unsupported(nodes.find(ts.isSpreadElement)!);
}

/** Evaluates an expression that gives a function, and gives a way to call it. `site` stands for those calls. */
export function callbackOf(cx: Lowering, given: ts.Expression, site: ts.Node): Callback {
  const node = bare(given);
  const builtIn = builtInFunction(cx, globalName(cx, node) ?? "");
  if (builtIn) {
    const sources = ts.isCallExpression(site) && !site.arguments.some(ts.isSpreadElement) ? site.arguments : [];
    const converts = !/^(Boolean|Number\..*)$/.test(node.getText());
    return (values) => builtIn(values.map((it, n) => (converts ? converted(cx, it, sources[n]) : realise(cx, it))));
  }
  const border = borderReadOf(cx, node, site);
  if (border) return border;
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
  return (values) =>
    cx.host("call", [], [object, ...values.map((it) => realise(cx, it))], effectOfCall(cx, site, node, known));
}

/** A method of a class, inlined under a guard that it is still the one that the class declared. */
function classMethod(cx: Lowering, node: ts.CallExpression, value: Value, method: FunctionNode): Value | undefined {
  if (cx.lessons.notInlined.has(node) || !(isScalar(value) || value.kind === "captured")) return undefined;
  const inlined = (values: Value[]): Value => inline(cx, node, closureOf(method), values, value, true);
  if (value.kind === "captured" && relyOnMember(cx, value, method)) return inlined(argumentsOf(cx, node.arguments));
  const original = cx.setting.links.original(method);
  if (!original) return undefined;
  const object = realise(cx, value);
  const callee = cx.bind(member(object, method.name!.getText()));
  const values = argumentsOf(cx, node.arguments);
  const called = (): Value =>
    cx.host(
      "method",
      ["call"],
      [callee, object, ...values.map((it) => realise(cx, it))],
      effectOfCall(cx, node, node.expression),
    );
  return choose(
    cx,
    node.expression,
    cx.op("eq", callee, host("outer", [original], [], "none")),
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
  relyOnNative(cx, value, name);
  const visit = callbackOf(cx, argument, argument);
  count(cx, "k", lengthOf(cx, value), (at) => {
    const body = cx.collect(() => visit([elementOf(cx, value, hint, at), at, value]));
    cx.emit(branch(hint.kind === "typed" ? constant(true) : cx.host("in", [], [at, object], "reads", "bool"), body));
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
  values: readonly Value[],
): Effect | undefined {
  if (hint.kind === "collection" && value.kind === "captured" && /^(get|set|has|add|delete|clear)$/.test(name)) {
    // An array of any values keeps them in a list, which may have another name too.
    if (name === "set" && propertyType(cx.checker, value.type, "rank")) noteWrite(cx, undefined);
    cx.isSpeculative = true;
    cx.once(`${value.key} has ${name}`, () => cx.emit(guard(holds("isOwnMethod", value.object, constant(name)))));
    return cx.lessons.isOpen ? undefined : "writes";
  }
  const mayBeCalled = (it: ts.Expression, n: number): boolean =>
    cx.hintAt(it).kind === "unknown"
      ? !isList(hint) && mayBeObject(cx, values[n] ?? UNDEFINED, it)
      : cx.typeOf(it).getCallSignatures().length > 0 && !/^range\b/.test(it.getText());
  if (node.arguments.some(mayBeCalled)) return undefined;
  if (hint.kind === "string" || hint.kind === "number") return "reads";
  if (hint.kind === "view") return "writes";
  if (!isList(hint) || !(READING.has(name) || WRITING.has(name))) return undefined;
  if (hint.kind === "plain" && WRITING.has(name)) noteWrite(cx, value.kind === "captured" ? value : realise(cx, value));
  return READING.has(name) ? "reads" : "writes";
}

/** Proves, under a guard, that a method of the platform runs no code of the user's. */
function proofOf(cx: Lowering, self: Captured, name: string, values: readonly Expression[]): Host["proof"] {
  const { kind } = self.hint;
  // What `get` gives may be any object.
  if (kind === "collection")
    return name === "get" || propertyType(cx.checker, self.type, "rank")
      ? undefined
      : name === "has"
        ? "primitive"
        : "inert";
  const isInert =
    kind === "plain"
      ? name === "push" && isMadeInSight(self.symbol) && !cx.lessons.isOpen
      : kind === "typed"
        ? name === "fill" && values.every((it) => it.kind === "constant")
        : kind === "string" && name === "charCodeAt";
  if (!isInert || !self.length) return undefined;
  relyOnNative(cx, self, name);
  return kind === "typed" ? "inert" : "primitive";
}

/** An object without a type that was not captured may be an array. If it is none, its method is unknown code. */
function guessedView(cx: Lowering, call: ts.CallExpression, receiver: Value, { kind }: Hint): Value {
  const { expression, name } = call.expression as ts.PropertyAccessExpression;
  const mayBe = kind === "unknown" && isScalar(receiver) && !name.text.endsWith("Unchecked") && indicesOf(call);
  const guess = mayBe ? guessAt(cx.checker, expression) : undefined;
  if (guess?.kind !== "view" || !isScalar(receiver)) return receiver;
  cx.open(
    `${quote(expression)} has no type, and may be another object each time`,
    "put it in a constant before the loop",
  );
  return unsureView(cx, receiver, guess, expression);
}

export function lowerGlobalCall(cx: Lowering, names: readonly string[], node: ts.CallExpression): Value {
  if (isDropped(cx, names, node)) return UNDEFINED;
  const { values, spreads } = spreadArguments(cx, node.arguments);
  const operands = values.map((it) => realise(cx, it));
  const call = host("callOuter", names, operands, effectOfCall(cx, node, node.expression));
  return cx.bind({ ...call, spreads: spreads.map((it) => it - 1) });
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
  const hint: Hint =
    receiver.kind === "view"
      ? { ...receiver, rank: receiver.axes.length }
      : receiver.kind === "captured"
        ? receiver.hint
        : hintOfPresent(cx.checker, callee.expression);
  const field = receiver.kind === "record" ? receiver.fields.get(name) : undefined;
  if (field?.kind === "closure") return inline(cx, node, field, argumentsOf(cx, node.arguments), receiver, false);
  const isOurs = hint.kind === "view";
  const declarations = isOurs
    ? []
    : (propertyOf(cx, { value: receiver, type: cx.typeOf(callee.expression) }, name)?.declarations ?? []);
  const method = declarations.filter(ts.isMethodDeclaration).map(functionOf).find(Boolean);
  const early = visiting(cx, node, receiver, name) ?? (method && classMethod(cx, node, receiver, method));
  if (early) return early;

  const { values, spreads } = spreadArguments(cx, node.arguments);
  const isUnsure = isScalar(receiver) && hint.kind === "view" && ["get", "set", "contains"].includes(name);
  const view = isUnsure ? unsureView(cx, receiver, hint, callee.expression) : guessedView(cx, node, receiver, hint);
  const result = view.kind === "view" && spreads.length === 0 && viewMethod(cx, view, name, values, node);
  if (result) return result;
  const operands = [receiver, ...values].map((it) => realise(cx, it));
  const self = receiver.kind === "captured" ? receiver : undefined;
  const effect =
    knownEffect(cx, receiver, hint, name, node, values) ?? effectOfCall(cx, node, callee, self && method, self);
  const isCode = receiver.kind === "captured" && hint.kind === "string" && !!receiver.length && name === "charCodeAt";
  const proof = self && effect !== "opaque" && spreads.length === 0 && proofOf(cx, self, name, operands.slice(1));
  const call = host("method", [name], operands, effect, isCode ? "number" : "any");
  return cx.bind({ ...call, spreads, ...(proof && { proof }) });
}

export function lowerNew(cx: Lowering, node: ts.NewExpression): Value {
  const operands = [cx.value(node.expression), ...argumentsOf(cx, node.arguments ?? [])].map((it) => realise(cx, it));
  // Any other object may be iterated or converted, by code of its own.
  const isPlain = (it: ts.Expression): boolean =>
    /^(number|string|typed|plain)$/.test(cx.hintAt(it).kind) || /Buffer$/.test(cx.typeOf(it).getSymbol()?.name ?? "");
  const isQuiet =
    isGlobal(cx.checker, node.expression) &&
    /^(\w*Array|\w*Error|Map|Set)$/.test(node.expression.text) &&
    !!(node.arguments ?? []).every(isPlain);
  const call = host("construct", [], operands, isQuiet ? "writes" : effectOfCall(cx, node, node.expression));
  const made = cx.bind(isQuiet ? { ...call, proof: cx.hintAt(node).kind === "typed" ? "typed" : "inert" } : call);
  if (isQuiet) cx.fresh.add(made);
  return made;
}
