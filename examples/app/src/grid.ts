import type { Array2D } from "rankwise";

export type Grid = Array2D<number, Float32Array>;

/** How far the neighbours of a cell lie above it. The grid wraps around at its edges. */
export function laplacian(grid: Grid, y: number, x: number): number {
  const [height, width] = grid.shape;
  const above = grid.get((y + height - 1) % height, x);
  const below = grid.get((y + 1) % height, x);
  const left = grid.get(y, (x + width - 1) % width);
  const right = grid.get(y, (x + 1) % width);
  return above + below + left + right - 4 * grid.get(y, x);
}
