// Finds nested calls to rankwise/math, and routes them through the runtime, which works a chain out in one pass.
// src/runtime/kernels/fusion.ts is the other half. It needs no types: what is no function of ours is simply called.

import { ts } from "ts-morph";
import { linesOf } from "./backends/js/statements.js";
import { insert, type Edit } from "./edits.js";
import type { Remark } from "./explain.js";
import { bare, isOptedOut, siteOf } from "./frontend/syntax.js";

const MATH = "rankwise/math";
/** The methods that only make views. */
const VIEWING = new Set(["transpose", "flip", "slice", "sub", "reindex", "asReadonly", "get", "select", "stride"]);

export interface Fusion {
  readonly edits: Edit[];
  readonly remarks: Remark[];
}

/** The names under which a file has imported members of a package, and the package itself. */
function importsOf({ statements }: ts.SourceFile, from: string): { names: Set<string>; spaces: Set<string> } {
  const [names, spaces] = [new Set<string>(), new Set<string>()];
  for (const it of statements.filter(ts.isImportDeclaration)) {
    const bindings = (it.moduleSpecifier as ts.StringLiteral).text === from && it.importClause?.namedBindings;
    if (bindings && ts.isNamespaceImport(bindings)) spaces.add(bindings.name.text);
    else if (bindings) for (const { name } of bindings.elements) names.add(name.text);
  }
  return { names, spaces };
}

/** `runtime` is the name under which the edits expect the runtime. */
export function fusionsIn(file: ts.SourceFile, runtime: string): Fusion {
  const [math, core, found]: [ReturnType<typeof importsOf>, Set<string>, Fusion] = [
    importsOf(file, MATH),
    importsOf(file, "rankwise").names,
    { edits: [], remarks: [] },
  ];

  function isMath(node: ts.Node): node is ts.CallExpression {
    if (!ts.isCallExpression(node) || node.typeArguments || ts.isOptionalChain(node)) return false;
    const { expression: callee } = node;
    const isOurs = ts.isPropertyAccessExpression(callee)
      ? math.spaces.has(callee.expression.getText())
      : math.names.has(callee.getText());
    return isOurs && !node.arguments.some(ts.isSpreadElement);
  }

  /** Whether evaluating an expression can change no element. */
  function isInert(given: ts.Node): boolean {
    const node = bare(given as ts.Expression);
    if (ts.isIdentifier(node) || ts.isLiteralExpression(node) || ts.isToken(node)) return true;
    if (ts.isPropertyAccessExpression(node)) return isInert(node.expression);
    if (ts.isElementAccessExpression(node)) return isInert(node.expression) && isInert(node.argumentExpression);
    if (ts.isArrayLiteralExpression(node)) return node.elements.every(isInert);
    if (ts.isObjectLiteralExpression(node))
      return node.properties.every(
        (it) =>
          ts.isShorthandPropertyAssignment(it) ||
          (ts.isPropertyAssignment(it) && !ts.isComputedPropertyName(it.name) && isInert(it.initializer)),
      );
    if (ts.isPrefixUnaryExpression(node)) return !/^(\+\+|--)/.test(node.getText()) && isInert(node.operand);
    if (ts.isBinaryExpression(node))
      return /^(\*\*|[-+*/%])$/.test(node.operatorToken.getText()) && isInert(node.left) && isInert(node.right);
    if (!ts.isCallExpression(node) || !node.arguments.every(isInert)) return false;
    const { expression: callee } = node;
    if (!ts.isPropertyAccessExpression(callee))
      return core.has(callee.getText()) && /^(range|fromEnd)$/.test(callee.getText());
    return callee.expression.getText() === "Math" || (VIEWING.has(callee.name.text) && isInert(callee.expression));
  }

  /** Whether an argument runs nothing but inert code, and calls that the runtime gets to see. */
  const isSeen = (node: ts.Expression): boolean =>
    isInert(node) || (isMath(bare(node)) && (bare(node) as ts.CallExpression).arguments.every(isSeen));

  /** The calls among the arguments whose results may wait for this one. */
  const deferredIn = ({ arguments: all }: ts.CallExpression): ts.Node[] =>
    all.flatMap((it, n) => (isMath(bare(it)) && all.slice(n + 1).every(isSeen) ? [bare(it)] : []));

  function route(call: ts.CallExpression, through: "fuse" | "defer"): void {
    found.edits.push(insert(call.getStart(), linesOf(`${runtime}.${through}(`)), {
      start: call.expression.end,
      end: call.arguments.pos,
      lines: linesOf(", "),
    });
    const deferred = deferredIn(call);
    for (const it of call.arguments) {
      if (deferred.includes(bare(it))) route(bare(it) as ts.CallExpression, "defer");
      else visit(it);
    }
  }

  function visit(node: ts.Node): void {
    if (!isMath(node) || deferredIn(node).length === 0 || isOptedOut(node)) return node.forEachChild(visit);
    found.remarks.push({
      line: siteOf(node).line,
      text: "math: nested calls are fused, where they work element by element",
    });
    route(node, "fuse");
  }

  if (math.names.size + math.spaces.size > 0) visit(file);
  return found;
}
