// Tells from its syntax alone whether a call could read or write an element of one of our arrays.

import { ts } from "ts-morph";
import { bare, descendants, isAssignment, isStep, ownerOf, usesOfName, wrapped } from "./syntax.js";

const Kind = ts.SyntaxKind;

const MAX_RANK = 8;

/** How many arguments of each accessor follow its indices. */
const ACCESSORS = new Map(Object.entries({ get: 0, getUnchecked: 0, contains: 0, set: 1, setUnchecked: 1 }));

const NO_NUMBER = [
  ts.isStringLiteralLike,
  ts.isTemplateExpression,
  ts.isObjectLiteralExpression,
  ts.isArrayLiteralExpression,
  ts.isFunctionLike,
  ts.isNewExpression,
  ts.isSpreadElement,
];

export const mayBeNumber = (node: ts.Expression): boolean => !NO_NUMBER.some((is) => is(bare(node)));

export type MethodCall = ts.CallExpression & { readonly expression: ts.PropertyAccessExpression };

export const isMethodCall = (node: ts.Node): node is MethodCall =>
  ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);

/** Whether the result of a call is used as what a Map gives: an object, or perhaps nothing. */
function isLookUp(call: ts.Node): boolean {
  const node = wrapped(call);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === Kind.QuestionQuestionToken;
  const isOwner = (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) && parent.expression;
  return isOwner === node && !/\.to(Fixed|Precision|String)$/.test(parent.getText());
}

/** The indices of a call, if an array could take it as an accessor. */
export function indicesOf(node: ts.Node): readonly ts.Expression[] | undefined {
  const rest = isMethodCall(node) ? ACCESSORS.get(node.expression.name.text) : undefined;
  if (rest === undefined) return undefined;
  const all = (node as MethodCall).arguments;
  const rank = all.length - rest;
  return rank > 0 && rank <= MAX_RANK && all.every(mayBeNumber) && !isLookUp(node) ? all.slice(0, rank) : undefined;
}

function isCounter(name: ts.Node): boolean {
  if (!ts.isIdentifier(name)) return false;
  const owner = ownerOf(name);
  const isStepped = ({ parent }: ts.Node): boolean =>
    isStep(parent) || (isAssignment(parent) && ts.isForStatement(parent.parent));
  return usesOfName(name.getSourceFile(), name.text).some((it) => isStepped(it) && ownerOf(it) === owner);
}

/** Whether a call has an index that follows a counter, as `u.get(i + 1)` does and `names.get(list[i])` does not. */
export const isCounted = (node: ts.Node): boolean =>
  !!indicesOf(node)?.some((index) =>
    descendants(index, ts.isBinaryExpression)
      .filter((it) => it === index || ts.isBinaryExpression(it.parent))
      .some(isCounter),
  );

/** Whether brackets index something whose `shape` its function asks for. */
const isShaped = (node: ts.Node): boolean =>
  ts.isElementAccessExpression(node) && ownerOf(node).getText().includes(`${node.expression.getText()}.shape`);

/** Whether an access is more likely an array's than a Map's, which takes one key. */
export const looksLikeIndexing = (node: ts.Node): node is MethodCall | ts.ElementAccessExpression =>
  (indicesOf(node)?.length ?? 0) > 1 || isCounted(node) || isShaped(node);
