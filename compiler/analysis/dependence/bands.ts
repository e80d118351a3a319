// Perfect nests of loops, whose order can be changed.

import type { Block, For, Statement, Variable } from "../../ir/nodes.js";
import { expressionsOf, variablesOf } from "../../ir/rewrite.js";
import { assignedIn } from "../effects.js";
import { carriedBy } from "../varying.js";
import { Dependences, forPairs, inOrder, isSure, together } from "./dependence.js";
import { runsThrough } from "./lockstep.js";
import type { Nests } from "./nests.js";

export interface Band {
  /** Outermost first. The bounds of none depend on another. */
  readonly loops: readonly For[];
  /** The constants between them, which can move to the innermost. */
  readonly sunk: Block;
}

/** Gives the test whether a statement is a constant that has the same value anywhere later in an iteration of `loop`. */
export function movableIn(loop: For, nests: Nests): (statement: Statement) => boolean {
  const assigned = assignedIn(loop.body);
  const written = new Set(nests.accessesIn(loop.body).flatMap((it) => (it.isStore ? it.origins : [])));
  return (it) =>
    it.kind === "let" &&
    !it.variable.isMutable &&
    !variablesOf(it.value!).some((read) => assigned.has(read)) &&
    !nests.accessesIn([it]).some(({ origins }) => origins.some((origin) => written.has(origin)));
}

/** The longest band that starts with a loop. */
export function bandOf(outer: For, nests: Nests): Band {
  const [loops, sunk]: [For[], Statement[]] = [[outer], []];
  const isMovable = movableIn(outer, nests);
  const own: ReadonlySet<Variable> = nests.declaredIn(outer);
  for (;;) {
    const { body } = loops.at(-1)!;
    const inner = body.at(-1);
    const isFixed = (it: For): boolean =>
      !expressionsOf(it)
        .flatMap(variablesOf)
        .some((read) => own.has(read));
    if (!inner || !nests.isRegular(inner) || !isFixed(inner) || !body.slice(0, -1).every(isMovable))
      return { loops, sunk };
    loops.push(inner);
    sunk.push(...body.slice(0, -1));
  }
}

/** Whether loops of a band, from its outermost on, can run in another order around `body`. */
export function canReorder(loops: readonly For[], order: readonly For[], nests: Nests, body = loops[0]!.body): boolean {
  const [outer] = loops as [For];
  if (!runsThrough(outer) || carriedBy(outer).length > 0) return false;
  const dependences = new Dependences(nests, outer);
  const accesses = nests.accessesIn(body);
  // No access may come later than another in the old order, and earlier in the new.
  const reversals = loops.flatMap((was, n) =>
    order.flatMap((now, m) => {
      const [before, after] = [loops.slice(0, n), order.slice(0, m)];
      const isPossible = was !== now && !before.includes(now) && !after.includes(was);
      return isPossible ? [together(inOrder(before, was, "later"), inOrder(after, now, "earlier"))] : [];
    }),
  );
  return isSure(forPairs(accesses, accesses, (a, b) => reversals.map((it) => dependences.independence(a, b, it))));
}

/** The loops in the given order around the body of the band's innermost. */
export const nested = (order: readonly For[], body: Block): Block =>
  order.reduceRight<Block>((inner, loop) => [{ ...loop, body: inner }], body);
