// Loop fusion: neighbouring nests over the same rows become one, so that the second finds each row in the cache.
// Their inner loops stay apart, and so keep their own vectors.

import { minus, scaled } from "../../analysis/affine.js";
import { Dependences, forPairs, isSure, leadOf, inOrder, type Relation } from "../../analysis/dependence/dependence.js";
import { runsThrough } from "../../analysis/dependence/lockstep.js";
import { isInnermost, nestsOf } from "../../analysis/dependence/nests.js";
import { assignedIn, sizeOf } from "../../analysis/effects.js";
import { define, isConstant } from "../../ir/build.js";
import type { Block, Expression, For, Region, Statement } from "../../ir/nodes.js";
import { mapBlocks, nodesIn } from "../../ir/rewrite.js";
import { noted, relyingOnNoalias } from "./reordering.js";

/** A larger body could no longer be jammed. */
const MAX_SIZE = 100;

const isSame = (a: Expression, b: Expression): boolean => a === b || (a.kind === "constant" && isConstant(b, a.value));

export function fuseLoops(region: Region): Region {
  const nests = nestsOf(region);
  let isChanged = false;

  /** Whether a loop has rows, none of which depends on another. Merging then costs no other pass its chance. */
  function hasFreeRows(loop: Statement): loop is For {
    if (!nests.isRegular(loop) || loop.isRare || isInnermost(loop) || !runsThrough(loop)) return false;
    const [accesses, dependences] = [nests.accessesIn(loop.body), new Dependences(nests, loop)];
    const isRow = accesses.every(({ place, isStore }) => !isStore || nests.strideOf(place, loop) === "strided");
    return (
      isRow &&
      isSure(forPairs(accesses, accesses, (a, b) => [dependences.independence(a, b, inOrder([], loop, "later"))]))
    );
  }

  function canMerge(first: For, second: For): boolean {
    if (!isSame(first.start, second.start) || !isSame(first.end, second.end) || first.step !== second.step)
      return false;
    const isSeenBy = (one: For, other: For): boolean => {
      const used = new Set<Expression>([...nodesIn(other.body), ...assignedIn(other.body)]);
      return [...assignedIn(one.body)].some((it) => used.has(it));
    };
    const [firsts, seconds] = [nests.accessesIn(first.body), nests.accessesIn(second.body)];
    const rows = new Set(
      firsts.filter(({ place }) => nests.strideOf(place, first) === "strided").map(({ place }) => place.buffer),
    );
    if (isSeenBy(first, second) || isSeenBy(second, first) || !seconds.some(({ place }) => rows.has(place.buffer)))
      return false;
    const dependences = new Dependences(nests, [first, second]);
    const inOtherRow =
      (sign: number): Relation =>
      (a, b) => ({ bounds: [minus(scaled(leadOf(a, b, first, second), sign), 1)] });
    return isSure(
      forPairs(firsts, seconds, (a, b) => [1, -1].map((sign) => dependences.independence(a, b, inOtherRow(sign)))),
    );
  }

  function visit(block: Block): Block {
    const runs: Statement[][] = [];
    for (const it of block) {
      const run = runs.at(-1) ?? [];
      const joins =
        it.kind === "for" &&
        run[0]?.kind === "for" &&
        sizeOf([...run, it]) <= MAX_SIZE &&
        [run.at(-1)!, it].every(hasFreeRows);
      if (joins && run.every((earlier) => canMerge(earlier as For, it))) run.push(it);
      else runs.push([it]);
    }
    return runs.map((run) => {
      const [first, ...others] = run as [Statement, ...For[]];
      if (first.kind === "for" && first.copy) return first;
      if (first.kind !== "for" || others.length === 0) return mapBlocks(first, visit);
      isChanged = true;
      const bodies = others.flatMap(({ counter, body }) => [define(counter, first.counter), ...body]);
      const next = others.length > 1 ? `${others.length} nests` : "nest";
      return noted({ ...first, body: [...first.body, ...bodies] }, `it also runs the next ${next}, a row at a time`);
    });
  }

  const body = visit(region.body);
  return isChanged ? relyingOnNoalias(region, body) : region;
}
fuseLoops.needs = ["flat", "scalar", "numeric", "machine"] as const;
