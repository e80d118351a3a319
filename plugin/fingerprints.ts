// What code does, as words that survive a transpiler, with room for what a bundler defines and folds.

import { ts } from "ts-morph";
import { bare } from "../compiler/frontend/source/syntax.js";

const Kind = ts.SyntaxKind;

/** Nodes that a transpiler may add or take away without a trace in what their children do. */
const TRANSPARENT = new Set([
  Kind.Block,
  Kind.VariableStatement,
  Kind.VariableDeclarationList,
  Kind.ExpressionStatement,
  Kind.Parameter,
]);
const SILENT = new Set([
  Kind.QuestionToken,
  Kind.ExclamationToken,
  Kind.EqualsGreaterThanToken,
  Kind.TypeParameter,
  Kind.EmptyStatement,
  Kind.InterfaceDeclaration,
  Kind.TypeAliasDeclaration,
]);

/** Stand for any one expression, and for any literal. */
const [ANY, LITERAL] = [Symbol("any"), Symbol("literal")];

/** A word, a wildcard, or the forms that a bundler may give some code. */
type Piece = string | symbol | readonly Pattern[];
type Pattern = readonly Piece[];

export type Test = (node: ts.Node) => boolean;

export const isVersion = (node: ts.Node): boolean =>
  ts.isLabeledStatement(node) && /^version\$+\d+$/.test(node.label.text);

export function wordOf(node: ts.Node): string | undefined {
  if (ts.isVoidExpression(node) && ts.isNumericLiteral(node.expression)) return "undefined";
  // A transpiler may rename a variable that hides another.
  if (ts.isMemberName(node)) return node.text.replace(/^_+(?=.)|(?<=.)\d+$/g, "");
  if (ts.isNumericLiteral(node)) return String(Number(node.text));
  return ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)
    ? `"${Buffer.from(node.text).toString("hex")}`
    : undefined;
}

/** Whether a bundler can work out an expression, once it has replaced the defined names. */
function isFoldable(given: ts.Node, isDefined: Test): boolean {
  const node = bare(given as ts.Expression);
  if (ts.isPrefixUnaryExpression(node)) return isFoldable(node.operand, isDefined);
  if (ts.isTypeOfExpression(node)) return isFoldable(node.expression, isDefined);
  if (!ts.isBinaryExpression(node)) return isDefined(node);
  const isLiteral = (it: ts.Expression): boolean =>
    ts.isLiteralExpression(bare(it)) || /^(true|false|null|undefined)$/.test(it.getText());
  if (isLiteral(node.left)) return isFoldable(node.right, isDefined);
  return (isLiteral(node.right) || isFoldable(node.right, isDefined)) && isFoldable(node.left, isDefined);
}

const isLogical = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && /^(&&|\|\||\?\?)$/.test(node.operatorToken.getText());

/** What may be left of a node whose test a bundler can work out: one of its arms. */
function armsOf(node: ts.Node, isDefined: Test): Pattern[] {
  const isDecided = (test: ts.Expression): boolean =>
    isLogical(bare(test)) ? isDecided((bare(test) as ts.BinaryExpression).left) : isFoldable(test, isDefined);
  const of = (arm: ts.Node | undefined): Pattern => (arm ? patternOf(arm, isDefined) : []);
  if (isLogical(node)) return isDecided(node.left) ? [[LITERAL], of(node.right)] : [];
  if (ts.isConditionalExpression(node)) return isDecided(node.condition) ? [of(node.whenTrue), of(node.whenFalse)] : [];
  if (!ts.isIfStatement(node) || !isDecided(node.expression)) return [];
  const [then, otherwise] = [of(node.thenStatement), of(node.elseStatement)];
  const emptied = (arm: Pattern): Pattern => [`<${node.kind}`, LITERAL, ...arm, ">"];
  return [then, otherwise, emptied(then), emptied(otherwise)];
}

/** The forms of a node stand both in the whole around it and in its arm, and are worked out once. */
const forms = new WeakMap<ts.Node, readonly Pattern[]>();

function formsOf(node: ts.Node, isDefined: Test): readonly Pattern[] | undefined {
  const arms = forms.has(node) ? [] : armsOf(node, isDefined);
  if (arms.length > 0) forms.set(node, [patternOf(node, isDefined, true), ...arms]);
  return forms.get(node);
}

/** What some code does, as words. It leaves out the compiled versions of regions. */
export function patternOf(root: ts.Node, isDefined?: Test, isWhole = false): Pattern {
  const pieces: Piece[] = [];
  for (const stack: (ts.Node | string)[] = [root]; stack.length > 0;) {
    const next = stack.pop()!;
    const node = typeof next === "string" ? next : bare(next as ts.Expression);
    const word = typeof node === "string" ? node : isDefined && isFoldable(node, isDefined) ? ANY : wordOf(node);
    if (typeof node === "string" || word !== undefined) {
      pieces.push(word!);
      continue;
    }
    const isType = ts.isTypeNode(node) && node.kind !== Kind.NullKeyword;
    if (isType || isVersion(node) || SILENT.has(node.kind) || (ts.isModifier(node) && node.kind !== Kind.AsyncKeyword))
      continue;
    const choice = isDefined && !(isWhole && node === root) ? formsOf(node, isDefined) : undefined;
    if (choice) {
      pieces.push(choice);
      continue;
    }
    const children: ts.Node[] = ts.isShorthandPropertyAssignment(node) ? [node.name] : [];
    node.forEachChild((child) => void children.push(child));
    const kind = ts.isShorthandPropertyAssignment(node) ? Kind.PropertyAssignment : node.kind;
    if (!TRANSPARENT.has(kind)) pieces.push(`<${kind}${"operator" in node ? `:${node.operator as number}` : ""}`);
    stack.push(...(TRANSPARENT.has(kind) ? [] : [">"]), ...children.reverse());
  }
  return pieces;
}

export const wordsOf = (file: ts.SourceFile): readonly string[] => patternOf(file) as string[];

const LITERALS = new RegExp(`^(["\\d]|undefined$|<(${Kind.TrueKeyword}|${Kind.FalseKeyword}|${Kind.NullKeyword})$)`);

/** Where a pattern can end, if it starts at one of these places among the words. */
function endsOf(words: readonly string[], pattern: Pattern, starts: readonly number[]): readonly number[] {
  function endOfExpression(start: number): number {
    let [at, depth] = [start, 0];
    do depth += Number(words[at]?.startsWith("<")) - Number(words[at++] === ">");
    while (depth > 0);
    return at;
  }
  return pattern.reduce((places: readonly number[], piece) => {
    if (places.length === 0) return places;
    if (typeof piece === "string") return places.filter((at) => words[at] === piece).map((at) => at + 1);
    if (typeof piece !== "symbol") return [...new Set(piece.flatMap((form) => endsOf(words, form, places)))];
    return places.filter((at) => piece === ANY || LITERALS.test(words[at] ?? "")).map(endOfExpression);
  }, starts);
}

export const holds = (words: readonly string[], pattern: Pattern): boolean =>
  endsOf(words, pattern, [...words.keys()]).length > 0;
