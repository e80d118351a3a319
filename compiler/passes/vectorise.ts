// Gives each innermost loop with independent iterations a copy that runs a vector of them at a time.
// The loop itself then runs the rest, or everything if a test of independence fails.

import { constantOf, independenceOf, splitByCounter, type Stream } from "../analysis/dependence.js";
import { assignedIn, declaredIn, definitionsIn, hasLoop, labelsLeft } from "../analysis/effects.js";
import { Intervals } from "../analysis/intervals.js";
import { createSplitter, sumOf } from "../analysis/positions.js";
import { createOrigins } from "../analysis/storage.js";
import { allOf, assign, bind, branch, define, op, variable } from "../ir/build.js";
import {
  LANES,
  type Block,
  type Expression,
  type For,
  type Operation,
  type Place,
  type Region,
  type Statement,
  type Variable,
} from "../ir/nodes.js";
import { isEngineFunction } from "../ir/operators.js";
import { mapBlocks, nodesIn, statementsIn } from "../ir/rewrite.js";
import { widen } from "./widen.js";

const SCALAR_ONLY = new Set(["rem", "irem", "clz32", "inside", "index", "isSmall", "small"]);
const SHIFTS = new Set(["shl", "shr", "ushr", "iushr"]);

/** An element that is fetched or stored on its own pays only among this many operations. */
const OPERATIONS_A_GATHER = 1.5;

export function vectorise(region: Region): Region {
  const definitions = definitionsIn(region.body);
  const termsOf = createSplitter(definitions, new Intervals(region));
  const originsOf = createOrigins(region);

  /** Whether a condition may be what keeps an access in bounds, so that a masked lane must not make it. */
  function isBoundsTest(test: Expression): boolean {
    const node = test.kind === "variable" ? definitions.get(test) : test;
    return (
      node?.kind === "operation" &&
      (node.operator === "inside" ||
        (node.type === "bool" && node.operands.some((it) => it.type === "bool" && isBoundsTest(it))))
    );
  }

  function obstacleIn({ body, step, counter }: For, variant: ReadonlySet<Variable>): string | undefined {
    const statements = statementsIn(body);
    if (Math.abs(step) !== 1 || counter.type !== "int") return "it does not count in steps of 1";
    if (labelsLeft(body).size > 0 || statements.some(({ kind }) => kind === "exit")) return "it may end early";
    const running = [...assignedIn(body)].find((it) => !variant.has(it));
    if (running) return `${running.name} carries a value from one iteration to the next`;
    if (statements.some((it) => it.kind === "check" || (it.kind === "if" && isBoundsTest(it.test))))
      return "an index keeps its own check";
    return nodesIn(body).some(({ type }) => type === "any") ? "it works on values other than numbers" : undefined;
  }

  function vectorCopy(loop: For): Block | string {
    const variant = declaredIn(loop.body);
    const obstacle = obstacleIn(loop, variant);
    if (obstacle) return obstacle;
    const nodes = nodesIn(loop.body);
    const places = [
      ...nodes.filter((it) => it.kind === "load"),
      ...statementsIn(loop.body).filter((it) => it.kind === "store"),
    ];
    const streams = new Map<Place, Stream>();
    for (const place of places) {
      const parts = variant.has(place.buffer as Variable)
        ? undefined
        : splitByCounter(termsOf(place.position), loop.counter, variant);
      if (!parts) return "an index does not move evenly with the counter";
      streams.set(place, {
        ...parts,
        buffer: place.buffer,
        origins: originsOf(place.buffer),
        isStore: place.kind === "store",
      });
    }
    const tests = independenceOf([...streams.values()], loop);
    if (!tests) return "an iteration depends on another";

    const first = variable(loop.counter.name, "int");
    const lowest = loop.step > 0 ? first : op("isub", first, LANES - 1);
    const placeOf = (place: Place): Place => {
      const { rest, step } = streams.get(place)!;
      const { buffer, dtype } = place;
      return step.length === 0
        ? { buffer, dtype, position: sumOf(rest) }
        : { buffer, dtype, position: sumOf(rest, op("imul", lowest, sumOf(step))), step: sumOf(step) };
    };
    const { head, body } = widen(loop, lowest, placeOf);
    const operations = nodesIn(body).filter((it): it is Operation => it.kind === "operation" && !!it.isVector);
    const isVarying = (amount: Expression): boolean => definitionsIn(head).get(amount as Variable)?.kind !== "ramp";
    const lacking = operations.find(
      ({ operator, operands }) =>
        SCALAR_ONLY.has(operator) || isEngineFunction(operator) || (SHIFTS.has(operator) && isVarying(operands[1]!)),
    );
    if (lacking) return `SIMD has no ${lacking.operator.replace(/^i?rem$/, "remainder")}`;
    const steps = [...streams.values()].map(({ step }) => constantOf(step)).filter((step) => step !== 0);
    const gathers = steps.filter((step) => step !== 1).length;
    if (gathers > steps.length - gathers && gathers * OPERATIONS_A_GATHER > operations.length)
      return "its elements do not lie side by side";

    const block: Statement[] = [];
    const count = loop.step > 0 ? op("sub", loop.end, loop.start) : op("sub", loop.start, loop.end);
    const end = bind(block, "whole", op(loop.step > 0 ? "iadd" : "isub", loop.start, op("and", count, -LANES)));
    const rest = variable("rest", "int", true);
    const vectors: For = { ...loop, counter: first, end, step: loop.step * LANES, body, copy: "vector" };
    const isWorth = allOf([region.apart!, op("le", LANES, count), ...tests]);
    return [
      ...block,
      define(rest, loop.start),
      branch(isWorth, [...head, vectors, assign(rest, end)]),
      { ...loop, start: rest, copy: "border" },
    ];
  }

  function visit(it: Statement): Block {
    if (it.kind === "for" && it.copy) return [it];
    if (it.kind !== "for" || hasLoop(it.body)) return [mapBlocks(it, (block) => block.flatMap(visit))];
    const copy = vectorCopy(it);
    return typeof copy === "string" ? [{ ...it, scalarSince: copy }] : copy;
  }

  return { ...region, body: region.body.flatMap(visit) };
}
