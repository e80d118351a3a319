// What TypeScript's types suggest. They may be wrong, so whatever relies on a hint guards it.

import { ts } from "ts-morph";
import { NUMBER_DTYPES, storageClassOf, type NumberDtype } from "../../../src/runtime/dtype.js";

export interface ViewHint {
  readonly kind: "view";
  readonly rank: number;
  readonly isBool: boolean;
  readonly dtype: NumberDtype | undefined;
  readonly isGuessed?: boolean;
}

/** A `plain` list that is guessed, and has no `item`, may also be a typed array. */
export interface ListHint {
  readonly kind: "typed" | "plain";
  readonly dtype: NumberDtype | undefined;
  readonly element: ts.Type | undefined;
  /** The length of a tuple. */
  readonly length: number | undefined;
  readonly isGuessed?: boolean;
  /** What the rows of a guessed table are. */
  readonly item?: Hint;
}

/**
 * A `collection` is a Map, a Set, or one of our arrays that holds neither numbers nor booleans.
 * Of an `unknown` value the types say nothing, or not its rank.
 */
export type Hint =
  | ViewHint
  | ListHint
  | { readonly kind: "number" | "boolean" | "string" | "bigint" | "collection" | "object" | "other" | "unknown" };

const partsOf = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);
const isAll = (type: ts.Type, flags: ts.TypeFlags): boolean =>
  partsOf(type).every((part) => (part.isIntersection() ? part.types : [part]).some((it) => it.flags & flags));

export function propertyType(checker: ts.TypeChecker, type: ts.Type, name: string): ts.Type | undefined {
  const property = checker.getPropertyOfType(checker.getApparentType(type), name);
  return property && checker.getTypeOfSymbol(property);
}

function viewHint(checker: ts.TypeChecker, type: ts.Type): Hint | undefined {
  const [rank, getter, dtypes] = ["rank", "getUnchecked", "dtype"].map((name) => propertyType(checker, type, name));
  if (!rank || !dtypes || !propertyType(checker, type, "strides")) return undefined;
  if (!rank.isNumberLiteral() || !getter) return { kind: "unknown" };
  const element = getter.getCallSignatures()[0]?.getReturnType();
  if (element && isAll(element, ts.TypeFlags.BooleanLike))
    return { kind: "view", rank: rank.value, isBool: true, dtype: "uint8" };
  // An array that wraps a value without a type may hold anything.
  const mayBeNumber =
    !element ||
    partsOf(element).some(({ flags }) => flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NumberLike));
  const isOpen = dtypes.isUnion() || !!(element && element.flags & ts.TypeFlags.Any);
  if (isOpen && mayBeNumber && !(element && isAll(element, ts.TypeFlags.NumberLike))) return { kind: "unknown" };
  if (!element || !isAll(element, ts.TypeFlags.NumberLike)) return { kind: "collection" };
  const named = dtypes.isStringLiteral() ? dtypes.value : undefined;
  if (named === "generic") return { kind: "collection" };
  return { kind: "view", rank: rank.value, isBool: false, dtype: NUMBER_DTYPES.find((dtype) => dtype === named) };
}

function listHint(checker: ts.TypeChecker, type: ts.Type): Hint | undefined {
  const parts = partsOf(type);
  const element = type.getNumberIndexType();
  const dtypes = parts.map(({ symbol }) =>
    NUMBER_DTYPES.find((dtype) => storageClassOf(dtype).name === (symbol as ts.Symbol | undefined)?.name),
  );
  if (!dtypes.includes(undefined)) {
    return { kind: "typed", dtype: new Set(dtypes).size === 1 ? dtypes[0] : undefined, element, length: undefined };
  }
  if (!parts.every((part) => checker.isArrayType(part) || checker.isTupleType(part))) return undefined;
  const length = propertyType(checker, type, "length");
  return { kind: "plain", dtype: "float64", element, length: length?.isNumberLiteral() ? length.value : undefined };
}

function classify(checker: ts.TypeChecker, given: ts.Type): Hint {
  const type = (given.flags & ts.TypeFlags.Instantiable && checker.getBaseConstraintOfType(given)) || given;
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return { kind: "unknown" };
  if (isAll(type, ts.TypeFlags.NumberLike)) return { kind: "number" };
  if (isAll(type, ts.TypeFlags.BooleanLike)) return { kind: "boolean" };
  if (isAll(type, ts.TypeFlags.StringLike)) return { kind: "string" };
  if (partsOf(type).some(({ flags }) => flags & ts.TypeFlags.BigIntLike)) return { kind: "bigint" };
  if (!isAll(type, ts.TypeFlags.Object)) return { kind: "other" };
  const isCollection = /^(Readonly)?(Map|Set)$/.test(type.getSymbol()?.name ?? "");
  return listHint(checker, type) ?? viewHint(checker, type) ?? { kind: isCollection ? "collection" : "object" };
}

const known = new WeakMap<ts.Type, Hint>();

export function hintOf(checker: ts.TypeChecker, type: ts.Type): Hint {
  if (!known.has(type)) known.set(type, classify(checker, type));
  return known.get(type)!;
}

const types = new WeakMap<ts.TypeChecker, Map<ts.Node, ts.Type>>();

/** TypeScript would work out the type of an expression afresh each time. */
export function typeAt(checker: ts.TypeChecker, node: ts.Node): ts.Type {
  const seen = types.get(checker) ?? types.set(checker, new Map()).get(checker)!;
  return seen.get(node) ?? seen.set(node, checker.getTypeAtLocation(node)).get(node)!;
}

export const hintAt = (checker: ts.TypeChecker, node: ts.Node): Hint => hintOf(checker, typeAt(checker, node));

/** The hint for an expression where it is neither null nor undefined. */
export const hintOfPresent = (checker: ts.TypeChecker, node: ts.Node): Hint =>
  hintOf(checker, checker.getNonNullableType(typeAt(checker, node)));
