// Writes out short loops with constant bounds, so that a neighbourhood or a table becomes straight code.

import { integerOf } from "../../analysis/affine.js";
import { runsThrough } from "../../analysis/dependence/lockstep.js";
import { definitionsIn, hasLoop, sizeOf } from "../../analysis/effects.js";
import { Intervals } from "../../analysis/intervals.js";
import { createSplitter } from "../../analysis/positions.js";
import { carriedBy, varyingIn } from "../../analysis/varying.js";
import { constant } from "../../ir/build.js";
import type { For, Place, Region, Statement, Variable } from "../../ir/nodes.js";
import { clone, mapStatements, nodesIn, statementsIn, withBody } from "../../ir/rewrite.js";

const MAX_TRIPS = 27;
/** The most statements that one loop becomes, and that all loops of a region add. */
const MAX_SIZE = 1200;
const BUDGET = 3000;

/** Whether a loop only goes over four neighbouring elements, such as those of an RGBA pixel, which make one vector. */
function isOverChannels(loop: For, trips: number, region: Region): boolean {
  if (trips !== 4 || loop.step !== 1 || carriedBy(loop).length > 0 || !runsThrough(loop)) return false;
  const varying = varyingIn(loop);
  const termsOf = createSplitter(definitionsIn(region.body), new Intervals(region));
  const statements = statementsIn(loop.body);
  const places = [
    ...statements.filter((it) => it.kind === "store"),
    ...nodesIn(loop.body).filter((it) => it.kind === "load"),
  ];
  const isAlong = ({ position }: Place): boolean => {
    const moving = termsOf(position).filter(({ index }) => index && varying.has(index));
    return moving.every(({ stride }) => stride?.role === "unit");
  };
  const isChosen = (it: Statement): boolean =>
    it.kind === "if" ||
    (it.kind === "let" && it.value?.kind === "host") ||
    (it.kind === "store" && !varying.has(it.position as Variable));
  return statements.some(({ kind }) => kind === "store") && !statements.some(isChosen) && places.every(isAlong);
}

/** Leaves the loops over four channels, for vectors. */
export function unroll(region: Region): Region {
  return unrolled(region, (loop, trips) => !isOverChannels(loop, trips, region));
}
unroll.needs = ["flat", "scalar"] as const;

/** JavaScript has no vectors to leave them for. */
export function unrollChannels(region: Region): Region {
  return unrolled(region, (_, trips) => trips === 4);
}
unrollChannels.needs = ["flat", "javascript"] as const;

function unrolled(region: Region, isWanted: (loop: For, trips: number) => boolean): Region {
  let budget = BUDGET;
  const body = mapStatements(region.body, (loop) => {
    if (loop.kind !== "for" || loop.isInclusive || hasLoop(loop.body)) return loop;
    const [start, end] = [integerOf(loop.start), integerOf(loop.end)];
    if (start === undefined || end === undefined) return loop;
    const trips = Math.max(0, Math.ceil((end - start) / loop.step));
    const size = trips * sizeOf(loop.body);
    if (trips > MAX_TRIPS || size > Math.min(MAX_SIZE, budget) || !isWanted(loop, trips)) return loop;
    budget -= size - sizeOf(loop.body);
    return Array.from({ length: trips }, (_, n) =>
      clone(loop.body, [[loop.counter, constant(start + n * loop.step)]]),
    ).flat();
  });
  return withBody(region, body);
}
