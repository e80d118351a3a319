// Turns breaks that only skip the rest of a block into `else`, and drops labels that nothing needs.
// An early `return` of a helper and a `continue` then become plain conditions.

import { labelsLeft, neverEnds } from "../../analysis/effects.js";
import type { Block, Label, Region } from "../../ir/nodes.js";
import { mapStatements, rebuilt, withBody } from "../../ir/rewrite.js";

/** Each `else` nests the rest one deeper, so a long run of exits stays as it is. */
const MAX_NESTING = 24;

/** Rewrites a block whose end is the end of `label`. */
function withoutBreaks(block: Block, label: Label, depth: number): Block {
  const at = block.findIndex((it) => labelsLeft([it]).has(label));
  const statement = block[at];
  if (!statement || depth > MAX_NESTING) return block;
  const [before, rest] = [block.slice(0, at), block.slice(at + 1)];
  if (statement.kind === "break") return before;
  if (statement.kind === "labelled" && rest.length === 0)
    return [...before, rebuilt(statement, { body: withoutBreaks(statement.body, label, depth + 1) })];
  if (statement.kind !== "if" || (rest.length > 0 && !neverEnds(statement.then) && !neverEnds(statement.otherwise)))
    return block;
  const [then, otherwise] = [statement.then, statement.otherwise].map((arm) =>
    withoutBreaks(neverEnds(arm) ? arm : [...arm, ...rest], label, depth + 1),
  );
  return [...before, rebuilt(statement, { then: then!, otherwise: otherwise! })];
}

export function structure(region: Region): Region {
  const body = mapStatements(region.body, (statement) => {
    if (statement.kind !== "labelled") return statement;
    if (!labelsLeft(statement.body).has(statement.label)) return statement.body;
    const inner = withoutBreaks(statement.body, statement.label, 0);
    return labelsLeft(inner).has(statement.label) ? rebuilt(statement, { body: inner }) : inner;
  });
  return withBody(region, body);
}
structure.needs = ["scalar"] as const;
