// What blocks define, change and jump to.

import type { Block, Expression, Label, Region, Statement, Variable } from "../ir/nodes.js";
import { blocksOf, declaredBy, expressionsOf, hasNode, nodesIn, statementsIn } from "../ir/rewrite.js";

export const isLoop = (statement: Statement): boolean => statement.kind === "for" || statement.kind === "loop";

export const hasLoop = (block: Block): boolean =>
  block.some((it) => it.kind !== "let" && (isLoop(it) || blocksOf(it).some(hasLoop)));

export const sizeOf = (block: Block): number => statementsIn(block).length;

export function assignedIn(block: Block, found = new Set<Variable>()): Set<Variable> {
  for (const it of block) {
    if (it.kind === "assign") found.add(it.variable);
    else for (const inner of blocksOf(it)) assignedIn(inner, found);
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
    const writes = it.kind !== "let" && statementsIn([it]).some(({ kind }) => kind === "store");
    const isLate =
      it.kind === "check"
        ? hasWritten
        : blocksOf(it).some((inner) => givesUpLate(inner, hasWritten || (writes && isLoop(it))));
    hasWritten ||= writes;
    return isLate;
  });
}

const changesMemory = (node: Expression): boolean =>
  node.kind === "host" && (node.effect === "writes" || node.effect === "opaque");

export const expressionWrites = (node: Expression): boolean => hasNode(node, changesMemory);

/** Whether a block may change an element of any array. */
export const writesMemory = (block: Block): boolean =>
  block.some(
    (it) => it.kind === "store" || expressionsOf(it).some(expressionWrites) || blocksOf(it).some(writesMemory),
  );

/** The labels outside a block that it breaks to. */
export function labelsLeft(block: Block): Set<Label> {
  const labels = new Set<Label>();
  // A label comes before the breaks to it.
  for (const it of statementsIn(block).reverse()) {
    if (it.kind === "break") labels.add(it.label);
    else if (it.kind === "labelled") labels.delete(it.label);
  }
  return labels;
}

/** Whether a block may be left early, other than by an error. */
export const jumpsOut = (block: Block): boolean =>
  labelsLeft(block).size > 0 || statementsIn(block).some((it) => it.kind === "exit" && it.how !== "throw");

/** Whether control never reaches the end of a block. */
export function neverEnds(block: Block): boolean {
  const last = block.at(-1);
  if (last?.kind === "if") return neverEnds(last.then) && neverEnds(last.otherwise);
  return last?.kind === "break" || last?.kind === "exit";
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

/** Whether a node, given its operands, can be evaluated early or needlessly. */
export function isTotal(node: Expression): boolean {
  if (node.kind === "host")
    return (
      node.action === "typeof" || node.action === "overlaps" || (node.action === "outer" && node.effect === "none")
    );
  if (node.kind === "operation")
    return UNCONVERTING.has(node.operator) || node.operands.every(({ type }) => type !== "any");
  return node.kind !== "load" && node.kind !== "window";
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
      it.kind === "for" ? [it.counter, it.start] : "variable" in it ? [it.variable, it.value] : [];
    if (variable && !sources.has(variable)) sources.set(variable, []);
    if (variable && value) sources.get(variable)!.push(value);
  }
  return sources;
}
