// Lists, strings and tables as typed storage, for WebAssembly. Each gives nothing if it meets other than numbers.

import { isData } from "./guards.js";

export function numbersOf(list: readonly unknown[]): Float64Array | undefined {
  const numbers = new Float64Array(list.length);
  for (let at = 0; at < list.length; at++) {
    const item = list[at];
    if (typeof item !== "number") return undefined;
    numbers[at] = item;
  }
  return numbers;
}

export function codesOf(text: string): Uint16Array {
  const codes = new Uint16Array(text.length);
  for (let at = 0; at < text.length; at++) codes[at] = text.charCodeAt(at);
  return codes;
}

/** The key of the column that holds whole rows. */
export const ROWS = "*";

/**
 * One property or item of each row of a table. With `ROWS`, it has the position at which each row
 * starts, that at which the last ends, and then the rows.
 */
export function columnOf(table: readonly unknown[], key: string): Float64Array | undefined {
  const isItem = key === ROWS || /^\d/.test(key);
  const rows = Array.from(table) as Record<string, unknown>[];
  if (!rows.every((row) => (isItem ? Array.isArray(row) : Object(row) === row && isData(row, key)))) return undefined;
  if (key !== ROWS) return numbersOf(rows.map((row) => row[key]));
  const lists = rows as unknown as unknown[][];
  let end = rows.length + 1;
  return numbersOf([end, ...lists.map(({ length }) => (end += length)), ...lists.flatMap((row) => Array.from(row))]);
}
