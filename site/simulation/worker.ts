// Answers each message with a frame. The message says whether to run the compiled loop.

import { Array3D, lastBackend, range } from "rankwise";
import { HEIGHT, WIDTH, type Frame } from "./frames.js";
import { react } from "./react.js";
// The same file, which the build leaves as written.
import { react as written } from "as-written";

const FRAME_MS = 14;

const dish = (): Array3D<number, Float32Array> =>
  Array3D.generate([2, HEIGHT, WIDTH], (c) => (c === 0 ? 1 : 1e-6), { dtype: "float32" });
let [now, next, age] = [dish(), dish(), 0];

function drip(): void {
  const near = (extent: number, at = Math.floor(Math.random() * (extent - 9))): ReturnType<typeof range> =>
    range(at, at + 9);
  now.slice(range(), near(HEIGHT), near(WIDTH)).fill(0.4);
}

function paint(): Frame["pixels"] {
  const pixels = Array3D.zeros([HEIGHT, WIDTH, 4], { dtype: "uint8clamped" });
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      const v = 3 * now.get(1, y, x);
      pixels.set(y, x, 0, 16 + 300 * v * v * v);
      pixels.set(y, x, 1, 22 + 220 * v);
      pixels.set(y, x, 2, 58 + 520 * v * (1 - 0.8 * v));
      pixels.set(y, x, 3, 255);
    }
  }
  return pixels.data;
}

for (let n = 0; n < 60; n++) drip();

onmessage = ({ data: isCompiled }: MessageEvent<boolean>) => {
  const [step, start, first] = [isCompiled ? react : written, performance.now(), age];
  do {
    step(next, now);
    [now, next] = [next, now];
    if (++age % 500 === 0) drip();
  } while (performance.now() - start < FRAME_MS);
  const [ms, backend] = [performance.now() - start, String(lastBackend())];
  postMessage({ pixels: paint(), steps: age - first, ms, backend } satisfies Frame);
};
