// Where a nest only goes over elements one by one, and their rows turn out to lie end to end, runs its inner loop
// over all of them at once. Short rows, such as the channels of a pixel, then fill whole vectors.

import { Cycles } from "../../analysis/cost/cycles.js";
import { bandOf } from "../../analysis/dependence/bands.js";
import { mayClash } from "../../analysis/dependence/dependence.js";
import { runsThrough } from "../../analysis/dependence/lockstep.js";
import { isInnermost, nestsOf } from "../../analysis/dependence/nests.js";
import { sumOf } from "../../analysis/positions.js";
import { allOf, bind, op } from "../../ir/build.js";
import type { Block, Expression, For, Region, Statement } from "../../ir/nodes.js";
import { SMALL } from "../../ir/operators.js";
import { statementsIn, withBody } from "../../ir/rewrite.js";
import { mayFail } from "../../ir/traits.js";
import { changeLoops, noted } from "./reordering.js";

export function collapse(region: Region): Region {
  const nests = nestsOf(region);
  const cycles = new Cycles(nests);

  function collapsed(outer: For, inner: For): Block | undefined {
    const accesses = nests.accessesIn(outer.body);
    const moving = accesses.filter(({ place }) => [outer, inner].some((it) => nests.strideOf(place, it) !== 0));
    const steps = moving.map(({ place }) => nests.strideOf(place, inner) === 1 && nests.stepOf(place, outer));
    const isPlain =
      [outer, inner].every((it) => it.step === 1 && !cycles.isValue(it.counter)) &&
      !statementsIn(outer.body).some(mayFail) &&
      accesses.every((a) => accesses.every((b) => !mayClash(a, b) || a.place.position === b.place.position));
    if (!isPlain || !runsThrough(outer) || moving.length === 0 || !steps.every((it) => it && it.length > 0))
      return undefined;

    const head: Statement[] = [];
    const [rows, length] = [outer, inner].map((it) =>
      bind(head, "count", op("isub", it.end, it.start)),
    ) as Expression[];
    const end = bind(head, "end", op("add", inner.start, op("mul", rows!, length!)));
    const tests = steps.map((it) => op("eq", sumOf(it || []), length!));
    const isDense = bind(
      head,
      "isDense",
      allOf([...tests, op("lt", 0, rows!), op("lt", 0, length!), op("lt", end, SMALL)]),
    );
    const long = noted(
      { ...inner, end: bind(head, "end", op("select", isDense, op("small", end), inner.end)) },
      "it takes rows that lie end to end as one",
    );
    const once = op("select", isDense, op("iadd", outer.start, 1), outer.end);
    return [...head, { ...outer, end: once, body: [...outer.body.slice(0, -1), long], isCollapsed: true }];
  }

  function change(loop: For): Block | undefined {
    const [, inner] = nests.isRegular(loop) && !loop.isRare ? bandOf(loop, nests).loops : [];
    return inner && isInnermost(inner) ? collapsed(loop, inner) : undefined;
  }

  return changeLoops(region, change, withBody);
}
collapse.needs = ["flat", "scalar", "numeric", "machine"] as const;
