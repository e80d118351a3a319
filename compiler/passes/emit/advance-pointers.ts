// For native code: in innermost loops, advances a pointer in place of working out each position.
//
// A position is int32 arithmetic, which wraps, and a pointer is wider. The two agree on the difference between
// positions that are both inside an array. So only accesses that every iteration makes get a pointer, and neighbours
// count from the first of them.

import { widthOf } from "../../../src/runtime/dtype-table.js";
import { isInnermost, nestsOf } from "../../analysis/dependence/nests.js";
import { constantOf, splitByCounter, type Stream } from "../../analysis/dependence/streams.js";
import { assignedIn } from "../../analysis/effects.js";
import { difference, sumOf } from "../../analysis/positions.js";
import { assign, constant, define, load, op, variable } from "../../ir/build.js";
import type { Advance, Block, Expression, For, Place, Region, Statement, Variable } from "../../ir/nodes.js";
import { mapStatements, placeOf, withBody } from "../../ir/rewrite.js";

const advance = (buffer: Expression, bytes: Expression, { dtype }: Place): Advance => ({
  kind: "advance",
  type: "buffer",
  buffer,
  bytes,
  scale: widthOf(dtype!),
});

export function advancePointers(region: Region): Region {
  const nests = nestsOf(region);

  function advancing(loop: For): Block {
    const variant = new Set([...nests.declaredIn(loop), ...assignedIn(loop.body)]);
    const [head, tail]: [Statement[], Statement[]] = [[], []];
    const pointers: (Stream & { buffer: Expression; pointer: Variable })[] = [];

    function moved(place: Place): Pick<Place, "buffer" | "position"> | undefined {
      const { buffer, position } = place;
      const isEven = !position.lanes && !variant.has(buffer as Variable);
      const stream = isEven ? splitByCounter(nests.termsOf(position), loop.counter, variant) : undefined;
      if (!stream) return undefined;
      for (const it of pointers) {
        const isAlike = it.buffer === buffer && difference(it.step, stream.step).length === 0;
        const gap = isAlike ? constantOf(difference(stream.rest, it.rest)) : undefined;
        if (gap !== undefined) return { buffer: it.pointer, position: constant(gap) };
      }
      const [pointer, step] = [variable("pointer", "buffer", true), sumOf(stream.step)];
      pointers.push({ ...stream, buffer, pointer });
      head.push(define(pointer, advance(buffer, sumOf(stream.rest, op("imul", loop.start, step)), place)));
      tail.push(assign(pointer, advance(pointer, op("imul", step, loop.step), place)));
      return { buffer: pointer, position: constant(0) };
    }

    const body = loop.body.map((it) => {
      const place = placeOf(it);
      const change = place && moved(place);
      if (!change) return it;
      return it.kind === "store" ? { ...it, ...change } : { ...it, value: load({ ...place, ...change }) };
    });
    return [...head, { ...loop, body: [...body, ...tail] }];
  }

  const isHot = (it: Statement): it is For =>
    it.kind === "for" && it.copy !== "border" && !it.isAdded && it.counter.type === "int" && isInnermost(it);
  return withBody(
    region,
    mapStatements(region.body, (it) => (isHot(it) ? advancing(it) : it)),
  );
}
advancePointers.needs = ["flat", "numeric", "machine"] as const;
