// A vector is as many 128-bit registers as its lanes fill in its format. This converts between formats.

import { bitsOf } from "../../ir/build.js";
import type { Format, Variable } from "../../ir/nodes.js";
import { counting, inPairs } from "../lists.js";
import { float } from "./scalars.js";

/** Evaluates a text once, and gives one that may be spelt again and again. */
export type Hold = (text: string) => string;

export const ZERO = "(v128.const i64x2 0 0)";

export const registersOf = ({ lanes, format }: Pick<Variable, "lanes" | "format">): number[] =>
  counting(lanes ? Math.ceil((lanes * bitsOf(format!)) / 128) : 1);

/** The prefix of the instructions that work on a format. */
export const shapeOf = (format: Format): string =>
  `${format.startsWith("f") ? "f" : "i"}${bitsOf(format)}x${128 / bitsOf(format)}`;

export const floats = (value: number): string => `(f64x2.splat ${float(value)})`;

/** Picks `width` bytes from each of the given places of two vectors. */
export function shuffle(width: number, places: readonly number[], a: string, b: string): string {
  return `(i8x16.shuffle ${places.flatMap((place) => counting(width).map((n) => place + n)).join(" ")} ${a} ${b})`;
}

/** The low half of each lane of so many bits. */
export const halved = (registers: readonly string[], bits: number): string[] =>
  inPairs(registers, (low, high) =>
    shuffle(
      bits / 16,
      counting(256 / bits).map((n) => (n * bits) / 8),
      low,
      high,
    ),
  );

/** Converts the lanes of 32 bits in some registers to doubles. */
export const doubled = (registers: readonly string[], conversion: string, hold: Hold): string[] =>
  registers.map(hold).flatMap((it) => [it, shuffle(8, [8, 8], it, it)].map((half) => `(f64x2.${conversion} ${half})`));

/** What is left of a whole number after its multiples of 2³² goes into the low bits of 2⁵² plus it. NaN gives 0. */
function lowBits(register: string, hold: Hold): string {
  const whole = hold(`(f64x2.trunc ${register})`);
  const rest = `(f64x2.sub ${whole} (f64x2.mul (f64x2.floor (f64x2.mul ${whole} ${floats(2 ** -32)})) ${floats(2 ** 32)}))`;
  return `(f64x2.add (f64x2.pmax ${ZERO} ${rest}) ${floats(2 ** 52)})`;
}

/** Floats become integers as `| 0` makes them, integers wrap, and a mask becomes 0 or 1. */
export function converted(registers: readonly string[], from: Format, to: Format, lanes: number, hold: Hold): string[] {
  const then = (result: readonly string[], format: Format): string[] => converted(result, format, to, lanes, hold);
  const [kind, bits] = [from[0]!, bitsOf(from)];
  if (from === to) return [...registers];
  if (from === "f32") return then(doubled(registers, "promote_low_f32x4", hold), "f64");
  if (from === "f64" && to === "f32")
    return inPairs(
      registers.map((it) => `(f32x4.demote_f64x2_zero ${it})`),
      (low, high) => shuffle(8, [0, 16], low, high),
    );
  if (from === "f64")
    return then(
      halved(
        registers.map((it) => lowBits(it, hold)),
        64,
      ),
      "i32",
    );
  if (kind === "m" && !to.startsWith("m") && bits < 64)
    return then(
      registers.map((it) => `(${shapeOf(from)}.neg ${it})`),
      `i${bits}` as Format,
    );
  const wanted = to.startsWith("m") ? bitsOf(to) : Math.min(32, bitsOf(to));
  const resized = (size: number): Format => `${size === 32 && kind === "u" ? "i" : kind}${size}` as Format;
  if (bits > wanted) return then(halved(registers.map(hold), bits), resized(bits / 2));
  if (bits < wanted) {
    const format = resized(2 * bits);
    const extend = (it: string, half: string): string =>
      `(${shapeOf(format)}.extend_${half}_${shapeOf(from)}_${kind === "u" ? "u" : "s"} ${it})`;
    const wider = registers.map(hold).flatMap((it) => [extend(it, "low"), extend(it, "high")]);
    return then(wider.slice(0, registersOf({ lanes, format }).length), format);
  }
  if (to === "f64") return doubled(registers, "convert_low_i32x4_s", hold);
  return registers.map((it) => (to === "f32" ? `(f32x4.convert_i32x4_s ${it})` : it));
}
