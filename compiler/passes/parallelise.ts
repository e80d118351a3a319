// Cuts the outermost loop with independent iterations into parts that threads can take. The runtime says how many
// parts it wants, and how much work makes one worth a thread. With one part, the loop runs as before.

import { bandOf } from "../analysis/bands.js";
import { weightOf } from "../analysis/cost.js";
import { Dependences, forPairs, inOrder, type Conditions } from "../analysis/dependence.js";
import { runsThrough } from "../analysis/lockstep.js";
import { isInnermost, Nests, tripsOf, type AnyLoop } from "../analysis/nests.js";
import { carriedBy } from "../analysis/varying.js";
import { totalOf } from "../analysis/work.js";
import { allOf, bind, constant, op } from "../ir/build.js";
import type { Block, Expression, For, Region, Statement } from "../ir/nodes.js";
import { mapBlocks, statementsIn } from "../ir/rewrite.js";
import { inBlocks, noted } from "./groups.js";

/** Parts are multiples of these many iterations, which leaves vectors and jammed copies no rest, and shares no cache line. */
const [ELEMENTS, ROWS] = [32, 8];
/** A loop of constant bounds with fewer iterations than this, those inside included, stays whole. */
const MIN_ITERATIONS = 2 ** 13;

const iterationsOf = (loop: AnyLoop): number =>
  statementsIn([loop]).reduce(
    (count, it) => count * (it.kind === "for" ? (tripsOf(it) ?? Infinity) : it.kind === "loop" ? Infinity : 1),
    1,
  );

export function parallelise(region: Region): Region {
  const nests = new Nests(region);
  const { apart, threads } = region;
  let isChanged = false;

  /** When no two iterations of `loop` meet, in a whole run of `nest`. */
  function conditionsOf(loop: For, nest: For): Conditions {
    if (loop.step < 0 || loop.isAdded || !runsThrough(nest) || carriedBy(nest).length > 0) return undefined;
    const [accesses, dependences] = [nests.accessesIn(nest.body), new Dependences(nests, nest)];
    return forPairs(accesses, accesses, (a, b) => [dependences.apart(a, b, inOrder([], loop, "later"))]);
  }

  /** `band` leads from the nest to the loop that is cut. */
  function cut(band: readonly For[], tests: readonly Expression[]): Block {
    const [nest, loop] = [band[0]!, band.at(-1)!];
    const head: Statement[] = [];
    const worth = op("floor", op("div", totalOf([nest], weightOf, head), threads!.work));
    const wanted = op("max", 1, op("toInt32", op("max", 0, op("min", threads!.parts, worth))));
    const parts = bind(head, "parts", op("select", allOf([apart!, ...tests]), wanted, 1));
    const trips = bind(head, "trips", op("div", op("sub", loop.end, loop.start), loop.step));
    const isAlong = nests.accessesIn(loop.body).some((it) => it.isStore && nests.paceOf(it.place, loop) !== "strided");
    // Under @fastMath, bits may depend on which iterations share a vector, and must not depend on the parts.
    const grain = isAlong || region.isFastMath ? constant(ELEMENTS) : op("select", op("lt", trips, 4 * ROWS), 1, ROWS);
    const size = op("mul", op("ceil", op("div", trips, op("mul", parts, grain))), op("mul", grain, loop.step));
    const bounded = op("max", 1, op("toInt32", size));
    const blocks = inBlocks(loop, bounded, (start, end) => [
      band
        .slice(0, -1)
        .reduceRight<Statement>(
          (inner, outer) => ({ ...outer, body: outer.body.with(-1, inner) }),
          noted({ ...loop, start, end }, "threads can share it"),
        ),
    ]);
    isChanged = true;
    return [...head, ...blocks.with(-1, { ...(blocks.at(-1) as For), isParallel: true })];
  }

  /** Whether a loop only repeats its work, as over time, or counts the blocks of another. */
  const isAround = (loop: AnyLoop): boolean =>
    loop.kind === "loop" ||
    !!loop.isAdded ||
    nests.accessesIn(loop.body).every(({ place }) => nests.paceOf(place, loop) === 0);

  /** `depth` counts the loops around that walk over arrays. Under those, a small loop would pay for its cut too often. */
  function visit(it: Statement, depth: number): Block {
    if (it.kind === "for" && (it.copy || it.isRare || iterationsOf(it) < MIN_ITERATIONS)) return [it];
    if (nests.isRegular(it) && depth <= (isInnermost(it) ? 0 : 1)) {
      const { loops } = bandOf(it, nests);
      for (const [n, loop] of loops.entries()) {
        const tests = conditionsOf(loop, it);
        if (tests && nests.accessesIn(it.body).some(({ isStore }) => isStore)) return cut(loops.slice(0, n + 1), tests);
      }
    }
    const inner = depth + Number((it.kind === "for" || it.kind === "loop") && !isAround(it));
    return [inner > 1 ? it : mapBlocks(it, (block) => block.flatMap((each) => visit(each, inner)))];
  }

  const body = region.body.flatMap((it) => visit(it, 0));
  return isChanged ? { ...region, body } : region;
}
