// What the runners of WebAssembly and of native code have in common.

import { storageClassOf, type NumberDtype, type TypedArray } from "../dtype.js";
import { mayOverlap } from "../traversal.js";
import { View } from "../view.js";
import { isData, isList } from "./guards.js";
import { codesOf, columnOf, numbersOf, ROWS, takesWrites } from "./lists.js";
import { isOneToOne, type Laid } from "./placement.js";
import { isProxy } from "./proxies.js";

export interface MachineRegion {
  /** What it takes each array to hold. */
  readonly dtypes: readonly NumberDtype[];
  readonly writes: readonly boolean[];
  /** For each array, the column that it takes of a table, or "". */
  readonly columns?: readonly string[];
  /** Whether it may give up after it has written. */
  readonly givesUpLate: boolean;
  /** Set if threads can share some of its loops: the least work that is worth a part of its own. */
  readonly partNs?: number;
  /** Whether its bits may differ from those of JavaScript. */
  readonly isFastMath?: boolean;
}

type Given = View | TypedArray | unknown[] | string;

/**
 * Takes the arrays, the nanoseconds that machine code would save, the region's inputs, and the nanoseconds that
 * threads could share. It gives the region's results, or nothing if it has left everything as it was, for the next version to do.
 */
export type Runner = (
  arrays: Given[],
  saving: number,
  inputs: unknown[],
  shared?: number,
) => ArrayLike<number> | undefined;

export const GAVE_UP = false;

/** The same on typed storage. It gives nothing if it has not tried. */
export type Attempt = (
  arrays: Laid[],
  saving: number,
  inputs: unknown[],
  shared: number,
) => ReturnType<Runner> | typeof GAVE_UP;

/** What it costs to turn a plain list, or a column of a table, into typed storage. */
const LIST_NS = 200;
const CODE_NS = 2;
export const LIST_NS_PER_ITEM = 22;
const COLUMN_NS_PER_ITEM = 60;
const WRITE_NS_PER_ITEM = 3;

/** A region that gives up this many times in a row is tried only once in `REST` calls. */
const PATIENCE = 4;
const REST = 64;

/** An array as a layout on typed storage, if it holds what the module expects. */
function laidOut(array: Given, dtype: NumberDtype, isWritten: boolean, column: string | undefined): Laid | undefined {
  if (array instanceof View)
    return array.storage instanceof storageClassOf(dtype) && array.size > 0 ? (array as Laid) : undefined;
  const isPlain = Array.isArray(array);
  // A browser cannot show that no trap would see the writes.
  if (isWritten && isPlain && isProxy(array) !== false) return undefined;
  if (isWritten && !Object.isExtensible(array)) return undefined;
  const storage = isPlain
    ? column
      ? columnOf(array, column)
      : numbersOf(array)
    : typeof array === "string"
      ? codesOf(array)
      : array;
  if (storage && isPlain && isWritten && !takesWrites(array)) return undefined;
  return storage instanceof storageClassOf(dtype) && storage.length > 0
    ? { storage, offset: 0, shape: [storage.length], strides: [1] }
    : undefined;
}

function listCost(array: Given, isWritten: boolean, column: string | undefined): number {
  if (!Array.isArray(array) && typeof array !== "string") return 0;
  if (typeof array === "string") return LIST_NS + array.length * CODE_NS;
  // The first row stands for the others, since to look at a row takes about as long as to copy an item.
  const first = column === ROWS && isData(array, 0) && isList(array[0]) ? (array[0] as unknown[]).length : 1;
  const perItem = column ? COLUMN_NS_PER_ITEM : LIST_NS_PER_ITEM + (isWritten ? WRITE_NS_PER_ITEM : 0);
  return LIST_NS + array.length * first * perItem;
}

/** Whether a written list is also a row of a table, whose copy would not see the writes. */
const writesRow = (given: readonly Given[], writes: readonly boolean[], columns: readonly string[]): boolean =>
  given.some((table, n) => columns[n] && given.some((list, m) => writes[m] && (table as unknown[]).includes(list)));

/** Whether a written array may overlap another. */
export const overlap = (arrays: readonly Laid[], writes: readonly boolean[]): boolean =>
  arrays.some((a, n) => writes[n] && arrays.some((b, m) => m !== n && mayOverlap(a, b)));

/** Whether no written array overlaps itself. */
export const areOneToOne = (arrays: readonly Laid[], writes: readonly boolean[]): boolean =>
  arrays.every((it, n) => !writes[n] || isOneToOne(it));

export function runner({ dtypes, writes, columns, isFastMath }: MachineRegion, attempt: Attempt): Runner {
  let failures = 0;
  return (given, gross, inputs, work = 0) => {
    if (failures >= PATIENCE && ++failures % REST !== 0) return undefined;
    const saving = given.reduce((rest: number, it, n) => rest - listCost(it, writes[n]!, columns?.[n]), gross);
    // Threads must not be what takes such a region out of JavaScript.
    const shared = isFastMath ? Math.min(work, saving) : work;
    const arrays =
      saving + shared > 0 ? given.map((it, n) => laidOut(it, dtypes[n]!, writes[n]!, columns?.[n])) : [undefined];
    if (!arrays.every((it) => it !== undefined)) return undefined;
    if (columns && writesRow(given, writes, columns)) return undefined;
    const results = attempt(arrays, saving, inputs, shared);
    if (results === GAVE_UP) failures++;
    if (!results) return undefined;
    failures = 0;
    given.forEach((list, n) => {
      if (writes[n] && Array.isArray(list)) for (let at = 0; at < list.length; at++) list[at] = arrays[n]!.storage[at];
    });
    return results;
  };
}
