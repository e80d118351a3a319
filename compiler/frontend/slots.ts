// Variables that change, and what happens to objects that pass through them or escape.

import type { ts } from "ts-morph";
import { assign, define, host, TRUE, variable } from "../ir/build.js";
import type { Expression, Variable } from "../ir/nodes.js";
import type { Lowering } from "./lowering.js";
import { isScalar, type RecordValue, type Slot, type Value, type ViewValue } from "./values.js";

export function createSlot(cx: Lowering, name: string, origin: ts.Node): Slot {
  return { kind: "slot", name, origin, home: cx.block };
}

/** Changes each scalar of a view. */
export function mapView(
  view: ViewValue,
  change: (part: Expression, name: string, role?: Variable["role"]) => Expression,
): ViewValue {
  return {
    kind: "view",
    isBool: view.isBool,
    dtype: view.dtype,
    isUnsure: view.isUnsure ?? false,
    object: change(view.object, ""),
    buffer: change(view.buffer, "_data"),
    offset: change(view.offset, "_offset", "offset"),
    axes: view.axes.map(({ base, extent, stride }, n) => ({
      base: change(base, `_base${n}`, "base"),
      extent: change(extent, `_extent${n}`, "extent"),
      stride: change(stride, `_stride${n}`, n === view.axes.length - 1 ? "unit" : "stride"),
    })),
  };
}

export function partsOfView(view: ViewValue): Expression[] {
  return [
    view.object,
    view.buffer,
    view.offset,
    ...view.axes.flatMap(({ base, extent, stride }) => [base, extent, stride]),
  ];
}

function mapFields(
  record: RecordValue,
  change: (field: Value | Slot, key: string) => Value | Slot,
): RecordValue["fields"] {
  return new Map([...record.fields].map(([key, field]) => [key, change(field, key)]));
}

/** The value that something holds now. */
export function read(cx: Lowering, held: Value | Slot): Value {
  if (held.kind !== "slot") return held;
  const { holder } = held;
  if (!holder) cx.refuse(`${held.name} is read before it is set`, "give it a first value");
  if (holder.kind === "view") return mapView(holder, (part) => cx.bind(part));
  if (holder.kind === "record") return { ...holder, fields: mapFields(holder, (field) => read(cx, field)) };
  held.isRead = true;
  return cx.bind(holder);
}

/** A value as one JavaScript value. */
export function realise(cx: Lowering, value: Value): Expression {
  if (isScalar(value)) return value;
  if (value.kind === "closure")
    cx.refuse("a function that it makes is passed on or stored", "write a `for` loop in its place");
  if (value.kind === "view" && value.object.kind === "host") {
    if (value.holder) cx.retryWith(cx.lessons.boxed, value.holder);
    // Each call makes another object, so no pass may merge or move it.
    return cx.bind({ ...value.object, effect: "writes" });
  }
  if (value.object) return cx.bind(value.object);
  return cx.retryWith(
    cx.lessons.boxed,
    (value as RecordValue).origin ??
      cx.refuse("a list of indices is passed on or stored", "pass the indices one by one"),
  );
}

/** A value as one expression to evaluate after the region has ended, which lets it stay in parts until then. */
export function realiseLater(cx: Lowering, value: Value, seen = new Set<Value>()): Expression {
  if (value.kind === "view") return value.object;
  if (value.kind !== "record" || value.object || seen.has(value)) return realise(cx, value);
  seen.add(value);
  const items = [...value.fields.values()].map((field) => realiseLater(cx, read(cx, field), seen));
  return value.isTuple ? host("array", [], items) : host("object", [...value.fields.keys()], items);
}

function holderFor(cx: Lowering, slot: Slot, value: Value): NonNullable<Slot["holder"]> {
  const declare = (suffix: string, role?: Variable["role"]): Variable => {
    const fresh = {
      ...variable(slot.name + suffix, suffix === "_data" ? "buffer" : "any", true),
      ...(role && { role }),
    };
    slot.home.unshift(define(fresh, undefined));
    if (!suffix && cx.lessons.unproved.has(slot.origin)) cx.unproved.add(fresh);
    return fresh;
  };
  if (cx.lessons.boxed.has(slot.origin)) return declare("");
  if (value.kind === "view" && !value.isUnsure) return mapView(value, (_, suffix, role) => declare(suffix, role));
  if (value.kind !== "record" || value.object) return declare("");
  const fields = mapFields(value, (_, key) => ({
    kind: "slot",
    name: `${slot.name}_${key}`,
    origin: slot.origin,
    home: slot.home,
  }));
  return { kind: "record", origin: slot.origin, isTuple: value.isTuple, isCopy: true, fields };
}

export function write(cx: Lowering, slot: Slot, value: Value): void {
  const holder = (slot.holder ??= holderFor(cx, slot, value));
  if (holder.kind === "variable") {
    const wasProved = !cx.unproved.has(holder);
    cx.emit(assign(holder, realise(cx, value)));
    // The next iteration brings this value to the reads that stand before it.
    if (cx.lessons.isOpen && slot.isRead && wasProved && cx.unproved.has(holder))
      cx.learn(cx.lessons.unproved, slot.origin);
    return;
  }
  if (holder.kind === "view" && value.kind === "view") {
    const isAlike =
      holder.dtype === value.dtype && holder.isBool === value.isBool && holder.axes.length === value.axes.length;
    const parts = partsOfView(value);
    if (value.captured ?? value.origin) cx.held.views.add(value);
    if (isAlike && !value.isUnsure)
      return partsOfView(holder).forEach((part, n) => cx.emit(assign(part as Variable, parts[n]!)));
  }
  if (holder.kind === "record" && value.kind === "record" && !value.object && holder.isTuple === value.isTuple) {
    const isMutated = value.origin && cx.lessons.mutated.has(value.origin);
    if (!isMutated && [...holder.fields.keys()].join() === [...value.fields.keys()].join()) {
      return holder.fields.forEach((field, key) => write(cx, field as Slot, read(cx, value.fields.get(key)!)));
    }
  }
  cx.retryWith(cx.lessons.boxed, slot.origin);
}

export function truthOf(cx: Lowering, value: Value): Expression {
  if (isScalar(value)) return value.type === "bool" ? value : cx.test("truthy", value);
  const isUnsure = value.kind === "captured" || (value.kind === "view" && value.isUnsure);
  return isUnsure ? cx.test("truthy", value.object) : TRUE;
}

/** The value of one of two pieces of code. */
export function choose(
  cx: Lowering,
  origin: ts.Node,
  test: Expression,
  then: () => Value,
  otherwise: () => Value,
  isLikely = false,
): Value {
  if (test.kind === "constant") return test.value ? then() : otherwise();
  const slot = createSlot(cx, "t", origin);
  const [first, second] = [then, otherwise].map((arm) => cx.collect(() => write(cx, slot, arm())));
  cx.emit({ kind: "if", test, then: first!, otherwise: second!, isLikely });
  return read(cx, slot);
}
