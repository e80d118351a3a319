// Statements other than loops and branches.

import { ts } from "ts-morph";
import { host, op, UNDEFINED } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { lowerIf, lowerSwitch } from "./branches.js";
import { template } from "./expressions.js";
import { isConjunction, lowerFlagged } from "./flags.js";
import { lowerStatements } from "./inline.js";
import { declareAll, lowerLoop } from "./loops.js";
import type { Lowering } from "./lowering.js";
import { lookUp, reach } from "./names.js";
import { realiseLater, write } from "./slots.js";
import { symbolOf } from "./source/symbols.js";
import { bare, isForTools, isOptedOut, isWithin, siteOf } from "./source/syntax.js";

/** What a `throw` throws. The error and its message are made only after the region has ended. */
function thrown(cx: Lowering, given: ts.Expression): Expression {
  const node = bare(given);
  if (ts.isTemplateExpression(node)) return template(node, (part) => thrown(cx, part));
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
    return op("add", thrown(cx, node.left), thrown(cx, node.right));
  }
  const Class = ts.isNewExpression(node) && ts.isIdentifier(node.expression) ? node.expression : undefined;
  if (!Class || lookUp(cx.scope, symbolOf(cx.checker, Class))) return realiseLater(cx, cx.value(node));
  const values = ((node as ts.NewExpression).arguments ?? []).map((it) => thrown(cx, it));
  return host("construct", [], [host("outer", [reach(cx, Class)], []), ...values]);
}

function lowerJump(cx: Lowering, node: ts.BreakOrContinueStatement): void {
  const isBreak = ts.isBreakStatement(node);
  const name = node.label?.text;
  const target = cx.jumps.find((it) =>
    name === undefined ? (isBreak ? it.isBreakable : it.next) : it.names.includes(name),
  );
  if (target) return cx.emit({ kind: "break", label: isBreak ? target.exit : target.next! });
  if (name === undefined) cx.unsupported(node);
  cx.emit({ kind: "exit", how: isBreak ? "break" : "continue", label: name, value: undefined });
}

function lowerReturn(cx: Lowering, { expression }: ts.ReturnStatement): void {
  const value = expression ? cx.value(expression) : UNDEFINED;
  if (!cx.frame)
    return cx.emit({ kind: "exit", how: "return", label: undefined, value: expression && realiseLater(cx, value) });
  write(cx, cx.frame.result, value);
  cx.emit({ kind: "break", label: cx.frame.end });
}

function lowerLabelled(cx: Lowering, root: ts.LabeledStatement): void {
  const names: string[] = [];
  let node: ts.Statement = root;
  for (; ts.isLabeledStatement(node); node = node.statement) names.push(node.label.text);
  const { dropped } = cx.setting;
  if (names.some((name) => dropped?.labels.includes(name))) return;
  if (!dropped && isForTools(root))
    cx.refuse(`a bundler may drop the code that is labelled ${names[0]}`, "put it under an `if` on a defined constant");
  if (ts.isIterationStatement(node, false)) return lowerLoop(cx, node, names);
  const { jumps } = cx;
  const exit = { name: names[0]! };
  cx.jumps = [{ names, isBreakable: false, exit, next: undefined }, ...jumps];
  cx.emit({ kind: "labelled", label: exit, body: cx.collect(() => lowerStatement(cx, node)) });
  cx.jumps = jumps;
}

function lowerEffects(cx: Lowering, node: ts.Expression): void {
  const lowerAll = (): void => void cx.value(node);
  if (isConjunction(node)) lowerFlagged(cx, node.left, lowerAll, () => {});
  else lowerAll();
}

export function lowerStatement(cx: Lowering, node: ts.Statement): void {
  if (isWithin(node, cx.setting.root.getSourceFile())) cx.site = siteOf(node);
  if (ts.isExpressionStatement(node)) lowerEffects(cx, bare(node.expression));
  else if (ts.isVariableStatement(node)) declareAll(cx, node.declarationList);
  else if (ts.isBlock(node)) for (const it of cx.collect(() => lowerStatements(cx, node.statements))) cx.block.push(it);
  else if (ts.isIfStatement(node)) lowerIf(cx, node);
  else if (ts.isIterationStatement(node, true) && isOptedOut(node))
    cx.refuse("it holds a loop that is marked @noCompile", "remove the mark");
  else if (ts.isIterationStatement(node, false)) lowerLoop(cx, node, []);
  else if (ts.isLabeledStatement(node)) lowerLabelled(cx, node);
  else if (ts.isBreakOrContinueStatement(node)) lowerJump(cx, node);
  else if (ts.isReturnStatement(node)) lowerReturn(cx, node);
  else if (ts.isThrowStatement(node))
    cx.emit({ kind: "exit", how: "throw", label: undefined, value: thrown(cx, node.expression) });
  else if (ts.isSwitchStatement(node)) lowerSwitch(cx, node);
  else if (
    ![ts.isEmptyStatement, ts.isFunctionDeclaration, ts.isTypeAliasDeclaration, ts.isInterfaceDeclaration].some((is) =>
      is(node),
    )
  )
    cx.unsupported(node);
}
