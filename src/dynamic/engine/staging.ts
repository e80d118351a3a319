// Moves blocks of any layout and dtype to and from the runs that loops work on.

import { storageClassOf, type AnyStorage, type Dtype, type TypedArray, type TypedDtype } from "../../runtime/dtype.js";
import type { View } from "../../runtime/view.js";
import type { Executor } from "./executor.js";

/** Where a block lies. It moves by `down` from row to row, and by `step` from column to column. */
export type Tile = [at: number, down: number, step: number, rows: number, columns: number];

/** Gives the elements of a block as a run, which lasts until the next. */
export type Reader = (...tile: Tile) => AnyStorage;

/** The most elements that one call of a loop reaches. */
export const MAX_RUN = 2 ** 28;

/** From this length on, the engine moves a row faster than a loop does. */
const LONG_ROW = 48;

export const isRun = (_at: number, down: number, step: number, rows: number, columns: number): boolean =>
  (step === 1 || columns === 1) && (rows === 1 || down === columns);

/** Whether a copy must go column by column, to run along the view's memory. */
const isAcross = (down: number, step: number, rows: number): boolean =>
  rows >= 8 && Math.abs(down) < Math.abs(step) && down !== 0;

export const isStoredAlike = (a: Dtype, b: Dtype): boolean =>
  a === b || storageClassOf(a as TypedDtype) === storageClassOf(b as TypedDtype);

/** A part of a storage of that dtype. Unlike `subarray`, it throws if the buffer has shrunk. */
export function runOf(storage: AnyStorage, dtype: Dtype, at: number, length: number): Float64Array {
  const { buffer, byteOffset, BYTES_PER_ELEMENT: width } = storage as TypedArray;
  return new (storageClassOf(dtype as TypedDtype))(buffer, byteOffset + at * width, length) as Float64Array;
}

/** Gives what copies a block of a view into a buffer of the same kind of element, with its rows `pitch` apart. */
export function loaderOf(
  executor: Executor,
  { storage, dtype, loops }: View,
  wanted: Dtype,
  length: number,
): (slot: AnyStorage, pitch: number, ...tile: Tile) => void {
  let own: AnyStorage | undefined;
  return (given, pitch, at, down, step, rows, columns) => {
    const slot = given as Float64Array;
    if (dtype !== "generic" && pitch === columns && isRun(at, down, step, rows, columns))
      slot.set(runOf(storage, dtype, at, rows * columns));
    else if (dtype !== "generic" && columns >= LONG_ROW && (step === 0 || step === 1)) {
      for (let row = 0, from = at, to = 0; row < rows; row++, from += down, to += pitch) {
        if (step === 1) slot.set(runOf(storage, dtype, from, columns), to);
        else slot.fill(storage[from] as number, to, to + columns);
      }
    } else {
      const target = isStoredAlike(dtype, wanted) ? slot : (own ??= executor.slot(dtype, length));
      if (isAcross(down, step, rows)) loops.copy(target, 0, 1, pitch, storage, at, step, down, columns, rows);
      else loops.copy(target, 0, pitch, 1, storage, at, down, step, rows, columns);
      if (target !== slot) slot.set(runOf(target, dtype, 0, (rows - 1) * pitch + columns));
    }
  };
}

/** Reads blocks of up to `length` elements as a dtype, in place where it can. */
export function readerOf(executor: Executor, view: View, wanted: Dtype, length: number): Reader {
  const { storage, dtype } = view;
  const isNear = isStoredAlike(dtype, wanted) && executor.reaches(storage);
  const load = loaderOf(executor, view, wanted, length);
  let slot: AnyStorage | undefined;
  let held: Tile | undefined;
  return (at, down, step, rows, columns) => {
    if (isNear && isRun(at, down, step, rows, columns)) return runOf(storage, dtype, at, rows * columns);
    // A row that is broadcast comes again and again, and an array may stand twice in a chain.
    if (held?.[0] === at && held[1] === down && held[2] === step && held[3] === rows && held[4] === columns)
      return slot!;
    load((slot ??= executor.slot(wanted, length)), columns, at, down, step, rows, columns);
    held = [at, down, step, rows, columns];
    return slot;
  };
}

/** Gives what stores a run of some dtype in a block of a view. */
export function writerOf(
  executor: Executor,
  { storage, dtype, loops }: View,
  given: Dtype,
  length: number,
): (run: AnyStorage, ...tile: Tile) => void {
  let own: Float64Array | undefined;
  return (run, at, down, step, rows, columns) => {
    const [isWhole, target] = [isRun(at, down, step, rows, columns), storage as Float64Array];
    if (dtype !== "generic" && (isWhole || (step === 1 && columns >= LONG_ROW))) {
      const [count, each] = isWhole ? [1, rows * columns] : [rows, columns];
      for (let row = 0; row < count; row++) target.set(runOf(run, given, row * each, each), at + row * down);
      return;
    }
    if (!isStoredAlike(dtype, given))
      (own ??= executor.slot(dtype, length) as Float64Array).set(runOf(run, given, 0, rows * columns));
    if (isAcross(down, step, rows)) loops.copy(storage, at, step, down, own ?? run, 0, 1, columns, columns, rows);
    else loops.copy(storage, at, down, step, own ?? run, 0, columns, 1, rows, columns);
  };
}
