// How many nanoseconds WebAssembly should save on one run of a region, as an expression of what it captures.

import { allOf, bind, constant, op } from "../ir/build.js";
import type { Block, Expression, For, Region, Statement, Variable } from "../ir/nodes.js";
import { isApproximated, isEngineFunction, isNumeric } from "../ir/operators.js";
import { expressionsOf, mapOperands, nodesOf, operandsOf, statementsIn } from "../ir/rewrite.js";
import { declaredIn, definitionsIn, hasLoop, isLoop, jumpsOut } from "./effects.js";
import { isRounding, likelyIntegers } from "./indices.js";

// As measured on simple loops. Only their ratio to the cost of a copy matters.
const ACCESS_NS = 0.3;
const OPERATION_NS = 0.06;
/** What a call of the engine's `exp` or its like costs more from WebAssembly. */
const IMPORT_NS = 2;
/** What it costs more there to make an index of a rounded double, and to guard it. */
const CONVERSION_NS = 0.5;
const APPROXIMATION_SAVES_NS = 6;
const SCALAR_SAVES = 0.3;
const VECTOR_SAVES = 0.75;
/** As written, such a loop waits for memory or for a running sum, and takes several times as long as its operations. */
const REORDERING_SAVES = 2.5;

/** The iterations of a loop whose count cannot be told on entry. */
const UNKNOWN_TRIPS = 8;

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

const keyOf = ({ site }: Statement): string => JSON.stringify(site);

/** The places in the source of the loops that are in, or are, one of these. */
function sitesWithin({ body }: Region, isChosen: (loop: For) => boolean): Set<string> {
  return new Set(
    statementsIn(statementsIn(body).filter((it) => it.kind === "for" && isChosen(it)))
      .filter(isLoop)
      .map(keyOf),
  );
}

/** Appends to `block` what computes the saving, and gives it. `finished` is what the passes have made of the region. */
export function estimateSaving(region: Region, finished: Region, block: Statement[]): Expression {
  const vectors = sitesWithin(finished, (it) => it.copy === "vector");
  const reordered = sitesWithin(
    finished,
    (it) => !it.isRare && !!(it.isMoved || it.jammed || (it.copy === "vector" && hasLoop(it.body))),
  );
  const shareOf = (loop: Statement): number =>
    reordered.has(keyOf(loop)) ? REORDERING_SAVES : vectors.has(keyOf(loop)) ? VECTOR_SAVES : SCALAR_SAVES;
  const { entry, body } = region;
  const definitions = definitionsIn(body);
  const indices = likelyIntegers(region);
  const known = new Map<Variable, Expression | undefined>(
    [...declaredIn(entry)].map((it) => [it, isNumeric(it.type) ? it : undefined]),
  );

  function onEntry(node: Expression, depth = 0): Expression | undefined {
    if (node.kind === "constant") return node;
    if (node.kind === "variable") {
      const definition = definitions.get(node);
      if (!known.has(node)) known.set(node, definition && depth < 32 ? onEntry(definition, depth + 1) : undefined);
      return known.get(node);
    }
    if (node.kind !== "operation" || !operandsOf(node).every((it) => onEntry(it, depth))) return undefined;
    return bind(
      block,
      "size",
      mapOperands(node, (it) => onEntry(it, depth)!),
    );
  }

  function tripsOf(loop: Statement): Expression {
    const [start, end] = loop.kind === "for" ? [onEntry(loop.start), onEntry(loop.end)] : [];
    if (loop.kind !== "for" || !start || !end) return constant(UNKNOWN_TRIPS);
    known.set(loop.counter, bind(block, "middle", op("div", op("add", start, end), 2)));
    const trips = op("div", op("sub", end, start), loop.step);
    return jumpsOut(loop.body) ? op("min", trips, UNKNOWN_TRIPS) : trips;
  }

  function total(statements: Block, share: number): [number, Expression[]] {
    let flat = 0;
    const loops: Expression[] = [];
    for (const it of statements) {
      flat += savingOf(it, share, region.isFastMath);
      if (it.kind === "let" && it.value && isRounding(it.value) && indices.has(it.variable)) flat -= CONVERSION_NS;
      if (it.kind === "for" || it.kind === "loop") {
        loops.push(op("mul", tripsOf(it), sum(total(it.body, shareOf(it)))));
        continue;
      }
      for (const inner of it.kind === "if" ? [it.then, it.otherwise] : it.kind === "labelled" ? [it.body] : []) {
        const [own, nested] = total(inner, share);
        flat += it.kind === "if" ? own / 2 : own;
        loops.push(...nested);
      }
    }
    return [flat, loops];
  }

  const sum = ([flat, loops]: [number, Expression[]]): Expression =>
    loops.length === 0
      ? constant(Number(flat.toFixed(2)))
      : bind(
          block,
          "saving",
          loops.reduce((a, b) => op("add", a, b)),
        );
  const saving = sum(total(body, SCALAR_SAVES));
  if (sitesWithin(finished, (it) => !!(it.isRare && it.isMoved)).size === 0) return saving;
  const firstAxes = region.memories.flatMap(({ stride }) => (stride?.role === "stride" ? [op("eq", stride, 1)] : []));
  return op("mul", saving, op("select", allOf(firstAxes), (2 * REORDERING_SAVES) / VECTOR_SAVES, 1));
}
