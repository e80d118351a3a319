// Prints vector expressions as C. A vector is as many 256-bit registers as its lanes fill in its format, and the last
// may be partly unused. What starts with `rw_` is defined in native/c/vectors.h and conversions.h.

import { widthOf } from "../../../src/runtime/dtype-table.js";
import { bitsOf, numberOf, op, variable } from "../../ir/build.js";
import { CONVERTING, formatOfDtype, SHIFTS } from "../../ir/formats.js";
import type { Expression, Fold, Format, Load, Operation, Place, Ramp, Variable } from "../../ir/nodes.js";
import { NATIVE_BITS } from "../../ir/target.js";
import { counting, inPairs } from "../lists.js";
import type { Frame, Scalars } from "./scalars.js";

const formatOf = (operand: Expression): Format => (operand as Variable).format!;

/** A mask is a signed integer whose bits are all alike. */
const suffixOf = (format: Format): string => format.replace("m", "i");
export const vectorTypeOf = (format: Format): string => `rw_${suffixOf(format)}`;

const lanesIn = (format: Format, bits: number): number => bits / bitsOf(format);

export const registersOf = ({ lanes, format }: Pick<Variable, "lanes" | "format">, bits: number): number[] =>
  counting(lanes ? Math.ceil(lanes / lanesIn(format!, bits)) : 1);

const call = (name: string, format: Format, ...values: (string | number)[]): string =>
  `rw_${name}_${suffixOf(format)}(${values.join(", ")})`;

/** Floats become integers as `| 0` makes them, integers wrap, and a mask becomes 0 or 1. */
function converted(registers: readonly string[], from: Format, to: Format, lanes: number): string[] {
  const then = (result: readonly string[], format: Format): string[] => converted(result, format, to, lanes);
  const [kind, bits] = [from[0]!, bitsOf(from)];
  const narrowed = (all: readonly string[], format: Format): string[] =>
    inPairs(all, (low, high) => call("narrow", format, low, high));
  function widened(format: Format): string[] {
    const bytes = (32 * bits) / bitsOf(format);
    const half = (at: number): string => `rw_from((rw_i64)${registers[at >> 5]}, ${at & 31})`;
    return then(
      registersOf({ lanes, format }, NATIVE_BITS).map((n) => call(`${suffixOf(format)}_of`, from, half(n * bytes))),
      format,
    );
  }
  if (from === to) return [...registers];
  if (from === "f32") return widened("f64");
  if (from === "f64" && to === "f32") return narrowed(registers, from);
  if (from === "f64")
    return then(
      narrowed(
        registers.map((it) => call("bits", from, it)),
        "m64",
      ),
      "i32",
    );
  if (kind === "m" && !to.startsWith("m") && bits < 64)
    return then(
      registers.map((it) => `(-${it})`),
      `i${bits}` as Format,
    );
  const wanted = to.startsWith("m") ? bitsOf(to) : Math.min(32, bitsOf(to));
  const resized = (size: number): Format => `${size === 32 && kind === "u" ? "i" : kind}${size}` as Format;
  if (bits > wanted) return then(narrowed(registers, from), resized(bits / 2));
  if (bits < wanted) return widened(resized(wanted));
  if (to === "f64") return widened("f64");
  return registers.map((it) => (to === "f32" ? call("single", from, it) : `(${vectorTypeOf(to)})${it}`));
}

/** A uint32 is held as the bits of an int32. */
const unsigned = (registers: readonly string[], lanes: number): string[] =>
  converted(registers, "i32", "f64", lanes).map((it) => call("unsigned", "f64", it));

export class Vectors {
  private readonly frame: Frame;
  private readonly scalars: Scalars;

  constructor(frame: Frame, scalars: Scalars) {
    [this.frame, this.scalars] = [frame, scalars];
  }

