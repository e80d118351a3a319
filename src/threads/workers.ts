// The caller's side of a pool: its workers, and what each has been sent.

import type { Job, Pool } from "../runtime/kernels/threads.js";
import { headroom, workersThatFit } from "./headroom.js";
import { spawn, type Hand } from "./spawn.js";
import {
  ARITY,
  awakeOf,
  busyOf,
  COUNT,
  createTaskQueue,
  FAILED,
  JOB,
  OPEN,
  ROUND,
  SIZE,
  SLEEPERS,
  STATE,
  takenOf,
  TASK,
  work,
  type TaskQueue,
} from "./task-queue.js";

/** How long a worker may take to start. */
const START_MS = 30_000;
/** The most jobs that a worker keeps. */
const MAX_JOBS = 64;
/** The most memories that it keeps alive with them. The program may have dropped all but the latest. */
const MAX_MEMORIES = 3;

/** Under a limit on memory, pools take turns to start workers, so that each sees what the others have taken. */
let hiring = Promise.resolve(0);

interface Member {
  readonly thread: number;
  readonly hand: Hand;
  /** The number of the memory of each job that it has. */
  readonly jobs: Map<number, number>;
  /** The memories that it was ever sent. */
  readonly sent: WeakSet<object>;
}

export class Workers implements Pool {
  loss: Error | undefined;
  /** Why it has fewer threads than were asked for. */
  reason: string | undefined;
  private readonly members = new Set<Member>();
  private readonly numbers = new WeakMap<object, number>();
  private lastNumber = 0;
  private queue: TaskQueue | undefined;

  get size(): number {
    return this.members.size + 1;
  }

  get outputs(): Float64Array {
    return this.queue!.outputs;
  }

  /** Starts workers until there are `count` threads, or the system has no room for more. */
  async growTo(count: number): Promise<void> {
    const before = headroom();
    for (let next = 1; next < count;) {
      const hire = async (): Promise<number> => {
        const length = Math.min(count - next, workersThatFit(before));
        await Promise.all(Array.from({ length }, (_, n) => this.hire(next + n)));
        return length;
      };
      const hired = await (before === Infinity ? hire() : (hiring = hiring.then(hire)));
      if (hired === 0) return void (this.reason = "the process's limit on memory leaves no room for more workers");
      next += hired;
    }
  }

  private numberOf(object: object): number {
    if (!this.numbers.has(object)) this.numbers.set(object, ++this.lastNumber);
    return this.numbers.get(object)!;
  }

  /** Resolves once the worker listens, or has failed. */
  private hire(thread: number): Promise<void> {
    return new Promise((resolve) => {
      let member: Member | undefined;
      let isStarting = true;
      const settle = (): void => ((isStarting = false), clearTimeout(timer), resolve());
      const fail = (reason: string): void => {
        const wasMember = member && this.members.delete(member);
        if (isStarting || wasMember) this.reason = `a worker ${isStarting ? "could not start" : "has died"}: ${reason}`;
        member?.hand.terminate();
        settle();
      };
      const timer = setTimeout(() => fail("it did not answer"), START_MS);
      try {
        member = {
          thread,
          hand: spawn(() => (isStarting && this.members.add(member!), settle()), fail),
          jobs: new Map(),
          sent: new WeakSet(),
        };
      } catch (error) {
        fail(String(error));
      }
    });
  }

  dismiss(): void {
    for (const { hand } of this.members) hand.terminate();
    this.members.clear();
  }

  share(job: Job, task: number, count: number, values: number[], isAlone = false): boolean {
    const queue = (this.queue ??= createTaskQueue());
    const { words } = queue;
    const [number, size] = [this.numberOf(job.tasks), Math.min(count, this.size)];
    queue.values.set(values);
    [words[TASK], words[COUNT], words[ARITY], words[SIZE], words[FAILED]] = [task, count, values.length, size, 0];
    for (let thread = 0; thread < size; thread++) words[takenOf(thread)] = 0;
    if (isAlone) return (work(queue, 0, job.tasks, values), !words[FAILED]);
    Atomics.store(words, JOB, number);
    for (const member of this.members) this.brief(member, job, number);
    Atomics.store(words, STATE, OPEN);
    Atomics.add(words, ROUND, 1);
    if (Atomics.load(words, SLEEPERS) > 0) Atomics.notify(words, ROUND);

    work(queue, 0, job.tasks, values);
    if (Atomics.sub(words, STATE, OPEN) !== OPEN) this.awaitWorkers();
    return !this.loss && !Atomics.load(words, FAILED);
  }

  private brief({ thread, hand, jobs, sent }: Member, { module, memory }: Job, job: number): void {
    const queue = this.queue!;
    if (!Atomics.load(queue.words, awakeOf(thread)) || jobs.size > MAX_JOBS) jobs.clear();
    if (jobs.has(job)) return;
    const own = this.numberOf(memory);
    const held = new Set(jobs.values());
    if (!held.has(own) && held.size >= MAX_MEMORIES) jobs.clear();
    Atomics.store(queue.words, awakeOf(thread), 1);
    hand.postMessage({ queue, thread, job, module, memory, isFirst: jobs.size === 0, isNewMemory: !sent.has(memory) });
    jobs.set(job, own);
    sent.add(memory);
  }

  /** Waits however long a live worker takes. It spins, since a page's main thread may not sleep. */
  private awaitWorkers(): void {
    const { words } = this.queue!;
    for (let turn = 1; Atomics.load(words, STATE) !== 0; turn++) {
      if (turn % 2 ** 20 !== 0) continue;
      const isAtWork = ({ thread, hand }: Member): boolean =>
        Atomics.load(words, busyOf(thread)) !== 0 && !hand.hasEnded();
      if ([...this.members].some(isAtWork) || Atomics.load(words, STATE) === 0) continue;
      this.reason = "a worker was lost in the middle of a loop";
      this.loss = new Error(`rankwise: ${this.reason}, whose arrays may be partly written`);
      return this.dismiss();
    }
  }
}
