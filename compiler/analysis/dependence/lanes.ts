// Whether the iterations of a loop, innermost or not, can be the lanes of vectors.

import { SHIFTS } from "../../ir/formats.js";
import type { Block, Expression, For, Statement } from "../../ir/nodes.js";
import { isEngineFunction } from "../../ir/operators.js";
import { blocksOf, nodesIn, statementsIn, variablesOf } from "../../ir/rewrite.js";
import { mayFail } from "../../ir/traits.js";
import { labelsLeft } from "../effects.js";
import { carriedBy } from "../varying.js";
import type { Conditions } from "./dependence.js";
import { conditionsOfLockstep, runsThrough } from "./lockstep.js";
import { isInnermost, type Access, type Nests } from "./nests.js";
import { reductionOf } from "./reductions.js";
import { splitByCounter, testFor } from "./streams.js";

const SCALAR_ONLY = new Set(["rem", "irem", "clz32"]);

/** Whether a condition may be what keeps an access in bounds, so that a masked lane must not make it. */
export function isBoundsTest(test: Expression, nests: Nests): boolean {
  const node = test.kind === "variable" ? nests.definitions.get(test) : test;
  if (node?.kind !== "operation") return false;
  return (
    node.operator === "inside" ||
    (node.type === "bool" && node.operands.some((it) => it.type === "bool" && isBoundsTest(it, nests)))
  );
}

/** Why a loop cannot have lanes, whatever its dependences. */
export function obstacleToLanes(loop: For, nests: Nests): string | undefined {
  const varying = nests.varyingIn(loop);
  const varies = (node: Expression): boolean => variablesOf(node).some((it) => varying.has(it));
  const isParting = (it: Statement): boolean => (it.kind === "if" && varies(it.test)) || labelsLeft([it]).size > 0;
  const checksUnderMask = (block: Block, isMasked: boolean): boolean =>
    block.some((it, n) => {
      const isUnder = isMasked || (it.kind !== "let" && labelsLeft(block.slice(0, n)).size > 0);
      const isTest = mayFail(it) ? isUnder : it.kind === "if" && isParting(it);
      return (
        (isTest && "test" in it && isBoundsTest(it.test, nests)) ||
        blocksOf(it).some((inner) => checksUnderMask(inner, isUnder || isParting(it)))
      );
    });

  if (!nests.isRegular(loop)) return "it does not count in small integers: count in whole steps";
  if (!runsThrough(loop)) return "it may end early: SIMD needs a loop that runs to its end";
  const running = carriedBy(loop).find((it) => !reductionOf(it, loop, nests));
  if (running) return `${running.name} carries a value from one iteration to the next`;
  if (statementsIn(loop.body).some((it) => it.kind === "for" && (varies(it.start) || varies(it.end))))
    return "the bounds of an inner loop move with it";
  if (checksUnderMask(loop.body, false))
    return "an index keeps its own check under a condition: read it before the condition, at a clamped index";
  const nodes = nodesIn(loop.body);
  if (nodes.some(({ type }) => type === "any")) return "it works on values other than numbers";
  for (const node of nodes) {
    if (node.kind !== "operation" || !varies(node)) continue;
    const { operator, operands } = node;
    if (isEngineFunction(operator)) {
      const advice = /^(exp|log|sin|cos|tanh|pow)$/.test(operator) ? ": mark the loop /** @fastMath */" : "";
      return `SIMD has no ${operator} with the same bits${advice}`;
    }
    if (SCALAR_ONLY.has(operator) || (SHIFTS.has(operator) && varies(operands[1]!)))
      return `SIMD has no ${operator.replace(/^i?rem$/, "remainder")}`;
  }
  const stores = nests.accessesIn(loop.body).filter(({ isStore }) => isStore);
  if (stores.some(({ place }) => nests.strideOf(place, loop) === 0)) return "its iterations write one element";
  const isScattered = ({ place, isStore }: Access): boolean =>
    varies(place.buffer) || (isStore && nests.strideOf(place, loop) === "irregular");
  return nests.accessesIn(loop.body).some(isScattered) ? "an index does not move evenly with the counter" : undefined;
}

export function conditionsOfLanes(loop: For, lanes: number, nests: Nests): Conditions {
  function fallback(a: Access, b: Access): Expression | undefined {
    if (!isInnermost(loop) || Math.abs(loop.step) !== 1 || a.place.buffer !== b.place.buffer) return undefined;
    const [store, other] = (a.isStore ? [a, b] : [b, a]).map(({ place }) =>
      splitByCounter(nests.termsOf(place.position), loop.counter, own),
    );
    return store && other && testFor(store, other, loop, lanes);
  }
  const own = nests.declaredIn(loop);
  return conditionsOfLockstep(loop, nests, {
    count: lanes,
    isShared: () => true,
    mayOvertake: (a, b) => b.order <= a.order,
    fallback,
  });
}
