// What blocks define, change and jump to.

import type { Block, Expression, Label, Region, Variable } from "../ir/nodes.js";
import { assignedBy, blocksOf, declaredBy, expressionsOf, hasNode, nodesIn, statementsIn } from "../ir/rewrite.js";
import { breaks, effectOf, exits, isLoop, isPure, mayFail, setsVariable, writesElements } from "../ir/traits.js";

export { isLoop };

export const hasLoop = (block: Block): boolean =>
  block.some((it) => it.kind !== "let" && (isLoop(it) || blocksOf(it).some(hasLoop)));

export const sizeOf = (block: Block): number => statementsIn(block).length;

export function assignedIn(block: Block, found = new Set<Variable>()): Set<Variable> {
  for (const it of block) {
    const assigned = assignedBy(it);
    if (assigned) found.add(assigned);
    for (const inner of blocksOf(it)) assignedIn(inner, found);
  }
  return found;
}

export function declaredIn(block: Block, found = new Set<Variable>()): Set<Variable> {
  for (const it of block) {
    const declared = declaredBy(it);
    if (declared) found.add(declared);
    for (const inner of blocksOf(it)) declaredIn(inner, found);
  }
  return found;
}

/** The variables from outside a block that it reads or assigns. */
export function inputsOf(block: Block): Variable[] {
  const own = declaredIn(block);
  const used = new Set([...nodesIn(block).filter((it) => it.kind === "variable"), ...assignedIn(block)]);
  return [...used].filter((it) => !own.has(it));
}

/** Whether a guard may fail after a store. */
export function givesUpLate(block: Block, hasWritten = false): boolean {
  return block.some((it) => {
    const writes = it.kind !== "let" && statementsIn([it]).some(writesElements);
    const isLate = mayFail(it)
      ? hasWritten
      : blocksOf(it).some((inner) => givesUpLate(inner, hasWritten || (writes && isLoop(it))));
    hasWritten ||= writes;
    return isLate;
  });
}

export const changesMemory = (node: Expression): boolean => effectOf(node) === "writes" || effectOf(node) === "opaque";

export const expressionWrites = (node: Expression): boolean => hasNode(node, changesMemory);

/** Whether a block may change an element of any array. */
export const writesMemory = (block: Block): boolean =>
  block.some((it) => writesElements(it) || expressionsOf(it).some(expressionWrites) || blocksOf(it).some(writesMemory));

/** The labels outside a block that it breaks to. */
export function labelsLeft(block: Block): Set<Label> {
  const labels = new Set<Label>();
  // A label comes before the breaks to it.
  for (const it of statementsIn(block).reverse()) {
    if (breaks(it)) labels.add(it.label);
    else if (it.kind === "labelled") labels.delete(it.label);
  }
  return labels;
}

/** Whether a block may be left early, other than by an error. */
export const jumpsOut = (block: Block): boolean =>
  labelsLeft(block).size > 0 || statementsIn(block).some((it) => exits(it) && it.how !== "throw");

/** Whether control never reaches the end of a block. */
export function neverEnds(block: Block): boolean {
  const last = block.at(-1);
  if (last?.kind === "if") return neverEnds(last.then) && neverEnds(last.otherwise);
  return !!last && (breaks(last) || exits(last));
}

/** Operators that convert nothing, and so run no code of an object. */
const UNCONVERTING = new Set([
  "eq",
  "truthy",
  "not",
  "both",
  "either",
  "select",
  "isInteger",
  "isFinite",
  "isSmall",
  "small",
]);

export const converts = (operator: string): boolean => !UNCONVERTING.has(operator);

/** Whether a node, given its operands, can be evaluated early or needlessly. */
export function isTotal(node: Expression): boolean {
  if (node.kind === "host")
    return (
      node.action === "typeof" || node.action === "overlaps" || (node.action === "outer" && node.effect === "none")
    );
  if (node.kind === "operation")
    return UNCONVERTING.has(node.operator) || node.operands.every(({ type }) => type !== "any");
  return isPure(node);
}

/** The value of each constant variable. */
export function definitionsIn(...blocks: Block[]): Map<Variable, Expression> {
  const found = new Map<Variable, Expression>();
  for (const it of statementsIn(blocks.flat()))
    if (it.kind === "let" && it.value && !it.variable.isMutable) found.set(it.variable, it.value);
  return found;
}

/** Every value that each variable is given. A counter is given its start. */
export function sourcesOf({ entry, body }: Region): Map<Variable, Expression[]> {
  const sources = new Map<Variable, Expression[]>();
  for (const it of statementsIn([...entry, ...body])) {
    const [variable, value] =
      it.kind === "for" ? [it.counter, it.start] : setsVariable(it) ? [it.variable, it.value] : [];
    if (variable && !sources.has(variable)) sources.set(variable, []);
    if (variable && value) sources.get(variable)!.push(value);
  }
  return sources;
}
