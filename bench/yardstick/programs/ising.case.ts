import { Array2D, type Allocator } from "rankwise";
import { place, type Case } from "./lib/case.js";
import { seeded, wrap } from "./lib/util.js";
function flatSweep(S: Int8Array, n: number, beta: number, random: () => number) {
  let flips = 0;
  for (let y = 0; y < n; y++) {
    const r = y * n,
      up = wrap(y - 1, n) * n,
      down = wrap(y + 1, n) * n;
    for (let x = 0; x < n; x++) {
      const s = S[r + x],
        dE = 2 * s * (S[up + x] + S[down + x] + S[r + wrap(x - 1, n)] + S[r + wrap(x + 1, n)]);
      if (dE <= 0 || random() < Math.exp(-beta * dE)) {
        S[r + x] = -s;
        flips++;
      }
    }
  }
  return flips;
}
export function make(allocator?: Allocator): Case<typeof import("./ising.kernel.js")> {
  const n = 256,
    init = seeded(1),
    r1 = seeded(2),
    r2 = seeded(2);
  const spins = Array2D.generate([n, n], () => (init() < 0.5 ? -1 : 1), { dtype: "int8", ...place(allocator) }),
    S = spins.data.slice();
  let a = 0,
    b = 0;
  return {
    run(m) {
      a = m.sweep(spins, 0.4, r1);
    },
    flat() {
      b = flatSweep(S, n, 0.4, r2);
    },
    result: () => [a, ...spins.data],
    flatResult: () => [b, ...S],
  };
}
