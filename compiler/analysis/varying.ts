// Which values differ between iterations of a loop that run side by side, each inner loop in step.

import type { Block, Expression, For, Variable } from "../ir/nodes.js";
import { assignedBy, blocksOf, declaredBy, variablesOf } from "../ir/rewrite.js";
import { setsVariable } from "../ir/traits.js";
import { assignedIn, declaredIn, labelsLeft } from "./effects.js";

/** The variables that a loop assigns, and that outlive an iteration. */
export function carriedBy({ body }: { readonly body: Block }): Variable[] {
  const own = declaredIn(body);
  return [...assignedIn(body)].filter((it) => !own.has(it));
}

/** A load from one position counts as the same for all. It is, wherever dependences let them run side by side. */
export function varyingIn(loop: For): Set<Variable> {
  const varying = new Set([loop.counter, ...carriedBy(loop)]);
  const varies = (node: Expression): boolean => variablesOf(node).some((it) => varying.has(it));
  const isLeft = (block: Block): boolean => labelsLeft(block).size > 0;

  /** Once `isParted`, some iterations may be elsewhere. */
  function visit(block: Block, given: boolean): void {
    let isParted = given;
    for (const it of block) {
      const declared = assignedBy(it) ?? declaredBy(it);
      const sources = it.kind === "for" ? [it.start] : setsVariable(it) && it.value ? [it.value] : [];
      if (declared && (sources.some(varies) || (isParted && assignedBy(it)))) varying.add(declared);
      const parts =
        it.kind === "if"
          ? varies(it.test)
          : it.kind !== "labelled" && (blocksOf(it).some(isLeft) || (it.kind === "for" && varies(it.end)));
      for (const inner of blocksOf(it)) visit(inner, isParted || parts);
      isParted ||= it.kind !== "let" && isLeft([it]);
    }
  }

  for (let count = 0; count < varying.size;) {
    count = varying.size;
    visit(loop.body, false);
  }
  return varying;
}
