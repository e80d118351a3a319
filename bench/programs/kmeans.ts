// Lloyd's k-means, with the first centres chosen by k-means++.
import { Array1D, Array2D, type ReadonlyView1D, type ReadonlyView2D } from "rankwise";
import { random, randomInt, setSeed } from "./lib/random.js";

type Vector = ReadonlyView1D<number, Float64Array>;
type Table = ReadonlyView2D<number, Float64Array>;

export interface KMeansOptions {
  k: number;
  seed?: number;
  maxIterations?: number;
  onIteration?: (iteration: number, inertia: number) => void;
}

function squaredDistance(a: Vector, b: Vector): number {
  let sum = 0;
  for (let d = 0; d < a.size; d++) sum += (a.get(d) - b.get(d)) ** 2;
  return sum;
}

function closest(centres: Table, point: Vector): { index: number; distance: number } {
  let best = { index: -1, distance: Infinity };
  let index = 0;
  for (const centre of centres) {
    const distance = squaredDistance(point, centre);
    if (distance < best.distance) best = { index, distance };
    index++;
  }
  return best;
}

function firstCentres(points: Table, k: number) {
  const [count, dimensions] = points.shape;
  const centres = Array2D.zeros([k, dimensions]);
  const weights = new Float64Array(count).fill(Infinity);
  centres.sub(0).assign(points.sub(randomInt(count)));
  for (let c = 1; c < k; c++) {
    let total = 0;
    for (let i = 0; i < count; i++) {
      weights[i] = Math.min(weights[i], squaredDistance(points.sub(i), centres.sub(c - 1)));
      total += weights[i];
    }
    let chosen = 0;
    let remaining = random() * total;
    while (chosen < count - 1 && (remaining -= weights[chosen]) > 0) chosen++;
    centres.sub(c).assign(points.sub(chosen));
  }
  return centres;
}

/** Clusters the rows of `points`. */
export function kMeans(points: Table, { k, seed = 42, maxIterations = 100, onIteration }: KMeansOptions) {
  const [count, dimensions] = points.shape;
  if (k > count) throw new RangeError(`${count} points cannot make ${k} clusters`);
  setSeed(seed);
  const centres = firstCentres(points, k);
  const labels = Array1D.filled([count], -1, { dtype: "int32" });

  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const sums = Array2D.zeros([k, dimensions]);
    const members = new Array<number>(k).fill(0);
    let inertia = 0;
    let changed = false;
    for (let i = 0; i < count; i++) {
      const point = points.sub(i);
      const { index, distance } = closest(centres, point);
      changed ||= labels.get(i) !== index;
      labels.set(i, index);
      inertia += distance;
      members[index]++;
      point.forEach((value, d) => sums.set(index, d, sums.get(index, d) + value));
    }
    onIteration?.(iteration, inertia);
    if (!changed) break;
    sums.forEach((sum, c, d) => {
      if (members[c] > 0) centres.set(c, d, sum / members[c]);
    });
  }
  return { centres, labels };
}
