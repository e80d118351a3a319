// When iterations of a loop may run side by side, with their inner loops in step: as lanes, or as jammed copies.

import type { Expression, For, Statement, Variable } from "../../ir/nodes.js";
import { statementsIn } from "../../ir/rewrite.js";
import { exits } from "../../ir/traits.js";
import { labelsLeft } from "../effects.js";
import {
  Dependences,
  forPairs,
  inOrder,
  isSure,
  leadOf,
  together,
  type Conditions,
  type Relation,
} from "./dependence.js";
import type { Access, AnyLoop, Nests } from "./nests.js";

export interface Lockstep {
  /** How many iterations run together. */
  readonly count: number;
  isShared(inner: AnyLoop): boolean;
  /** Whether, in one iteration of the shared loops, `b` of a later copy can come before `a` of an earlier one. */
  mayOvertake(a: Access, b: Access): boolean;
  /** What else is known when `b` overtakes. */
  given?(b: Access): Relation | undefined;
  /** What stands in for "`b` is in an earlier iteration of this shared loop". */
  earlier?(inner: For): Relation;
  /** Another way to keep a pair apart. */
  fallback?(a: Access, b: Access): Expression | undefined;
}

/** Whether a loop's iterations all run, unless a guard fails. Only then may they change places. */
export const runsThrough = (loop: Statement): boolean =>
  labelsLeft([loop]).size === 0 && !statementsIn([loop]).some(exits);

export function conditionsOfLockstep(loop: For, nests: Nests, lockstep: Lockstep): Conditions {
  const dependences = new Dependences(nests, loop);
  const later = inOrder([], loop, "later", lockstep.count - 1);

  /** The ways in which `b`, of a later iteration, comes first. */
  function overtakings(a: Access, b: Access): Relation[] {
    const [same, found]: [For[], Relation[]] = [[], []];
    const inStep =
      (loops: readonly For[]): Relation =>
      (first, second) => ({ zeros: loops.map((it) => leadOf(first, second, it)) });
    for (let depth = a.loops.indexOf(loop) + 1; ; depth++) {
      const inner = a.loops[depth];
      if (!inner || inner !== b.loops[depth] || !lockstep.isShared(inner)) break;
      if (inner.kind === "loop") return [...found, inStep(same)];
      found.push(lockstep.earlier?.(inner) ?? inOrder([...same], inner, "earlier"));
      same.push(inner);
    }
    return lockstep.mayOvertake(a, b) ? [...found, inStep(same)] : found;
  }

  /** One position that moves evenly is a new element in each iteration, whatever it starts from. */
  function isOwnElement({ place, loops }: Access, b: Access): boolean {
    const { position, buffer } = place;
    if (position !== b.place.position || buffer !== b.place.buffer || loops.at(-1) !== loop || b.loops.at(-1) !== loop)
      return false;
    const stride = nests.strideOf(place, loop);
    const isFixed =
      [position, buffer].every((it) => it.kind === "variable" && !it.isMutable) &&
      !nests.declaredIn(loop).has(buffer as Variable);
    return isFixed && typeof stride === "number" && stride !== 0 && Math.abs(stride) < 2 ** 16;
  }

  function conditionsOf(a: Access, b: Access): Conditions[] {
    if (isOwnElement(a, b)) return [];
    const ways = overtakings(a, b);
    const atAll = ways.length === 0 ? [] : dependences.independence(a, b, later);
    if (isSure(atAll)) return [];
    const given = lockstep.given?.(b);
    const each = ways.map((way) => dependences.independence(a, b, together(later, way, ...(given ? [given] : []))));
    if (each.every(isSure)) return [];
    if (atAll || each.every(Boolean)) return atAll ? [atAll] : each;
    const test = lockstep.fallback?.(a, b);
    return [test && [test]];
  }

  const accesses = nests.accessesIn(loop.body);
  return forPairs(accesses, accesses, conditionsOf);
}
