// Removes what has no effect on the region's results.

import { isConstant } from "../ir/build.js";
import type { Block, Expression, Region, Statement, Variable } from "../ir/nodes.js";
import {
  blocksOf,
  expressionsOf,
  mapBlocks,
  mapStatements,
  nodesOf,
  statementsIn,
  variablesOf,
} from "../ir/rewrite.js";

const hasEffect = (node: Expression): boolean => nodesOf(node).some((it) => it.kind === "host" && it.effect !== "none");

/** Whether a variable is assigned in a block before anything reads it. `undefined` means that neither is sure to happen. */
function isSetFirst(block: Block, variable: Variable): boolean | undefined {
  for (const it of block) {
    if (expressionsOf(it).some((node) => variablesOf(node).includes(variable))) return false;
    if (it.kind === "assign" && it.variable === variable) return true;
    const inner = blocksOf(it).map((arm) => isSetFirst(arm, variable) ?? (arm.at(-1)?.kind === "exit" || undefined));
    if (inner.includes(false)) return false;
    // A break to a label in between could skip the assignment.
    if (it.kind === "if" && inner.every(Boolean) && !statementsIn([it]).some(({ kind }) => kind === "break"))
      return true;
  }
  return undefined;
}

/** Drops the `undefined` of `let x;` where nothing can see it, so that `x` can have a type. */
function dropBlanks(block: Block): Block {
  const isLocal = (variable: Variable): boolean => block.some((it) => it.kind === "let" && it.variable === variable);
  const isBlank = (it: Statement, n: number): boolean =>
    it.kind === "assign" &&
    isConstant(it.value, undefined) &&
    isLocal(it.variable) &&
    isSetFirst(block.slice(n + 1), it.variable) === true;
  return block.filter((it, n) => !isBlank(it, n)).map((it) => mapBlocks(it, dropBlanks));
}

export function removeDeadCode(region: Region): Region {
  const body = dropBlanks(region.body);
  const needs = new Map<Variable, Expression[]>();
  const pending = [...region.results];
  for (const it of statementsIn(body)) {
    if (!("variable" in it) || (it.value && hasEffect(it.value))) pending.push(...expressionsOf(it));
    else if (it.value) needs.set(it.variable, [...(needs.get(it.variable) ?? []), it.value]);
  }
  const live = new Set<Variable>();
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const variable of variablesOf(node))
      if (!live.has(variable)) pending.push(...(live.add(variable) && (needs.get(variable) ?? [])));
  }
  const kept = mapStatements(body, (it) => {
    if ("variable" in it && !live.has(it.variable))
      return it.value && hasEffect(it.value) ? { kind: "perform", value: it.value, site: it.site } : [];
    return (it.kind === "if" || it.kind === "for") && blocksOf(it).every(({ length }) => length === 0) ? [] : it;
  });
  return { ...region, body: kept };
}
