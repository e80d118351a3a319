// Sorts stretches of floats that fit the cache: a network sorts short runs side by side, in vectors, and merges join them.

import { withExecutor } from "../../dynamic/engine/executor.js";
import type { Leaves } from "../../dynamic/ordering.js";
import { mergeRuns, sortColumns } from "../generated/loops.js";

/** The most elements of a run and of a stretch. */
const [RUN, STRETCH] = [32, 2 ** 14];
/** Shorter stretches, and less work in all, do not pay for the calls. */
const [SHORTEST, LEAST] = [64, 512];

/** The pairs of Batcher's merge exchange, which sorts any number of rows. */
function pairsFor(rows: number): number[] {
  const pairs: number[] = [];
  for (let p = 1; p < rows; p *= 2)
    for (let gap = p; gap >= 1; gap >>= 1)
      for (let start = gap % p; start + gap < rows; start += 2 * gap)
        for (let i = start; i < Math.min(start + gap, rows - gap); i++)
          if (Math.floor(i / (2 * p)) === Math.floor((i + gap) / (2 * p))) pairs.push(i, i + gap);
  return pairs;
}

const networks: number[][] = [];

/** Gives `action` the way to sort stretches of up to `length` floats, of `size` in all, unless they are too few. */
export function withLeaves(length: number, size: number, action: (leaves?: Leaves) => void): void {
  if (length < SHORTEST || size < LEAST) return action();
  withExecutor({ kernels: [sortColumns, mergeRuns], size, storages: [], slots: 3 }, (executor) => {
    const room = Math.min(2 * length, STRETCH);
    const buffers = [0, 1].map(() => executor.slot("float64", room)) as [Float64Array, Float64Array];
    const pairs = executor.slot("int32", (networks[RUN] ??= pairsFor(RUN)).length) as Int32Array;
    function sort(data: Float64Array, start: number, end: number): void {
      let [[from, to], runs] = [buffers, 1];
      while (runs * RUN < end - start) runs *= 2;
      let rows = Math.ceil((end - start) / runs);
      const network = (networks[rows] ??= pairsFor(rows));
      pairs.set(network);
      to.set(data.subarray(start, end));
      to.fill(Infinity, end - start, runs * rows);
      executor.call(sortColumns, [from, to, pairs], [network.length / 2, rows, runs]);
      for (; runs > 1; rows *= 2, [from, to] = [to, from]) executor.call(mergeRuns, [to, from], [(runs /= 2), rows]);
      data.set(from.subarray(0, end - start), start);
    }
    action({ most: STRETCH, sort });
  });
}
