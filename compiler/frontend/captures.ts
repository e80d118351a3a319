// Reads what a region needs from outside once, in its entry, and guards what the types promise.

import { ts } from "ts-morph";
import { storageClassOf, type NumberDtype } from "../../src/runtime/dtype.js";
import { constant, guard, host, interval, member, op } from "../ir/build.js";
import type { Expression, Host, Interval, Variable } from "../ir/nodes.js";
import { SMALL, type Type } from "../ir/operators.js";
import type { Lowering } from "./lowering.js";
import { createSlot, read, realise, write } from "./slots.js";
import { dtypesGuessed, expectedAt } from "./source/guesses.js";
import { hintAt, hintOf, type Hint, type ViewHint } from "./source/hints.js";
import { isMadeInSight, sealedDepth } from "./source/sealed.js";
import { argumentsFor, isOfPlatform } from "./source/symbols.js";
import type { Captured, Slot, Target, Value, ViewValue } from "./values.js";

/** A variable or a path outside the region. */
export interface Path {
  readonly key: string;
  readonly name: string;
  readonly node: ts.Node;
  readonly type: ts.Type;
  readonly symbol?: ts.Symbol | undefined;
  /** Emits its guards, and gives the expression that reads it. */
  fetch(isAssigned: boolean): Expression;
  store(value: Expression): Expression;
}

export const isTypeOf = (value: Expression, name: string): Expression =>
  op("eq", host("typeof", [], [value], "none"), constant(name));

export const runtime = (name: string, ...operands: Expression[]): Host => host("runtime", [name], operands, "reads");

export const holds = (name: string, ...operands: Expression[]): Host => ({
  ...runtime(name, ...operands),
  type: "bool",
});

/** Gives a value the type that a guard has just proved. */
export const proved = (value: Expression, type: Type): Host => host("proved", [], [value], "none", type);

/** The test that a value is an array of the hinted kind. */
export function isView(object: Expression, { rank, isBool, dtype }: ViewHint, isExact: boolean): Expression {
  const named = isBool ? "bool" : isExact ? dtype : undefined;
  const isOfDtype = named ? op("eq", member(object, "dtype"), constant(named)) : member(object, "holdsNumbers", "bool");
  return host("all", [], [holds("isView", object), op("eq", member(object, "rank"), rank), isOfDtype], "reads", "bool");
}

/** The test that nothing has replaced a method of an array. */
export const isIntact = (object: Expression, method: string): Expression =>
  op("eq", member(object, method), member(member(object, "builtIn"), method));

/** The layout of an array, as expressions that read it, and the test that it is small enough for int32 arithmetic. */
export function layoutOf(
  object: Expression,
  { rank, isBool, dtype }: ViewHint,
  keep: (part: Host, name: string, role?: Variable["role"]) => Expression,
): [ViewValue, Expression] {
  const int = (part: Host, bounds?: Interval): Host => ({ ...part, type: "int", ...(bounds && { interval: bounds }) });
  const axes = Array.from({ length: rank }, (_, n) => ({
    base: keep(int(member(object, `base${n}`), interval(-SMALL, SMALL)), `_base${n}`, "base"),
    extent: keep(int(host("element", [], [member(object, "shape"), n]), interval(0, SMALL)), `_extent${n}`, "extent"),
    stride: keep(int(member(object, `stride${n}`)), `_stride${n}`, n === rank - 1 ? "unit" : "stride"),
  }));
  const buffer = keep(member(object, "storage", "buffer"), "_data");
  const offset = keep(int(member(object, "offset")), "_offset", "offset");
  const reach = axes
    .map(({ base, extent }): Expression => op("add", op("abs", base), extent))
    .reduce((a, b) => op("add", a, b));
  const isSmall = op("both", op("le", reach, SMALL), op("lt", member(buffer, "length"), 2 ** 31));
  return [{ kind: "view", isBool, dtype, object, buffer, offset, axes }, isSmall];
}

function captureView(cx: Lowering, captured: Captured, given: ViewHint, node: ts.Node): ViewValue {
  const { object } = captured;
  const hint = cx.setting.isGeneral && !given.isBool ? { ...given, dtype: undefined } : given;
  cx.emit(guard(isView(object, hint, true)));
  const [view, isSmall] = layoutOf(object, hint, (part, suffix, role) => {
    const variable: Variable = {
      kind: "variable",
      name: object.name + suffix,
      type: part.type,
      isMutable: false,
      ...(role && { role }),
    };
    cx.emit({ kind: "let", variable, value: part });
    return variable;
  });
  cx.emit(guard(isSmall));
  const passed = dtypesPassed(cx, captured);
  cx.memories.push({
    kind: "view",
    object,
    buffer: view.buffer as Variable,
    stride: view.axes[0]!.stride as Variable,
    dtype: hint.dtype,
    likely: passed.length === 0 && hint.isGuessed ? dtypesGuessed(node, hint) : passed,
  });
  return { ...view, captured };
}

