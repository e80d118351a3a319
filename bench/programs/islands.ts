// Finds the islands of a height map, and how far each cell of the sea is from land.
import { Array2D, type ReadonlyView2D, type View2D } from "rankwise";

type Cell = [row: number, column: number];
type Labels = View2D<number, Int32Array>;

export interface Island {
  area: number;
  coast: number;
  peak: number;
}

const NEIGHBOURS: readonly Cell[] = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
];

function explore(
  heights: ReadonlyView2D<number, Float32Array>,
  labels: Labels,
  first: Cell,
  label: number,
  seaLevel: number,
): Island {
  const island = { area: 0, coast: 0, peak: -Infinity };
  const stack = [first];
  labels.set(...first, label);
  while (stack.length) {
    const [row, column] = stack.pop()!;
    island.area++;
    island.peak = Math.max(island.peak, heights.get(row, column));
    for (const [dr, dc] of NEIGHBOURS) {
      const r = row + dr;
      const c = column + dc;
      if (!heights.contains(r, c) || heights.get(r, c) <= seaLevel) {
        island.coast++;
      } else if (labels.get(r, c) === 0) {
        labels.set(r, c, label);
        stack.push([r, c]);
      }
    }
  }
  return island;
}

/** Labels the islands from 1, and leaves the sea 0. */
export function findIslands(heights: ReadonlyView2D<number, Float32Array>, { seaLevel = 0 } = {}) {
  const labels = Array2D.zeros(heights.shape, { dtype: "int32" });
  const islands: Island[] = [];
  heights.forEach((height, row, column) => {
    if (height > seaLevel && labels.get(row, column) === 0) {
      islands.push(explore(heights, labels, [row, column], islands.length + 1, seaLevel));
    }
  });
  return { labels, islands };
}

/** The number of steps from each cell to the nearest land, by a breadth-first search from all of it at once. */
export function distanceToLand(labels: Labels) {
  const distances = labels.map((label) => (label === 0 ? -1 : 0), { dtype: "int32" });
  const queue: Cell[] = [];
  distances.forEach((distance, row, column) => {
    if (distance === 0) queue.push([row, column]);
  });
  for (let head = 0; head < queue.length; head++) {
    const [row, column] = queue[head];
    for (const [dr, dc] of NEIGHBOURS) {
      if (distances.contains(row + dr, column + dc) && distances.get(row + dr, column + dc) < 0) {
        distances.set(row + dr, column + dc, distances.get(row, column) + 1);
        queue.push([row + dr, column + dc]);
      }
    }
  }
  return distances;
}
