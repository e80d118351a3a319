// Adds up a weight over the iterations of loops, as an expression that can be evaluated before they run.

import { bind, constant, isConstant, op } from "../../ir/build.js";
import type { Block, Expression, Statement, Variable } from "../../ir/nodes.js";
import { isNumeric } from "../../ir/operators.js";
import { mapOperands, operandsOf } from "../../ir/rewrite.js";
import { declaredIn, definitionsIn, jumpsOut } from "../effects.js";

/** The iterations of a loop whose count cannot be told beforehand. */
export const UNKNOWN_TRIPS = 8;

/** The weight of one run of a statement without its blocks, in the loop that holds it. */
export type Weigh = (statement: Statement, loop: Statement | undefined) => number;

/** Appends to `head` what computes the weight of the loops in `body`, and gives it. `head` must run just before `body`. */
export function totalOf(body: Block, weigh: Weigh, head: Statement[]): Expression {
  const [definitions, own] = [definitionsIn(body), declaredIn(body)];
  const known = new Map<Variable, Expression | undefined>();

  function before(node: Expression, depth = 0): Expression | undefined {
    if (node.kind === "constant") return node;
    if (node.kind === "variable") {
      if (!own.has(node)) return isNumeric(node.type) ? node : undefined;
      const definition = definitions.get(node);
      if (!known.has(node)) known.set(node, definition && depth < 32 ? before(definition, depth + 1) : undefined);
      return known.get(node);
    }
    if (node.kind !== "operation" || !operandsOf(node).every((it) => before(it, depth))) return undefined;
    return bind(
      head,
      "size",
      mapOperands(node, (it) => before(it, depth)!),
    );
  }

  function tripsOf(loop: Statement): Expression {
    if (loop.kind === "loop" && loop.isPartition) return constant(1);
    const [start, end] = loop.kind === "for" ? [before(loop.start), before(loop.end)] : [];
    if (loop.kind !== "for" || !start || !end) return constant(UNKNOWN_TRIPS);
    known.set(loop.counter, bind(head, "middle", op("div", op("add", start, end), 2)));
    const trips = op("div", op("sub", end, start), loop.step);
    return jumpsOut(loop.body) ? op("min", trips, UNKNOWN_TRIPS) : trips;
  }

  function total(statements: Block, loop: Statement | undefined): [number, Expression[]] {
    let flat = 0;
    const loops: Expression[] = [];
    for (const it of statements) {
      flat += weigh(it, loop);
      if (it.kind === "loop" || (it.kind === "for" && !it.copy)) {
        const [trips, each] = [tripsOf(it), sum(total(it.body, it))];
        if (!isConstant(each, 0)) loops.push(op("mul", trips, each));
      }
      for (const inner of it.kind === "if" ? [it.then, it.otherwise] : it.kind === "labelled" ? [it.body] : []) {
        const [inside, nested] = total(inner, loop);
        flat += it.kind === "if" ? inside / 2 : inside;
        loops.push(...nested);
      }
    }
    return [flat, loops];
  }

  const sum = ([flat, loops]: [number, Expression[]]): Expression =>
    loops.length === 0
      ? constant(Number(flat.toFixed(2)))
      : bind(
          head,
          "work",
          loops.reduce((a, b) => op("add", a, b)),
        );
  return sum(total(body, undefined));
}
