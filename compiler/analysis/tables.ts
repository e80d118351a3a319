// The rows that a region reads from captured tables.

import { ROWS } from "../../src/runtime/kernels/lists.js";
import type { Expression, Host, Region, Variable } from "../ir/nodes.js";
import { integerOf } from "./affine.js";
import { declaredIn, definitionsIn } from "./effects.js";

export interface Row {
  readonly table: Variable;
  readonly at: Expression;
}

/** The constants that hold a row of a table which the region does not change. */
export function rowsOf({ entry, body }: Region): Map<Expression, Row> {
  const captured = declaredIn(entry);
  const rows = new Map<Expression, Row>();
  for (const [variable, value] of definitionsIn(body)) {
    if (value.kind !== "host") continue;
    const [table, at] = value.operands;
    const isRow = value.action === "element" && (value.expected === "list" || value.expected === "object");
    if (isRow && table?.kind === "variable" && captured.has(table)) rows.set(variable, { table, at: at! });
    if (value.action === "runtime" && value.names[0] === "iterated" && rows.has(table!))
      rows.set(variable, rows.get(table!)!);
  }
  return rows;
}

/** The column that a read from a row needs. */
export function columnKey({ action, names, operands }: Host): string {
  const at = action === "element" ? integerOf(operands[1]!) : undefined;
  return action === "member" ? names[0]! : at !== undefined && at >= 0 ? String(at) : ROWS;
}
