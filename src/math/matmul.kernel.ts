import type { ReadonlyView2D, View2D } from "../../generated/array2d.js";

type Matrix = ReadonlyView2D<number, Float64Array>;

/** Adds `a` times `b` to `c`. All are based at 0. Eight rows of `b` go in at a time, which saves most loads and stores of `c`. */
export function addProduct(c: View2D<number, Float64Array>, a: Matrix, b: Matrix): void {
  const [rows, depth] = a.shape;
  const columns = b.shape[1];
  const whole = depth - (depth % 8);
  for (let k = 0; k < whole; k += 8) {
    for (let i = 0; i < rows; i++) {
      const [a0, a1, a2, a3] = [a.get(i, k), a.get(i, k + 1), a.get(i, k + 2), a.get(i, k + 3)];
      const [a4, a5, a6, a7] = [a.get(i, k + 4), a.get(i, k + 5), a.get(i, k + 6), a.get(i, k + 7)];
      for (let j = 0; j < columns; j++) {
        const low = a0 * b.get(k, j) + a1 * b.get(k + 1, j) + (a2 * b.get(k + 2, j) + a3 * b.get(k + 3, j));
        const high = a4 * b.get(k + 4, j) + a5 * b.get(k + 5, j) + (a6 * b.get(k + 6, j) + a7 * b.get(k + 7, j));
        c.set(i, j, c.get(i, j) + (low + high));
      }
    }
  }
  for (let i = 0; i < rows; i++) {
    for (let k = whole; k < depth; k++) {
      const scale = a.get(i, k);
      for (let j = 0; j < columns; j++) c.set(i, j, c.get(i, j) + scale * b.get(k, j));
    }
  }
}
