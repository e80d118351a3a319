import { ts } from "ts-morph";
import { constant } from "../builder.js";
import type { Expression } from "../ir.js";
import { operators } from "../operators.js";
import { completes } from "../walk.js";
import { callMethod } from "./arrays.js";
import { readScalars, readValue } from "./expressions.js";
import { bind, isConst, isGlobal } from "./names.js";
import { isExpression, NOTHING, unwrapped, type Frame, type Scope, type Value } from "./scope.js";
import { emitBlock, readStatement } from "./statements.js";

export type FunctionNode = (ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction) & {
  readonly body: ts.ConciseBody;
};

/** The function that a declaration gives its name for good, if it does. */
export function functionOf(declaration: ts.Node): FunctionNode | undefined {
  const node = isConst(declaration) && declaration.initializer ? unwrapped(declaration.initializer) : declaration;
  const isFunction = ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node) || ts.isArrowFunction(node);
  return isFunction && node.body ? (node as FunctionNode) : undefined;
}

/** Refuses a function that does not simply run to its end. */
export function checkPlain(scope: Scope, node: FunctionNode): void {
  const isAsync = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Async;
  if (node.asteriskToken || isAsync) scope.refuse(node, "async functions and generators are not supported");
}

/** Writes a helper's body in the place of its call. */
function inline(scope: Scope, call: ts.CallExpression, node: FunctionNode): Value {
  checkPlain(scope, node);
  if (scope.frames.some((frame) => frame.node === node)) scope.refuse(call, "recursion is not supported");
  const given = scope.inOrder(call.arguments.map((argument) => () => readValue(scope, argument)));
  const args = given.map((value) => (isExpression(value) ? scope.hold(value) : value));
  const frame: Frame = { node, end: scope.build.name("helper"), loops: [] };
  scope.frames.push(frame);
  try {
    node.parameters.forEach((parameter, n) => {
      const fallback = (): Value =>
        readValue(scope, parameter.initializer ?? scope.refuse(call, "an argument is missing"));
      if (parameter.dotDotDotToken || parameter.name.getText() === "this") scope.refuse(parameter);
      bind(scope, parameter.name, args[n] ?? fallback());
    });
    const { body } = node;
    if (!ts.isBlock(body)) return readValue(scope, body);

    // A single `return` at the end needs no variable, so its value stays visible to the proof.
    const last = body.statements.at(-1);
    const tail = last && ts.isReturnStatement(last) ? last : undefined;
    const [value, statements] = scope.capture(() => {
      for (const statement of body.statements) if (statement !== tail) readStatement(scope, statement);
      if (tail && (frame.result ?? frame.returnsNothing)) readStatement(scope, tail);
      else return tail?.expression ? readValue(scope, tail.expression) : NOTHING;
      return undefined;
    });
    const { result } = frame;
    if (result)
      scope.emit({ kind: "declare", variable: result.variable, value: constant(result.type === "number" && 0) });
    emitBlock(scope, frame.end!, statements);
    if (!result) return value ?? NOTHING;
    return frame.returnsNothing || completes(statements) ? NOTHING : { ...result };
  } finally {
    scope.frames.pop();
  }
}

function callMath(scope: Scope, node: ts.CallExpression, name: string): Expression {
  const operator = `Math.${name}`;
  if (!operators.has(operator)) scope.refuse(node, `${operator} is not supported`);
  const args = readScalars(scope, node.arguments).map((value) => scope.number(value));
  if ((name === "min" || name === "max") && args.length > 0)
    return args.reduce((a, b) => scope.build.apply(operator, a, b));
  const { length } = Reflect.get(Math, name) as () => number;
  const fits = name === "hypot" ? args.length > 0 : args.length === length;
  return fits ? scope.build.apply(operator, ...args) : scope.refuse(node, `${operator} takes ${length} arguments`);
}

/** `Number(x)` and the tests of `Number`, in terms of other operators. */
function callNumber(scope: Scope, node: ts.CallExpression, name: string): Expression {
  const { build } = scope;
  const [argument, extra] = readScalars(scope, node.arguments);
  if (!argument || extra) scope.refuse(node);
  if (name === "Number") return scope.number(argument);
  if (argument.type !== "number") scope.refuse(node);
  const x = scope.hold(argument);
  const isFinite = build.apply("<", build.apply("Math.abs", x), Infinity);
  if (name === "isNaN") return build.apply("not", build.apply("===", x, x));
  if (name === "isInteger") return build.apply("&&", isFinite, build.apply("===", build.apply("Math.floor", x), x));
  return name === "isFinite" ? isFinite : scope.refuse(node);
}

export function readCall(scope: Scope, node: ts.CallExpression): Value {
  const callee = unwrapped(node.expression);
  const refuse = (): never =>
    scope.refuse(
      node,
      `it calls ${callee.getText().slice(0, 40)}, which is not an accessor, part of Math, or a function of this file`,
    );
  if (ts.isPropertyAccessExpression(callee)) {
    const name = callee.name.text;
    if (isGlobal(scope, callee.expression, "Math")) return callMath(scope, node, name);
    if (isGlobal(scope, callee.expression, "Number")) return callNumber(scope, node, name);
    if (!scope.checker.getTypeAtLocation(callee.expression).getProperty("storage")) refuse();
    const owner = readValue(scope, callee.expression);
    if (owner.kind !== "array") return refuse();
    const isKnown = /^([gs]et(Unchecked)?|sub|contains)$/.test(name);
    return callMethod(scope, node, owner, name, isKnown ? readScalars(scope, node.arguments) : []);
  }
  if (!ts.isIdentifier(callee)) return refuse();
  if (["Number", "isNaN", "isFinite"].some((name) => isGlobal(scope, callee, name)))
    return callNumber(scope, node, callee.text);
  const symbol = scope.symbolOf(callee);
  const helper = symbol.declarations?.map(functionOf).find(Boolean);
  return helper?.getSourceFile() === scope.file && scope.assignmentsTo(symbol) === 0
    ? inline(scope, node, helper)
    : refuse();
}
