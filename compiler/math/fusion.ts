// Finds nested calls to rankwise/math, and routes them through the runtime, which works a chain out in one pass.
// src/runtime/kernels/fusion.ts is the other half. It needs no types: what is no function of ours is simply called.
// Each chain of elementwise calls also gets loops of its own, from chains.ts.

import { ts } from "ts-morph";
import { VERSION } from "../../src/runtime/version.js";
import { linesOf } from "../backends/js/statements.js";
import type { CompileOptions } from "../compile.js";
import { insert, type Edit } from "../edits.js";
import type { Remark } from "../explain.js";
import { bare, descendants, isOptedOut, siteOf } from "../frontend/source/syntax.js";
import { compileChain, formulaOf, partsOf, type CallChain, type Leaf, type Link } from "./chains.js";
import { hidesGlobal, isNumber, isStatic } from "./scopes.js";

const MATH = "rankwise/math";
/** The methods that only make views. */
const VIEWING = new Set(["transpose", "flip", "slice", "sub", "reindex", "asReadonly", "get", "select", "stride"]);

/** The terms that each reduction folds. */
// prettier-ignore
const REDUCTIONS = new Map(Object.entries({
  sum: ["sum"], mean: ["sum"], product: ["product"], variance: ["sum", "squares"], std: ["sum", "squares"],
  min: ["min"], max: ["max"], argmin: ["lowest"], argmax: ["highest"], count: ["nonZero"], any: ["nonZero"], all: ["nonZero"],
}));

/** The most steps and operands of a loop. Past `MAX_WEIGHT` of src/math/elementwise/apply.ts, a part would be worked out on its own. */
const MAX_PARTS = 18;

export interface Fusion {
  readonly edits: Edit[];
  readonly remarks: Remark[];
  /** Where the compiler failed. The calls there pass blocks through their steps. */
  readonly warnings: Remark[];
  /** Declarations that go before the file's own code. */
  readonly head: string[];
  /** Its files of C. */
  readonly natives: string[];
}

/** The members of a package by the names under which a file has imported them, and its names for the package itself. */
function importsOf({ statements }: ts.SourceFile, from: string): { names: Map<string, string>; spaces: Set<string> } {
  const [names, spaces] = [new Map<string, string>(), new Set<string>()];
  for (const it of statements.filter(ts.isImportDeclaration)) {
    const bindings = (it.moduleSpecifier as ts.StringLiteral).text === from && it.importClause?.namedBindings;
    if (bindings && ts.isNamespaceImport(bindings)) spaces.add(bindings.name.text);
    else if (bindings)
      for (const { name, propertyName = name } of bindings.elements) names.set(name.text, propertyName.text);
  }
  return { names, spaces };
}