  /** One text for each register of a node. */
  print(node: Expression, format: Format): string[] {
    switch (node.kind) {
      case "variable": {
        const registers = registersOf(node, this.frame.registerBits).map((part) => this.frame.nameOf(node, part));
        return converted(registers, node.format!, format, node.lanes!);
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
        throw new Error(`C has no vector ${node.kind}`);
    }
  }

  store(place: Place, value: Expression): string[] {
    const [dtype, lanes] = [place.dtype!, place.lanes!];
    const format = formatOfDtype(dtype);
    const registers = dtype === "uint8clamped" ? this.clamped(value) : this.print(value, format);
    const each = Math.min(lanes, lanesIn(format, this.frame.registerBits));
    return registers.map((register, part) => {
      const stores =
        numberOf(place.step!) === 1
          ? [`rw_store(${this.address(place, part * each)}, (rw_i64)stored, ${each * widthOf(dtype)});`]
          : counting(each).map((lane) => `*${this.address(place, part * each + lane)} = stored[${lane}];`);
      return `{ const ${vectorTypeOf(format)} stored = ${register}; ${stores.join(" ")} }`;
    });
  }

  fold({ operator, vector, type }: Fold): string {
    const [lanes, own] = [vector.lanes!, formatOf(vector)];
    const format =
      type === "bool" ? (lanes < lanesIn(own, this.frame.registerBits) ? "m64" : own) : type === "int" ? "i32" : "f64";
    const all = this.print(vector, format).reduce((a, b) => call(operator, format, a, b));
    if (type === "bool") return `rw_${operator === "both" ? "all" : "any"}((rw_i64)${all})`;
    const parts = counting(Math.min(lanes, lanesIn(format, this.frame.registerBits))).map(() => variable("lane", type));
    const each = parts.map((it, lane) => this.frame.declare(it, `joined[${lane}]`));
    const whole = this.scalars.print((parts as Expression[]).reduce((a, b) => op(operator, a, b)));
    return `({ const ${vectorTypeOf(format)} joined = ${all}; ${each.join(" ")} ${whole}; })`;
  }

  private ramp({ start, step, lanes }: Ramp, format: Format): string[] {
    const scalar = this.scalars.as(format.startsWith("f") ? "number" : "int", start);
    const first = call("splat", format, format.startsWith("m") ? `-${scalar}` : scalar);
    return registersOf({ lanes: lanes!, format }, this.frame.registerBits).map((part) => {
      const steps = counting(8).map((n) => (8 * part + n) * step);
      return step === 0 ? first : call("iadd", format, first, `(rw_i32){${steps.join(", ")}}`);
    });
  }

  private operation({ operator, operands, lanes }: Operation, format: Format): string[] {
    const [a, b] = operands as [Expression, Expression];
    const own = (operand: Expression): string[] => this.print(operand, formatOf(operand));
    if ((operator === "index" || operator === "small") && formatOf(a) === "f64")
      return inPairs(
        own(a).map((it) => call("whole", "f64", it)),
        (low, high) => call("narrow", "m64", low, high),
      );
    if (CONVERTING.has(operator)) return this.print(a, format);
    const working = formatOf(operator === "select" ? b : a);
    const values = operands.map(own);
    if (SHIFTS.has(operator)) values[1] = values[0]!.map(() => `${own(b)[0]}[0]`);
    const registers = registersOf({ lanes: lanes!, format: working }, this.frame.registerBits).map((part) =>
      call(operator === "ushr" ? "iushr" : operator, working, ...values.map((it) => it[part]!)),
    );
    return operator === "ushr" ? unsigned(registers, lanes!) : registers;
  }

  private address(place: Place, lane: number): string {
    const { buffer, position, step, dtype } = place;
    if (step) return this.scalars.address(place, `(int64_t)${lane} * ${this.scalars.int(step)}`);
    return `rw_at_${dtype}(${this.scalars.print(buffer)}, ${this.print(position, "i32")[lane >> 3]}[${lane & 7}], 0)`;
  }

  private load(node: Load, format: Format): string[] {
    const [dtype, lanes] = [node.dtype!, node.lanes!];
    const [natural, step] = [formatOfDtype(dtype), node.step && numberOf(node.step)];
    const each = Math.min(lanes, lanesIn(format, this.frame.registerBits));
    const isDense = step === 1 || (step === -1 && 8 * widthOf(dtype) * each === this.frame.registerBits);
    // Single elements go straight into lanes of the size that is wanted.
    const held = isDense || natural.startsWith("f") ? natural : format.startsWith("f") ? "i32" : format;
    function piece(address: (lane: number) => string, first: number, count: number): string {
      const type = vectorTypeOf(held);
      if (!isDense)
        return `(${type}){${counting(count)
          .map((n) => `*${address(first + n)}`)
          .join(", ")}}`;
      const loaded = `(${type})rw_load(${address(step === 1 ? first : first + count - 1)}, ${count * widthOf(dtype)})`;
      return step === 1 ? loaded : call("reverse", held, loaded);
    }
    const count = Math.min(each, lanesIn(held, this.frame.registerBits));
    return counting(lanes / each).flatMap((part) => {
      const pieces = counting(each / count).map((n) =>
        piece((lane) => this.address(node, lane), part * each + n * count, count),
      );
      if (dtype !== "uint32") return converted(pieces, held, format, each);
      return converted(unsigned(pieces, each), "f64", format, each);
    });
  }

  private clamped(value: Expression): string[] {
    if (formatOf(value) === "u8") return this.print(value, "u8");
    const format = formatOf(value).startsWith("f") ? "f64" : "i32";
    const registers = this.print(value, format).map((it) => call("clamp", format, it));
    return converted(registers, format, "u8", value.lanes!);
  }
}
