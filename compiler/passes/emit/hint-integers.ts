// Subtracts 0 from rounded numbers that lead to an index. That changes no value, but V8 keeps what
// `Math.floor` and its like give as a double, and what it has seen a subtraction give as an int32.

import { isRounding, likelyIntegers } from "../../analysis/indices.js";
import { op } from "../../ir/build.js";
import type { Region } from "../../ir/nodes.js";
import { mapStatements, withBody } from "../../ir/rewrite.js";

export function hintIntegers(region: Region): Region {
  const likely = likelyIntegers(region);
  const body = mapStatements(region.body, (it) =>
    it.kind === "let" && it.value && isRounding(it.value) && likely.has(it.variable)
      ? { ...it, value: op("sub", it.value, 0) }
      : it,
  );
  return withBody(region, body);
}
hintIntegers.needs = ["flat", "javascript"] as const;
