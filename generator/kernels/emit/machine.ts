// Chooses machine types. It turns an expression into a tree of WebAssembly instructions that gives the
// same value as JavaScript, which scalar.ts prints for one element and vector.ts for four.

import type { TypedDtype } from "../../../src/runtime/dtype.js";
import { fitsInt32, hasZero, isInt32, isSafeInteger, isWithin, type Interval } from "../analyse/interval.js";
import type { Dtypes, Ranges } from "../analyse/ranges.js";
import type { Access, Entry, Expression, Operation, Variable } from "../ir.js";

/** A flag is 0 or 1 in scalar code, and a mask in vector code. */
export type MachineType = "i32" | "f64" | "flag";

export type Node =
  | { readonly kind: "constant"; readonly type: MachineType; readonly value: number }
  | { readonly kind: "local"; readonly type: MachineType; readonly name: string; readonly entry?: Entry }
  | { readonly kind: "load"; readonly type: MachineType; readonly access: Access }
  /** A WebAssembly instruction, or one of ours, without a dot. A node that is used twice is computed once. */
  | {
      readonly kind: "instruction";
      readonly type: MachineType;
      readonly name: string;
      readonly operands: readonly Node[];
    };

export type Local = Extract<Node, { kind: "local" }>;

/** Thrown for a kernel that WebAssembly cannot run with the same results, or no faster. */
export class NeedsJavaScript extends Error {}

const node = (type: MachineType, name: string, ...operands: Node[]): Node => ({
  kind: "instruction",
  type,
  name,
  operands,
});
const int = (value: number): Node => ({ kind: "constant", type: "i32", value: value | 0 });
const float = (value: number): Node => ({ kind: "constant", type: "f64", value });
const i32 = (name: string, ...operands: Node[]): Node => node("i32", `i32.${name}`, ...operands);
const f64 = (name: string, ...operands: Node[]): Node => node("f64", `f64.${name}`, ...operands);
const test = (name: string, ...operands: Node[]): Node => node("flag", name, ...operands);
const select = (flag: Node, yes: Node, no: Node): Node => node(yes.type, "select", flag, yes, no);

const ARITHMETIC: Readonly<Record<string, string>> = { "+": "add", "-": "sub", "*": "mul" };
const BITWISE: Readonly<Record<string, string>> = {
  "&": "and",
  "|": "or",
  "^": "xor",
  "<<": "shl",
  ">>": "shr_s",
  ">>>": "shr_u",
  "Math.imul": "mul",
  "Math.clz32": "clz",
};
const FLOATING: Readonly<Record<string, string>> = {
  ...ARITHMETIC,
  "/": "div",
  negate: "neg",
  ...Object.fromEntries(["abs", "ceil", "floor", "max", "min", "sqrt", "trunc"].map((name) => [`Math.${name}`, name])),
};
const COMPARISONS: Readonly<Record<string, [string, string]>> = {
  "<": ["i32.lt_s", "f64.lt"],
  "<=": ["i32.le_s", "f64.le"],
  "===": ["i32.eq", "f64.eq"],
};

export const isFloatDtype = (dtype: TypedDtype): boolean => dtype === "float32" || dtype === "float64";

/** JavaScript's conversion to a 32-bit integer: truncate, and wrap. NaN and infinities give 0. */
function wrap(value: Node, range: Interval): Node {
  if (isWithin(range, 2 ** 31 - 1)) return node("i32", "truncate", value);
  // Taking off the multiples of 2³² is exact, and turns an infinity into NaN.
  const turns = f64("trunc", f64("mul", value, float(2 ** -32)));
  return node("i32", "wrap", isWithin(range, 2 ** 50) ? value : f64("sub", value, f64("mul", turns, float(2 ** 32))));
}

/** Translates the expressions of one variant of a kernel. */
export class Machine {
  readonly dtypes: Dtypes;
  private readonly ranges: Ranges;

  constructor(ranges: Ranges, dtypes: Dtypes) {
    this.ranges = ranges;
    this.dtypes = dtypes;
  }

  /** The locals that hold a variable. An integer that 32 bits cannot quite hold is kept both ways, and the engine drops an unused one. */
  localsOf(variable: Variable): Local[] {
    const range = this.ranges.ofVariable(variable);
    const { name } = variable;
    if (variable.type === "boolean") return [{ kind: "local", type: "flag", name }];
    if (isInt32(range)) return [{ kind: "local", type: "i32", name }];
    const wrapped: Local[] =
      variable.role === "constant" && isSafeInteger(range) ? [{ kind: "local", type: "i32", name: `${name}_int` }] : [];
    return [{ kind: "local", type: "f64", name }, ...wrapped];
  }

  as(type: MachineType, expression: Expression): Node {
    return type === "flag" ? this.flag(expression) : type === "i32" ? this.int(expression) : this.float(expression);
  }

  /** The value that a store puts in memory, before it is narrowed to the element's width. */
  stored(access: Access, value: Expression): Node {
    const dtype = this.dtypes.get(access.array)!;
    if (dtype === "bool") return node("i32", "number", this.flag(value));
    if (dtype !== "uint8clamped") return isFloatDtype(dtype) ? this.float(value) : this.int(value);
    if (fitsInt32(this.ranges.of(value)))
      return node("i32", "min", node("i32", "max", this.int(value), int(0)), int(255));
    return node("i32", "wrap", f64("nearest", f64("min", f64("max", this.float(value), float(0)), float(255))));
  }

