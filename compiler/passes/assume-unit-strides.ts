// Makes a copy of the body for arrays whose last axis has a stride of 1, as nearly all have.

import { declaredIn, sizeOf, sourcesOf } from "../analysis/effects.js";
import { allOf, branch, constant, guard, op } from "../ir/build.js";
import type { Block, Expression, Region } from "../ir/nodes.js";
import { clone, mapStatements, nodesIn, substitute } from "../ir/rewrite.js";

/** Up to this many statements, other strides get a copy that is optimised too. */
const MAX_DOUBLED = 160;

const asBorder = (block: Block): Block =>
  mapStatements(block, (it) => (it.kind === "for" ? { ...it, copy: "border" } : it));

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

  const test = allOf(assumed.map((it) => op("eq", it, 1)));
  const kept = mapStatements(body, (it) => (it.kind === "assign" && assumed.includes(it.variable) ? [] : it));
  const fast = substitute(kept, new Map(assumed.map((it) => [it, constant(1)])));
  const isDoubled = sizeOf(body) <= MAX_DOUBLED;
  if (region.apart && !isDoubled) return { ...region, body: [guard(test), ...fast] };
  return { ...region, body: [branch(test, fast, clone(isDoubled ? body : asBorder(body)))] };
}
