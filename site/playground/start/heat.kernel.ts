// The generator compiles this file. Import `heat` from "./arrays/kernels/heat.js".
import type { ReadonlyView2D, View2D } from "rankwise";

export function heat(next: View2D<number, Float64Array>, u: ReadonlyView2D<number, Float64Array>, rate: number): void {
  const [nx, ny] = u.shape;
  for (let i = 1; i < nx - 1; i++) {
    for (let j = 1; j < ny - 1; j++) {
      const around = u.get(i - 1, j) + u.get(i + 1, j) + u.get(i, j - 1) + u.get(i, j + 1);
      next.set(i, j, u.get(i, j) + rate * (around - 4 * u.get(i, j)));
    }
  }
}
