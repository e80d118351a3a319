import { Array2D, type Allocator } from "rankwise";
import { place, type Case } from "./lib/case.js";
type F = Float64Array;
const dot = (a: F, b: F) => {
  let s = 0;
  for (let i = 0; i < a.length; i++) s += a[i] * b[i];
  return s;
};
const add = (o: F, x: F, s: number, y: F) => {
  for (let i = 0; i < o.length; i++) o[i] = x[i] + s * y[i];
};
const poisson = (o: F, p: F, n: number) => {
  for (let i = 1; i < n - 1; i++)
    for (let c = i * n + 1; c < i * n + n - 1; c++) o[c] = 4 * p[c] - p[c - n] - p[c + n] - p[c - 1] - p[c + 1];
};
function solve(b: F, n: number) {
  const x = new Float64Array(n * n),
    ap = new Float64Array(n * n),
    r = b.slice(),
    p = b.slice();
  let rr = dot(r, r);
  for (let k = 0; k < 30 && Math.sqrt(rr) > 1e-8; k++) {
    poisson(ap, p, n);
    const alpha = rr / dot(p, ap);
    add(x, x, alpha, p);
    add(r, r, -alpha, ap);
    const next = dot(r, r);
    add(p, r, next / rr, p);
    rr = next;
  }
  return x;
}
export function make(allocator?: Allocator): Case<typeof import("./cg.kernel.js")> {
  const n = 130,
    b = Array2D.generate([n, n], (i, j) => (i % (n - 1) && j % (n - 1) ? Math.sin(i * j) : 0), place(allocator)),
    B = b.data.slice();
  let x: ArrayLike<number> = [],
    X: ArrayLike<number> = [];
  return {
    run(m) {
      x = m.solve(b, { maxIterations: 30 }).x.data;
    },
    flat() {
      X = solve(B, n);
    },
    result: () => x,
    flatResult: () => X,
  };
}
