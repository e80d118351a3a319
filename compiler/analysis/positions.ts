// Positions as sums of products. They are int32 arithmetic, which wraps, so they may be regrouped freely.

import { constant, op } from "../ir/build.js";
import type { Expression, Variable } from "../ir/nodes.js";
import { integerOf } from "./affine.js";
import { isBounded, type Intervals } from "./intervals.js";

/** `factor` times `index` times `stride`, of which those that are missing are 1. */
export interface Term {
  readonly factor: number;
  readonly index: Variable | undefined;
  readonly stride: Variable | undefined;
}

const MAX_DEPTH = 48;
const MAX_TERMS = 40;

const times = (terms: readonly Term[], factor: number): Term[] =>
  terms.map((term) => ({ ...term, factor: Math.imul(term.factor, factor) }));

/** Adds up the terms that differ only in their factor. */
export function collected(terms: readonly Term[]): Term[] {
  const sums: Term[] = [];
  for (const term of terms) {
    const at = sums.findIndex(({ index, stride }) => index === term.index && stride === term.stride);
    if (at < 0) sums.push(term);
    else sums[at] = { ...term, factor: (sums[at]!.factor + term.factor) | 0 };
  }
  return sums.filter(({ factor }) => factor !== 0);
}

export const difference = (a: readonly Term[], b: readonly Term[]): Term[] => collected([...a, ...times(b, -1)]);

export function sumOf(terms: readonly Term[], start: Expression = constant(0)): Expression {
  return [...new Set(terms.map(({ stride }) => stride))].reduce((sum, stride) => {
    const group = terms.filter((term) => term.stride === stride).sort((a, b) => Number(!a.index) - Number(!b.index));
    // The product of a constant and a stride is an invariant.
    const [only] = group;
    if (stride && only!.index && group.length === 1)
      return op("iadd", sum, op("imul", only!.index, op("imul", stride, only!.factor)));
    const steps = group.reduce<Expression>(
      (total, { factor, index }) =>
        op(factor === -1 ? "isub" : "iadd", total, op("imul", index ?? 1, factor === -1 ? 1 : factor)),
      constant(0),
    );
    return op("iadd", sum, op("imul", steps, stride ?? 1));
  }, start);
}

/** Gives the terms of a position. A variable that is no sum or product is an index. */
export function createSplitter(
  definitions: ReadonlyMap<Variable, Expression>,
  intervals: Intervals,
): (position: Expression) => Term[] {
  const cache = new Map<Variable, Term[]>();

  function ofDefinition(node: Expression, depth: number): Term[] | undefined {
    if (node.kind !== "operation")
      return node.kind === "constant" || (node.kind === "variable" && !node.isMutable)
        ? termsOf(node, depth)
        : undefined;
    const { operator, operands } = node;
    // Arithmetic on doubles wraps the same way only while it is exact.
    const isExact = operands.every((it) => isBounded(intervals.of(it))) && isBounded(intervals.of(node));
    const name = /^i(add|sub|mul)$/.test(operator) ? operator.slice(1) : isExact ? operator : undefined;
    if (!name || !["add", "sub", "mul", "neg", "index", "toInt32"].includes(name)) return undefined;
    const [a, b] = operands.map((it) => termsOf(it, depth + 1));
    if (!a || (operands.length > 1 && !b)) return undefined;
    if (!b) return name === "neg" ? times(a, -1) : a;
    if (name !== "mul") return name === "add" ? collected([...a, ...b]) : difference(a, b);
    const [left, right] = operands.map(integerOf);
    if (left !== undefined || right !== undefined) return right === undefined ? times(b, left!) : times(a, right);
    const stride = operands[1]!;
    return stride.kind === "variable" && a.every((term) => !term.stride)
      ? a.map((term) => ({ ...term, stride }))
      : undefined;
  }

  function termsOf(node: Expression, depth: number): Term[] | undefined {
    if (node.kind === "constant")
      return typeof node.value === "number"
        ? collected([{ factor: node.value | 0, index: undefined, stride: undefined }])
        : undefined;
    if (node.kind !== "variable") return ofDefinition(node, depth);
    if (!cache.has(node)) {
      const definition = definitions.get(node);
      const terms = definition && depth < MAX_DEPTH ? ofDefinition(definition, depth) : undefined;
      cache.set(node, terms && terms.length <= MAX_TERMS ? terms : [{ factor: 1, index: node, stride: undefined }]);
    }
    return cache.get(node);
  }

  return (position) => termsOf(position, 0)!;
}
