import type { ArrayParameter, Constant, Entry, Expression, Input, Operation, Read, ValueType, Variable } from "./ir.js";
import { operators } from "./operators.js";

export function constant(value: number | boolean): Constant {
  return { kind: "constant", type: typeof value as ValueType, value };
}

/** A constant as code, which also tells -0 from 0. */
export function literal({ value }: Constant): string {
  if (Object.is(value, -0)) return "(-0)";
  return typeof value === "number" && value < 0 ? `(${value})` : String(value);
}

/** Whether a value is known on entry. */
export function isInvariant(expression: Expression): expression is Constant | Entry {
  return expression.kind === "constant" || expression.kind === "entry";
}

/** Text that is the same for expressions that are written alike. Loads are never alike. */
export function keyOf(expression: Expression): string {
  switch (expression.kind) {
    case "constant":
      return literal(expression);
    case "entry":
      return expression.name;
    case "read":
      return expression.variable.name;
    case "operation":
      return `${expression.operator}(${expression.operands.map(keyOf).join(",")})`;
    case "load":
      throw new Error("a load has no key");
  }
}

/** The hint that {@link Builder.name} made a name from, which is what the user called it. */
export function hintOf(name: string): string {
  return name.replace(/_\d+$/, "");
}

/** Makes the expressions of one kernel. It folds constants, and turns whatever is known on entry into a shared entry. */
export class Builder {
  private readonly interned = new Map<string, Entry>();
  private names = 0;

  /** Every entry, each after those that it is computed from. */
  get entries(): Entry[] {
    return [...this.interned.values()];
  }

  /** A name that is new in this kernel, and valid in both JavaScript and WebAssembly text. */
  name(hint: string): string {
    return `${hint.replace(/[^A-Za-z0-9]/g, "").replace(/^\d*/, "") || "v"}_${++this.names}`;
  }

  variable(hint: string, type: ValueType, role: Variable["role"], value?: Expression): Read {
    return { kind: "read", type, variable: { name: this.name(hint), type, role, ...(value && { value }) } };
  }

  /** The entry that the JavaScript `code` computes from the arguments. */
  input(input: Input, code: string, hint: string, type: ValueType = "number"): Entry {
    return this.intern(code, hint, type, { input, code });
  }

  extent(array: ArrayParameter, axis: number): Entry {
    return this.input("extent", `${array.name}.shape[${axis}]`, "extent");
  }

  base(array: ArrayParameter, axis: number): Entry {
    return this.input("base", `${array.name}.base${axis}`, "base");
  }

  /** Positions are computed modulo 2³², which is exact for every element of the storage that kernels accept. */
  stride(array: ArrayParameter, axis: number): Entry {
    return this.input("stride", `${array.name}.stride${axis} | 0`, "stride");
  }

  apply(operator: string, ...given: (Expression | number)[]): Expression {
    const operands = given.map((operand) => (typeof operand === "number" ? constant(operand) : operand));
    const [first, second, third] = operands as [Expression, Expression, Expression];
    if (first.kind === "constant") {
      if (operator === "select") return first.value ? second : third;
      if (operator === "&&") return first.value ? second : first;
      if (operator === "||") return first.value ? first : second;
    }
    const { type, fold } = operators.get(operator)!;
    if (fold && operands.every((operand) => operand.kind === "constant")) {
      return constant(fold(...(operands.map(({ value }) => value) as never[])));
    }
    const operation: Operation = {
      kind: "operation",
      type: operator === "select" ? second.type : type,
      operator,
      operands,
    };
    return operands.every(isInvariant) ? this.intern(keyOf(operation), "e", operation.type, operation) : operation;
  }

  /** Whether all the conditions hold. */
  all(conditions: readonly Expression[]): Expression {
    return conditions.reduce((a, b) => this.apply("&&", a, b), constant(true));
  }

  private intern(key: string, hint: string, type: ValueType, source: Entry["source"]): Entry {
    let entry = this.interned.get(key);
    if (!entry) this.interned.set(key, (entry = { kind: "entry", type, name: this.name(hint), source }));
    return entry;
  }
}
