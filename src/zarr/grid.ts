// Cuts a selection where the chunks of a regular grid end.

import { part } from "../dynamic/results.js";
import type { Pick } from "../dynamic/selection.js";
import { product } from "../runtime/integer.js";
import type { View } from "../runtime/view.js";

/** What a rising selection takes from one chunk. */
export interface Cell {
  /** The chunk's place in the grid. */
  readonly place: number[];
  /** The selection, counted from the chunk's corner. */
  readonly picks: Pick[];
  /** How many selected indices come before these, on each axis. */
  readonly before: number[];
}

export const wholeOf = (shape: readonly number[]): Pick[] =>
  shape.map((count) => ({ start: 0, count, step: 1, isReversed: false, isDropped: false }));

/** The count of chunks that hold a selected element, and the cell of each. Reversed axes are gone through downward. */
export function cellsOf(picks: readonly Pick[], chunkShape: readonly number[]): [number, (n: number) => Cell] {
  // With a step of a chunk or more, each index has a chunk to itself. With a smaller one, no chunk is skipped.
  const counts = picks.map(({ start, count, step }, axis) => {
    const extent = chunkShape[axis]!;
    return count === 0 || step >= extent ? count : Math.floor(((start % extent) + (count - 1) * step) / extent) + 1;
  });
  function cellAt(n: number): Cell {
    const cell: Cell = { place: [], picks: [], before: [] };
    picks.forEach((pick, axis) => {
      const { start, count, step } = pick;
      const extent = chunkShape[axis]!;
      const turn = Math.floor(n / product(counts.slice(axis + 1))) % counts[axis]!;
      const nth = pick.isReversed ? counts[axis]! - 1 - turn : turn;
      const place = step >= extent ? Math.floor((start + nth * step) / extent) : Math.floor(start / extent) + nth;
      const reach = (end: number): number => Math.max(0, Math.min(count, Math.ceil((end * extent - start) / step)));
      const before = reach(place);
      cell.place.push(place);
      cell.before.push(before);
      cell.picks.push({ ...pick, start: start + before * step - place * extent, count: reach(place + 1) - before });
    });
    return cell;
  }
  return [product(counts), cellAt];
}

/** The selected elements of a chunk. */
export const windowOf = (chunk: View, picks: readonly Pick[]): View =>
  picks.reduce((view, { start, count, step }, axis) => part(view, axis, start, count, count > 1 ? step : 1), chunk);

/** The elements that a cell stands for, of a block that holds the whole selection. */
export const shareOf = (block: View, { picks, before }: Cell): View =>
  picks.reduce((view, { count }, axis) => part(view, axis, before[axis]!, count), block);
