import { ts } from "ts-morph";
import { constant, isInvariant } from "../builder.js";
import { Unsupported, type Expression, type Statement } from "../ir.js";
import { hasLoop } from "../walk.js";
import { axesLeft } from "./arrays.js";
import { readCondition, readScalar, readValue } from "./expressions.js";
import { bind } from "./names.js";
import { targetOf, unwrapped, type Scope } from "./scope.js";
import { emitBlock, readDeclarations, readStatement } from "./statements.js";

/** Loops of up to this many turns are written out, so that the loop around them is the innermost. */
const MAX_UNROLLED = 8;
/** The most copies that nested unrolling may make: a 5×5×5 neighbourhood. */
const MAX_COPIES = 125;
const MAX_STEP = 2 ** 16;

/** The head of a counted loop. `name` gives the loop's variable a value. */
interface Head {
  readonly start: Expression;
  readonly limit: Expression;
  readonly step: number;
  readonly hint: string;
  readonly name: (value: Expression) => void;
}

/** The value of an expression, unless reading it has effects or cannot be done here. */
function pure(scope: Scope, node: ts.Expression): Expression | undefined {
  try {
    const [value, statements] = scope.capture(() => readScalar(scope, node));
    return statements.length === 0 && value.type === "number" ? value : undefined;
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

/** The conditions under which a linear expression is never -0, which an integer counter could not hold. */
function withoutNegativeZero(scope: Scope, value: Expression): Expression[] | undefined {
  if (value.kind === "read") return value.variable.value ? withoutNegativeZero(scope, value.variable.value) : [];
  if (value.kind !== "operation") return value.kind === "constant" && Object.is(value.value, -0) ? undefined : [];
  const [a, b] = value.operands.map((operand) => withoutNegativeZero(scope, operand));
  if (value.operator === ">>") return [];
  if (value.operator === "+") return a ?? b;
  if (value.operator === "-") return a;
  if (!a || !b) return undefined;
  if (value.operator !== "*") return [...a, ...b];
  const factor = value.operands.find(isInvariant);
  const isPositive = factor && scope.build.apply("<", 0, factor);
  return isPositive && (isPositive.kind !== "constant" || isPositive.value) ? [...a, ...b, isPositive] : undefined;
}

function stepOf(scope: Scope, node: ts.Expression): number | undefined {
  if (!ts.isBinaryExpression(node))
    return (node as ts.PrefixUnaryExpression).operator === ts.SyntaxKind.PlusPlusToken ? 1 : -1;
  const sign = { "+=": 1, "-=": -1 }[ts.tokenToString(node.operatorToken.kind)!];
  const size = sign && pure(scope, node.right);
  const step = size && size.kind === "constant" ? sign * Number(size.value) : 0;
  return Number.isInteger(step) && step !== 0 && Math.abs(step) <= MAX_STEP ? step : undefined;
}

/** The head of `for (let i = start; i < end; i += step)` and its like, where the body leaves all of it alone. */
function countedHead(scope: Scope, { initializer, condition, incrementor }: ts.ForStatement): Head | undefined {
  const { build, linear } = scope;
  const isLet = initializer && ts.isVariableDeclarationList(initializer) && initializer.flags & ts.NodeFlags.Let;
  const [declaration, second] = isLet ? initializer.declarations : [];
  const test = condition && unwrapped(condition);
  const change = incrementor && unwrapped(incrementor);
  if (
    !declaration?.initializer ||
    second ||
    !ts.isIdentifier(declaration.name) ||
    !test ||
    !change ||
    !ts.isBinaryExpression(test)
  )
    return undefined;

  const symbol = scope.symbolOf(declaration.name);
  const isCounter = (node: ts.Expression | undefined): boolean =>
    !!node && scope.checker.getSymbolAtLocation(unwrapped(node)) === symbol;
  const step = isCounter(targetOf(change)) && scope.assignmentsTo(symbol) === 1 ? stepOf(scope, change) : undefined;
  const onLeft = isCounter(test.left);
  const sign = ts.tokenToString(test.operatorToken.kind)!;
  if (
    !step ||
    !(onLeft || isCounter(test.right)) ||
    !/^[<>]=?$/.test(sign) ||
    (sign.startsWith("<") === onLeft) !== step > 0
  )
    return undefined;

  // An end that mentions the counter must not find the value that an earlier copy of this loop gave it.
  scope.values.delete(symbol);
  const [start, end] = [pure(scope, declaration.initializer), pure(scope, onLeft ? test.right : test.left)];
  if (!start || !end) return undefined;
  const isStrict = sign.length === 1;
  const whole = isInvariant(end) ? build.apply(isStrict === step > 0 ? "Math.ceil" : "Math.floor", end) : end;
  const limit = build.apply("+", whole, isStrict ? -Math.sign(step) : 0);
  const conditions = linear.formOf(start) && linear.formOf(limit) && withoutNegativeZero(scope, start);
  if (!conditions) return undefined;
  for (const required of conditions) scope.emit({ kind: "require", condition: required });
  return { start, limit, step, hint: declaration.name.text, name: (value) => scope.values.set(symbol, value) };
}

/** The head of `for (const y of image.along("y"))`. */
function alongHead(scope: Scope, node: ts.ForOfStatement): Head {
  const refuse = (): never =>
    scope.refuse(node, "for…of is supported only with a new variable, over a named array's along");
  const call = unwrapped(node.expression);
  const { initializer } = node;
  const isDeclared = ts.isVariableDeclarationList(initializer) && initializer.flags & ts.NodeFlags.BlockScoped;
  if (
    !isDeclared ||
    !ts.isCallExpression(call) ||
    !ts.isPropertyAccessExpression(call.expression) ||
    call.expression.name.text !== "along"
  )
    return refuse();
  const owner = readValue(scope, call.expression.expression);
  const [name] = call.arguments;
  if (owner.kind !== "array" || !name || !ts.isStringLiteralLike(name)) return refuse();
  const axis = axesLeft(owner).find((it) => owner.array.axes?.[it] === name.text) ?? refuse();
  const start = scope.build.base(owner.array, axis);
  const limit = scope.build.apply("-", scope.build.apply("+", start, scope.build.extent(owner.array, axis)), 1);
  return {
    start,
    limit,
    step: 1,
    hint: name.text,
    name: (value) => bind(scope, initializer.declarations[0]!.name, value),
  };
}

/** The turns of a short loop one after another, unless they hold a loop or are too many. */
function unrolled(scope: Scope, { start, limit, step, name }: Head, turn: () => void): Statement[] | undefined {
  if (start.kind !== "constant" || limit.kind !== "constant") return undefined;
  const turns = Math.floor((Number(limit.value) - Number(start.value)) / step) + 1;
  if (turns > MAX_UNROLLED || turns * scope.copies > MAX_COPIES) return undefined;
  const { copies } = scope;
  const all: Statement[] = [];
  scope.copies *= turns;
  try {
    for (let n = 0; n < turns && !hasLoop(all); n++) {
      all.push(...scope.capture(() => (name(constant(Number(start.value) + n * step)), turn()))[1]);
    }
  } finally {
    scope.copies = copies;
  }
  return hasLoop(all) ? undefined : all;
}

function emitCounted(scope: Scope, head: Head, turn: () => void, line: number): void {
  const copies = unrolled(scope, head, turn);
  if (copies) return scope.release([{ kind: "unrolled", line }, ...copies]);
  const { start, limit, step } = head;
  const counter = scope.build.variable(head.hint, "number", "counter");
  const [, body] = scope.capture(() => (head.name(counter), turn()));
  scope.emit({ kind: "counted", counter, start, limit, step, body, line });
}

/** Any other `for`, `while` or `do`. */
function emitRepeat(scope: Scope, node: ts.IterationStatement, turn: () => void, end: string): void {
  const head = ts.isForStatement(node) ? node : undefined;
  const test =
    ts.isWhileStatement(node) || ts.isDoStatement(node) ? node.expression : (head ?? scope.refuse(node)).condition;
  const initializer = head?.initializer;
  if (initializer && ts.isVariableDeclarationList(initializer)) readDeclarations(scope, initializer);
  else if (initializer) readValue(scope, initializer);
  const leaveUnlessTest = (): void => {
    const condition = test ? scope.build.apply("not", readCondition(scope, test)) : constant(false);
    if (condition.kind !== "constant" || condition.value)
      scope.emit({ kind: "if", condition, yes: [{ kind: "exit", label: end }], no: [] });
  };
  const [, body] = scope.capture(() => {
    for (const part of ts.isDoStatement(node) ? [turn, leaveUnlessTest] : [leaveUnlessTest, turn]) part();
    if (head?.incrementor) readValue(scope, head.incrementor);
  });
  scope.emit({ kind: "repeat", body, line: scope.lineOf(node) });
}

export function readLoop(scope: Scope, node: ts.IterationStatement, labels: readonly string[]): void {
  const end = scope.build.name("loop");
  const turn = (): void => {
    const next = scope.build.name("turn");
    const { loops } = scope.frame;
    loops.push({ labels, end, next });
    emitBlock(scope, next, scope.capture(() => readStatement(scope, node.statement))[1]);
    loops.pop();
  };
  const [, statements] = scope.capture(() => {
    const head = ts.isForOfStatement(node)
      ? alongHead(scope, node)
      : ts.isForStatement(node) && countedHead(scope, node);
    if (head) emitCounted(scope, head, turn, scope.lineOf(node));
    else emitRepeat(scope, node, turn, end);
  });
  emitBlock(scope, end, statements);
}
