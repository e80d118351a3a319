// What modules of WebAssembly call.

import { engineImports } from "./modules.js";
import type { Placement } from "./placement.js";
import { MAX_TASK_OUTPUTS, type Job, type Pool } from "./threads.js";
import { Trial } from "./trial.js";

export interface Call {
  readonly slide?: Placement["slide"];
  readonly job: Job;
  readonly pool: Pool | undefined;
  /** The most threads that have shared a loop. */
  threads: number;
  trial?: Trial;
}

let running: Call | undefined;

/** Names the call that the imports serve. Modules never call each other. */
export function enter(call: Call | undefined): void {
  running = call;
}

/** After the values of a task come its number, and that of its parts. */
function fork(...values: number[]): void {
  const [count, task, call] = [values.pop()!, values.pop()!, running!];
  call.threads = Math.max(call.threads, Math.min(count, call.pool!.size));
  const isAlone = (call.trial ??= new Trial()).runsAlone();
  if (!call.pool!.share(call.job, task, count, values, isAlone)) throw new Error("a guard has failed");
}

export const imports = (): object => ({
  ...engineImports(),
  slide: (...values: Parameters<NonNullable<Call["slide"]>>): number => running!.slide!(...values),
  fork,
  take: (part: number, output: number): number => running!.pool!.outputs[part * MAX_TASK_OUTPUTS + output]!,
});
