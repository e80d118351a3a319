import type { ValueType } from "./ir.js";

/** An operation of the typed form. It means what its JavaScript means. */
export interface Operator {
  /** The type of the result. `select` has that of its branches. */
  readonly type: ValueType;
  /** JavaScript for the operation, from that of its operands, which may be evaluated twice. */
  readonly code: (...operands: string[]) => string;
  /** Its value on constants. Only operations that every engine computes alike have one. */
  readonly fold?: (...operands: never[]) => number | boolean;
}

/** Extents, bases, counters and the integers that indices depend on must be within this, so that their sums fit 32 bits. */
export const SMALL = 2 ** 29;

function infix(sign: string, type: ValueType, fold?: (a: number, b: number) => number | boolean): [string, Operator] {
  return [sign, { type, code: (a, b) => `(${a} ${sign} ${b})`, ...(fold && { fold }) }];
}

const EXACT_MATH = [
  "abs",
  "ceil",
  "clz32",
  "floor",
  "fround",
  "imul",
  "max",
  "min",
  "round",
  "sign",
  "sqrt",
  "trunc",
] as const;
const APPROXIMATE_MATH = [
  ...["acos", "acosh", "asin", "asinh", "atan", "atan2", "atanh", "cbrt", "cos", "cosh", "exp", "expm1", "hypot"],
  ...["log", "log10", "log1p", "log2", "pow", "sin", "sinh", "tan", "tanh"],
];

function math(name: string, fold?: Operator["fold"]): [string, Operator] {
  return [
    `Math.${name}`,
    { type: "number", code: (...operands) => `Math.${name}(${operands.join(", ")})`, ...(fold && { fold }) },
  ];
}

/** Every operator, by name. */
export const operators: ReadonlyMap<string, Operator> = new Map([
  infix("+", "number", (a, b) => a + b),
  infix("-", "number", (a, b) => a - b),
  infix("*", "number", (a, b) => a * b),
  infix("/", "number", (a, b) => a / b),
  infix("%", "number", (a, b) => a % b),
  infix("**", "number"),
  infix("&", "number", (a, b) => a & b),
  infix("|", "number", (a, b) => a | b),
  infix("^", "number", (a, b) => a ^ b),
  infix("<<", "number", (a, b) => a << b),
  infix(">>", "number", (a, b) => a >> b),
  infix(">>>", "number", (a, b) => a >>> b),
  infix("<", "boolean", (a, b) => a < b),
  infix("<=", "boolean", (a, b) => a <= b),
  infix("===", "boolean", (a, b) => a === b),
  infix("&&", "boolean", (a, b) => a && b),
  infix("||", "boolean", (a, b) => a || b),
  ["negate", { type: "number", code: (a) => `(-${a})`, fold: (a: number) => -a }],
  ["not", { type: "boolean", code: (a) => `!${a}`, fold: (a: boolean) => !a }],
  ["truthy", { type: "boolean", code: (a) => `!!${a}`, fold: Boolean }],
  ["number", { type: "number", code: (a) => `(${a} ? 1 : 0)`, fold: Number }],
  ["select", { type: "number", code: (test, yes, no) => `(${test} ? ${yes} : ${no})` }],
  // Whether a distance from the base is an index of an axis of that extent.
  ["inside", { type: "boolean", code: (at, extent) => `(${at} === ${at} >>> 0 && ${at} < ${extent})` }],
  // Whether a number is a small integer other than -0.
  ["small", { type: "boolean", code: (a) => `(Object.is(${a}, ${a} | 0) && Math.abs(${a}) <= ${SMALL})` }],
  ...EXACT_MATH.map((name) => math(name, Math[name].bind(Math))),
  ...APPROXIMATE_MATH.map((name) => math(name)),
]);
