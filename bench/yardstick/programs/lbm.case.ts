import { Array2D, Array3D, type Allocator } from "rankwise";
import { place, type Case } from "./lib/case.js";
const CX = [0, 1, 0, -1, 0, 1, -1, -1, 1],
  CY = [0, 0, 1, 0, -1, 1, 1, -1, -1],
  OPP = [0, 3, 4, 1, 2, 7, 8, 5, 6];
const W = [4 / 9, 1 / 9, 1 / 9, 1 / 9, 1 / 9, 1 / 36, 1 / 36, 1 / 36, 1 / 36];
function flatStep(next: Float64Array, f: Float64Array, solid: Uint8Array, nx: number, ny: number, omega: number) {
  const n = nx * ny;
  for (let y = 0; y < ny; y++)
    for (let x = 0; x < nx; x++) {
      const c = y * nx + x;
      let rho = 0,
        ux = 0,
        uy = 0;
      for (let q = 0; q < 9; q++) {
        const v = f[q * n + c];
        rho += v;
        ux += v * CX[q];
        uy += v * CY[q];
      }
      ux /= rho;
      uy /= rho;
      const usq = ux * ux + uy * uy;
      for (let q = 0; q < 9; q++) {
        const cu = CX[q] * ux + CY[q] * uy,
          eq = W[q] * rho * (1 + 3 * cu + 4.5 * cu * cu - 1.5 * usq),
          v = f[q * n + c];
        next[q * n + ((y + CY[q] + ny) % ny) * nx + ((x + CX[q] + nx) % nx)] = solid[c]
          ? f[OPP[q] * n + c]
          : v + omega * (eq - v);
      }
    }
}
export function make(allocator?: Allocator): Case<typeof import("./lbm.kernel.js")> {
  const nx = 300,
    ny = 120,
    o = place(allocator);
  let f = Array3D.generate([9, ny, nx], (q, y) => W[q] * (1 + 0.3 * CX[q] + 0.01 * Math.sin(y)), o),
    g = Array3D.from(f, o);
  const solid = Array2D.generate([ny, nx], (y, x) => Math.hypot(x - 60, y - 60) < 12, { dtype: "bool", ...o });
  let a = f.data.slice(),
    b = a.slice();
  const s = solid.data.slice();
  return {
    run(m) {
      m.step(g, f, solid, 1.2);
      [f, g] = [g, f];
    },
    flat() {
      flatStep(b, a, s, nx, ny, 1.2);
      [a, b] = [b, a];
    },
    result: () => f.data,
    flatResult: () => a,
  };
}
