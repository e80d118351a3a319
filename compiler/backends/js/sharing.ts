// Lets constants whose lives do not overlap share a name. Repeated code then reads alike, and so compresses.

import type { Block, Expression, Variable } from "../../ir/nodes.js";
import { blocksOf, nodesIn } from "../../ir/rewrite.js";

/** For each constant that takes the name of an earlier one of its block, that one. */
export function sharedNames(
  block: Block,
  mayShare: (variable: Variable) => boolean,
  holders = new Map<Variable, Variable>(),
): Map<Variable, Variable> {
  const lastUses = new Map<Expression, number>();
  block.forEach((it, n) => nodesIn([it]).forEach((node) => node.kind === "variable" && lastUses.set(node, n)));
  const names: { holder: Variable; until: number }[] = [];
  block.forEach((it, n) => {
    for (const inner of blocksOf(it)) sharedNames(inner, mayShare, holders);
    if (it.kind !== "let" || it.variable.isMutable || !mayShare(it.variable)) return;
    const until = lastUses.get(it.variable) ?? n;
    const free = names.find((name) => name.until < n);
    if (!free) return void names.push({ holder: it.variable, until });
    holders.set(it.variable, free.holder);
    free.until = until;
  });
  return holders;
}
