// Keeps an element that every iteration of an innermost loop uses in a variable, and stores it once at the end.

import { Dependences, forPairs, isSure } from "../../analysis/dependence/dependence.js";
import { runsThrough } from "../../analysis/dependence/lockstep.js";
import { isInnermost, nestsOf, type Access } from "../../analysis/dependence/nests.js";
import { assign, branch, constant, define, goesOn, load, storedAs, variable } from "../../ir/build.js";
import type { Block, For, Let, Region, Statement, Store, Variable } from "../../ir/nodes.js";
import { mapBlocks } from "../../ir/rewrite.js";
import { changeLoops } from "./reordering.js";

export function promoteScalars(region: Region): Region {
  const nests = nestsOf(region);

  function promoted(loop: For): Block {
    const own = nests.declaredIn(loop);
    const accesses = nests.accessesIn(loop.body);
    const dependences = new Dependences(nests, loop);
    const firstJump = loop.body.findIndex((it) => it.kind !== "let" && !runsThrough(it));
    const sure = new Set(firstJump < 0 ? loop.body : loop.body.slice(0, firstJump));
    const [head, loads, stores]: [Statement[], Statement[], Statement[]] = [[], [], []];
    const changes = new Map<Statement, Statement>();

    for (const { place, statement } of accesses) {
      const { buffer, position, dtype } = place;
      if (changes.has(statement) || !sure.has(statement) || [buffer, position].some((it) => own.has(it as Variable)))
        continue;
      const isSame = (it: Access): boolean => it.place.buffer === buffer && it.place.position === position;
      const [group, others] = [accesses.filter(isSame), accesses.filter((it) => !isSame(it))];
      const isWritten = group.some(({ isStore }) => isStore);
      // To store an element that the source might have left alone could undo another thread's write.
      const isSafe =
        !isWritten ||
        (runsThrough(loop) && dtype !== "uint8clamped" && group.some((it) => it.isStore && sure.has(it.statement)));
      if (!isSafe || !isSure(forPairs(group, others, (a, b) => [dependences.independence(a, b)]))) continue;
      const element = load({ buffer, position, dtype });
      const held = variable((buffer as Variable).name.replace(/_data$/, ""), element.type, true);
      head.push(define(held, constant(0)));
      loads.push(assign(held, element));
      if (isWritten) stores.push({ kind: "store", buffer, position, dtype, value: held });
      for (const it of group)
        changes.set(
          it.statement,
          it.isStore
            ? assign(held, storedAs(dtype!, (it.statement as Store).value)!)
            : { ...(it.statement as Let), value: held },
        );
    }
    if (changes.size === 0) return [loop];
    const rewritten = (block: Block): Block => block.map((it) => changes.get(it) ?? mapBlocks(it, rewritten));
    const runs = goesOn(loop.start, loop);
    return [...head, branch(runs, loads), { ...loop, body: rewritten(loop.body) }, branch(runs, stores)];
  }

  return changeLoops(region, (loop) => (isInnermost(loop) ? promoted(loop) : undefined));
}
promoteScalars.needs = ["flat", "scalar", "numeric", "machine"] as const;
