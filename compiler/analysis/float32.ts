// Where float32 arithmetic gives the same bits as float64. One `+ - * /` or `sqrt` of float32 values does,
// if its result is rounded to float32 at once, since a double has more than twice the digits.

import type { Expression, Region, Variable } from "../ir/nodes.js";
import type { Operator } from "../ir/operators.js";
import { expressionsOf, operandsOf, statementsIn } from "../ir/rewrite.js";
import { definitionsIn, sourcesOf } from "./effects.js";
import type { Intervals } from "./intervals.js";

export const ARITHMETIC = new Set<Operator>(["add", "sub", "mul", "div", "sqrt"]);
/** These give the same whether their operands or their result is rounded. */
export const PASSING = new Set<Operator>(["neg", "abs", "min", "max", "select"]);
/** These give a float32 value for float32 values. */
export const EXACT = new Set<Operator>([...PASSING, "larger", "smaller", "floor", "ceil", "trunc", "sign", "toNumber"]);

export interface Float32Facts {
  /** Whether a value is always one that a float32 holds. */
  readonly isSingle: (node: Expression) => boolean;
  /** Whether nothing sees a value before it is rounded to float32. */
  readonly isRounded: (variable: Variable) => boolean;
  /** Whether a variable gets only float32 values, and some that are loaded or rounded as such. */
  readonly holdsFloat32: (variable: Variable) => boolean;
}

export function float32FactsOf(region: Region, intervals: Intervals): Float32Facts {
  const doubles = new Set<Expression>();
  function isSingle(node: Expression): boolean {
    const bounds = intervals.of(node);
    if (node.type === "bool" || (bounds && Math.max(-bounds.low, bounds.high) <= 2 ** 24)) return true;
    if (node.kind === "variable") return !doubles.has(node);
    if (node.kind === "constant") return Object.is(Math.fround(node.value as number), node.value);
    if (node.kind === "load") return node.dtype === "float32";
    if (node.kind === "operation" && node.operator === "fround") return true;
    const isExact = node.kind === "ramp" ? node.step === 0 : node.kind === "operation" && EXACT.has(node.operator);
    return isExact && operandsOf(node).every(isSingle);
  }
  const statements = statementsIn(region.body);
  for (const it of statements) if (it.kind === "for") doubles.add(it.counter);
  const sources = sourcesOf(region);
  for (let count = -1; count < doubles.size;) {
    count = doubles.size;
    for (const [variable, values] of sources) if (!values.every(isSingle)) doubles.add(variable);
  }

  const seen = new Set<Expression>();
  for (const it of statements.toReversed()) {
    const value = it.kind === "let" && !it.variable.isMutable && it.value?.kind === "operation" ? it.value : undefined;
    const isHidden =
      value &&
      (value.operator === "fround" ||
        (PASSING.has(value.operator) && !seen.has((it as { variable: Variable }).variable)));
    if (isHidden || (it.kind === "store" && it.dtype === "float32")) continue;
    for (const node of expressionsOf(it)) for (const read of [node, ...operandsOf(node)]) seen.add(read);
  }
  const definitions = definitionsIn(region.body);
  function isRounding(source: Expression): boolean {
    const it = definitions.get(source as Variable);
    return it?.kind === "load" || (it?.kind === "operation" && it.operator === "fround");
  }
  return {
    isSingle,
    isRounded: (variable) => !variable.isMutable && !seen.has(variable),
    holdsFloat32: (variable) => isSingle(variable) && !!sources.get(variable)?.some(isRounding),
  };
}
