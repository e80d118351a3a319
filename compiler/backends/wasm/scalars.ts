// Prints scalar expressions as WebAssembly text. A number is an f64, and all else is an i32.

import { isFloat, isUnsigned, widthOf } from "../../../src/runtime/dtype-table.js";
import type { NumberDtype } from "../../../src/runtime/dtype.js";
import { integerOf } from "../../analysis/affine.js";
import type { Constant, Expression, Fold, Operation, Place, Variable } from "../../ir/nodes.js";
import { isEngineFunction, SMALL, type Operator, type Type } from "../../ir/operators.js";

/** The function that is being printed. */
/** What the text of a float32 value starts with. */
export const PROMOTE = "(f64.promote_f32 ";

export interface Frame {
  /** The name of a variable's local. A vector has one for each of its registers. */
  local(variable: Variable, part?: number): string;
  /** The text of a constant as an f32, if it was one before it became an f64. */
  narrow(node: Expression): string | undefined;
  /** A new local, for a value that is needed twice. */
  scratch(type: string): string;
  /** The name of a helper or an import, which the module then includes. */
  need(name: string): string;
  /** The number that stands for a constant that is no number. */
  tokenOf(value: Constant["value"]): number;
  /** The text of a scalar that comes from a vector. */
  fold(node: Fold): string;
}

export const machineType = (type: Type): string => (type === "number" ? "f64" : "i32");

export function float(value: number): string {
  if (Number.isFinite(value)) return `(f64.const ${Object.is(value, -0) ? "-0" : value})`;
  return `(f64.const ${Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf"})`;
}

export const FRACTION_BITS = 2 ** 52 - 1;

export const HELPERS: Record<string, string> = {
  // Past 2⁶³, a conversion saturates, so the low 32 bits are taken first.
  wrap: `(param $x f64) (result i32)
    (i32.wrap_i64 (i64.trunc_sat_f64_s (f64.sub (local.get $x)
      (f64.mul (f64.floor (f64.mul (local.get $x) ${float(2 ** -32)})) ${float(2 ** 32)}))))`,
  // Whole numbers need no call of JavaScript.
  rem: `(param $a f64) (param $b f64) (result f64) (local $p i64) (local $q i64)
    (local.set $p (i64.trunc_sat_f64_s (local.get $a))) (local.set $q (i64.trunc_sat_f64_s (local.get $b)))
    (if (result f64)
      (i32.and
        (i32.and (f64.eq (f64.convert_i64_s (local.get $p)) (local.get $a)) (f64.eq (f64.convert_i64_s (local.get $q)) (local.get $b)))
        (i32.and (i64.ne (local.get $q) (i64.const 0)) (f64.lt (f64.max (local.get $a) (local.get $b)) ${float(2 ** 62)})))
      (then (f64.copysign (f64.convert_i64_s (i64.rem_s (local.get $p) (local.get $q))) (local.get $a)))
      (else (call $remainder2 (local.get $a) (local.get $b))))`,
};

// prettier-ignore
export const ON_FLOATS: Partial<Record<Operator, string>> = {
  add: "add", sub: "sub", mul: "mul", div: "div", neg: "neg", abs: "abs", floor: "floor", ceil: "ceil", trunc: "trunc",
  sqrt: "sqrt", min: "min", max: "max",
};

// prettier-ignore
const ON_INTS: Partial<Record<Operator, string>> = {
  iadd: "add", isub: "sub", imul: "mul", irem: "rem_s", and: "and", or: "or", xor: "xor", shl: "shl", shr: "shr_s",
  iushr: "shr_u", clz32: "clz", both: "and", either: "or", not: "eqz",
};

const MAX_OFFSET = 2 ** 20;

const suffixOf = (dtype: NumberDtype): string => (widthOf(dtype) < 4 ? String(8 * widthOf(dtype)) : "");

export class Scalars {
  private readonly frame: Frame;

  constructor(frame: Frame) {
    this.frame = frame;
  }

  /** A node as an f64. */
  float(node: Expression): string {
    if (node.kind === "constant") return float(Number(node.value));
    return node.type === "number" ? this.print(node) : `(f64.convert_i32_s ${this.print(node)})`;
  }

  /** A node as an f32. V8 would not drop a conversion there and back. */
  single(node: Expression): string {
    const text = this.float(node);
    if (text.startsWith(PROMOTE)) return text.slice(PROMOTE.length, -1);
    return this.frame.narrow(node) ?? `(f32.demote_f64 ${text})`;
  }

