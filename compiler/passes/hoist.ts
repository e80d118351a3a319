// Moves invariant values, and guards on them, out of loops.

import { assignedIn, declaredIn, isLoop, isTotal, jumpsOut } from "../analysis/effects.js";
import type { Block, Expression, Region, Statement, Variable } from "../ir/nodes.js";
import { mapBlocks, mapStatements, nodesOf } from "../ir/rewrite.js";

/** Splits what does not depend on `variant` off a block. With `isDeep`, also off the arms of its conditions. */
function split(block: Block, variant: Set<Variable>, hoisted: Statement[], isDeep: boolean, isSure = true): Block {
  const isInvariant = (value: Expression): boolean =>
    nodesOf(value).every((it) => isTotal(it) && !variant.has(it as Variable));
  return block.flatMap((it) => {
    const isValue = it.kind === "let" && !it.variable.isMutable && isInvariant(it.value!);
    // To give up early is always right, but only wise if the guard would have been reached.
    const isGuard = it.kind === "check" && !it.fault && isSure && isInvariant(it.test);
    if (isValue) variant.delete(it.variable);
    if (isValue || isGuard) return (hoisted.push(it), []);
    const isEntered = it.kind === "labelled" || (isDeep && it.kind === "if");
    const rest = isEntered
      ? mapBlocks(it, (inner) => split(inner, variant, hoisted, isDeep, isSure && it.kind === "labelled"))
      : it;
    isSure &&= !jumpsOut([it]);
    return [rest];
  });
}

function hoistFrom(block: Block, own: readonly Variable[], isDeep: boolean): [Statement[], Block] {
  const hoisted: Statement[] = [];
  return [hoisted, split(block, new Set([...own, ...declaredIn(block), ...assignedIn(block)]), hoisted, isDeep)];
}

export function hoist(region: Region): Region {
  const body = mapStatements(region.body, (loop) => {
    if (!isLoop(loop) || !("body" in loop)) return loop;
    const [hoisted, rest] = hoistFrom(loop.body, loop.kind === "for" ? [loop.counter] : [], true);
    return [...hoisted, { ...loop, body: rest }];
  });
  // Guards that come before the first store need nothing undone.
  return { ...region, body: region.apart ? hoistFrom(body, [], false).flat() : body };
}
