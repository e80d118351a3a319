// The loops of rankwise/linalg. A matrix starts at `at`, and its rows lie `pitch` apart. Two arrays of a kernel never
// share an element that it writes.

import type { Count } from "../dynamic/engine/kernel.js";

/** The largest magnitude, or NaN if there is one. */
export function measure(out: Float64Array, a: Float64Array, to: Count, at: Count, count: Count): void {
  let largest = 0;
  for (let n = 0; n < count; n++) largest = Math.max(largest, Math.abs(a[at + n]!));
  out[to] = largest;
}

// prettier-ignore
export function scale(a: Float64Array, at: Count, pitch: Count, rows: Count, columns: Count, factor: number): void {
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) a[at + i * pitch + j]! *= factor;
}

/** Takes `a` times `b` off `c`. */
// prettier-ignore
export function subtractProduct(
  c: Float64Array, a: Float64Array, b: Float64Array,
  cAt: Count, cPitch: Count, aAt: Count, aDown: Count, aStep: Count, bAt: Count, bPitch: Count,
  rows: Count, columns: Count, depth: Count,
): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = c[cAt + i * cPitch + j]!;
      for (let k = 0; k < depth; k++) sum -= a[aAt + i * aDown + k * aStep]! * b[bAt + k * bPitch + j]!;
      c[cAt + i * cPitch + j] = sum;
    }
  }
}

/** The same for four rows at a time, whose sums share what they load. Each of the four has an array. */
// prettier-ignore
export function subtractFours(
  c: Float64Array, d: Float64Array, e: Float64Array, f: Float64Array, a: Float64Array, b: Float64Array,
  cAt: Count, cPitch: Count, aAt: Count, aDown: Count, aStep: Count, bAt: Count, bPitch: Count,
  rows: Count, columns: Count, depth: Count,
): void {
  for (let i = 0; i < rows; i += 4) {
    for (let j = 0; j < columns; j++) {
      const p = cAt + i * cPitch + j;
      let first = c[p]!, second = d[p + cPitch]!, third = e[p + 2 * cPitch]!, fourth = f[p + 3 * cPitch]!;
      for (let k = 0; k < depth; k++) {
        const factor = b[bAt + k * bPitch + j]!, q = aAt + i * aDown + k * aStep;
        first -= a[q]! * factor;
        second -= a[q + aDown]! * factor;
        third -= a[q + 2 * aDown]! * factor;
        fourth -= a[q + 3 * aDown]! * factor;
      }
      c[p] = first;
      d[p + cPitch] = second;
      e[p + 2 * cPitch] = third;
      f[p + 3 * cPitch] = fourth;
    }
  }
}

/** Adds to `w` the rows of `a`, each times its element of `v` and `factor`. */
// prettier-ignore
export function addRows(
  w: Float64Array, a: Float64Array, wAt: Count, at: Count, pitch: Count, vAt: Count, rows: Count, columns: Count, factor: number,
): void {
  const fours = rows & -4;
  for (let i = 0; i < fours; i += 4) {
    const first = factor * a[vAt + i]!, second = factor * a[vAt + i + 1]!, third = factor * a[vAt + i + 2]!, fourth = factor * a[vAt + i + 3]!;
    for (let j = 0; j < columns; j++) {
      const p = at + i * pitch + j;
      w[wAt + j]! += first * a[p]! + second * a[p + pitch]! + (third * a[p + 2 * pitch]! + fourth * a[p + 3 * pitch]!);
    }
  }
  for (let i = fours; i < rows; i++) for (let j = 0; j < columns; j++) w[wAt + j]! += factor * a[vAt + i]! * a[at + i * pitch + j]!;
}

/** Stores in `w` the product of each row of `a` with `v`, times `factor`. It adds up in eight chains, which end in `chains`. */
// prettier-ignore
export function dotRows(
  w: Float64Array, chains: Float64Array, a: Float64Array, wAt: Count, chainsAt: Count, at: Count, pitch: Count, vAt: Count,
  rows: Count, columns: Count, factor: number,
): void {
  const whole = columns & -8;
  for (let i = 0; i < rows; i++) {
    for (let chain = 0; chain < 8; chain++) {
      let own = 0;
      for (let j = 0; j < whole; j += 8) own += a[at + i * pitch + j + chain]! * a[vAt + j + chain]!;
      chains[chainsAt + chain] = own;
    }
    let sum = 0;
    for (let chain = 0; chain < 8; chain++) sum += chains[chainsAt + chain]!;
    if (whole < columns) for (let j = whole; j < columns; j++) sum += a[at + i * pitch + j]! * a[vAt + j]!;
    w[wAt + i] = factor * sum;
  }
}

