// Canny's edge detector.
import { Array2D, type ReadonlyView2D } from "rankwise";

export interface EdgeOptions {
  /** Gradients from this strength on are edges where they touch a strong one. */
  low?: number;
  /** Gradients from this strength on are always edges. */
  high?: number;
}

type Stencil = readonly (readonly number[])[];

const SMOOTH: Stencil = [
  [1, 2, 1],
  [2, 4, 2],
  [1, 2, 1],
];
const SOBEL_X: Stencil = [
  [-1, 0, 1],
  [-2, 0, 2],
  [-1, 0, 1],
];
const SOBEL_Y: Stencil = [
  [-1, -2, -1],
  [0, 0, 0],
  [1, 2, 1],
];

const WEAK = 128;
const STRONG = 255;

function convolve(image: ReadonlyView2D<number>, stencil: Stencil, divisor = 1) {
  const [height, width] = image.shape;
  return Array2D.generate(
    [height, width],
    (y, x) => {
      let sum = 0;
      for (let dy = -1; dy <= 1; dy++) {
        for (let dx = -1; dx <= 1; dx++) {
          const row = Math.min(Math.max(y + dy, 0), height - 1);
          const column = Math.min(Math.max(x + dx, 0), width - 1);
          sum += stencil[dy + 1][dx + 1] * image.get(row, column);
        }
      }
      return sum / divisor;
    },
    { dtype: "float32" },
  );
}

/** The step to the neighbour that lies closest to a gradient's direction. */
function stepAlong(gx: number, gy: number): [dy: number, dx: number] {
  if (Math.abs(gy) <= 0.4142 * Math.abs(gx)) return [0, 1];
  if (Math.abs(gx) <= 0.4142 * Math.abs(gy)) return [1, 0];
  return gx * gy > 0 ? [1, 1] : [1, -1];
}

/** An image that is 255 on edges and 0 elsewhere. */
export function detectEdges(image: ReadonlyView2D<number, Uint8Array>, { low = 20, high = 60 }: EdgeOptions = {}) {
  if (low > high) throw new RangeError(`low (${low}) is above high (${high})`);
  const [height, width] = image.shape;
  const smooth = convolve(image, SMOOTH, 16);
  const gx = convolve(smooth, SOBEL_X);
  const gy = convolve(smooth, SOBEL_Y);
  const strength = gx.map((value, y, x) => Math.sqrt(value ** 2 + gy.get(y, x) ** 2), { dtype: "float32" });

  const marks = Array2D.zeros([height, width], { dtype: "uint8" });
  const stack: [number, number][] = [];
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const here = strength.get(y, x);
      if (here < low) continue;
      const [dy, dx] = stepAlong(gx.get(y, x), gy.get(y, x));
      if (here < strength.get(y + dy, x + dx) || here < strength.get(y - dy, x - dx)) continue;
      marks.set(y, x, here >= high ? STRONG : WEAK);
      if (here >= high) stack.push([y, x]);
    }
  }

  while (stack.length > 0) {
    const [y, x] = stack.pop()!;
    for (let ny = y - 1; ny <= y + 1; ny++) {
      for (let nx = x - 1; nx <= x + 1; nx++) {
        if (marks.get(ny, nx) !== WEAK) continue;
        marks.set(ny, nx, STRONG);
        stack.push([ny, nx]);
      }
    }
  }
  return marks.map((mark) => (mark === STRONG ? 255 : 0), { dtype: "uint8" });
}
