import { Array2D, type Allocator } from "rankwise";
import { place, type Case } from "./lib/case.js";
import { seeded } from "./lib/util.js";
function flat(D: Float64Array, P: Float64Array, n: number, q: number) {
  D.fill(0);
  for (let p = 0; p < P.length; p += 2) {
    const x = P[p],
      y = P[p + 1],
      i = Math.floor(x),
      j = Math.floor(y),
      fx = x - i,
      fy = y - j,
      r0 = (j % n) * n,
      r1 = ((j + 1) % n) * n,
      i0 = i % n,
      i1 = (i + 1) % n;
    D[r0 + i0] += q * ((1 - fx) * (1 - fy));
    D[r0 + i1] += q * (fx * (1 - fy));
    D[r1 + i0] += q * ((1 - fx) * fy);
    D[r1 + i1] += q * (fx * fy);
  }
}
export function make(allocator?: Allocator): Case<typeof import("./pic.kernel.js")> {
  const n = 128,
    o = place(allocator),
    r = seeded(4);
  const particles = Array2D.generate([100_000, 2], () => r() * n, o),
    density = Array2D.zeros([n, n], o),
    P = particles.data.slice(),
    D = density.data.slice();
  return {
    run(m) {
      m.deposit(density, particles, 0.5);
    },
    flat() {
      flat(D, P, n, 0.5);
    },
    result: () => density.data,
    flatResult: () => D,
  };
}
