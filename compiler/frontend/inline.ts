// Writes a function's body in place of a call.

import { ts } from "ts-morph";
import { constant, op, UNDEFINED } from "../ir/build.js";
import { Refusal, type Expression } from "../ir/nodes.js";
import { Retry, type Lowering } from "./lowering.js";
import { choose, createSlot, read, write } from "./slots.js";
import { constantOf, symbolOf } from "./source/symbols.js";
import { descendants, hasModifier, isOptedOut } from "./source/syntax.js";
import { isScalar, tupleOf, type Closure, type Frame, type Value } from "./values.js";

const MAX_NESTING = 24;

/** `value ?? fallback`, or a default, where the one comes from outside and the other is a constant. */
export function steadyOr(
  cx: Lowering,
  value: Value,
  fallback: ts.Expression,
  missing: readonly (null | undefined)[],
): Value | undefined {
  const usual =
    isScalar(value) && cx.steady.has(value) && !cx.setting.isGeneral
      ? constantOf(cx.checker, fallback, cx.baked)
      : undefined;
  if (usual === undefined || typeof usual === "string" || !isScalar(value)) return undefined;
  const tests = missing.map((it): Expression => op("eq", value, constant(it)));
  return cx.defaulted(
    value,
    tests.reduce((a, b) => op("either", a, b)),
    usual,
  );
}

/** A value, or its default if it is undefined. */
export function orDefault(cx: Lowering, value: Value, initializer: ts.Expression | undefined): Value {
  if (!initializer || !isScalar(value)) return value;
  if (value.kind === "constant") return value.value === undefined ? cx.value(initializer) : value;
  if (value.type !== "any") return value;
  return (
    steadyOr(cx, value, initializer, [undefined]) ??
    choose(
      cx,
      initializer,
      cx.bind(op("eq", value, UNDEFINED)),
      () => cx.value(initializer),
      () => value,
    )
  );
}

/** Whether control cannot reach the end of a statement. */
function leaves(node: ts.Statement | undefined): boolean {
  if (!node || ts.isReturnStatement(node) || ts.isThrowStatement(node)) return !!node;
  if (ts.isBlock(node)) return leaves(node.statements.at(-1));
  if (ts.isIfStatement(node)) return leaves(node.thenStatement) && leaves(node.elseStatement);
  const isEndless =
    (ts.isForStatement(node) && !node.condition) ||
    (ts.isWhileStatement(node) && node.expression.kind === ts.SyntaxKind.TrueKeyword);
  const clauses = ts.isSwitchStatement(node) ? node.caseBlock.clauses : undefined;
  const isCovered = clauses?.some(ts.isDefaultClause) && leaves(clauses.at(-1)!.statements.at(-1));
  return !!(isEndless || isCovered) && !descendants(node).some(ts.isBreakStatement);
}

function lowerBody(cx: Lowering, site: ts.Node, { node }: Closure, caller: Frame | undefined): Value {
  const { body } = node;
  if (!ts.isBlock(body)) return cx.value(body);
  const own = descendants(body, (it) => !ts.isFunctionLike(it));
  for (const declaration of own) {
    const isNamed =
      (ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration)) && ts.isIdentifier(declaration.name);
    const symbol = isNamed ? symbolOf(cx.checker, declaration.name) : undefined;
    if (!symbol || !(symbol.flags & ts.SymbolFlags.FunctionScopedVariable) || cx.scope.names.has(symbol)) continue;
    const slot = createSlot(cx, symbol.name, declaration);
    cx.scope.names.set(symbol, slot);
    write(cx, slot, UNDEFINED);
  }
  const frame = (cx.frame = { node, end: { name: "returned" }, result: createSlot(cx, "result", site), caller });
  const returns = own.filter(ts.isReturnStatement);
  const last = body.statements.at(-1);
  // With no early return, the result needs no variable, and an object keeps its identity.
  if (returns.every((it) => it === last)) {
    lowerStatements(
      cx,
      body.statements.filter((it) => !ts.isReturnStatement(it)),
    );
    return returns[0]?.expression ? cx.value(returns[0].expression) : UNDEFINED;
  }
  const block = cx.collect(() => {
    lowerStatements(cx, body.statements);
    if (!leaves(body)) write(cx, frame.result, UNDEFINED);
  });
  cx.emit({ kind: "labelled", label: frame.end, body: block });
  return frame.result.holder ? read(cx, frame.result) : UNDEFINED;
}

/** Lowers the statements of one scope, whose functions are there from its start. */
export function lowerStatements(cx: Lowering, statements: readonly ts.Statement[]): void {
  for (const node of statements) {
    const symbol = ts.isFunctionDeclaration(node) && node.body && node.name && symbolOf(cx.checker, node.name);
    if (symbol) cx.scope.names.set(symbol, { kind: "closure", node: node as Closure["node"], scope: cx.scope });
  }
  for (const node of statements) cx.rules.statement(cx, node);
}

/** `site` is the call. If the function exists when the region runs, `canCall` lets a call stay a call. */
export function inline(
  cx: Lowering,
  site: ts.Node,
  closure: Closure,
  values: readonly Value[],
  self: Value,
  canCall: boolean,
): Value {
  const { node } = closure;
  const { scope, frame, jumps, site: place } = cx;
  try {
    let nesting = 0;
    for (let it = frame; it; it = it.caller)
      if (it.node === node || ++nesting > MAX_NESTING) cx.refuse("it is recursive", "write it as a loop");
    if (node.asteriskToken || hasModifier(node, ts.ModifierFlags.Async))
      cx.refuse("it is async or a generator", "call it outside the loops over elements");
    if (isOptedOut(node)) cx.refuse("it is marked @noCompile", "remove the mark");
    if (canCall && cx.setting.called?.has(node)) cx.refuse("its loops are regions of their own", "");
    if (ts.canHaveDecorators(node) && ts.getDecorators(node)) cx.refuse("it has a decorator", "remove the decorator");
    cx.inlined.add(node);
    cx.scope = { parent: closure.scope, names: new Map(), self: ts.isArrowFunction(node) ? closure.scope.self : self };
    cx.frame = { node, end: { name: "returned" }, result: createSlot(cx, "result", site), caller: frame };
    cx.jumps = [];
    node.parameters
      .filter(({ name }) => name.getText() !== "this")
      .forEach(({ name, initializer, dotDotDotToken }, n) => {
        cx.rules.bindName(
          cx,
          name,
          dotDotDotToken ? tupleOf(values.slice(n), undefined) : orDefault(cx, values[n] ?? UNDEFINED, initializer),
        );
      });
    const result = lowerBody(cx, site, closure, frame);
    Object.assign(cx, { scope, frame, jumps, site: place });
    return result;
  } catch (error) {
    if (!(error instanceof Refusal && canCall)) throw error;
    cx.lessons.notInlined.set(site, error);
    throw new Retry();
  }
}
