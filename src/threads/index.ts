// rankwise/threads: lets compiled loops use every core.

import { RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { isInteger } from "../runtime/integer.js";
import { onIdle, pools } from "../runtime/kernels/threads.js";
import { cores, obstacle } from "./spawn.js";
import { MAX_THREADS } from "./task-queue.js";
import { Workers } from "./workers.js";

export { lastThreads } from "../runtime/kernels/calls.js";

/** What `using` calls, where TypeScript's `lib` has it. */
type Disposal = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? Record<Key, () => void>
  : unknown;

/** The threads that {@link startThreads} has started. */
export type ThreadPool = Disposal & {
  /** How many threads it has now, the caller included. */
  readonly size: number;
  /** Why that is fewer than were asked for. */
  readonly reason: string | undefined;
  /** Ends its workers. A `using` declaration calls it too. */
  dispose(): void;
};

/**
 * Starts a pool of `count` threads, the caller included: by default one for each core. From then on, this thread's
 * large compiled loops with independent iterations use it. Their calls stay synchronous, and their results the same.
 * Where threads cannot work, the pool has a `size` of 1, and a `reason`.
 * @throws TypeError or RangeError unless the count is an integer from 1 to 256.
 * @example
 * const pool = await startThreads();
 * pool.dispose();
 */
export async function startThreads(count: number = Math.min(cores(), MAX_THREADS)): Promise<ThreadPool> {
  if (!isInteger(count) || count < 1 || count > MAX_THREADS) {
    const message = `the number of threads must be an integer from 1 to ${MAX_THREADS}, got ${show(count)}`;
    throw isInteger(count) && count > MAX_THREADS
      ? new RankwiseRangeError("TOO_LARGE", message)
      : new RankwiseTypeError("INVALID_ARGUMENT", message);
  }
  const workers = new Workers();
  workers.reason = count > 1 ? obstacle() : undefined;
  if (!workers.reason) await workers.growTo(count);
  pools.push(workers);

  function dispose(): void {
    if (!pools.includes(workers)) return;
    pools.splice(pools.indexOf(workers), 1);
    workers.dismiss();
    workers.reason = "it is disposed of";
    if (pools.length === 0) for (const stop of onIdle) stop();
  }
  return {
    get size() {
      return workers.size;
    },
    get reason() {
      return workers.reason;
    },
    dispose,
    [Symbol.dispose ?? Symbol.for("Symbol.dispose")]: dispose,
  };
}
