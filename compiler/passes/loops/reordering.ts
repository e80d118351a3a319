// What the passes that reorder loops share.

import { bind, constant, guard, op, variable } from "../../ir/build.js";
import type { Block, Expression, For, Region, Statement, Variable } from "../../ir/nodes.js";
import type { Operator } from "../../ir/operators.js";
import { mapBlocks, statementsIn, withBody } from "../../ir/rewrite.js";
import { machineOf } from "../../ir/target.js";
import { writesElements } from "../../ir/traits.js";

/** The operators that give the earlier and the later of two values of a counter. */
export const directionOf = (step: number): readonly [Operator, Operator] =>
  step > 0 ? ["min", "max"] : ["max", "min"];

/** The counter's value after as many whole groups of `count` iterations as the loop has. `count` is a power of 2. */
export function endOfGroups({ start, end, step }: Pick<For, "start" | "end" | "step">, count: number): Expression {
  const span = op("max", 0, step > 0 ? op("isub", end, start) : op("isub", start, end));
  const trips = Math.abs(step) === 1 ? span : op("ceil", op("div", span, Math.abs(step)));
  const [nearer, further] = directionOf(step);
  // The clamp shows later passes its bounds.
  return op(further, start, op(nearer, end, op("iadd", start, op("imul", op("and", trips, -count), step))));
}

export const noted = (loop: For, note: string): For => ({ ...loop, notes: [...(loop.notes ?? []), note] });

export const timesAsFast = (gain: number): string =>
  `about ${gain < 3 ? gain.toFixed(1) : Math.round(gain)} times as fast`;

/** A region with a new body that is right only if its arrays do not overlap. JavaScript serves those that do. */
export function relyingOnNoalias(region: Region, body: Block): Region {
  const writes = statementsIn(body).some(writesElements);
  return withBody(region, writes ? [guard(machineOf(region).noalias), ...body] : body);
}

/**
 * Replaces the outermost counted loops for which `change` has a result, and leaves out the copies for borders.
 * If there are none, it gives the region itself. `finish` makes the new region.
 */
export function changeLoops(
  region: Region,
  change: (loop: For) => Block | undefined,
  finish = relyingOnNoalias,
): Region {
  function visit(it: Statement): Block {
    if (it.kind === "for" && it.copy) return [it];
    return (it.kind === "for" && change(it)) || [mapBlocks(it, (block) => block.flatMap(visit))];
  }
  const body = region.body.flatMap(visit);
  return withBody(region, body) === region ? region : finish(region, body);
}

export function counting(counter: Variable, count: Expression, body: Block): For {
  return { kind: "for", counter, start: constant(0), end: count, step: 1, isInclusive: false, body, isAdded: true };
}

/** A loop over the blocks of another. `size` is a positive int, and a multiple of the step. */
export function inBlocks(
  { start, end, step }: For,
  size: Expression,
  bodyOf: (start: Expression, end: Expression, block: Variable) => Block,
): Block {
  const [head, body]: [Statement[], Statement[]] = [[], []];
  const [length, counter] = [bind(head, "size", size), variable("block", "int")];
  const [[nearer, further], onward] = [directionOf(step), step > 0 ? ("iadd" as const) : ("isub" as const)];
  const left = (operator: Operator, at: Expression): Expression =>
    step > 0 ? op(operator, end, at) : op(operator, at, end);
  const count = op("toInt32", op("ceil", op("div", left("sub", start), length)));
  // The clamps show later passes its bounds.
  const from = bind(body, "start", op(further, start, op(nearer, end, op(onward, start, op("imul", counter, length)))));
  const next = op(onward, from, op("min", length, left("isub", from)));
  const to = bind(body, "end", op(nearer, end, op(further, start, next)));
  return [...head, counting(counter, count, [...body, ...bodyOf(from, to, counter)])];
}
