// Where each iteration of an outer loop reads one whole plane again, as in a matrix product, cuts the plane
// into blocks that fit the cache, and lets the outer loop finish with each block before the next.

import { widthOf } from "../../../src/runtime/dtype-table.js";
import { rereadsOf } from "../../analysis/cost/locality.js";
import { bandOf, canReorder } from "../../analysis/dependence/bands.js";
import { nestsOf, type Access } from "../../analysis/dependence/nests.js";
import { constant, op } from "../../ir/build.js";
import type { Block, For, Region } from "../../ir/nodes.js";
import { expressionsOf, variablesOf } from "../../ir/rewrite.js";
import { changeLoops, inBlocks, noted } from "./reordering.js";

/** About half of a small second-level cache. */
const BLOCK_BYTES = 2 ** 17;
/** Blocks are multiples of this, which leaves vectors and jammed copies no rest. */
const GRAIN = 16;
/** The length of a loop whose bounds move. */
const UNKNOWN_TRIPS = 512;

export function tile(region: Region): Region {
  const nests = nestsOf(region);

  function tiled(outer: For, middle: For, rereads: readonly Access[]): Block {
    const own = nests.declaredIn(outer);
    const inner = rereads[0]!.loops.at(-1) as For;
    const isKnown = !expressionsOf(inner)
      .flatMap(variablesOf)
      .some((it) => own.has(it));
    const trips = isKnown ? op("max", 1, op("abs", op("sub", inner.end, inner.start))) : constant(UNKNOWN_TRIPS);
    const widths = new Map(rereads.map(({ place }) => [place.buffer, widthOf(place.dtype!)]));
    const bytes = [...widths.values()].reduce((a, b) => a + b);
    const size = op("max", GRAIN, op("and", op("div", BLOCK_BYTES / bytes, trips), -GRAIN));
    return inBlocks(middle, size, (start, end) => [
      {
        ...outer,
        body: [
          ...outer.body.slice(0, -1),
          noted({ ...middle, start, end }, "it is cut into blocks that fit the cache"),
        ],
      },
    ]);
  }

  return changeLoops(region, (outer) => {
    const middle = nests.isRegular(outer) && !outer.isRare ? bandOf(outer, nests).loops[1] : undefined;
    const rereads = middle?.step === 1 ? rereadsOf(outer, middle, nests) : [];
    return rereads.length > 0 && canReorder([outer, middle!], [middle!, outer], nests)
      ? tiled(outer, middle!, rereads)
      : undefined;
  });
}
tile.needs = ["flat", "scalar", "numeric", "machine"] as const;
