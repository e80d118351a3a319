import { Array2D } from "rankwise";
import type { Case } from "../yardstick/programs/lib/case.js";
import type { Island } from "./islands.js";
import { random, setSeed } from "./lib/random.js";

const DR = Int32Array.of(-1, 1, 0, 0),
  DC = Int32Array.of(0, 0, -1, 1);

function findIslands(heights: Float32Array, h: number, w: number, seaLevel: number) {
  const labels = new Int32Array(h * w),
    stack = new Int32Array(h * w),
    islands: Island[] = [];
  for (let first = 0; first < heights.length; first++) {
    if (heights[first] <= seaLevel || labels[first] !== 0) continue;
    const label = islands.length + 1;
    let area = 0,
      coast = 0,
      peak = -Infinity,
      top = 1;
    stack[0] = first;
    labels[first] = label;
    while (top > 0) {
      const cell = stack[--top],
        row = (cell / w) | 0,
        column = cell - row * w;
      area++;
      peak = Math.max(peak, heights[cell]);
      for (let k = 0; k < 4; k++) {
        const r = row + DR[k],
          c = column + DC[k],
          next = r * w + c;
        if (r < 0 || r >= h || c < 0 || c >= w || heights[next] <= seaLevel) coast++;
        else if (labels[next] === 0) {
          labels[next] = label;
          stack[top++] = next;
        }
      }
    }
    islands.push({ area, coast, peak });
  }
  return { labels, islands };
}

function distanceToLand(labels: Int32Array, h: number, w: number) {
  const distances = new Int32Array(h * w),
    queue = new Int32Array(h * w);
  let tail = 0;
  for (let cell = 0; cell < labels.length; cell++) {
    if (labels[cell] === 0) distances[cell] = -1;
    else queue[tail++] = cell;
  }
  for (let head = 0; head < tail; head++) {
    const cell = queue[head],
      row = (cell / w) | 0,
      column = cell - row * w,
      distance = distances[cell] + 1;
    for (let k = 0; k < 4; k++) {
      const r = row + DR[k],
        c = column + DC[k],
        next = r * w + c;
      if (r < 0 || r >= h || c < 0 || c >= w || distances[next] >= 0) continue;
      distances[next] = distance;
      queue[tail++] = next;
    }
  }
  return distances;
}

interface Survey {
  labels: Int32Array;
  distances: Int32Array;
  islands: Island[];
}

const numbersOf = ({ labels, distances, islands }: Survey) => [
  ...labels,
  ...distances,
  ...islands.flatMap(({ area, coast, peak }) => [area, coast, peak]),
];

export function make(): Case<typeof import("./islands.js")> {
  const h = 640,
    w = 800,
    seaLevel = 0.25;
  setSeed(15);
  const height = (y: number, x: number) =>
    Math.sin(x / 29 + Math.sin(y / 41)) * Math.cos(y / 23 - x / 97) + 0.2 * random();
  const heights = Array2D.generate([h, w], height, { dtype: "float32" });
  let a: Survey, b: Survey;
  return {
    run(m) {
      const { labels, islands } = m.findIslands(heights, { seaLevel });
      a = { labels: labels.data, islands, distances: m.distanceToLand(labels).data };
    },
    flat() {
      const { labels, islands } = findIslands(heights.data, h, w, seaLevel);
      b = { labels, islands, distances: distanceToLand(labels, h, w) };
    },
    result: () => numbersOf(a),
    flatResult: () => numbersOf(b),
  };
}
