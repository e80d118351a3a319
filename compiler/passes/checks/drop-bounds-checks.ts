// Drops the checks of a region whose caller vouches for its indices, and works those out in int32 arithmetic, which is
// exact for a result that is in range.

import { definitionsIn } from "../../analysis/effects.js";
import { op, TRUE } from "../../ir/build.js";
import type { Expression, Region, Variable } from "../../ir/nodes.js";
import type { Operator } from "../../ir/operators.js";
import { mapDeep, mapExpressions, mapStatements, withBody } from "../../ir/rewrite.js";

const WRAPPING: Partial<Record<Operator, Operator>> = { add: "iadd", sub: "isub", mul: "imul" };

export function dropBoundsChecks(region: Region): Region {
  const definitions = definitionsIn(region.body);
  function wrapped(given: Expression): Expression {
    const node = definitions.get(given as Variable) ?? given;
    const operator = node.kind === "operation" && WRAPPING[node.operator];
    return operator ? op(operator, ...node.operands.map(wrapped)) : op("toInt32", given);
  }
  const change = (node: Expression): Expression =>
    node.kind !== "operation"
      ? node
      : node.operator === "inside"
        ? TRUE
        : node.operator === "index"
          ? wrapped(node.operands[0]!)
          : node;
  const body = mapStatements(region.body, (it) =>
    it.kind === "check" ? [] : mapExpressions(it, (node) => mapDeep(node, change)),
  );
  return withBody(region, body);
}
dropBoundsChecks.needs = ["machine"] as const;
