// Heat flows in a unit cube whose walls stay at 0. Sine waves keep their shape and fade, so the answer is known.
import { abs, concat, max, subtract } from "rankwise/math";
import { draw } from "../../draw.js";
import { Arena, Array3D, lastBackend, range } from "./arrays/index.js";
import { step } from "./arrays/kernels/step.js";

const N = 63;
const STEPS = 400;
const RATE = 0.125;
const SPACING = 1 / (N + 1);

/** The temperature at a time. The ghost cells lie on the walls. */
function exact(time: number): Array3D<number, Float64Array> {
  const wave = (count: number, i: number): number => Math.sin(count * Math.PI * (i + 1) * SPACING);
  const mode = (a: number, b: number, i: number, j: number, k: number): number =>
    wave(a, i) * wave(b, j) * wave(1, k) * Math.exp(-(a * a + b * b + 1) * Math.PI ** 2 * time);
  const cells = range(-1, N + 1);
  return Array3D.generate([cells, cells, cells], (i, j, k) => 0.6 * mode(1, 1, i, j, k) + 0.4 * mode(3, 4, i, j, k));
}

const start = exact(0);
const allocator = new Arena(2 * (8 * start.size + 16));
let u = start.clone({ allocator });
let next = start.clone({ allocator });
for (let done = 1; done <= STEPS; done++) {
  step(next, u, RATE);
  [u, next] = [next, u];
  if (done % (process.stdout.isTTY ? 10 : STEPS) === 0)
    process.stdout.write(`\rStep ${done} of ${STEPS}, by ${lastBackend()}`);
}

const error = max(abs(subtract(u, exact(STEPS * RATE * SPACING ** 2))));
console.log(`\nLargest difference from the analytic solution: ${error.toExponential(1)}`);
if (!(error < 1e-3)) throw new Error("the simulation is wrong");

// The middle plane, before and after, side by side.
const ZOOM = 5;
const planes = concat([start.slice(range(), range(), N >> 1), u.slice(range(), range(), N >> 1)], { axis: 1 });
const [height, width] = planes.shape;
const colour = (y: number, x: number, channel: number): number => {
  const heat = planes.get(Math.floor(y / ZOOM), Math.floor(x / ZOOM));
  return channel === 3 ? 255 : 255 * Math.max(0, Math.min(1, 3 * heat + 0.2 - channel));
};
draw("heat", Array3D.generate([height * ZOOM, width * ZOOM, 4], colour, { dtype: "uint8" }));
