// Which numbers a program treats as integers, where no interval can prove that they are.

import type { Expression, Region, Variable } from "../ir/nodes.js";
import { isInt32, SMALL, type Operator } from "../ir/operators.js";
import { nodesIn, statementsIn } from "../ir/rewrite.js";
import { sourcesOf } from "./effects.js";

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
