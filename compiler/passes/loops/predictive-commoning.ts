// In a scalar innermost loop, takes an element that the iteration before has stored or loaded from a variable.
// A recurrence such as `a[i] = a[i - 1] + x` then no longer waits for memory.

import { Dependences, forPairs, inOrder, isSure, leadOf, type Relation } from "../../analysis/dependence/dependence.js";
import { isBoundsTest } from "../../analysis/dependence/lanes.js";
import { runsThrough } from "../../analysis/dependence/lockstep.js";
import { isInnermost, nestsOf, type Access } from "../../analysis/dependence/nests.js";
import { follows } from "../../analysis/dependence/recurrences.js";
import { assign, branch, constant, define, goesOn, load, storedAs, variable } from "../../ir/build.js";
import type { Block, Expression, For, Let, Region, Statement, Store, Variable } from "../../ir/nodes.js";
import { mapDeep } from "../../ir/rewrite.js";
import { mayFail } from "../../ir/traits.js";
import { changeLoops } from "./reordering.js";

/** More variables than this would not stay in registers. */
const MAX_CARRIED = 8;

export function commonPredictively(region: Region): Region {
  const nests = nestsOf(region);

  function carried(loop: For): Block {
    const own = nests.declaredIn(loop);
    const accesses = nests.accessesIn(loop.body);
    const sure = accesses.filter(
      ({ statement, place }) => loop.body.includes(statement) && !place.lanes && !own.has(place.buffer as Variable),
    );
    const dependences = new Dependences(nests, loop);
    const inSame: Relation = (first, second) => ({ zeros: [leadOf(first, second, loop)] });
    /** Whether no store comes between. */
    const reaches = (source: Access, use: Access): boolean => {
      const stores = accesses.filter(({ isStore }) => isStore);
      const isQuiet = (between: readonly Access[], relation: Relation): boolean =>
        isSure(forPairs(between, [use], (a, b) => [dependences.independence(a, b, relation)]));
      return (
        isQuiet(
          stores.filter(({ order }) => order > source.order),
          inOrder([], loop, "later", 1),
        ) &&
        isQuiet(
          stores.filter(({ order }) => order < use.order),
          inSame,
        )
      );
    };
    const inFirst = (node: Expression): Expression =>
      mapDeep(node, (it) =>
        it === loop.counter
          ? loop.start
          : own.has(it as Variable)
            ? inFirst(nests.definitions.get(it as Variable)!)
            : it,
      );

    const [head, loads, tail]: [Statement[], Statement[], Statement[]] = [[], [], []];
    const changes = new Map<Statement, Statement>();
    // Stores go first, since they are what an iteration waits for.
    for (const source of sure.toSorted((a, b) => Number(b.isStore) - Number(a.isStore))) {
      const value = source.isStore
        ? storedAs(source.place.dtype!, (source.statement as Store).value)
        : (source.statement as Let).variable;
      const isUse = (it: Access): boolean =>
        !it.isStore &&
        !changes.has(it.statement) &&
        isPlain(it.place.position) &&
        follows(it, source, loop, nests, 1) &&
        reaches(source, it);
      const use = value && changes.size < MAX_CARRIED ? sure.find(isUse) : undefined;
      if (!use) continue;
      const first = load({ ...use.place, position: inFirst(use.place.position) });
      const held = variable("last", first.type, true);
      head.push(define(held, constant(0)));
      loads.push(assign(held, first));
      tail.push(assign(held, value!));
      changes.set(use.statement, { ...(use.statement as Let), value: held });
    }
    const body = [...loop.body.map((it) => changes.get(it) ?? it), ...tail];
    return changes.size === 0 ? [loop] : [...head, branch(goesOn(loop.start, loop), loads), { ...loop, body }];

    /** Whether a position can be worked out before the loop. */
    function isPlain(node: Expression): boolean {
      if (node.kind !== "variable")
        return node.kind === "constant" || (node.kind === "operation" && node.operands.every(isPlain));
      return node === loop.counter || (!node.isMutable && (!own.has(node) || isPlain(nests.definitions.get(node)!)));
    }
  }

  // A guard in the loop might be what keeps the first load inside its array.
  const isSimple = (loop: For): boolean =>
    isInnermost(loop) &&
    nests.isRegular(loop) &&
    !loop.isRare &&
    runsThrough(loop) &&
    !loop.body.some((it) => mayFail(it) && isBoundsTest(it.test, nests));
  return changeLoops(region, (loop) => (isSimple(loop) ? carried(loop) : undefined));
}
commonPredictively.needs = ["flat", "numeric", "machine"] as const;