function captureList(cx: Lowering, captured: Captured, node: ts.Node): Captured {
  const { object, hint, key } = captured;
  const isEither = hint.kind === "plain" && !hint.dtype;
  if (hint.kind === "typed") {
    const name = hint.dtype && storageClassOf(hint.dtype).name;
    cx.emit(guard(holds("isTyped", object)));
    if (name) cx.emit(guard(host("instanceof", [], [object, host("outer", [name], [])], "reads", "bool")));
  } else if (hint.kind === "plain") {
    const [isPlain, depth] = [holds("isList", object), sealedDepth(cx.checker, captured.symbol)];
    if (depth > 0) cx.sealed.set(object, depth);
    cx.emit(guard(isEither ? op("either", isPlain, holds("isTyped", object)) : isPlain));
    for (const [otherKey, { value }] of cx.captures) {
      const isWritten = cx.lessons.writtenLists.has(key) || cx.lessons.writtenLists.has(otherKey);
      if (isWritten && value.kind === "captured" && value.hint.kind === "plain")
        cx.emit(guard(op("not", op("eq", object, value.object))));
    }
  } else {
    cx.emit(guard(isTypeOf(object, "string")));
    cx.unproved.delete(object);
  }
  const length: Variable = {
    kind: "variable",
    name: `${object.name}_length`,
    type: "int",
    isMutable: false,
    role: "extent",
  };
  cx.emit({
    kind: "let",
    variable: length,
    value: { ...member(object, "length", "int"), interval: interval(0, SMALL) },
  });
  cx.emit(guard(op("le", length, SMALL)));
  // The items of `[]` have no type in plain JavaScript.
  const holdsNumbers = (element: ts.Type | undefined): boolean =>
    !!element && /^(number|unknown)$/.test(hintOf(cx.checker, element).kind);
  if ((hint.kind === "typed" || hint.kind === "plain") && (isEither || holdsNumbers(hint.element))) {
    const buffer = cx.bind(proved(object, "buffer"), `${object.name}_data`) as Variable;
    const likely = isEither && { likely: dtypesGuessed(node, hint) };
    cx.memories.push({ kind: hint.kind, object, buffer, dtype: hint.dtype, length, ...likely });
  }
  if (hint.kind === "string") {
    const buffer = cx.bind(proved(object, "buffer"), `${object.name}_codes`) as Variable;
    cx.memories.push({ kind: "string", object, buffer, dtype: "uint16", length });
  }
  return { ...captured, length };
}

const { NumberLike, StringLike, BooleanLike, VoidLike, Null } = ts.TypeFlags;

const isOfPlainValues = ({ kind }: Hint, type: ts.Type): boolean =>
  /^(number|boolean|string)$/.test(kind) ||
  (type.isUnion() && type.types.every((it) => it.flags & (NumberLike | StringLike | BooleanLike | VoidLike | Null)));

function captureValue(cx: Lowering, { key, name, node, type, symbol }: Path, fetched: Expression, hint: Hint): Value {
  const object = cx.bind(fetched, name) as Variable;
  const captured: Captured = { kind: "captured", key, object, type, hint, symbol };
  if (object.type === "any") cx.steady.add(object);
  if ("isGuessed" in hint) cx.guessed.set(ts.isBindingElement(node) ? name : node.getText(), hint);
  if (hint.kind === "view") return captureView(cx, captured, hint, node);
  if ((cx.setting.isGeneral || !/^(number|boolean|string)$/.test(hint.kind)) && isOfPlainValues(hint, type)) {
    cx.emit(guard(holds("isPlainValue", object)));
    for (const it of [cx.foreign, cx.unproved]) it.delete(object);
  }
  if (cx.setting.isGeneral) return hint.kind === "object" ? captured : object;
  if (hint.kind === "number" || hint.kind === "boolean") {
    cx.emit(guard(isTypeOf(object, hint.kind)));
    return cx.bind(proved(object, hint.kind === "number" ? "number" : "bool"), name);
  }
  if (hint.kind === "typed" || hint.kind === "plain" || hint.kind === "string") return captureList(cx, captured, node);
  return hint.kind === "object" || hint.kind === "collection" ? captured : object;
}