  /** A node as an i32, as `| 0` gives it. */
  int(node: Expression): string {
    if (node.kind === "constant")
      return `(i32.const ${node.type === "any" ? this.frame.tokenOf(node.value) : Number(node.value) | 0})`;
    if (node.type !== "number") return this.print(node);
    return this.twice(
      node,
      (first, x) => `(if (result i32) (f64.lt (f64.abs ${first}) ${float(2 ** 63)})
      (then (i32.wrap_i64 (i64.trunc_sat_f64_s ${x}))) (else (call ${this.frame.need("wrap")} ${x})))`,
    );
  }

  as(type: Type, node: Expression): string {
    return type === "number" ? this.float(node) : this.int(node);
  }

  /** What follows the name of a load or a store. `further` counts bytes. */
  address({ buffer, position, dtype }: Place, further = 0): string {
    const known = integerOf(position);
    if (known !== undefined && known >= 0 && known <= MAX_OFFSET)
      return `offset=${known * widthOf(dtype!) + further} ${this.print(buffer)}`;
    return `offset=${further} ${this.pointer({ buffer, position, dtype })}`;
  }

  pointer({ buffer, position, dtype }: Place): string {
    return `(i32.add ${this.print(buffer)} (i32.mul ${this.int(position)} (i32.const ${widthOf(dtype!)})))`;
  }

  store(place: Place, value: Expression): string {
    const [at, dtype] = [this.address(place), place.dtype!];
    if (dtype === "float64") return `(f64.store ${at} ${this.float(value)})`;
    if (dtype === "float32") return `(f32.store ${at} ${this.single(value)})`;
    if (dtype !== "uint8clamped") return `(i32.store${suffixOf(dtype)} ${at} ${this.int(value)})`;
    return `(i32.store8 ${at} (i32.trunc_sat_f64_u (f64.nearest (f64.min ${this.float(value)} ${float(255)}))))`;
  }

  print(node: Expression): string {
    switch (node.kind) {
      case "constant":
        return this.as(node.type, node);
      case "variable":
        return `(local.get ${this.frame.local(node)})`;
      case "advance":
        return `(i32.add ${this.print(node.buffer)} ${this.int(node.bytes)})`;
      case "load": {
        const [at, dtype] = [this.address(node), node.dtype!];
        if (isFloat(dtype)) return dtype === "float64" ? `(f64.load ${at})` : `(f64.promote_f32 (f32.load ${at}))`;
        if (dtype === "uint32") return `(f64.convert_i32_u (i32.load ${at}))`;
        return `(i32.load${suffixOf(dtype) && suffixOf(dtype) + (isUnsigned(dtype) ? "_u" : "_s")} ${at})`;
      }
      case "operation":
        return this.onInts(node) ?? this.onFloats(node);
      case "window": {
        const ends = [node.low, node.high].map((it) => this.float(it)).join(" ");
        return `(if (result i32) (i32.eq ${this.print(node.rows)} (i32.const ${SMALL})) (then ${this.print(node.buffer)})
          (else (call ${this.frame.need("slide")} ${this.print(node.buffer)} ${ends} (i32.const ${node.slot}) (i32.const ${Number(node.isWritten)}))))`;
      }
      case "fold":
        return this.frame.fold(node);
      case "ramp":
      case "host":
        throw new Error(`WebAssembly has no scalar ${node.kind}`);
    }
  }

  /** `use` gets the text that evaluates a number, which must come first, and the text that reads it again. */
  private twice(node: Expression | string, use: (first: string, again: string) => string, type = "f64"): string {
    const text = typeof node === "string" ? node : type === "f64" ? this.float(node) : this.int(node);
    if (/^\([^()]*\)$/.test(text)) return use(text, text);
    const name = this.frame.scratch(type);
    return use(`(local.tee ${name} ${text})`, `(local.get ${name})`);
  }

  private onInts({ operator, operands, type }: Operation): string | undefined {
    const [a, b, c] = operands as [Expression, Expression, Expression];
    const all = (): string => operands.map((it) => this.int(it)).join(" ");
    if (operator === "irem" && b.kind !== "constant") {
      // An index is most often in range already, and a division is slow.
      return this.twice(
        a,
        (p, x) =>
          this.twice(
            b,
            (q, y) => `(if (result i32) (i32.lt_u ${p} ${q}) (then ${x}) (else (i32.rem_s ${x} ${y})))`,
            "i32",
          ),
        "i32",
      );
    }
    if (ON_INTS[operator]) return `(i32.${ON_INTS[operator]} ${all()})`;
    if (operator === "ushr") return `(f64.convert_i32_u (i32.shr_u ${all()}))`;
    if (operator === "toInt32") return this.int(a);
    if (operator === "toNumber") return this.print(a);
    if (operator === "select") return `(select ${this.as(type, b)} ${this.as(type, c)} ${this.print(a)})`;
    if (operands.some((it) => it.type === "number")) return undefined;
    switch (operator) {
      case "lt":
      case "le":
        return `(i32.${operator}_s ${all()})`;
      case "eq":
        return `(i32.eq ${all()})`;
      case "inside":
        return `(i32.lt_u ${all()})`;
      case "truthy":
        return `(i32.ne ${all()} (i32.const 0))`;
      case "index":
      case "small":
        return all();
      case "isSmall":
        return `(i32.lt_u (i32.add ${all()} (i32.const ${SMALL})) (i32.const ${2 * SMALL}))`;
      case "isInteger":
      case "isFinite":
        return `(i32.const ${Number(a.type === "int")})`;
      case "min":
      case "max": {
        const choose = (x: string, y: string): string => `(i32.${operator === "min" ? "lt" : "gt"}_s ${x} ${y})`;
        return type === "int"
          ? this.twice(a, (p, x) => this.twice(b, (q, y) => `(select ${p} ${q} ${choose(x, y)})`, "i32"), "i32")
          : undefined;
      }
      default:
        return undefined;
    }
  }

