// The loop statements.

import { ts } from "ts-morph";
import { assign, branch, goesOn, op, variable } from "../ir/build.js";
import type { Block, Expression, Label, Statement, Variable } from "../ir/nodes.js";
import { nodesIn, statementsIn } from "../ir/rewrite.js";
import { converted, isInDoubt } from "./conversions.js";
import { condition } from "./expressions.js";
import { axisNamed, count, eachCharacter, eachElement, eachItem, eachThrough, indexAt } from "./iteration.js";
import { ANY_LIST, isList } from "./lists.js";
import type { Lowering } from "./lowering.js";
import { nameTarget } from "./names.js";
import { assignTo, bindName } from "./patterns.js";
import { read, realise } from "./slots.js";
import { mayBeArray } from "./source/candidates.js";
import { expectedAt } from "./source/guesses.js";
import { constantOf } from "./source/symbols.js";
import { bare, isStep } from "./source/syntax.js";
import { isScalar, tupleOf, type Value } from "./values.js";
import { loadAt, positionOf, relyOn, relyOnWhole, replay, subAt } from "./views.js";

const Kind = ts.SyntaxKind;

/** A tuple that is written in place is visited by writing the body out for each item. */
const MAX_WRITTEN_OUT = 32;

/** Emits one iteration of the source's loop. */
type Iterate = () => void;

export function declareAll(cx: Lowering, list: ts.VariableDeclarationList): void {
  if (list.flags & ts.NodeFlags.Using) cx.unsupported(list);
  for (const { name, initializer } of list.declarations) {
    if (initializer) bindName(cx, name, cx.value(initializer));
    else if (list.flags & ts.NodeFlags.BlockScoped)
      bindName(cx, name, { kind: "constant", type: "any", value: undefined });
  }
}

const leaveUnless = (cx: Lowering, test: ts.Expression | undefined, label: Label): void =>
  test && cx.emit(branch(op("not", op("truthy", condition(cx, test))), [{ kind: "break", label }]));

function repeat(cx: Lowering, body: () => void): void {
  cx.depth++;
  const block = cx.collect(body);
  cx.depth--;
  cx.emit({ kind: "loop", body: block });
}

interface Counting {
  readonly name: ts.Identifier;
  readonly end: ts.Expression;
  readonly step: number;
  readonly isInclusive: boolean;
}

/** What the head of a `for` says, if it steps one variable by a constant towards an end. */
function countingOf(cx: Lowering, { condition: test, incrementor }: ts.ForStatement): Counting | undefined {
  if (!test || !incrementor || !ts.isBinaryExpression(test)) return undefined;
  let [name, step]: [ts.Node, unknown] = [incrementor, undefined];
  if (isStep(incrementor)) [name, step] = [incrementor.operand, incrementor.operator === Kind.PlusPlusToken ? 1 : -1];
  else if (ts.isBinaryExpression(incrementor)) {
    const sign = { [Kind.PlusEqualsToken]: 1, [Kind.MinusEqualsToken]: -1 }[incrementor.operatorToken.kind as number];
    const by = constantOf(cx.checker, incrementor.right, cx.baked);
    [name, step] = [incrementor.left, sign && typeof by === "number" && sign * by];
  }
  if (
    !ts.isIdentifier(name) ||
    typeof step !== "number" ||
    !Number.isInteger(step) ||
    step === 0 ||
    Math.abs(step) > 2 ** 20
  )
    return undefined;
  const { text } = name;
  const [isLeft, isRight] = [test.left, test.right].map((side) => ts.isIdentifier(side) && side.text === text);
  const [strict, inclusive] =
    step > 0 === isLeft
      ? [Kind.LessThanToken, Kind.LessThanEqualsToken]
      : [Kind.GreaterThanToken, Kind.GreaterThanEqualsToken];
  const { kind } = test.operatorToken;
  // `+=` would join a string, where `++` makes it a number.
  const isNumber = cx.hintAt(name).kind === "number" || (cx.hintAt(name).kind === "unknown" && isStep(incrementor));
  if (isLeft === isRight || (kind !== strict && kind !== inclusive) || !isNumber) return undefined;
  return { name, end: isLeft ? test.right : test.left, step, isInclusive: kind === inclusive };
}

/** Whether evaluating `head` again after `body` is sure to give the same, and to do nothing. */
function isInvariant(head: Block, body: Block, counter: Variable): boolean {
  const [own, others] = [statementsIn(head), statementsIn(body)];
  const assigned = new Set<Expression>([
    counter,
    ...others.flatMap((it) => (it.kind === "assign" ? [it.variable] : [])),
  ]);
  const declared = new Set(own.flatMap((it) => (it.kind === "let" ? [it.variable] : [])));
  const changes = (block: Block): boolean =>
    statementsIn(block).some((it) => it.kind === "store") ||
    nodesIn(block).some((it) => it.kind === "host" && (it.effect === "writes" || it.effect === "opaque"));
  if (changes(head) || own.some((it) => it.kind === "assign" && !declared.has(it.variable))) return false;
  const isDisturbed = changes(body);
  return nodesIn(head).every(
    (it) =>
      !assigned.has(it) &&
      !(isDisturbed && (it.kind === "load" || (it.kind === "host" && it.effect === "reads" && !it.expected))),
  );
}

