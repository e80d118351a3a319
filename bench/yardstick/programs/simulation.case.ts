import type { Allocator } from "rankwise";
import type { Case } from "./lib/case.js";
import type { Simulation } from "./simulation.kernel.js";
function flat(P: Float32Array, H: Float32Array, n: number, damping: number) {
  for (let y = 0; y < n; y++) {
    const r = y * n,
      up = Math.max(y - 1, 0) * n,
      down = Math.min(y + 1, n - 1) * n;
    for (let x = 0; x < n; x++)
      P[r + x] =
        ((H[up + x] + H[down + x] + H[r + Math.max(x - 1, 0)] + H[r + Math.min(x + 1, n - 1)]) / 2 - P[r + x]) *
        damping;
  }
}
export function make(allocator?: Allocator): Case<typeof import("./simulation.kernel.js")> {
  const n = 500;
  let sim: Simulation | undefined,
    H = Float32Array.from({ length: n * n }, (_, i) => Math.sin(i)),
    P = new Float32Array(n * n);
  const start = H.slice();
  return {
    run(m) {
      if (!sim) (sim = new m.Simulation(n, 0.995, allocator)).height.data.set(start);
      sim.step();
    },
    flat() {
      flat(P, H, n, 0.995);
      [H, P] = [P, H];
    },
    result: () => sim!.height.data,
    flatResult: () => H,
  };
}
