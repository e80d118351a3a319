import { ts } from "ts-morph";
import { constant, isInvariant } from "../builder.js";
import type { Statement } from "../ir.js";
import { statementsIn } from "../walk.js";
import { functionOf } from "./calls.js";
import { readCondition, readValue } from "./expressions.js";
import { readLoop } from "./loops.js";
import { bind } from "./names.js";
import { valueTypeOf } from "./parameters.js";
import { NOTHING, type Scope } from "./scope.js";

/** Emits statements, inside a block if any of them exits to its end. */
export function emitBlock(scope: Scope, label: string, body: readonly Statement[]): void {
  if (statementsIn(body).some((it) => it.kind === "exit" && it.label === label))
    scope.emit({ kind: "block", label, body });
  else scope.release(body);
}

export function readDeclarations(scope: Scope, list: ts.VariableDeclarationList): void {
  const kind = list.flags & ts.NodeFlags.BlockScoped;
  if (kind !== Number(ts.NodeFlags.Let) && kind !== Number(ts.NodeFlags.Const))
    scope.refuse(list, "declare variables with let or const");
  for (const declaration of list.declarations) {
    const { name, initializer } = declaration;
    if (functionOf(declaration)) continue;
    if (initializer) bind(scope, name, readValue(scope, initializer));
    else {
      // The compiler sees to it that the variable is assigned before it is read.
      const type = valueTypeOf(scope.checker, scope.checker.getTypeAtLocation(name));
      bind(
        scope,
        name,
        type ? constant(type === "number" && 0) : scope.refuse(name, `give ${name.getText()} a value or a type`),
      );
    }
  }
}

function throws(node: ts.Statement): boolean {
  return ts.isThrowStatement(node) || (ts.isBlock(node) && node.statements.some(ts.isThrowStatement));
}

function readIf(scope: Scope, { expression, thenStatement, elseStatement }: ts.IfStatement): void {
  const condition = readCondition(scope, expression);
  const read = (branch: ts.Statement | undefined): void => branch && readStatement(scope, branch);
  if (condition.kind === "constant") read(condition.value ? thenStatement : elseStatement);
  else if (isInvariant(condition) && throws(thenStatement)) {
    // A check of the arguments. A call that would fail it goes to the source, which throws.
    scope.emit({ kind: "require", condition: scope.build.apply("not", condition) });
    read(elseStatement);
  } else {
    const [yes, no] = [thenStatement, elseStatement].map((branch) => scope.capture(() => read(branch))[1]);
    scope.emit({ kind: "if", condition, yes: yes!, no: no! });
  }
}

/** Emits the return of an expression, or of nothing. */
export function readReturn(scope: Scope, node: ts.Expression | undefined): void {
  const { frame } = scope;
  const read = node ? readValue(scope, node) : NOTHING;
  const value = read.kind === "nothing" ? undefined : scope.scalar(node!, read);
  if (frame.end === undefined) return scope.emit({ kind: "return", value });
  if (value) {
    const { variable } = (frame.result ??= scope.build.variable("result", value.type, "mutable"));
    if (variable.type !== value.type) scope.refuse(node!, "a helper returns both numbers and booleans");
    scope.emit({ kind: "assign", variable, value });
  } else frame.returnsNothing = true;
  scope.emit({ kind: "exit", label: frame.end });
}

function readJump(scope: Scope, node: ts.BreakOrContinueStatement): void {
  const loop =
    scope.frame.loops.findLast(({ labels }) => !node.label || labels.includes(node.label.text)) ?? scope.refuse(node);
  scope.emit({ kind: "exit", label: ts.isBreakStatement(node) ? loop.end : loop.next });
}

export function readStatement(scope: Scope, node: ts.Statement, labels: readonly string[] = []): void {
  if (ts.isBlock(node)) for (const statement of node.statements) readStatement(scope, statement);
  else if (ts.isVariableStatement(node)) readDeclarations(scope, node.declarationList);
  else if (ts.isExpressionStatement(node)) readValue(scope, node.expression);
  else if (ts.isIfStatement(node)) readIf(scope, node);
  else if (ts.isLabeledStatement(node)) readStatement(scope, node.statement, [...labels, node.label.text]);
  else if (ts.isIterationStatement(node, false)) readLoop(scope, node, labels);
  else if (ts.isBreakOrContinueStatement(node)) readJump(scope, node);
  else if (ts.isReturnStatement(node)) readReturn(scope, node.expression);
  else if (ts.isThrowStatement(node))
    scope.refuse(node, "a throw must be under an `if` that tests only arguments and shapes");
  else if (
    ![ts.isEmptyStatement, ts.isFunctionDeclaration, ts.isTypeAliasDeclaration, ts.isInterfaceDeclaration].some((is) =>
      is(node),
    )
  ) {
    scope.refuse(node);
  }
}
