// Prints scalar expressions as C. A number is a double, a buffer an address, and all else an int32_t.
// What starts with `rw_` is defined in native/c/scalars.h.

import { wrapsAround } from "../../../src/runtime/dtype-table.js";
import {
  Refusal,
  type Constant,
  type Expression,
  type Fold,
  type Operation,
  type Place,
  type Variable,
} from "../../ir/nodes.js";
import { isEngineFunction, type Operator, type Type } from "../../ir/operators.js";

/** The function that is being printed. */
export interface Frame {
  readonly registerBits: number;
  /** A vector has a name for each of its registers. */
  nameOf(variable: Variable, part?: number): string;
  declare(variable: Variable, value: string): string;
  tokenOf(value: Constant["value"]): number;
  fold(node: Fold): string;
}

export const typeOf = (type: Type): string =>
  type === "number" ? "double" : type === "buffer" ? "uintptr_t" : "int32_t";

function literal(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "RW_NAN" : value > 0 ? "RW_INFINITY" : "(-RW_INFINITY)";
  const digits = String(Math.abs(value)).replace(/^\d+$/, "$&.0");
  return value < 0 || Object.is(value, -0) ? `(-${digits})` : digits;
}

const COMPARISONS: Partial<Record<Operator, string>> = { lt: "<", le: "<=", eq: "==" };

// prettier-ignore
const ON_INTS = new Set<Operator>([
  "iadd", "isub", "imul", "irem", "and", "or", "xor", "shl", "shr", "ushr", "iushr", "clz32", "both", "either", "not",
]);
/** These have a quicker form for operands that are no doubles. */
const ALSO_ON_INTS = new Set<Operator>(["inside", "truthy", "isSmall"]);

export class Scalars {
  private readonly frame: Frame;

  constructor(frame: Frame) {
    this.frame = frame;
  }

  float(node: Expression): string {
    if (node.kind === "constant") return literal(Number(node.value));
    return node.type === "number" ? this.print(node) : `(double)${this.print(node)}`;
  }

  /** A node as `| 0` gives it. */
  int(node: Expression): string {
    if (node.kind !== "constant") return node.type === "number" ? `rw_toInt32(${this.print(node)})` : this.print(node);
    const value = node.type === "any" ? this.frame.tokenOf(node.value) : Number(node.value) | 0;
    return value === -(2 ** 31) ? "INT32_MIN" : String(value);
  }

  as(type: Type, node: Expression): string {
    return type === "number" ? this.float(node) : this.int(node);
  }

  /** Of the element that lies `further` past a place. */
  address({ buffer, position, dtype }: Place, further = "0"): string {
    return `rw_at_${dtype}(${this.print(buffer)}, ${this.int(position)}, ${further})`;
  }

  store(place: Place, value: Expression): string {
    const takesFloats = !wrapsAround(place.dtype!);
    return `*${this.address(place)} = rw_to_${place.dtype}(${this.as(takesFloats ? "number" : "int", value)});`;
  }

  print(node: Expression): string {
    switch (node.kind) {
      case "constant":
        return this.as(node.type, node);
      case "variable":
        return this.frame.nameOf(node);
      case "advance":
        return `rw_advance(${this.print(node.buffer)}, ${this.int(node.bytes)}, ${node.scale!})`;
      case "load":
        return `(${typeOf(node.type)})*${this.address(node)}`;
      case "operation":
        return this.operation(node);
      case "fold":
        return this.frame.fold(node);
      case "ramp":
      case "window":
      case "host":
        throw new Error(`C has no scalar ${node.kind}`);
    }
  }

  private operation({ operator, operands, type }: Operation): string {
    const [a, b, c] = operands as [Expression, Expression, Expression];
    const hasFloat = operands.some((it) => it.type === "number");
    const all = (as: Type, between = ", "): string => `(${operands.map((it) => this.as(as, it)).join(between)})`;
    if (isEngineFunction(operator)) throw new Refusal(`the C library's ${operator} is not the engine's`, undefined);
    if (COMPARISONS[operator]) return all(hasFloat ? "number" : "int", ` ${COMPARISONS[operator]} `);
    if (ON_INTS.has(operator)) return `rw_${operator}${all("int")}`;
    switch (operator) {
      case "toInt32":
        return this.int(a);
      case "toNumber":
        return this.print(a);
      case "select":
        return `(${this.print(a)} ? ${this.as(type, b)} : ${this.as(type, c)})`;
      case "index":
      case "small":
        return hasFloat ? `rw_whole${all("number")}` : this.int(a);
      case "isInteger":
      case "isFinite":
        return hasFloat ? `rw_${operator}${all("number")}` : String(Number(a.type === "int"));
      default:
        return !hasFloat && (type === "int" || ALSO_ON_INTS.has(operator))
          ? `rw_${operator}_int${all("int")}`
          : `rw_${operator}${all("number")}`;
    }
  }
}
