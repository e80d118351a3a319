// The loops of a file, and the runs of statements that could be one region.

import { ts } from "ts-morph";
import { guessAt } from "./guesses.js";
import { hintOfPresent, typeAt } from "./hints.js";
import { indicesOf, isCounted, isMethodCall, looksLikeIndexing } from "./indexing.js";
import { isGlobal, symbolOf, usesOf } from "./symbols.js";
import { bare, descendants, isForTools, isLoop, isOptedOut } from "./syntax.js";

/** A call whose callback is the body of a loop. Its region gets the arrays as the variables `names`. */
export interface CallbackLoop {
  readonly call: ts.CallExpression;
  readonly method: "forEach" | "fillWith" | "map" | "generate";
  readonly receiver: ts.Expression;
  readonly callback: ts.Expression;
  readonly names: readonly [source: string, result: string];
}

/** A loop statement with its labels, or a call that is a loop. */
export type Candidate = ts.Statement | ts.CallExpression;

export const isArray = (checker: ts.TypeChecker, node: ts.Node): boolean =>
  hintOfPresent(checker, node).kind === "view";

/** The same, also for a value without a type that is indexed elsewhere as no Map could be. */
export function mayBeArray(checker: ts.TypeChecker, node: ts.Node): boolean {
  const hint = hintOfPresent(checker, node);
  const guess =
    hint.kind === "unknown" && ts.isIdentifier(node) && !isGlobal(checker, node) ? guessAt(checker, node) : undefined;
  return (
    hint.kind === "view" || (guess?.kind === "view" && guess.rank > 1 && !!symbolOf(checker, node)?.valueDeclaration)
  );
}

/** Whether a call is likely that of an accessor, on a value that has no type. */
function indexesUnknown(checker: ts.TypeChecker, node: ts.Node): boolean {
  if (!looksLikeIndexing(node)) return false;
  const owner = bare(ts.isCallExpression(node) ? node.expression.expression : node.expression);
  if (hintOfPresent(checker, owner).kind !== "unknown" || guessAt(checker, owner).kind !== "view") return false;
  // `get(object, path)` is also a function of libraries.
  const isLibrary = isGlobal(checker, owner) || !!((symbolOf(checker, owner)?.flags ?? 0) & ts.SymbolFlags.Alias);
  return !isLibrary || isCounted(node);
}

/** Whether a node reads or writes an element of one of our arrays, or likely does. */
export function isElementAccess(checker: ts.TypeChecker, node: ts.Node): boolean {
  if (ts.isElementAccessExpression(node) || ts.isForOfStatement(node))
    return mayBeArray(checker, node.expression) || indexesUnknown(checker, node);
  if (!isMethodCall(node)) return false;
  const isAccessor = indicesOf(node) ?? /^(at|setAt|values|entries)$/.test(node.expression.name.text);
  return (!!isAccessor && mayBeArray(checker, node.expression.expression)) || indexesUnknown(checker, node);
}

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
  if (method !== "generate" && !mayBeArray(checker, callee.expression)) return undefined;
  const isFactory = method !== "generate" || typeAt(checker, callee.expression).getProperty("zeros");
  return isFactory && (method === "forEach" || isArray(checker, call))
    ? { call, method, receiver: callee.expression, callback }
    : undefined;
}

/** The outermost loops inside a node. */
export function candidatesIn(checker: ts.TypeChecker, root: ts.Node): Candidate[] {
  const isCandidate = (node: ts.Node): node is Candidate => {
    if (ts.isCallExpression(node)) return !!callbackLoopOf(checker, node);
    return ts.isLabeledStatement(node) ? !isForTools(node) && isCandidate(node.statement) : isLoop(node);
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
      const { kind } = hintOfPresent(checker, node.expression);
      return (
        kind === "view" ||
        (kind === "unknown" && isElementAccess(checker, node)) ||
        (takesLists && (kind === "typed" || (kind === "unknown" && ts.isElementAccessExpression(node))))
      );
    }
    if (!ts.isCallExpression(node)) return false;
    if (callbackLoopOf(checker, node) || isElementAccess(checker, node)) return true;
    const name = node.arguments[0] && typeAt(checker, node.expression).getSymbol()?.name;
    if ((name === "getWrapped" || name === "getClamped") && isArray(checker, node.arguments[0]!)) return true;
    const declarations = followsCalls ? typeAt(checker, node.expression).getSymbol()?.declarations : undefined;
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
