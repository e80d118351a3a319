// Expressions, in JavaScript's order of evaluation.

import { ts } from "ts-morph";
import { constant, FALSE, host, UNDEFINED } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { builtInConstant, builtInFunction, globalName } from "./built-ins.js";
import { argumentsOf, callbackOf, lowerGlobalCall, lowerMethodCall, lowerNew } from "./calls.js";
import { runtime } from "./captures.js";
import { converted, inPlace, isUnproved, mayBeObject } from "./conversions.js";
import { globalPath, globalTarget } from "./globals.js";
import { steadyOr } from "./inline.js";
import type { Lowering } from "./lowering.js";
import { elementTarget, memberTarget } from "./members.js";
import { nameTarget, namespaceMember, readThis } from "./names.js";
import { assignTo, isPattern, keyOf, targetAt } from "./patterns.js";
import { selectorOf } from "./ranges.js";
import { choose, createSlot, read, realise, truthOf, write } from "./slots.js";
import { ARITHMETIC, COMPOUND, isGlobal } from "./source/symbols.js";
import { bare, isAssignment, isStep, quote, type FunctionNode } from "./source/syntax.js";
import { isScalar, type RecordValue, type Slot, type Value } from "./values.js";

const Kind = ts.SyntaxKind;

const scalar = (cx: Lowering, node: ts.Expression): Expression => realise(cx, cx.value(node));

const refuseBigint = (cx: Lowering, node: ts.Node): never =>
  cx.refuse(`${quote(node)} is a bigint`, "work with numbers");

const withoutBigint = (cx: Lowering, node: ts.Node, value: Value): Value =>
  isUnproved(cx, value, node) && cx.hintAt(node).kind === "bigint" ? refuseBigint(cx, node) : value;

function isNullish(cx: Lowering, value: Value): Expression {
  const object = value.kind === "captured" ? value.object : isScalar(value) && value.type === "any" && value;
  return object ? cx.op("either", cx.test("eq", object, UNDEFINED), cx.test("eq", object, constant(null))) : FALSE;
}

function equality(cx: Lowering, node: ts.BinaryExpression, left: Value, right: Value, isStrict: boolean): Expression {
  const nullish = [left, right].findIndex(
    (it) => it.kind === "constant" && (it.value === undefined || it.value === null),
  );
  const other = nullish === 0 ? right : left;
  if (nullish >= 0 && (!isStrict || !(isScalar(other) || other.kind === "captured"))) return isNullish(cx, other);
  const operands = [realise(cx, left), realise(cx, right)];
  if (isStrict) return cx.test("eq", ...operands);
  const converts = mayBeObject(cx, left, node.left) || mayBeObject(cx, right, node.right);
  if (converts) cx.open(`${quote(node)} may convert an object`, "compare with `===`");
  return cx.host("looseEquals", [], operands, converts ? "opaque" : "reads", "bool");
}

/** `left`, an operator, and what `right` evaluates. */
function combine(cx: Lowering, node: ts.BinaryExpression, kind: ts.SyntaxKind, left: Value, right: () => Value): Value {
  if (kind === Kind.CommaToken) return right();
  if (kind === Kind.QuestionQuestionToken)
    return (
      (node.operatorToken.kind === kind && steadyOr(cx, left, node.right, [undefined, null])) ||
      choose(cx, node, isNullish(cx, left), right, () => left)
    );
  if (kind === Kind.AmpersandAmpersandToken || kind === Kind.BarBarToken) {
    const isAnd = kind === Kind.AmpersandAmpersandToken;
    const kept = (): Value => (isScalar(left) && left.type === "bool" ? constant(!isAnd) : left);
    return choose(cx, node, truthOf(cx, left), isAnd ? right : kept, isAnd ? kept : right);
  }
  const value = right();
  const isStrict = kind === Kind.EqualsEqualsEqualsToken || kind === Kind.ExclamationEqualsEqualsToken;
  if (kind === Kind.EqualsEqualsEqualsToken || kind === Kind.EqualsEqualsToken)
    return equality(cx, node, left, value, isStrict);
  if (isStrict || kind === Kind.ExclamationEqualsToken) return cx.op("not", equality(cx, node, left, value, isStrict));
  if (kind === Kind.InKeyword)
    return cx.host("in", [], [converted(cx, left, node.left, "string"), realise(cx, value)], "reads", "bool");
  if (kind === Kind.InstanceOfKeyword)
    return cx.host("instanceof", [], [realise(cx, left), realise(cx, value)], "reads", "bool");
  const operator = ARITHMETIC.get(kind);
  const kept = operator && inPlace(cx, operator, [left, node.left], [value, node.right]);
  if (kept) return kept;
  const preferred = kind === Kind.PlusToken ? "default" : "number";
  const [a, b] = [converted(cx, left, node.left, preferred), converted(cx, value, node.right, preferred)];
  if (operator) return cx.op(operator, a, b);
  if (kind === Kind.LessThanToken || kind === Kind.LessThanEqualsToken)
    return cx.op(kind === Kind.LessThanToken ? "lt" : "le", a, b);
  return cx.op(kind === Kind.GreaterThanToken ? "lt" : "le", b, a);
}

