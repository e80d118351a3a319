// In innermost loops, advances a pointer by its stride in place of multiplying the counter, and lets neighbours
// share one pointer, since a load adds a constant to its address for nothing.

import { widthOf } from "../../../src/runtime/dtype-table.js";
import { integerOf } from "../../analysis/affine.js";
import { declaredIn, definitionsIn, hasLoop } from "../../analysis/effects.js";
import { assign, constant, define, load, op, variable } from "../../ir/build.js";
import type { Advance, Block, Expression, For, Region, Statement, Variable } from "../../ir/nodes.js";
import { mapStatements, placeOf, withBody } from "../../ir/rewrite.js";

const advance = (buffer: Expression, bytes: Expression): Advance => ({
  kind: "advance",
  type: "buffer",
  buffer,
  bytes,
});

export function advanceAddresses(region: Region): Region {
  const definitions = definitionsIn(region.body);
  const definitionOf = (node: Expression): Expression | undefined => definitions.get(node as Variable);

  /** A pointer as another, and a constant number of bytes past that. */
  function partsOf(pointer: Expression): [Expression, number] {
    const definition = definitionOf(pointer);
    const bytes = definition?.kind === "advance" ? integerOf(definition.bytes) : undefined;
    return bytes === undefined ? [pointer, 0] : [(definition as Advance).buffer, bytes];
  }

  /** The shared pointer is that of the lowest neighbour, since the sum with a constant does not wrap. */
  function sharing(body: Block): Block {
    const lowest = new Map<Expression, number>();
    const places = body.map(placeOf).map((it) => (it && integerOf(it.position) === 0 ? it : undefined));
    for (const [base, bytes] of places.flatMap((it) => (it ? [partsOf(it.buffer)] : [])))
      lowest.set(base, Math.min(bytes, lowest.get(base) ?? bytes));
    return body.map((it, n) => {
      const place = places[n];
      if (!place) return it;
      const [base, bytes] = partsOf(place.buffer);
      const least = lowest.get(base)!;
      const moved = {
        buffer: least === 0 ? base : advance(base, constant(least)),
        position: constant((bytes - least) / widthOf(place.dtype!)),
      };
      return it.kind === "store" ? { ...it, ...moved } : { ...it, value: load({ ...place, ...moved }) };
    });
  }

  function advancing(loop: For): Block {
    const own: ReadonlySet<Expression> = declaredIn([loop]);
    const [head, tail]: [Statement[], Statement[]] = [[], []];
    const body = loop.body.map((it) => {
      if (it.kind !== "let" || it.value?.kind !== "advance" || own.has(it.value.buffer)) return it;
      const product = definitionOf(it.value.bytes);
      const [index, stride] = product?.kind === "operation" && product.operator === "imul" ? product.operands : [];
      if (index !== loop.counter || stride!.kind === "constant" || own.has(stride!)) return it;
      const pointer = variable("pointer", "buffer", true);
      head.push(define(pointer, advance(it.value.buffer, op("imul", loop.start, stride!))));
      tail.push(assign(pointer, advance(pointer, op("imul", stride!, loop.step))));
      return { ...it, value: pointer };
    });
    return [...head, { ...loop, body: [...sharing(body), ...tail] }];
  }

  const isHot = (it: Statement): it is For =>
    it.kind === "for" && it.copy !== "border" && !it.isAdded && it.counter.type === "int" && !hasLoop(it.body);
  return withBody(
    region,
    mapStatements(region.body, (it) => (isHot(it) ? advancing(it) : it)),
  );
}
advanceAddresses.needs = ["flat", "numeric", "machine"] as const;
