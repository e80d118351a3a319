// Lists, strings and tables as typed storage, for WebAssembly. Each gives nothing if it meets other than numbers,
// and runs no getter.

import { isData, isDataItem, isList } from "./guards.js";

function holdsData(list: unknown): list is unknown[] {
  if (!isList(list)) return false;
  for (let at = 0; at < (list as unknown[]).length; at++) if (!isDataItem(list as unknown[], at)) return false;
  return true;
}

export const numbersOf = (list: readonly unknown[]): Float64Array | undefined =>
  holdsData(list) ? asNumbers(list) : undefined;

/** Whether each item of a list of data can be written. */
export function takesWrites(list: unknown[]): boolean {
  try {
    for (let at = 0; at < list.length; at++) {
      const item = list[at];
      list[at] = item;
    }
    return true;
  } catch {
    return false;
  }
}

function asNumbers(list: readonly unknown[]): Float64Array | undefined {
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
  if (!holdsData(table)) return undefined;
  const isItem = /^\d/.test(key);
  const rows = Array.from(table) as Record<string, unknown>[];
  const isPlain = (row: unknown): boolean =>
    key === ROWS ? holdsData(row) : (isItem ? isList(row) : Object(row) === row) && isData(row, key);
  if (!rows.every(isPlain)) return undefined;
  if (key !== ROWS) return asNumbers(rows.map((row) => row[key]));
  const lists = rows as unknown as unknown[][];
  let end = rows.length + 1;
  return asNumbers([end, ...lists.map(({ length }) => (end += length)), ...lists.flatMap((row) => Array.from(row))]);
}
