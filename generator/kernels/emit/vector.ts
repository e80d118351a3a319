// Prints the body of an innermost loop for four turns at a time. Integers and masks take one 128-bit
// register, and doubles two. Each lane does the source's operations in the source's order.

import type { Stream } from "../analyse/streams.js";
import { isInvariant } from "../builder.js";
import type { Access, Counted, Expression, Statement } from "../ir.js";
import { escapes, statementsIn } from "../walk.js";
import type { Local, Node } from "./machine.js";
import { floatText, get, i32, set, type Scalar } from "./scalar.js";

export const LANES = 4;

/** One load of 16 bytes holds four elements of one byte, up to this far apart, so RGB and RGBA pixels work too. */
export const MAX_BYTE_STEP = 5;

/** Thrown for a loop that uses an instruction that SIMD lacks. */
export class NeedsScalar extends Error {}

/** The registers of a value. */
type Lanes = readonly string[];

/** The lanes that are running: a register, or all, or none. */
type Mask = string;
const ALL = "(v128.const i32x4 -1 -1 -1 -1)";
const NONE = "(v128.const i32x4 0 0 0 0)";

const RENAMED: Readonly<Record<string, string>> = {
  "i32.and": "v128.and",
  "i32.or": "v128.or",
  "i32.xor": "v128.xor",
  not: "v128.not",
  number: "i32x4.neg",
  abs: "i32x4.abs",
  min: "i32x4.min_s",
  max: "i32x4.max_s",
};
const MISSING: Readonly<Record<string, string>> = {
  "i32.rem_s": "%",
  remainder: "%",
  "f64.copysign": "%",
  "i32.clz": "Math.clz32",
};

/** Picks bytes from two registers: for each of `starts`, `width` of them. The rest does not matter. */
function shuffle(starts: readonly number[], width: number, a: string, b = a): string {
  const bytes = starts.flatMap((start) => Array.from({ length: width }, (_, n) => start + n));
  return `(i8x16.shuffle ${Array.from({ length: 16 }, (_, n) => bytes[n % bytes.length]).join(" ")} ${a} ${b})`;
}

/** The low 32 bits of each 64-bit lane of two registers. */
const narrow = ([low, high]: Lanes): string => shuffle([0, 8, 16, 24], 4, low!, high);
/** Each 32-bit lane of a mask, as the 64-bit lanes of two registers. */
const widen = (mask: string): Lanes => [shuffle([0, 0, 4, 4], 4, mask), shuffle([8, 8, 12, 12], 4, mask)];

/** Prints one loop's body. What is the same on every turn goes to `before`. */
export class Vector {
  readonly before: string[] = [];
  readonly lines: string[] = [];
  /** Whether a conditional store writes back the old values of the lanes that it skips. */
  blends = false;

  private readonly scalar: Scalar;
  private readonly loop: Counted;
  private readonly hoisted = new Map<string, string>();
  private readonly inner: ReadonlySet<string>;
  private readonly exits = new Map<string, Mask[]>();

  constructor(scalar: Scalar, loop: Counted) {
    this.scalar = scalar;
    this.loop = loop;
    const declared = statementsIn(loop.body).flatMap((it) =>
      it.kind === "declare" ? scalar.machine.localsOf(it.variable) : [],
    );
    this.inner = new Set(declared.map(({ name }) => name));
    this.statements(loop.body, ALL);
  }

  private hold(text: string, into = this.lines): string {
    const name = this.scalar.temporary("v128");
    into.push(set(name, text));
    return get(name);
  }

  private hoist(text: string): string {
    if (!this.hoisted.has(text)) this.hoisted.set(text, this.hold(text, this.before));
    return this.hoisted.get(text)!;
  }

  private registersOf({ name, type }: Local): string[] {
    return (type === "f64" ? ["low", "high"] : ["lanes"]).map((part) => this.scalar.declare(`${name}_${part}`, "v128"));
  }

  /** Whether a value is the same on every turn, and can be computed before the loop. */
  private isUniform(node: Node): boolean {
    if (node.kind === "instruction") return node.operands.every((operand) => this.isUniform(operand));
    return (
      node.kind === "constant" ||
      (node.kind === "local" && !this.inner.has(node.name) && node.name !== this.loop.counter.variable.name)
    );
  }

