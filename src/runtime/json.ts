// Elements as JSON holds them. src/interop/json.ts reads them back.

import { RankwiseTypeError, show } from "./errors.js";
import type { ArrayJson } from "./types.js";

/** Whether JSON has no number for a value, which is then written as text. */
const isSpelt = (value: unknown): boolean =>
  typeof value === "bigint" || (typeof value === "number" && (!Number.isFinite(value) || Object.is(value, -0)));

/** Whether JSON gives a value back as it is. `above` has the objects that hold it. */
function isPlain(value: unknown, above: readonly unknown[]): boolean {
  if (typeof value !== "object") return /string|boolean|number/.test(typeof value) && !isSpelt(value);
  if (!value) return true;
  // The prototype of a plain object, of whichever realm, has none itself.
  const items = Array.isArray(value)
    ? [...(value as unknown[])]
    : !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) &&
      Object.values(value).filter((it) => it !== undefined);
  return items && !above.includes(value) && items.every((it) => isPlain(it, [...above, value]));
}

export function jsonOf(values: Iterable<unknown>, isGeneric: boolean): Pick<ArrayJson, "data" | "types"> {
  let types: ArrayJson["types"];
  const data = Array.from(values, (value, n) => {
    if (isSpelt(value) || value === undefined) {
      if (isGeneric) (types ??= {})[n] = typeof value as "number";
      return value === undefined ? null : Object.is(value, -0) ? "-0" : `${value as number}`;
    }
    if (!isGeneric || isPlain(value, [])) return value;
    throw new RankwiseTypeError(
      "DTYPE_MISMATCH",
      `JSON would change ${show(value)}, element ${n}: map it to plain data`,
    );
  });
  return types ? { data, types } : { data };
}
