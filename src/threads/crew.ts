// The caller's side of a pool: its workers, and what each has been sent.

import type { Job, Team } from "../runtime/kernels/threads.js";
import {
  ARITY,
  awakeOf,
  COUNT,
  createBoard,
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
  type Board,
} from "./board.js";
import { spawn, type Hand } from "./spawn.js";

/** How long a worker may take to start. */
const START_MS = 30_000;
/** A worker counts as lost once the caller has waited for it this long, and `PATIENCE` times as long as it has worked itself. */
const LOST_MS = 30_000;
const PATIENCE = 1000;
/** The most jobs that a worker keeps. */
const MAX_JOBS = 64;

interface Member {
  readonly thread: number;
  readonly hand: Hand;
  readonly jobs: Set<number>;
}

export class Crew implements Team {
  loss: Error | undefined;
  /** Why it has fewer threads than were asked for. */
  reason: string | undefined;
  private readonly members = new Set<Member>();
  private readonly numbers = new WeakMap<Job["tasks"], number>();
  private lastNumber = 0;
  private board: Board | undefined;

  get size(): number {
    return this.members.size + 1;
  }

  get outputs(): Float64Array {
    return this.board!.outputs;
  }

  /** Resolves once the worker listens, or has failed. */
  hire(thread: number): Promise<void> {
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
          jobs: new Set(),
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
    const board = (this.board ??= createBoard());
    const { words } = board;
    if (!this.numbers.has(job.tasks)) this.numbers.set(job.tasks, ++this.lastNumber);
    const [number, size] = [this.numbers.get(job.tasks)!, Math.min(count, this.size)];
    board.values.set(values);
    [words[TASK], words[COUNT], words[ARITY], words[SIZE], words[FAILED]] = [task, count, values.length, size, 0];
    for (let thread = 0; thread < size; thread++) words[takenOf(thread)] = 0;
    if (isAlone) return (work(board, 0, job.tasks, values), !words[FAILED]);
    Atomics.store(words, JOB, number);
    for (const member of this.members) this.brief(member, job, number);
    Atomics.store(words, STATE, OPEN);
    Atomics.add(words, ROUND, 1);
    if (Atomics.load(words, SLEEPERS) > 0) Atomics.notify(words, ROUND);

    const start = performance.now();
    work(board, 0, job.tasks, values);
    if (Atomics.sub(words, STATE, OPEN) !== OPEN) this.awaitWorkers(performance.now() - start);
    return !this.loss && !Atomics.load(words, FAILED);
  }

  private brief({ thread, hand, jobs }: Member, { module, memory }: Job, job: number): void {
    const board = this.board!;
    if (!Atomics.load(board.words, awakeOf(thread)) || jobs.size > MAX_JOBS) jobs.clear();
    if (jobs.has(job)) return;
    Atomics.store(board.words, awakeOf(thread), 1);
    hand.postMessage({ board, thread, job, module, memory, isFirst: jobs.size === 0 });
    jobs.add(job);
  }

  /** It spins, since a page's main thread may not sleep. Nothing tells a busy thread of a worker's end, so only time can. */
  private awaitWorkers(workedMs: number): void {
    const { words } = this.board!;
    let [waited, before] = [0, performance.now()];
    for (let turn = 1; Atomics.load(words, STATE) !== 0; turn++) {
      if (turn % 4096 !== 0) continue;
      const now = performance.now();
      // A longer gap means that the whole process was suspended.
      [waited, before] = [waited + Math.min(now - before, 100), now];
      if (waited < LOST_MS || waited < PATIENCE * workedMs) continue;
      this.reason = "a worker was lost in the middle of a loop";
      this.loss = new Error(`rankwise: ${this.reason}, whose arrays may be partly written`);
      return this.dismiss();
    }
  }
}