  private splat(node: Node, keep: (text: string) => string): Lanes {
    const text = this.scalar.print(node);
    if (node.type === "f64") return Array<string>(2).fill(keep(`(f64x2.splat ${text})`));
    return [keep(`(i32x4.splat ${node.type === "flag" ? `(i32.sub ${i32(0)} ${text})` : text})`)];
  }

  private streamOf(access: Access): Stream {
    return this.scalar.streams!.get(access)!;
  }

  private load(access: Access): Lanes {
    const dtype = this.scalar.machine.dtypes.get(access.array)!;
    const address = this.scalar.address(access);
    if (dtype === "float64") return [0, 16].map((offset) => `(v128.load offset=${offset} ${address})`);
    if (dtype === "float32")
      return [0, 8].map((offset) => `(f64x2.promote_low_f32x4 (v128.load64_zero offset=${offset} ${address}))`);
    if (dtype === "int16" || dtype === "uint16") return [`(v128.load16x4_${dtype === "int16" ? "s" : "u"} ${address})`];
    if (dtype === "int32" || dtype === "uint32") return [`(v128.load ${address})`];
    // Each lane picks its byte. An index with the top bit set gives 0, which fills the lane.
    const step = `(i32x4.splat ${this.scalar.value("i32", this.streamOf(access).pace!.step)})`;
    const picks = this.hoist(
      `(v128.or (i32x4.mul ${step} (v128.const i32x4 0 1 2 3)) (i32x4.splat (i32.const 0x80808000)))`,
    );
    const bytes = `(i8x16.swizzle (v128.load ${address}) ${picks})`;
    if (dtype === "int8") return [`(i32x4.shr_s (i32x4.shl ${bytes} ${i32(24)}) ${i32(24)})`];
    return [dtype === "bool" ? `(i32x4.gt_s ${bytes} ${this.hoist(NONE)})` : bytes];
  }

  private instruction(
    { name, type, operands }: Extract<Node, { kind: "instruction" }>,
    lanesOf: (node: Node) => Lanes,
  ): Lanes {
    if (name in MISSING) throw new NeedsScalar(`SIMD has no ${MISSING[name]}`);
    if (/^i32\.sh/.test(name)) {
      if (!this.isUniform(operands[1]!)) throw new NeedsScalar("SIMD shifts every lane by the same count");
      return [`(${name.replace("i32", "i32x4")} ${lanesOf(operands[0]!)[0]} ${this.scalar.print(operands[1]!)})`];
    }
    const [a, b, c] = operands.map(lanesOf) as [Lanes, Lanes, Lanes];
    if (name === "select") return this.blend(a[0]!, b, c);
    if (name === "fround") return a.map((half) => `(f64x2.promote_low_f32x4 (f32x4.demote_f64x2_zero ${half}))`);
    if (name.startsWith("f64.convert")) {
      return [a[0], shuffle([8, 12], 4, a[0]!)].map((half) => `(f64x2.convert_low_i32x4_${name.at(-1)} ${half})`);
    }
    if (name === "truncate" || name === "wrap") {
      // Adding 1.5 × 2⁵² leaves an integer in the low bits of a double. A NaN must give 0 instead.
      const magic = this.hoist(`(f64x2.splat (f64.const ${floatText(1.5 * 2 ** 52)}))`);
      const bits = (half: string): string => `(f64x2.add (f64x2.trunc ${half}) ${magic})`;
      return [
        narrow(a.map((half) => (name === "wrap" ? `(v128.and ${bits(half)} (f64x2.eq ${half} ${half}))` : bits(half)))),
      ];
    }
    const vectorName = RENAMED[name] ?? name.replace("i32", "i32x4").replace("f64", "f64x2");
    const results = a.map((half, n) => `(${vectorName} ${half}${operands.length > 1 ? ` ${b[n]}` : ""})`);
    return type === "flag" && results.length === 2 ? [narrow(results)] : results;
  }

