// Makes a copy of the body for arrays whose last axis has a stride of 1, as nearly all have. In JavaScript,
// that copy also takes the bases to be 0 where no other pass could take them out of the checks,
// and the offsets too where indices come from data.

import { declaredIn, isLoop, sizeOf, sourcesOf } from "../../analysis/effects.js";
import { hasIndexFromData } from "../../analysis/indices.js";
import { allOf, branch, constant, guard, op } from "../../ir/build.js";
import type { Block, Expression, Region, Statement, Variable } from "../../ir/nodes.js";
import {
  blocksOf,
  clone,
  expressionsOf,
  mapStatements,
  nodesIn,
  substitute,
  variablesOf,
  withBody,
} from "../../ir/rewrite.js";
import { isMachine } from "../../ir/target.js";

/** Up to this many statements, other strides get a copy that is optimised too. */
const MAX_DOUBLED = 160;

/** The bases that are read in loops such as those of a search, whose indices follow no counter. */
function uncountedBases(block: Block, isUncounted = false): Variable[] {
  return block.flatMap((it) => [
    ...(isUncounted ? expressionsOf(it).flatMap(variablesOf) : []).filter(({ role }) => role === "base"),
    ...blocksOf(it).flatMap((inner) => uncountedBases(inner, isLoop(it) ? it.kind === "loop" : isUncounted)),
  ]);
}

export const isLarge = ({ body }: Region): boolean => sizeOf(body) > MAX_DOUBLED;

export function assumeUnitStrides(region: Region): Region {
  const { entry, body } = region;
  const read = new Set(nodesIn(body));
  const sources = sourcesOf(region);
  const captured = declaredIn(entry);
  const units = [...captured].filter((it) => it.role === "unit" && read.has(it));
  // Where a loop only swaps captured arrays, their strides go round among themselves.
  const origins = new Set<Expression>(units);
  for (const it of origins) {
    if (it.kind === "variable" && (it.isMutable || !captured.has(it)))
      for (const value of sources.get(it) ?? []) origins.add(value);
  }
  const isSwapped = [...origins].every((it) => it.kind === "variable" && (it.role === "unit" || !captured.has(it)));
  const assumed = units.filter((it) => !it.isMutable || isSwapped);
  if (assumed.length === 0) return region;

  const isDoubled = !isLarge(region);
  const origin =
    isDoubled && hasIndexFromData(region)
      ? [...captured].filter((it) => (it.role === "base" || it.role === "offset") && read.has(it))
      : [];
  const bases = isMachine(region)
    ? []
    : [...origin, ...uncountedBases(body)].filter((it) => captured.has(it) && !it.isMutable);
  const values = new Map([...assumed, ...bases].map((it) => [it, constant(it.role === "unit" ? 1 : 0)]));
  const test = allOf([...values].map(([it, value]) => op("eq", it, value)));
  const kept = mapStatements(body, (it) => (it.kind === "assign" && assumed.includes(it.variable) ? [] : it));
  const fast = substitute(kept, values);
  if (isMachine(region) && !isDoubled) return withBody(region, [guard(test), ...fast]);
  const mark = (it: Statement): Statement =>
    it.kind !== "for" ? it : isDoubled ? { ...it, isRare: true } : { ...it, copy: "border" };
  return withBody(region, [{ ...branch(test, fast, clone(mapStatements(body, mark))), isLayout: true }]);
}
assumeUnitStrides.needs = ["scalar"] as const;
