// Whether unroll-and-jam is legal: the inner loops of copies of a body are fused, and all else runs copy by copy.

import type { Block, Expression, For, Statement, Variable } from "../../ir/nodes.js";
import { assignedBy, expressionsOf, statementsIn, variablesOf } from "../../ir/rewrite.js";
import { factorOf, minus, plus, scaled, single } from "../affine.js";
import { carriedBy } from "../varying.js";
import { leadOf, type Conditions } from "./dependence.js";
import { variablesIn } from "./inequalities.js";
import { conditionsOfLockstep, runsThrough } from "./lockstep.js";
import { isInnermost, type Nests } from "./nests.js";

export interface Jam {
  readonly loop: For;
  readonly count: number;
  readonly shared: ReadonlySet<Statement>;
  /** The last shared loop, if it gets longer with each copy. They share the iterations of the first copy. */
  readonly triangle: For | undefined;
  /** How many iterations each copy lags behind the one before, in the only shared loop. */
  readonly skew: number;
}

/** The inner loops that the copies would share. */
export function sharedLoopsOf(loop: For, nests: Nests): Pick<Jam, "shared" | "triangle"> {
  const own = nests.declaredIn(loop);
  const shared = new Set<Statement>();
  const counters = new Set<Expression>();
  const isCommon = (node: Expression): boolean => {
    if (node.kind !== "variable")
      return node.kind === "constant" || (node.kind === "operation" && node.operands.every(isCommon));
    const definition = nests.definitions.get(node);
    return !node.isMutable && (!own.has(node) || counters.has(node) || (!!definition && isCommon(definition)));
  };
  const isCandidate = (it: Statement): it is For => nests.isRegular(it) && runsThrough(it) && isCommon(it.start);
  function grows({ end, step }: For): boolean {
    const form = nests.subscripts.formOf(end);
    const others =
      form &&
      variablesIn(form)
        .filter((it) => it !== loop.counter)
        .flatMap((it) => nests.subscripts.factorsOf(it));
    return step === 1 && !!form && factorOf(form, loop.counter) * loop.step > 0 && others!.every((it) => !own.has(it));
  }
  function visit(block: Block, isTop: boolean): For | undefined {
    for (const it of block.filter(isCandidate)) {
      const isTriangle = isTop && !isCommon(it.end) && grows(it);
      if (!isTriangle && !isCommon(it.end)) continue;
      shared.add(it);
      counters.add(it.counter);
      visit(it.body, false);
      if (isTriangle) return it;
    }
    return undefined;
  }
  return { shared, triangle: visit(loop.body, true) };
}

export function conditionsOfJam({ loop, count, shared, triangle, skew }: Jam, nests: Nests): Conditions {
  // Between shared loops lie segments, each of which one copy runs to its end before the next copy starts it.
  const segments = new Map<Statement, number>();
  let segment = 0;
  const visit = (block: Block): void => {
    for (const it of block) {
      if (shared.has(it)) {
        segment++;
        visit((it as For).body);
        segment++;
      } else for (const inner of statementsIn([it])) segments.set(inner, segment);
    }
  };
  visit(loop.body);

  const mentions = (it: Statement, variable: Variable): boolean =>
    assignedBy(it) === variable || expressionsOf(it).some((node) => variablesOf(node).includes(variable));
  const repeated = new Set(statementsIn([...shared].flatMap((it) => (it as For).body)));
  for (const variable of carriedBy(loop)) {
    const uses = [...segments.keys()].filter((it) => mentions(it, variable));
    if (uses.some((it) => repeated.has(it) || segments.get(it) !== segments.get(uses[0]!))) return undefined;
  }
  const [first] = shared as Set<For>;
  if (skew > 0 && (shared.size > 1 || triangle || !isInnermost(first!) || Math.abs(first!.step * loop.step) !== 1))
    return undefined;

  return conditionsOfLockstep(loop, nests, {
    count,
    isShared: (inner) => shared.has(inner),
    mayOvertake: (a, b) => segments.get(b.statement)! < segments.get(a.statement)!,
    given: ({ loops }) =>
      triangle && loops.includes(triangle)
        ? (one, other) => ({
            bounds: [minus(minus(one(nests.subscripts.formOf(triangle.end)!), other(single(triangle.counter))), 1)],
          })
        : undefined,
    ...(skew > 0 && {
      earlier: (inner) => (one, other) => ({
        bounds: [minus(scaled(plus(leadOf(one, other, inner), leadOf(one, other, loop), skew), -1), 1)],
      }),
    }),
  });
}
