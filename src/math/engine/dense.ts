// Operands that are runs of one dtype skip the planning, which for small arrays takes longer than the work.

import { FEW, Executor } from "../../dynamic/engine/executor.js";
import { MAX_RUN, runOf } from "../../dynamic/engine/staging.js";
import { overflowIn } from "../../dynamic/overflow.js";
import type { Dtype } from "../../runtime/dtype.js";
import { ran } from "../../runtime/kernels/calls.js";
import { View } from "../../runtime/view.js";
import { guarded, type Guard } from "./guard.js";
import type { Kernel } from "./kernel.js";
import type { ArrayOperand } from "./lazy-expression.js";

/** Whether a value is a whole array in C order, with this dtype and the shape of another. */
export function hasSameLayout(a: ArrayOperand, b: unknown, dtype: Dtype): b is View {
  if (!(b instanceof View) || b.order !== "c" || b.rank !== a.rank || b.dtype !== dtype) return false;
  const ours = a.shape;
  const theirs = b.shape;
  for (let axis = 0; axis < ours.length; axis++) if (ours[axis] !== theirs[axis]) return false;
  return (b as View).storage.length === b.size;
}

const FLAG = /* @__PURE__ */ new Int32Array(1);

/** Runs a loop over arrays of the same layout, of which it writes the first. A guard must have checked loops. */
export function runDense(kernel: Kernel, views: readonly View[], numbers: number[], guard?: Guard): void {
  const { size } = views[0]!;
  const storages = views.map((it) => it.storage);
  if (size < FEW) {
    if (guard) {
      (guard.checked.at(-1)!.run as (...values: unknown[]) => void)(...storages, FLAG, size);
      if (FLAG[0] !== 0) throw overflowIn(guard.policy.name, guard.dtype);
    } else (kernel.run as (...values: unknown[]) => void)(...storages, ...numbers, size);
    return ran("javascript");
  }
  const executor = new Executor({ kernels: guard?.checked ?? [kernel], size, storages, slots: views.length });
  try {
    const length = Math.min(size, storages.every((it) => executor.reaches(it)) ? MAX_RUN : executor.capacity);
    const slots = views.map((it) =>
      executor.reaches(it.storage) ? undefined : (executor.slot(it.dtype, length) as Float64Array),
    );
    const last = numbers.length;
    const call = guard && guarded(executor, kernel, guard.dtype, guard);
    for (let at = 0; at < size; at += length) {
      const count = (numbers[last] = Math.min(length, size - at));
      const runs = views.map((it) =>
        count === size ? (it.storage as Float64Array) : runOf(it.storage, it.dtype, at, count),
      );
      for (let n = 1; n < runs.length; n++) slots[n]?.set(runs[n]!);
      const arrays = runs.map((it, n) => slots[n] ?? it);
      if (call) call(arrays, numbers);
      else executor.call(kernel, arrays, numbers);
      if (slots[0]) runs[0]!.set(count === length ? slots[0] : runOf(slots[0], views[0]!.dtype, 0, count));
    }
  } finally {
    executor.release();
  }
}
