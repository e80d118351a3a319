// Where the guards of a region depend on no element, runs them all first, in bare copies of their loops. The body
// then needs none, and so never has to be undone: it may write in place, with no backup, even where threads share the memory.

import { assignedIn, declaredIn, givesUpLate, hasLoop, isLoop, labelsLeft } from "../../analysis/effects.js";
import { define } from "../../ir/build.js";
import type { Block, Label, Region, Statement, Variable } from "../../ir/nodes.js";
import {
  blocksOf,
  clone,
  expressionsOf,
  mapBlocks,
  mapStatements,
  nodesIn,
  variablesOf,
  withBody,
} from "../../ir/rewrite.js";
import { breaks, exits, isPure, mayFail, setsVariable } from "../../ir/traits.js";

/** The statements on which the guards of a block depend. */
function sliceOf(body: Block): Block {
  const [needed, live] = [new Set<Statement>(), new Set<Variable | Label>()];
  function mark(block: Block): boolean {
    const marks = block.toReversed().map((it) => {
      const isInside = blocksOf(it).map(mark).includes(true);
      const isWanted = setsVariable(it) ? live.has(it.variable) : breaks(it) && live.has(it.label);
      if (!isInside && !isWanted && !mayFail(it)) return false;
      if (needed.has(it)) return true;
      needed.add(it);
      for (const variable of expressionsOf(it).flatMap(variablesOf)) live.add(variable);
      // A loop that stays must end where it did.
      for (const label of it.kind === "labelled" ? [it.label] : isLoop(it) ? labelsLeft([it]) : []) live.add(label);
      return true;
    });
    return marks.includes(true);
  }
  for (let count = -1; count < needed.size + live.size;) {
    count = needed.size + live.size;
    mark(body);
  }
  const kept = (block: Block): Block => block.filter((it) => needed.has(it)).map((it) => mapBlocks(it, kept));
  return kept(body);
}

const innermostIn = (block: Block): Statement[] =>
  block.flatMap((it) => {
    if (it.kind === "for" && it.copy) return [];
    return isLoop(it) && !blocksOf(it).some(hasLoop) ? [it] : blocksOf(it).flatMap(innermostIn);
  });

const hasGuard = (it: Statement): boolean => mayFail(it) || blocksOf(it).some((block) => block.some(hasGuard));

export function hoistGuards(region: Region): Region {
  // To run the guards of an innermost loop apart would cost about as much as the loop.
  if (!givesUpLate(region.body) || innermostIn(region.body).some(hasGuard)) return region;
  const label = { name: "guards" };
  const whole = mapStatements(region.body, (it) => (exits(it) ? { kind: "break", label } : it));
  const slice = sliceOf([{ kind: "labelled", label, body: whole }]);
  if (nodesIn(slice).some((it) => !isPure(it))) return region;

  const own = declaredIn(slice);
  const copies = [...assignedIn(slice)].filter((it) => !own.has(it)).map((it) => [it, { ...it }] as const);
  const bare = mapStatements(clone(slice, copies), (it): Statement => {
    if (it.kind === "for") return { ...it, copy: "border", site: undefined };
    return it.kind === "if" ? { ...it, isLayout: false } : { ...it, site: undefined };
  });
  const rest = mapStatements(region.body, (it) => (mayFail(it) ? [] : it));
  return withBody(region, [...copies.map(([it, copy]) => define(copy, it)), ...bare, ...rest]);
}
hoistGuards.needs = ["flat", "scalar", "numeric", "machine"] as const;
