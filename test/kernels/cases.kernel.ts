import type { ReadonlyView1D, ReadonlyView2D, ReadonlyView3D, View1D, View2D } from "rankwise";
import { Image } from "./arrays/index.js";
import { GAIN, Side } from "./constants.js";

type Row = View1D<number, Float64Array>;
type Grid = View2D<number, Float64Array>;
const WEIGHTS = [1, 2, 1] as const;

export const SIZE = 3;

export function scale(out: View1D, a: ReadonlyView1D, by = GAIN): void {
  for (let i = out.bases[0]; i < out.bases[0] + out.size; i++) out[i] = by * a[i]!;
}

export function prefixSums(a: Row): number {
  for (let i = 1; i < a.size; i++) a[i]! += a[i - 1]!;
  return a.get(a.size - 1);
}

export function columnSums(a: Grid): void {
  for (let i = 1; i < a.shape[0]; i++) {
    const [row, above] = [a[i]!, a.sub(i - 1)] as const;
    for (let j = 0; j < row.size; j++) row.set(j, row.get(j) + above.get(j));
  }
}

export function addRows(a: Grid): void {
  for (let i = 1; i < a.shape[0]; i++) {
    const row = a[i]!;
    for (let j = 0; j < row.size; j++) row.set(j, row.get(j) + a.sub(i - 1).get(j));
  }
}

export function histogram(counts: View1D<number, Uint32Array>, values: ReadonlyView2D<number, Uint8Array>): void {
  const { shape } = values;
  for (let i = 0; i < shape[0]; i++) for (let j = 0; j < shape[1]; j++) counts[values.get(i, j)]!++;
}

export function gather(out: Grid, a: Grid, places: ReadonlyView1D<number, Float64Array>): void {
  for (let i = 0; i < places.size; i++) out[places[i]!]![i] = a[i]![places[i]!]!;
}

export function wrapAround(out: Grid, a: Grid): void {
  const [h, w] = a.shape;
  for (let y = 0; y < h; y++) for (let x = 0; x < w; x++) out.set(y, x, a.get((y + h - 1) % h, (x + 1) % w));
}

export function borders(out: Grid, a: Grid): void {
  const [h, w] = a.shape;
  for (let y = 0; y < h; y++) {
    for (let x = 0; x < w; x++) {
      let sum = a.contains(y + 1, x) ? a.get(y + 1, x) : 0;
      if (x > 0) sum += a.get(y, x - 1);
      if (y === 0) continue;
      out.set(y, x, sum + a.get(y - 1, Math.min(x + 1, w - 1)));
    }
  }
}

export function triangle(out: Row, a: Row): void {
  for (let i = 0; i < out.size; i++) for (let j = 0; j <= i; j++) out[i]! += a[j]! * a[i - j]!;
}

export function upper(a: Grid): void {
  const [n] = a.shape;
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) {
      a.set(i, j, a.get(i + 1, j));
      for (let k = i; k < j; k++) a.set(i, j, a.get(i, j) / 2 + a.get(i, k));
    }
  }
}

export function tiled(out: Grid, a: Grid, tile: number): void {
  if (out.shape[0] !== a.shape[0]) throw new RangeError("the heights differ");
  const [h, w] = a.shape;
  for (let t = 0; t < w / tile; t++) {
    for (let y = 0; y < h; y++)
      for (let x = t * tile; x < Math.min(w, (t + 1) * tile); x++) out.setUnchecked(y, x, -a.getUnchecked(y, x));
  }
}

export function pairs(a: Row): void {
  for (let i = 0; i < a.size; i += 2) a.set(i, a.get(i + 1));
}

export function optional(out: Row, extra: Row, hasExtra: boolean): void {
  for (let i = 0; i < out.size; i++) {
    out[i]!++;
    if (hasExtra) out[i]! += extra[i]!;
  }
}

export function fromBelow(out: Row, radius: number): void {
  for (let n = 0; n < out.size; n++) for (let d = -radius; d <= 0; d++) out.set(n, 1 / d);
}

export const find = (a: ReadonlyView2D<number, Float64Array>, wanted: number): boolean => {
  for (let i = 0; i < a.shape[0]; i++)
    for (let j = a.shape[1] - 1; 0 <= j; --j) if (a.get(i, j) === wanted) return true;
  return false;
};

export function escapeTime(out: View2D<number, Uint8ClampedArray>): void {
  for (let y = 0; y < out.shape[0]; y++) {
    for (let x = 0; x < out.shape[1]; x++) {
      let [re, im, turns] = [0, 0, 0];
      while (re * re + im * im < 4 && turns < 300)
        [re, im, turns] = [re * re - im * im + x / 20 - 2, 2 * re * im + y / 20 - 1, turns + 1];
      out.set(y, x, turns);
    }
  }
}

export function waves(out: Row, phase: number): void {
  for (let i = 0; i < out.size; i++) out.set(i, Math.sin(i + phase));
}

export function decay(out: Row, time: number): void {
  for (let i = 0; i < out.size; i++) out.set(i, out.get(i) * Math.exp(-time) * Math.PI);
}

export function weigh(out: View2D<number, Uint8Array>, rgb: ReadonlyView3D<number, Uint8Array>): void {
  for (let y = 0; y < out.shape[0]; y++) {
    for (let x = 0; x < out.shape[1]; x++) {
      let sum: number = Side.Right;
      for (let c = 0; c < SIZE; c++) sum += WEIGHTS[c]! * rgb.get(y, x, c);
      out.set(y, x, sum / 4);
    }
  }
}

export default function fade(image: Image.View): number {
  for (const y of image.along("y")) {
    for (const x of image.along("x"))
      image.set(y, x, Image.channel.a, image.get(y, x, image.get(y, x, Image.channel.r)) >> 1);
  }
  return image.sizes.x;
}
