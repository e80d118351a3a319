// Prints vector expressions as WebAssembly SIMD. Their operands are variables, whose formats `chooseFormats` has set.

import { widthOf } from "../../../src/runtime/dtype-table.js";
import { isConstant, numberOf } from "../../ir/build.js";
import { CONVERTING, formatOfDtype, SHIFTS } from "../../ir/formats.js";
import type { Expression, Fold, Format, Load, Operation, Place, Ramp, Variable } from "../../ir/nodes.js";
import { counting, inPairs } from "../lists.js";
import { instructionsOf, ROUNDER } from "./lanes.js";
import { converted, doubled, floats, halved, registersOf, shapeOf, shuffle, ZERO, type Hold } from "./registers.js";
import type { Frame, Scalars } from "./scalars.js";

const formatOf = (operand: Expression): Format => (operand as Variable).format!;

export class Vectors {
  private readonly frame: Frame;
  private readonly scalars: Scalars;
  /** Statements that must come before what is being printed. */
  private readonly before: string[];
  /** The vectors that hold one known number in every lane. V8 shifts faster by a number than by a lane. */
  private readonly constants = new Map<Expression, Expression>();

  constructor(frame: Frame, scalars: Scalars, before: string[]) {
    [this.frame, this.scalars, this.before] = [frame, scalars, before];
  }

  define(variable: Variable, value: Expression): string {
    if (!variable.isMutable && value.kind === "ramp" && value.step === 0 && value.start.kind === "constant")
      this.constants.set(variable, value.start);
    return this.print(value, variable.format!)
      .map((text, part) => `(local.set ${this.frame.local(variable, part)} ${text})`)
      .join(" ");
  }

  store(place: Place, value: Expression): string {
    const [width, lanes] = [widthOf(place.dtype!), place.lanes!];
    const registers = (
      place.dtype === "uint8clamped" ? this.clamped(value) : this.print(value, formatOfDtype(place.dtype!))
    ).map(this.hold);
    const at = (further: number): string => this.scalars.address(place, further);
    if (isConstant(place.step!, 1)) {
      if (width * lanes < 16)
        return `(v128.store${8 * width * lanes}_lane ${at(0).replace(" ", " 0 ")} ${registers[0]})`;
      return registers.map((register, part) => `(v128.store ${at(16 * part)} ${register})`).join(" ");
    }
    const each = 16 / width;
    return this.addresses(place)
      .map(
        (address, lane) =>
          `(v128.store${8 * width}_lane ${lane % each} ${address} ${registers[Math.floor(lane / each)]})`,
      )
      .join(" ");
  }

  fold({ operator, vector, type }: Fold): string {
    const format = type === "bool" ? formatOf(vector) : type === "int" ? "i32" : "f64";
    const join = (a: string, b: string): string => this.hold(instructionsOf(operator, format, [a, b], this.hold));
    let all = this.print(vector, format).map(this.hold).reduce(join);
    if (type === "bool") return operator === "both" ? `(i8x16.all_true ${all})` : `(v128.any_true ${all})`;
    all = join(all, this.hold(shuffle(8, [8, 0], all, all)));
    if (type === "int") all = join(all, this.hold(shuffle(4, [4, 0, 12, 8], all, all)));
    return `(${shapeOf(format)}.extract_lane 0 ${all})`;
  }

  /** One text for each register of a node. */
  private print(node: Expression, format: Format): string[] {
    switch (node.kind) {
      case "variable": {
        const registers = registersOf(node).map((part) => `(local.get ${this.frame.local(node, part)})`);
        return converted(registers, node.format!, format, node.lanes!, this.hold);
      }
      case "ramp":
        return this.ramp(node, format);
      case "load":
        return this.load(node, format);
      case "operation":
        return this.operation(node, format);
      case "constant":
      case "fold":
      case "advance":
      case "window":
      case "host":
        throw new Error(`WebAssembly has no vector ${node.kind}`);
    }
  }

  private held(text: string, type: string): string {
    if (/^\([^()]*\)$/.test(text)) return text;
    const name = this.frame.scratch(type);
    this.before.push(`(local.set ${name} ${text})`);
    return `(local.get ${name})`;
  }

  private readonly hold: Hold = (text) => this.held(text, "v128");

  private ramp({ start, step, lanes }: Ramp, format: Format): string[] {
    const { scalars } = this;
    const all = format.startsWith("m")
      ? `(i32x4.splat (i32.sub (i32.const 0) ${scalars.int(start)}))`
      : `(${shapeOf(format)}.splat ${format === "f32" ? scalars.single(start) : scalars.as(format === "f64" ? "number" : "int", start)})`;
    const first = this.hold(all);
    return registersOf({ lanes: lanes!, format }).map((part) =>
      step === 0
        ? first
        : `(i32x4.add ${first} (v128.const i32x4 ${counting(4)
            .map((n) => (4 * part + n) * step)
            .join(" ")}))`,
    );
  }