function capture(cx: Lowering, given: Path): Value | Slot {
  const { key, name, node } = given;
  const [hint, type]: [Hint, ts.Type] = cx.lessons.looseKeys.has(key)
    ? [{ kind: "other" }, given.type]
    : expectedAt(cx.checker, node, given.type);
  const [known, path] = [cx.captures.get(key), { ...given, type }];
  const isUnknown = hintOf(cx.checker, type).kind === "unknown";
  if (known) return isUnknown || known.hint.kind === hint.kind ? known.value : cx.retryWith(cx.lessons.looseKeys, key);
  // A guess may be wrong where the general version is not.
  cx.isSpeculative ||= type !== given.type || (isUnknown && /^(number|plain)$/.test(hint.kind));
  const isAssigned = cx.lessons.assignedKeys.has(key);
  const value = cx.atEntry(() => {
    const first = captureValue(cx, path, path.fetch(isAssigned), hint);
    if (!isAssigned) return first;
    const slot = createSlot(cx, name, node);
    write(cx, slot, first);
    cx.results.push(path.store(slot.holder!.kind === "view" ? slot.holder!.object : (slot.holder as Variable)));
    return slot;
  });
  cx.captures.set(key, { value, hint });
  return value;
}

export function capturedTarget(cx: Lowering, path: Path): Target {
  return {
    read: () => read(cx, capture(cx, path)),
    write(value) {
      if (!cx.lessons.assignedKeys.has(path.key)) cx.retryWith(cx.lessons.assignedKeys, path.key);
      // What was captured first holds the type that a plain `x = …` does not show.
      const slot = (cx.captures.get(path.key)?.value ?? capture(cx, path)) as Slot;
      write(cx, slot, slot.holder?.kind === "variable" ? realise(cx, value) : value);
    },
  };
}

/** The test that a property of an object can be written unseen. */
const fieldTest = ({ symbol }: Captured): string => (isMadeInSight(symbol) ? "isWritable" : "isField");

/** A property of a captured object. No getter may run for it, and no other path may lead to it if it changes. */
export function propertyPath(
  cx: Lowering,
  owner: Captured,
  name: string,
  node: ts.Node,
  type: ts.Type,
  symbol: ts.Symbol | undefined,
): Path {
  const { object } = owner;
  return {
    key: `${owner.key}.${name}`,
    name,
    node,
    type,
    symbol,
    fetch(isAssigned) {
      cx.isSpeculative = true;
      const { writtenNames, assignedKeys } = cx.lessons;
      // A getter of the platform, such as `clientWidth`, may follow from any other property.
      const mayBeNative =
        (symbol?.declarations ?? []).every(isOfPlatform) &&
        writtenNames.size === 0 &&
        ![...assignedKeys].some((it) => it.includes("."));
      const test = isAssigned ? fieldTest(owner) : mayBeNative ? "isSteady" : "isData";
      if (!name.startsWith("#")) cx.emit(guard(holds(test, object, constant(name))));
      const others = cx.owners.get(name) ?? [];
      for (const other of others)
        if (isAssigned || other.isAssigned) cx.emit(guard(holds("areUnrelated", object, other.object)));
      cx.owners.set(name, [...others, { object, isAssigned }]);
      return member(object, name);
    },
    store: (value) => host("setMember", [name], [object, value], "writes"),
  };
}

/** `object[key]`, where the key was captured as `name` or is a constant. */
export function keyedPath(
  cx: Lowering,
  { key: path, object }: Captured,
  key: Expression,
  name: string,
  node: ts.Node,
): Path {
  return {
    key: `${path}[${name}]`,
    name: `${object.name}_item`,
    node,
    type: cx.typeOf(node),
    fetch() {
      cx.isSpeculative = true;
      cx.emit(guard(holds("isData", object, key)));
      return host("element", [], [object, key]);
    },
    store: () => cx.unsupported(node),
  };
}

/** The dtypes of what the file passes for a parameter, where its own type leaves that open. */
function dtypesPassed({ checker }: Lowering, { symbol }: Captured): NumberDtype[] {
  const passed = argumentsFor(checker, symbol);
  return [
    ...new Set(passed.map((it) => hintAt(checker, it)).flatMap((hint) => (hint.kind === "view" && hint.dtype) || [])),
  ];
}

/** The length that a table is written with, if it is short enough to be worth a guard. */
export function tableLength({ hint, symbol }: Captured): number | undefined {
  const declaration = symbol?.valueDeclaration;
  const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  const isLiteral = value && ts.isArrayLiteralExpression(value) && !value.elements.some(ts.isSpreadElement);
  const isModuleTable = isLiteral && ts.isSourceFile(declaration!.parent.parent.parent) && value.elements.length > 1;
  const length =
    hint.kind === "plain" ? (hint.length ?? (isModuleTable ? value.elements.length : undefined)) : undefined;
  return length !== undefined && length <= 32 ? length : undefined;
}
