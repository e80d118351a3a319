// Declares the columns that WebAssembly needs of tables whose row is not known beforehand, as in
// `MOVES[k].dx` or `kernel[i][j]`. They cost nothing unless it runs.

import { rowsOf, columnKey } from "../../analysis/tables.js";
import { bind, guard, host, interval, member, op } from "../../ir/build.js";
import type { Memory, Region, Variable } from "../../ir/nodes.js";
import { SMALL } from "../../ir/operators.js";
import { nodesIn, rebuilt } from "../../ir/rewrite.js";

export function captureColumns(region: Region): Region {
  const rows = rowsOf(region);
  const entry = [...region.entry];
  const columns: Memory[] = [];
  for (const node of nodesIn(region.body)) {
    const row = node.kind === "host" && node.expected === "number" ? rows.get(node.operands[0]!) : undefined;
    if (!row || node.kind !== "host") continue;
    const [object, key] = [row.table, columnKey(node)];
    const others = columns.filter((it) => it.object === object);
    if (others.some((it) => it.key === key)) continue;
    let length: Variable | undefined = others[0]?.length;
    if (!length) {
      length = bind(entry, `${object.name}_rows`, { ...member(object, "length", "int"), interval: interval(0, SMALL) });
      entry.push(guard(op("le", length, SMALL)));
    }
    const buffer = bind(entry, `${object.name}_${key}`, host("proved", [key], [object], "none", "buffer"));
    columns.push({ kind: "column", object, key, buffer, dtype: "float64", length });
  }
  return rebuilt(region, { entry, memories: [...region.memories, ...columns] });
}
captureColumns.needs = ["flat", "javascript"] as const;
