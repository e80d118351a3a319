// When the iterations of an innermost loop may run a vector at a time.

import { op } from "../ir/build.js";
import { LANES, type Expression, type For, type Memory, type Variable } from "../ir/nodes.js";
import { collected, difference, sumOf, type Term } from "./positions.js";

/** A load or a store whose position is `rest` plus the counter times `step`. */
export interface Stream {
  readonly buffer: Expression;
  readonly origins: readonly Memory[];
  readonly isStore: boolean;
  readonly step: readonly Term[];
  readonly rest: readonly Term[];
}

/** Splits the terms of a position. There is no result if they depend on more of the loop than its counter. */
export function splitByCounter(
  terms: readonly Term[],
  counter: Variable,
  variant: ReadonlySet<Variable | undefined>,
): Pick<Stream, "step" | "rest"> | undefined {
  if (terms.some(({ index, stride }) => stride === counter || variant.has(stride) || variant.has(index)))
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

function testFor(store: Stream, other: Stream, loop: For): Expression | boolean {
  if (store.step.length === 0) return false;
  if (difference(store.step, other.step).length > 0) {
    const [[low, high], [otherLow, otherHigh]] = [spanOf(store, loop), spanOf(other, loop)];
    return op("either", op("lt", high, otherLow), op("lt", otherHigh, low));
  }
  // In step, the two must meet only within one iteration, or a whole vector apart.
  const gap = difference(store.rest, other.rest);
  const [distance, stride] = [constantOf(gap), constantOf(store.step)];
  if (distance !== undefined && stride !== undefined)
    return Math.abs(distance) < Math.abs(stride) || Math.abs(distance) >= LANES * Math.abs(stride);
  const isMultiple = [1, 2, 3, -1, -2, -3].some(
    (n) =>
      difference(
        gap,
        store.step.map((term) => ({ ...term, factor: term.factor * n })),
      ).length === 0,
  );
  const [apart, size] = [op("abs", sumOf(gap)), op("abs", sumOf(store.step))];
  return (
    !isMultiple &&
    op("either", op("lt", apart, size), op("both", op("lt", 0, size), op("le", op("mul", size, LANES), apart)))
  );
}

/**
 * The tests under which no iteration of a vector depends on another, given that captured arrays
 * do not overlap. There is no result if one is sure to.
 */
export function independenceOf(streams: readonly Stream[], loop: For): Expression[] | undefined {
  const tests: Expression[] = [];
  for (const [n, store] of streams.entries()) {
    for (const [m, other] of streams.entries()) {
      if (!store.isStore || (other.isStore && m < n) || !store.origins.some((it) => other.origins.includes(it)))
        continue;
      const test = testFor(store, other, loop);
      const isOther = op("not", op("eq", store.buffer, other.buffer));
      if (test === false && store.buffer === other.buffer) return undefined;
      if (test !== true)
        tests.push(test === false ? isOther : store.buffer === other.buffer ? test : op("either", isOther, test));
    }
  }
  return tests;
}