/** Solves for `b` in place, by the lower triangle of `t`. If `isUnit` is 1, its diagonal counts as ones. */
// prettier-ignore
export function substitute(
  b: Float64Array, t: Float64Array, at: Count, pitch: Count, tAt: Count, down: Count, step: Count,
  rows: Count, columns: Count, isUnit: Count,
): void {
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < i; k++) {
      const factor = t[tAt + i * down + k * step]!;
      for (let j = 0; j < columns; j++) b[at + i * pitch + j]! -= factor * b[at + k * pitch + j]!;
    }
    const divisor = t[tAt + i * down + i * step]!;
    if (isUnit === 0) for (let j = 0; j < columns; j++) b[at + i * pitch + j]! /= divisor;
  }
}

/** Eliminates the columns from `start` to `end`, within those. Whole rows change places, and `pivots` says with which. */
// prettier-ignore
export function eliminate(
  a: Float64Array, pivots: Int32Array, at: Count, pitch: Count, pivotsAt: Count, rows: Count, columns: Count, start: Count, end: Count,
): void {
  for (let k = start; k < end; k++) {
    let best = k;
    let largest = 0;
    for (let i = k; i < rows; i++) {
      const size = Math.abs(a[at + i * pitch + k]!);
      if (size > largest) {
        largest = size;
        best = i;
      }
    }
    pivots[pivotsAt + k] = best;
    if (best !== k) {
      for (let j = 0; j < columns; j++) {
        const held = a[at + k * pitch + j]!;
        a[at + k * pitch + j] = a[at + best * pitch + j]!;
        a[at + best * pitch + j] = held;
      }
    }
    const pivot = a[at + k * pitch + k]!;
    if (pivot !== 0) {
      for (let i = k + 1; i < rows; i++) {
        const factor = a[at + i * pitch + k]! / pivot;
        a[at + i * pitch + k] = factor;
        for (let j = k + 1; j < end; j++) a[at + i * pitch + j]! -= factor * a[at + k * pitch + j]!;
      }
    }
  }
}

/** Cholesky's factor of an upper triangle, in place. If there is none, the diagonal gets a 0 or NaN. */
export function takeRoot(a: Float64Array, at: Count, pitch: Count, size: Count): void {
  for (let k = 0; k < size; k++) {
    const root = Math.sqrt(a[at + k * pitch + k]!);
    a[at + k * pitch + k] = root;
    for (let j = k + 1; j < size; j++) a[at + k * pitch + j]! /= root;
    for (let i = k + 1; i < size; i++) {
      const factor = a[at + k * pitch + i]!;
      for (let j = i; j < size; j++) a[at + i * pitch + j]! -= factor * a[at + k * pitch + j]!;
    }
  }
}

// A reflection is the identity less `tau` times the outer product of `v`. `w` is a row to work in.

/** Reflects from the left. */
// prettier-ignore
export function reflectRows(
  a: Float64Array, v: Float64Array, w: Float64Array, at: Count, pitch: Count, vAt: Count, wAt: Count, rows: Count, columns: Count, tau: number,
): void {
  for (let j = 0; j < columns; j++) w[wAt + j] = 0;
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) w[wAt + j]! += v[vAt + i]! * a[at + i * pitch + j]!;
  for (let i = 0; i < rows; i++) {
    const factor = tau * v[vAt + i]!;
    for (let j = 0; j < columns; j++) a[at + i * pitch + j]! -= factor * w[wAt + j]!;
  }
}

