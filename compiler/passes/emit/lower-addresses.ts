// Regroups each position so that the terms of outer loops are added first, and can be hoisted.
// For WebAssembly it then becomes a pointer that each loop advances.

import { widthOf } from "../../../src/runtime/dtype-table.js";
import { definitionsIn, isLoop } from "../../analysis/effects.js";
import { Intervals } from "../../analysis/intervals.js";
import { createSplitter, sumOf, type Term } from "../../analysis/positions.js";
import { constant, load } from "../../ir/build.js";
import type { Block, Expression, Place, Region, Variable } from "../../ir/nodes.js";
import { declaredBy, mapBlocks, withBody } from "../../ir/rewrite.js";

export function lowerAddresses(region: Region): Region {
  const termsOf = createSplitter(definitionsIn(region.body), new Intervals(region));
  const depths = new Map<Expression | undefined, number>();
  const depthOf = ({ index, stride }: Term): number => Math.max(depths.get(index) ?? 0, depths.get(stride) ?? 0);

  function lower(place: Place): Place {
    if (place.position.lanes) return place;
    const terms = termsOf(place.position);
    // A plain constant goes last, so that neighbours share the rest, and the machine adds it for nothing.
    const levelOf = (term: Term): number => (term.index || term.stride ? depthOf(term) : Infinity);
    const levels = [...new Set(terms.map(levelOf))]
      .sort((a, b) => a - b)
      .map((level) => terms.filter((term) => levelOf(term) === level));
    if (region.target.name !== "webassembly")
      return { ...place, position: levels.reduce<Expression>((sum, level) => sumOf(level, sum), constant(0)) };
    const inBytes = (term: Term): Term => ({ ...term, factor: Math.imul(term.factor, widthOf(place.dtype!)) });
    const buffer = levels.reduce<Expression>(
      (pointer, level) => ({ kind: "advance", type: "buffer", buffer: pointer, bytes: sumOf(level.map(inBytes)) }),
      place.buffer,
    );
    return { ...place, buffer, position: constant(0) };
  }

  function visit(block: Block, depth: number): Block {
    return block.map((it) => {
      const inner = depth + Number(isLoop(it));
      const declared: Variable | undefined = declaredBy(it);
      if (declared) depths.set(declared, inner);
      if (it.kind === "store") return { ...it, ...lower(it), kind: "store" };
      if (it.kind === "let" && it.value?.kind === "load") return { ...it, value: load(lower(it.value)) };
      return mapBlocks(it, (body) => visit(body, inner));
    });
  }

  return withBody(region, visit(region.body, 0));
}
lowerAddresses.needs = ["flat"] as const;