  private operation({ operator, operands, lanes }: Operation, format: Format): string[] {
    const [a, b] = operands as [Expression, Expression];
    const own = (operand: Expression): string[] => this.print(operand, formatOf(operand));
    if ((operator === "index" || operator === "small") && formatOf(a) === "f64")
      return halved(
        own(a).map((it) => `(f64x2.add ${it} ${floats(ROUNDER)})`),
        64,
      );
    if (CONVERTING.has(operator)) return this.print(a, format);
    const working = formatOf(operator === "select" ? b : a);
    const values = operands.map(own);
    if (SHIFTS.has(operator)) {
      const known = this.constants.get(b);
      values[1] = values[0]!.map(() => (known ? this.scalars.int(known) : `(i32x4.extract_lane 0 ${own(b)[0]})`));
    }
    const registers = registersOf({ lanes: lanes!, format: working }).map((part) =>
      instructionsOf(
        operator === "ushr" ? "iushr" : operator,
        working,
        values.map((it) => it[part]!),
        this.hold,
      ),
    );
    return operator === "ushr" ? doubled(registers, "convert_low_i32x4_u", this.hold) : registers;
  }

  /** Of each lane. */
  private addresses(place: Place): string[] {
    const { buffer, position, step, lanes } = place;
    const width = widthOf(place.dtype!);
    if (!step) {
      const bytes = this.print(position, "i32").map((it) =>
        this.hold(`(i32x4.shl ${it} (i32.const ${Math.log2(width)}))`),
      );
      return counting(lanes!).map(
        (lane) => `(i32.add ${this.scalars.print(buffer)} (i32x4.extract_lane ${lane % 4} ${bytes[lane >> 2]}))`,
      );
    }
    const known = numberOf(step);
    const bytes =
      known === undefined
        ? this.held(`(i32.mul ${this.scalars.int(step)} (i32.const ${width}))`, "i32")
        : `(i32.const ${Math.imul(known, width)})`;
    let address = "";
    return counting(lanes!).map(
      (lane) =>
        (address = this.held(lane === 0 ? this.scalars.pointer(place) : `(i32.add ${address} ${bytes})`, "i32")),
    );
  }

  private load(node: Load, format: Format): string[] {
    const [dtype, lanes] = [node.dtype!, node.lanes!];
    const [width, natural] = [widthOf(dtype), formatOfDtype(dtype)];
    const parts = registersOf({ lanes, format: natural });
    const at = (further: number): string => this.scalars.address(node, further);
    const step = node.step && numberOf(node.step);
    let registers: string[];
    if (step === 1 && natural === "f32" && format === "f64")
      return counting(lanes / 2).map((part) => `(f64x2.promote_low_f32x4 (v128.load64_zero ${at(8 * part)}))`);
    if (
      step === 1 &&
      width < 4 &&
      registersOf({ lanes, format }).length * 8 === lanes * width &&
      !format.startsWith("f")
    )
      return registersOf({ lanes, format }).map(
        (part) => `(v128.load${8 * width}x${8 / width}_${natural[0] === "u" ? "u" : "s"} ${at(8 * part)})`,
      );
    if (step === 1) {
      registers = parts.map(
        (part) => `(v128.load${width * lanes < 16 ? `${8 * width * lanes}_zero` : ""} ${at(16 * part)})`,
      );
    } else if (step === -1 && width >= 4) {
      registers = parts.map((part) => {
        const register = this.hold(
          `(v128.load (i32.sub ${this.scalars.pointer(node)} (i32.const ${16 * (part + 1) - width})))`,
        );
        return shuffle(
          width,
          counting(16 / width).map((n) => 16 - width * (n + 1)),
          register,
          register,
        );
      });
    } else {
      const addresses = this.addresses(node);
      const first = (address: string): string => `(v128.load${8 * width}_${width < 4 ? "splat" : "zero"} ${address})`;
      registers = parts.map((part) =>
        addresses
          .slice((part * 16) / width, ((part + 1) * 16) / width)
          .reduce(
            (vector, address, lane) =>
              lane === 0 ? first(address) : `(v128.load${8 * width}_lane ${lane} ${address} ${vector})`,
            "",
          ),
      );
    }
    return dtype === "uint32"
      ? doubled(registers, "convert_low_i32x4_u", this.hold)
      : converted(registers, natural, format, lanes, this.hold);
  }

  private clamped(value: Expression): string[] {
    if (formatOf(value) === "u8") return this.print(value, "u8");
    const rounded = (it: string): string =>
      `(f64x2.add (f64x2.pmin (f64x2.pmax ${ZERO} ${it}) ${floats(255)}) ${floats(2 ** 52)})`;
    const words = formatOf(value).startsWith("f")
      ? halved(this.print(value, "f64").map(rounded), 64)
      : this.print(value, "i32");
    const narrowed = (registers: readonly string[], name: string): string[] =>
      inPairs(registers.map(this.hold), (low, high) => `(${name} ${low} ${high})`);
    return narrowed(narrowed(words, "i16x8.narrow_i32x4_s"), "i8x16.narrow_i16x8_u");
  }
}
