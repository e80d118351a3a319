// Where an innermost loop reads one element throughout, and writes that element in a single iteration, as
// Floyd and Warshall's does, runs the iterations before it, that one, and those after it in turn. Each part can have vectors.

import { expressionOfForm, factorOf, fixed, minus, replaced, scaled, type Form } from "../../analysis/affine.js";
import { Dependences, isSure } from "../../analysis/dependence/dependence.js";
import { variablesIn } from "../../analysis/dependence/inequalities.js";
import { obstacleToLanes } from "../../analysis/dependence/lanes.js";
import { isInnermost, nestsOf } from "../../analysis/dependence/nests.js";
import { bind, constant, op, variable } from "../../ir/build.js";
import type { Block, Expression, For, Region, Statement } from "../../ir/nodes.js";
import { withBody } from "../../ir/rewrite.js";
import { changeLoops, counting } from "./reordering.js";

export function splitAtAlias(region: Region): Region {
  const nests = nestsOf(region);

  /** The value of the counter at which the two meet. */
  function meetingIn(loop: For): Form | undefined {
    const [accesses, dependences, own] = [
      nests.accessesIn(loop.body),
      new Dependences(nests, loop),
      nests.declaredIn(loop),
    ];
    for (const load of accesses.filter((it) => !it.isStore && nests.strideOf(it.place, loop) === 0)) {
      for (const store of accesses.filter(
        (it) => it.isStore && it.place.buffer === load.place.buffer && !isSure(dependences.independence(it, load)),
      )) {
        const gap = dependences
          .axesOf(store, load)
          .map(([a, b]) => minus(a, b))
          .find((it) => Math.abs(factorOf(it, loop.counter)) === 1);
        const at = gap && scaled(replaced(gap, loop.counter, fixed(0)), -factorOf(gap, loop.counter));
        if (at && variablesIn(at).every((it) => it.type === "int" && !own.has(it))) return at;
      }
    }
    return undefined;
  }

  function split(loop: For, meeting: Form): Block {
    const [head, body]: [Statement[], Statement[]] = [[], []];
    const within = (value: Expression): Expression => op("max", loop.start, op("min", loop.end, value));
    const at = bind(head, "at", within(op("toInt32", expressionOfForm(meeting))));
    const past = bind(head, "past", within(op("iadd", at, 1)));
    const counter = variable("part", "int");
    const pick = (first: Expression, second: Expression, third: Expression): Expression =>
      op("select", op("eq", counter, 0), first, op("select", op("eq", counter, 1), second, third));
    const [start, end] = [
      op("max", loop.start, pick(loop.start, at, past)),
      op("min", loop.end, pick(at, past, loop.end)),
    ];
    body.push({ ...loop, start, end });
    return [...head, counting(counter, constant(3), body)];
  }

  function change(loop: For): Block | undefined {
    const meeting = loop.step === 1 && !loop.isRare && isInnermost(loop) && nests.isRegular(loop) && meetingIn(loop);
    return meeting && !obstacleToLanes(loop, nests) ? split(loop, meeting) : undefined;
  }

  return changeLoops(region, change, withBody);
}
splitAtAlias.needs = ["flat", "scalar", "numeric", "machine"] as const;
