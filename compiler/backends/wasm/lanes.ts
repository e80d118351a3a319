// The instructions of an operator on one register. Its operands have one format, and may be spelt twice.

import { bitsOf } from "../../ir/build.js";
import type { Format } from "../../ir/nodes.js";
import { SMALL, type Operator } from "../../ir/operators.js";
import { floats, shapeOf, ZERO, type Hold } from "./registers.js";
import { float, FRACTION_BITS, ON_FLOATS } from "./scalars.js";

// prettier-ignore
const ON_BITS: Partial<Record<Operator, string>> = { and: "and", or: "or", xor: "xor", both: "and", either: "or", not: "not" };
const ON_INTS: Partial<Record<Operator, string>> = { iadd: "add", isub: "sub", imul: "mul", eq: "eq" };

/** Adding it leaves a whole number in the low bits, and subtracting it again turns -0 into 0. */
export const ROUNDER = 2 ** 52 + 2 ** 51;

export function splat(format: Format, value: number): string {
  const scalar =
    format === "f64" ? float(value) : format === "f32" ? `(f32.demote_f64 ${float(value)})` : `(i32.const ${value})`;
  return `(${shapeOf(format)}.splat ${scalar})`;
}

function onInts(operator: Operator, format: Format, [x, y]: readonly string[]): string | undefined {
  const [shape, sign] = [shapeOf(format), format.startsWith("u") ? "u" : "s"];
  if (ON_INTS[operator]) return `(${shape}.${ON_INTS[operator]} ${x} ${y})`;
  switch (operator) {
    case "lt":
    case "le":
    case "min":
    case "max":
      return `(${shape}.${operator}_${sign} ${x} ${y})`;
    case "shl":
    case "shr":
    case "iushr":
      return `(${shape}.${operator === "shl" ? "shl" : `shr_${operator === "shr" ? sign : "u"}`} ${x} ${y})`;
    case "truthy":
      return `(${shape}.ne ${x} ${ZERO})`;
    case "inside":
      return `(${shape}.lt_u ${x} ${y})`;
    case "isSmall":
      return `(i32x4.lt_u (i32x4.add ${x} ${splat("i32", SMALL)}) ${splat("i32", 2 * SMALL)})`;
    case "isInteger":
    case "isFinite":
      return `(v128.not ${ZERO})`;
    default:
      return undefined;
  }
}

function onFloats(operator: Operator, format: Format, operands: readonly string[], hold: Hold): string | undefined {
  const [x, y] = operands as [string, string];
  const on = (name: string, ...values: (string | number)[]): string =>
    `(${shapeOf(format)}.${name} ${values.map((it) => (typeof it === "number" ? splat(format, it) : it)).join(" ")})`;
  const isNonZero = on("gt", on("abs", x), ZERO);
  const isWhole = on("eq", on("sub", x, on("trunc", x)), ZERO);
  if (ON_FLOATS[operator]) return on(ON_FLOATS[operator], ...operands);
  switch (operator) {
    case "lt":
    case "le":
    case "eq":
      return on(operator, x, y);
    case "larger":
    case "smaller":
      return on(operator === "larger" ? "pmax" : "pmin", x, y);
    case "round": {
      const up = hold(on("ceil", x));
      return on("sub", up, `(v128.and ${splat(format, 1)} ${on("gt", on("sub", up, 0.5), x)})`);
    }
    case "sign":
      return `(v128.bitselect (v128.or (v128.and ${x} ${splat(format, -0)}) ${splat(format, 1)}) ${x} ${isNonZero})`;
    case "truthy":
      return isNonZero;
    case "isFinite":
      return on("lt", on("abs", x), Infinity);
    case "isInteger":
      return isWhole;
    case "inside":
      return `(v128.and ${isWhole} (v128.and ${on("le", ZERO, x)} ${on("lt", x, y)}))`;
    case "isSmall":
      return `(v128.and (i64x2.eq ${on("sub", on("add", x, ROUNDER), ROUNDER)} ${x}) (v128.and ${on("le", -SMALL, x)} ${on("lt", x, SMALL)}))`;
    case "twoTo":
      return `(i64x2.shl ${on("add", x, 2 ** 52 + 1023)} (i32.const 52))`;
    case "exponent":
      return on("sub", `(v128.or (i64x2.shr_u ${x} (i32.const 52)) ${floats(2 ** 52)})`, 2 ** 52 + 1023);
    case "significand":
      return `(v128.or (v128.and ${x} (i64x2.splat (i64.const ${FRACTION_BITS}))) ${floats(1)})`;
    default:
      return undefined;
  }
}

/** The amount of a shift is a scalar. */
export function instructionsOf(operator: Operator, format: Format, operands: readonly string[], hold: Hold): string {
  if (ON_BITS[operator]) return `(v128.${ON_BITS[operator]} ${operands.join(" ")})`;
  if (operator === "select") return `(v128.bitselect ${operands[1]} ${operands[2]} ${operands[0]})`;
  const text = format.startsWith("f") ? onFloats(operator, format, operands, hold) : onInts(operator, format, operands);
  if (!text) throw new Error(`SIMD has no ${operator} in lanes of ${bitsOf(format)} bits`);
  return text;
}
