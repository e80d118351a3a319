// What code does with a value suggests what it is, where no type says so. A guess is used only behind a guard.

import { ts } from "ts-morph";
import { NUMBER_DTYPES, type NumberDtype } from "../../../src/runtime/dtype.js";
import { hintAt, hintOf, typeAt, type Hint, type ViewHint } from "./hints.js";
import { indicesOf, isMethodCall, mayBeNumber } from "./indexing.js";
import { argumentsFor, ARITHMETIC, COMPOUND, helperOf, symbolOf } from "./symbols.js";
import { bare, descendants, isAssignment, isStep, usesOfName, wrapped } from "./syntax.js";

const Kind = ts.SyntaxKind;

const [NUMBER, OBJECT, COLLECTION] = [{ kind: "number" }, { kind: "object" }, { kind: "collection" }] as const;

/** Where uses disagree, the kind that stands first here wins. */
const PRECEDENCE: readonly Hint["kind"][] = ["collection", "view", "plain", "object", "number"];

const OF_COLLECTIONS = new Set(["has", "delete", "add", "clear", "keys"]);

/** A class of the user's may have `get` and `set` too. Our arrays have none of these. */
const OF_OTHER_GRIDS = new Set(["w", "h", "width", "height", "rows", "cols", "columns"]);
const OTHER_GRID: Hint = { kind: "object" };

const ORDERINGS = new Set([
  Kind.LessThanToken,
  Kind.LessThanEqualsToken,
  Kind.GreaterThanToken,
  Kind.GreaterThanEqualsToken,
]);

const viewOf = (rank: number, isBool = false): ViewHint => ({
  kind: "view",
  rank,
  isBool,
  dtype: isBool ? "uint8" : undefined,
  isGuessed: true,
});

const isBoolean = ({ kind }: ts.Node): boolean => kind === Kind.TrueKeyword || kind === Kind.FalseKeyword;

const isAskedForShape = ({ parent }: ts.Node): boolean =>
  ts.isPropertyAccessExpression(parent) && parent.name.text === "shape";

const isIterated = ({ parent }: ts.Node): boolean =>
  ts.isForOfStatement(parent) ||
  (ts.isPropertyAccessExpression(parent) && /^(values|entries|forEach|map)$/.test(parent.name.text));

const depthOf = (hint: Hint | undefined): number => (hint?.kind === "plain" ? 1 + depthOf(hint.item) : 0);

function likeliest(hints: readonly Hint[]): Hint | undefined {
  if (hints.includes(OTHER_GRID)) return OTHER_GRID;
  const kind = PRECEDENCE.find((it) => hints.some((hint) => hint.kind === it));
  const all = hints.filter((hint) => hint.kind === kind);
  return all.find((it) => ("isBool" in it && it.isBool) || ("item" in it && it.item)) ?? all[0];
}

const accesses = new WeakMap<ts.SourceFile, ts.PropertyAccessExpression[]>();

function accessesNamed(file: ts.SourceFile, name: string): ts.PropertyAccessExpression[] {
  if (!accesses.has(file)) accesses.set(file, descendants(file).filter(ts.isPropertyAccessExpression));
  return accesses.get(file)!.filter((it) => it.name.text === name);
}

/** Follows one value from use to use. */
class Trail {
  private readonly checker: ts.TypeChecker;
  private readonly seen = new Set<ts.Node>();

  constructor(checker: ts.TypeChecker) {
    this.checker = checker;
  }

