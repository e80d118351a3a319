// The values that one iteration of an innermost loop hands to the next.

import type { Expression, For, Let, Store, Variable } from "../../ir/nodes.js";
import { factorOf, minus, plus } from "../affine.js";
import { carriedBy } from "../varying.js";
import { Dependences } from "./dependence.js";
import { variablesIn } from "./inequalities.js";
import type { Access, AnyLoop, Nests } from "./nests.js";

export interface Recurrence {
  readonly from: Variable;
  readonly to: Expression;
  readonly isInMemory: boolean;
}

/** Whether `next` always touches the element that `first` did so many iterations before. */
export function follows(next: Access, first: Access, loop: For, nests: Nests, iterations: number): boolean {
  if (next.place.buffer !== first.place.buffer) return false;
  const own = nests.declaredIn(loop);
  const axes = new Dependences(nests, loop).axesOf(next, first);
  const isPlain = (term: Variable): boolean =>
    term === loop.counter || nests.subscripts.factorsOf(term).every((it) => !own.has(it));
  return (
    axes.length > 0 &&
    axes.every(([one, other]) => {
      const gap = plus(minus(one, other), factorOf(one, loop.counter) * loop.step * iterations);
      return variablesIn(one).every(isPlain) && variablesIn(gap).length === 0 && gap.constant === 0;
    })
  );
}

export function recurrencesOf(loop: AnyLoop, nests: Nests): Recurrence[] {
  const found: Recurrence[] = carriedBy(loop).map((it) => ({ from: it, to: it, isInMemory: false }));
  if (loop.kind !== "for") return found;
  const accesses = nests.accessesIn(loop.body);
  for (const store of accesses.filter(({ isStore }) => isStore)) {
    for (const load of accesses.filter((it) => !it.isStore && follows(it, store, loop, nests, 1))) {
      const [from, to] = [(load.statement as Let).variable, (store.statement as Store).value];
      found.push({ from, to, isInMemory: store.place.position !== load.place.position });
    }
  }
  return found;
}
