import { Array2D, type ReadonlyView2D, type View2D } from "rankwise";

type Grid = View2D<number, Float64Array>;
type ReadonlyGrid = ReadonlyView2D<number, Float64Array>;

function dot(a: ReadonlyGrid, b: ReadonlyGrid): number {
  let sum = 0;
  for (let i = 0; i < a.shape[0]; i++) for (let j = 0; j < a.shape[1]; j++) sum += a.get(i, j) * b.get(i, j);
  return sum;
}
/** out = x + s * y */
function addScaled(out: Grid, x: ReadonlyGrid, s: number, y: ReadonlyGrid): void {
  for (let i = 0; i < x.shape[0]; i++)
    for (let j = 0; j < x.shape[1]; j++) out.set(i, j, x.get(i, j) + s * y.get(i, j));
}
function poisson(out: Grid, p: ReadonlyGrid): void {
  for (let i = 1; i < p.shape[0] - 1; i++)
    for (let j = 1; j < p.shape[1] - 1; j++)
      out.set(i, j, 4 * p.get(i, j) - p.get(i - 1, j) - p.get(i + 1, j) - p.get(i, j - 1) - p.get(i, j + 1));
}

export function solve(b: ReadonlyGrid, { tolerance = 1e-8, maxIterations = 100 } = {}) {
  const x = Array2D.zeros(b.shape),
    ap = Array2D.zeros(b.shape),
    r = b.clone(),
    p = b.clone();
  let rr = dot(r, r),
    iterations = 0;
  while (iterations < maxIterations && Math.sqrt(rr) > tolerance) {
    poisson(ap, p);
    const alpha = rr / dot(p, ap);
    addScaled(x, x, alpha, p);
    addScaled(r, r, -alpha, ap);
    const next = dot(r, r);
    addScaled(p, r, next / rr, p);
    rr = next;
    iterations++;
  }
  return { x, iterations, residual: Math.sqrt(rr) };
}
