import type { ReadonlyView3D, View3D } from "./arrays/index.js";

/** One explicit time step on a cube whose cells run from 0 to n - 1, with ghost cells at -1 and n. */
export function step(next: View3D<number, Float64Array>, u: ReadonlyView3D<number, Float64Array>, rate: number): void {
  const n = u.shape[0] - 2;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      for (let k = 0; k < n; k++) {
        const around =
          u.get(i - 1, j, k) +
          u.get(i + 1, j, k) +
          u.get(i, j - 1, k) +
          u.get(i, j + 1, k) +
          u.get(i, j, k - 1) +
          u.get(i, j, k + 1);
        next.set(i, j, k, u.get(i, j, k) + rate * (around - 6 * u.get(i, j, k)));
      }
    }
  }
}
