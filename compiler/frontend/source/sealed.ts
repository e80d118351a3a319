// Tables that nothing can change: constants that are written out, and whose lists no code gets hold of.

import { ts } from "ts-morph";
import { constantOf, exportNameOf, symbolOf, usesOf } from "./symbols.js";
import { bare, isTarget, wrapped } from "./syntax.js";

const isConstant = (node: ts.Node): boolean => !!(ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const);

/** What a constant starts as. */
function initializerOf(symbol: ts.Symbol | undefined): ts.Expression | undefined {
  const declaration = symbol?.valueDeclaration;
  const isNamed = declaration && ts.isVariableDeclaration(declaration) && isConstant(declaration);
  return isNamed && declaration.initializer ? bare(declaration.initializer) : undefined;
}

/** Whether a name is a constant that starts as a literal, and so is no Proxy. */
export function isMadeInSight(symbol: ts.Symbol | undefined): boolean {
  const value = initializerOf(symbol);
  return !!value && (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value));
}

/** How many levels of lists or objects stand around the constants of a literal. It is NaN for anything else. */
function depthOf(checker: ts.TypeChecker, given: ts.Expression): number {
  const node = bare(given);
  const isField = (it: ts.Node): it is ts.PropertyAssignment =>
    ts.isPropertyAssignment(it) && ts.isIdentifier(it.name) && !/^(__proto__|length)$/.test(it.name.text);
  const depths = ts.isArrayLiteralExpression(node)
    ? node.elements.map((it) => depthOf(checker, it))
    : ts.isObjectLiteralExpression(node)
      ? node.properties.map((it) => (isField(it) ? depthOf(checker, it.initializer) : NaN))
      : undefined;
  if (!depths) return constantOf(checker, node) === undefined ? NaN : 0;
  return new Set(depths).size === 1 ? depths[0]! + 1 : NaN;
}

/** Whether the names of a declaration only read a value with so many levels. */
function bindsToRead(checker: ts.TypeChecker, name: ts.BindingName, depth: number): boolean {
  if (depth === 0) return true;
  if (!ts.isIdentifier(name))
    return name.elements.every(
      (it) => ts.isOmittedExpression(it) || (!it.dotDotDotToken && bindsToRead(checker, it.name, depth - 1)),
    );
  const symbol = symbolOf(checker, name);
  return (
    !!symbol &&
    isConstant(name.parent) &&
    exportNameOf(checker, symbol) === undefined &&
    usesOf(checker, symbol).every((it) => isOnlyRead(checker, it, depth))
  );
}

function isOnlyRead(checker: ts.TypeChecker, given: ts.Node, depth: number): boolean {
  const node = wrapped(given);
  const { parent } = node;
  if (isTarget(node) || (ts.isCallExpression(parent) && parent.expression === node)) return false;
  if (depth === 0) return true;
  if (ts.isPropertyAccessExpression(parent))
    return isOnlyRead(checker, parent, parent.name.text === "length" ? 0 : depth - 1);
  if (ts.isElementAccessExpression(parent)) return parent.expression === node && isOnlyRead(checker, parent, depth - 1);
  if (ts.isVariableDeclaration(parent)) return bindsToRead(checker, parent.name, depth);
  const list = ts.isForOfStatement(parent) && parent.initializer;
  return !!list && ts.isVariableDeclarationList(list) && bindsToRead(checker, list.declarations[0]!.name, depth - 1);
}

const depths = new WeakMap<ts.Symbol, number>();

/** The levels of a sealed table, or 0 for any other name. */
export function sealedDepth(checker: ts.TypeChecker, symbol: ts.Symbol | undefined): number {
  const value = initializerOf(symbol);
  if (!symbol || !value) return 0;
  if (!depths.has(symbol)) {
    const depth = depthOf(checker, value);
    const { name } = symbol.valueDeclaration as ts.VariableDeclaration;
    depths.set(symbol, depth > 0 && bindsToRead(checker, name, depth) ? depth : 0);
  }
  return depths.get(symbol)!;
}
