// Tells whether other plug-ins have changed what some code does, and not only its types and its layout.

import { ts } from "ts-morph";
import { bare, descendants, hasModifier } from "../compiler/frontend/syntax.js";
import type { Rewrite } from "./bundler.js";
import { parse } from "./programs.js";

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

/** Stands for any one expression. */
const ANY = "\0";

const isVersion = (node: ts.Node): boolean => ts.isLabeledStatement(node) && /^version\$+\d+$/.test(node.label.text);

const isRegion = (node: ts.Node): boolean =>
  ts.isLabeledStatement(node)
    ? /^region\$+\d+$/.test(node.label.text)
    : ts.isCallExpression(node) && /^rankwise\$+\d+\.\w+Through$/.test(node.expression.getText());

function wordOf(node: ts.Node): string | undefined {
  if (ts.isVoidExpression(node) && ts.isNumericLiteral(node.expression)) return "undefined";
  // A transpiler may rename a variable that hides another.
  if (ts.isMemberName(node)) return node.text.replace(/^_+(?=.)|(?<=.)\d+$/g, "");
  if (ts.isNumericLiteral(node)) return String(Number(node.text));
  return ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)
    ? `"${Buffer.from(node.text).toString("hex")}`
    : undefined;
}

/** What some code does, as words. It leaves out the compiled versions of regions. */
function wordsOf(root: ts.Node, isFree: (node: ts.Node) => boolean): string {
  const words: string[] = [];
  for (const stack: (ts.Node | string)[] = [root]; stack.length > 0;) {
    const next = stack.pop()!;
    const node = typeof next === "string" ? next : bare(next as ts.Expression);
    const word = typeof node === "string" ? node : isFree(node) ? ANY : wordOf(node);
    if (typeof node === "string" || word !== undefined) {
      words.push(word!);
      continue;
    }
    const isType = ts.isTypeNode(node) && node.kind !== Kind.NullKeyword;
    if (isType || isVersion(node) || SILENT.has(node.kind) || (ts.isModifier(node) && node.kind !== Kind.AsyncKeyword))
      continue;
    const children: ts.Node[] = ts.isShorthandPropertyAssignment(node) ? [node.name] : [];
    node.forEachChild((child) => void children.push(child));
    const kind = ts.isShorthandPropertyAssignment(node) ? Kind.PropertyAssignment : node.kind;
    if (!TRANSPARENT.has(kind)) words.push(`<${kind}${"operator" in node ? `:${node.operator as number}` : ""}`);
    stack.push(...(TRANSPARENT.has(kind) ? [] : [">"]), ...children.reverse());
  }
  return ` ${words.join(" ")} `;
}

/** Whether a text holds the pieces of a pattern in order, with one expression between each two. */
function holds(text: string, pattern: string): boolean {
  const [first, ...rest] = pattern.split(ANY) as [string, ...string[]];
  const endOfExpression = (start: number): number => {
    let [at, depth] = [start, 0];
    for (; at < text.length && (depth > 0 || text[at] !== " "); at++)
      depth += Number(text[at] === "<") - Number(text[at] === ">");
    return at;
  };
  for (let start = text.indexOf(first); start >= 0; start = text.indexOf(first, start + 1)) {
    let at = start + first.length;
    if (rest.every((piece) => text.startsWith(piece, (at = endOfExpression(at))) && (at += piece.length))) return true;
  }
  return false;
}

function isNamed(node: ts.Node, names: readonly string[]): boolean {
  if (ts.isExportAssignment(node)) return names.includes("default");
  const isDeclaration = ts.isVariableDeclaration(node)
    ? node.initializer
    : ts.isFunctionLike(node) && "body" in node && node.body;
  return (
    !!isDeclaration &&
    !ts.isArrowFunction(node) &&
    names.includes((node as ts.NamedDeclaration).name?.getText() ?? "default")
  );
}

