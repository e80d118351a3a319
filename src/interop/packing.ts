// Cuts a view's storage down to the view's own elements.

import { converted, part } from "../dynamic/results.js";
import type { AnyStorage } from "../runtime/dtype.js";
import { spanOf, type Layout } from "../runtime/layout.js";
import { allocate } from "../runtime/memory/allocator.js";
import type { View } from "../runtime/view.js";

/** Whether every position from a view's first to its last holds one of its elements. */
function hasNoGaps({ shape, strides }: Layout): boolean {
  const axes = shape.map((extent, axis) => [Math.abs(strides[axis]!), extent] as const).sort(([a], [b]) => a - b);
  let reach = 1;
  return axes.every(([stride, extent]) => extent === 1 || (stride <= reach && (reach += stride * (extent - 1))));
}

export const windowOn = (storage: AnyStorage, start: number, end: number): AnyStorage =>
  Array.isArray(storage) ? storage.slice(start, end) : storage.subarray(start, end);

/** Storage with nothing but the elements of a view, and their layout in it. `isCopy` says that no array has that storage. */
export function packed(view: View): Omit<Layout, "shape"> & { storage: AnyStorage; isCopy: boolean } {
  if (view.size === 0) return { storage: allocate(view.dtype, 0), strides: view.strides, offset: 0, isCopy: true };
  if (hasNoGaps(view)) {
    const [low, high] = spanOf(view);
    return {
      storage: windowOn(view.storage, low, high + 1),
      strides: view.strides,
      offset: view.offset - low,
      isCopy: false,
    };
  }
  // An axis that repeats an element goes on doing so.
  const repeats = view.strides.map((stride, axis) => stride === 0 && view.shape[axis]! > 1);
  const { storage, strides } = converted(repeats.reduce((own, it, axis) => (it ? part(own, axis, 0, 1) : own), view));
  return { storage, strides: strides.map((stride, axis) => (repeats[axis] ? 0 : stride)), offset: 0, isCopy: true };
}
