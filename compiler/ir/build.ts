// Constructors of nodes, which work out types.

import { DTYPES, isFloat, isIntegral, isUnsigned } from "../../src/runtime/dtype-table.js";
import type { NumberDtype } from "../../src/runtime/dtype.js";
import type * as ir from "./nodes.js";
import { isInt32, OPERATORS, type Operator, type Type } from "./operators.js";

/** A number stands for its constant. */
export type Operand = ir.Expression | number;

export function constant(value: ir.Constant["value"]): ir.Constant {
  const type =
    typeof value === "number" ? (isInt32(value) ? "int" : "number") : typeof value === "boolean" ? "bool" : "any";
  return { kind: "constant", type, value };
}

export const [TRUE, FALSE, UNDEFINED] = [constant(true), constant(false), constant(undefined)];

export const expressionOf = (operand: Operand): ir.Expression =>
  typeof operand === "number" ? constant(operand) : operand;

export const isConstant = (expression: ir.Expression, value: unknown): boolean =>
  expression.kind === "constant" && Object.is(expression.value, value);

/** The value of a constant number. */
export function numberOf(expression: ir.Expression): number | undefined {
  return expression.kind === "constant" && typeof expression.value === "number" ? expression.value : undefined;
}

export function variable(name: string, type: Type, isMutable = false): ir.Variable {
  return { kind: "variable", name, type, isMutable };
}

/** A variable that can hold `value`. */
export function variableFor(name: string, { type, lanes }: ir.Expression, isMutable = false): ir.Variable {
  return lanes ? { kind: "variable", name, type, isMutable, lanes } : variable(name, type, isMutable);
}

export const ramp = (start: ir.Expression, step: number, lanes: number): ir.Ramp => ({
  kind: "ramp",
  start,
  step,
  type: start.type,
  lanes,
});

export const broadcast = (value: ir.Expression, lanes: number): ir.Expression =>
  value.lanes ? value : ramp(value, 0, lanes);

export function fold(operator: Operator, vector: ir.Expression): ir.Fold {
  return { kind: "fold", operator, vector, type: OPERATORS[operator].type([vector.type, vector.type]) };
}

/** Beside a vector, a scalar is broadcast. */
export function op(operator: Operator, ...given: Operand[]): ir.Operation {
  return operation(operator, given.map(expressionOf));
}

export function operation(operator: Operator, operands: readonly ir.Expression[]): ir.Operation {
  const types: Type[] = [];
  let lanes: number | undefined;
  for (const it of operands) {
    types.push(it.type);
    lanes ??= it.lanes;
  }
  const type = OPERATORS[operator].type(types);
  return lanes
    ? { kind: "operation", operator, operands: operands.map((it) => broadcast(it, lanes)), type, lanes }
    : { kind: "operation", operator, operands, type };
}

export const allOf = (tests: readonly ir.Expression[]): ir.Expression =>
  tests.length === 0 ? TRUE : tests.reduce((a, b) => op("both", a, b));

/** The test that a counted loop goes on with the value `at`. */
export function goesOn(
  at: ir.Expression,
  { end, step, isInclusive }: Pick<ir.For, "end" | "step" | "isInclusive">,
): ir.Operation {
  return op(isInclusive ? "le" : "lt", ...(step > 0 ? [at, end] : [end, at]));
}

export function load({ buffer, position, dtype, step, lanes }: ir.Place): ir.Load {
  const isInt = dtype !== undefined && dtype !== "uint32" && isIntegral(dtype);
  const node = { kind: "load", buffer, position, dtype, type: isInt ? "int" : "number" } as const;
  return lanes ? { ...node, ...(step && { step }), lanes } : node;
}

/** What a load gives after `value` was stored. Clamping has no such formula. */
export function storedAs(dtype: NumberDtype, value: ir.Expression): ir.Expression | undefined {
  if (dtype === "uint8clamped") return undefined;
  if (isFloat(dtype)) return dtype === "float64" ? value : op("fround", value);
  const spare = 32 - DTYPES[dtype].bits;
  if (spare === 0) return dtype === "int32" ? op("toInt32", value) : op("ushr", value, 0);
  return isUnsigned(dtype) ? op("and", value, -1 >>> spare) : op("shr", op("shl", value, spare), spare);
}

export function host(
  action: ir.HostAction,
  names: readonly string[],
  operands: readonly Operand[],
  effect: ir.Effect = "reads",
  type: Type = "any",
): ir.Host {
  return { kind: "host", action, names, operands: operands.map(expressionOf), effect, type };
}

export const member = (object: ir.Expression, name: string, type: Type = "any"): ir.Host =>
  host("member", [name], [object], "reads", type);

export const define = (target: ir.Variable, value: ir.Expression | undefined, site?: ir.Site): ir.Let => ({
  kind: "let",
  variable: target,
  value,
  site,
});

export const assign = (target: ir.Variable, value: ir.Expression): ir.Assign => ({
  kind: "assign",
  variable: target,
  value,
});

export const guard = (test: ir.Expression): ir.Check => ({ kind: "check", test, fault: undefined });

export const branch = (test: ir.Expression, then: ir.Block, otherwise: ir.Block = []): ir.If => ({
  kind: "if",
  test,
  then,
  otherwise,
});

/** Defines a new constant variable at the end of `block`. */
export function bind(block: ir.Statement[], name: string, value: ir.Expression): ir.Variable {
  const target = variableFor(name, value);
  block.push(define(target, value));
  return target;
}

export const interval = (low: number, high: number, minusZero = false): ir.Interval => ({ low, high, minusZero });

export const bitsOf = (format: ir.Format): number => Number(format.slice(1));
