// Which numbers a program treats as integers, where no interval can prove that they are.

import type { Expression, Region, Variable } from "../ir/nodes.js";
import { isInt32, SMALL, type Operator } from "../ir/operators.js";
import { blocksOf, nodesIn, operandsOf, statementsIn } from "../ir/rewrite.js";
import { declaredIn, definitionsIn, hasLoop, isLoop, sourcesOf } from "./effects.js";

/** The operators that give integers for integers. */
const CLOSED = new Set<Operator>(["add", "sub", "mul", "rem", "neg", "abs", "min", "max", "toNumber"]);

const ROUNDING = new Set<Operator>(["floor", "ceil", "round", "trunc", "sign"]);

/** Whether a node makes an integer of any number. */
export const isRounding = (node: Expression): boolean => node.kind === "operation" && ROUNDING.has(node.operator);

/** The expressions whose values flow into a node's value. */
function inputsOf(node: Expression): readonly Expression[] {
  if (node.kind !== "operation") return [];
  return node.operator === "select" ? node.operands.slice(1) : CLOSED.has(node.operator) ? node.operands : [];
}

/**
 * The variables that flow into an index or the bounds of a loop, and that nothing suggests are
 * fractions. This is a guess, so what relies on it must test it.
 */
export function likelyIntegers(region: Region): Set<Variable> {
  const sources = sourcesOf(region);
  const lists = new Set<Expression>(
    region.memories.filter(({ kind }) => kind === "plain" || kind === "column").map(({ buffer }) => buffer),
  );
  const fractions = new Set<Variable>();
  const isFraction = (node: Expression): boolean => {
    if (node.type === "int") return false;
    if (node.kind === "variable") return fractions.has(node);
    if (node.kind === "constant") return node.type === "number" && !isInt32(node.value);
    if (node.kind === "load") return !lists.has(node.buffer) && node.dtype !== "uint32";
    if (node.kind !== "operation" || isRounding(node) || node.operator === "ushr") return false;
    // A product with a large constant is a hash, which overflows.
    const isHash =
      node.operator === "mul" &&
      node.operands.some((it) => it.kind === "constant" && Math.abs(Number(it.value)) > SMALL / 2 ** 12);
    return isHash || inputsOf(node).length === 0 || inputsOf(node).some(isFraction);
  };
  for (let count = -1; count < fractions.size;) {
    count = fractions.size;
    for (const [variable, values] of sources) if (values.some(isFraction)) fractions.add(variable);
  }

  const pending = [
    ...statementsIn(region.body).flatMap((it) => (it.kind === "for" ? [it.start, it.end] : [])),
    ...nodesIn(region.body).flatMap((it) => (it.kind === "operation" && it.operator === "inside" ? it.operands : [])),
  ];
  const found = new Set<Variable>();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind !== "variable") pending.push(...inputsOf(node));
    else if (!found.has(node) && !fractions.has(node)) pending.push(...(found.add(node) && (sources.get(node) ?? [])));
  }
  return found;
}

/** The captured numbers that are added to elements of an int32 array which is written too, as in a table of least costs. */
export function likelyCosts(region: Region): Variable[] {
  const [sources, captured] = [sourcesOf(region), declaredIn(region.entry)];
  const tables = new Set(
    statementsIn(region.body).flatMap((it) => (it.kind === "store" && it.dtype === "int32" ? [it.buffer] : [])),
  );
  const isEntry = (node: Expression): boolean =>
    node.kind === "variable" && !!sources.get(node)?.some((it) => it.kind === "load" && tables.has(it.buffer));
  const found = new Set(
    nodesIn(region.body).flatMap((it) =>
      it.kind === "operation" && it.operator === "add" && it.operands.some(isEntry) ? it.operands : [],
    ),
  );
  for (const it of found) {
    for (const source of it.kind === "variable" && !captured.has(it) ? (sources.get(it) ?? []) : []) {
      const isChoice = source.kind === "operation" && source.operator === "select";
      for (const input of isChoice ? inputsOf(source) : [source]) found.add(input);
    }
  }
  return [...captured].filter((it) => found.has(it) && !it.isMutable);
}

/** Whether an innermost loop computes an index from an element. */
export function hasIndexFromData({ body }: Region): boolean {
  const data = new Set<Expression>();
  const loops = statementsIn(body).filter((it) => isLoop(it) && !blocksOf(it).some(hasLoop));
  for (const [variable, value] of definitionsIn(loops)) {
    if (value.kind !== "load" && !operandsOf(value).some((it) => data.has(it))) continue;
    if (value.kind === "operation" && value.operator === "inside") return true;
    data.add(variable);
  }
  return false;
}
