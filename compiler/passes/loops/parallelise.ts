// Cuts the outermost loop with independent iterations into parts that threads can take. The runtime says how many
// parts it wants, and how much work makes one worth a thread. With one part, the loop runs as before.

import { PARTS_PER_THREAD } from "../../../src/runtime/kernels/threads.js";
import { weightOf } from "../../analysis/cost/saving.js";
import { totalOf } from "../../analysis/cost/work.js";
import { bandOf } from "../../analysis/dependence/bands.js";
import { Dependences, forPairs, inOrder, type Conditions } from "../../analysis/dependence/dependence.js";
import { runsThrough } from "../../analysis/dependence/lockstep.js";
import { isInnermost, nestsOf, tripsOf, type AnyLoop } from "../../analysis/dependence/nests.js";
import { allOf, bind, constant, define, op, TRUE, variable } from "../../ir/build.js";
import type { Block, Expression, For, Region, Statement } from "../../ir/nodes.js";
import { mapBlocks, nodesIn, statementsIn, withBody } from "../../ir/rewrite.js";
import { machineOf } from "../../ir/target.js";
import { inBlocks, noted } from "./reordering.js";
import { partial, totalsOf, type Totals } from "./share-reductions.js";

/** Parts are multiples of these many iterations, which leaves vectors and jammed copies no rest, and shares no cache line. */
const [ELEMENTS, ROWS] = [32, 8];
/** Inside a loop over rows, the parts are others each time, and their data moves between the cores. They must be this much larger. */
const MOVING = 16;
/** A loop of constant bounds with fewer iterations than this, those inside included, stays whole. */
const MIN_ITERATIONS = 2 ** 13;

interface Scope {
  /** The most parts that a loop here should have, and the least work of one. */
  readonly parts: Expression;
  readonly work: Expression;
  /** The loops around that walk over arrays. Under many, a small loop would pay for its cut too often. */
  readonly depth: number;
}

const iterationsOf = (loop: AnyLoop): number =>
  statementsIn([loop]).reduce(
    (count, it) => count * (it.kind === "for" ? (tripsOf(it) ?? Infinity) : it.kind === "loop" ? Infinity : 1),
    1,
  );

export function parallelise(region: Region): Region {
  const nests = nestsOf(region);
  const { noalias, parts: most, work: least } = machineOf(region);
  let cuts = 0;

  const isAlong = (loop: For): boolean =>
    nests.accessesIn(loop.body).some((it) => it.isStore && typeof nests.strideOf(it.place, loop) === "number");

  /** When no two iterations of `loop` meet, in a whole run of `nest`. */
  function conditionsOf(loop: For, nest: For): Conditions {
    if (loop.isAdded || !runsThrough(nest)) return undefined;
    const [accesses, dependences] = [nests.accessesIn(nest.body), new Dependences(nests, nest)];
    return forPairs(accesses, accesses, (a, b) => [dependences.independence(a, b, inOrder([], loop, "later"))]);
  }

  /** `band` leads from the nest to the loop that is cut. */
  function cut(band: readonly For[], tests: readonly Expression[], totals: Totals, scope: Scope): Block {
    const [nest, loop] = [band[0]!, band.at(-1)!];
    const head: Statement[] = [];
    const trips = bind(head, "trips", op("div", op("sub", loop.end, loop.start), loop.step));
    const worth = op("floor", op("div", totalOf([nest], weightOf, head), scope.work));
    // Strips of columns are best kept wide.
    const most = op("div", scope.parts, band.length > 1 ? PARTS_PER_THREAD : 1);
    const wanted = op("max", 1, op("toInt32", op("max", 0, op("min", most, worth))));

    // With fewer iterations than threads, as over a batch of one image, it leaves them to a loop inside.
    const [left, before] = [variable("parts", "int"), cuts];
    const inside = { ...scope, parts: left, depth: scope.depth + 1 };
    const body = band.length > 1 ? loop.body : loop.body.flatMap((it) => visit(it, inside));
    const isLong = cuts > before ? op("le", scope.parts, op("mul", trips, PARTS_PER_THREAD)) : TRUE;
    const parts = bind(head, "parts", op("select", allOf([noalias, isLong, ...tests, ...totals.tests]), wanted, 1));
    head.push(define(left, op("select", op("lt", 1, parts), 1, scope.parts)));

    // Under @fastMath, bits may depend on which iterations share a vector, and must not depend on the parts.
    const grain =
      isAlong(loop) || region.isFastMath ? constant(ELEMENTS) : op("select", op("lt", trips, 4 * ROWS), 1, ROWS);
    const size = op(
      "mul",
      op("ceil", op("div", trips, op("mul", parts, grain))),
      op("mul", grain, Math.abs(loop.step)),
    );
    const partOf = partial(totals, head);
    const blocks = inBlocks(loop, op("max", 1, op("toInt32", size)), (start, end, part) => {
      const whole = band
        .slice(0, -1)
        .reduceRight<Statement>(
          (inner, outer) => ({ ...outer, body: outer.body.with(-1, inner) }),
          noted({ ...loop, start, end, body }, "threads can share it"),
        );
      return partOf([whole], op("eq", part, 0));
    });
    cuts++;
    return [...head, ...blocks.with(-1, { ...(blocks.at(-1) as For), isParallel: true })];
  }

  /** Whether a loop only repeats its work, as over time, or counts the blocks of another. */
  const isAround = (loop: AnyLoop): boolean =>
    loop.kind === "loop" ||
    !!loop.isAdded ||
    !nodesIn(loop.body).includes(loop.counter) ||
    nests.accessesIn(loop.body).every(({ place }) => nests.strideOf(place, loop) === 0);

  function visit(it: Statement, scope: Scope): Block {
    const isLoop = it.kind === "for" || it.kind === "loop";
    if (isLoop && scope.depth > (isInnermost(it) ? 0 : 1)) return [it];
    if (it.kind === "for" && (it.copy || it.isRare || iterationsOf(it) < MIN_ITERATIONS)) return [it];
    const totals = nests.isRegular(it) && totalsOf(it, nests);
    const reduces = totals && totals.chains.length > 0;
    if (totals && (reduces ? scope.depth === 0 : nests.accessesIn(it.body).some(({ isStore }) => isStore))) {
      const loops = totals.isOrdered ? [it] : bandOf(it, nests).loops;
      for (const [n, loop] of loops.entries()) {
        // It would be one part, and the cut would hide its length from the choice of lanes.
        const isOnePart = (tripsOf(loop) ?? Infinity) <= ELEMENTS && isAlong(loop);
        const tests = !isOnePart && conditionsOf(loop, it);
        if (tests) return cut(loops.slice(0, n + 1), tests, totals, scope);
      }
    }
    const inner =
      isLoop && !isAround(it) ? { ...scope, depth: scope.depth + 1, work: op("mul", scope.work, MOVING) } : scope;
    return [mapBlocks(it, (block) => block.flatMap((each) => visit(each, inner)))];
  }

  const body = region.body.flatMap((it) => visit(it, { parts: most, work: least, depth: 0 }));
  return cuts > 0 ? withBody(region, body) : region;
}
parallelise.needs = ["flat", "scalar", "numeric", "machine"] as const;
