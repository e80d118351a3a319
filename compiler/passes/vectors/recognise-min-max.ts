// Makes one operation of `if (x > best) best = x` and its like, which vectors can then reduce.

import { assignedIn, definitionsIn } from "../../analysis/effects.js";
import { op } from "../../ir/build.js";
import type { Block, Expression, Region, Variable } from "../../ir/nodes.js";
import { mapBlocks, withBody } from "../../ir/rewrite.js";

export function recogniseMinMax(region: Region): Region {
  const definitions = definitionsIn(region.body);
  const definitionOf = (node: Expression): Expression | undefined =>
    node.kind === "variable" ? definitions.get(node) : undefined;

  /** The value that is `challenger` if the test holds, and otherwise `holder`. */
  function extremeOf(
    test: Expression,
    challenger: Expression,
    isHolder: (node: Expression) => boolean,
  ): Expression | undefined {
    const comparison = definitionOf(test);
    if (comparison?.kind !== "operation" || comparison.operator !== "lt") return undefined;
    const [low, high] = comparison.operands as [Expression, Expression];
    const [areInts, areNumbers] = [["int"], ["int", "number"]].map((types) =>
      [low, high].every(({ type }) => types.includes(type)),
    );
    if (areNumbers && high === challenger && isHolder(low)) return op(areInts ? "max" : "larger", low, high);
    return areNumbers && low === challenger && isHolder(high) ? op(areInts ? "min" : "smaller", high, low) : undefined;
  }

  function visit(block: Block): Block {
    /** A constant with the value that each mutable variable has here. */
    const current = new Map<Variable, Expression>();
    return block.map((given) => {
      let it = mapBlocks(given, visit);
      const [only] = it.kind === "if" && it.then.length === 1 && it.otherwise.length === 0 ? it.then : [];
      if (it.kind === "if" && only?.kind === "assign") {
        const value = extremeOf(it.test, only.value, (node) => current.get(only.variable) === node);
        if (value) it = { ...only, value };
      } else if (it.kind === "let" && it.value?.kind === "operation" && it.value.operator === "select") {
        const [test, challenger, holder] = it.value.operands as [Expression, Expression, Expression];
        const value = extremeOf(test, challenger, (node) => node === holder);
        if (value) it = { ...it, value };
      }
      for (const changed of assignedIn([it])) current.delete(changed);
      if (it.kind === "let" && !it.variable.isMutable && it.value?.kind === "variable")
        current.set(it.value, it.variable);
      return it;
    });
  }

  return withBody(region, visit(region.body));
}
recogniseMinMax.needs = ["flat", "scalar", "numeric", "machine"] as const;
