import type { ReadonlyView2D, View2D } from "rankwise";

/** Cloud-in-cell deposit on a periodic grid. */
export function deposit(
  density: View2D<number, Float64Array>,
  particles: ReadonlyView2D<number, Float64Array>,
  charge: number,
): void {
  const [h, w] = density.shape;
  density.fill(0);
  for (const particle of particles) {
    const [x, y] = particle;
    const i = Math.floor(x),
      j = Math.floor(y),
      fx = x - i,
      fy = y - j;
    const add = (j: number, i: number, weight: number) =>
      density.set(j % h, i % w, density.get(j % h, i % w) + charge * weight);
    add(j, i, (1 - fx) * (1 - fy));
    add(j, i + 1, fx * (1 - fy));
    add(j + 1, i, (1 - fx) * fy);
    add(j + 1, i + 1, fx * fy);
  }
}
