// Questions about TypeScript's syntax trees that need no types.

import { ts } from "ts-morph";
import type { Site } from "../../ir/nodes.js";

export type FunctionNode = ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };

export function siteOf(node: ts.Node): Site {
  const { line, character } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
  return { line: line + 1, column: character };
}

/** The start of a node's text, for a message. */
export function quote(node: ts.Node): string {
  const text = node.getText().replace(/\s+/g, " ");
  return `\`${text.length > 40 ? `${text.slice(0, 39)}…` : text}\``;
}

function isWrapper(node: ts.Node): node is ts.Expression & { readonly expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

/** An expression without the parentheses and type assertions around it. */
export function bare(node: ts.Expression): ts.Expression {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** An expression with the parentheses and type assertions around it. */
export function wrapped(node: ts.Node): ts.Node {
  while (isWrapper(node.parent)) node = node.parent;
  return node;
}

/** A node and all those in it, in the order of the text. It does not look into a node that `enters` refuses. */
export function descendants(root: ts.Node, enters: (node: ts.Node) => boolean = () => true): ts.Node[] {
  const found: ts.Node[] = [];
  // A long sum is a deep tree, so this keeps a stack of its own.
  for (const stack = [root]; stack.length > 0;) {
    const node = stack.pop()!;
    found.push(node);
    if (node !== root && !enters(node)) continue;
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (let n = children.length - 1; n >= 0; n--) stack.push(children[n]!);
  }
  return found;
}

export const isLoop = (node: ts.Node): boolean => ts.isIterationStatement(node, false);

export const isAssignment = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) &&
  node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
  node.operatorToken.kind <= ts.SyntaxKind.LastAssignment;

export const isStep = (node: ts.Node): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression =>
  (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
  (node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken);

/** Whether an expression is assigned or deleted, alone or as part of a pattern. */
export function isTarget(given: ts.Node): boolean {
  const node = wrapped(given);
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isTarget(parent);
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node && isTarget(parent.parent);
  if (ts.isShorthandPropertyAssignment(parent) || ts.isSpreadAssignment(parent)) return isTarget(parent.parent);
  return isStep(parent) || ts.isDeleteExpression(parent);
}

/** Whether an identifier stands for a variable's value, rather than naming a member, a declaration or a type. */
export function isReference(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const parent = node.parent as ts.NamedDeclaration & { readonly propertyName?: ts.Node; readonly label?: ts.Node };
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (parent.name === node || parent.propertyName === node || parent.label === node) return false;
  return !ts.findAncestor(node, (it) => ts.isTypeNode(it) && !ts.isExpressionWithTypeArguments(it));
}

const references = new WeakMap<ts.SourceFile, Map<string, ts.Identifier[]>>();

/** Every use of a name in a file, whichever variable it means. */
export function usesOfName(file: ts.SourceFile, name: string): readonly ts.Identifier[] {
  let byName = references.get(file);
  if (!byName) {
    references.set(file, (byName = new Map<string, ts.Identifier[]>()));
    for (const node of descendants(file, (it) => !ts.isTypeNode(it) || ts.isExpressionWithTypeArguments(it))) {
      if (!ts.isIdentifier(node) || !isReference(node)) continue;
      const uses = byName.get(node.text);
      if (uses) uses.push(node);
      else byName.set(node.text, [node]);
    }
  }
  return byName.get(name) ?? [];
}

/** The function that a declaration makes, if its body is there. */
export function functionOf(declaration: ts.Node): FunctionNode | undefined {
  const isHolder = ts.isVariableDeclaration(declaration) || ts.isExportAssignment(declaration);
  const value = isHolder && (ts.isExportAssignment(declaration) ? declaration.expression : declaration.initializer);
  const node = value ? bare(value) : declaration;
  return ts.isFunctionLike(node) && "body" in node && node.body ? (node as FunctionNode) : undefined;
}

/** The function, class member or file whose code a node is. */
export function ownerOf(node: ts.Node): ts.Node {
  return (
    ts.findAncestor(node.parent, (it) => ts.isFunctionLike(it) || ts.isClassElement(it) || ts.isSourceFile(it)) ?? node
  );
}

export const isWithin = (node: ts.Node, outer: ts.Node): boolean =>
  node.getSourceFile() === outer.getSourceFile() && node.pos >= outer.pos && node.end <= outer.end;

export const hasModifier = (node: ts.Node, flag: ts.ModifierFlags): boolean =>
  (ts.getCombinedModifierFlags(node as ts.Declaration) & flag) !== 0;

/** Whether a tag such as `@noCompile` stands before a node, or before anything that holds it. */
function isTagged(node: ts.Node, tag: string): boolean {
  const { text } = node.getSourceFile();
  if (!text.includes(tag)) return false;
  const pattern = new RegExp(`${tag}\\b`);
  return !!ts.findAncestor(node, (it) => !ts.isSourceFile(it) && pattern.test(text.slice(it.pos, it.getStart())));
}

export const isOptedOut = (node: ts.Node): boolean => isTagged(node, "@noCompile");

export const isFastMath = (node: ts.Node): boolean => isTagged(node, "@fastMath");

export const isDemanded = (node: ts.Node): boolean => isTagged(node, "@compile");

/** Whether a label speaks to a tool, as `DEV:` and Svelte's `$:` do, and is not only there for jumps. */
export function isForTools({ label, statement }: ts.LabeledStatement): boolean {
  const isJumpedTo = descendants(statement).some(
    (it) => ts.isBreakOrContinueStatement(it) && it.label?.text === label.text,
  );
  return /^[A-Z_$]+$/.test(label.text)
    ? !(isJumpedTo && ts.isIterationStatement(statement, true))
    : !isJumpedTo && !ts.isIterationStatement(statement, true);
}

const BINDINGS = [
  ts.isVariableDeclaration,
  ts.isParameter,
  ts.isBindingElement,
  ts.isFunctionDeclaration,
  ts.isFunctionExpression,
  ts.isClassLike,
  ts.isEnumDeclaration,
  ts.isImportClause,
  ts.isImportSpecifier,
  ts.isNamespaceImport,
];

const declaredNames = new WeakMap<ts.SourceFile, ReadonlySet<string | undefined>>();

/** The names that a file binds to values, at any depth. */
export function namesDeclaredIn(file: ts.SourceFile): ReadonlySet<string | undefined> {
  if (!declaredNames.has(file)) {
    const bindings = descendants(file).filter(
      (it) => BINDINGS.some((is) => is(it)) && !hasModifier(it, ts.ModifierFlags.Ambient),
    );
    declaredNames.set(file, new Set(bindings.map((it) => (it as ts.NamedDeclaration).name?.getText())));
  }
  return declaredNames.get(file)!;
}
