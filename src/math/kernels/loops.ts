// The loops that follow from no formula. One with a type parameter is copied for each dtype, and stays JavaScript.

import type { Short } from "./types.js";

/** Adds `a` times `b` to `c`, whose rows come in fours. The rows of `b` lie `pitch` apart. Each sum runs in the order of `k`. */
export function addProduct(
  c: Float64Array,
  a: Float64Array,
  b: Float64Array,
  fours: Short,
  columns: Short,
  depth: Short,
  pitch: Short,
): void {
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < 4 * fours; i += 4) {
      let first = c[i * columns + j]!;
      let second = c[(i + 1) * columns + j]!;
      let third = c[(i + 2) * columns + j]!;
      let fourth = c[(i + 3) * columns + j]!;
      for (let k = 0; k < depth; k++) {
        const factor = b[k * pitch + j]!;
        first += a[i * depth + k]! * factor;
        second += a[(i + 1) * depth + k]! * factor;
        third += a[(i + 2) * depth + k]! * factor;
        fourth += a[(i + 3) * depth + k]! * factor;
      }
      c[i * columns + j] = first;
      c[(i + 1) * columns + j] = second;
      c[(i + 2) * columns + j] = third;
      c[(i + 3) * columns + j] = fourth;
    }
  }
}

/** The same, with each step rounded to float32. */
export function addSingleProduct(
  c: Float32Array,
  a: Float32Array,
  b: Float32Array,
  fours: Short,
  columns: Short,
  depth: Short,
  pitch: Short,
): void {
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < 4 * fours; i += 4) {
      let first = c[i * columns + j]!;
      let second = c[(i + 1) * columns + j]!;
      let third = c[(i + 2) * columns + j]!;
      let fourth = c[(i + 3) * columns + j]!;
      for (let k = 0; k < depth; k++) {
        const factor = b[k * pitch + j]!;
        first = Math.fround(first + Math.fround(a[i * depth + k]! * factor));
        second = Math.fround(second + Math.fround(a[(i + 1) * depth + k]! * factor));
        third = Math.fround(third + Math.fround(a[(i + 2) * depth + k]! * factor));
        fourth = Math.fround(fourth + Math.fround(a[(i + 3) * depth + k]! * factor));
      }
      c[i * columns + j] = first;
      c[(i + 1) * columns + j] = second;
      c[(i + 2) * columns + j] = third;
      c[(i + 3) * columns + j] = fourth;
    }
  }
}

/** Copies the elements at `offsets` from position `at` of `from`, to those that lie `step` apart from `start` on. */
export function gather<Storage extends unknown[]>(
  to: Storage,
  start: number,
  step: number,
  from: Storage,
  at: number,
  offsets: ArrayLike<number>,
): void {
  for (let n = 0, t = start; n < offsets.length; n++, t += step) to[t] = from[at + offsets[n]!]!;
}