function assignment(cx: Lowering, node: ts.BinaryExpression): Value {
  const kind = COMPOUND.get(node.operatorToken.kind);
  if (kind === undefined) {
    let value: Value = UNDEFINED;
    assignTo(cx, node.left, node.right, () => (value = cx.value(node.right)));
    return value;
  }
  const target = targetAt(cx, node.left);
  const stored = (value: Value): Value => (target.write(value), value);
  if (ARITHMETIC.has(kind)) return stored(combine(cx, node, kind, target.read(), () => cx.value(node.right)));
  return combine(cx, node, kind, target.read(), () => stored(cx.value(node.right)));
}

function binary(cx: Lowering, root: ts.BinaryExpression): Value {
  // A long sum leans to the left, and must not use a frame of the stack for each term.
  const chain: ts.BinaryExpression[] = [];
  let first: ts.Expression = root;
  for (; ts.isBinaryExpression(first) && !isAssignment(first); first = bare((first as ts.BinaryExpression).left))
    chain.push(first);
  return chain.reduceRight(
    (left, node) => combine(cx, node, node.operatorToken.kind, left, () => cx.value(node.right)),
    cx.value(first),
  );
}

/** The truth of an expression. `&&` and `||` then give booleans, whatever their operands are. */
export function condition(cx: Lowering, given: ts.Expression): Expression {
  const node = bare(given);
  const kind = ts.isBinaryExpression(node) && node.operatorToken.kind;
  if (kind !== Kind.AmpersandAmpersandToken && kind !== Kind.BarBarToken) return truthOf(cx, cx.value(node));
  const { left, right } = node as ts.BinaryExpression;
  return combine(cx, node as ts.BinaryExpression, kind, asBool(cx, condition(cx, left)), () =>
    condition(cx, right),
  ) as Expression;
}

const asBool = (cx: Lowering, test: Expression): Expression => (test.type === "bool" ? test : cx.op("truthy", test));