  /** What all uses of the variable or the property that `node` names suggest. */
  ofPlace(node: ts.Node): Hint | undefined {
    const among = (uses: readonly ts.Node[]): Hint | undefined => {
      const hint = likeliest(uses.flatMap((it) => this.ofUse(it) ?? []));
      return hint?.kind === "plain" && uses.some(isAskedForShape) ? viewOf(depthOf(hint)) : hint;
    };
    if (ts.isBindingElement(node)) return node.initializer ? undefined : this.ofPlace(node.name);
    if (ts.isObjectBindingPattern(node)) return OBJECT;
    if (ts.isIdentifier(node)) {
      const symbol = symbolOf(this.checker, node);
      const uses = usesOfName(node.getSourceFile(), node.text).filter((it) => symbolOf(this.checker, it) === symbol);
      const hint = among(uses);
      const isVague = (!hint || hint === OBJECT) && uses.some(isIterated);
      return (isVague && this.ofIterated(uses, symbol)) || hint;
    }
    if (!ts.isPropertyAccessExpression(node)) return this.ofUse(node);
    const named = accessesNamed(node.getSourceFile(), node.name.text);
    const own = among(named.filter((it) => it.getText() === node.getText()));
    // A helper may know the owner by another name.
    const others = own && own.kind !== "object" ? undefined : among(named);
    return others?.kind === "view" ? others : (own ?? others);
  }

  /** Iterating shows no rank. Taking the `shape` apart does, and so does what the file passes. */
  private ofIterated(uses: readonly ts.Node[], symbol: ts.Symbol | undefined): Hint | undefined {
    const [passed] = argumentsFor(this.checker, symbol)
      .map((it) => hintAt(this.checker, it))
      .filter((it) => it.kind === "view");
    const [extents] = uses
      .filter(isAskedForShape)
      .flatMap(({ parent: { parent } }) => (ts.isVariableDeclaration(parent) ? parent.name : []))
      .filter(ts.isArrayBindingPattern);
    return passed ? viewOf(passed.rank, passed.isBool) : extents && viewOf(extents.elements.length);
  }

  /** What is done with the value of one expression. */
  ofUse(given: ts.Node): Hint | undefined {
    if (this.seen.has(given)) return undefined;
    this.seen.add(given);
    const node = wrapped(given);
    const { parent } = node;
    if (ts.isPropertyAccessExpression(parent)) return this.ofOwner(parent);
    if (ts.isElementAccessExpression(parent)) return parent.expression === node ? this.ofIndexed(parent) : NUMBER;
    if (ts.isVariableDeclaration(parent)) return this.ofPlace(parent.name);
    if (ts.isCallExpression(parent)) return this.ofArgument(parent, parent.arguments.indexOf(node as ts.Expression));
    if (ts.isConditionalExpression(parent)) return parent.condition === node ? undefined : this.ofUse(parent);
    if (ts.isBinaryExpression(parent)) return this.ofOperand(parent, node);
    const isSigned = ts.isPrefixUnaryExpression(parent) && parent.operator !== Kind.ExclamationToken;
    return isSigned || isStep(parent) ? NUMBER : undefined;
  }

  private ofOwner(access: ts.PropertyAccessExpression): Hint | undefined {
    const [{ parent: call }, name] = [access, access.name.text];
    if (access.questionDotToken) return undefined;
    if (!isMethodCall(call) || call.expression !== access) return OF_OTHER_GRIDS.has(name) ? OTHER_GRID : OBJECT;
    const indices = indicesOf(call);
    // The `set` of a typed array takes a list.
    const isCopy = indices?.length === 1 && /^(plain|typed)$/.test(hintAt(this.checker, indices[0]!).kind);
    if (indices && !isCopy) return viewOf(indices.length, call.arguments.slice(indices.length).some(isBoolean));
    if (OF_COLLECTIONS.has(name) || name === "get") return COLLECTION;
    const row = name === "sub" ? this.ofUse(call) : undefined;
    return row?.kind === "view" ? viewOf(row.rank + 1, row.isBool) : OBJECT;
  }

  private ofIndexed(access: ts.ElementAccessExpression): Hint | undefined {
    if (access.questionDotToken) return undefined;
    if (hintAt(this.checker, access.argumentExpression).kind === "string") return OBJECT;
    const item = this.ofUse(access);
    const isTable = item && item.kind !== "number";
    const common = { kind: "plain", element: undefined, length: undefined, isGuessed: true } as const;
    return isTable ? { ...common, dtype: "float64", item } : { ...common, dtype: undefined };
  }

