import type { View2D } from "rankwise";
import { wrap } from "./lib/util.js";

/** One Metropolis sweep. Returns the number of flips. */
export function sweep(spins: View2D<number, Int8Array>, beta: number, random: () => number): number {
  const [h, w] = spins.shape;
  let flips = 0;
  for (let y = 0; y < h; y++) {
    for (let x = 0; x < w; x++) {
      const s = spins.get(y, x);
      const around =
        spins.get(wrap(y - 1, h), x) +
        spins.get(wrap(y + 1, h), x) +
        spins.get(y, wrap(x - 1, w)) +
        spins.get(y, wrap(x + 1, w));
      const dE = 2 * s * around;
      if (dE <= 0 || random() < Math.exp(-beta * dE)) {
        spins.set(y, x, -s);
        flips++;
      }
    }
  }
  return flips;
}
