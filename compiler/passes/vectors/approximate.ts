// Under `@fastMath`, replaces the engine's `exp` and its like, in loops, by arithmetic that vectors can do.

import { declaredIn, isLoop } from "../../analysis/effects.js";
import type { Expression, Region, Statement } from "../../ir/nodes.js";
import { isApproximated } from "../../ir/operators.js";
import { mapStatements, statementsIn, withBody } from "../../ir/rewrite.js";
import { Approximator } from "./approximations.js";

export function approximate(region: Region): Region {
  if (!region.isFastMath) return region;
  const inLoops = declaredIn(statementsIn(region.body).filter(isLoop));
  const body = mapStatements(region.body, (it) => {
    if (it.kind !== "let" || it.value?.kind !== "operation" || !inLoops.has(it.variable)) return it;
    const { operator, operands } = it.value;
    if (!isApproximated(operator) || operands.length !== (operator === "pow" ? 2 : 1)) return it;
    const block: Statement[] = [];
    const value = new Approximator(block)[operator](...(operands as [Expression, Expression]));
    return [...block, { ...it, value }];
  });
  return withBody(region, body);
}
approximate.needs = ["flat", "scalar", "numeric", "machine"] as const;