function lowerCounted(
  cx: Lowering,
  { name, end, step, isInclusive }: Counting,
  iterate: Iterate,
  exit: Label,
): boolean {
  let first: Value | undefined;
  const [reading] = cx.collect(() => (first = nameTarget(cx, name).read()));
  const held = reading?.kind === "let" && reading.variable === first ? reading.value : undefined;
  if (held?.kind !== "variable" || isInDoubt(cx, held)) return false;

  let last: Expression = held;
  const head = cx.collect(() => (last = converted(cx, cx.value(end), undefined)));
  cx.depth++;
  const body = cx.collect(iterate);
  cx.depth--;
  const isStepped = statementsIn(body).some((it) => it.kind === "assign" && it.variable === held);
  if (!isStepped && isInvariant(head, body, held)) {
    const counter = variable(name.text, "any");
    cx.block.push(...head);
    const steps: Statement[] = [assign(held, counter), ...body, assign(held, op("add", counter, step))];
    cx.emit({ kind: "for", counter, start: cx.bind(held), end: last, step, isInclusive, body: steps });
    return true;
  }
  repeat(cx, () => {
    const at = cx.bind(held);
    cx.block.push(...head);
    const test = goesOn(at, { end: last, step, isInclusive });
    cx.block.push(
      branch(op("not", test), [{ kind: "break", label: exit }]),
      ...body,
      assign(held, op("add", held, step)),
    );
  });
  return true;
}

function lowerFor(cx: Lowering, node: ts.ForStatement, iterate: Iterate, exit: Label): void {
  const { initializer, incrementor } = node;
  if (initializer && ts.isVariableDeclarationList(initializer)) declareAll(cx, initializer);
  else if (initializer) cx.value(initializer);
  const counting = countingOf(cx, node);
  if (counting && lowerCounted(cx, counting, iterate, exit)) return;
  repeat(cx, () => {
    leaveUnless(cx, node.condition, exit);
    iterate();
    if (incrementor) cx.value(incrementor);
  });
}

/** `for…of` over what a method such as `values` gives. It says whether it knew the method. */
function lowerIterator(cx: Lowering, node: ts.Expression, visit: (item: Value) => void): boolean {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  const { name, expression } = node.expression;
  const hint = mayBeArray(cx.checker, expression)
    ? expectedAt(cx.checker, expression, cx.typeOf(expression))[0]
    : cx.hintAt(expression);
  if (!["values", "entries", "keys", "along"].includes(name.text) || !(hint.kind === "view" || isList(hint)))
    return false;
  const value = cx.value(expression);
  const axis = node.arguments[0] && constantOf(cx.checker, node.arguments[0], cx.baked);
  if (isList(hint) && (isScalar(value) || value.kind === "captured")) {
    eachThrough(cx, value, hint, name.text, visit);
  } else if (value.kind !== "view") cx.unsupported(node);
  else if (name.text !== "along") {
    relyOn(cx, value, name.text);
    eachElement(cx, value, (steps) => {
      const element = loadAt(cx, value, positionOf(cx, value, steps));
      visit(
        name.text === "values" ? element : tupleOf([tupleOf(indexAt(cx, value, steps), undefined), element], undefined),
      );
    });
  } else if (value.captured && typeof axis === "string") {
    const [base, extent] = axisNamed(cx, value.captured, axis);
    count(cx, axis, extent!, (step) => visit(cx.op("add", base!, step)));
  } else cx.unsupported(node);
  return true;
}

function lowerForOf(cx: Lowering, node: ts.ForOfStatement, iterate: Iterate): void {
  const { initializer } = node;
  if (node.awaitModifier) cx.unsupported(node);
  const visit = (item: Value): void => {
    const block = cx.collect(() => {
      if (ts.isVariableDeclarationList(initializer)) bindName(cx, initializer.declarations[0]!.name, item);
      else assignTo(cx, initializer, initializer, () => item);
      iterate();
    });
    cx.block.push(...block);
  };
  if (lowerIterator(cx, bare(node.expression), visit)) return;
  const value = cx.value(node.expression);
  const hint = value.kind === "captured" ? value.hint : cx.hintAt(node.expression);
  if (value.kind === "view") {
    const { base, extent } = value.axes[0]!;
    relyOn(cx, value, "sub");
    relyOnWhole(cx, value);
    count(cx, "i", extent, (step) => visit(subAt(cx, value, step, replay(value, "sub", [cx.op("add", base, step)]))));
  } else if (value.kind === "record" && value.isTuple && value.fields.size <= MAX_WRITTEN_OUT) {
    for (const field of value.fields.values()) visit(read(cx, field));
  } else if (isList(hint)) eachItem(cx, value.kind === "captured" ? value : realise(cx, value), hint, visit);
  else if (value.kind === "captured" && hint.kind === "string") eachCharacter(cx, value, node, visit);
  else if (hint.kind === "string") eachItem(cx, realise(cx, value), ANY_LIST, visit);
  else cx.unsupported(node);
}

/** `names` are the loop's labels. */
export function lowerLoop(cx: Lowering, node: ts.IterationStatement, names: readonly string[]): void {
  const exit = { name: names[0] ?? "done" };
  const iterate = (): void => {
    const { jumps } = cx;
    const next = { name: "next" };
    cx.jumps = [{ names, isBreakable: true, exit, next }, ...jumps];
    cx.emit({ kind: "labelled", label: next, body: cx.collect(() => cx.rules.statement(cx, node.statement)) });
    cx.jumps = jumps;
  };
  const body = cx.collect(() => {
    if (ts.isForStatement(node)) lowerFor(cx, node, iterate, exit);
    else if (ts.isForOfStatement(node)) lowerForOf(cx, node, iterate);
    else if (ts.isWhileStatement(node)) repeat(cx, () => (leaveUnless(cx, node.expression, exit), iterate()));
    else if (ts.isDoStatement(node)) repeat(cx, () => (iterate(), leaveUnless(cx, node.expression, exit)));
    else cx.unsupported(node);
  });
  cx.emit({ kind: "labelled", label: exit, body });
}
