// Loops of four kinds, by how their arrays can pass through WebAssembly. bench/large/flat.js has their twins.
import type { View2D } from "rankwise";

type Grid = View2D<number, Float32Array>;

/** Rows follow the counter. */
export function smooth(out: Grid, a: Grid): void {
  const [h, w] = a.shape;
  for (let y = 1; y < h - 1; y++)
    for (let x = 1; x < w - 1; x++)
      out.set(y, x, (a.get(y - 1, x) + a.get(y + 1, x) + a.get(y, x - 1) + a.get(y, x + 1)) / 4);
}

/** Rows wrap, and the arrays change places. */
export function diffuse(out: Grid, a: Grid): void {
  const [h, w] = a.shape;
  for (let step = 0; step < 3; step++) {
    for (let y = 0; y < h; y++) {
      for (let x = 0; x < w; x++) {
        const column = a.get((y + h - 1) % h, x) + a.get((y + 1) % h, x);
        out.set(y, x, (column + a.get(y, (x + w - 1) % w) + a.get(y, (x + 1) % w)) / 4);
      }
    }
    [out, a] = [a, out];
  }
}

/** Rows are clamped. */
export function dilate(out: Grid, a: Grid): void {
  const [h, w] = a.shape;
  for (let y = 0; y < h; y++)
    for (let x = 0; x < w; x++)
      out.set(y, x, Math.max(a.get(Math.max(y - 1, 0), x), a.get(y, x), a.get(Math.min(y + 1, h - 1), x)));
}

/** How many rows it reads is known only at run time, so one array is copied whole. */
export function box(out: Grid, a: Grid, side: number): void {
  const [h, w] = a.shape;
  for (let y = 0; y <= h - side; y++) {
    for (let x = 0; x <= w - side; x++) {
      let sum = 0;
      for (let i = 0; i < side; i++) for (let j = 0; j < side; j++) sum += a.get(y + i, x + j);
      out.set(y, x, sum / (side * side));
    }
  }
}
