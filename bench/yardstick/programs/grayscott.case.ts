import { Array2D, type Allocator } from "rankwise";
import { place, type Case } from "./lib/case.js";
type F = Float32Array;
function flatStep(nu: F, nv: F, U: F, V: F, n: number, feed: number, kill: number) {
  for (let y = 0; y < n; y++) {
    const r = y * n,
      up = ((y + n - 1) % n) * n,
      down = ((y + 1) % n) * n;
    for (let x = 0; x < n; x++) {
      const l = x === 0 ? n - 1 : x - 1,
        e = x === n - 1 ? 0 : x + 1,
        u = U[r + x],
        v = V[r + x],
        uvv = u * v * v;
      nu[r + x] = u + 0.16 * (U[up + x] + U[down + x] + U[r + l] + U[r + e] - 4 * u) - uvv + feed * (1 - u);
      nv[r + x] = v + 0.08 * (V[up + x] + V[down + x] + V[r + l] + V[r + e] - 4 * v) + uvv - (feed + kill) * v;
    }
  }
}
export function make(allocator?: Allocator): Case<typeof import("./grayscott.kernel.js")> {
  const n = 400,
    o = { dtype: "float32", ...place(allocator) } as const;
  const state = () => ({
    u: Array2D.generate([n, n], (y, x) => 0.7 + 0.2 * Math.sin(x * y), o),
    v: Array2D.generate([n, n], (y, x) => 0.2 + 0.1 * Math.cos(x + y * y), o),
  });
  let now = state(),
    next = state();
  let [U, V, U2, V2] = [now.u, now.v, next.u, next.v].map((a) => a.data.slice());
  return {
    run(m) {
      m.step(next, now, { feed: 0.035, kill: 0.06 });
      [now, next] = [next, now];
    },
    flat() {
      flatStep(U2, V2, U, V, n, 0.035, 0.06);
      [U, U2, V, V2] = [U2, U, V2, V];
    },
    result: () => [...now.u.data, ...now.v.data],
    flatResult: () => [...U, ...V],
  };
}
