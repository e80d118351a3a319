import { ts } from "ts-morph";
import { constant } from "../builder.js";
import type { Expression, Statement } from "../ir.js";
import { operators } from "../operators.js";
import { axesLeft, load, step, store, sub } from "./arrays.js";
import { readCall } from "./calls.js";
import { memberOf, readName } from "./names.js";
import { isExpression, targetOf, unwrapped, type Scope, type Value } from "./scope.js";

export function readScalar(scope: Scope, node: ts.Expression): Expression {
  return scope.scalar(node, readValue(scope, node));
}

/** Reads several numbers or booleans, from left to right. */
export function readScalars(scope: Scope, nodes: readonly ts.Expression[]): Expression[] {
  return scope.inOrder(nodes.map((node) => () => readScalar(scope, node))) as Expression[];
}

/** `test ? yes : no`, where only the chosen side has its effects. */
function choose(
  scope: Scope,
  node: ts.Node,
  test: Expression,
  yes: () => Expression,
  no: () => Expression,
): Expression {
  if (test.kind === "constant") return test.value ? yes() : no();
  const [[first, before], [second, otherwise]] = [scope.capture(yes), scope.capture(no)];
  if (first.type !== second.type) scope.refuse(node, "one side is a number and the other a boolean");
  if (before.length + otherwise.length === 0) {
    if (second.kind === "constant" && second.value === false) return scope.build.apply("&&", test, first);
    if (first.kind === "constant" && first.value === true) return scope.build.apply("||", test, second);
    return scope.build.apply("select", test, first, second);
  }
  const result = scope.declare("choice", "mutable", constant(first.type === "number" && 0));
  const giving = (value: Expression): Statement => ({ kind: "assign", variable: result.variable, value });
  scope.emit({ kind: "if", condition: test, yes: [...before, giving(first)], no: [...otherwise, giving(second)] });
  return result;
}

const signOf = (node: ts.BinaryExpression): string => ts.tokenToString(node.operatorToken.kind)!;

/** Reads an expression of which only the truth matters, so that `&&` and `||` may mix numbers and booleans. */
export function readCondition(scope: Scope, wrapped: ts.Expression): Expression {
  const node = unwrapped(wrapped);
  if (!ts.isBinaryExpression(node) || !["&&", "||"].includes(signOf(node))) return scope.truth(readScalar(scope, node));
  const test = readCondition(scope, node.left);
  const right = (): Expression => readCondition(scope, node.right);
  return signOf(node) === "&&"
    ? choose(scope, node, test, right, () => constant(false))
    : choose(scope, node, test, () => constant(true), right);
}

function applyBinary(scope: Scope, node: ts.Node, sign: string, a: Expression, b: Expression): Expression {
  const { build } = scope;
  const [x, y] = [scope.number(a), scope.number(b)];
  if (/^[=!]==?$/.test(sign)) {
    if (a.type !== b.type) scope.refuse(node, "a number is compared with a boolean");
    const same = build.apply("===", x, y);
    return sign.startsWith("!") ? build.apply("not", same) : same;
  }
  if (sign === ">" || sign === ">=") return build.apply(sign.replace(">", "<"), y, x);
  return operators.has(sign) && sign !== "&&" && sign !== "||"
    ? build.apply(sign, x, y)
    : scope.refuse(node, `the operator ${sign} is not supported`);
}

function readBinary(scope: Scope, node: ts.BinaryExpression): Value {
  const sign = signOf(node);
  if (sign === ",") {
    readValue(scope, node.left);
    return readValue(scope, node.right);
  }
  if (sign === "&&" || sign === "||") {
    const read = readScalar(scope, node.left);
    const left = read.type === "number" ? scope.hold(read) : read;
    const kept = (): Expression => (left.type === "number" ? left : constant(sign === "||"));
    const right = (): Expression => readScalar(scope, node.right);
    return sign === "&&"
      ? choose(scope, node, scope.truth(left), right, kept)
      : choose(scope, node, scope.truth(left), kept, right);
  }
  const [a, b] = readScalars(scope, [node.left, node.right]);
  return applyBinary(scope, node, sign, a!, b!);
}

function readUnary(scope: Scope, node: ts.PrefixUnaryExpression): Expression {
  if (node.operator === ts.SyntaxKind.ExclamationToken)
    return scope.build.apply("not", readCondition(scope, node.operand));
  const value = scope.number(readScalar(scope, node.operand));
  if (node.operator === ts.SyntaxKind.MinusToken) return scope.build.apply("negate", value);
  return node.operator === ts.SyntaxKind.TildeToken ? scope.build.apply("^", value, -1) : value;
}

/** Something that can be assigned to. For an element, the first of `read` and `write` checks the last index. */
interface Place {
  read(): Expression;
  write(value: Expression): void;
}

