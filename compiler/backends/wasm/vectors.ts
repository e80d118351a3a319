// Prints vector expressions as WebAssembly SIMD. Four ints or masks are one i32x4, and four numbers
// are two f64x2. The operands of a vector operation are variables, so they may be spelt twice.

import type { NumberDtype } from "../../../src/runtime/dtype.js";
import { isConstant, widthOf } from "../../ir/build.js";
import type { Expression, Load, Operation, Place, Variable } from "../../ir/nodes.js";
import type { Operator } from "../../ir/operators.js";
import { float, ON_FLOATS, type Frame, type Scalars } from "./scalars.js";

const HALVES = [0, 1];
const ZERO = "(v128.const i64x2 0 0)";

// prettier-ignore
const ON_INTS: Partial<Record<Operator, string>> = {
  iadd: "i32x4.add", isub: "i32x4.sub", imul: "i32x4.mul", and: "v128.and", or: "v128.or", xor: "v128.xor",
  both: "v128.and", either: "v128.or", not: "v128.not",
};
const SHIFTS: Partial<Record<Operator, string>> = { shl: "shl", shr: "shr_s", ushr: "shr_u", iushr: "shr_u" };

const floats = (value: number): string => `(f64x2.splat ${float(value)})`;
const ints = (value: number): string => `(i32x4.splat (i32.const ${value}))`;

/** Picks `width` bytes from each of the given places of two vectors. */
function shuffle(width: number, places: readonly number[], a: string, b: string): string {
  const bytes = places.flatMap((place) => Array.from({ length: width }, (_, n) => place + n));
  return `(i8x16.shuffle ${Array.from({ length: 16 }, (_, n) => bytes[n] ?? 0).join(" ")} ${a} ${b})`;
}

/** The low 32 bits of each 64-bit lane. */
const packed = ([low, high]: readonly string[]): string => shuffle(4, [0, 8, 16, 24], low!, high!);
const upperHalf = (vector: string): string => shuffle(8, [8, 8], vector, vector);

export class Vectors {
  private readonly frame: Frame;
  private readonly scalars: Scalars;
  /** Statements that must come before what is being printed. */
  private readonly before: string[];

  constructor(frame: Frame, scalars: Scalars, before: string[]) {
    [this.frame, this.scalars, this.before] = [frame, scalars, before];
  }

  /** One text for each register of a node. */
  print(node: Expression): string[] {
    switch (node.kind) {
      case "variable":
        return (node.type === "number" ? HALVES : [0]).map((half) => `(local.get ${this.frame.local(node, half)})`);
      case "ramp": {
        const { start, step, type } = node;
        if (type === "number") return Array<string>(2).fill(this.held(`(f64x2.splat ${this.scalars.float(start)})`));
        if (type === "bool") return [`(i32x4.splat (i32.sub (i32.const 0) ${this.scalars.int(start)}))`];
        const all = `(i32x4.splat ${this.scalars.int(start)})`;
        return [step === 0 ? all : `(i32x4.add ${all} (v128.const i32x4 0 ${step} ${2 * step} ${3 * step}))`];
      }
      case "load":
        return this.load(node);
      case "operation":
        return this.onInts(node) ?? this.onFloats(node);
      default:
        throw new Error(`WebAssembly has no vector ${node.kind}`);
    }
  }

  define(variable: Variable, value: Expression): string {
    const texts = variable.type === "number" ? this.floats(value) : this.print(value);
    return texts.map((text, half) => `(local.set ${this.frame.local(variable, half)} ${text})`).join(" ");
  }

  store(place: Place, value: Expression): string {
    const dtype = place.dtype!;
    const width = widthOf(dtype);
    const registers = this.toElements(dtype, value).map((it) => this.held(it));
    const at = this.addresses(place);
    if (isConstant(place.step!, 1)) {
      if (width < 4) return `(v128.store${32 * width}_lane 0 ${at[0]} ${registers[0]})`;
      return registers.map((register, half) => `(v128.store offset=${16 * half} ${at[0]} ${register})`).join(" ");
    }
    return at
      .map(
        (address, lane) =>
          `(v128.store${8 * width}_lane ${width === 8 ? lane & 1 : lane} ${address} ${registers[width === 8 ? lane >> 1 : 0]})`,
      )
      .join(" ");
  }

