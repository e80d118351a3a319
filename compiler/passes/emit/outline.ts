// Makes functions of the nests inside outer loops. An engine swaps in optimised WebAssembly only at
// a call, so one long call would otherwise run unoptimised to its end.

import { hasLoop, isLoop, labelsLeft } from "../../analysis/effects.js";
import type { Block, Region, Statement } from "../../ir/nodes.js";
import { mapBlocks, statementsIn, withBody } from "../../ir/rewrite.js";
import { exits } from "../../ir/traits.js";

function isWorthACall(it: Statement): boolean {
  if (!isLoop(it) || !("body" in it) || (it.kind === "for" && it.copy === "border")) return false;
  const isLeft = labelsLeft([it]).size > 0 || statementsIn([it]).some(exits);
  return !isLeft && (hasLoop(it.body) || (it.kind === "for" && it.copy === "vector"));
}

/** The loops that passes add may well run only once. */
const isOfSource = (it: Statement): boolean =>
  it.kind === "for" ? !it.isAdded && !it.isCollapsed : it.kind === "loop" && !it.isPartition;

function visit(block: Block, isInLoop: boolean): Block {
  return block.map((it) => {
    // Its body is a function anyway.
    if (it.kind === "for" && it.isParallel) return mapBlocks(it, (body) => visit(body, false));
    if (isInLoop && isWorthACall(it))
      return { kind: "labelled", label: { name: "nest" }, body: [it], isOutlined: true };
    return mapBlocks(it, (inner) => visit(inner, isInLoop || isOfSource(it)));
  });
}

export function outline(region: Region): Region {
  return withBody(region, visit(region.body, false));
}
outline.needs = ["machine"] as const;