  /** The value as JavaScript's bit operators see it. For a 32-bit integer, that is the value itself. */
  int(expression: Expression): Node {
    if (expression.kind === "constant") return int(Number(expression.value));
    const direct =
      expression.kind === "operation"
        ? this.intOperation(expression)
        : this.leaves(expression).find(({ type }) => type === "i32");
    return direct ?? wrap(this.floatDirectly(expression), this.ranges.of(expression));
  }

  float(expression: Expression): Node {
    if (expression.kind === "constant") return float(Number(expression.value));
    const direct =
      expression.kind === "operation" && isInt32(this.ranges.of(expression)) && this.intOperation(expression);
    return direct ? f64("convert_i32_s", direct) : this.floatDirectly(expression);
  }

  flag(expression: Expression): Node {
    if (expression.kind === "constant") return { kind: "constant", type: "flag", value: Number(expression.value) };
    if (expression.kind !== "operation") return this.leaves(expression)[0]!;
    const { operator, operands } = expression;
    const [a, b, c] = operands as [Expression, Expression, Expression];
    if (operator === "not") return test("not", this.flag(a));
    if (operator === "&&" || operator === "||")
      return test(operator === "&&" ? "i32.and" : "i32.or", this.flag(a), this.flag(b));
    if (operator === "select") return select(this.flag(a), this.flag(b), this.flag(c));

    const areInts = operands.every((operand) => fitsInt32(this.ranges.of(operand)));
    const [x, y] = operands.map((operand) => this.as(areInts ? "i32" : "f64", operand)) as [Node, Node];
    if (operator === "truthy") return areInts ? test("i32.ne", x, int(0)) : test("f64.lt", float(0), f64("abs", x));
    if (operator !== "inside") return test(COMPARISONS[operator]![areInts ? 0 : 1], x, y);
    if (areInts) return test("i32.lt_u", x, y);
    return test("i32.and", test("f64.eq", x, f64("abs", f64("floor", x))), test("f64.lt", x, y));
  }

  /** The ways in which an entry, variable or element is held. */
  private leaves(expression: Exclude<Expression, Operation | { kind: "constant" }>): Node[] {
    if (expression.kind === "read") return this.localsOf(expression.variable);
    const isFlag = expression.type === "boolean";
    if (expression.kind === "entry") {
      return [
        {
          kind: "local",
          type: isFlag ? "flag" : isInt32(this.ranges.of(expression)) ? "i32" : "f64",
          name: expression.name,
          entry: expression,
        },
      ];
    }
    const { access } = expression;
    return [
      { kind: "load", type: isFlag ? "flag" : isFloatDtype(this.dtypes.get(access.array)!) ? "f64" : "i32", access },
    ];
  }

  /** An operation in integer instructions, where they give its value modulo 2³². */
  private intOperation(expression: Operation): Node | undefined {
    const { operator, operands } = expression;
    const ints = (): Node[] => operands.map((operand) => this.int(operand));
    const [a, b, c] = operands as [Expression, Expression, Expression];
    if (operator in BITWISE) return i32(BITWISE[operator]!, ...ints());
    if (operator === "number") return node("i32", "number", this.flag(a));
    if (operator === "select") return select(this.flag(a), this.int(b), this.int(c));

    const ranges = operands.map((operand) => this.ranges.of(operand));
    if (!ranges.every(isSafeInteger) || !isSafeInteger(this.ranges.of(expression))) return undefined;
    if (operator in ARITHMETIC) return i32(ARITHMETIC[operator]!, ...ints());
    if (operator === "negate") return i32("sub", int(0), this.int(a));
    if (/^Math\.(ceil|floor|round|trunc)$/.test(operator)) return this.int(a);
    if (!ranges.every(fitsInt32)) return undefined;
    if (operator === "%" && !hasZero(ranges[1]!)) return i32("rem_s", ...ints());
    return /^Math\.(abs|max|min)$/.test(operator) ? node("i32", operator.slice("Math.".length), ...ints()) : undefined;
  }

  private floatDirectly(expression: Exclude<Expression, { kind: "constant" }>): Node {
    if (expression.kind !== "operation") {
      const [leaf] = this.leaves(expression) as [Node];
      const isUnsigned = leaf.kind === "load" && this.dtypes.get(leaf.access.array) === "uint32";
      return leaf.type === "f64" ? leaf : f64(isUnsigned ? "convert_i32_u" : "convert_i32_s", leaf);
    }
    const { operator, operands } = expression;
    const [a, b, c] = operands as [Expression, Expression, Expression];
    if (operator in FLOATING) return f64(FLOATING[operator]!, ...operands.map((operand) => this.float(operand)));
    if (operator in BITWISE || operator === "number")
      return f64(operator === ">>>" ? "convert_i32_u" : "convert_i32_s", this.int(expression));
    if (operator === "select") return select(this.flag(a), this.float(b), this.float(c));

    const x = this.float(a);
    if (operator === "Math.fround") return node("f64", "fround", x);
    if (operator === "Math.sign")
      return select(test("f64.lt", float(0), x), float(1), select(test("f64.lt", x, float(0)), float(-1), x));
    if (operator === "Math.round") {
      // Halves go up, where WebAssembly's `nearest` would take them to the even side.
      const up = f64("ceil", x);
      return select(test("f64.lt", x, f64("sub", up, float(0.5))), f64("sub", up, float(1)), up);
    }
    if (operator === "%") {
      const whole = this.intOperation(expression);
      return whole ? f64("copysign", f64("convert_i32_s", whole), x) : node("f64", "remainder", x, this.float(b));
    }
    if ((operator === "**" || operator === "Math.pow") && b.kind === "constant" && b.value === 2)
      return f64("mul", x, x);
    throw new NeedsJavaScript(`WebAssembly has no ${operator}`);
  }
}
