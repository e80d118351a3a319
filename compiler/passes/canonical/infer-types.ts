// Gives each variable the narrowest type that holds all its values.

import { Intervals } from "../../analysis/intervals.js";
import type { Expression, For, Region, Variable } from "../../ir/nodes.js";
import { isNumeric, join, OPERATORS, type Type } from "../../ir/operators.js";
import { statementsIn, substituteRegion } from "../../ir/rewrite.js";
import { setsVariable } from "../../ir/traits.js";

export function inferTypes(region: Region): Region {
  const statements = statementsIn([...region.entry, ...region.body]);
  const types = new Map<Variable, Type>();
  let intervals: Intervals | undefined;

  function typeOf(node: Expression): Type {
    switch (node.kind) {
      case "variable":
        return types.get(node) ?? node.type;
      case "operation":
        return OPERATORS[node.operator].type(node.operands.map(typeOf));
      case "ramp":
        return typeOf(node.start);
      case "fold":
        return OPERATORS[node.operator].type([node.vector, node.vector].map(typeOf));
      case "constant":
      case "load":
      case "advance":
      case "window":
      case "host":
        return node.type;
    }
  }

  /** An int counter must not overflow with its last step. */
  function counterType({ start, end, step, isInclusive, copy }: For): Type {
    if (copy === "vector") return "int";
    if (!isNumeric(typeOf(start))) return "any";
    if (typeOf(start) !== "int" || typeOf(end) !== "int") return "number";
    if (Math.abs(step) === 1 && !isInclusive) return "int";
    const limit = (intervals ??= new Intervals(region)).of(end);
    return limit && Math.abs(step) + (step > 0 ? limit.high : -limit.low) < 2 ** 31 ? "int" : "number";
  }

  for (let isChanged = true; isChanged;) {
    isChanged = false;
    for (const it of statements) {
      const [variable, type] =
        it.kind === "for"
          ? [it.counter, counterType(it)]
          : setsVariable(it) && it.value
            ? [it.variable, typeOf(it.value)]
            : [];
      if (!variable || !type) continue;
      const old = types.get(variable);
      types.set(variable, old ? join(old, type) : type);
      isChanged ||= variable.isMutable && types.get(variable) !== old;
    }
  }
  const changed = [...types].filter(([variable, type]) => variable.type !== type);
  return changed.length > 0
    ? substituteRegion(region, new Map(changed.map(([variable, type]) => [variable, { ...variable, type }])))
    : region;
}
inferTypes.needs = ["scalar"] as const;
