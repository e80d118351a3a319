// Operands that are runs of one dtype skip the planning, which for small arrays takes longer than the work.

import { FEW, Machine } from "../../dynamic/engine/machine.js";
import { MAX_RUN, runOf } from "../../dynamic/engine/staging.js";
import { mayAlias } from "../../runtime/allocator.js";
import type { Dtype, TypedArray } from "../../runtime/dtype.js";
import { ran } from "../../runtime/kernels/calls.js";
import { View } from "../../runtime/view.js";
import type { Kernel } from "./kernel.js";
import type { Source } from "./pending.js";

/** Whether a value is a whole array in C order, with this dtype and the shape of another. */
export function isTwin(a: Source, b: unknown, dtype: Dtype): b is View {
  if (!(b instanceof View) || b.order !== "c" || b.rank !== a.rank || b.dtype !== dtype) return false;
  const ours = a.shape;
  const theirs = b.shape;
  for (let axis = 0; axis < ours.length; axis++) if (ours[axis] !== theirs[axis]) return false;
  return (b as View).storage.length === b.size;
}

/** Whether writing one run cannot change an element of another before it is read. */
export function isSafe(to: TypedArray, from: TypedArray): boolean {
  if (to === from || !mayAlias(to.buffer, from.buffer)) return true;
  return to.byteOffset + to.byteLength <= from.byteOffset || from.byteOffset + from.byteLength <= to.byteOffset;
}

/** Runs a loop over twins, of which it writes the first. */
export function runDense(kernel: Kernel, views: readonly View[], numbers: number[]): void {
  const { size } = views[0]!;
  const storages = views.map((it) => it.storage);
  if (size < FEW) {
    (kernel.run as (...values: unknown[]) => void)(...storages, ...numbers, size);
    return ran("javascript");
  }
  const machine = new Machine({ kernels: [kernel], size, storages, slots: views.length });
  try {
    const length = Math.min(size, storages.every((it) => machine.reaches(it)) ? MAX_RUN : machine.capacity);
    const slots = views.map((it) =>
      machine.reaches(it.storage) ? undefined : (machine.slot(it.dtype, length) as Float64Array),
    );
    const last = numbers.length;
    for (let at = 0; at < size; at += length) {
      const count = (numbers[last] = Math.min(length, size - at));
      const runs = views.map((it) =>
        count === size ? (it.storage as Float64Array) : runOf(it.storage, it.dtype, at, count),
      );
      for (let n = 1; n < runs.length; n++) slots[n]?.set(runs[n]!);
      machine.call(
        kernel,
        runs.map((it, n) => slots[n] ?? it),
        numbers,
      );
      if (slots[0]) runs[0]!.set(count === length ? slots[0] : runOf(slots[0], views[0]!.dtype, 0, count));
    }
  } finally {
    machine.release();
  }
}
