// Matrix products of numbers. Each sum runs in index order, whatever the blocks and the back end.

import { withExecutor } from "../../dynamic/engine/executor.js";
import { loaderOf, writerOf } from "../../dynamic/engine/staging.js";
import type { View } from "../../runtime/view.js";
import { addProduct, addSingleProduct } from "../generated/loops.js";

/** The dtype in which products are summed. */
export type Precision = "float32" | "float64";

/**
 * `side` is the most rows, columns and terms of a block; three such fit a workspace. Loops take `lanes` columns at a
 * time. Rows of an odd number of half that keep a column's elements in different cache sets.
 */
const WAYS = {
  float64: { kernel: addProduct, side: 176, lanes: 16 },
  float32: { kernel: addSingleProduct, side: 256, lanes: 32 },
};

/** Below this many terms in all, the copies cost more than they save. */
export const FEW_TERMS = 4096;

/** A result with fewer columns than this is made as its transpose, since each row costs a call and is padded to whole vectors. */
const NARROW = 32;

/** Buffers for other dtypes hold this many rows of a block at a time. */
const ROWS_AT_ONCE = 32;

const upTo = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

/** The size of even blocks. */
const sideFor = (extent: number, most: number, unit: number): number => upTo(extent / Math.ceil(extent / most), unit);

/** The same for float64 matrices, where they lie. */
export function multiplySmall(c: View, a: View, b: View): void {
  const [[rows, depth], columns] = [a.shape as [number, number], b.shape[1]!];
  const [out, left, right] = [c.storage, a.storage, b.storage] as [Float64Array, Float64Array, Float64Array];
  const [[cDown, cStep], [aDown, aStep], [bDown, bStep]] = [c.strides, a.strides, b.strides] as [number, number][] as [
    [number, number],
    [number, number],
    [number, number],
  ];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0, p = a.offset + i * aDown, q = b.offset + j * bStep; k < depth; k++, p += aStep, q += bDown)
        sum += left[p]! * right[q]!;
      out[c.offset + i * cDown + j * cStep] = sum;
    }
  }
}

/** Stores the product of two matrices in a third, which is not empty, and overlaps neither. */
export function multiplyMatrices(c: View, a: View, b: View, precision: Precision): void {
  const { kernel, side, lanes } = WAYS[precision];
  const [[rows, depth], columns] = [a.shape as [number, number], b.shape[1]!];
  if (columns < NARROW && columns < rows)
    return multiplyMatrices(c.transpose(), b.transpose(), a.transpose(), precision);
  const [height, deep] = [sideFor(rows, side, 4), sideFor(depth, side, 1)];
  // Blocks of few rows and terms are wider, as far as those buffers allow.
  const width = sideFor(columns, side * (Math.floor(ROWS_AT_ONCE / Math.max(height, deep)) || 1), lanes);
  const pitch = width + lanes / 2;
  withExecutor(
    { kernels: [kernel], size: rows * columns * depth, storages: [], slots: 1, isHeavy: true },
    (executor) => {
      const sizes = [height * width, height * deep, deep * pitch];
      const [sums, left, right] = sizes.map((size) => (executor.slot(precision, size) as Float64Array).fill(0));
      const loaders = [a, b].map((view) => loaderOf(executor, view, precision, ROWS_AT_ONCE * (side + lanes)));
      const write = writerOf(executor, c, precision, width);
      function load(n: 0 | 1, to: number, i: number, j: number, count: number, length: number): void {
        const [view, slot] = n === 0 ? [a, left!] : [b, right!];
        const [down, step] = view.strides as [number, number];
        for (let row = 0; row < count; row += ROWS_AT_ONCE) {
          const at = view.offset + (i + row) * down + j * step;
          loaders[n]!(slot.subarray(row * to), to, at, down, step, Math.min(ROWS_AT_ONCE, count - row), length);
        }
      }

      const [cDown, cStep] = c.strides as [number, number];
      for (let i = 0; i < rows; i += height) {
        for (let j = 0; j < columns; j += width) {
          const [down, across] = [Math.min(height, rows - i), Math.min(width, columns - j)];
          const wide = upTo(across, lanes);
          sums!.fill(0);
          for (let k = 0; k < depth; k += deep) {
            const terms = Math.min(deep, depth - k);
            if (j === 0 || depth > deep) load(0, terms, i, k, down, terms);
            load(1, pitch, k, j, terms, across);
            executor.call(kernel, [sums!, left!, right!], [Math.ceil(down / 4), wide, terms, pitch]);
          }
          for (let row = 0; row < down; row++)
            write(sums!.subarray(row * wide), c.offset + (i + row) * cDown + j * cStep, 0, cStep, 1, across);
        }
      }
    },
  );
}