  private lanes(root: Node): Lanes {
    const known = new Map<Node, Lanes>();
    const compute = (node: Node): Lanes => {
      if (this.isUniform(node)) return this.splat(node, (text) => this.hoist(text));
      if (node.kind === "instruction") return this.instruction(node, lanesOf).map((text) => this.hold(text));
      if (node.kind === "load") {
        return this.streamOf(node.access).pace
          ? this.load(node.access).map((text) => this.hold(text))
          : this.splat(node, (text) => this.hold(text));
      }
      if (this.inner.has((node as Local).name)) return this.registersOf(node as Local).map(get);
      // While the vector loop runs, the counter holds that of the first lane in memory.
      return [
        this.hold(`(i32x4.add (i32x4.splat ${this.scalar.print(node)}) ${this.hoist("(v128.const i32x4 0 1 2 3)")})`),
      ];
    };
    const lanesOf = (node: Node): Lanes => {
      if (!known.has(node)) known.set(node, compute(node));
      return known.get(node)!;
    };
    return lanesOf(root);
  }

  private blend(mask: Mask, yes: Lanes, no: Lanes): Lanes {
    if (mask === ALL) return yes;
    const masks = yes.length === 2 ? widen(mask) : [mask];
    return yes.map((half, n) => `(v128.bitselect ${half} ${no[n]} ${masks[n]})`);
  }

  private store(access: Access, value: Expression, mask: Mask): void {
    const lanes = this.lanes(this.scalar.machine.stored(access, value));
    const address = this.scalar.address(access);
    const width = this.scalar.widthOf(access.array);
    const pack = (register: string): string => (width < 4 ? shuffle([0, 4, 8, 12], width, register) : register);
    let raw = lanes.map(pack);
    if (width === 4 && lanes.length === 2) {
      raw = [shuffle([0, 16], 8, ...(lanes.map((half) => `(f32x4.demote_f64x2_zero ${half})`) as [string, string]))];
    }
    if (mask !== ALL) {
      this.blends = true;
      raw = [
        ...this.blend(
          pack(mask),
          raw,
          raw.map((_, n) => `(v128.load offset=${16 * n} ${address})`),
        ),
      ];
    }
    raw.forEach((register, n) => {
      const instruction = width < 4 ? `v128.store${32 * width}_lane 0` : `v128.store offset=${16 * n}`;
      this.lines.push(`(${instruction} ${address} ${register})`);
    });
  }

  private union(masks: readonly Mask[]): Mask {
    const running = masks.filter((mask) => mask !== NONE);
    return running.length > 1 ? this.hold(running.reduce((a, b) => `(v128.or ${a} ${b})`)) : (running[0] ?? NONE);
  }

  private branch(statement: Extract<Statement, { kind: "if" }>, mask: Mask): Mask {
    const { condition, yes, no } = statement;
    if (isInvariant(condition) && !escapes([statement])) {
      // A real branch, since the loads in it are proved inside only where it is taken.
      this.lines.push(`(if ${this.scalar.value("flag", condition)} (then`);
      this.statements(yes, mask);
      this.lines.push(") (else");
      this.statements(no, mask);
      this.lines.push("))");
      return mask;
    }
    const [test] = this.lanes(this.scalar.machine.flag(condition));
    const taken = this.hold(mask === ALL ? test! : `(v128.and ${mask} ${test})`);
    const skipped = this.hold(mask === ALL ? `(v128.not ${test})` : `(v128.andnot ${mask} ${test})`);
    const ends = [this.statements(yes, taken), this.statements(no, skipped)];
    return escapes([statement]) ? this.union(ends) : mask;
  }

  /** Prints statements for the lanes of `start`, and gives the lanes that reach their end. */
  private statements(body: readonly Statement[], start: Mask): Mask {
    let mask = start;
    for (const statement of body) {
      if (mask === NONE) break;
      if (statement.kind === "declare" || statement.kind === "assign") {
        for (const local of this.scalar.machine.localsOf(statement.variable)) {
          const registers = this.registersOf(local);
          const value = this.lanes(this.scalar.machine.as(local.type, statement.value));
          const merged = statement.kind === "declare" ? value : this.blend(mask, value, registers.map(get));
          this.lines.push(...registers.map((register, n) => set(register, merged[n]!)));
        }
      } else if (statement.kind === "store") this.store(statement.access, statement.value, mask);
      else if (statement.kind === "if") mask = this.branch(statement, mask);
      else if (statement.kind === "block") {
        const left: Mask[] = [];
        this.exits.set(statement.label, left);
        const end = this.statements(statement.body, mask);
        if (escapes([statement])) mask = this.union([end, ...left]);
      } else if (statement.kind === "exit") {
        this.exits.get(statement.label)!.push(mask);
        mask = NONE;
      }
    }
    return mask;
  }
}
