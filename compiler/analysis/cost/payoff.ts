// Foretells whether the runtime will choose a region's WebAssembly for large arrays, so that a build reports what will run.

import { widthOf } from "../../../src/runtime/dtype-table.js";
import { COPY_NS_PER_BYTE, FAR_NS_PER_BYTE } from "../../../src/runtime/kernels/copies.js";
import { LIST_NS_PER_ITEM } from "../../../src/runtime/kernels/runner.js";
import type { Block, Expression, Memory, Region, Statement, Variable } from "../../ir/nodes.js";
import { blocksOf, operandsOf, placeOf } from "../../ir/rewrite.js";
import { Forms, minus } from "../affine.js";
import { variablesIn } from "../dependence/inequalities.js";
import { declaredIn, definitionsIn, jumpsOut } from "../effects.js";
import { savingsIn } from "./saving.js";
import { UNKNOWN_TRIPS } from "./work.js";

/** Where WebAssembly is faster than JavaScript: on any large arrays, on those that need no copy, or on none. */
export interface Payoff {
  readonly when: "always" | "inArena" | "never";
  /** The arrays of whose size the loops show nothing, since data gives their indices. They are taken to be small. */
  readonly unsized: readonly Memory[];
  /** Whether it gains too little to pay for a copy that outgrows the caches. */
  readonly needsCache: boolean;
}

const LARGE = 1000;
/** A copy also has a fixed cost, so a tie goes to JavaScript. */
const MARGIN = 1.05;

/** A loop over a strip, as from `width - 16` to `width`, has few trips, though it may reach far into its array. */
function tripsOf(loop: Statement, forms: Forms): number {
  if (loop.kind !== "for") return loop.kind === "loop" && !loop.isPartition ? UNKNOWN_TRIPS : 1;
  const [start, end] = [forms.of(loop.start), forms.of(loop.end)];
  const span = start && end && minus(end, start);
  const trips = loop.copy ? 0 : span && variablesIn(span).length === 0 ? span.constant / loop.step : LARGE;
  return jumpsOut(loop.body) ? Math.min(trips, UNKNOWN_TRIPS) : trips;
}

const copyNsPerElement = ({ kind, dtype = "float64" }: Memory): number =>
  kind === "view" || kind === "typed" ? widthOf(dtype) * COPY_NS_PER_BYTE : LIST_NS_PER_ITEM;

/** An array is taken to be as large as the part that the counters reach. Native code copies nothing. */
export function payoffOf(region: Region, finished: Region, isNative: boolean): Payoff {
  const [weigh, definitions, inputs] = [
    savingsIn(region, finished),
    definitionsIn(region.body),
    declaredIn(region.entry),
  ];
  const forms = new Forms(definitions);
  const [trips, sizes, written] = [new Map<Variable, number>(), new Map<Expression, number>(), new Set<Expression>()];

  /** An expression and what it is worked out from, up to loads. */
  function sourcesOf(root: Expression): Expression[] {
    const sources = new Set([root]);
    for (const it of sources) {
      const definition = it.kind === "variable" && definitions.get(it);
      for (const next of definition ? [definition] : it.kind === "load" ? [] : operandsOf(it)) sources.add(next);
    }
    return [...sources];
  }

  /** Whether a product is that of an index from outside and a stride, as in the row of a loop that is left as written. */
  function picksRow(node: Expression): boolean {
    if (node.kind !== "operation" || !node.operands.some((it) => it.kind === "variable" && it.role === "stride"))
      return false;
    const given = sourcesOf(node).filter(
      (it) => it.kind === "load" || (it.kind === "variable" && !it.role && !definitions.has(it)),
    );
    return given.length > 0 && given.every((it) => it.kind === "variable" && inputs.has(it));
  }

  /** All of an array is copied, even for one row. */
  function sizeReachedBy(position: Expression): number {
    const sources = sourcesOf(position);
    const whole = sources.some(picksRow) ? LARGE : 1;
    return [...trips].reduce((size, [counter, count]) => size * (sources.includes(counter) ? count : 1), whole);
  }

  function savingOf(block: Block, loop: Statement | undefined): number {
    let saving = 0;
    for (const it of block) {
      const [place, runs] = [placeOf(it), it.kind === "if" ? 1 / 2 : tripsOf(it, forms)];
      if (place) sizes.set(place.buffer, Math.max(sizes.get(place.buffer) ?? 0, sizeReachedBy(place.position)));
      if (it.kind === "store") written.add(it.buffer);
      if (it.kind === "for") trips.set(it.counter, it.end.kind === "constant" ? runs : LARGE);
      const around = it.kind === "for" || it.kind === "loop" ? it : loop;
      saving += weigh(it, loop);
      for (const inner of runs > 0 ? blocksOf(it) : []) saving += runs * savingOf(inner, around);
    }
    return saving;
  }

  const saving = savingOf(region.body, undefined);
  const copies = region.memories.map(
    (it) => (sizes.get(it.buffer) ?? 0) * copyNsPerElement(it) * (written.has(it.buffer) ? 2 : 1),
  );
  const copyNs = copies.reduce((sum, ns) => sum + ns, 0);
  const when = saving <= 0 ? "never" : isNative || saving > MARGIN * copyNs ? "always" : "inArena";
  // The frames of a stack are too large to pass through in blocks.
  const isWhole = (it: Memory, n: number): boolean =>
    !finished.memories[n]!.blocks || sizes.get(it.buffer)! > LARGE ** 2;
  const farNs = region.memories.reduce(
    (sum, it, n) => sum + copies[n]! * (isWhole(it, n) ? FAR_NS_PER_BYTE / COPY_NS_PER_BYTE : 1),
    0,
  );
  return {
    when,
    needsCache: !isNative && saving < MARGIN * farNs,
    unsized: region.memories.filter(({ kind, buffer }) => kind === "view" && sizes.get(buffer) === 1),
  };
}
