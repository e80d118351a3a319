// What the text alone says of a name. A wrong guess costs only speed, since the runtime checks a chain's operands.

import { ts } from "ts-morph";
import { bare, namesDeclaredIn } from "../frontend/source/syntax.js";

/** The declarations with a plain name that stand directly in a node. */
function declarationsIn(scope: ts.Node): (ts.ParameterDeclaration | ts.VariableDeclaration)[] {
  if (ts.isFunctionLike(scope)) return [...scope.parameters];
  const lists = ts.isForStatement(scope)
    ? [scope.initializer]
    : ((scope as ts.Block).statements ?? []).filter(ts.isVariableStatement).map((it) => it.declarationList);
  return lists.flatMap((it) => (it && ts.isVariableDeclarationList(it) ? [...it.declarations] : []));
}

/** Whether an expression is arithmetic, or a name that is declared as a number or starts as one. */
export function isNumber(given: ts.Expression): boolean {
  const node = bare(given);
  if (ts.isNumericLiteral(node)) return true;
  if (ts.isPrefixUnaryExpression(node)) return node.operator !== ts.SyntaxKind.ExclamationToken;
  if (ts.isBinaryExpression(node)) return /^(\*\*|[-+*/%])$/.test(node.operatorToken.getText());
  if (!ts.isIdentifier(node)) return node.getText().startsWith("Math.");
  for (let scope: ts.Node | undefined = node; scope; scope = scope.parent) {
    const found = declarationsIn(scope).find(({ name }) => name.getText() === node.text);
    if (found?.type) return found.type.kind === ts.SyntaxKind.NumberKeyword;
    if (found) return !!found.initializer && found.end <= node.pos && isNumber(found.initializer);
  }
  return false;
}

/** Whether a file has a name of its own, at any depth, that hides a global of the formulas. */
export function hidesGlobal(node: ts.Node): boolean {
  const { name } = node as ts.NamedDeclaration;
  const isLabel = ts.isPropertyAccessExpression(node) || ts.isObjectLiteralElement(node) || ts.isClassElement(node);
  if (name && ts.isIdentifier(name) && !isLabel && /^(Math|NaN|Infinity)$/.test(name.text)) return true;
  return !!node.forEachChild(hidesGlobal);
}

/** Whether an access is a dotted name that starts at no variable of its file, but at a global, an enum or a namespace. */
export function isStatic(node: ts.Node): boolean {
  if (ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression) && isModuleLike(node.expression))
    return true;
  let root = node;
  while (ts.isPropertyAccessExpression(root)) root = root.expression;
  if (!ts.isIdentifier(root)) return ts.isMetaProperty(root);
  return root !== node && !namesDeclaredIn(root.getSourceFile()).has(root.text) && !isModuleLike(root);
}

const isModuleLike = (name: ts.Identifier): boolean =>
  new RegExp(`(\\* as|\\benum|\\bnamespace) ${name.text.replaceAll("$", "\\$")}\\b`).test(name.getSourceFile().text);
