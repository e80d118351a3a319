// Which order of loops, and which blocks of them, serve the caches best.

import { widthOf } from "../../../src/runtime/dtype-table.js";
import type { For } from "../../ir/nodes.js";
import { isInnermost, tripsOf, type Access, type Nests } from "../dependence/nests.js";

/** A loop of fewer constant iterations is not worth making the innermost, nor cutting into blocks. */
const SHORT = 16;

export const isShort = (loop: For): boolean => (tripsOf(loop) ?? SHORT) < SHORT;

/** How many cache lines some accesses enter in each iteration of a loop, if it is the innermost. */
export function linesOf(accesses: readonly Access[], loop: For, nests: Nests): number {
  const distinct = accesses.filter(
    ({ place }, n) =>
      accesses.findIndex((it) => it.place.position === place.position && it.place.buffer === place.buffer) === n,
  );
  return distinct.reduce((sum, { place }) => {
    const stride = nests.strideOf(place, loop);
    return sum + (typeof stride === "number" ? Math.min(1, (Math.abs(stride) * widthOf(place.dtype!)) / 64) : 1);
  }, 0);
}

/** Whether `outer` would walk the memory of an innermost loop far better than that loop does. */
export function walksBetter(outer: For, inner: For, nests: Nests): boolean {
  const accesses = nests.accessesIn(inner.body);
  return (
    isInnermost(inner) &&
    !isShort(outer) &&
    2 * linesOf(accesses, outer, nests) + 0.25 < linesOf(accesses, inner, nests)
  );
}

/** The reads of a whole plane that each iteration of `outer` makes again, in `middle` and the innermost loop in that. */
export function rereadsOf(outer: For, middle: For, nests: Nests): Access[] {
  if (isShort(outer) || isShort(middle) || isInnermost(middle)) return [];
  return nests.accessesIn(middle.body).filter(({ place, loops }) => {
    const inner = loops.at(-1)!;
    const moves = (loop: For): boolean => ![0, "irregular"].includes(nests.strideOf(place, loop));
    return (
      inner.kind === "for" &&
      loops.at(-2) === middle &&
      !isShort(inner) &&
      nests.strideOf(place, outer) === 0 &&
      moves(middle) &&
      moves(inner)
    );
  });
}
