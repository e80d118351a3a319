// Where a kernel's arrays lie in WebAssembly memory for one call.

import type { TypedArray } from "../dtype.js";
import type { Layout } from "../layout.js";
import { memoryOf, SLACK, type WasmMemory } from "../memory/wasm-memory.js";
import type { View } from "../view.js";

export type TypedView = View<unknown, TypedArray>;

/** Elements on typed storage. */
export interface Laid extends Layout {
  readonly storage: TypedArray;
  /** Set if they are dense. */
  readonly order?: unknown;
}

export interface Placement {
  readonly memory: WasmMemory;
  /** The address of each array's position 0. One that comes in blocks has its own number instead. */
  readonly origins: number[];
  /** For each array, the iterations in a block, or `WHOLE`. */
  readonly sizes?: number[];
  /**
   * Set for copies. Swaps the rows of an array that are in the memory for others, and gives the address of its position 0.
   * Slots from 1 on hold halo rows, which are only read.
   */
  readonly slide?: (array: number, low: number, high: number, slot?: number, isWritten?: boolean | number) => number;
  /** Writes the results back. */
  readonly finish: () => void;
}

/** Whether no two indices of an array lead to one element. It may miss some layouts where none do. */
export function isOneToOne({ order, shape, strides }: Laid): boolean {
  if (order) return true;
  const axes = strides
    .map((stride, axis) => ({ step: Math.abs(stride), extent: shape[axis]! }))
    .filter(({ extent }) => extent > 1);
  let reach = 0;
  return axes
    .sort((a, b) => a.step - b.step)
    .every(({ step, extent }) => step > reach && (reach += step * (extent - 1)));
}

/** Arrays that all lie in one arena stay where they are. */
export function inPlace(arrays: readonly Laid[]): Placement | undefined {
  const buffer = arrays[0]?.storage.buffer;
  const memory = buffer && memoryOf(buffer);
  const isInside = ({ storage }: Laid): boolean =>
    storage.buffer === buffer && storage.byteOffset + storage.byteLength + SLACK <= buffer.byteLength;
  if (!memory || !arrays.every(isInside)) return undefined;
  return { memory, origins: arrays.map(({ storage }) => storage.byteOffset), finish() {} };
}
