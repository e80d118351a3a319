// Makes the version for WebAssembly, which works on copies or keeps a backup, and so may give up at
// any point. Checks and slow paths become guards, and lists become buffers. JavaScript then runs the
// region again from its start, and meets the error or the `undefined` itself.

import type { NumberDtype } from "../../src/runtime/dtype.js";
import { createOrigins } from "../analysis/storage.js";
import { guard, load, op, variable } from "../ir/build.js";
import {
  Refusal,
  type Block,
  type Expression,
  type Memory,
  type Place,
  type Region,
  type Statement,
} from "../ir/nodes.js";
import { mapStatements } from "../ir/rewrite.js";

/** `dtypeOf` settles the dtype of arrays whose type leaves it open. */
export function speculate(given: Region, dtypeOf: (memory: Memory) => NumberDtype): Region {
  const apart = variable("apart", "bool");
  const region = { ...given, apart, memories: given.memories.map((it) => ({ ...it, dtype: it.dtype ?? dtypeOf(it) })) };
  const originsOf = createOrigins(region);
  const lists = new Map<Expression | undefined, Memory>(
    region.memories.filter(({ length }) => length).map((it) => [it.object, it]),
  );

  function typed<Access extends Place>(place: Access, { site }: Statement): Access {
    const dtypes = new Set(originsOf(place.buffer).map(({ dtype }) => dtype));
    if (dtypes.size !== 1)
      throw new Refusal(
        dtypes.size > 1 ? "it swaps arrays of different dtypes" : "it meets arrays that it could not capture",
        site,
      );
    return { ...place, dtype: [...dtypes][0] };
  }

  function lower(it: Statement): Statement | Block {
    if (it.kind === "check") return { ...it, fault: undefined };
    if (it.kind === "if" && it.isLikely) return [guard(it.test), ...it.then];
    if (it.kind === "store") return typed(it, it);
    if ((it.kind !== "let" && it.kind !== "perform") || !it.value) return it;
    const { value } = it;
    if (value.kind === "load") return { ...it, value: load(typed(value, it)) };
    if (value.kind !== "host") return it;
    const [first, second, third] = value.operands as [Expression, Expression, Expression];
    if (value.action === "overlaps") return { ...it, value: op("either", op("not", apart), op("eq", first, second)) };
    const list = lists.get(value.action === "in" ? second : first);
    if (!list) return it;
    if (value.action === "in") return { ...it, value: op("inside", first, list.length!) };
    if (value.action === "member" && value.names[0] === "length") return { ...it, value: list.length! };
    if (value.action !== "element" && value.action !== "setElement") return it;
    const place = { buffer: list.buffer, position: op("index", second), dtype: list.dtype };
    const access: Statement =
      value.action === "element"
        ? { ...it, value: load(place) }
        : { kind: "store", ...place, value: third, site: it.site };
    return [guard(op("inside", second, list.length!)), access];
  }

  return { ...region, body: mapStatements(region.body, lower) };
}
