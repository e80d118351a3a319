// The algebra of the simplifier. Each rule keeps every bit, the sign of zero and NaN included.

import { isBounded, isSmall, type Intervals } from "../../analysis/intervals.js";
import { constant, FALSE, isConstant, numberOf, op, TRUE } from "../../ir/build.js";
import type { Constant, Expression, Operation } from "../../ir/nodes.js";
import { evaluate, isEngineFunction, isNumeric, type Operator } from "../../ir/operators.js";

export interface Context {
  readonly intervals: Intervals;
  /** What a constant variable was defined as. */
  definitionOf(node: Expression): Expression | undefined;
}

const COMPARING = new Set(["eq", "lt", "le", "inside"]);
const LOGICAL = new Set(["truthy", "not", "both", "either", "select"]);
const WRAPPING = new Set(["toInt32", "index", "iadd", "isub", "imul", "and", "or", "xor", "shl", "shr"]);

const TYPE_NAMES: Partial<Record<string, string>> = { number: "number", int: "number", bool: "boolean" };

/** `contains` turns what is no integer into NaN. On a number that is needless, and hides the test that `get` repeats. */
function withoutNaN(step: Expression, extent: Expression, context: Context): Expression | undefined {
  const partsOf = (node: Expression | undefined, operator: Operator): readonly Expression[] => {
    const definition = node && context.definitionOf(node);
    return definition?.kind === "operation" && definition.operator === operator ? definition.operands : [];
  };
  const [index = step, base = constant(0)] = partsOf(step, "sub");
  const [test, number, other] = partsOf(index, "select");
  const isNeedless = test && isNumeric(number!.type) && isConstant(other!, NaN);
  return isNeedless ? op("both", test, op("inside", op("sub", number!, base), extent)) : undefined;
}

function comparison({ operator, operands }: Operation, context: Context): Expression | undefined {
  const { intervals } = context;
  const [a, b] = operands as [Expression, Expression];
  const plainer = operator === "inside" && withoutNaN(a, b, context);
  if (plainer) return plainer;
  const [x, y] = [intervals.of(a), intervals.of(b)];
  if (operator === "eq") {
    const names = operands.map((it) => (it.kind === "constant" ? typeof it.value : TYPE_NAMES[it.type]));
    if (names[0] && names[1] && names[0] !== names[1]) return FALSE;
    if (a.type === "bool" && b.kind === "constant") return b.value ? a : op("not", a);
    if (a === b && (a.type === "bool" || isBounded(x))) return TRUE;
  }
  if (!isBounded(x) || !isBounded(y)) return undefined;
  if (operator === "eq") return x.high < y.low || y.high < x.low ? FALSE : undefined;
  if (operator === "inside") return x.low >= 0 && x.high < y.low ? TRUE : undefined;
  if (operator === "lt") return x.high < y.low ? TRUE : x.low >= y.high || a === b ? FALSE : undefined;
  return x.high <= y.low || a === b ? TRUE : x.low > y.high ? FALSE : undefined;
}

function logic({ operator, operands }: Operation, context: Context): Expression | undefined {
  const [a, b, c] = operands as [Expression, Expression, Expression];
  const inner = context.definitionOf(a);
  const negated = inner?.kind === "operation" && inner.operator === "not" ? inner.operands[0] : undefined;
  if (operator === "truthy") return a.type === "bool" ? a : undefined;
  if (operator === "not") return negated;
  if (operator === "select") {
    if (a.kind === "constant") return a.value ? b : c;
    if (b === c || (b.kind === "constant" && isConstant(c, b.value))) return b;
    if (b.type !== "bool" || c.type !== "bool") return negated && op("select", negated, c, b);
    if (b.kind === "constant") return b.value ? op("either", a, c) : op("both", op("not", a), c);
    return c.kind === "constant" ? (c.value ? op("either", op("not", a), b) : op("both", a, b)) : undefined;
  }
  const [known, other] = a.kind === "constant" ? [a, b] : [b, a];
  if (known.kind === "constant") return known.value === (operator === "both") ? other : known;
  return a === b ? a : undefined;
}

