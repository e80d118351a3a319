// Code under a flag, as in `if (DEV) console.warn(…)`. Where only such code is unknown to the compiler, a region
// leaves it out, and its entry guards that the flag is off.

import { ts } from "ts-morph";
import { declaredIn } from "../analysis/effects.js";
import { guard, op } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { nodesOf } from "../ir/rewrite.js";
import { condition } from "./expressions.js";
import { Retry, type Lowering } from "./lowering.js";
import { bare, isAssignment, quote } from "./source/syntax.js";

export const isConjunction = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;

/** Whether an expression is made of names, literals and operators. */
function mayBeFlag(given: ts.Expression): boolean {
  const node = bare(given);
  if (ts.isPropertyAccessExpression(node) || ts.isTypeOfExpression(node)) return mayBeFlag(node.expression);
  if (ts.isPrefixUnaryExpression(node))
    return node.operator === ts.SyntaxKind.ExclamationToken && mayBeFlag(node.operand);
  if (ts.isBinaryExpression(node)) return mayBeFlag(node.left) && mayBeFlag(node.right) && !isAssignment(node);
  return ts.isMetaProperty(node) || ts.isToken(node) || ts.isIdentifier(node);
}

/** The operands of a chain of `&&` that may be flags, each with the part of the chain before it. */
function suspectsIn(given: ts.Expression): [flag: ts.Expression, before?: ts.Expression][] {
  const node = bare(given);
  if (!isConjunction(node)) return mayBeFlag(node) ? [[node]] : [];
  return mayBeFlag(node.right) ? [...suspectsIn(node.left), [node.right, node.left]] : suspectsIn(node.left);
}

/** Guards that a flag is off. If it may change while the region runs, or is a constant `true`, the attempt starts again. */
function assumeOff(cx: Lowering, flag: ts.Expression): void {
  let test!: Expression;
  const block = cx.collect(() => (test = condition(cx, flag)));
  const known = declaredIn(block, declaredIn(cx.entry));
  const isFixed = (value: Expression): boolean =>
    nodesOf(value).every((it) =>
      it.kind === "variable" ? known.has(it) && !it.isMutable : it.kind === "constant" || it.kind === "operation",
    );
  const isSteady = isFixed(test) && block.every((it) => it.kind === "let" && it.value && isFixed(it.value));
  if (!isSteady || (test.kind === "constant" && test.value)) cx.retryWith(cx.lessons.notFlags, flag);
  if (test.kind === "constant") return;
  cx.entry.push(...block, guard(op("not", op("truthy", test))));
  cx.flags.push({ site: cx.site, text: quote(flag) });
  cx.isSpeculative = true;
}

/** Lowers code that depends on `test`: all of it, or only what runs if a flag of the test is off. */
export function lowerFlagged(cx: Lowering, test: ts.Expression, lowerAll: () => void, lowerRest: () => void): void {
  const { lessons } = cx;
  const [[flag, before] = []] = lessons.isOpen ? [] : suspectsIn(test).filter(([it]) => !lessons.notFlags.has(it));
  if (!flag) return lowerAll();
  if (lessons.flagged.has(test) || cx.flags.some(({ text }) => text === quote(flag))) {
    assumeOff(cx, flag);
    if (before) condition(cx, before);
    return lowerRest();
  }
  try {
    lowerAll();
  } catch (error) {
    if (!(error instanceof Retry && lessons.isOpen)) throw error;
  }
  if (!lessons.isOpen) return;
  lessons.forget();
  cx.retryWith(lessons.flagged, test);
}