/** `runtime` is the name under which the edits expect the runtime. */
export function fusionsIn(file: ts.SourceFile, runtime: string, idOfNative: CompileOptions["idOfNative"]): Fusion {
  const [math, core, found]: [ReturnType<typeof importsOf>, Map<string, string>, Fusion] = [
    importsOf(file, MATH),
    importsOf(file, "rankwise").names,
    { edits: [], remarks: [], warnings: [], head: [], natives: [] },
  ];
  /** The name of the function that describes each chain, by its text. */
  const described = new Map<string, string>();

  function isMath(node: ts.Node): node is ts.CallExpression {
    if (!ts.isCallExpression(node) || node.typeArguments || ts.isOptionalChain(node)) return false;
    const { expression: callee } = node;
    const isOurs = ts.isPropertyAccessExpression(callee)
      ? math.spaces.has(callee.expression.getText())
      : math.names.has(callee.getText());
    return isOurs && !node.arguments.some(ts.isSpreadElement);
  }

  const nameOf = ({ expression: callee }: ts.CallExpression): string =>
    ts.isPropertyAccessExpression(callee) ? callee.name.text : math.names.get(callee.getText())!;

  /** Whether the runtime could not be shown that an access runs a getter. */
  const isHidden = ({ expression, name }: ts.PropertyAccessExpression): boolean =>
    expression.kind === ts.SyntaxKind.SuperKeyword ||
    (ts.isPrivateIdentifier(name) && file.text.includes(`get ${name.text}`));

  /** Has the runtime look at each object that an inert expression reads from. A bundler may replace a dotted global or a namespace's member. */
  function watch(root: ts.Node): void {
    for (const node of descendants(root)) {
      if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) continue;
      const name = ts.isPropertyAccessExpression(node) ? node.name : undefined;
      if (isStatic(node) || (name && ts.isPrivateIdentifier(name))) continue;
      const isCalled = ts.isCallExpression(node.parent) && node.parent.expression === node;
      const rest = name ? `, "${name.text}"${isCalled ? ", true" : ""}` : "";
      found.edits.push(
        insert(node.getStart(), linesOf(`${runtime}.$reading(`)),
        insert(node.expression.end, linesOf(`${rest})`)),
      );
    }
  }

  /** Whether evaluating an expression can change no element, unless it runs code that `watch` shows to the runtime. */
  function isInert(given: ts.Node): boolean {
    const node = bare(given as ts.Expression);
    if (ts.isIdentifier(node) || ts.isLiteralExpression(node) || ts.isToken(node)) return true;
    if (ts.isOptionalChain(node)) return false;
    if (ts.isPropertyAccessExpression(node)) return !isHidden(node) && isInert(node.expression);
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
  const deferredIn = ({ arguments: all }: ts.CallExpression): ts.Expression[] =>
    all.flatMap((it, n) => (isMath(bare(it)) && all.slice(n + 1).every(isSeen) ? [bare(it)] : []));

  /** The chain that ends in a call, unless that is not elementwise. It adds the calls before the last to `inner`. */
  function linkOf(last: ts.CallExpression, inner: Set<ts.Node>): Link | undefined {
    const leaves = new Map<string, Leaf>();
    function leafOf(node: ts.Expression, isMask: boolean): Leaf {
      const leaf = { kind: isMask ? "mask" : isNumber(node) ? "number" : "array" } as const;
      // A name that stands twice is read once.
      const key = `${leaf.kind} ${/^[\w$.]+$/.test(node.getText()) ? node.getText() : node.pos}`;
      return leaves.get(key) ?? leaves.set(key, leaf).get(key)!;
    }
    let room = MAX_PARTS - 1;
    function own(call: ts.CallExpression, wanted?: string): Link | undefined {
      const [operation, deferred] = [nameOf(call), deferredIn(call)];
      const { parameters = [], result } = formulaOf(operation) ?? {};
      const count = call.arguments.length - Number(call === last && call.arguments.length > parameters.length);
      const fits = call === last || (wanted === "boolean") === (result === "boolean");
      if (!result || !fits || count !== parameters.length || count > room) return undefined;
      // Booleans that are compared, or chosen among, would match no loop.
      const isMask = (it: ts.Expression): boolean => isMath(it) && formulaOf(nameOf(it))?.result === "boolean";
      if (parameters.some((type, n) => type !== "boolean" && isMask(bare(call.arguments[n]!)))) return undefined;
      room -= count;
      if (call !== last) inner.add(call);
      const operands = parameters.map((type, n) => {
        const it = bare(call.arguments[n]!);
        return (deferred.includes(it) && own(it as ts.CallExpression, type)) || leafOf(it, type === "boolean");
      });
      return { operation, operands };
    }
    return own(last);
  }

  /** What stands before `.fuse` or `.defer` in the last call of a chain. */
  function holderOf(call: ts.CallExpression, chain: CallChain): string {
    const { line } = siteOf(call);
    try {
      const { text, native, folds } = compileChain(chain, idOfNative);
      if (!described.has(text)) {
        described.set(text, `${runtime}chain${described.size}`);
        found.head.push(`function ${described.get(text)}() {\n${text}\n}`);
        if (native) found.natives.push(native);
      }
      const names = partsOf(chain.last).flatMap((it) => ("kind" in it ? [] : it.operation));
      const end = folds ? " and the reduction" : "";
      found.remarks.push({ line, text: `math: on floats, one loop does ${names.reverse().join(", ")}${end}` });
      return `${runtime}.$chain(${described.get(text)}, "${VERSION}")`;
    } catch (error) {
      found.warnings.push({ line, text: `math: makes no single loop, since the compiler failed: ${String(error)}` });
      return runtime;
    }
  }

  /** `inner` are the calls that belong to the chain of a later one. `user` takes the result. */
  function route(call: ts.CallExpression, inner: Set<ts.Node>, firstDeferred: number, user?: ts.CallExpression): void {
    const last = mayCompile && !inner.has(call) ? linkOf(call, inner) : undefined;
    const [operand, options] = user?.arguments ?? [];
    const terms = (user && bare(operand!) === call && REDUCTIONS.get(nameOf(user))) || [];
    const hasAxis = terms.length > 0 && !!options;
    const parts = last ? partsOf(last) : [];
    const isWorthIt =
      (terms.length > 0 || parts.filter((it) => !("kind" in it)).length > 1) &&
      parts.some((it) => "kind" in it && it.kind !== "number");
    const holder = last && isWorthIt ? holderOf(call, { last, terms, hasAxis }) : runtime;
    found.edits.push(insert(call.getStart(), linesOf(`${holder}.$${user ? "defer" : "fuse"}(`)), {
      start: call.expression.end,
      end: call.arguments.pos,
      lines: linesOf(", "),
    });
    const deferred = deferredIn(call);
    for (const it of call.arguments) {
      if (deferred.includes(bare(it))) route(bare(it) as ts.CallExpression, inner, firstDeferred, call);
      else if (it.pos >= firstDeferred) watch(it);
      else visit(it);
    }
  }

  function visit(node: ts.Node): void {
    if (!isMath(node) || deferredIn(node).length === 0 || isOptedOut(node)) return node.forEachChild(visit);
    found.remarks.push({
      line: siteOf(node).line,
      text: "math: nested calls are fused, where they work element by element",
    });
    let first: ts.Node = node;
    for (let next; isMath(first) && (next = deferredIn(first)[0]);) first = next;
    route(node, new Set(), first.end);
  }

  const usesMath = math.names.size + math.spaces.size > 0;
  const mayCompile = usesMath && !hidesGlobal(file);
  if (usesMath) visit(file);
  return found;
}
