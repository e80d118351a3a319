// Moves the making of errors out of innermost loops. V8 does not peel a loop that holds a call which has
// never run, and without a peeled iteration it works out the loop's invariants again each time round.

import { declaredIn, hasLoop, isLoop } from "../../analysis/effects.js";
import { assign, branch, constant, define, op, variable } from "../../ir/build.js";
import type { Block, Label, Region, Statement, Variable } from "../../ir/nodes.js";
import { mapBlocks, mapStatements, replaceVariables, variablesOf, withBody } from "../../ir/rewrite.js";

function deferFrom(loop: Statement): Block {
  const locals = declaredIn([loop]);
  const [faulted, finished]: [Label, Label] = [{ name: "faulted", isFault: true }, { name: "finished" }];
  const which = variable("fault", "int", true);
  const slots: Variable[] = [];
  const faults: Statement[] = [];

  const body = mapStatements([loop], (it) => {
    if (it.kind !== "check" || !it.fault) return it;
    const needed = [...new Set(variablesOf(it.fault))].filter((each) => locals.has(each));
    const held = new Map(needed.map((each, n) => [each, (slots[n] ??= variable("held", "any", true))]));
    const number = constant(faults.length);
    faults.push({ ...it, test: op("not", op("eq", which, number)), fault: replaceVariables(it.fault, held) });
    const saves = [...held].map(([local, slot]) => assign(slot, local));
    const leave: Statement = { kind: "break", label: faulted, site: it.site };
    return { ...branch(it.test, [], [...saves, assign(which, number), leave]), site: it.site };
  });
  if (faults.length === 0) return [loop];
  const attempt: Statement = { kind: "labelled", label: faulted, body: [...body, { kind: "break", label: finished }] };
  const declarations = [which, ...slots].map((it) => define(it, undefined));
  return [{ kind: "labelled", label: finished, body: [...declarations, attempt, ...faults], site: loop.site }];
}

function visit(block: Block): Block {
  return block.flatMap((it) => {
    if (it.kind === "for" && it.copy === "border") return it;
    return isLoop(it) && "body" in it && !hasLoop(it.body) ? deferFrom(it) : mapBlocks(it, visit);
  });
}

export function deferFaults(region: Region): Region {
  return withBody(region, visit(region.body));
}
deferFaults.needs = ["javascript"] as const;
