// Tells whether other plug-ins have changed what some code does, and not only its types and its layout.

import { ts } from "ts-morph";
import { descendants, namesDeclaredIn } from "../compiler/frontend/source/syntax.js";
import type { Rewrite } from "./bundler.js";
import { holds, isVersion, patternOf, wordOf, wordsOf, type Test } from "./fingerprints.js";
import { parse } from "./typescript/programs.js";

const isRegion = (node: ts.Node): boolean =>
  ts.isLabeledStatement(node)
    ? /^region\$+\d+$/.test(node.label.text)
    : ts.isCallExpression(node) && /^rankwise\$+\d+\.\$\w+Through$/.test(node.expression.getText());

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
function freeNamesIn(file: ts.SourceFile): Test {
  const declared = new Set(["Math", "Number", "undefined", "NaN", "Infinity", ...namesDeclaredIn(file)]);
  const isFree = (node: ts.Node): boolean =>
    ts.isPropertyAccessExpression(node)
      ? isFree(node.expression)
      : ts.isMetaProperty(node) || (ts.isIdentifier(node) && !declared.has(node.text));
  return (node) =>
    isFree(node) &&
    (node.parent as ts.NamedDeclaration).name !== node &&
    !("label" in node.parent && node.parent.label === node);
}

/** Whether the functions and constants of these names do afterwards what they did before. */
export function keeps(path: string, [before, after, defined = []]: Rewrite, names: readonly string[]): boolean {
  if (before === after) return true;
  const words = wordsOf(parse(path, after));
  const isDefined = (node: ts.Node): boolean =>
    (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) &&
    (defined.includes(node.getText()) || /^(process|import\.meta)\.env\.\w+$/.test(node.getText()));
  return descendants(parse(path, before)).every((it) => !isNamed(it, names) || holds(words, patternOf(it, isDefined)));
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
  const [isFree, words] = [freeNamesIn(ours), wordsOf(theirs)];
  const [own, versions] = [ours, theirs].map((file) => descendants(file, (it) => !isVersion(it)).filter(isVersion)) as [
    ts.Node[],
    ts.Node[],
  ];
  const isKept = (node: ts.Node): boolean =>
    !(isRegion(node) || isNamed(node, names)) || holds(words, patternOf(node, isFree));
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
