// Prints machine nodes as WebAssembly text, for one element at a time.

import { typedArrays, type TypedDtype } from "../../../src/runtime/dtype.js";
import { distanceOf, type Plan } from "../analyse/plan.js";
import type { Stream } from "../analyse/streams.js";
import type { Access, ArrayParameter, Entry, Expression } from "../ir.js";
import type { Machine, MachineType, Node } from "./machine.js";

export type WasmType = "i32" | "f64" | "v128";

const LOADS: Partial<Record<TypedDtype, string>> = {
  int8: "i32.load8_s",
  uint8: "i32.load8_u",
  uint8clamped: "i32.load8_u",
  bool: "i32.load8_u",
  int16: "i32.load16_s",
  uint16: "i32.load16_u",
  float64: "f64.load",
};
const STORES_BY_WIDTH: Readonly<Record<number, string>> = {
  1: "i32.store8",
  2: "i32.store16",
  4: "i32.store",
  8: "f64.store",
};

export const get = (name: string): string => `(local.get $${name})`;
export const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
export const i32 = (value: number): string => `(i32.const ${value})`;

export function floatText(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

const wasmTypeOf = (type: MachineType): WasmType => (type === "f64" ? type : "i32");

/** The nodes of a tree that are operands more than once. */
function sharedIn(root: Node): Set<Node> {
  const [seen, shared] = [new Set<Node>(), new Set<Node>()];
  const visit = (node: Node): void => {
    if (seen.has(node)) shared.add(node);
    else if (node.kind === "instruction") node.operands.forEach(visit);
    seen.add(node);
  };
  visit(root);
  return shared;
}

/** Prints values and addresses, and keeps the list of the locals and entries that they use. */
export class Scalar {
  readonly locals = new Map<string, WasmType>();
  readonly entries = new Map<Entry, WasmType>();
  readonly plan: Plan;
  readonly machine: Machine;
  /** The streams of the loop that is being printed. */
  streams: ReadonlyMap<Access, Stream> | undefined;

  constructor(plan: Plan, machine: Machine) {
    this.plan = plan;
    this.machine = machine;
  }

  declare(name: string, type: MachineType | "v128"): string {
    this.locals.set(name, type === "v128" ? type : wasmTypeOf(type));
    return name;
  }

  temporary(type: MachineType | "v128"): string {
    return this.declare(`t${this.locals.size}`, type);
  }

  widthOf(array: ArrayParameter): number {
    return typedArrays[this.machine.dtypes.get(array)!].BYTES_PER_ELEMENT;
  }

  value(type: MachineType, expression: Expression): string {
    return this.print(this.machine.as(type, expression));
  }

  /** A distance in elements of an array, in bytes. */
  bytes(array: ArrayParameter, elements: string): string {
    return `(i32.shl ${elements} ${i32(Math.log2(this.widthOf(array)))})`;
  }

  /** The address of an index. The parameter that is named after an array holds the address of its first element. */
  addressOf(array: ArrayParameter, index: readonly Expression[]): string {
    const terms = index.map((value, axis) => {
      const distance = this.value("i32", distanceOf(this.plan, array, axis, value));
      return `(i32.mul ${distance} ${this.value("i32", this.plan.build.stride(array, axis))})`;
    });
    return `(i32.add ${get(array.name)} ${this.bytes(
      array,
      terms.reduce((a, b) => `(i32.add ${a} ${b})`),
    )})`;
  }

  address(access: Access): string {
    const stream = this.streams?.get(access);
    if (!stream) return this.addressOf(access.array, access.index);
    return stream.pace ? `(i32.add ${get(stream.name)} ${get(stream.pace.name)})` : get(stream.name);
  }

  store(access: Access, value: Expression): string {
    const stored = this.print(this.machine.stored(access, value));
    if (this.machine.dtypes.get(access.array) === "float32")
      return `(f32.store ${this.address(access)} (f32.demote_f64 ${stored}))`;
    return `(${STORES_BY_WIDTH[this.widthOf(access.array)]} ${this.address(access)} ${stored})`;
  }

  print(root: Node): string {
    const shared = sharedIn(root);
    const held = new Map<Node, string>();
    const print = (node: Node): string => {
      if (node.kind === "constant")
        return node.type === "f64" ? `(f64.const ${floatText(node.value)})` : i32(node.value);
      if (node.kind === "local") {
        if (node.entry) this.entries.set(node.entry, wasmTypeOf(node.type));
        else this.declare(node.name, node.type);
        return get(node.name);
      }
      if (held.has(node)) return get(held.get(node)!);
      const text = node.kind === "load" ? this.load(node.access) : this.instruction(node, print);
      if (!shared.has(node)) return text;
      held.set(node, this.temporary(node.type));
      return `(local.tee $${held.get(node)} ${text})`;
    };
    return print(root);
  }

  private load(access: Access): string {
    const dtype = this.machine.dtypes.get(access.array)!;
    if (dtype === "float32") return `(f64.promote_f32 (f32.load ${this.address(access)}))`;
    const text = `(${LOADS[dtype] ?? "i32.load"} ${this.address(access)})`;
    return dtype === "bool" ? `(i32.ne ${text} ${i32(0)})` : text;
  }

  /** Operands are printed in the order in which they run, since a shared one is computed at its first use. */
  private instruction(
    { name, operands }: Extract<Node, { kind: "instruction" }>,
    print: (node: Node) => string,
  ): string {
    if (name === "select") return `(select ${[1, 2, 0].map((n) => print(operands[n]!)).join(" ")})`;
    const [a, b] = operands.map(print) as [string, string | undefined];
    switch (name) {
      case "number":
        return a;
      case "not":
        return `(i32.eqz ${a})`;
      case "truncate":
        return `(i32.trunc_sat_f64_s ${a})`;
      case "wrap":
        return `(i32.wrap_i64 (i64.trunc_sat_f64_s ${a}))`;
      case "fround":
        return `(f64.promote_f32 (f32.demote_f64 ${a}))`;
      case "remainder":
        return `(call $remainder ${a} ${b})`;
      case "abs":
      case "max":
      case "min": {
        const [x, y] = [this.temporary("i32"), this.temporary("i32")];
        const other = b ?? `(i32.sub ${i32(0)} ${get(x)})`;
        return `(select (local.tee $${x} ${a}) (local.tee $${y} ${other}) (i32.${name === "min" ? "lt_s" : "gt_s"} ${get(x)} ${get(y)}))`;
      }
      default:
        return `(${[name, a, b].filter(Boolean).join(" ")})`;
    }
  }
}
