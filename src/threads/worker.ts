// The program of a worker. tools/library/worker.ts bundles it into the text that workers are started from.

import { engineImports } from "../runtime/kernels/modules.js";
import type { Job } from "../runtime/kernels/threads.js";
import { addBallast, MOST_BALLAST } from "../runtime/memory/ballast.js";
import { webAssembly } from "../runtime/memory/wasm-memory.js";
import { nodeProcess } from "../runtime/native/node.js";
import {
  ARITY,
  awakeOf,
  busyOf,
  JOB,
  OPEN,
  ROUND,
  SLEEPERS,
  STATE,
  work,
  type TaskQueue,
  type Notice,
} from "./task-queue.js";

/** How long it spins before it sleeps. The next step of a time loop comes sooner. */
const SPIN_MS = 0.3;
/** How long it sleeps before it lets go of its jobs, and of their memories. */
const LINGER_MS = 1000;

/** Nothing stands for a job that it could not set up. */
const jobs = new Map<number, Job["tasks"] | undefined>();

/** A memory goes only once every thread has collected its object, and an idle worker would never collect. */
function collect(): void {
  if (jobs.size === 0) addBallast({}, MOST_BALLAST);
}

/** Helps with the task that is open, if any. Gives whether it has been sent that job. */
function join(queue: TaskQueue, thread: number): boolean {
  const { words, values } = queue;
  for (let state: number; (state = Atomics.load(words, STATE)) & OPEN;) {
    if (Atomics.compareExchange(words, STATE, state, state + 1) !== state) continue;
    try {
      const [tasks, given]: [Job["tasks"] | undefined, number[]] = [jobs.get(words[JOB]!), []];
      for (let n = 0; n < words[ARITY]!; n++) given.push(values[n]!);
      if (tasks) work(queue, thread, tasks, given);
      return jobs.has(words[JOB]!);
    } finally {
      Atomics.sub(words, STATE, 1);
    }
  }
  return jobs.has(Atomics.load(words, JOB));
}

function awaitRound({ words }: TaskQueue, seen: number): boolean {
  const end = performance.now() + SPIN_MS;
  for (let turn = 1; turn % 256 || performance.now() < end; turn++)
    if (Atomics.load(words, ROUND) !== seen) return true;
  Atomics.add(words, SLEEPERS, 1);
  const outcome = Atomics.wait(words, ROUND, seen, LINGER_MS);
  Atomics.sub(words, SLEEPERS, 1);
  return outcome !== "timed-out";
}

/** Watches the queue, until it needs the next notice or has been idle for long. */
function serve({ queue, thread, job, module, memory, isFirst, isNewMemory }: Notice): void {
  if (isFirst) jobs.clear();
  if (isNewMemory) addBallast(memory, memory.buffer.byteLength);
  try {
    // Tasks call none of these three.
    const env = { ...engineImports(), memory, slide: Number, fork: Number, take: Number };
    jobs.set(job, new (webAssembly()!.Instance)(module, { env }).exports as Job["tasks"]);
  } catch {
    jobs.set(job, undefined);
  }
  for (;;) {
    const seen = Atomics.load(queue.words, ROUND);
    Atomics.store(queue.words, busyOf(thread), 1);
    const hasJob = join(queue, thread);
    Atomics.store(queue.words, busyOf(thread), 0);
    if (!hasJob) return;
    if (!awaitRound(queue, seen)) break;
  }
  Atomics.store(queue.words, awakeOf(thread), 0);
  jobs.clear();
  // Until this call has returned, it holds the latest memory itself.
  setTimeout(collect);
}

interface Port {
  onmessage: (event: { data: Notice }) => void;
  postMessage(message: unknown): void;
}

const inNode = nodeProcess()?.getBuiltinModule("worker_threads") as { parentPort: Port | null } | undefined;
const port = inNode?.parentPort ?? (globalThis as unknown as Port);
port.onmessage = ({ data }) => serve(data);
port.postMessage("ready");
