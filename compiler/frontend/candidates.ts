// The loops of a file, and the runs of statements that could be one region.

import { ts } from "ts-morph";
import { hintOf } from "./hints.js";
import type { CallbackLoop } from "./lower.js";
import { symbolOf, usesOf } from "./symbols.js";
import { bare, descendants, isLoop, isOptedOut } from "./syntax.js";

/** A loop statement with its labels, or a call that is a loop. */
export type Candidate = ts.Statement | ts.CallExpression;

const isOurs = (checker: ts.TypeChecker, node: ts.Node): boolean =>
  hintOf(checker, checker.getTypeAtLocation(node)).kind === "view";

export function callbackLoopOf(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
): Omit<CallbackLoop, "names"> | undefined {
  const callee = call.expression;
  if (!ts.isPropertyAccessExpression(callee) || ts.isOptionalChain(call) || call.arguments.some(ts.isSpreadElement))
    return undefined;
  const method = callee.name.text;
  if (method !== "forEach" && method !== "fillWith" && method !== "map" && method !== "generate") return undefined;
  const callback = call.arguments[method === "generate" ? 1 : 0];
  const isPlain =
    callback && [ts.isArrowFunction, ts.isFunctionExpression, ts.isIdentifier].some((is) => is(bare(callback)));
  const isAlone = method === "map" || method === "generate" || call.arguments.length === 1;
  if (!isPlain || !isAlone || callee.expression.kind === ts.SyntaxKind.SuperKeyword) return undefined;
  if (method !== "generate" && !isOurs(checker, callee.expression)) return undefined;
  const isFactory = method !== "generate" || checker.getTypeAtLocation(callee.expression).getProperty("zeros");
  return isFactory && (method === "forEach" || isOurs(checker, call))
    ? { call, method, receiver: callee.expression, callback }
    : undefined;
}

/** The outermost loops inside a node. */
export function candidatesIn(checker: ts.TypeChecker, root: ts.Node): Candidate[] {
  const isCandidate = (node: ts.Node): node is Candidate => {
    if (ts.isCallExpression(node)) return !!callbackLoopOf(checker, node);
    return ts.isLabeledStatement(node) ? isCandidate(node.statement) : isLoop(node);
  };
  let own = root;
  while (ts.isLabeledStatement(own)) own = own.statement;
  return descendants(own, (node) => !isCandidate(node)).filter(
    (node): node is Candidate => node !== own && isCandidate(node) && !isOptedOut(node),
  );
}

/** Whether some code works on one of our arrays, or on a typed array if those count. With `followsCalls`, also whether it might through a call. */
export function mentionsArrays(
  checker: ts.TypeChecker,
  root: ts.Node,
  takesLists: boolean,
  followsCalls: boolean,
): boolean {
  return descendants(root).some((node) => {
    const isAccess =
      ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || ts.isForOfStatement(node);
    if (isAccess) {
      const { kind } = hintOf(checker, checker.getNonNullableType(checker.getTypeAtLocation(node.expression)));
      return kind === "view" || (takesLists && kind === "typed");
    }
    if (!ts.isCallExpression(node)) return false;
    if (callbackLoopOf(checker, node)) return true;
    const name = node.arguments[0] && checker.getTypeAtLocation(node.expression).getSymbol()?.name;
    if ((name === "getWrapped" || name === "getClamped") && isOurs(checker, node.arguments[0]!)) return true;
    const declarations = followsCalls
      ? checker.getTypeAtLocation(node.expression).getSymbol()?.declarations
      : undefined;
    return !!declarations?.some((it) => !it.getSourceFile().isDeclarationFile);
  });
}

/** The statements from one loop to a later one of its block, if nothing after them needs what they declare. */
export function runBetween(checker: ts.TypeChecker, first: ts.Node, last: ts.Node): ts.Statement[] | undefined {
  const { parent } = first;
  if (parent !== last.parent || !(ts.isBlock(parent) || ts.isSourceFile(parent))) return undefined;
  const run = parent.statements.filter(({ pos }) => pos >= first.pos && pos <= last.pos);
  const isInside = (node: ts.Node): boolean => node.pos >= first.pos && node.end <= last.end;
  const isContained = (statement: ts.Statement): boolean => {
    if (!ts.isVariableStatement(statement))
      return (
        !isOptedOut(statement) &&
        !ts.isFunctionDeclaration(statement) &&
        !/^(type|interface)\b/.test(statement.getText())
      );
    const names = descendants(statement).filter(
      (it) =>
        ts.isIdentifier(it) &&
        (ts.isVariableDeclaration(it.parent) || ts.isBindingElement(it.parent)) &&
        it.parent.name === it,
    );
    return !statement.modifiers && names.every((name) => usesOf(checker, symbolOf(checker, name)!).every(isInside));
  };
  return run.every(isContained) ? run : undefined;
}
