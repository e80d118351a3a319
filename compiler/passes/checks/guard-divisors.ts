// Guards that the divisor of a remainder of integers is positive, so that the remainder is an integer too.

import { Intervals, isBounded } from "../../analysis/intervals.js";
import { guard, op } from "../../ir/build.js";
import type { Expression, Region } from "../../ir/nodes.js";
import { mapStatements, withBody } from "../../ir/rewrite.js";

export function guardDivisors(region: Region): Region {
  const intervals = new Intervals(region);
  const body = mapStatements(region.body, (it) => {
    if (it.kind !== "let" || it.value?.kind !== "operation" || it.value.operator !== "rem") return it;
    const [dividend, divisor] = it.value.operands as [Expression, Expression];
    if (intervals.of(it.value) || !isBounded(intervals.of(divisor)) || divisor.kind === "constant") return it;
    return [guard(op("le", 1, divisor)), { ...it, value: op("rem", dividend, op("max", divisor, 1)) }];
  });
  return withBody(region, body);
}
guardDivisors.needs = ["flat", "machine"] as const;
