import { Array2D } from "rankwise";
import type { Case } from "../yardstick/programs/lib/case.js";
import { random, randomInt, setSeed } from "./lib/random.js";

function squaredDistance(a: Float64Array, i: number, b: Float64Array, j: number, dims: number) {
  let sum = 0;
  for (let d = 0; d < dims; d++) {
    const gap = a[i + d] - b[j + d];
    sum += gap * gap;
  }
  return sum;
}

function firstCentres(points: Float64Array, count: number, dims: number, k: number) {
  const centres = new Float64Array(k * dims),
    weights = new Float64Array(count).fill(Infinity),
    first = randomInt(count);
  centres.set(points.subarray(first * dims, (first + 1) * dims));
  for (let c = 1; c < k; c++) {
    let total = 0;
    for (let i = 0; i < count; i++) {
      total += weights[i] = Math.min(weights[i], squaredDistance(points, i * dims, centres, (c - 1) * dims, dims));
    }
    let chosen = 0,
      remaining = random() * total;
    while (chosen < count - 1 && (remaining -= weights[chosen]) > 0) chosen++;
    centres.set(points.subarray(chosen * dims, (chosen + 1) * dims), c * dims);
  }
  return centres;
}

function flat(points: Float64Array, count: number, dims: number, k: number, maxIterations: number) {
  setSeed(42);
  const centres = firstCentres(points, count, dims, k),
    labels = new Int32Array(count).fill(-1),
    history: number[] = [];
  const sums = new Float64Array(k * dims),
    members = new Int32Array(k);
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    sums.fill(0);
    members.fill(0);
    let inertia = 0,
      changed = false;
    for (let i = 0; i < count; i++) {
      let best = -1,
        least = Infinity;
      for (let c = 0; c < k; c++) {
        const distance = squaredDistance(points, i * dims, centres, c * dims, dims);
        if (distance < least) {
          least = distance;
          best = c;
        }
      }
      if (labels[i] !== best) changed = true;
      labels[i] = best;
      inertia += least;
      members[best]++;
      for (let d = 0; d < dims; d++) sums[best * dims + d] += points[i * dims + d];
    }
    history.push(inertia);
    if (!changed) break;
    for (let c = 0; c < k; c++) {
      if (members[c] > 0) for (let at = c * dims; at < (c + 1) * dims; at++) centres[at] = sums[at] / members[c];
    }
  }
  return [centres, labels, history];
}

export function make(): Case<typeof import("./kmeans.js")> {
  const count = 8000,
    dims = 12,
    k = 10,
    maxIterations = 12;
  setSeed(16);
  const points = Array2D.generate([count, dims], (i, d) => Math.sin((i % 17) * (d + 1)) + 3 * random());
  let a: Iterable<number>[] = [],
    b: Iterable<number>[] = [];
  return {
    run(m) {
      const history: number[] = [];
      const { centres, labels } = m.kMeans(points, {
        k,
        maxIterations,
        onIteration: (_, inertia) => history.push(inertia),
      });
      a = [centres.data, labels.data, history];
    },
    flat() {
      b = flat(points.data, count, dims, k, maxIterations);
    },
    result: () => a.flatMap((part) => [...part]),
    flatResult: () => b.flatMap((part) => [...part]),
  };
}
