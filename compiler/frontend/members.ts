// `object.name` and `object[key]`, to read and to assign.

import { ts } from "ts-morph";
import { constant, host, member, numberOf } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { closureOf, effectOfCall, relyOnMember } from "./callees.js";
import { capturedTarget, keyedPath, propertyPath } from "./captures.js";
import { inline } from "./inline.js";
import { axisNamed } from "./iteration.js";
import { ANY_LIST, elementOf, isList, isStable, lengthOf, noteWrite, readPart } from "./lists.js";
import type { Lowering } from "./lowering.js";
import { selectorsOf } from "./ranges.js";
import { chosenTarget, fieldTarget } from "./records.js";
import { slice } from "./slices.js";
import { realise } from "./slots.js";
import { guessAt } from "./source/guesses.js";
import { hintOf, hintOfPresent, propertyType, type Hint } from "./source/hints.js";
import { isMadeInSight } from "./source/sealed.js";
import { isOfPlatform } from "./source/symbols.js";
import { functionOf, isTarget, quote } from "./source/syntax.js";
import { isScalar, tupleOf, type Captured, type Target, type Value, type ViewValue } from "./values.js";
import { access, relyOn, sub, unsureView } from "./views.js";

/** A value, with the type that the source gives it. */
export interface Typed {
  readonly value: Value;
  readonly type: ts.Type;
}

export function propertyOf(cx: Lowering, { value, type }: Typed, name: string): ts.Symbol | undefined {
  const owner = cx.checker.getApparentType(
    cx.checker.getNonNullableType(value.kind === "captured" ? value.type : type),
  );
  return name.startsWith("#")
    ? owner.getProperties().find((it) => it.name === name)
    : cx.checker.getPropertyOfType(owner, name);
}

/** Refuses a private name that the code at the region cannot spell. */
export function checkPrivate(cx: Lowering, name: string, node: ts.Node): void {
  if (
    name.startsWith("#") &&
    ts.findAncestor(node, ts.isClassLike) !== ts.findAncestor(cx.setting.root, ts.isClassLike)
  ) {
    cx.refuse(`${name} is private to another class`, "read it before the loop, or move the loop into that class");
  }
}

function viewProperty(cx: Lowering, view: ViewValue, name: string, node: ts.Node): Value | undefined {
  const list = (part: "base" | "extent" | "stride"): Value =>
    tupleOf(
      view.axes.map((axis) => axis[part]),
      undefined,
      host("member", [name], [view.object], "none"),
    );
  if (name === "shape" || name === "bases") return list(name === "shape" ? "extent" : "base");
  if (name === "rank") return constant(view.axes.length);
  if (name === "size")
    return view.axes.map(({ extent }) => extent).reduce((size, extent) => cx.op("mul", size, extent));
  const { captured } = view;
  if (!captured) return undefined;
  if (name === "sizes") {
    const fields = cx
      .typeOf(node)
      .getProperties()
      .map((axis) => [axis.name, axisNamed(cx, captured, axis.name)[1]!] as const);
    return {
      kind: "record",
      origin: undefined,
      isTuple: false,
      fields: new Map(fields),
      object: host("member", [name], [view.object], "none"),
    };
  }
  if (!["data", "storage", "offset", "strides"].includes(name)) return undefined;
  // The library's own getters, which nothing can see.
  const fetch = (): Expression => member(captured.object, name);
  return capturedTarget(cx, { ...propertyPath(cx, captured, name, node, cx.typeOf(node), undefined), fetch }).read();
}

/** A getter of a captured object, inlined if it can be. */
function readGetter(
  cx: Lowering,
  owner: Captured,
  name: string,
  property: ts.Symbol,
  node: ts.Node,
): Value | undefined {
  const getter = property.declarations?.filter(ts.isGetAccessor).map(functionOf)[0];
  if (!getter || !relyOnMember(cx, owner, getter)) return undefined;
  if (!cx.lessons.notInlined.has(node)) return inline(cx, node, closureOf(getter), [], owner, true);
  return cx.host("member", [name], [owner.object], effectOfCall(cx, node, node, getter, owner));
}