/** A test for the dotted names that a file does not declare, and a bundler may so define. */
function freeNamesIn(file: ts.SourceFile): (node: ts.Node) => boolean {
  const isBinding = (node: ts.Node): node is ts.NamedDeclaration =>
    [
      ts.isVariableDeclaration,
      ts.isParameter,
      ts.isBindingElement,
      ts.isFunctionLike,
      ts.isClassLike,
      ts.isEnumDeclaration,
      ts.isImportClause,
      ts.isImportSpecifier,
      ts.isNamespaceImport,
    ].some((is) => is(node));
  const bindings = descendants(file)
    .filter(isBinding)
    .filter((it) => !hasModifier(it, ts.ModifierFlags.Ambient));
  const declared = new Set([
    "Math",
    "Number",
    "undefined",
    "NaN",
    "Infinity",
    ...bindings.map(({ name }) => name?.getText()),
  ]);
  const isFree = (node: ts.Node): boolean =>
    ts.isPropertyAccessExpression(node)
      ? isFree(node.expression)
      : ts.isMetaProperty(node) || (ts.isIdentifier(node) && !declared.has(node.text));
  return (node) =>
    isFree(node) &&
    (node.parent as ts.NamedDeclaration).name !== node &&
    !("label" in node.parent && node.parent.label === node);
}

/** Widens a test for defined names to the expressions that a bundler may fold once it has replaced those. */
function withFolding(isDefined: (node: ts.Node) => boolean): (node: ts.Node) => boolean {
  const isLiteral = (node: ts.Expression): boolean =>
    ts.isLiteralExpression(bare(node)) || /^(true|false|null|undefined)$/.test(node.getText());
  function isFolded(given: ts.Node): boolean {
    const node = bare(given as ts.Expression);
    if (ts.isConditionalExpression(node)) return isFolded(node.condition);
    if (ts.isPrefixUnaryExpression(node)) return isFolded(node.operand);
    if (!ts.isBinaryExpression(node)) return isDefined(node);
    if (/^(&&|\|\||\?\?)$/.test(node.operatorToken.getText())) return isFolded(node.left);
    return isLiteral(node.left)
      ? isFolded(node.right)
      : (isLiteral(node.right) || isFolded(node.right)) && isFolded(node.left);
  }
  return isFolded;
}

const never = (): boolean => false;

/** Whether the functions and constants of these names do afterwards what they did before. */
export function keeps(path: string, [before, after, defined = []]: Rewrite, names: readonly string[]): boolean {
  if (before === after) return true;
  const words = wordsOf(parse(path, after), never);
  const isDefined = withFolding(
    (node) =>
      (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) &&
      (defined.includes(node.getText()) || /^(process|import\.meta)\.env\.\w+$/.test(node.getText())),
  );
  return descendants(parse(path, before)).every((it) => !isNamed(it, names) || holds(words, wordsOf(it, isDefined)));
}

/**
 * Looks at what later plug-ins have made of a compiled file. If they have changed the source of a region, or what it
 * inlined, it gives the code without the compiled versions. If that cannot mend it, it gives `false`.
 */
export function withoutStaleVersions(
  path: string,
  [before, after]: Rewrite,
  names: readonly string[],
): string | undefined | false {
  const [ours, theirs] = [parse(path, before), parse(path, after)];
  const [isFree, words] = [withFolding(freeNamesIn(ours)), wordsOf(theirs, never)];
  const [own, versions] = [ours, theirs].map((file) => descendants(file, (it) => !isVersion(it)).filter(isVersion)) as [
    ts.Node[],
    ts.Node[],
  ];
  const isKept = (node: ts.Node): boolean =>
    !(isRegion(node) || isNamed(node, names)) || holds(words, wordsOf(node, isFree));
  if (!descendants(ours).every(isKept)) {
    // Blanks leave the source map as it is.
    const blanked = (code: string, node: ts.Node): string =>
      code.slice(0, node.getStart()) + node.getText().replace(/[^\n]/g, " ") + code.slice(node.end);
    return versions.length > 0 ? versions.reduce(blanked, after) : undefined;
  }
  // A replacement that was meant for the source may have hit its copy instead.
  const [known, found] = [own, versions].map((all) => all.flatMap((it) => descendants(it))) as [ts.Node[], ts.Node[]];
  const numbers = new Set(["0", "1", ...known.filter(ts.isNumericLiteral).map(wordOf)]);
  return known.some(isFree) || found.filter(ts.isNumericLiteral).every((it) => numbers.has(wordOf(it)))
    ? undefined
    : false;
}
