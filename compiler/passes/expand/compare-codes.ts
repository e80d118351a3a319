// Replaces the characters of strings by their codes, where they are only compared with each other and with constants.

import { definitionsIn } from "../../analysis/effects.js";
import { assign, constant, define, host, op, variable } from "../../ir/build.js";
import type { Block, Expression, Region, Statement, Variable } from "../../ir/nodes.js";
import { isNumeric } from "../../ir/operators.js";
import { mapOperands, mapStatements, nodesIn, operandsOf, withBody } from "../../ir/rewrite.js";

/** What stands for a read outside the string, and for a constant that no character equals. */
const [OUTSIDE, OTHER] = [-2, -1];

function codeOf(value: unknown): number {
  if (value === undefined) return OUTSIDE;
  return typeof value === "string" && value.length === 1 ? value.charCodeAt(0) : OTHER;
}

export function compareCodes(region: Region): Region {
  const lengths = new Map<Expression, Variable>(
    region.memories.filter(({ kind }) => kind === "string").map((it) => [it.object, it.length!]),
  );
  if (lengths.size === 0) return region;
  const characters = new Set<Expression>();
  for (const [it, value] of definitionsIn(region.body)) {
    const [text, at] = operandsOf(value);
    if (value.kind === "host" && value.action === "element" && lengths.has(text!) && isNumeric(at!.type))
      characters.add(it);
  }
  const isComparison = (node: Expression): boolean =>
    node.kind === "operation" &&
    node.operator === "eq" &&
    node.operands.some((side) => characters.has(side)) &&
    node.operands.every((side) => characters.has(side) || side.kind === "constant");
  const nodes = nodesIn(region.body);
  const uses = (among: readonly Expression[]): number => among.filter((it) => characters.has(it)).length;
  if (uses(nodes) !== uses(nodes.filter(isComparison).flatMap(operandsOf))) return region;

  function visit(it: Statement): Statement | Block {
    if (it.kind !== "let" || !it.value) return it;
    if (isComparison(it.value)) {
      const asCode = (side: Expression): Expression => (side.kind === "constant" ? constant(codeOf(side.value)) : side);
      return { ...it, value: mapOperands(it.value, asCode) };
    }
    if (!characters.has(it.variable)) return it;
    const [text, at] = operandsOf(it.value) as [Expression, Expression];
    const code = variable("code", "number", true);
    const then = [assign(code, host("method", ["charCodeAt"], [text, at], "reads", "number"))];
    const otherwise = [assign(code, constant(OUTSIDE))];
    const test = op("inside", at, lengths.get(text)!);
    return [
      define(code, undefined),
      { kind: "if", test, then, otherwise, isLikely: true, site: it.site },
      { ...it, value: code },
    ];
  }

  return withBody(region, mapStatements(region.body, visit));
}
compareCodes.needs = ["flat", "javascript"] as const;