function plainTarget(cx: Lowering, owner: Typed, name: string, node: ts.Node, isAccessor: boolean): Target {
  const { value } = owner;
  const object = realise(cx, value);
  const effect = (plain: "reads" | "writes"): "reads" | "writes" | "opaque" => {
    if (isAccessor)
      cx.open(`${quote(node)} runs a getter or a setter`, "use a variable in the loop, and the property outside it");
    return isAccessor ? "opaque" : plain;
  };
  return {
    read() {
      cx.learn(cx.lessons.readNames, name);
      const part = host("member", [name], [object], effect("reads"));
      const isTable = isStable(cx, object) && !isAccessor && !cx.lessons.writtenNames.has(name);
      return isTable ? readPart(cx, part, cx.hintAt(node), node) : cx.bind(part, name);
    },
    write(item) {
      cx.learn(cx.lessons.writtenNames, name);
      if (name === "length") noteWrite(cx, value.kind === "captured" ? value : object);
      cx.emit({ kind: "perform", value: host("setMember", [name], [object, realise(cx, item)], effect("writes")) });
    },
  };
}

/** `node` stands for the property's value. */
export function memberTarget(cx: Lowering, owner: Typed, name: string, node: ts.Node): Target {
  const { value } = owner;
  checkPrivate(cx, name, node);
  const property = propertyOf(cx, owner, name);
  // The getters of our own arrays, and those of the platform, run no code of the user's.
  const isForeign = (it: ts.Node): boolean =>
    !it.getSourceFile().isDeclarationFile || (!isOfPlatform(it) && hintOf(cx.checker, owner.type).kind === "object");
  const isAccessor = !!property?.declarations?.some((it) => ts.isAccessor(it) && isForeign(it));
  const plain = (): Target => plainTarget(cx, owner, name, node, isAccessor);
  const readAs = (known: () => Value | undefined): Target => ({
    read: () => known() ?? plain().read(),
    write: (item) => plain().write(item),
  });

  if (value.kind === "view") return readAs(() => viewProperty(cx, value, name, node));
  if (value.kind === "record") {
    return (
      fieldTarget(cx, value, name) ??
      readAs(() => (value.isTuple && name === "length" ? constant(value.fields.size) : undefined))
    );
  }
  if (value.kind !== "captured") return plain();
  if (value.length) return readAs(() => (name === "length" ? lengthOf(cx, value) : undefined));
  if (isAccessor) return readAs(() => readGetter(cx, value, name, property!, node));
  const { isOpen, writtenNames, readNames, assignedKeys } = cx.lessons;
  if (isOpen || writtenNames.has(name) || (readNames.has(name) && assignedKeys.has(`${value.key}.${name}`)))
    return plain();
  // The owner's type knows more than that of a helper's parameter, but nothing of narrowing.
  const declared = propertyType(cx.checker, value.type, name);
  const type = declared && !/^(other|unknown)$/.test(hintOf(cx.checker, declared).kind) ? declared : cx.typeOf(node);
  const path = propertyPath(cx, value, name, node, type, property);
  const captured = capturedTarget(cx, path);
  return {
    read() {
      if (!cx.lessons.readKeys.has(path.key) && cx.unread.has(path.key)) cx.retryWith(cx.lessons.readKeys, path.key);
      cx.lessons.readKeys.add(path.key);
      return captured.read();
    },
    write(item) {
      // To capture a property is to read it, and a Proxy, such as one of Vue's, takes note of who reads.
      if (cx.lessons.readKeys.has(path.key) || isMadeInSight(value.symbol)) return captured.write(item);
      cx.unread.set(path.key, name);
      cx.emit({ kind: "perform", value: host("setMember", [name], [value.object, realise(cx, item)], "writes") });
    },
  };
}

function bracketTarget(cx: Lowering, view: ViewValue, index: Expression, node: ts.Node): Target {
  const original = (...value: Expression[]): Expression =>
    host(value[0] ? "setElement" : "element", [], [view.object, index, ...value], "none");
  return {
    read() {
      relyOn(cx, view, "sub");
      return view.axes.length > 1 ? sub(cx, view, index) : access(cx, view, [index], undefined, original(), node);
    },
    write(item) {
      if (view.axes.length > 1) cx.unsupported(node.parent);
      const value = realise(cx, item);
      relyOn(cx, view, "set");
      access(cx, view, [index], value, original(value), node);
    },
  };
}

