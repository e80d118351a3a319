// The loops that follow from no formula. One with a type parameter is copied for each dtype, and stays JavaScript.

import type { Count, Short } from "./types.js";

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

/** Sorts each column, by the pairs of rows in `pairs`, and stores it as a row of `out`. There is no NaN. */
export function sortColumns(
  out: Float64Array,
  a: Float64Array,
  pairs: Int32Array,
  count: Short,
  rows: Short,
  columns: Short,
): void {
  for (let n = 0; n < count; n++) {
    const first = (pairs[2 * n]! & 63) * columns;
    const second = (pairs[2 * n + 1]! & 63) * columns;
    for (let j = 0; j < columns; j++) {
      const x = a[first + j]!;
      const y = a[second + j]!;
      a[first + j] = y < x ? y : x;
      a[second + j] = y < x ? x : y;
    }
  }
  for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) out[j * rows + i] = a[i * columns + j]!;
}

/** Merges each two sorted runs of one length. It goes from both ends to the middle, so no run ends early, and nothing branches. */
export function mergeRuns(out: Float64Array, a: Float64Array, count: Short, length: Short): void {
  for (let run = 0; run < count; run++) {
    const start = (2 * run * length) | 0;
    let left = start;
    let right = (start + length) | 0;
    let lastLeft = (right - 1) | 0;
    let lastRight = (lastLeft + length) | 0;
    for (let n = 0; n < length; n++) {
      const x = a[left]!;
      const y = a[right]!;
      const isRight = +(y < x);
      out[start + n] = y < x ? y : x;
      left = (left + 1 - isRight) | 0;
      right = (right + isRight) | 0;
      const p = a[lastLeft]!;
      const q = a[lastRight]!;
      const isLeft = +(q < p);
      out[start + 2 * length - 1 - n] = q < p ? p : q;
      lastLeft = (lastLeft - isLeft) | 0;
      lastRight = (lastRight - 1 + isLeft) | 0;
    }
  }
}

/** Sets the flag if an element is NaN, or is outside two limits. */
export function findOutside(flag: Int32Array, a: Float64Array, low: number, high: number, count: Count): void {
  let found = 0;
  for (let i = 0; i < count; i++) found |= a[i]! >= low && a[i]! <= high ? 0 : 1;
  flag[0] = found;
}

/** Multiplies, and sets the flag unless the largest factors on each side show that no product has overflowed. */
export function multiplyInts(out: Int32Array, a: Int32Array, b: Int32Array, flag: Int32Array, count: Count): void {
  let left = 0;
  let right = 0;
  for (let i = 0; i < count; i++) {
    const x = a[i]!;
    const y = b[i]!;
    out[i] = Math.imul(x, y);
    left |= x ^ (x >> 31);
    right |= y ^ (y >> 31);
  }
  flag[0] = (left + 1) * (right + 1) < 2147483648 ? 0 : 1;
}

/** The same for the bits of uint32s. */
export function multiplyWords(out: Int32Array, a: Int32Array, b: Int32Array, flag: Int32Array, count: Count): void {
  let left = 0;
  let right = 0;
  for (let i = 0; i < count; i++) {
    const x = a[i]!;
    const y = b[i]!;
    out[i] = Math.imul(x, y);
    left |= x;
    right |= y;
  }
  flag[0] = (left >>> 0) * (right >>> 0) < 4294967296 ? 0 : 1;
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
