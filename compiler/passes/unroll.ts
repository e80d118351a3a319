// Writes out short loops with constant bounds, so that a neighbourhood or a table becomes straight code.

import { integerOf } from "../analysis/affine.js";
import { hasLoop, sizeOf } from "../analysis/effects.js";
import { constant } from "../ir/build.js";
import type { Region } from "../ir/nodes.js";
import { clone, mapStatements } from "../ir/rewrite.js";

const MAX_TRIPS = 27;
/** The most statements that one loop becomes, and that all loops of a region add. */
const MAX_SIZE = 1200;
const BUDGET = 3000;

export function unroll(region: Region): Region {
  let budget = BUDGET;
  const body = mapStatements(region.body, (loop) => {
    if (loop.kind !== "for" || loop.isInclusive || hasLoop(loop.body)) return loop;
    const [start, end] = [integerOf(loop.start), integerOf(loop.end)];
    if (start === undefined || end === undefined) return loop;
    const trips = Math.max(0, Math.ceil((end - start) / loop.step));
    const size = trips * sizeOf(loop.body);
    if (trips > MAX_TRIPS || size > Math.min(MAX_SIZE, budget)) return loop;
    budget -= size - sizeOf(loop.body);
    return Array.from({ length: trips }, (_, n) =>
      clone(loop.body, [[loop.counter, constant(start + n * loop.step)]]),
    ).flat();
  });
  return { ...region, body };
}