function placeOf(scope: Scope, target: ts.Expression): Place {
  if (ts.isElementAccessExpression(target)) {
    const row = readValue(scope, target.expression);
    if (row.kind !== "array" || axesLeft(row).length !== 1)
      scope.refuse(target, "only an element of an array can be assigned to");
    const index = scope.fix(readScalar(scope, target.argumentExpression));
    let element: ReturnType<typeof step> | undefined;
    const checked = (): ReturnType<typeof step> => (element ??= step(scope, target, row, [index]));
    return { read: () => load(checked()), write: (value) => store(scope, target, checked(), value) };
  }
  const held = ts.isIdentifier(target) ? scope.values.get(scope.symbolOf(target)) : undefined;
  if (held?.kind !== "read" || held.variable.role !== "mutable")
    scope.refuse(target, "only a local variable or an element can be assigned to");
  return {
    read: () => ({ ...held }),
    write(value) {
      if (value.type !== held.type) scope.refuse(target, `${target.getText()} holds both numbers and booleans`);
      scope.emit({ kind: "assign", variable: held.variable, value });
    },
  };
}

function readAssignment(scope: Scope, node: ts.Node, target: ts.Expression): Expression {
  const place = placeOf(scope, target);
  const write = (value: Expression): Expression => {
    const held = scope.hold(value);
    place.write(held);
    return held;
  };
  if (ts.isBinaryExpression(node)) {
    if (signOf(node) === "=") return write(readScalar(scope, node.right));
    const [old, operand] = scope.inOrder([() => place.read(), () => readScalar(scope, node.right)]) as Expression[];
    return write(applyBinary(scope, node, signOf(node).slice(0, -1), old!, operand!));
  }
  const old = scope.hold(scope.number(place.read()));
  const rises = (node as ts.PrefixUnaryExpression).operator === ts.SyntaxKind.PlusPlusToken;
  const next = write(scope.build.apply(rises ? "+" : "-", old, 1));
  return ts.isPrefixUnaryExpression(node) ? next : old;
}

/** `[x, y]`, as people write it to declare or assign several variables at once. */
function readList(scope: Scope, node: ts.ArrayLiteralExpression): Value {
  const items = scope.inOrder(node.elements.map((element) => () => readValue(scope, element)));
  const held = items.map((item) => (isExpression(item) ? scope.hold(item) : item));
  return { kind: "record", member: (key) => (/^\d+$/.test(key) ? held[Number(key)] : undefined) };
}

/** `[x, y] = [y, x]`. Only variables may stand on the left. */
function readListAssignment(scope: Scope, targets: ts.ArrayLiteralExpression, right: ts.Expression): Value {
  const list = readValue(scope, right);
  targets.elements.forEach((target, n) => {
    if (!ts.isIdentifier(target) || list.kind !== "record") scope.refuse(targets);
    placeOf(scope, target).write(scope.scalar(target, memberOf(scope, right, list, String(n))));
  });
  return list;
}

function readBrackets(scope: Scope, node: ts.ElementAccessExpression): Value {
  const owner = readValue(scope, node.expression);
  const key = unwrapped(node.argumentExpression);
  if (ts.isStringLiteralLike(key)) return memberOf(scope, node, owner, key.text);
  const index = readScalar(scope, key);
  if (owner.kind === "array") return sub(scope, node, owner, index);
  if (index.kind === "constant") return memberOf(scope, node, owner, String(index.value));
  return scope.refuse(node, "a list is indexed by a value that is not a constant: pass it as an Array1D");
}

/** Reads an expression. Its effects and checks are emitted as statements, and what is left is pure. */
export function readValue(scope: Scope, wrapped: ts.Expression): Value {
  const node = unwrapped(wrapped);
  const target = targetOf(node);
  if (target && ts.isArrayLiteralExpression(target) && ts.isBinaryExpression(node))
    return readListAssignment(scope, target, node.right);
  if (target) return readAssignment(scope, node, target);
  if (ts.isArrayLiteralExpression(node)) return readList(scope, node);
  if (ts.isNumericLiteral(node)) return constant(Number(node.text));
  if (node.kind === ts.SyntaxKind.TrueKeyword) return constant(true);
  if (node.kind === ts.SyntaxKind.FalseKeyword) return constant(false);
  if (ts.isIdentifier(node)) return readName(scope, node);
  if (ts.isPropertyAccessExpression(node))
    return memberOf(scope, node, readValue(scope, node.expression), node.name.text);
  if (ts.isElementAccessExpression(node)) return readBrackets(scope, node);
  if (ts.isCallExpression(node)) return readCall(scope, node);
  if (ts.isPrefixUnaryExpression(node)) return readUnary(scope, node);
  if (ts.isBinaryExpression(node)) return readBinary(scope, node);
  if (!ts.isConditionalExpression(node)) scope.refuse(node);
  const test = readCondition(scope, node.condition);
  return choose(
    scope,
    node,
    test,
    () => readScalar(scope, node.whenTrue),
    () => readScalar(scope, node.whenFalse),
  );
}