/** Reflects from the right. */
// prettier-ignore
export function reflectColumns(
  a: Float64Array, v: Float64Array, w: Float64Array, at: Count, pitch: Count, vAt: Count, wAt: Count, rows: Count, columns: Count, tau: number,
): void {
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let j = 0; j < columns; j++) sum += a[at + i * pitch + j]! * v[vAt + j]!;
    w[wAt + i] = tau * sum;
  }
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) a[at + i * pitch + j]! -= w[wAt + i]! * v[vAt + j]!;
}

/** Reflects a symmetric matrix from both sides. */
// prettier-ignore
export function reflectBoth(
  a: Float64Array, v: Float64Array, w: Float64Array, at: Count, pitch: Count, vAt: Count, wAt: Count, size: Count, tau: number,
): void {
  for (let j = 0; j < size; j++) w[wAt + j] = 0;
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) w[wAt + j]! += v[vAt + i]! * a[at + i * pitch + j]!;
  let along = 0;
  for (let j = 0; j < size; j++) along += w[wAt + j]! * v[vAt + j]!;
  for (let j = 0; j < size; j++) w[wAt + j] = tau * (w[wAt + j]! - 0.5 * tau * along * v[vAt + j]!);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) a[at + i * pitch + j]! -= v[vAt + i]! * w[wAt + j]! + w[wAt + i]! * v[vAt + j]!;
}

/** Rotates `count` pairs of rows, one after another. `turns` has a cosine and a sine for each. */
// prettier-ignore
export function rotate(
  a: Float64Array, turns: Float64Array, first: Count, firstStep: Count, second: Count, secondStep: Count,
  turnsAt: Count, count: Count, columns: Count,
): void {
  for (let n = 0; n < count; n++) {
    const cos = turns[turnsAt + 2 * n]!;
    const sin = turns[turnsAt + 2 * n + 1]!;
    for (let j = 0; j < columns; j++) {
      const x = a[first + n * firstStep + j]!;
      const y = a[second + n * secondStep + j]!;
      a[first + n * firstStep + j] = cos * x + sin * y;
      a[second + n * secondStep + j] = cos * y - sin * x;
    }
  }
}

/** Reflects `count` triples, whose elements lie `gap` apart, and `step` from those of the next. */
// prettier-ignore
function reflectTriples(a: Float64Array, at: number, gap: number, step: number, count: number, v: number, w: number, tau: number): void {
  for (let n = 0; n < count; n++) {
    const p = at + n * step;
    const sum = tau * (a[p]! + v * a[p + gap]! + w * a[p + 2 * gap]!);
    a[p]! -= sum;
    a[p + gap]! -= sum * v;
    a[p + 2 * gap]! -= sum * w;
  }
}

/**
 * One of Francis's double steps on the rows from `low` to `high` of a Hessenberg matrix, from the first column of its
 * shifted square. Rows from `top` on and columns up to `end` follow, and `width` columns of `z`. Both have a spare row and column.
 */
// prettier-ignore
export function chaseBulge(
  h: Float64Array, z: Float64Array, at: Count, zAt: Count, pitch: Count, low: Count, high: Count, top: Count, end: Count, width: Count,
  firstX: number, firstY: number, firstW: number,
): void {
  for (let k = low; k < high; k++) {
    const p = at + k * pitch + k;
    const x = k > low ? h[p - 1]! : firstX;
    const y = k > low ? h[p + pitch - 1]! : firstY;
    const w = k > low ? h[p + 2 * pitch - 1]! : firstW;
    const size = Math.abs(x) + Math.abs(y) + Math.abs(w);
    if (size > 1e-290) {
      const length = size * Math.sqrt((x / size) * (x / size) + (y / size) * (y / size) + (w / size) * (w / size));
      const signed = x < 0 ? -length : length;
      const head = x + signed;
      if (k > low) h[p - 1] = -signed;
      reflectTriples(h, p, pitch, 1, end - k, y / head, w / head, head / signed);
      reflectTriples(h, at + top * pitch + k, 1, pitch, Math.min(k + 3, high) + 1 - top, y / head, w / head, head / signed);
      reflectTriples(z, zAt + k * pitch, pitch, 1, width, y / head, w / head, head / signed);
    }
    if (k > low) {
      h[p + pitch - 1] = 0;
      h[p + 2 * pitch - 1] = 0;
    }
  }
}
