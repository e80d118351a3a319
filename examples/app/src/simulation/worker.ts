// The Gray-Scott model: v feeds on u, and both spread.

import { Array2D, lastBackend } from "rankwise";
import { laplacian } from "@/grid";
import { SIZE, type Frame, type Request } from "@/simulation/messages";

const STEPS = 20;
const KILL = 0.062;

const isSeed = (y: number, x: number): boolean => y % 64 > 26 && y % 64 < 38 && x % 96 > 40 && x % 96 < 50;

let u = Array2D.generate([SIZE, SIZE], (y, x) => (isSeed(y, x) ? 0.5 : 1), { dtype: "float32" });
let v = Array2D.generate([SIZE, SIZE], (y, x) => (isSeed(y, x) ? 0.25 : 0), { dtype: "float32" });
let [nextU, nextV] = [u.clone(), v.clone()];

self.onmessage = ({ data }: MessageEvent<Request>) => {
  const start = performance.now();
  /** @compile */
  for (let step = 0; step < STEPS; step++) {
    for (let y = 0; y < SIZE; y++) {
      for (let x = 0; x < SIZE; x++) {
        const [a, b] = [u.get(y, x), v.get(y, x)];
        nextU.set(y, x, a + 0.16 * laplacian(u, y, x) - a * b * b + data.feed * (1 - a));
        nextV.set(y, x, b + 0.08 * laplacian(v, y, x) + a * b * b - (data.feed + KILL) * b);
      }
    }
    [u, nextU] = [nextU, u];
    [v, nextV] = [nextV, v];
  }
  const [backend, stepMs] = [lastBackend(), (performance.now() - start) / STEPS];

  const picture = new ImageData(SIZE, SIZE);
  for (let y = 0; y < SIZE; y++) {
    for (let x = 0; x < SIZE; x++) {
      const at = 4 * (y * SIZE + x);
      picture.data[at] = 700 * v.get(y, x);
      picture.data[at + 1] = 500 * v.get(y, x);
      picture.data[at + 2] = 90 * u.get(y, x);
      picture.data[at + 3] = 255;
    }
  }
  self.postMessage({ picture, backend, stepMs } satisfies Frame, { transfer: [picture.data.buffer] });
};
