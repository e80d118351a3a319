// Filters on arrays of many tiles, against their definitions. oracles.test.ts has SciPy's answers for small ones.
import { Array1D, Array2D, Array3D, range } from "rankwise";
import * as im from "rankwise/image";
import { astype, greater, max, min } from "rankwise/math";
import { createRandom } from "rankwise/random";
import { expect, test } from "vitest";
import { expectError, upTo } from "../support/arrays.ts";
import { expectSameBits } from "./support.ts";

const random = createRandom(9);
const total = (list) => list.reduce((a, b) => a + b);
const boxOf = (size) =>
  size.reduce((all, extent) => all.flatMap((it) => upTo(extent).map((n) => [...it, n - (extent >> 1)])), [[]]);

test.each([
  [
    [700, 333],
    [3, 5],
  ],
  [
    [60, 50, 70],
    [3, 2, 3],
  ],
  [[200_000], [21]],
  [
    [3, 40_000],
    [23, 19],
  ],
  [
    [9, 8, 40, 50],
    [1, 3, 2, 3],
  ],
])("on %j, a window of %j sees each element's neighbours", (shape, size) => {
  const [a, box, weights] = [
    random.integers(0, 200, shape, { dtype: "float32" }),
    boxOf(size),
    random.integers(-3, 4, size),
  ];
  for (const [mode, read] of Object.entries({ wrap: im.getWrapped, nearest: im.getClamped })) {
    const cases = [
      [im.correlate(a, weights, { mode }), (it) => total(it.map((value, n) => value * weights.data[n]))],
      [im.uniformFilter(a, size, { mode, dtype: "float64" }), (it) => total(it) / it.length],
      [im.erode(a, { size, mode }), (it) => Math.min(...it)],
      [im.medianFilter(a, size, { mode }), (it) => it.toSorted((x, y) => x - y)[it.length >> 1]],
    ];
    for (let n = 0; n < 300; n++) {
      const index = shape.map((it) =>
        random.choice([0, it - 1, it >> 1, (it >> 1) - 1, random.integers(0, it), random.integers(0, it)]),
      );
      const around = box.map((steps) => read(a, ...index.map((it, axis) => it + steps[axis])));
      for (const [result, defined] of cases)
        expect(result.get(...index), `${defined} ${index}`).toBeCloseTo(defined(around), 10);
    }
  }
});

test("distances are to the nearest zero", () => {
  const a = Array3D.zeros([50, 60, 70], { dtype: "bool" }).fill(true);
  const [anywhere, spacing] = [() => a.shape.map((it) => random.integers(0, it)), [2, 1, 0.5]];
  expect(max(im.distanceTransform(a))).toBe(Infinity);
  const zeros = upTo(30).map(anywhere);
  for (const it of zeros) a.set(...it, false);
  const distances = im.distanceTransform(a, { spacing });
  for (const index of upTo(500).map(anywhere)) {
    const nearest = Math.min(...zeros.map((it) => Math.hypot(...it.map((at, n) => (at - index[n]) * spacing[n]))));
    expect(distances.get(...index)).toBeCloseTo(nearest, 12);
  }
});

test("labels are those of a flood fill, also for combs and chequers", () => {
  const masks = [
    greater(random.uniform([150, 170]), 0.42),
    Array2D.generate([99, 301], (i, j) => (j % 2 === 0 || i === 98 ? 0.5 : 0)),
    Array2D.generate([100, 101], (i, j) => (i + j) % 2, { dtype: "uint8" }),
  ];
  for (const mask of masks) {
    const [wanted, [h, w]] = [Array2D.zeros(mask.shape, { dtype: "int32" }), mask.shape];
    let count = 0;
    mask.forEach((value, y, x) => {
      if (value && !wanted.get(y, x)) count++;
      for (const open = [[y, x]]; open.length > 0;) {
        const [i, j] = open.pop();
        if (i < 0 || j < 0 || i >= h || j >= w || !mask.get(i, j) || wanted.get(i, j)) continue;
        wanted.set(i, j, count);
        open.push([i - 1, j], [i + 1, j], [i, j - 1], [i, j + 1]);
      }
    });
    const found = im.label(mask);
    expect([found.count, found.labels.equals(wanted)]).toEqual([count, true]);
  }
});

test("machine code gives the bits of JavaScript", () => {
  const a = random.normal([310, 290]);
  const mask = greater(a, -0.3);
  for (const call of [
    () => im.gaussianFilter(a, 2),
    () => im.convolve(a, a.slice(range(0, 3), range(0, 4))),
    () => im.uniformFilter(a, 21),
    () => im.medianFilter(a, 3),
    () => im.dilate(a),
    () => im.label(mask),
    () => im.distanceTransform(mask),
    () => im.resample(a, [401, 333]),
  ])
    expectSameBits(call);
});

test("NaN reaches its neighbours and no others, and bases stay", () => {
  const a = Array1D.from([1, 2, 3, NaN, 5, 6, 7]).reindex(10);
  for (const result of [
    im.uniformFilter(a, 3),
    im.medianFilter(a, 3),
    im.erode(a),
    im.dilate(a),
    im.correlate(a, [1, 1, 1]),
  ])
    expect([result.bases, result.toNested().map(Number.isNaN)]).toEqual([
      [10],
      [false, false, true, true, true, false, false],
    ]);
  expect([im.sampleLinear(a, [10.5]), im.sampleLinear(a, [12]), im.getWrapped(a, 9), im.getClamped(a, 99)]).toEqual([
    1.5, 3, 7, 7,
  ]);
  expect(im.gaussianFilter(Array2D.zeros([0, 3]), 1).shape).toEqual([0, 3]);
});

