// Makes the version for WebAssembly, which works on copies or keeps a backup, and so may give up at
// any point. Checks and slow paths become guards, and lists become buffers. JavaScript then runs the
// region again from its start, and meets the error or the `undefined` itself.

import type { NumberDtype } from "../../../src/runtime/dtype.js";
import { ROWS } from "../../../src/runtime/kernels/lists.js";

import { createOrigins } from "../../analysis/storage.js";
import { columnKey, rowsOf } from "../../analysis/tables.js";
import { guard, load, op } from "../../ir/build.js";
import {
  Refusal,
  type Block,
  type Expression,
  type Host,
  type Let,
  type Perform,
  type Memory,
  type Place,
  type Region,
  type Statement,
} from "../../ir/nodes.js";
import { mapStatements, withBody } from "../../ir/rewrite.js";
import { webAssemblyTarget } from "../../ir/target.js";
import { mayFail, writesElements } from "../../ir/traits.js";

/** `dtypeOf` settles the dtype of arrays whose type leaves it open. */
export function speculate(given: Region, dtypeOf: (memory: Memory) => NumberDtype): Region {
  const target = webAssemblyTarget();
  const region = {
    ...given,
    target,
    memories: given.memories.map((it) => ({ ...it, dtype: it.dtype ?? dtypeOf(it) })),
  };
  const originsOf = createOrigins(region);
  const lists = new Map<Expression | undefined, Memory>(
    region.memories.filter(({ length, kind }) => length && kind !== "column").map((it) => [it.object, it]),
  );

  function typed<Access extends Place>(place: Access, { site }: Statement): Access {
    const dtypes = new Set(originsOf(place.buffer).map(({ dtype }) => dtype));
    if (dtypes.size !== 1)
      throw new Refusal(
        dtypes.size > 1 ? "it swaps arrays of different dtypes" : "it meets arrays that it could not capture",
        site,
        dtypes.size > 1
          ? "give them one dtype"
          : "put each array in a constant before the loop, and if one may be missing, test that there and write a loop for each case",
      );
    return { ...place, dtype: [...dtypes][0] };
  }

  const rows = rowsOf(region);
  const columnsOf = (table: Expression): Memory[] =>
    region.memories.filter((it) => it.kind === "column" && it.object === table);

  /** Reads from a row come from columns, and the row itself is only checked to be there. */
  function lowerTable(it: Let | Perform, value: Host): Statement | Block | undefined {
    const own = it.kind === "let" ? rows.get(it.variable) : undefined;
    const row = own ?? rows.get(value.operands[0]!);
    const [first] = columnsOf(row?.table ?? value.operands.at(-1)!);
    if (first && value.action === "in") return { ...it, value: op("inside", value.operands[0]!, first.length!) };
    if (!row || !first) return undefined;
    if (own) return [guard(op("inside", row.at, first.length!)), { ...it, value: { ...value, effect: "none" } }];
    const column =
      value.expected === "number" ? columnsOf(row.table).find(({ key }) => key === columnKey(value)) : undefined;
    if (!column) return undefined;
    const at = (position: Expression): Expression => load({ buffer: column.buffer, position, dtype: column.dtype });
    const start = at(op("index", row.at));
    if (column.key !== ROWS) return { ...it, value: start };
    const [from, to] = [op("index", start), op("index", at(op("iadd", op("index", row.at), 1)))];
    const item = value.operands[1]!;
    return [guard(op("inside", item, op("isub", to, from))), { ...it, value: at(op("iadd", from, op("index", item))) }];
  }

  function lower(it: Statement): Statement | Block {
    if (mayFail(it)) return { ...it, fault: undefined };
    if (it.kind === "if" && it.isLikely) return [guard(it.test), ...it.then];
    if (writesElements(it)) return typed(it, it);
    if ((it.kind !== "let" && it.kind !== "perform") || !it.value) return it;
    const { value } = it;
    if (value.kind === "load") return { ...it, value: load(typed(value, it)) };
    if (value.kind !== "host") return it;
    const fromTable = lowerTable(it, value);
    if (fromTable) return fromTable;
    const [first, second, third] = value.operands as [Expression, Expression, Expression];
    if (value.action === "overlaps")
      return { ...it, value: op("either", op("not", target.noalias), op("eq", first, second)) };
    // Among numbers and booleans, which are all that this version may hold, `==` converts and compares.
    if (value.action === "looseEquals")
      return { ...it, value: op("eq", op("toNumber", first), op("toNumber", second)) };
    const list = lists.get(value.action === "in" ? second : first);
    if (!list) return it;
    if (value.action === "in") return { ...it, value: op("inside", first, list.length!) };
    if (value.action === "member" && value.names[0] === "length") return { ...it, value: list.length! };
    const isCode =
      list.kind === "string" &&
      value.action === "method" &&
      value.names[0] === "charCodeAt" &&
      value.operands.length === 2;
    const isRead = isCode || (value.action === "element" && (list.kind !== "string" || it.kind !== "let"));
    if (!isRead && (value.action !== "setElement" || list.kind === "string")) return it;
    const place = { buffer: list.buffer, position: op("index", second), dtype: list.dtype };
    const access: Statement = isRead
      ? { ...it, value: load(place) }
      : { kind: "store", ...place, value: third, site: it.site };
    return [guard(op("inside", second, list.length!)), access];
  }

  return withBody(region, mapStatements(region.body, lower));
}
