// The body of a parallel loop is a task, which any thread may run, and then a tail, which joins what the task has
// reduced to the variables outside. The caller runs the tails, in order.

import type { Block, For, Variable } from "../ir/nodes.js";
import { declaredIn, inputsOf } from "./effects.js";
import { carriedBy } from "./varying.js";

export interface Task {
  readonly task: Block;
  readonly tail: Block;
  /** What the task takes beside the counter, and what it gives to the tail. */
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
}

export function taskOf(loop: For): Task {
  const { body, counter } = loop;
  const totals = carriedBy(loop);
  const first = totals.length > 0 ? body.findIndex((it) => inputsOf([it]).some((each) => totals.includes(each))) : -1;
  const [task, tail] = first < 0 ? [body, []] : [body.slice(0, first), body.slice(first)];
  const own = tail.length > 0 ? declaredIn(task) : undefined;
  return {
    task,
    tail,
    inputs: inputsOf(task).filter((it) => it !== counter),
    outputs: inputsOf(tail).filter((it) => own!.has(it)),
  };
}
