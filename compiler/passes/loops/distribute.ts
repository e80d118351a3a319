// Gives an inner loop an outer loop of its own, where `interchange` or `tile` can then improve the two.

import { rereadsOf, walksBetter } from "../../analysis/cost/locality.js";
import { canReorder, movableIn } from "../../analysis/dependence/bands.js";
import { Dependences, forPairs, inOrder, isSure } from "../../analysis/dependence/dependence.js";
import { runsThrough } from "../../analysis/dependence/lockstep.js";
import { nestsOf } from "../../analysis/dependence/nests.js";
import { assignedIn, declaredIn } from "../../analysis/effects.js";
import { carriedBy } from "../../analysis/varying.js";
import type { Block, Expression, For, Region, Statement } from "../../ir/nodes.js";
import { clone, expressionsOf, nodesIn, variablesOf } from "../../ir/rewrite.js";
import { mayFail } from "../../ir/traits.js";
import { noted, changeLoops } from "./reordering.js";

export function distribute(region: Region): Region {
  const nests = nestsOf(region);

  /** The statements that each new loop runs, but for the constants that all can have. */
  function partsOf(loop: For): Block[] | undefined {
    const own: ReadonlySet<Expression> = nests.declaredIn(loop);
    const isWanted = (it: Statement): boolean =>
      nests.isRegular(it) &&
      !expressionsOf(it)
        .flatMap(variablesOf)
        .some((read) => own.has(read)) &&
      (walksBetter(loop, it, nests) || rereadsOf(loop, it, nests).length > 0);
    const wanted = loop.body.filter(isWanted);
    if (wanted.length === 0 || !runsThrough(loop) || carriedBy(loop).length > 0) return undefined;
    const isMovable = movableIn(loop, nests);
    const parts: Statement[][] = [];
    for (const it of loop.body.filter((each) => !isMovable(each))) {
      const isNew = parts.length === 0 || wanted.includes(it) || wanted.includes(parts.at(-1)![0]!);
      if (isNew) parts.push([it]);
      else parts.at(-1)!.push(it);
    }
    // A guard must stay before the accesses that it protects, and a variable with those who use it.
    const shared = loop.body.filter(isMovable);
    const isAlone = (part: Block): boolean => {
      const others = [...shared, ...parts.filter((it) => it !== part).flat()];
      const used = new Set<Expression>([...nodesIn(others), ...assignedIn(others)]);
      return !part.some(mayFail) && ![...declaredIn(part)].some((it) => used.has(it));
    };
    if (parts.length < 2 || !parts.every(isAlone)) return undefined;
    const dependences = new Dependences(nests, loop);
    const keepsOrder = (part: Block, n: number): boolean =>
      isSure(
        forPairs(nests.accessesIn(part), nests.accessesIn(parts.slice(0, n).flat()), (a, b) => [
          dependences.independence(a, b, inOrder([], loop, "later")),
        ]),
      );
    const isFree = (inner: Statement): boolean =>
      canReorder([loop, inner as For], [inner as For, loop], nests, [inner]);
    return parts.every(keepsOrder) && wanted.some(isFree) ? parts.map((part) => [...shared, ...part]) : undefined;
  }

  return changeLoops(region, (loop) => {
    const parts = nests.isRegular(loop) && !loop.isRare ? partsOf(loop) : undefined;
    return parts?.flatMap((body) => clone([noted({ ...loop, body }, "it is split into several loops")]));
  });
}
distribute.needs = ["flat", "scalar", "numeric", "machine"] as const;