  private ofArgument(call: ts.CallExpression, place: number): Hint | undefined {
    const callee = bare(call.expression);
    const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
    if (place < 0) return undefined;
    if (indicesOf(call) || callee.getText().startsWith("Math.")) return NUMBER;
    if (/^get(Wrapped|Clamped)$/.test(name.getText())) return place > 0 ? NUMBER : viewOf(call.arguments.length - 1);
    const parameter = helperOf(this.checker, call)?.parameters[place];
    return parameter && (ts.isIdentifier(parameter.name) ? this.ofParameter(parameter.name) : OBJECT);
  }

  private ofParameter(name: ts.Identifier): Hint | undefined {
    const declared = hintAt(this.checker, name);
    return declared.kind === "number" || declared.kind === "view" ? declared : this.ofPlace(name);
  }

  private ofOperand(parent: ts.BinaryExpression, node: ts.Node): Hint | undefined {
    const given = parent.operatorToken.kind;
    const kind = COMPOUND.get(given) ?? given;
    if (ARITHMETIC.has(kind) || ORDERINGS.has(kind))
      return mayBeNumber(parent.left) && mayBeNumber(parent.right) ? NUMBER : undefined;
    if (!isAssignment(parent)) return undefined;
    if (parent.left === node) return hintAt(this.checker, parent.right).kind === "number" ? NUMBER : undefined;
    return ts.isElementAccessExpression(parent.left) ? NUMBER : this.ofPlace(bare(parent.left));
  }
}

const guesses = new WeakMap<ts.TypeChecker, Map<ts.Node, Hint>>();

/** What the uses of a variable, a property or an item suggest that it is. */
export function guessAt(checker: ts.TypeChecker, node: ts.Node): Hint {
  const known = guesses.get(checker) ?? guesses.set(checker, new Map()).get(checker)!;
  if (!known.has(node)) known.set(node, new Trail(checker).ofPlace(node) ?? { kind: "other" });
  return known.get(node)!;
}

/** The best hint for a value that is about to be guarded, and the type that it came from. */
export function expectedAt(checker: ts.TypeChecker, node: ts.Node, type: ts.Type): [Hint, ts.Type] {
  const isVague = ({ kind }: Hint): boolean => kind === "other" || kind === "unknown";
  const declared = hintOf(checker, type);
  if (!isVague(declared)) return [declared, type];
  const asserted = ts.isExpression(node) ? typeAt(checker, wrapped(node)) : type;
  if (!isVague(hintOf(checker, asserted))) return [hintOf(checker, asserted), asserted];
  if (declared.kind === "unknown") return [guessAt(checker, node), type];
  // Without `strictNullChecks`, code takes what may be null for what it otherwise is.
  const present = checker.getNonNullableType(type);
  const { parent } = wrapped(node);
  const isNeeded = !ts.isVariableDeclaration(parent) && !ts.isCallExpression(parent) && new Trail(checker).ofUse(node);
  return isNeeded && !isVague(hintOf(checker, present)) ? [hintOf(checker, present), present] : [declared, type];
}

/** The dtypes to try for a guessed array or list. The first of each array make one module, the second another, and so on. */
export function dtypesGuessed(node: ts.Node, hint: Hint): NumberDtype[] {
  if (hint.kind !== "view")
    return /\b(data|pixels)$/.test(node.getText()) ? ["uint8clamped"] : ["float64", "float64", "float32"];
  const { text } = node.getSourceFile();
  const named = NUMBER_DTYPES.filter((dtype) => new RegExp(`["']${dtype}["']`).test(text));
  // Three axes are often those of a picture.
  const all = new Set<NumberDtype>([
    ...named.slice(0, 2),
    "float64",
    "float32",
    hint.rank === 3 ? "uint8clamped" : "float32",
  ]);
  return [...all].slice(0, 3);
}
