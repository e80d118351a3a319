// Turns arithmetic on doubles into int32 arithmetic wherever intervals prove that nothing can tell.

import { isIntegral } from "../../../src/runtime/dtype-table.js";
import { definitionsIn } from "../../analysis/effects.js";
import { fitsInt32, Intervals, isBounded } from "../../analysis/intervals.js";
import { op } from "../../ir/build.js";
import type { Expression, Operation, Region, Statement, Variable } from "../../ir/nodes.js";
import { SMALL, type Operator } from "../../ir/operators.js";
import { expressionsOf, mapExpressions, mapStatements, operandsOf, statementsIn, withBody } from "../../ir/rewrite.js";
import { setsVariable } from "../../ir/traits.js";

const WRAPPING: Partial<Record<Operator, Operator>> = { add: "iadd", sub: "isub", mul: "imul" };
/** These take their operands as int32s. */
const TRUNCATING = new Set<Operator>([
  "toInt32",
  "iadd",
  "isub",
  "imul",
  "and",
  "or",
  "xor",
  "shl",
  "shr",
  "ushr",
  "iushr",
  "clz32",
  "index",
]);
/** These treat -0 as 0. */
const BLIND = new Set<Operator>([
  ...TRUNCATING,
  "lt",
  "le",
  "eq",
  "truthy",
  "inside",
  "isInteger",
  "isFinite",
  "abs",
  "small",
]);
/** For these, the sign of a zero operand changes at most the sign of a zero result. */
const PASSING = new Set<Operator>(["add", "sub", "mul", "neg", "rem", "min", "max", "select", "sign", "toNumber"]);

const MAX_DEPTH = 16;

const isIntegerStore = (it: Statement): boolean => it.kind === "store" && !!it.dtype && isIntegral(it.dtype);

/** The variables for which it matters whether a zero is -0. */
function signedVariables({ body, results }: Region, intervals: Intervals): Set<Variable> {
  const signed = new Set<Variable>();
  const mark = (node: Expression, isSeen: boolean): void => {
    if (node.kind === "variable") return void (isSeen && signed.add(node));
    const operator = node.kind === "operation" ? node.operator : undefined;
    const isAbsorbed = operator === "add" && operandsOf(node).some((it) => intervals.of(it)?.minusZero === false);
    const isPassed = !operator || !(BLIND.has(operator) || isAbsorbed || (PASSING.has(operator) && !isSeen));
    for (const operand of operandsOf(node)) mark(operand, isPassed);
  };
  for (const result of results) mark(result, true);
  const statements = statementsIn(body).toReversed();
  for (let count = -1; count < signed.size;) {
    count = signed.size;
    for (const it of statements)
      for (const node of expressionsOf(it))
        mark(node, setsVariable(it) ? signed.has(it.variable) : !isIntegerStore(it));
  }
  return signed;
}

export function narrow(region: Region): Region {
  const intervals = new Intervals(region);
  const definitions = definitionsIn(region.body);
  const signed = signedVariables(region, intervals);
  const narrowed = new Set<Expression>();
  const isExact = (node: Operation): boolean => [node, ...node.operands].every((it) => isBounded(intervals.of(it)));

  /** The low 32 bits of an operation, if int32 arithmetic gives them. */
  function wrapOperation(node: Operation, depth: number): Expression | undefined {
    const { operator, operands } = node;
    const parts = (): Expression[] => operands.map((it) => wrap(it, depth + 1));
    if (operator === "ushr") return op("iushr", ...parts());
    if (!isExact(node)) return undefined;
    if (WRAPPING[operator]) return op(WRAPPING[operator], ...parts());
    if (operator === "neg") return op("isub", 0, ...parts());
    if (!operands.every((it) => fitsInt32(intervals.of(it)))) return undefined;
    const [a] = parts() as [Expression];
    if (operator === "abs") return op("select", op("lt", a, 0), op("isub", 0, a), a);
    if (operator === "sign") return op("max", -1, op("min", a, 1));
    if (operator === "rem" && intervals.of(operands[1]!)!.low < 1) return undefined;
    return operator === "rem"
      ? op("irem", ...parts())
      : operator === "min" || operator === "max"
        ? op(operator, ...parts())
        : undefined;
  }

  function wrap(node: Expression, depth: number): Expression {
    const definition =
      node.kind === "variable" && node.type === "number" && !narrowed.has(node) ? definitions.get(node) : undefined;
    const isSum =
      definition?.kind === "operation" &&
      depth < MAX_DEPTH &&
      (depth < 4 || definition.operands[0] !== definition.operands[1]);
    return (isSum && wrapOperation(definition, depth)) || op("toInt32", node);
  }

  const body = mapStatements(region.body, (it) => {
    if (it.kind === "store")
      return isIntegerStore(it) && it.value.type === "number" && it.dtype !== "uint8clamped"
        ? { ...it, value: wrap(it.value, 0) }
        : it;
    if (it.kind === "for")
      return mapExpressions(it, (end) =>
        fitsInt32(intervals.of(end)) && !intervals.of(end)!.minusZero ? wrap(end, 0) : end,
      );
    if (it.kind !== "let" || it.value?.kind !== "operation") return it;
    const { variable, value } = it;
    const bounds = intervals.of(value);
    if (value.type === "number" && fitsInt32(bounds) && !(bounds.minusZero && signed.has(variable))) {
      const narrower = wrapOperation(value, 0);
      if (narrower) return (narrowed.add(variable), { ...it, value: narrower });
    }
    // An index that is this near can wrap without coming to look inside.
    const [at, extent] = value.operands;
    const reach = value.operator === "inside" ? intervals.of(at!) : undefined;
    if (reach && Math.max(-reach.low, reach.high) < 2 ** 32 - SMALL && extent!.type === "int")
      return { ...it, value: op("inside", wrap(at!, 0), extent!) };
    const isTruncating = TRUNCATING.has(value.operator) && value.operator !== "index";
    return isTruncating
      ? { ...it, value: op(value.operator, ...value.operands.map((operand) => wrap(operand, 0))) }
      : it;
  });
  return withBody(region, body);
}
narrow.needs = ["flat", "scalar"] as const;
