// Variables that a loop only adds to, or takes the extreme of, in a way whose order cannot be told.

import { op } from "../../ir/build.js";
import type { Expression, For, Variable } from "../../ir/nodes.js";
import type { Operator } from "../../ir/operators.js";
import { assignedBy, expressionsOf, statementsIn, variablesOf } from "../../ir/rewrite.js";
import { declaredIn, isLoop } from "../effects.js";
import { isBounded } from "../intervals.js";
import type { Nests } from "./nests.js";

/** A variable to which a loop only applies one operator. */
export interface Updates {
  readonly variable: Variable;
  readonly operator: Operator;
  /** The constants that hold its running value. */
  readonly chain: ReadonlySet<Expression>;
  /** The other operand of each that applies the operator. */
  readonly terms: ReadonlyMap<Variable, Expression>;
}

export interface Reduction extends Updates {
  /** Of an exact sum of integers, the most that one iteration adds. */
  readonly most?: number;
  /** Whether its lanes are ints, though the variable is not. */
  readonly isNarrow?: boolean;
}

// prettier-ignore
const KINDS: Partial<Record<Operator, Operator>> = {
  add: "add", sub: "add", iadd: "iadd", isub: "iadd", min: "min", max: "max", larger: "larger", smaller: "smaller",
  and: "and", or: "or", xor: "xor",
};
/** Only the first operand of these may be the running value. */
const ORDERED = new Set<Operator>(["sub", "isub", "larger", "smaller"]);

const WRAPPING = new Set<Operator>(["iadd", "and", "or", "xor"]);

/** The test that a number is not -0 or NaN. */
export const isNoMinusZero = (value: Expression): Expression =>
  op("either", op("truthy", value), op("lt", 0, op("div", 1, value)));

/** The test that a variable which such an operator may change is an int even if none does. Joining parts would make it one. */
export function testsOfInts({ variable, operator }: Updates): Expression[] {
  const mayDiffer = WRAPPING.has(operator) && variable.type !== "int";
  return mayDiffer ? [op("eq", op("toInt32", variable), variable), isNoMinusZero(variable)] : [];
}

/** Sums of terms up to this size run in lanes of ints, which suffice for 16 million of them. */
const MAX_NARROW = 512;
const MAX_TERM = 2 ** 40;

export function updatesOf(variable: Variable, loop: For): Updates | undefined {
  const chain = new Set<Expression>([variable]);
  const kinds = new Set<Operator>();
  const terms = new Map<Variable, Expression>();
  let isConverted = false;
  for (const it of statementsIn(loop.body)) {
    const reads = expressionsOf(it)
      .flatMap(variablesOf)
      .filter((each) => chain.has(each));
    if (it.kind === "assign" && it.variable === variable && chain.has(it.value)) continue;
    if (assignedBy(it) === variable) return undefined;
    if (reads.length === 0) continue;
    if (it.kind !== "let" || it.variable.isMutable) return undefined;
    chain.add(it.variable);
    const value = it.value!;
    if (value.kind === "variable") continue;
    if (value.kind !== "operation") return undefined;
    const { operator, operands } = value;
    if (operator === "select" && reads.length === 2 && !chain.has(operands[0]!)) continue;
    isConverted ||= operator === "toInt32";
    if (operator === "toInt32") continue;
    const kind = KINDS[operator];
    if (!kind || reads.length > 1 || (ORDERED.has(operator) && !chain.has(operands[0]!))) return undefined;
    kinds.add(kind);
    terms.set(
      it.variable,
      operands.find((each) => !chain.has(each))!,
    );
  }

  const [operator, ...others] = kinds;
  if (!operator || others.length > 0 || variable.type === "bool") return undefined;
  return isConverted && !WRAPPING.has(operator) ? undefined : { variable, operator, chain, terms };
}

export function reductionOf(variable: Variable, loop: For, nests: Nests): Reduction | undefined {
  const found = updatesOf(variable, loop);
  if (found?.operator !== "add") return found && { ...found, isNarrow: testsOfInts(found).length > 0 };
  const { terms } = found;
  const bounds = [...terms.values()].map((it) => nests.intervals.of(it));
  const repeated = declaredIn(statementsIn(loop.body).filter(isLoop));
  const most = bounds.every(isBounded) ? bounds.reduce((sum, it) => sum + Math.max(-it.low, it.high), 0) : Infinity;
  if (most > MAX_TERM || [...terms.keys()].some((it) => repeated.has(it)))
    return nests.region.isFastMath ? found : undefined;
  return { ...found, most, isNarrow: most <= MAX_NARROW && [...terms.values()].every(({ type }) => type === "int") };
}