  private held(text: string, type = "v128"): string {
    if (/^\([^()]*\)$/.test(text)) return text;
    const name = this.frame.scratch(type);
    this.before.push(`(local.set ${name} ${text})`);
    return `(local.get ${name})`;
  }

  private addresses(place: Place): string[] {
    const first = this.held(this.scalars.address(place), "i32");
    const bytes = (lane: number): string =>
      `(i32.mul ${this.scalars.int(place.step!)} (i32.const ${lane * widthOf(place.dtype!)}))`;
    return isConstant(place.step!, 1)
      ? [first]
      : [first, ...[1, 2, 3].map((lane) => `(i32.add ${first} ${bytes(lane)})`)];
  }

  private load(node: Load): string[] {
    const dtype = node.dtype!;
    const width = widthOf(dtype);
    const at = this.addresses(node);
    const gather = (addresses: string[]): string =>
      addresses.reduce((vector, address, lane) => `(v128.load${8 * width}_lane ${lane} ${address} ${vector})`, ZERO);
    const isDense = at.length === 1;
    if (width === 8)
      return HALVES.map((half) =>
        isDense ? `(v128.load offset=${16 * half} ${at[0]})` : gather(at.slice(2 * half, 2 * half + 2)),
      );
    if (dtype === "float32" && isDense)
      return HALVES.map((half) => `(f64x2.promote_low_f32x4 (v128.load64_zero offset=${8 * half} ${at[0]}))`);
    const elements = isDense ? `(v128.load${width === 4 ? "" : `${32 * width}_zero`} ${at[0]})` : gather(at);
    if (dtype === "float32" || dtype === "uint32")
      return this.widened(dtype === "uint32" ? "convert_low_i32x4_u" : "promote_low_f32x4", elements);
    const sign = dtype.startsWith("u") ? "u" : "s";
    const shorts = width === 1 ? `(i16x8.extend_low_i8x16_${sign} ${elements})` : elements;
    return [width === 4 ? elements : `(i32x4.extend_low_i16x8_${sign} ${shorts})`];
  }

  /** A value as elements, packed from the first byte of a register. */
  private toElements(dtype: NumberDtype, value: Expression): string[] {
    if (dtype === "float64") return this.floats(value);
    if (dtype === "float32")
      return [
        shuffle(
          8,
          [0, 16],
          ...(this.floats(value).map((half) => `(f32x4.demote_f64x2_zero ${half})`) as [string, string]),
        ),
      ];
    const clamp = (half: string): string =>
      `(f64x2.add (f64x2.pmin (f64x2.pmax ${floats(0)} ${half}) ${floats(255)}) ${floats(2 ** 52)})`;
    const isClamped = dtype === "uint8clamped";
    const words = isClamped && value.type === "number" ? packed(this.floats(value).map(clamp)) : this.ints(value);
    const limited = isClamped ? `(i32x4.min_s (i32x4.max_s ${words} ${ZERO}) ${ints(255)})` : words;
    return [widthOf(dtype) === 4 ? limited : shuffle(widthOf(dtype), [0, 4, 8, 12], limited, ZERO)];
  }

  private widened(conversion: string, text: string): string[] {
    const vector = this.held(text);
    return [vector, upperHalf(vector)].map((half) => `(f64x2.${conversion} ${half})`);
  }

  private floats(node: Expression): string[] {
    return node.type === "number" ? this.print(node) : this.widened("convert_low_i32x4_s", this.ints(node));
  }