const bytes = (...values) => Array1D.from(values, { dtype: "uint8" });

test("a derivative of integers is a float, unless a dtype is named", () => {
  const ramp = Array2D.from([[0, 100, 200]], { dtype: "uint8" });
  expect(im.sobel(ramp).toNested()).toEqual([[400, 800, 400]]);
  expect(im.sobel(ramp.flip(1), { dtype: "int16" }).toNested()).toEqual([[-400, -800, -400]]);
  expect(im.sobel(ramp, { dtype: "uint8" }).toNested()).toEqual([[255, 255, 255]]);
  const options = { order: [0, 1] };
  const slopes = im.gaussianFilter(ramp.flip(1), 1, options);
  expect(slopes.equals(im.gaussianFilter(astype(ramp.flip(1), "float64"), 1, options))).toBe(true);
  expect([slopes.dtype, im.gaussianFilter(ramp, 1, { order: 0 }).dtype]).toEqual(["float64", "uint8"]);
});

test("integers saturate, unless they are to wrap, and are never made of NaN", () => {
  expect(im.convolve(bytes(0, 100, 200, 10), [-1, 3, -1]).toNested()).toEqual([0, 100, 255, 0]);
  expect(im.convolve(bytes(0, 100, 200, 10), [-1, 3, -1], { overflow: "wrap" }).toNested()).toEqual([
    156, 100, 234, 76,
  ]);
  const [wide, dtype] = [[-5, 0.5, 300], "uint8"];
  for (const it of [
    im.gaussianFilter(wide, 0, { dtype }),
    im.resample(wide, [3], { dtype }),
    im.sampleLinear(wide, [[0, 1, 2]], { dtype }),
  ])
    expect(it.toNested()).toEqual([0, 1, 255]);
  expectError(() => im.uniformFilter([1, NaN], 3, { dtype }), "OVERFLOW", "NaN");
  expectError(() => im.sampleLinear(bytes(1, 2), [[9]], { value: NaN }), "OVERFLOW", "NaN");
  expect(
    im.correlate(Array2D.filled([3, 3], 7, { dtype }), [[0, 1, 0]], { mode: "constant", value: NaN }).get(2, 2),
  ).toBe(7);
});

test("a white picture stays white", () => {
  const white = Array3D.filled([30, 40, 3], 255, { dtype: "uint8" });
  for (const it of [
    im.gaussianFilter(white, [1.3, 1.3, 0]),
    im.uniformFilter(white, 7),
    im.resample(white, [41, 53, 3]),
  ])
    expect(min(it)).toBe(255);
});

test.each(["reflect", "wrap", "constant"])("integers are rounded once, in the mode %s, across slabs", (mode) => {
  const a = random.integers(-999, 999, [150, 100, 80], { dtype: "int16" }).reindex(1);
  const rounded = (it) => it.map((value) => Math.sign(value) * Math.round(Math.abs(value)), { dtype: "int16" });
  for (const filter of [
    (options) => im.gaussianFilter(a, [1, 0.7, 1.2], { mode, value: 40, ...options }),
    (options) => im.uniformFilter(a, [1, 5, 3], { mode, origin: [0, 2, 0], ...options }),
  ])
    expect(filter({}).equals(rounded(filter({ dtype: "float64" })))).toBe(true);
});

test("mistakes say what is wrong", () => {
  const a = Array2D.zeros([4, 4]);
  expectError(() => im.gaussianFilter(a, -1), "INVALID_ARGUMENT", "sigma");
  expectError(() => im.gaussianFilter(a, [1, 1, 1]), "RANK_MISMATCH", "sigma");
  expectError(() => im.gaussianFilter(a, 1e9), "TOO_LARGE");
  expectError(() => im.medianFilter(a, 5000), "TOO_LARGE");
  expectError(() => im.convolve(a, [1, 2]), "RANK_MISMATCH");
  expectError(() => im.uniformFilter(a, 3, { mode: "edge" }), "INVALID_ARGUMENT", "nearest");
  expectError(() => im.uniformFilter(a, 3, { cval: 1 }), "INVALID_ARGUMENT", "value");
  expectError(() => im.uniformFilter(a, 3, { origin: 2 }), "INVALID_RANGE");
  expectError(() => im.label(a, { connectivity: 3 }), "INVALID_ARGUMENT", "1 to 2");
  expectError(() => im.sampleLinear(a, [1]), "SHAPE_MISMATCH");
  expectError(() => im.getWrapped(a, 0.5, 0), "INDEX_OUT_OF_BOUNDS");
});

test.each(["constant", "mirror", "grid-wrap"])("many points get the bits of each alone, in the mode %s", (mode) => {
  const spoilt = random.normal([9, 14, 11]).map((it) => (it > 2.4 ? Infinity : it < -2.6 ? NaN : it));
  const a = spoilt.transpose().flip(1).reindex([-2, 0, 3]);
  const near = (it, axis) => a.bases[axis] + (it * a.shape[axis] - 0.7);
  const points = random
    .uniform([3, 4000])
    .map((it, axis, n) => (n % (axis + 2) ? near(it, axis) : Math.round(near(it, axis))));
  points.set(1, 5, NaN);
  points.set(2, 6, Infinity);
  const alone = Array.from(points.transpose(), (point) => im.sampleLinear(a, point, { mode }));
  expect(im.sampleLinear(a, points, { mode }).toNested()).toEqual(alone);
  expectSameBits(() => im.sampleLinear(a, points, { mode }));
});
