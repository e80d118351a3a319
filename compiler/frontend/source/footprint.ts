// What a function that cannot be inlined may touch. Where that is little, the region around a call
// of it keeps what it captured. A random generator of another file and a heap are such functions.

import { ts } from "ts-morph";
import { hintOfPresent } from "./hints.js";
import { constantOf, exportNameOf, fixedFunction, isGlobal, isReassigned, symbolOf } from "./symbols.js";
import {
  descendants,
  functionOf,
  hasModifier,
  isReference,
  isTarget,
  isWithin,
  wrapped,
  type FunctionNode,
} from "./syntax.js";

/** The methods of lists that call nothing. */
export const READING = new Set(["at", "includes", "indexOf", "lastIndexOf", "slice", "subarray", "concat"]);
export const WRITING = new Set(["push", "pop", "shift", "unshift", "splice", "reverse", "fill", "set", "copyWithin"]);

export interface Footprint {
  readonly readNames: Set<string>;
  readonly writtenNames: Set<string>;
  /** The methods and getters of `this` that it calls, which something could replace. */
  readonly members: Set<FunctionNode>;
  /** Whether it changes a list that other code may hold. */
  writesLists: boolean;
}

const isCallee = (node: ts.Node): boolean => ts.isCallExpression(node.parent) && node.parent.expression === node;

/** Whether a private field starts as a new list, and is never handed out or replaced. */
function isOwnList(checker: ts.TypeChecker, list: ts.Node): boolean {
  const symbol = ts.isPropertyAccessExpression(list) ? symbolOf(checker, list.name) : undefined;
  const field = symbol?.valueDeclaration;
  if (
    !field ||
    !ts.isPropertyDeclaration(field) ||
    !field.initializer ||
    !ts.isArrayLiteralExpression(field.initializer)
  )
    return false;
  const uses = descendants(field.parent).filter(
    (it) => ts.isPropertyAccessExpression(it) && it.name.text === symbol.name,
  );
  const isPrivate = ts.isPrivateIdentifier(field.name) || hasModifier(field, ts.ModifierFlags.Private);
  return (
    isPrivate &&
    uses
      .map(wrapped)
      .every(({ parent }) => ts.isElementAccessExpression(parent) || ts.isPropertyAccessExpression(parent))
  );
}

/** There is no footprint if it may run unknown code, or touch a variable that code in `from` can name. */
export function footprintOf(checker: ts.TypeChecker, root: FunctionNode, from: ts.SourceFile): Footprint | undefined {
  const footprint: Footprint = {
    readNames: new Set(),
    writtenNames: new Set(),
    members: new Set(),
    writesLists: false,
  };
  const functions = new Set([root]);
  const kindOf = (node: ts.Node): string => hintOfPresent(checker, node).kind;

  function isKnownAccess(node: ts.PropertyAccessExpression | ts.ElementAccessExpression): boolean {
    const name = ts.isPropertyAccessExpression(node) ? node.name.text : undefined;
    if (isGlobal(checker, node.expression, "Math")) return name !== "random";
    const kind = kindOf(node.expression);
    if (kind === "plain" || kind === "typed" || kind === "string") {
      const isWrite = isTarget(node) || WRITING.has(name ?? "");
      footprint.writesLists ||= isWrite && kind === "plain" && !isOwnList(checker, node.expression);
      return !isCallee(node) || isWrite || READING.has(name ?? "") || name === "charCodeAt";
    }
    if (name === undefined) return false;
    const member = symbolOf(checker, (node as ts.PropertyAccessExpression).name)?.declarations?.find(
      (it) => ts.isMethodDeclaration(it) || ts.isAccessor(it),
    );
    if (!member) return !!footprint[isTarget(node) ? "writtenNames" : "readNames"].add(name) && !isCallee(node);
    const callee = functionOf(member);
    if (!callee || isTarget(node) || node.expression.kind !== ts.SyntaxKind.ThisKeyword) return false;
    if (!name.startsWith("#")) footprint.members.add(callee);
    return !!functions.add(callee);
  }

  function isKnownName(node: ts.Identifier, owner: FunctionNode): boolean {
    if (isGlobal(checker, node)) return ["Math", "undefined", "NaN", "Infinity"].includes(node.text);
    const symbol = symbolOf(checker, node);
    const declaration = symbol?.valueDeclaration;
    if (!declaration) return false;
    const callee = fixedFunction(checker, symbol);
    if (callee) return !!functions.add(callee);
    if (isCallee(node)) return false;
    const isHidden = declaration.getSourceFile() !== from && exportNameOf(checker, symbol) === undefined;
    return (
      isWithin(declaration, owner) ||
      isHidden ||
      !isReassigned(checker, symbol) ||
      constantOf(checker, node) !== undefined
    );
  }

  for (const owner of functions) {
    const isKnown = (node: ts.Node): boolean => {
      if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) return isKnownAccess(node);
      if (ts.isCallExpression(node))
        return ts.isIdentifier(node.expression) || ts.isPropertyAccessExpression(node.expression);
      const isUnseen = [
        ts.isNewExpression,
        ts.isTaggedTemplateExpression,
        ts.isObjectBindingPattern,
        ts.isSpreadAssignment,
        ts.isForInStatement,
      ].some((is) => is(node));
      if (isUnseen || (ts.isObjectLiteralExpression(node) && isTarget(node))) return false;
      if (ts.isForOfStatement(node) || ts.isSpreadElement(node))
        return ["plain", "typed"].includes(kindOf(node.expression));
      return !isReference(node) || isKnownName(node, owner);
    };
    if (owner.asteriskToken || !descendants(owner).every(isKnown)) return undefined;
  }
  return footprint;
}