/** An object at a key that was itself captured, such as `layers[depth]` or `RULES[name]`. */
function capturedItem(cx: Lowering, owner: Value, key: Expression, node: ts.Node): Value | undefined {
  const { isOpen, writtenNames, assignedKeys } = cx.lessons;
  if (owner.kind !== "captured" || isOpen || !ts.isElementAccessExpression(node)) return undefined;
  const name =
    key.kind === "constant"
      ? String(key.value)
      : [...cx.captures].find(
          ([, { value }]) => value === key || (value.kind === "captured" && value.object === key),
        )?.[0];
  const changesProperties = writtenNames.size > 0 || [...assignedKeys].some((it) => it.includes("."));
  const { kind } = cx.hintAt(node).kind === "unknown" ? guessAt(cx.checker, node) : cx.hintAt(node);
  const mayBeTyped = owner.hint.kind === "plain" && !owner.hint.dtype;
  const isSteady =
    owner.hint.kind === "object" ? !changesProperties : isStable(cx, owner) && kind !== "number" && !mayBeTyped;
  const isWanted = key.kind !== "constant" || kind === "view" || kind === "typed";
  return name !== undefined && isSteady && isWanted
    ? capturedTarget(cx, keyedPath(cx, owner, key, name, node)).read()
    : undefined;
}

/** An item of a list, or a property whose name is worked out. */
export function itemTarget(cx: Lowering, owner: Value, hint: Hint, key: Expression, node: ts.Node): Target {
  const at = numberOf(key);
  const field = owner.kind === "record" && at !== undefined ? fieldTarget(cx, owner, String(at)) : undefined;
  if (field) return field;
  const chosen = chosenTarget(cx, owner, key, node);
  if (chosen) return chosen;
  const captured = isTarget(node) ? undefined : capturedItem(cx, owner, key, node);
  if (captured) return { read: () => captured, write: () => cx.unsupported(node) };
  const object = realise(cx, owner);
  const list = owner.kind === "captured" && owner.length ? owner : object;
  const isKnown = isList(hint) || hint.kind === "string" || hint.kind === "view" || hint.kind === "collection";
  const effect = (plain: "reads" | "writes"): "reads" | "writes" | "opaque" => {
    if (!isKnown) cx.open(`${quote(node)} may be any property`, "use a list or an array, and give it a type");
    return isKnown ? plain : "opaque";
  };
  return {
    read: () =>
      isList(hint) ? elementOf(cx, list, hint, key, node) : cx.host("element", [], [object, key], effect("reads")),
    write(item) {
      if (hint.kind === "plain") noteWrite(cx, list);
      cx.emit({ kind: "perform", value: host("setElement", [], [object, key, realise(cx, item)], effect("writes")) });
    },
  };
}

export function elementTarget(cx: Lowering, node: ts.ElementAccessExpression, value: Value): Target {
  const type = cx.typeOf(node.expression);
  const declared = value.kind === "captured" ? value.hint : hintOfPresent(cx.checker, node.expression);
  const isRow = declared.kind === "unknown" && isScalar(value) && cx.rows.has(value);
  const hint = isRow ? { ...ANY_LIST, item: { kind: "unknown" } as const } : declared;
  const selectors = value.kind === "view" ? selectorsOf(cx, node.argumentExpression, value.axes.length) : undefined;
  if (selectors) {
    relyOn(cx, value as ViewValue, "slice");
    return { read: () => slice(cx, value as ViewValue, selectors), write: () => cx.unsupported(node.parent) };
  }
  const key = realise(cx, cx.value(node.argumentExpression));
  if (key.kind === "constant" && typeof key.value === "string" && /^[A-Za-z_$][\w$]*$/.test(key.value)) {
    return memberTarget(cx, { value, type }, key.value, node);
  }
  const isIndex =
    /^(number|unknown)$/.test(hintOfPresent(cx.checker, node.argumentExpression).kind) || key.type !== "any";
  if (isIndex && value.kind === "view") return bracketTarget(cx, value, key, node);
  if (isIndex && isScalar(value) && hint.kind === "view" && hint.rank === 1)
    return bracketTarget(cx, unsureView(cx, value, hint, node.expression), key, node);
  return itemTarget(cx, value, hint, key, node);
}
