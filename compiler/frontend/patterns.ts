// Declarations, assignments and destructuring.

import { ts } from "ts-morph";
import { constant, UNDEFINED } from "../ir/build.js";
import { orDefault } from "./inline.js";
import { ANY_LIST, isList, isStable, itemsIn } from "./lists.js";
import type { Lowering } from "./lowering.js";
import { elementTarget, itemTarget, memberTarget } from "./members.js";
import { nameTarget, namespaceMember } from "./names.js";
import { checkUnwatched } from "./reactive.js";
import { choose, createSlot, read, realise, write } from "./slots.js";
import { hintOf } from "./source/hints.js";
import { isReassigned, symbolOf } from "./source/symbols.js";
import { bare } from "./source/syntax.js";
import { isScalar, type Target, type Value } from "./values.js";
import { relyOnWhole, replay, subAt } from "./views.js";

/** Evaluates what an assignment needs of its left side. */
export function targetAt(cx: Lowering, given: ts.Expression): Target {
  const node = bare(given);
  checkUnwatched(cx, node);
  if (ts.isIdentifier(node)) return nameTarget(cx, node);
  if (ts.isElementAccessExpression(node)) return elementTarget(cx, node, cx.value(node.expression));
  if (!ts.isPropertyAccessExpression(node)) return cx.unsupported(node);
  return (
    namespaceMember(cx, node) ??
    memberTarget(cx, { value: cx.value(node.expression), type: cx.typeOf(node.expression) }, node.name.text, node)
  );
}

/** Gives a way to read the items that destructuring would take from a value. */
function itemsOf(cx: Lowering, value: Value, type: ts.Type, pattern: ts.Node): (n: number, node: ts.Node) => Value {
  if (value.kind === "record" && value.isTuple) return (n) => read(cx, value.fields.get(String(n)) ?? UNDEFINED);
  if (value.kind === "view") {
    relyOnWhole(cx, value);
    const { base, extent } = value.axes[0]!;
    return (n, node) => {
      const item = (): Value => subAt(cx, value, constant(n), replay(value, "sub", [cx.op("add", base, n)]));
      return choose(cx, node, cx.op("inside", n, extent), item, () => UNDEFINED, true);
    };
  }
  const hint = value.kind === "captured" ? value.hint : hintOf(cx.checker, cx.checker.getNonNullableType(type));
  if (!isList(hint) && hint.kind !== "view") cx.unsupported(pattern);
  if (value.kind === "captured" && value.length)
    return (n, node) => itemTarget(cx, value, hint, constant(n), node).read();
  const object = realise(cx, value);
  const list = itemsIn(cx, object, (pattern as ts.ArrayBindingPattern).elements.length);
  if (isStable(cx, object)) cx.tables.add(list);
  const plain = isList(hint) ? hint : ANY_LIST;
  return (n, node) => itemTarget(cx, list, plain, constant(n), node).read();
}

export function keyOf(cx: Lowering, name: ts.Node): string {
  const isPlain = ts.isIdentifier(name) || ts.isStringLiteral(name) || ts.isNumericLiteral(name);
  return isPlain && /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name.text) && name.text !== "__proto__"
    ? name.text
    : cx.unsupported(name.parent);
}

function declare(cx: Lowering, name: ts.Identifier, value: Value): void {
  const symbol = symbolOf(cx.checker, name) ?? cx.unsupported(name);
  const isVar =
    symbol.flags & ts.SymbolFlags.FunctionScopedVariable &&
    !ts.findAncestor(name, (it) => ts.isParameter(it) || (ts.isBlock(it) && "quit"));
  if (isVar) return nameTarget(cx, name).write(value);
  if (isReassigned(cx.checker, symbol)) {
    const slot = createSlot(cx, name.text, name);
    cx.scope.names.set(symbol, slot);
    return write(cx, slot, value);
  }
  if (value.kind === "view" && value.object.kind === "host" && !value.holder) {
    const isBoxed = cx.lessons.boxed.has(name);
    return void cx.scope.names.set(
      symbol,
      isBoxed ? { ...value, object: realise(cx, value) } : { ...value, holder: name },
    );
  }
  // The value keeps the first name that the source gives it.
  if (isScalar(value) && value.kind === "variable" && value.name === "t") Object.assign(value, { name: name.text });
  cx.scope.names.set(symbol, value);
}

/** Declares a name, or the names of a pattern. */
export function bindName(cx: Lowering, name: ts.BindingName, value: Value): void {
  if (ts.isIdentifier(name)) return declare(cx, name, value);
  const type = cx.typeOf(name);
  const itemAt = ts.isArrayBindingPattern(name) ? itemsOf(cx, value, type, name) : undefined;
  name.elements.forEach((element, n) => {
    if (ts.isOmittedExpression(element)) return;
    if (element.dotDotDotToken) cx.unsupported(element);
    const part =
      itemAt?.(n, element) ??
      memberTarget(cx, { value, type }, keyOf(cx, element.propertyName ?? element.name), element).read();
    bindName(cx, element.name, orDefault(cx, part, element.initializer));
  });
}

export const isPattern = (node: ts.Node): node is ts.ArrayLiteralExpression | ts.ObjectLiteralExpression =>
  ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node);

/** Assigns to the targets of a pattern, or to a single one. `source` has the type of the value. */
export function assignTo(cx: Lowering, node: ts.Expression, source: ts.Node, value: () => Value): void {
  if (!isPattern(node)) return targetAt(cx, node).write(value());
  const [whole, type] = [value(), cx.typeOf(source)];
  if (ts.isArrayLiteralExpression(node)) {
    const itemAt = itemsOf(cx, whole, type, node);
    return node.elements.forEach((element, n) => {
      if (!ts.isOmittedExpression(element)) assignTo(cx, element, element, () => itemAt(n, element));
    });
  }
  for (const property of node.properties) {
    const isShort = ts.isShorthandPropertyAssignment(property) && !property.objectAssignmentInitializer;
    const target = isShort
      ? property.name
      : ts.isPropertyAssignment(property)
        ? property.initializer
        : cx.unsupported(property);
    assignTo(cx, target, target, () =>
      memberTarget(cx, { value: whole, type }, keyOf(cx, property.name!), target).read(),
    );
  }
}
