// Accesses that move evenly with a counter, and the tests at run time that keep two of them apart in an innermost loop.

import { op } from "../../ir/build.js";
import type { Expression, For, Variable } from "../../ir/nodes.js";
import { collected, difference, sumOf, type Term } from "../positions.js";

/** A load or a store whose position is `rest` plus the counter times `step`. */
export interface Stream {
  readonly step: readonly Term[];
  readonly rest: readonly Term[];
}

/** Splits the terms of a position. There is no result if they depend on more of the loop than its counter. */
export function splitByCounter(
  terms: readonly Term[],
  counter: Variable,
  variant: ReadonlySet<Variable | undefined>,
): Stream | undefined {
  if (terms.some(({ index, stride }) => variant.has(stride) || (index !== counter && variant.has(index))))
    return undefined;
  const step = collected(terms.filter(({ index }) => index === counter).map((term) => ({ ...term, index: undefined })));
  return { step, rest: terms.filter(({ index }) => index !== counter) };
}

/** The value of terms that are only a constant. */
export function constantOf(terms: readonly Term[]): number | undefined {
  return terms.some(({ index, stride }) => index ?? stride) ? undefined : (terms[0]?.factor ?? 0);
}

/** The lowest and the highest position of a stream. */
function spanOf({ step, rest }: Stream, loop: For): [Expression, Expression] {
  const [first, last] = [loop.start, op("isub", loop.end, loop.step)].map((at) =>
    sumOf(rest, op("imul", at, sumOf(step))),
  );
  return [op("min", first!, last!), op("max", first!, last!)];
}

/** The test that no two iterations in a vector meet, for two streams of one buffer. The loop's step is 1 or -1. */
export function testFor(store: Stream, other: Stream, loop: For, lanes: number): Expression | undefined {
  if (store.step.length === 0) return undefined;
  if (difference(store.step, other.step).length > 0) {
    const [[low, high], [otherLow, otherHigh]] = [spanOf(store, loop), spanOf(other, loop)];
    return op("either", op("lt", high, otherLow), op("lt", otherHigh, low));
  }
  // In step, the two must meet only within one iteration, or a whole vector apart.
  const gap = difference(store.rest, other.rest);
  const isMultiple = Array.from({ length: 2 * lanes - 1 }, (_, n) => n - lanes + 1).some(
    (n) =>
      n !== 0 &&
      difference(
        gap,
        store.step.map((term) => ({ ...term, factor: term.factor * n })),
      ).length === 0,
  );
  const [apart, size] = [op("abs", sumOf(gap)), op("abs", sumOf(store.step))];
  return isMultiple
    ? undefined
    : op("either", op("lt", apart, size), op("both", op("lt", 0, size), op("le", op("mul", size, lanes), apart)));
}
