// Moves a selection between memory and a store, a few chunks at a time.

import { rising, type Pick } from "../dynamic/selection.js";
import type { View } from "../runtime/view.js";
import type { Transfer } from "./access.js";
import { cellsOf, shareOf } from "./grid.js";

/** How many chunks are in flight at once. */
const CONCURRENCY = 8;

/** Transfers each chunk that holds a selected element, and no other. `block` has an axis for each pick. */
export async function transferAll(
  block: View,
  picks: readonly Pick[],
  chunkShape: readonly number[],
  transfer: Transfer,
  {
    signal,
    onProgress,
  }: { signal: AbortSignal | undefined; onProgress: ((done: number, total: number) => void) | undefined },
): Promise<void> {
  const [total, cellAt] = cellsOf(picks, chunkShape);
  const upward = rising(block, picks);
  let [next, done] = [0, 0];
  async function work(): Promise<void> {
    try {
      while (next < total) {
        signal?.throwIfAborted();
        const cell = cellAt(next++);
        await transfer(cell, shareOf(upward, cell));
        done++;
        onProgress?.(done, total);
      }
    } finally {
      next = total;
    }
  }
  // After a failure, nothing may still be writing when the caller hears of it.
  const workers = Array.from({ length: Math.min(CONCURRENCY, total) }, work);
  await Promise.allSettled(workers);
  await Promise.all(workers);
}
