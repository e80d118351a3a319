// The shared memory through which a thread hands the parts of a task to its workers. native/c/pool.h does the same in C.
//
// The caller posts a task, and starts on it at once. Each thread takes the parts of its own share, and then those
// that others have left. So the caller waits only for workers that have joined in, and never for one to wake.

import { MAX_TASK_INPUTS, MAX_TASK_OUTPUTS, PARTS_PER_THREAD, type Job } from "../runtime/kernels/threads.js";

export const MAX_THREADS = 256;

// The places of the words.
/** `OPEN` while workers may join in, plus the number of those that have. */
export const STATE = 0;
/** Counts the tasks. */
export const ROUND = 1;
export const SLEEPERS = 2;
export const FAILED = 3;
/** These describe the task: the number of its job, its own, and those of its parts, its values and the threads. */
export const [JOB, TASK, COUNT, ARITY, SIZE] = [4, 5, 6, 7, 8];

/** The parts of a thread's share that are taken. Each such word has a cache line of its own. */
export const takenOf = (thread: number): number => 32 * (thread + 1);
/** Whether a worker watches the queue, and has the jobs that it was sent. */
export const awakeOf = (thread: number): number => takenOf(thread) + 1;
/** Set from before a worker joins in until after it has left. */
export const busyOf = (thread: number): number => takenOf(thread) + 2;

export const OPEN = 2 ** 30;

export interface TaskQueue {
  readonly words: Int32Array<SharedArrayBuffer>;
  readonly values: Float64Array<SharedArrayBuffer>;
  readonly outputs: Float64Array<SharedArrayBuffer>;
}

export const createTaskQueue = (): TaskQueue => ({
  words: new Int32Array(new SharedArrayBuffer(4 * takenOf(MAX_THREADS))),
  values: new Float64Array(new SharedArrayBuffer(8 * (MAX_TASK_INPUTS + 1))),
  outputs: new Float64Array(new SharedArrayBuffer(8 * MAX_TASK_OUTPUTS * PARTS_PER_THREAD * MAX_THREADS)),
});

/** What a worker is sent before it can help with a job. */
export interface Notice extends Pick<Job, "module" | "memory"> {
  readonly queue: TaskQueue;
  readonly thread: number;
  readonly job: number;
  /** Whether the earlier jobs can be dropped. */
  readonly isFirst: boolean;
  /** Whether the worker gets this memory for the first time. */
  readonly isNewMemory: boolean;
}

/** Runs parts of the posted task until none are left. The first of `values` becomes the part. */
export function work({ words, outputs }: TaskQueue, thread: number, tasks: Job["tasks"], values: number[]): void {
  const [count, size] = [words[COUNT]!, words[SIZE]!];
  try {
    for (let step = 0; step < size; step++) {
      const owner = (thread + step) % size;
      const [first, end] = [Math.floor((count * owner) / size), Math.floor((count * (owner + 1)) / size)];
      while (!Atomics.load(words, FAILED) && (values[0] = first + Atomics.add(words, takenOf(owner), 1)) < end) {
        const given = tasks[words[TASK]!]!(...values);
        if (given !== undefined) outputs.set([given].flat(), values[0] * MAX_TASK_OUTPUTS);
      }
    }
  } catch {
    Atomics.store(words, FAILED, 1);
  }
}
