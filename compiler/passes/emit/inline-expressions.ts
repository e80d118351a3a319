// Puts values that are used once back into expressions, so that the output is short and reads like its source.

import { assignedIn, expressionWrites } from "../../analysis/effects.js";
import type { Block, Expression, Region, Statement, Variable } from "../../ir/nodes.js";
import {
  blocksOf,
  expressionsOf,
  mapBlocks,
  mapDeep,
  mapExpressions,
  nodesIn,
  nodesOf,
  operandsOf,
  statementsIn,
  variablesOf,
  withBody,
} from "../../ir/rewrite.js";
import { effectOf, readsElements, slides, writesElements } from "../../ir/traits.js";

const MAX_HEIGHT = 12;

const heightOf = (node: Expression): number => 1 + Math.max(0, ...operandsOf(node).map(heightOf));

/** A back end spells some operands of these twice. */
const REPEATING = new Set(["inside", "isSmall", "small", "notBigint"]);

const isPinned = (node: Expression): boolean => !!node.lanes || slides(node) || effectOf(node) !== "none";

export function inlineExpressions(region: Region): Region {
  const uses = new Map<Variable, number>();
  const use = (node: Expression, count: number): unknown =>
    node.kind === "variable" && uses.set(node, (uses.get(node) ?? 0) + count);
  for (const node of nodesIn(region.body)) {
    use(node, 1);
    const isRepeated =
      node.lanes ||
      node.kind === "fold" ||
      (node.kind === "operation" && REPEATING.has(node.operator) && node.operands[0]!.type !== "int");
    const isRemainder = node.kind === "operation" && node.operator === "irem" && node.operands[1]!.kind !== "constant";
    if (isRepeated || isRemainder) for (const operand of operandsOf(node)) use(operand, 1);
  }
  for (const it of statementsIn(region.body)) {
    // A loop reads its end again and again, and a fault or an exit takes only variables.
    const kept =
      it.kind === "for" ? [it.end] : it.kind === "exit" || (it.kind === "store" && it.lanes) ? expressionsOf(it) : [];
    for (const node of kept.flatMap(variablesOf)) use(node, 1);
  }

  function inlineIn(block: Block): Block {
    const out: (Statement | undefined)[] = [];
    /** Definitions that may still move down, by their place in `out`. */
    const waiting = new Map<Expression, number>();
    const valueAt = (at: number): Expression => expressionsOf(out[at]!)[0]!;
    const take = (node: Expression): Expression => {
      const at = waiting.get(node);
      if (at === undefined || heightOf(valueAt(at)) >= MAX_HEIGHT) return node;
      const value = valueAt(at);
      waiting.delete(node);
      out[at] = undefined;
      return value;
    };
    for (const given of block) {
      const it = mapBlocks(
        mapExpressions(given, (node) => mapDeep(node, take)),
        inlineIn,
      );
      const assigned: ReadonlySet<Expression> = assignedIn([it]);
      const writes = writesElements(it) || blocksOf(it).length > 0 || expressionsOf(it).some(expressionWrites);
      if (writes || assigned.size > 0) {
        for (const [variable, at] of waiting) {
          if (nodesOf(valueAt(at)).some((node) => assigned.has(node) || (writes && readsElements(node))))
            waiting.delete(variable);
        }
      }
      out.push(it);
      if (
        it.kind === "let" &&
        !it.variable.isMutable &&
        uses.get(it.variable) === 1 &&
        !nodesOf(it.value!).some(isPinned)
      )
        waiting.set(it.variable, out.length - 1);
    }
    return out.filter((it) => it !== undefined);
  }

  return withBody(region, inlineIn(region.body));
}
inlineExpressions.needs = [] as const;
