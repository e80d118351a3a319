import { hintOf, isInvariant } from "../builder.js";
import type { Access, Counted, Statement } from "../ir.js";
import { accessesOf, escapes, statementsIn } from "../walk.js";
import { combine } from "./linear.js";
import type { Proof } from "./proof.js";
import type { Stream } from "./streams.js";

/** Whether two streams of one array never meet: on some axis, both stand still, at different indices. */
function areApart(a: Stream, b: Stream): boolean {
  return a.forms.some((form, axis) => {
    const gap = combine(form, -1, b.forms[axis]!);
    return a.factors[axis] === 0 && b.factors[axis] === 0 && gap.terms.size === 0 && gap.constant !== 0;
  });
}

/**
 * Why the turns of an innermost loop cannot run side by side, if they cannot. That different
 * arrays do not overlap, and that the strides suit, is checked for each call.
 */
export function obstacleToSimd(
  loop: Counted,
  streams: ReadonlyMap<Access, Stream>,
  { remaining }: Proof,
): string | undefined {
  const statements = statementsIn(loop.body);
  if (Math.abs(loop.step) !== 1) return `its step is ${loop.step}`;
  if (escapes(loop.body)) return "it can end early";
  if (statements.some((it) => it.kind === "check" && remaining.get(it)!.length > 0))
    return "an index keeps its own check";
  // Accesses under such a condition are proved only where it holds, so a mask cannot stand in for the branch.
  const needsBranch = (it: Statement): boolean =>
    it.kind === "if" && isInvariant(it.condition) && statementsIn([it]).flatMap(accessesOf).length > 0;
  if (statements.some((it) => needsBranch(it) && escapes([it]))) {
    return "it skips ahead on a condition that is the same for every turn";
  }
  const declared = new Set(statements.flatMap((it) => (it.kind === "declare" ? it.variable : [])));
  const carried = statements.find((it) => it.kind === "assign" && !declared.has(it.variable));
  if (carried?.kind === "assign") return `each turn needs the last one's ${hintOf(carried.variable.name)}`;
  if (!statements.flatMap(accessesOf).every((access) => streams.has(access)))
    return "an index does not move in even steps";

  const stored = statements.flatMap((it) => (it.kind === "store" ? streams.get(it.access)! : []));
  if (stored.length === 0) return "it stores nothing";
  const conflicts = (store: Stream): boolean =>
    !store.pace ||
    [...streams.values()].some((other) => other.array === store.array && other !== store && !areApart(store, other));
  const conflict = stored.find(conflicts);
  return conflict && `one turn may write an element of ${hintOf(conflict.array.name)} that another uses`;
}
