// Guards that sums of int32s which are then compared do not overflow, as in a table of least costs.
// They can then stay ints.

import { definitionsIn } from "../../analysis/effects.js";
import { bind, guard, op } from "../../ir/build.js";
import type { Expression, Region, Statement } from "../../ir/nodes.js";
import { mapStatements, operandsOf, statementsIn, withBody } from "../../ir/rewrite.js";

export function guardSums(region: Region): Region {
  const compared = new Set<Expression>();
  for (const it of statementsIn(region.body).toReversed()) {
    if (it.kind !== "let" || it.value?.kind !== "operation") continue;
    const { operator, operands } = it.value;
    const isPassed = compared.has(it.variable) && ["add", "sub", "select"].includes(operator);
    if (isPassed || ["min", "max", "lt", "le"].includes(operator))
      for (const operand of operands) compared.add(operand);
  }

  // Only the sums of elements are worth it. Those of sizes are made once, and a guard on them could come late.
  const isRepeated = new Set<Expression>();
  for (const [variable, value] of definitionsIn(region.body)) {
    if (value.kind === "load" || operandsOf(value).some((it) => isRepeated.has(it))) isRepeated.add(variable);
  }

  const ints = new Set<Expression>();
  const body = mapStatements(region.body, (it) => {
    if (it.kind !== "let" || it.value?.kind !== "operation" || !compared.has(it.variable)) return it;
    if (!isRepeated.has(it.variable)) return it;
    const { operator, operands } = it.value;
    if (
      (operator !== "add" && operator !== "sub") ||
      !operands.every((operand) => operand.type === "int" || ints.has(operand))
    )
      return it;
    const [a, b] = operands as [Expression, Expression];
    const block: Statement[] = [];
    const result = bind(block, it.variable.name, op(operator === "add" ? "iadd" : "isub", a, b));
    // A sum has overflowed if its sign differs from that of both its terms.
    const signs = op("and", op("xor", a, result), op("xor", b, operator === "add" ? result : a));
    ints.add(it.variable);
    return [...block, guard(op("le", 0, signs)), { ...it, value: result }];
  });
  return withBody(region, body);
}
guardSums.needs = ["flat", "machine"] as const;
