// Makes the loop of a perfect nest that walks along memory the innermost. Where strides are known only at run time,
// the nest gets a copy for arrays whose first axis lies along memory, as in Fortran order or after a transpose.

import { linesOf, walksBetter } from "../../analysis/cost/locality.js";
import { bandOf, canReorder, nested, type Band } from "../../analysis/dependence/bands.js";
import { isInnermost, nestsOf } from "../../analysis/dependence/nests.js";
import type { Term } from "../../analysis/positions.js";
import { allOf, branch, constant, op } from "../../ir/build.js";
import type { Block, For, Region } from "../../ir/nodes.js";
import { clone, withBody } from "../../ir/rewrite.js";
import { machineOf } from "../../ir/target.js";
import { changeLoops, noted, relyingOnNoalias } from "./reordering.js";

export function interchange(region: Region): Region {
  const nests = nestsOf(region);
  let reliesOnApart = false;

  function reordered({ loops, sunk }: Band, order: readonly For[]): Block {
    const last = noted(order.at(-1)!, "it runs innermost, along memory");
    return nested(
      [...order.slice(0, -1), last].map((it) => ({ ...it, isMoved: true })),
      [...sunk, ...loops.at(-1)!.body],
    );
  }

  function forKnownStrides(band: Band): Block | undefined {
    const { loops } = band;
    const inner = loops.at(-1)!;
    const costOf = (loop: For): number => linesOf(nests.accessesIn(inner.body), loop, nests);
    for (const best of loops.filter((it) => walksBetter(it, inner, nests)).sort((a, b) => costOf(a) - costOf(b))) {
      const order = [...loops.filter((it) => it !== best), best];
      if (!canReorder(loops, order, nests)) continue;
      reliesOnApart = true;
      return reordered(band, order);
    }
    return undefined;
  }

  function forFirstAxes(band: Band): Block | undefined {
    const { loops } = band;
    const [outer, order] = [loops[0]!, loops.toReversed()];
    const steps = nests
      .accessesIn(outer.body)
      .flatMap(({ place }): readonly (Term | undefined)[] => nests.stepOf(place, outer) ?? [undefined]);
    const strides = [...new Set(steps.map((it) => it?.stride))];
    if (strides.length === 0 || !strides.every((it) => it?.role === "stride") || !canReorder(loops, order, nests))
      return undefined;
    const test = allOf([machineOf(region).noalias, ...strides.map((it) => op("eq", it!, 1))]);
    const fast = clone(
      reordered(band, order),
      strides.map((it) => [it!, constant(1)]),
    );
    return [branch(test, fast, [outer])];
  }

  function change(loop: For): Block | undefined {
    const band = nests.isRegular(loop) ? bandOf(loop, nests) : undefined;
    if (!band || band.loops.length < 2 || !isInnermost(band.loops.at(-1)!)) return undefined;
    return loop.isRare ? forFirstAxes(band) : forKnownStrides(band);
  }

  return changeLoops(region, change, (old, body) => (reliesOnApart ? relyingOnNoalias : withBody)(old, body));
}
interchange.needs = ["flat", "scalar", "numeric", "machine"] as const;
