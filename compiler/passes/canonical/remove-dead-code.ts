// Removes what has no effect on the region's results.

import { isConstant } from "../../ir/build.js";
import type { Block, Expression, Region, Statement, Variable } from "../../ir/nodes.js";
import {
  blocksOf,
  expressionsOf,
  hasNode,
  mapBlocks,
  mapStatements,
  operandsOf,
  statementsIn,
  variablesOf,
  withBody,
} from "../../ir/rewrite.js";
import { breaks, effectOf } from "../../ir/traits.js";

const isEffect = (node: Expression): boolean => effectOf(node) !== "none";
const hasEffect = (node: Expression): boolean => hasNode(node, isEffect);

/** Whether a variable is assigned in a block before anything reads it. `undefined` means that neither is sure to happen. */
function isSetFirst(block: Block, variable: Variable): boolean | undefined {
  for (const it of block) {
    if (expressionsOf(it).some((node) => variablesOf(node).includes(variable))) return false;
    if (it.kind === "assign" && it.variable === variable) return true;
    const inner = blocksOf(it).map((arm) => isSetFirst(arm, variable) ?? (arm.at(-1)?.kind === "exit" || undefined));
    if (inner.includes(false)) return false;
    // A break to a label in between could skip the assignment.
    if (it.kind === "if" && inner.every(Boolean) && !statementsIn([it]).some(breaks)) return true;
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
  const all = statementsIn(region.body);
  const hasBlanks = all.some((it) => it.kind === "assign" && isConstant(it.value, undefined));
  const body = hasBlanks ? dropBlanks(region.body) : region.body;
  /** The values of the variables that are not yet known to be read. */
  const unread = new Map<Variable, Expression[]>();
  const pending = [...region.results];
  for (const it of hasBlanks ? statementsIn(body) : all) {
    if (it.kind !== "let" && it.kind !== "assign") pending.push(...expressionsOf(it));
    else {
      if (!unread.has(it.variable)) unread.set(it.variable, []);
      if (it.value) (hasEffect(it.value) ? pending : unread.get(it.variable)!).push(it.value);
    }
  }
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const it of node.kind === "variable" ? (unread.get(node) ?? []) : operandsOf(node)) pending.push(it);
    if (node.kind === "variable") unread.delete(node);
  }
  const kept = mapStatements(body, (it) => {
    if ((it.kind === "let" || it.kind === "assign") && unread.has(it.variable))
      return it.value && hasEffect(it.value) ? { kind: "perform", value: it.value, site: it.site } : [];
    return (it.kind === "if" || it.kind === "for") && blocksOf(it).every(({ length }) => length === 0) ? [] : it;
  });
  return withBody(region, kept);
}
removeDeadCode.needs = [] as const;
