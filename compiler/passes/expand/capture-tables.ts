// Moves reads of tables at constant indices, such as `STEPS[2][0]`, to the entry.

import { integerOf } from "../../analysis/affine.js";
import { declaredIn } from "../../analysis/effects.js";
import { bind, constant, guard, host, op } from "../../ir/build.js";
import type { Expression, Host, Region, Statement, Variable } from "../../ir/nodes.js";
import { mapBlocks, rebuilt, replaceVariables, substitute } from "../../ir/rewrite.js";

const MAX_PARTS = 256;

export function captureTables(region: Region): Region {
  const entry = [...region.entry];
  const captured = declaredIn(entry);
  const lists = new Set<Expression>();
  const parts = new Map<Expression, Map<string, Variable>>();
  const moved = new Map<Variable, Variable>();
  const holds = (name: string, ...operands: Expression[]): Statement =>
    guard(host("runtime", [name], operands, "reads", "bool"));

  function capture(part: Host, name: string): Variable {
    const [owner] = part.operands;
    if (!part.proof) entry.push(holds("isData", owner!, part.operands[1] ?? constant(part.names[0])));
    let value = bind(entry, name, part);
    if (part.expected === "list") entry.push(holds("isList", value));
    else entry.push(guard(op("eq", host("typeof", [], [value], "none"), constant(part.expected))));
    if (part.expected === "number") value = bind(entry, name, host("proved", [], [value], "none", "number"));
    else
      for (const { object } of region.memories.filter(({ kind }) => kind === "plain"))
        entry.push(guard(op("not", op("eq", value, object))));
    if (part.expected === "list") lists.add(value);
    captured.add(value);
    return value;
  }

  function visit(statement: Statement): Statement[] {
    if (statement.kind !== "let" || statement.value?.kind !== "host")
      return [mapBlocks(statement, (block) => block.flatMap(visit))];
    const part = replaceVariables(statement.value, moved) as Host;
    const [owner, at] = part.operands;
    if (owner?.kind !== "variable" || !captured.has(owner) || owner.isMutable) return [statement];
    if (part.names[0] === "iterated" && lists.has(owner)) return (moved.set(statement.variable, owner), []);
    const key = at ? integerOf(at)?.toString() : part.names[0];
    if (!part.expected || key === undefined || moved.size > MAX_PARTS) return [statement];
    const known = parts.get(owner) ?? new Map<string, Variable>();
    if (!known.has(key)) parts.set(owner, known.set(key, capture(part, `${owner.name}_${key}`)));
    moved.set(statement.variable, known.get(key)!);
    return [];
  }

  const body = region.body.flatMap(visit);
  return rebuilt(region, { entry, body: substitute(body, moved) });
}
captureTables.needs = ["flat", "javascript"] as const;
