// Functions that do so little that any cost of entering compiled code shows.
import { Array2D, type ReadonlyView1D, type ReadonlyView2D, type View2D } from "rankwise";

type Matrix = View2D<number, Float64Array>;
type ReadonlyMatrix = ReadonlyView2D<number, Float64Array>;

export function smoothstep(low: number, high: number, x: number): number {
  const t = Math.min(Math.max((x - low) / (high - low), 0), 1);
  return t * t * (3 - 2 * t);
}

export function bilinear(a: ReadonlyMatrix, y: number, x: number): number {
  const i = Math.floor(y);
  const j = Math.floor(x);
  const top = a.get(i, j) + (x - j) * (a.get(i, j + 1) - a.get(i, j));
  const bottom = a.get(i + 1, j) + (x - j) * (a.get(i + 1, j + 1) - a.get(i + 1, j));
  return top + (y - i) * (bottom - top);
}

export function mirrorCell(a: Matrix, i: number, j: number): void {
  const value = a.get(i, j);
  a.set(i, j, a.get(j, i));
  a.set(j, i, value);
}

export function trace(a: ReadonlyMatrix): number {
  let sum = 0;
  for (let i = 0; i < a.shape[0]; i++) sum += a.get(i, i);
  return sum;
}

export function multiply(out: Matrix, a: ReadonlyMatrix, b: ReadonlyMatrix): void {
  for (let i = 0; i < out.shape[0]; i++) {
    for (let j = 0; j < out.shape[1]; j++) {
      let sum = 0;
      for (let k = 0; k < a.shape[1]; k++) sum += a.get(i, k) * b.get(k, j);
      out.set(i, j, sum);
    }
  }
}

export function blur(out: Matrix, a: ReadonlyMatrix, { weight = 0.125 }: { weight?: number } = {}): void {
  const [h, w] = a.shape;
  for (let y = 0; y < h; y++) {
    for (let x = 0; x < w; x++) {
      const around =
        a.get((y + h - 1) % h, x) + a.get((y + 1) % h, x) + a.get(y, (x + w - 1) % w) + a.get(y, (x + 1) % w);
      out.set(y, x, (1 - 4 * weight) * a.get(y, x) + weight * around);
    }
  }
}

export function firstAbove(a: ReadonlyMatrix, limit: number): number {
  const [h, w] = a.shape;
  for (let y = 0; y < h; y++) {
    for (let x = 0; x < w; x++) if (a.get(y, x) > limit) return y * w + x;
  }
  return -1;
}

export function outer(u: ReadonlyView1D<number, Float64Array>, v: ReadonlyView1D<number, Float64Array>) {
  const product = Array2D.zeros([u.size, v.size]);
  for (let i = 0; i < u.size; i++) for (let j = 0; j < v.size; j++) product.set(i, j, u.get(i) * v.get(j));
  return product;
}

export function countAbove(a: ReadonlyMatrix, limit: number): number {
  let count = 0;
  a.forEach((value) => {
    if (value > limit) count++;
  });
  return count;
}

export function largestRowSum(a: ReadonlyMatrix): number {
  let largest = 0;
  for (const row of a) {
    let sum = 0;
    for (const value of row) sum += Math.abs(value);
    largest = Math.max(largest, sum);
  }
  return largest;
}

export function total(a: ReadonlyView2D<number>): number {
  let sum = 0;
  for (let i = 0; i < a.shape[0]; i++) for (let j = 0; j < a.shape[1]; j++) sum += a.get(i, j);
  return sum;
}