  /** As `| 0` gives them. */
  private ints(node: Expression): string {
    if (node.type !== "number")
      return node.type === "int" ? this.print(node)[0]! : `(i32x4.neg ${this.print(node)[0]})`;
    // What is left of a whole number after its multiples of 2³² goes into the low bits of 2⁵² plus it. NaN gives 0.
    const lowBits = (half: string): string => {
      const whole = this.held(`(f64x2.trunc ${half})`);
      const rest = `(f64x2.sub ${whole} (f64x2.mul (f64x2.floor (f64x2.mul ${whole} ${floats(2 ** -32)})) ${floats(2 ** 32)}))`;
      return `(f64x2.add (f64x2.pmax ${floats(0)} ${rest}) ${floats(2 ** 52)})`;
    };
    return packed(this.print(node).map(lowBits));
  }

  private onInts({ operator, operands, type }: Operation): string[] | undefined {
    const [a, b, c] = operands as [Expression, Expression, Expression];
    const bits = (node: Expression): string =>
      type === "bool" && node.type === "bool" ? this.print(node)[0]! : this.ints(node);
    const all = (): string => operands.map((it) => this.ints(it)).join(" ");
    if (ON_INTS[operator]) return [`(${ON_INTS[operator]} ${operands.map(bits).join(" ")})`];
    if (SHIFTS[operator]) {
      const shifted = `(i32x4.${SHIFTS[operator]} ${this.ints(a)} (i32x4.extract_lane 0 ${this.ints(b)}))`;
      return operator === "ushr" ? this.widened("convert_low_i32x4_u", shifted) : [shifted];
    }
    if (operator === "toInt32" || (operator === "toNumber" && type === "int")) return [all()];
    if (operator === "select" && type !== "number")
      return [`(v128.bitselect ${bits(b)} ${bits(c)} ${this.print(a)[0]})`];
    if (operands.some((it) => it.type === "number")) return undefined;
    if (operator === "lt" || operator === "le" || (type === "int" && (operator === "min" || operator === "max")))
      return [`(i32x4.${operator}_s ${all()})`];
    if (operator === "isInteger" || operator === "isFinite") return [ints(a.type === "int" ? -1 : 0)];
    return operator === "eq"
      ? [`(i32x4.eq ${all()})`]
      : operator === "truthy"
        ? [`(i32x4.ne ${all()} ${ZERO})`]
        : undefined;
  }

  private onFloats({ operator, operands, type }: Operation): string[] {
    const values = operands.map((it, n) => (operator === "select" && n === 0 ? [] : this.floats(it)));
    const halves = HALVES.map((half) => {
      const [x, y, z] = values.map((it) => it[half]) as [string, string, string];
      const isNonZero = `(f64x2.gt (f64x2.abs ${x}) ${ZERO})`;
      if (ON_FLOATS[operator]) return `(f64x2.${ON_FLOATS[operator]} ${x} ${operands.length > 1 ? y : ""})`;
      switch (operator) {
        case "lt":
        case "le":
        case "eq":
          return `(f64x2.${operator} ${x} ${y})`;
        case "select":
          return `(v128.bitselect ${y} ${z} (i64x2.extend_${half ? "high" : "low"}_i32x4_s ${this.print(operands[0]!)[0]}))`;
        case "toNumber":
          return x;
        case "fround":
          return `(f64x2.promote_low_f32x4 (f32x4.demote_f64x2_zero ${x}))`;
        case "round": {
          const up = this.held(`(f64x2.ceil ${x})`);
          return `(f64x2.sub ${up} (v128.and ${floats(1)} (f64x2.gt (f64x2.sub ${up} ${floats(0.5)}) ${x})))`;
        }
        case "sign":
          return `(v128.bitselect (v128.or (v128.and ${x} ${floats(-0)}) ${floats(1)}) ${x} ${isNonZero})`;
        case "truthy":
          return isNonZero;
        case "isFinite":
          return `(f64x2.lt (f64x2.abs ${x}) ${floats(Infinity)})`;
        case "isInteger":
          return `(f64x2.eq (f64x2.sub ${x} (f64x2.trunc ${x})) ${ZERO})`;
        default:
          throw new Error(`SIMD has no ${operator} of numbers`);
      }
    });
    return type === "bool" ? [packed(halves)] : halves;
  }
}
