import type { View3D } from "rankwise";

type Dish = View3D<number, Float32Array>;

/** Two chemicals spread and react, on a torus. */
export function react(next: Dish, now: Dish): void {
  const [, h, w] = now.shape;
  const around = (c: number, y: number, x: number) =>
    now.get(c, (y + h - 1) % h, x) +
    now.get(c, (y + 1) % h, x) +
    now.get(c, y, (x + w - 1) % w) +
    now.get(c, y, (x + 1) % w) -
    4 * now.get(c, y, x);
  for (let y = 0; y < h; y++) {
    for (let x = 0; x < w; x++) {
      const u = now.get(0, y, x);
      const v = now.get(1, y, x);
      const du = 0.018 * (1 - u) - u * v * v;
      const dv = u * v * v - 0.068 * v;
      next.set(0, y, x, u + du + 0.2 * around(0, y, x));
      next.set(1, y, x, v + dv + 0.1 * around(1, y, x));
    }
  }
}
