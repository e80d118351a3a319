// Within the straight code of a loop, takes an element that was just loaded or stored from its variable,
// and drops a store that a later one overwrites unseen.

import { Dependences, isSure } from "../../analysis/dependence/dependence.js";
import { runsThrough } from "../../analysis/dependence/lockstep.js";
import { nestsOf, type Access } from "../../analysis/dependence/nests.js";
import { isLoop } from "../../analysis/effects.js";
import { storedAs } from "../../ir/build.js";
import type { Block, Expression, Let, Region, Statement, Store } from "../../ir/nodes.js";
import { mapBlocks } from "../../ir/rewrite.js";
import { relyingOnNoalias } from "./reordering.js";

/** The most elements that are kept track of. */
const MAX_KNOWN = 48;

const isSame = ({ place: a }: Access, { place: b }: Access): boolean =>
  a.buffer === b.buffer && a.position === b.position;

export function forwardStores(region: Region): Region {
  const nests = nestsOf(region);
  const dependences = new Dependences(nests, []);
  const areApart = (a: Access, b: Access): boolean => isSure(dependences.independence(a, b));
  let isChanged = false;

  function straight(block: Block): Block {
    const changes = new Map<Statement, Block>();
    let known: [Access, Expression][] = [];
    /** The stores that nothing has seen yet. */
    let unseen: Access[] = [];
    for (const it of block) {
      const accesses = nests.accessesIn([it]);
      const own = accesses[0]?.statement === it ? accesses[0] : undefined;
      const value = own && !own.isStore ? known.find(([other]) => isSame(own, other))?.[1] : undefined;
      if (value) {
        changes.set(it, [{ ...(it as Let), value }]);
        continue;
      }
      if (isLoop(it) || (it.kind !== "let" && !runsThrough(it))) [known, unseen] = [[], []];
      const dead = own?.isStore && unseen.find((other) => isSame(own, other));
      if (dead) changes.set(dead.statement, []);
      for (const access of accesses) {
        unseen = unseen.filter((other) => other !== dead && (access.isStore || areApart(other, access)));
        if (access.isStore) known = known.filter(([other]) => areApart(other, access));
      }
      const held = own && (own.isStore ? storedAs(own.place.dtype!, (it as Store).value) : (it as Let).variable);
      if (held) known = [...known.slice(-MAX_KNOWN), [own, held]];
      if (own?.isStore) unseen = [...unseen.slice(-MAX_KNOWN), own];
    }
    isChanged ||= changes.size > 0;
    return block.flatMap((it) => changes.get(it) ?? visit(it, true));
  }

  function visit(it: Statement, isInLoop: boolean): Statement {
    if (it.kind === "for" && it.copy) return it;
    return mapBlocks(it, (block) =>
      isInLoop || isLoop(it) ? straight(block) : block.map((inner) => visit(inner, false)),
    );
  }

  const body = region.body.map((it) => visit(it, false));
  return isChanged ? relyingOnNoalias(region, body) : region;
}
forwardStores.needs = ["flat", "scalar", "numeric", "machine"] as const;
