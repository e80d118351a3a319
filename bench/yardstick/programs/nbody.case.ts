import { Array1D, Array2D, type Allocator } from "rankwise";
import { place, type Case } from "./lib/case.js";
import { seeded } from "./lib/util.js";
function flat(A: Float64Array, P: Float64Array, M: Float64Array) {
  for (let i = 0; i < M.length; i++) {
    const x = P[3 * i],
      y = P[3 * i + 1],
      z = P[3 * i + 2];
    let ax = 0,
      ay = 0,
      az = 0;
    for (let j = 0; j < M.length; j++) {
      if (j === i) continue;
      const dx = P[3 * j] - x,
        dy = P[3 * j + 1] - y,
        dz = P[3 * j + 2] - z,
        r2 = dx * dx + dy * dy + dz * dz + 0.01,
        s = M[j] / (r2 * Math.sqrt(r2));
      ax += s * dx;
      ay += s * dy;
      az += s * dz;
    }
    A[3 * i] = ax;
    A[3 * i + 1] = ay;
    A[3 * i + 2] = az;
  }
}
export function make(allocator?: Allocator): Case<typeof import("./nbody.kernel.js")> {
  const n = 600,
    o = place(allocator),
    r = seeded(3);
  const pos = Array2D.generate([n, 3], () => r(), o),
    acc = Array2D.zeros([n, 3], o),
    mass = Array1D.generate([n], () => r(), o);
  const [A, P, M] = [acc, pos, mass].map((a) => a.data.slice());
  return {
    run(m) {
      m.accelerate(acc, pos, mass);
    },
    flat() {
      flat(A, P, M);
    },
    result: () => acc.data,
    flatResult: () => A,
  };
}
