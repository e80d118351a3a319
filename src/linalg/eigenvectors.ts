// The eigenvectors of a matrix, from its Schur form, by back substitution in complex numbers.

import type { Workspace } from "../dynamic/engine/workspace.js";
import { negatedProduct, placeIn, zerosIn, type Matrix } from "./matrix.js";
import type { Schur } from "./schur.js";

type Pair = readonly [re: number, im: number];

const times = ([a, b]: Pair, [c, d]: Pair): Pair => [a * c - b * d, a * d + b * c];
const minus = ([a, b]: Pair, [c, d]: Pair): Pair => [a - c, b - d];

/** A divisor that is smaller than `least` counts as that, as where an eigenvalue comes twice. */
function over(value: Pair, [c, d]: Pair, least: number): Pair {
  const size = Math.abs(c) + Math.abs(d);
  if (size < least) return [value[0] / least, value[1] / least];
  const squares = size * ((c / size) ** 2 + (d / size) ** 2);
  return times(value, [c / size / squares, -d / size / squares]);
}

/** Stores the eigenvector of the triangle for eigenvalue `k` in two arrays. */
function substituteBack(floats: Float64Array, { t, re, im }: Schur, k: number, x: Float64Array, y: Float64Array): void {
  const h = (i: number, j: number): number => floats[placeIn(t, i, j)]!;
  const shifted = (i: number): Pair => [h(i, i) - re[k]!, -im[k]!];
  const [end, least] = [k + (im[k] ? 2 : 1), Number.EPSILON * (Math.abs(re[k]!) + im[k]! + Number.EPSILON)];
  x.fill(0);
  y.fill(0);
  if (im[k]) [x[k], x[k + 1], y[k + 1]] = [h(k, k + 1), re[k]! - h(k, k), im[k]];
  else x[k] = 1;

  function rest(i: number, from: number): Pair {
    let [a, b] = [0, 0];
    for (let j = from, p = placeIn(t, i, from); j < end; j++, p++) {
      a -= floats[p]! * x[j]!;
      b -= floats[p]! * y[j]!;
    }
    return [a, b];
  }

  for (let i = k - 1; i >= 0; i--) {
    const second = rest(i, i + 1);
    if (im[i] === 0) [x[i], y[i]] = over(second, shifted(i), least);
    else {
      const [first, a, d] = [rest(i - 1, i + 1), shifted(i - 1), shifted(i)];
      const [b, c]: [Pair, Pair] = [
        [h(i - 1, i), 0],
        [h(i, i - 1), 0],
      ];
      const [determinant, tiny] = [minus(times(a, d), times(b, c)), least * Math.abs(im[i]!)];
      [x[i], y[i]] = over(minus(times(a, second), times(c, first)), determinant, tiny);
      i--;
      [x[i], y[i]] = over(minus(times(d, first), times(b, second)), determinant, tiny);
    }
    const size = Math.abs(x[i]!) + Math.abs(y[i]!) + Math.abs(x[i + 1]!) + Math.abs(y[i + 1]!);
    if (size > 1e20) for (let j = i; j < end; j++) [x[j], y[j]] = [x[j]! / size, y[j]! / size];
  }
}

/** The real and the imaginary parts of the eigenvectors, as columns of length 1. */
export function eigenvectorsOf(workspace: Workspace, found: Schur): Matrix[] {
  const [{ floats }, { im, order, scales }, size] = [workspace, found, found.t.rows];
  const [packed, x, y] = [zerosIn(workspace, size, size), new Float64Array(size), new Float64Array(size)];
  // A pair of columns holds the two parts of its first vector, and the second is the conjugate.
  for (let k = 0; k < size; k += im[k] ? 2 : 1) {
    substituteBack(floats, found, k, x, y);
    for (let i = 0; i < size; i++) {
      floats[placeIn(packed, i, k)] = -x[i]!;
      if (im[k]) floats[placeIn(packed, i, k + 1)] = -y[i]!;
    }
  }
  const [real, imaginary] = [negatedProduct(workspace, found.z!, packed), zerosIn(workspace, size, size)];
  for (let k = 0; k < size; k += im[k] ? 2 : 1) {
    let length = 0;
    for (let i = 0; i < size; i++) {
      x[i] = scales[i]! * floats[placeIn(real, i, k)]!;
      y[i] = im[k] ? scales[i]! * floats[placeIn(real, i, k + 1)]! : 0;
      length = Math.hypot(length, x[i]!, y[i]!);
    }
    for (let i = 0; i < size; i++) {
      for (let n = 0; n < (im[k] ? 2 : 1); n++) {
        floats[placeIn(real, order[i]!, k + n)] = x[i]! / length;
        floats[placeIn(imaginary, order[i]!, k + n)] = (n === 0 ? y[i]! : -y[i]!) / length;
      }
    }
  }
  return [real, imaginary];
}
