// Makes the body of each parallel loop depend on scalars alone, which is all that can be handed to another thread.

import { MAX_TASK_INPUTS, MAX_TASK_OUTPUTS } from "../../../src/runtime/kernels/threads.js";
import { definitionsIn, inputsOf, isTotal } from "../../analysis/effects.js";
import { taskOf } from "../../analysis/tasks.js";
import { define } from "../../ir/build.js";
import type { Region, Statement, Variable } from "../../ir/nodes.js";
import { clone, mapStatements, nodesOf, statementsIn, variablesOf, withBody } from "../../ir/rewrite.js";

export function closeTasks(region: Region): Region {
  if (!statementsIn(region.body).some((it) => it.kind === "for" && it.isParallel)) return region;
  const definitions = definitionsIn(region.body);
  const body = mapStatements(region.body, (loop) => {
    if (loop.kind !== "for" || !loop.isParallel) return loop;
    const [head, seen]: [Statement[], Set<Variable>] = [[], new Set()];
    function sink(variable: Variable): boolean {
      if (!variable.lanes || seen.has(variable)) return true;
      const value = definitions.get(variable);
      if (!value || !nodesOf(value).every(isTotal) || !variablesOf(value).every((it) => !it.isMutable && sink(it)))
        return false;
      seen.add(variable);
      return !!head.push(define(variable, value));
    }
    const closed = inputsOf([loop]).every(sink) && { ...loop, body: clone([...head, ...loop.body]) };
    const task = closed && taskOf(closed);
    const fits = task && task.inputs.length < MAX_TASK_INPUTS && task.outputs.length <= MAX_TASK_OUTPUTS;
    return fits && task.outputs.every(({ lanes }) => !lanes) ? closed : { ...loop, isParallel: false };
  });
  return withBody(region, body);
}
closeTasks.needs = ["flat", "numeric", "machine"] as const;
