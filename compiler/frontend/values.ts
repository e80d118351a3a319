// What an expression is while it is being lowered. Only scalars reach the IR: the rest is taken apart.

import type { ts } from "ts-morph";
import type { Expression, Label, Statement, Variable } from "../ir/nodes.js";
import type { Hint, ViewHint } from "./source/hints.js";
import type { FunctionNode } from "./source/syntax.js";

export interface Axis {
  readonly base: Expression;
  readonly extent: Expression;
  readonly stride: Expression;
}

/** An array or a view, as its layout. */
export interface ViewValue extends Omit<ViewHint, "rank"> {
  /** Makes the real object, which only an error or an escape needs. */
  readonly object: Expression;
  readonly buffer: Expression;
  readonly offset: Expression;
  readonly axes: readonly Axis[];
  readonly captured?: Captured;
  /** The captured array that it is a view of. */
  readonly origin?: Captured | undefined;
  /** The name of the constant that holds it. Its object is made there if it escapes, so that there is only one. */
  readonly holder?: ts.Node | undefined;
  /** Whether it may turn out to be no array. Its extents are then 0, so that every access takes the slow path. */
  readonly isUnsure?: boolean;
}

/** An object from outside the region that stays the same throughout. */
export interface Captured {
  readonly kind: "captured";
  /** Its path, such as `this.settings`. */
  readonly key: string;
  readonly object: Variable;
  readonly type: ts.Type;
  readonly hint: Hint;
  readonly symbol?: ts.Symbol | undefined;
  /** Of a list or a string, on entry. */
  readonly length?: Variable;
}

/** An object or a tuple that is never made. */
export interface RecordValue {
  readonly kind: "record";
  /** What to box if it must be real after all. */
  readonly origin: ts.Node | undefined;
  readonly isTuple: boolean;
  readonly fields: ReadonlyMap<string, Value | Slot>;
  /** Whether other records have the same identity, so that a write to it would be lost on them. */
  readonly isCopy?: boolean;
  /** The real object, where there already is one. */
  readonly object?: Expression;
}

export interface Closure {
  readonly kind: "closure";
  readonly node: FunctionNode;
  readonly scope: Scope;
}

/** `rest`, `newAxis` or `fromEnd(distance)`. */
export interface MarkerValue {
  readonly kind: "marker";
  readonly name: "rest" | "newAxis" | "fromEnd";
  readonly distance?: Expression;
  readonly object: Expression;
}

export interface RangeValue {
  readonly kind: "range";
  readonly first: Expression | MarkerValue | undefined;
  readonly limit: Expression | MarkerValue | undefined;
  readonly step: number;
  readonly object: Expression;
}

export type Selector = Expression | RangeValue | MarkerValue;

export type Value = Selector | ViewValue | Captured | RecordValue | Closure;

/** A variable of the source that changes. Its first value settles which IR variables hold it. */
export interface Slot {
  readonly kind: "slot";
  readonly name: string;
  readonly origin: ts.Node;
  /** The block that declares its variables. */
  readonly home: Statement[];
  holder?: Variable | ViewValue | RecordValue;
  isRead?: boolean;
}

/** Something that can be assigned. */
export interface Target {
  read(): Value;
  write(value: Value): void;
}

/** Where `break` and `continue` go, for one loop, switch or labelled statement. */
export interface Jumps {
  readonly names: readonly string[];
  readonly isBreakable: boolean;
  readonly exit: Label;
  readonly next: Label | undefined;
}

/** One call of an inlined function. */
export interface Frame {
  readonly node: FunctionNode;
  readonly end: Label;
  readonly result: Slot;
  readonly caller: Frame | undefined;
}

export interface Scope {
  readonly parent: Scope | undefined;
  readonly names: Map<ts.Symbol, Value | Slot>;
  /** `this`, unless it is that of the code around the region. */
  readonly self: Value | undefined;
}

export function isScalar(value: Value): value is Expression {
  return "type" in value && value.kind !== "captured";
}

export function tupleOf(items: readonly Value[], origin: ts.Node | undefined, object?: Expression): RecordValue {
  return {
    kind: "record",
    origin,
    isTuple: true,
    fields: new Map(items.map((item, n) => [String(n), item])),
    ...(object && { object }),
  };
}
