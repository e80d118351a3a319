// Lets each part of a parallel loop reduce into a variable of its own, where that keeps the bits.

import type { Nests } from "../../analysis/dependence/nests.js";
import { updatesOf, testsOfInts, type Updates } from "../../analysis/dependence/reductions.js";
import { isBounded } from "../../analysis/intervals.js";
import { carriedBy } from "../../analysis/varying.js";
import { assign, bind, constant, define, op } from "../../ir/build.js";
import type { Block, Expression, For, Statement, Variable } from "../../ir/nodes.js";
import { blocksOf, substitute, variablesOf } from "../../ir/rewrite.js";

export interface Totals {
  readonly chains: readonly Updates[];
  /** They hold, before the nest, if the parts may be joined. */
  readonly tests: readonly Expression[];
  /** Whether ties make the order of the iterations matter, so that only the outermost loop may be cut. */
  readonly isOrdered: boolean;
}

const MAX_TOTALS = 8;

/** The most that one run of a nest adds to a sum, if it adds only integers. */
function mostOf({ terms }: Updates, nest: For, nests: Nests): Expression | undefined {
  function tripsOf(loop: Statement): Expression | undefined {
    if (loop.kind !== "for") return loop.kind !== "loop" ? constant(1) : loop.isPartition ? constant(2) : undefined;
    const [ends, bounds] = [[loop.end, loop.start] as const, nests.intervals.of(loop.counter)];
    if (ends.flatMap(variablesOf).every((it) => it.type !== "any" && !nests.declaredIn(nest).has(it)))
      return op("add", op("abs", op("sub", ...ends)), 1);
    return isBounded(bounds) ? constant(bounds.high - bounds.low + 1) : undefined;
  }
  /** `null` stands for nothing at all. */
  function total(block: Block): Expression | undefined | null {
    const parts = block.map((it): Expression | undefined | null => {
      const term = it.kind === "let" ? terms.get(it.variable) : undefined;
      const bounds = term && nests.intervals.of(term);
      if (term) return isBounded(bounds) ? constant(Math.max(-bounds.low, bounds.high)) : undefined;
      const inside = total(blocksOf(it).flat());
      const trips = inside && tripsOf(it);
      return trips && op("mul", trips, inside);
    });
    return parts.reduce((a, b) => (a === null ? b : b === null ? a : a && b && op("add", a, b)), null);
  }
  return total([nest]) ?? undefined;
}

/** The variables that a nest carries, if each is an exact reduction. */
export function totalsOf(nest: For, nests: Nests): Totals | undefined {
  const chains = carriedBy(nest).map((it) => (it.type === "any" ? undefined : updatesOf(it, nest)));
  if (chains.length > MAX_TOTALS || !chains.every((it) => it !== undefined)) return undefined;
  const tests: Expression[] = [];
  for (const chain of chains) {
    const { variable, operator } = chain;
    if (operator === "add") {
      const most = mostOf(chain, nest, nests);
      if (!most) return undefined;
      tests.push(op("isInteger", variable), op("le", op("add", op("abs", variable), most), 2 ** 52));
    }
    tests.push(...testsOfInts(chain));
  }
  return { chains, tests, isOrdered: chains.some(({ operator }) => operator === "larger" || operator === "smaller") };
}

/** What a part after the first starts from. */
function neutralOf({ operator }: Updates, start: Expression): Expression {
  if (operator === "add") return op("select", op("truthy", start), 0, start);
  return operator === "iadd" || operator === "xor" ? constant(0) : start;
}

/** Gives what makes the body of a part. `head` runs before the parts. */
export function partial({ chains }: Totals, head: Statement[]): (body: Block, isFirst: Expression) => Block {
  const starts = chains.map(({ variable }) => bind(head, variable.name, variable));
  return (body, isFirst) => {
    if (chains.length === 0) return body;
    const owns = chains.map(({ variable }): Variable => ({ ...variable }));
    return [
      ...chains.map((it, n) => define(owns[n]!, op("select", isFirst, starts[n]!, neutralOf(it, starts[n]!)))),
      ...substitute(body, new Map(chains.map(({ variable }, n) => [variable, owns[n]!]))),
      ...chains.map(({ variable, operator }, n) =>
        assign(variable, op("select", isFirst, owns[n]!, op(operator, variable, owns[n]!))),
      ),
    ];
  };
}