  private onFloats({ operator, operands }: Operation): string {
    const [a, b] = operands as [Expression, Expression];
    const all = (): string => operands.map((it) => this.float(it)).join(" ");
    if (ON_FLOATS[operator]) return `(f64.${ON_FLOATS[operator]} ${all()})`;
    if (isEngineFunction(operator)) return `(call ${this.frame.need(`${operator}${operands.length}`)} ${all()})`;
    // A whole number ends up in the low bits of this sum, which is quicker than a conversion. Anything else gives some int32.
    const truncated = (x: string): string =>
      `(i32.wrap_i64 (i64.reinterpret_f64 (f64.add ${x} ${float(2 ** 52 + 2 ** 51)})))`;
    switch (operator) {
      case "lt":
      case "le":
      case "eq":
        return `(f64.${operator} ${all()})`;
      case "rem":
        this.frame.need("remainder2");
        return `(call ${this.frame.need("rem")} ${all()})`;
      case "larger":
      case "smaller":
        return `(f64x2.extract_lane 0 (f64x2.${operator === "larger" ? "pmax" : "pmin"} (f64x2.splat ${this.float(a)}) (f64x2.splat ${this.float(b)})))`;
      case "twoTo":
        return `(f64.reinterpret_i64 (i64.shl (i64.reinterpret_f64 (f64.add ${all()} ${float(2 ** 52 + 1023)})) (i64.const 52)))`;
      case "exponent":
        return `(f64.convert_i32_s (i32.sub (i32.wrap_i64 (i64.shr_u (i64.reinterpret_f64 ${all()}) (i64.const 52))) (i32.const 1023)))`;
      case "significand":
        return `(f64.reinterpret_i64 (i64.or (i64.and (i64.reinterpret_f64 ${all()}) (i64.const ${FRACTION_BITS})) (i64.reinterpret_f64 ${float(1)})))`;
      case "fround":
        return `(f64.promote_f32 (f32.demote_f64 ${all()}))`;
      case "round":
        return this.twice(a, (first, x) =>
          this.twice(
            `(f64.ceil ${first})`,
            (up, r) => `(f64.sub ${up} (f64.convert_i32_u (f64.gt (f64.sub ${r} ${float(0.5)}) ${x})))`,
          ),
        );
      case "sign":
        return this.twice(
          a,
          (first, x) => `(select (f64.copysign ${float(1)} ${first}) ${x} (f64.gt (f64.abs ${x}) ${float(0)}))`,
        );
      case "truthy":
        return `(f64.gt (f64.abs ${all()}) ${float(0)})`;
      case "isFinite":
        return `(f64.lt (f64.abs ${all()}) ${float(Infinity)})`;
      case "isInteger":
        return this.twice(a, (first, x) => `(f64.eq (f64.sub ${first} (f64.trunc ${x})) ${float(0)})`);
      case "index":
      case "small":
        return truncated(all());
      case "inside":
        return this.twice(a, (first, x) =>
          this.twice(
            truncated(first),
            (whole, n) => `(i32.and (i32.lt_u ${whole} ${this.int(b)}) (f64.eq (f64.convert_i32_s ${n}) ${x}))`,
            "i32",
          ),
        );
      case "isSmall":
        // Comparing the bits tells -0 from 0.
        return this.twice(a, (first, x) => {
          const inThirtyBits = `(i32.shr_s (i32.shl ${truncated(first)} (i32.const 2)) (i32.const 2))`;
          return `(i64.eq (i64.reinterpret_f64 (f64.convert_i32_s ${inThirtyBits})) (i64.reinterpret_f64 ${x}))`;
        });
      default:
        throw new Error(`WebAssembly has no ${operator} of numbers`);
    }
  }
}
