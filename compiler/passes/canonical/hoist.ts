// Moves invariant values, and guards on them, out of loops.

import { assignedIn, declaredIn, isLoop, isTotal, jumpsOut } from "../../analysis/effects.js";
import { goesOn, op } from "../../ir/build.js";
import type { Block, Expression, For, Region, Statement, Variable } from "../../ir/nodes.js";
import { blocksOf, hasNode, mapBlocks, mapStatements, rebuilt, variablesOf, withBody } from "../../ir/rewrite.js";
import { isMachine } from "../../ir/target.js";

/** Splits what does not depend on `variant` off a block. With `isDeep`, also off the arms of its conditions. */
function split(block: Block, variant: Set<Variable>, hoisted: Statement[], isDeep: boolean, isSure = true): Block {
  const moves = (it: Expression): boolean => (it.kind === "variable" ? variant.has(it) : !isTotal(it));
  const rest: Statement[] = [];
  for (const it of block) {
    if (it.kind === "let") {
      const isValue = !it.variable.isMutable && !hasNode(it.value!, moves);
      if (isValue) variant.delete(it.variable);
      (isValue ? hoisted : rest).push(it);
    } else if (it.kind === "check") {
      // To give up early is always right, but only wise if the guard would have been reached.
      (!it.fault && isSure && !hasNode(it.test, moves) ? hoisted : rest).push(it);
    } else {
      const isEntered = it.kind === "labelled" || (isDeep && it.kind === "if");
      const enter = (inner: Block): Block => split(inner, variant, hoisted, isDeep, isSure && it.kind === "labelled");
      rest.push(isEntered ? mapBlocks(it, enter) : it);
      isSure &&= !jumpsOut([it]);
    }
  }
  return rest;
}

function hoistFrom(block: Block, own: readonly Variable[], isDeep: boolean): [Statement[], Block] {
  const hoisted: Statement[] = [];
  return [hoisted, split(block, assignedIn(block, declaredIn(block, new Set(own))), hoisted, isDeep)];
}

/** A loop whose bounds move, as in a triangle, is often empty at the very place where its guards would fail. */
function unlessEmpty(it: Statement, loop: For): Statement {
  const isEmpty = op("not", goesOn(loop.start, loop));
  return it.kind === "check" ? { ...it, test: op("either", it.test, isEmpty) } : it;
}

const outermostIn = (block: Block): Statement[] =>
  block.flatMap((it) => (isLoop(it) ? [it] : blocksOf(it).flatMap(outermostIn)));

export function hoist(region: Region): Region {
  const inLoops = declaredIn(outermostIn(region.body));
  const body = mapStatements(region.body, (loop) => {
    if (!isLoop(loop) || !("body" in loop)) return loop;
    const [hoisted, rest] = hoistFrom(loop.body, loop.kind === "for" ? [loop.counter] : [], true);
    const isUneven = loop.kind === "for" && [loop.start, loop.end].flatMap(variablesOf).some((it) => inLoops.has(it));
    return [...(isUneven ? hoisted.map((it) => unlessEmpty(it, loop)) : hoisted), rebuilt(loop, { body: rest })];
  });
  // Guards that come before the first store need nothing undone.
  const early = (block: Block): Block =>
    hoistFrom(block, [], false)
      .flat()
      .map((it) => (it.kind === "if" ? mapBlocks(it, early) : it));
  return withBody(region, isMachine(region) ? early(body) : body);
}
hoist.needs = ["flat"] as const;
