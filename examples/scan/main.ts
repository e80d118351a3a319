// Smooths, thresholds, labels and measures a scan: npx tsx examples/scan/main.ts [FILE.npy]
// The file holds a matrix, such as a slice of an MRI. Without one, it makes up some cells.
import { Array2D, newAxis, range } from "rankwise";
import { dilate, distanceTransform, erode, gaussianFilter, label } from "rankwise/image";
import * as m from "rankwise/math";
import { loadNpy } from "rankwise/npy/node";
import { createRandom } from "rankwise/random";
import { draw } from "../draw.js";

const random = createRandom(3);

function cells(): Array2D<number, Float64Array> {
  const distances = distanceTransform(m.greater(random.uniform([256, 256]), 0.0004));
  return m.add(m.tanh(m.subtract(10, distances)), random.normal([256, 256], { std: 0.8 }));
}

const file = process.argv[2];
const scan = m.astype(file ? await loadNpy(file, Array2D) : cells(), "float64");
const smooth = gaussianFilter(scan, 1.5);

// Otsu's threshold is the one at which the two sides differ most.
const { counts, edges } = m.histogram(smooth, { bins: 128 });
const levels = edges.slice(range(1, 129));
const below = m.divide(m.cumsum(counts), smooth.size);
const moments = m.cumsum(m.multiply(counts, m.subtract(levels, m.dot(counts, levels) / smooth.size)));
const [best] = m.argmax(m.divide(m.square(moments), m.maximum(m.multiply(below, m.subtract(1, below)), 1e-9)));
const threshold = levels.get(best);

// To erode and then dilate removes specks, and cuts thin bridges.
const mask = dilate(erode(m.greater(smooth, threshold), { iterations: 2 }), { iterations: 2 });
const { labels, count } = label(mask);
console.log(`${count} regions are brighter than ${threshold.toPrecision(3)}`);

const flat = m.toShape(labels, [-1]);
const areas = m.bincount(flat);
const [ys, xs] = m.meshGrid([m.arange(scan.shape[0]), m.arange(scan.shape[1])], { indexing: "ij" });
const [y, x, brightness] = [ys, xs, scan].map((it) =>
  m.divide(m.bincount(flat, { weights: m.toShape(it, [-1]) }), areas),
);
const largest = m
  .topK(areas.slice(range(1, count + 1)), Math.min(count, 5))
  .indices.toNested()
  .map((n) => n + 1);
console.table(
  largest.map((n) => ({
    label: n,
    area: areas.get(n),
    y: +y!.get(n).toFixed(1),
    x: +x!.get(n).toFixed(1),
    mean: +brightness!.get(n).toPrecision(3),
  })),
);

const grey = m.multiply(m.subtract(scan, m.min(scan)), 255 / (m.max(scan) - m.min(scan)));
const greys = m.broadcastTo(m.insertAxis(grey, 2), [...scan.shape, 4]);
const colours = m.toShape(m.take(random.integers(60, 256, [count + 1, 4]), flat), greys.shape);
const picture = m.astype(
  m.concat([greys, m.where(mask.slice(range(), range(), newAxis), colours, 0)], { axis: 1 }),
  "uint8",
);
picture.slice(range(), range(), 3).fill(255);
draw("scan", picture);
