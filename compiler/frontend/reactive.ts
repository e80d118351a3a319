// Svelte turns assignments into updates of the page. It finds them by their text, which compiled code does not keep.

import { ts } from "ts-morph";
import type { Lowering } from "./lowering.js";
import { symbolOf } from "./source/symbols.js";
import { bare, quote } from "./source/syntax.js";

const runeOf = (declaration: ts.Node): string | undefined =>
  /^\$[\w.]+/.exec(ts.findAncestor(declaration, ts.isVariableDeclaration)?.initializer?.getText() ?? "")?.[0];

const isSvelte = (node: ts.Node): boolean => /\.svelte\.\w+$/.test(node.getSourceFile().fileName);

/** Refuses an assignment to a component's state, or to a part of it. */
export function checkUnwatched(cx: Lowering, target: ts.Expression): void {
  let root = target;
  while (ts.isPropertyAccessExpression(root) || ts.isElementAccessExpression(root)) root = bare(root.expression);
  const declaration = isSvelte(target) && ts.isIdentifier(root) && symbolOf(cx.checker, root)?.valueDeclaration;
  if (!declaration) return;
  const rune = runeOf(declaration);
  // Without runes, every variable at the top of a component is state.
  const isOld = !/\$(state|props|derived|effect)\b/.test(target.getSourceFile().text);
  const isAtTop = ts.findAncestor(declaration, ts.isVariableStatement)?.parent === target.getSourceFile();
  if (rune ? rune !== "$state.raw" || root === target : isOld && isAtTop)
    cx.refuse(`Svelte watches ${quote(target)}`, "change a local variable in the loop, and assign the state after it");
}

/** Refuses to read once what Svelte would work out again. */
export function checkUnderived(cx: Lowering, name: ts.Identifier, declaration: ts.Node | undefined): void {
  const { assignedKeys, writtenNames } = cx.lessons;
  const changesObjects = writtenNames.size > 0 || [...assignedKeys].some((it) => it.includes("."));
  if (changesObjects && declaration && isSvelte(name) && runeOf(declaration)?.startsWith("$derived"))
    cx.refuse(
      `${name.text} may be derived from an object that the loop changes`,
      "copy it to a constant before the loop",
    );
}
