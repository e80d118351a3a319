// What compiled regions know of the pool that rankwise/threads has started.

import type { WasmMemory } from "../memory/wasm-memory.js";

/** The most values that a task takes, and that it gives. */
export const MAX_TASK_INPUTS = 400;
export const MAX_TASK_OUTPUTS = 16;

/** A module of WebAssembly on a shared memory, and this thread's instance of it. */
export interface Job {
  readonly module: object;
  readonly memory: WasmMemory;
  readonly tasks: Readonly<Record<number, (...values: number[]) => number | number[] | undefined>>;
}

export interface Pool {
  /** The threads that it has now, with the caller. */
  readonly size: number;
  /** Set once a worker was lost in the middle of a task, which may then be half done. */
  readonly loss: Error | undefined;
  /** What each part of the last task gave, `MAX_TASK_OUTPUTS` apart. */
  readonly outputs: Float64Array;
  /** Runs `count` parts of a task, whose first value is the part. Gives whether all succeeded. With `isAlone`, no worker is asked. */
  share(job: Job, task: number, count: number, values: number[], isAlone?: boolean): boolean;
}

/** The pools that are not yet disposed of. The last is in use. */
export const pools: Pool[] = [];

/** What to do when the last of them is. */
export const onIdle: (() => void)[] = [];

/** More parts than threads let one that is early take over from one that is late. */
export const PARTS_PER_THREAD = 4;

export const hasThreads = (): boolean => pools.length > 0;

/** The pool for a region, if it has more than one thread, and the region has work enough to share. */
export function poolFor(shared: number, partNs: number | undefined): Pool | undefined {
  const pool = pools.at(-1);
  return pool && pool.size > 1 && partNs !== undefined && shared >= 2 * partNs ? pool : undefined;
}

/** The most parts that a loop should have, and the least work of one. */
export const partsFor = (pool: Pool | undefined, partNs: number | undefined): [number, number] =>
  pool ? [pool.size * PARTS_PER_THREAD, partNs!] : [1, Infinity];
