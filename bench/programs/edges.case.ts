import { Array2D } from "rankwise";
import type { Case } from "../yardstick/programs/lib/case.js";
import { randomInt, setSeed } from "./lib/random.js";

const SMOOTH = Float64Array.of(1, 2, 1, 2, 4, 2, 1, 2, 1);
const SOBEL_X = Float64Array.of(-1, 0, 1, -2, 0, 2, -1, 0, 1);
const SOBEL_Y = Float64Array.of(-1, -2, -1, 0, 0, 0, 1, 2, 1);

function convolve(image: Float32Array, h: number, w: number, stencil: Float64Array, divisor: number) {
  const out = new Float32Array(h * w);
  for (let y = 0; y < h; y++) {
    const row = y * w,
      up = Math.max(y - 1, 0) * w,
      down = Math.min(y + 1, h - 1) * w;
    for (let x = 0; x < w; x++) {
      const left = Math.max(x - 1, 0),
        right = Math.min(x + 1, w - 1);
      const sum =
        0 +
        stencil[0] * image[up + left] +
        stencil[1] * image[up + x] +
        stencil[2] * image[up + right] +
        stencil[3] * image[row + left] +
        stencil[4] * image[row + x] +
        stencil[5] * image[row + right] +
        stencil[6] * image[down + left] +
        stencil[7] * image[down + x] +
        stencil[8] * image[down + right];
      out[row + x] = sum / divisor;
    }
  }
  return out;
}

function flat(image: Uint8Array, h: number, w: number, low: number, high: number) {
  const smooth = convolve(new Float32Array(image), h, w, SMOOTH, 16);
  const gx = convolve(smooth, h, w, SOBEL_X, 1),
    gy = convolve(smooth, h, w, SOBEL_Y, 1);
  const strength = new Float32Array(h * w);
  for (let c = 0; c < strength.length; c++) strength[c] = Math.sqrt(gx[c] * gx[c] + gy[c] * gy[c]);

  const marks = new Uint8Array(h * w),
    stack = new Int32Array(h * w);
  let top = 0;
  for (let y = 1; y < h - 1; y++) {
    for (let c = y * w + 1, end = c + w - 2; c < end; c++) {
      const here = strength[c];
      if (here < low) continue;
      const ax = Math.abs(gx[c]),
        ay = Math.abs(gy[c]);
      const step = ay <= 0.4142 * ax ? 1 : ax <= 0.4142 * ay ? w : gx[c] * gy[c] > 0 ? w + 1 : w - 1;
      if (here < strength[c + step] || here < strength[c - step]) continue;
      marks[c] = here >= high ? 255 : 128;
      if (here >= high) stack[top++] = c;
    }
  }
  while (top > 0) {
    const c = stack[--top];
    for (let row = c - w; row <= c + w; row += w) {
      for (let near = row - 1; near <= row + 1; near++) {
        if (marks[near] !== 128) continue;
        marks[near] = 255;
        stack[top++] = near;
      }
    }
  }
  const out = new Uint8Array(h * w);
  for (let c = 0; c < out.length; c++) out[c] = marks[c] === 255 ? 255 : 0;
  return out;
}

export function make(): Case<typeof import("./edges.js")> {
  const h = 600,
    w = 800;
  setSeed(11);
  const scene = (y: number, x: number) =>
    Math.sin(x / 23 + Math.cos(y / 31)) * Math.sin(y / 17) > 0.2 ? 90 + x / 20 : 80;
  const image = Array2D.generate([h, w], (y, x) => scene(y, x) + randomInt(16), { dtype: "uint8" });
  let a: ArrayLike<number> = [],
    b: ArrayLike<number> = [];
  return {
    run(m) {
      a = m.detectEdges(image, { high: 70 }).data;
    },
    flat() {
      b = flat(image.data, h, w, 20, 70);
    },
    result: () => a,
    flatResult: () => b,
  };
}