function wrapping({ operator, operands }: Operation, context: Context): Expression | undefined {
  const [a, b] = operands as [Expression, Expression];
  if (operator === "toInt32" || operator === "index") return a.type === "int" ? a : undefined;
  const right = context.definitionOf(b);
  if (
    operator === "iadd" &&
    right?.kind === "operation" &&
    right.operator === "isub" &&
    isConstant(right.operands[0]!, 0)
  )
    return op("isub", a, right.operands[1]!);
  const isCommutative = ["iadd", "imul", "or", "xor", "and"].includes(operator);
  if (isCommutative && a.kind === "constant" && b.kind !== "constant") return op(operator, b, a);
  if (operator === "imul" || operator === "and")
    return isConstant(b, 0) && a.type !== "any"
      ? b
      : isConstant(b, operator === "imul" ? 1 : -1)
        ? op("toInt32", a)
        : undefined;
  return isConstant(b, 0) ? op("toInt32", a) : undefined;
}

function arithmetic({ operator, operands }: Operation, { intervals }: Context): Expression | undefined {
  const [a, b] = operands as [Expression, Expression];
  if (!operands.every(({ type }) => isNumeric(type))) return undefined;
  const [x, y] = operands.map((it) => intervals.of(it));
  switch (operator) {
    case "add":
      return isConstant(b, 0) && x && !x.minusZero ? a : isConstant(a, 0) && y && !y.minusZero ? b : undefined;
    case "sub":
      return isConstant(b, 0) ? a : a === b && isBounded(x) ? constant(0) : undefined;
    case "mul":
      return isConstant(b, 1) ? a : isConstant(a, 1) ? b : undefined;
    case "div": {
      const exponent = Math.round(Math.log2(Math.abs(numberOf(b) ?? NaN)));
      return Math.abs(exponent) < 30 && Math.abs(numberOf(b)!) === (exponent < 0 ? 1 / (1 << -exponent) : 1 << exponent)
        ? op("mul", a, 1 / numberOf(b)!)
        : undefined;
    }
    case "pow":
      return isConstant(b, 2) ? op("mul", a, a) : undefined;
    case "min":
    case "max":
      if (a === b) return a;
      if (!isBounded(x) || !isBounded(y) || x.minusZero || y.minusZero) return undefined;
      return x.high <= y.low
        ? operator === "min"
          ? a
          : b
        : y.high <= x.low
          ? operator === "min"
            ? b
            : a
          : undefined;
    case "toNumber":
      return a;
    case "floor":
    case "ceil":
    case "round":
    case "trunc":
      return x && a;
    case "isInteger":
    case "isFinite":
      return isBounded(x) ? TRUE : undefined;
    case "isSmall":
      return isSmall(x) ? TRUE : undefined;
    case "small":
      return isSmall(x) && a.type === "int" ? a : undefined;
    default:
      return undefined;
  }
}

/** Something simpler that has the same value as a node whose operands are variables and constants. */
export function simplerThan(node: Expression, context: Context): Expression | undefined {
  if (node.kind === "host" && node.action === "typeof") {
    const name = TYPE_NAMES[node.operands[0]!.type];
    return name === undefined ? undefined : constant(name);
  }
  if (node.kind === "host" && node.action === "runtime" && node.names[0] === "primitiveOf")
    return node.operands[0]!.type === "any" ? undefined : node.operands[0];
  if (node.kind !== "operation" || node.lanes) return undefined;
  const { operator, operands } = node;
  // The engine that runs the code may round these otherwise than the one that compiles it.
  if (operands.every((it) => it.kind === "constant") && !isEngineFunction(operator)) {
    return constant(
      evaluate(
        operator,
        operands.map((it) => it.value),
      ) as Constant["value"],
    );
  }
  if (operator === "notBigint") return operands[0]!.type === "any" ? undefined : operands[0];
  if (COMPARING.has(operator)) return comparison(node, context);
  if (LOGICAL.has(operator)) return logic(node, context);
  return WRAPPING.has(operator) ? wrapping(node, context) : arithmetic(node, context);
}
