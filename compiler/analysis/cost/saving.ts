// How many nanoseconds WebAssembly should save on one run of a region, as an expression of what it captures.

import { allOf, op } from "../../ir/build.js";
import type { Expression, For, Region, Statement } from "../../ir/nodes.js";
import { isApproximated, isEngineFunction } from "../../ir/operators.js";
import { expressionsOf, nodesOf, statementsIn } from "../../ir/rewrite.js";
import { hasLoop, isLoop } from "../effects.js";
import { isRounding, likelyIntegers } from "../indices.js";
import { totalOf, type Weigh } from "./work.js";

// As measured on simple loops. Only their ratio to the cost of a copy matters.
const ACCESS_NS = 0.3;
const OPERATION_NS = 0.06;
const DIVISION_NS = 1.5;
/** Twice what it takes, since it is the one operation that machine code does not speed up. */
const ENGINE_NS = 25;
/** What a call of the engine's `exp` or its like costs more from WebAssembly. */
const IMPORT_NS = 2;
/** What it costs more there to make an index of a rounded double, and to guard it. */
const CONVERSION_NS = 0.5;
const APPROXIMATION_SAVES_NS = 6;
const SCALAR_SAVES = 0.3;
const VECTOR_SAVES = 0.75;
/** As written, such a loop waits for memory or for a running sum, and takes several times as long as its operations. */
const REORDERING_SAVES = 2.5;

function savingOf(statement: Statement, share: number, isFastMath = false): number {
  const costs = expressionsOf(statement)
    .flatMap((it) => nodesOf(it))
    .map((node) => {
      if (node.kind !== "operation") return node.kind === "load" ? ACCESS_NS * share : 0;
      if (isEngineFunction(node.operator))
        return isFastMath && isApproximated(node.operator) ? APPROXIMATION_SAVES_NS : -IMPORT_NS;
      return ["inside", "index", "both", "iadd", "imul"].includes(node.operator) ? 0 : OPERATION_NS * share;
    });
  return costs.reduce((sum, cost) => sum + cost, statement.kind === "store" ? ACCESS_NS * share : 0);
}

/** About how many nanoseconds a statement takes as scalar code. */
export function weightOf(statement: Statement): number {
  const operators = expressionsOf(statement).flatMap((it) => (it.kind === "operation" ? [it.operator] : []));
  if (operators.some(isEngineFunction)) return ENGINE_NS;
  return operators.some((it) => it === "div" || it === "sqrt") ? DIVISION_NS : savingOf(statement, 1);
}

const keyOf = ({ site }: Statement): string => JSON.stringify(site);

/** The places in the source of the loops that are in, or are, one of these. */
function sitesWithin({ body }: Region, isChosen: (loop: For) => boolean): Set<string> {
  return new Set(
    statementsIn(statementsIn(body).filter((it) => it.kind === "for" && isChosen(it)))
      .filter(isLoop)
      .map(keyOf),
  );
}

/** What WebAssembly saves on one run of each statement. `finished` is what the passes have made of the region. */
export function savingsIn(region: Region, finished: Region): Weigh {
  const vectors = sitesWithin(finished, (it) => it.copy === "vector");
  const reordered = sitesWithin(
    finished,
    (it) => !it.isRare && !!(it.isMoved || it.jammed || (it.copy === "vector" && hasLoop(it.body))),
  );
  const shareOf = (loop: Statement): number =>
    reordered.has(keyOf(loop)) ? REORDERING_SAVES : vectors.has(keyOf(loop)) ? VECTOR_SAVES : SCALAR_SAVES;
  const indices = likelyIntegers(region);
  return (it, loop) => {
    const isIndex = it.kind === "let" && it.value && isRounding(it.value) && indices.has(it.variable);
    return savingOf(it, loop ? shareOf(loop) : SCALAR_SAVES, region.isFastMath) - (isIndex ? CONVERSION_NS : 0);
  };
}

/** Appends to `block` what computes the saving, and gives it. */
export function estimateSaving(region: Region, finished: Region, block: Statement[]): Expression {
  const saving = totalOf(region.body, savingsIn(region, finished), block);
  if (sitesWithin(finished, (it) => !!(it.isRare && it.isMoved)).size === 0) return saving;
  const firstAxes = region.memories.flatMap(({ stride }) => (stride?.role === "stride" ? [op("eq", stride, 1)] : []));
  return op("mul", saving, op("select", allOf(firstAxes), (2 * REORDERING_SAVES) / VECTOR_SAVES, 1));
}

/** The same for the nanoseconds of the loops that threads can share. */
export function estimateShared(region: Region, finished: Region, block: Statement[]): Expression {
  const shared = sitesWithin(finished, (it) => !!it.isParallel);
  return totalOf(region.body, (it, loop) => (loop && shared.has(keyOf(loop)) ? weightOf(it) : 0), block);
}
