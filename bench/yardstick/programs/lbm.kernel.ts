import type { ReadonlyView2D, ReadonlyView3D, View3D } from "rankwise";

const CX = [0, 1, 0, -1, 0, 1, -1, -1, 1] as const;
const CY = [0, 0, 1, 0, -1, 1, 1, -1, -1] as const;
const W = [4 / 9, 1 / 9, 1 / 9, 1 / 9, 1 / 9, 1 / 36, 1 / 36, 1 / 36, 1 / 36] as const;
const OPPOSITE = [0, 3, 4, 1, 2, 7, 8, 5, 6] as const;

export function step(
  next: View3D<number, Float64Array>,
  f: ReadonlyView3D<number, Float64Array>,
  solid: ReadonlyView2D<boolean>,
  omega: number,
): void {
  const [, ny, nx] = f.shape;
  for (let y = 0; y < ny; y++) {
    for (let x = 0; x < nx; x++) {
      let rho = 0,
        ux = 0,
        uy = 0;
      for (let q = 0; q < 9; q++) {
        const v = f.get(q, y, x);
        rho += v;
        ux += v * CX[q];
        uy += v * CY[q];
      }
      ux /= rho;
      uy /= rho;
      const usq = ux * ux + uy * uy;
      for (let q = 0; q < 9; q++) {
        const cu = CX[q] * ux + CY[q] * uy;
        const eq = W[q] * rho * (1 + 3 * cu + 4.5 * cu * cu - 1.5 * usq);
        const v = f.get(q, y, x);
        const out = solid.get(y, x) ? f.get(OPPOSITE[q], y, x) : v + omega * (eq - v);
        next.set(q, (y + CY[q] + ny) % ny, (x + CX[q] + nx) % nx, out);
      }
    }
  }
}
