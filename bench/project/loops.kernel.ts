import type { ReadonlyView2D, ReadonlyView3D, View2D, View3D } from "rankwise";

type Volume = View3D<number, Float64Array>;
type Matrix = View2D<number, Float64Array>;

export function heat(next: Volume, u: ReadonlyView3D<number, Float64Array>, rate: number): void {
  const [nx, ny, nz] = u.shape;
  for (let i = 1; i < nx - 1; i++) {
    for (let j = 1; j < ny - 1; j++) {
      for (let k = 1; k < nz - 1; k++) {
        const around =
          u.get(i - 1, j, k) +
          u.get(i + 1, j, k) +
          u.get(i, j - 1, k) +
          u.get(i, j + 1, k) +
          u.get(i, j, k - 1) +
          u.get(i, j, k + 1);
        const here = u.get(i, j, k);
        next.set(i, j, k, here + rate * (around - 6 * here));
      }
    }
  }
}

export function smooth(next: Volume, u: ReadonlyView3D<number, Float64Array>, weight: number): void {
  const [nx, ny, nz] = u.shape;
  for (let i = 1; i < nx - 1; i++) {
    for (let j = 1; j < ny - 1; j++) {
      for (let k = 1; k < nz - 1; k++) {
        let sum = 0;
        for (let di = -1; di <= 1; di++)
          for (let dj = -1; dj <= 1; dj++) for (let dk = -1; dk <= 1; dk++) sum += u.get(i + di, j + dj, k + dk);
        next.set(i, j, k, weight * sum);
      }
    }
  }
}

export function product(
  c: Matrix,
  a: ReadonlyView2D<number, Float64Array>,
  b: ReadonlyView2D<number, Float64Array>,
): void {
  const [rows, depth] = a.shape;
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < depth; k++) {
      const scale = a.get(i, k);
      for (let j = 0; j < b.shape[1]; j++) c.set(i, j, c.get(i, j) + scale * b.get(k, j));
    }
  }
}

export function grey(out: View2D<number, Uint8Array>, rgb: ReadonlyView3D<number, Uint8Array>): void {
  const [height, width] = out.shape;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      out.set(y, x, (77 * rgb.get(y, x, 0) + 150 * rgb.get(y, x, 1) + 29 * rgb.get(y, x, 2)) >> 8);
  }
}

export function blur(out: View2D<number, Float32Array>, image: ReadonlyView2D<number, Float32Array>): void {
  const [height, width] = image.shape;
  const row = (y: number, x: number): number => image.get(y, x - 1) + 2 * image.get(y, x) + image.get(y, x + 1);
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) out.set(y, x, (row(y - 1, x) + 2 * row(y, x) + row(y + 1, x)) * 0.0625);
  }
}

export function life(next: View2D<number, Uint8Array>, cells: ReadonlyView2D<number, Uint8Array>): void {
  const [height, width] = cells.shape;
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      let alive = 0;
      for (let dy = -1; dy <= 1; dy++)
        for (let dx = -1; dx <= 1; dx++) if (dy !== 0 || dx !== 0) alive += cells.get(y + dy, x + dx);
      next.set(y, x, alive === 3 || (alive === 2 && cells.get(y, x) === 1) ? 1 : 0);
    }
  }
}