function unary(cx: Lowering, node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Value {
  const { operator, operand } = node;
  if (isStep(node)) {
    const target = targetAt(cx, operand);
    const [old, by] = [withoutBigint(cx, operand, target.read()), operator === Kind.PlusPlusToken ? 1 : -1];
    // What has no type may also be a bigint.
    const stepped = (value: Expression, step: number): Expression => cx.bind(runtime("stepped", value, constant(step)));
    const isInDoubt = mayBeObject(cx, old, operand);
    const before = isInDoubt ? stepped(converted(cx, old, operand), 0) : cx.op("toNumber", converted(cx, old, operand));
    const after = isInDoubt ? stepped(before, by) : cx.op("add", before, by);
    target.write(after);
    return ts.isPrefixUnaryExpression(node) ? after : before;
  }
  if (operator === Kind.ExclamationToken) return cx.op("not", asBool(cx, condition(cx, operand)));
  const value = converted(cx, cx.value(operand), operand);
  if (operator === Kind.MinusToken && value.kind === "constant" && typeof value.value === "number")
    return constant(-value.value);
  return operator === Kind.TildeToken
    ? cx.op("xor", value, -1)
    : cx.op(operator === Kind.MinusToken ? "neg" : "toNumber", value);
}

function fieldsOf(cx: Lowering, node: ts.ArrayLiteralExpression | ts.ObjectLiteralExpression): [string, Value][] {
  if (ts.isArrayLiteralExpression(node)) return argumentsOf(cx, node.elements).map((item, n) => [String(n), item]);
  return node.properties.flatMap((property): [string, Value][] => {
    if (ts.isPropertyAssignment(property)) return [[keyOf(cx, property.name), cx.value(property.initializer)]];
    if (ts.isShorthandPropertyAssignment(property)) return [[keyOf(cx, property.name), cx.value(property.name)]];
    const spread = ts.isSpreadAssignment(property) ? cx.value(property.expression) : undefined;
    return spread?.kind === "record"
      ? [...spread.fields].map(([key, field]) => [key, read(cx, field)])
      : cx.unsupported(property);
  });
}

function literal(cx: Lowering, node: ts.ArrayLiteralExpression | ts.ObjectLiteralExpression): Value {
  const isTuple = ts.isArrayLiteralExpression(node);
  const fields = new Map(fieldsOf(cx, node));
  if (cx.lessons.boxed.has(node)) {
    const items = [...fields.values()].map((item) => realise(cx, item));
    const made = cx.host(isTuple ? "array" : "object", isTuple ? [] : [...fields.keys()], items);
    cx.fresh.add(made);
    return made;
  }
  const held = ([key, value]: [string, Value]): [string, Value | Slot] => {
    if (!cx.lessons.mutated.has(node)) return [key, value];
    const slot = createSlot(cx, isTuple ? `item${key}` : key, node);
    write(cx, slot, value);
    return [key, slot];
  };
  return { kind: "record", origin: node, isTuple, fields: new Map([...fields].map(held)) } satisfies RecordValue;
}

/** Evaluates the object of an access or a call, and goes on with it unless `?.` finds nothing. */
function chained(
  cx: Lowering,
  node: ts.PropertyAccessExpression | ts.ElementAccessExpression | ts.CallExpression,
  then: (object: Value) => Value,
): Value {
  const step = (object: Value): Value =>
    node.questionDotToken
      ? choose(
          cx,
          node,
          isNullish(cx, object),
          () => UNDEFINED,
          () => then(object),
        )
      : then(object);
  const inner = node.expression;
  return ts.isOptionalChain(node) && ts.isOptionalChain(inner) ? link(cx, inner, step) : step(cx.value(inner));
}

/** One link of a chain of accesses and calls. `then` is the rest of the chain, which `?.` may skip. */
function link(cx: Lowering, node: ts.Expression, then: (value: Value) => Value): Value {
  const known =
    ts.isPropertyAccessExpression(node) &&
    (builtInConstant(globalName(cx, node) ?? "") ?? namespaceMember(cx, node)?.read());
  if (known) return then(known);
  // What follows a `?.` in the path must be skipped with it.
  const path = ts.isOptionalChain(node) && ts.isOptionalChain(node.parent) ? undefined : globalPath(cx, node);
  if (path) return then(globalTarget(cx, path, node).read());
  if (ts.isElementAccessExpression(node))
    return chained(cx, node, (object) => then(elementTarget(cx, node, object).read()));
  if (ts.isPropertyAccessExpression(node)) {
    return chained(cx, node, (value) =>
      then(memberTarget(cx, { value, type: cx.typeOf(node.expression) }, node.name.text, node).read()),
    );
  }
  if (!ts.isCallExpression(node)) return cx.unsupported(node);
  const callee = bare(node.expression);
  if (node.questionDotToken) {
    if (!ts.isIdentifier(callee)) cx.unsupported(node);
    return chained(cx, node, () => then(callbackOf(cx, callee, node)(argumentsOf(cx, node.arguments))));
  }
  if (ts.isElementAccessExpression(callee) || callee.getText() === "eval") cx.unsupported(node);
  const isBuiltIn = !!builtInFunction(cx, globalName(cx, callee) ?? "");
  const global = isBuiltIn || ts.isOptionalChain(node) ? undefined : globalPath(cx, callee);
  if (global) return then(lowerGlobalCall(cx, global, node));
  const isMethod = ts.isPropertyAccessExpression(callee) && !isBuiltIn && !namespaceMember(cx, callee);
  if (isMethod) return chained(cx, callee, (object) => then(lowerMethodCall(cx, node, callee, object)));
  return then(callbackOf(cx, callee, node)(argumentsOf(cx, node.arguments)));
}

export function template(node: ts.TemplateExpression, part: (node: ts.Expression) => Expression): Expression {
  const texts = [node.head, ...node.templateSpans.map((span) => span.literal)].map(({ text }) => text);
  return host(
    "template",
    texts,
    node.templateSpans.map((span) => part(span.expression)),
  );
}

export function lowerExpression(cx: Lowering, given: ts.Expression): Value {
  const node = bare(given);
  if (ts.isNumericLiteral(node)) return constant(Number(node.text));
  if (ts.isStringLiteralLike(node)) return constant(node.text);
  if (node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword)
    return constant(node.kind === Kind.TrueKeyword);
  if (node.kind === Kind.NullKeyword) return constant(null);
  if (node.kind === Kind.ThisKeyword) return readThis(cx, node);
  if (ts.isBinaryExpression(node)) return isAssignment(node) ? assignment(cx, node) : binary(cx, node);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return unary(cx, node);
  if (ts.isConditionalExpression(node)) {
    return choose(
      cx,
      node,
      condition(cx, node.condition),
      () => cx.value(node.whenTrue),
      () => cx.value(node.whenFalse),
    );
  }
  if (isPattern(node)) return literal(cx, node);
  if (ts.isArrowFunction(node) || (ts.isFunctionExpression(node) && !node.name))
    return { kind: "closure", node: node as FunctionNode, scope: cx.scope };
  if (ts.isTemplateExpression(node))
    return cx.bind(template(node, (part) => converted(cx, cx.value(part), part, "string")));
  if (ts.isTypeOfExpression(node) && !isGlobal(cx.checker, bare(node.expression)))
    return cx.host("typeof", [], [scalar(cx, node.expression)], "none");
  if (ts.isVoidExpression(node)) return (cx.value(node.expression), UNDEFINED);
  if (ts.isNewExpression(node)) return lowerNew(cx, node);
  if (ts.isBigIntLiteral(node)) return refuseBigint(cx, node);
  return withoutBigint(
    cx,
    node,
    selectorOf(cx, node) ?? (ts.isIdentifier(node) ? nameTarget(cx, node).read() : link(cx, node, (value) => value)),
  );
}
