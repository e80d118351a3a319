// Names that no module declares, such as `process.env.MODE`. A bundler replaces or drops them as a whole, so
// compiled code spells them as the source does.

import { ts } from "ts-morph";
import { constant, guard, host } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { capturedTarget, holds } from "./captures.js";
import type { Lowering } from "./lowering.js";
import { realise } from "./slots.js";
import { expectedAt } from "./source/guesses.js";
import { isMethodCall } from "./source/indexing.js";
import { isGlobal } from "./source/symbols.js";
import { bare, descendants, isAssignment, isStep } from "./source/syntax.js";
import type { Target } from "./values.js";

/** The names of a dotted path from a global. It ends where it reaches an array, whose members are the compiler's business. */
export function globalPath(cx: Lowering, given: ts.Expression): string[] | undefined {
  const node = bare(given);
  if (ts.isMetaProperty(node)) return node.keywordToken === ts.SyntaxKind.ImportKeyword ? ["import.meta"] : undefined;
  if (ts.isIdentifier(node)) return node.text !== "arguments" && isGlobal(cx.checker, node) ? [node.text] : undefined;
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return undefined;
  const name = ts.isPropertyAccessExpression(node)
    ? node.name.text
    : ts.isStringLiteralLike(node.argumentExpression)
      ? node.argumentExpression.text
      : "";
  const owner = /^[A-Za-z_$][\w$]*$/.test(name) ? globalPath(cx, node.expression) : undefined;
  if (!owner) return undefined;
  const [{ kind }] = expectedAt(cx.checker, node.expression, cx.typeOf(node.expression));
  if (kind === "view" || kind === "typed" || kind === "plain") return undefined;
  return [...(node.questionDotToken ? owner.with(-1, `${owner.at(-1)}?`) : owner), name];
}

/** A global is captured unless the region could change it. */
export function globalTarget(cx: Lowering, names: readonly string[], node: ts.Node): Target {
  const [key, name] = [names.join("."), names.at(-1)!];
  const { isOpen, writtenNames, readNames } = cx.lessons;
  const parts = names.map((it) => it.replace("?", ""));
  const fetch = (): Expression => {
    cx.isSpeculative = true;
    // A plug-in that replaces a name in the text would also replace it in a string.
    if (!/^(process\.env|import\.meta)\b/.test(key))
      cx.emit(guard(holds("isSteadyGlobal", constant(key[0]), constant(parts.join(".").slice(1)))));
    return host("outer", names, []);
  };
  return {
    read() {
      for (const part of parts) cx.learn(readNames, part);
      if (isOpen || parts.some((it) => writtenNames.has(it))) return cx.bind(host("outer", names, []));
      const store = (): never => cx.unsupported(node);
      return capturedTarget(cx, { key, name: "global", node, type: cx.typeOf(node), fetch, store }).read();
    },
    write(value) {
      cx.learn(writtenNames, name);
      cx.emit({ kind: "perform", value: host("setOuter", names, [realise(cx, value)], "writes") });
    },
  };
}

/** Whether evaluating an expression may do more than read. */
const mayAct = (root: ts.Node): boolean =>
  descendants(root).some(
    (it) =>
      isAssignment(it) ||
      isStep(it) ||
      ts.isNewExpression(it) ||
      (ts.isCallExpression(it) &&
        !(isMethodCall(it) && /^Math\.(?!random)|\.(get|toFixed)$/.test(it.expression.getText()))),
  );

/** Whether the build removes a call, with its arguments. It refuses one where that is not known, and would show. */
export function isDropped(cx: Lowering, names: readonly string[], call: ts.CallExpression): boolean {
  if (names[0] !== "console") return false;
  const { dropped } = cx.setting;
  if (!dropped && call.arguments.some(mayAct))
    cx.refuse(
      "a minifier may drop its call to `console`, with the work in the arguments",
      "do that work before the call",
    );
  return !!dropped?.console;
}
