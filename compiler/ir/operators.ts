// The closed set of pure operators. Each means what its `evaluate` computes, and none can throw on
// numbers or booleans, so a pass may move, share or drop any of them.

/** `int` is a number that is an int32 and not -0. `buffer` is an array's storage. `any` is any JavaScript value. */
export type Type = "any" | "number" | "int" | "bool" | "buffer";

interface Definition {
  /** The result's type, from those of the operands. */
  readonly type: (operands: readonly Type[]) => Type;
  /** Operands are declared as numbers, and follow JavaScript's conversions if they are not. */
  readonly evaluate: (...operands: number[]) => unknown;
}

export const isNumeric = (type: Type): boolean => type === "number" || type === "int";

/** The narrowest type that holds the values of both. */
export function join(a: Type, b: Type): Type {
  return a === b ? a : isNumeric(a) && isNumeric(b) ? "number" : "any";
}

export const isInt32 = (value: unknown): value is number => typeof value === "number" && Object.is(value | 0, value);

/** A *small* integer is from minus this up to, and without, this. Sums of a few of them cannot overflow an int32. */
export const SMALL = 2 ** 29;

const toBits = (value: number): bigint => new BigUint64Array(Float64Array.of(value).buffer)[0]!;
const fromBits = (bits: bigint): number => new Float64Array(BigUint64Array.of(bits).buffer)[0]!;

const giving =
  (type: Type) =>
  (evaluate: Definition["evaluate"]): Definition => ({ type: () => type, evaluate });
const [number, int, bool] = [giving("number"), giving("int"), giving("bool")];
const choosing = (evaluate: Definition["evaluate"]): Definition => ({
  type: (types) => (types.every((type) => type === "int") ? "int" : "number"),
  evaluate,
});

/** The functions of `Math` whose last bit depends on the engine. Every back end calls the engine's own. */
// prettier-ignore
export const ENGINE_FUNCTIONS = [
  "acos", "acosh", "asin", "asinh", "atan", "atan2", "atanh", "cbrt", "cos", "cosh", "exp", "expm1", "hypot",
  "log", "log10", "log1p", "log2", "pow", "sin", "sinh", "tan", "tanh",
] as const;

export type EngineFunction = (typeof ENGINE_FUNCTIONS)[number];

const engineFunctions = Object.fromEntries(
  ENGINE_FUNCTIONS.map((name) => [name, number((...operands) => (Math[name] as Definition["evaluate"])(...operands))]),
) as Record<EngineFunction, Definition>;

export const OPERATORS = {
  add: { type: (types) => (types.includes("any") ? "any" : "number"), evaluate: (a, b) => a + b },
  sub: number((a, b) => a - b),
  mul: number((a, b) => a * b),
  div: number((a, b) => a / b),
  rem: number((a, b) => a % b),
  neg: number((a) => -a),
  toNumber: { type: ([type]) => (type === "int" || type === "bool" ? "int" : "number"), evaluate: (a) => Number(a) },

  min: choosing(Math.min),
  max: choosing(Math.max),
  /** As `if (b > a) a = b` leaves `a`: the first wins a tie, and against NaN. */
  larger: choosing((a, b) => (a < b ? b : a)),
  smaller: choosing((a, b) => (b < a ? b : a)),
  abs: number(Math.abs),
  sign: number(Math.sign),
  floor: number(Math.floor),
  ceil: number(Math.ceil),
  trunc: number(Math.trunc),
  round: number(Math.round),
  sqrt: number(Math.sqrt),
  fround: number(Math.fround),
  ...engineFunctions,
  // These three serve the approximations of `@fastMath`, and are only in WebAssembly.
  /** 2 to the power of an integer from -1022 to 1023. */
  twoTo: number((a) => fromBits((BigInt((a + 1023) | 0) & 0xfffn) << 52n)),
  /** The exponent, and the significand from 1 up to 2, of a positive number that is normal. */
  exponent: number((a) => Number(toBits(a) >> 52n) - 1023),
  significand: number((a) => fromBits((toBits(a) & (2n ** 52n - 1n)) | toBits(1))),

  // These convert their operands to int32, and wrap.
  toInt32: int((a) => a | 0),
  iadd: int((a, b) => ((a | 0) + (b | 0)) | 0),
  isub: int((a, b) => ((a | 0) - (b | 0)) | 0),
  imul: int(Math.imul),
  /** Its divisor is positive. */
  irem: int((a, b) => ((a | 0) % (b | 0)) | 0),
  and: int((a, b) => a & b),
  or: int((a, b) => a | b),
  xor: int((a, b) => a ^ b),
  shl: int((a, b) => a << b),
  shr: int((a, b) => a >> b),
  ushr: number((a, b) => a >>> b),
  /** The bits of `ushr`, as an int32. */
  iushr: int((a, b) => (a >>> b) | 0),
  clz32: int(Math.clz32),

  lt: bool((a, b) => a < b),
  le: bool((a, b) => a <= b),
  eq: bool((a, b) => a === b),
  truthy: bool((a) => Boolean(a)),
  not: bool((a) => !a),
  both: bool((a, b) => a && b),
  either: bool((a, b) => a || b),
  select: { type: ([, a, b]) => join(a!, b!), evaluate: (test, a, b) => (test ? a : b) },
  isInteger: bool(Number.isInteger),
  isFinite: bool(Number.isFinite),

  /** An index, with NaN in place of a bigint, so that the accessor gets to throw. */
  notBigint: { type: ([type]) => type!, evaluate: (a) => (typeof a === "bigint" ? NaN : a) },
  /** Whether the first operand is an integer from 0 up to, and without, the second. */
  inside: bool((at, extent) => at >>> 0 === at && at < extent),
  /** An operand that `inside` has accepted. */
  index: int((at) => at | 0),
  isSmall: bool((a) => isInt32(a) && a >= -SMALL && a < SMALL),
  /** An operand that `isSmall` has accepted. Anything else gives some int32. */
  small: int((a) => (typeof a === "number" ? a | 0 : 0)),
} satisfies Record<string, Definition>;

export type Operator = keyof typeof OPERATORS;

export function isEngineFunction(operator: string): operator is EngineFunction {
  return Object.hasOwn(engineFunctions, operator);
}

const APPROXIMATED = ["exp", "log", "sin", "cos", "tanh", "pow"] as const;

/** Whether `@fastMath` has a form of its own for an operator. */
export function isApproximated(operator: string): operator is (typeof APPROXIMATED)[number] {
  return APPROXIMATED.some((it) => it === operator);
}

export function evaluate(operator: Operator, operands: readonly unknown[]): unknown {
  return Reflect.apply(OPERATORS[operator].evaluate, undefined, operands);
}
