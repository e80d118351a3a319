import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { Array1D, Array2D, Array3D, Array8D, extents, lastBackend, range } from "rankwise";
import { generate } from "rankwise/generator";
import * as m from "rankwise/math";
import { expect, test } from "vitest";
import { anyOrder, expectError, holds, NUMBER_DTYPES, NUMBER_STORAGES } from "../support/arrays.ts";
import { createProject } from "../support/project.ts";

const square = () =>
  Array2D.from([
    [1, 2],
    [3, 4],
  ]);
const list = (view) => [...view.values()];
const nested = (views) => Array.from(views, (view) => view.toNested());

test("out may overlap an operand", () => {
  const a = square();
  expect(m.add(a, a.transpose(), { out: a }).toNested()).toEqual([
    [2, 5],
    [5, 8],
  ]);
  expect(m.subtract(a, a.sub(0), { out: a }).toNested()).toEqual([
    [0, 0],
    [3, 3],
  ]);
  const data = Float64Array.of(1, 2, 3, 4);
  const [early, late] = [Array1D.wrap(data.subarray(0, 3), [3]), Array1D.wrap(data.subarray(1), [3])];
  expect(list(m.add(early, early, { out: late }))).toEqual([2, 4, 6]);
  const b = square();
  expect(m.matmul(b, b, { out: b }).toNested()).toEqual([
    [7, 10],
    [15, 22],
  ]);
  expect(m.zip(b, b.flip(0), (x, y) => x - y, { out: b }).toNested()).toEqual([
    [-8, -12],
    [8, 12],
  ]);
});

test("in place and between channels, no operand is copied", () => {
  const image = Array3D.filled([40, 40, 3], 2);
  const [red, green] = [0, 1].map((channel) => image.slice(range(), range(), channel));
  const before = process.memoryUsage().arrayBuffers;
  for (let n = 0; n < 50; n++) m.add(red, green, { out: red });
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(red.size * 8);
  expect(red.get(39, 39)).toBe(102);
});

test("empty arrays, negative values and NaN", () => {
  const empty = Array2D.zeros([0, 2]);
  expect([list(m.sum(empty, { axis: 0 })), m.product(empty), m.mean(empty), m.all(empty), m.any(empty)]).toEqual([
    [0, 0],
    1,
    NaN,
    true,
    false,
  ]);
  for (const choose of [m.max, m.argmin])
    expectError(() => choose(empty, { axis: 0 }), "INVALID_SHAPE", "at least one element");
  const results = [
    m.max(empty, { axis: 1 }),
    m.add(empty, 1),
    m.sort(empty),
    m.roll(empty, 1),
    m.cumsum(empty),
    m.toShape(empty, [3, 0, 1]),
  ];
  expect(results.map(({ shape }) => shape)).toEqual([[0], [0, 2], [0, 2], [0, 2], [0], [3, 0, 1]]);
  expect(m.matmul(empty.transpose(), empty).toNested()).toEqual([
    [0, 0],
    [0, 0],
  ]);
  expect(m.max(Array1D.from([-10]))).toBe(-10);
  const a = Array1D.from([3, NaN, 1, 5]);
  expect([m.max(a), m.argmax(a), m.max(a, { skipNaN: true }), m.argmax(a, { skipNaN: true })]).toEqual([
    NaN,
    [1],
    5,
    [3],
  ]);
  expectError(() => m.argmin(Array1D.from([NaN]), { skipNaN: true }), "INVALID_SHAPE", "only NaNs");
  expect([m.sum(Array1D.from([1, Infinity, 1])), m.argmin(Array1D.from([Infinity, Infinity]))]).toEqual([
    Infinity,
    [0],
  ]);
  expect([m.allClose(a, a), m.allClose(a, a, { equalNaN: true }), m.allClose(1, Infinity)]).toEqual([
    false,
    true,
    false,
  ]);
});

test("sums are accurate along any axis, and do not wrap", () => {
  expect(list(m.mean(Array2D.filled([20_000_000, 2], 1, { dtype: "float32" }), { axis: 0 }))).toEqual([1, 1]);
  const tenths = Array2D.filled([1e6, 9], 0.1);
  const lane = tenths.slice(range(), 0);
  const totals = [
    m.sum(lane),
    m.sum(tenths, { axis: 0 }).get(8),
    m.cumsum(lane).get(999_999),
    m.cumsum(tenths, { axis: 0 }).get(999_999, 8),
  ];
  for (const total of [...totals, m.dot(lane, Array1D.filled([1e6], 1, { dtype: "int8" }))])
    expect(Math.abs(total - 1e5)).toBeLessThan(1e-8);
  expect(m.sum(Array1D.filled([1000], 255, { dtype: "uint8" }))).toBe(255_000);
  expect(m.sum(Array1D.filled([4], 2n ** 62n + 1n, { dtype: "int64" }))).toBe(2n ** 64n + 4n);
  expect(m.variance(Array1D.from([1e9 + 1, 1e9 + 3]))).toBe(1);
});

test("results keep bases, and indices are real", () => {
  const based = Array1D.filled([range(10, 11)], 2);
  expect([m.multiply(based, Array1D.from([3])).bases, m.multiply(Array1D.from([3]), based).bases]).toEqual([[10], [0]]);
  const a = Array3D.generate([range(1, 3), range(-1, 2), range(5, 7)], (i, j, k) => Math.abs(j) + ((i + k) % 2));
  expect([m.add(based, a).bases, m.sum(a, { axis: 1 }).bases, m.argmin(a), m.argmin(a.flip(0).transpose())]).toEqual([
    [1, -1, 5],
    [1, 5],
    [1, 0, 5],
    [5, 0, 2],
  ]);
  expect(list(m.argmax(a, { axis: 1 }))).toEqual([-1, -1, -1, -1]);
  expect([list(m.take(based, [10, 10])), m.outer(based, based.reindex(4)).bases]).toEqual([
    [2, 2],
    [10, 4],
  ]);
  expect([m.pad(a, 1).bases, m.stack([a, a], { axis: 1 }).bases, m.matmul(a, square().reindex(7)).bases]).toEqual([
    [1, -1, 5],
    [1, 0, -1, 5],
    [1, -1, 7],
  ]);
});

test("scalars and out change no value on the way", () => {
  const bytes = Array1D.from([200, 100], { dtype: "uint8" });
  const into = (dtype) => ({ out: Array1D.zeros([2], { dtype }) });
  expect([
    list(m.add(bytes, bytes, { overflow: "wrap" })),
    list(m.add(bytes, bytes, into("int16"))),
    list(m.add(bytes, 100)),
  ]).toEqual([
    [144, 200],
    [400, 200],
    [300, 200],
  ]);
  expect([list(m.multiply(bytes, 0.5, into("uint8"))), list(m.minimum(bytes, 300, into("uint8")))]).toEqual([
    [100, 50],
    [200, 100],
  ]);
  expect([list(m.less(bytes, -1)), list(m.add(bytes, 1, into("uint8clamped"))), m.add(1, 2)]).toEqual([
    [false, false],
    [201, 101],
    3,
  ]);
  expect(list(m.equal(Array1D.wrap(Uint8Array.of(7, 0), [2], { dtype: "bool" }), true))).toEqual([true, false]);
});

test("dtype generic takes part", () => {
  const words = Array1D.wrap(["b", "a"], [2]);
  expect([
    list(m.sort(words)),
    list(m.where(m.equal(words, "a"), "x", words)),
    list(m.pad(words, 1, { value: "" })),
  ]).toEqual([
    ["a", "b"],
    ["b", "x"],
    ["", "b", "a", ""],
  ]);
  expect(list(m.concat([m.arange(1), Array1D.wrap([5], [1])]))).toEqual([0, 5]);
  const cells = Array2D.generate([range(1, 3), 2], (i, j) => ({ mass: i + j }), { dtype: "generic" });
  const mass = m.project(cells, "mass");
  m.multiply(mass, 10, { out: mass });
  mass.assign(m.project(cells, "mass").flip(0)).set(1, 0, 7);
  mass.sub(2).fill(1);
  expect([cells.data.map((cell) => cell.mass), m.sum(mass), mass.clone().data]).toEqual([
    [7, 30, 1, 1],
    39,
    [7, 30, 1, 1],
  ]);
});

test("lanes, windows and chunks are writable views", () => {
  const a = m.toShape(m.arange(6), extents[range(1, 3)][3]);
  expect(nested(m.lanes(a))).toEqual([
    [0, 1, 2],
    [3, 4, 5],
  ]);
  expect(Array.from(m.lanes(a, { axis: 0 }), (lane) => lane.get(2))).toEqual([3, 4, 5]);
  expect(nested(m.windows(a, [2, 2]))).toEqual([
    [
      [0, 1],
      [3, 4],
    ],
    [
      [1, 2],
      [4, 5],
    ],
  ]);
  expect([nested(m.windows(a, [1, 1], { step: [5, 2] })), nested(m.windows(a, [3, 1]))]).toEqual([[[[0]], [[2]]], []]);
  [...m.chunks(a, [2, 2])].forEach((chunk, n) => chunk.fill(n));
  m.diagonal(a).fill(9);
  expect(a.toNested()).toEqual([
    [9, 0, 1],
    [0, 9, 1],
  ]);
});

test("toShape copies only when it must", () => {
  const a = Array3D.zeros([4, 6, 2]);
  const part = a.slice(range().stride(2), range(), range());
  const shares = (view, shape) => m.toShape(view, shape).storage === a.storage;
  expect([
    shares(a, [48]),
    shares(part, [2, 3, 4]),
    shares(a.transpose(), [2, 3, 2, 4]),
    shares(a.flip(0).flip(1).flip(2), [8, 6]),
  ]).toEqual([true, true, true, true]);
  expect([shares(part, [24]), shares(a.transpose(), [12, 4])]).toEqual([false, false]);
});

test("large operands of any dtypes and layouts agree with plain loops", () => {
  const side = fc.record({ dtype: fc.constantFrom(...NUMBER_DTYPES), order: anyOrder(3) });
  const shape = fc.constantFrom([70, 67, 1], [3, 2100, 1], [41, 33, 3], [2, 9, 300], [600, 2, 2]);
  holds(
    [shape, side, side, side, fc.nat(2)],
    (shape, ...rest) => {
      const axis = rest.pop();
      const [a, b, out] = rest.map((options, n) =>
        Array3D.generate(shape, (i, j, k) => (i * 7 + j * 3 + k * (n + 5)) % 101, options),
      );
      const [left, right] = [list(a), list(b)];
      expect(list(m.subtract(a, b, { out, overflow: "wrap" })).join()).toBe(
        NUMBER_STORAGES[out.dtype].from(left, (value, n) => value - right[n]).join(),
      );
      const byLane = Array.from(m.lanes(a, { axis }), list);
      expect(list(m.sum(a, { axis })).join()).toBe(byLane.map((lane) => lane.reduce((x, y) => x + y)).join());
      expect(list(m.argmax(a, { axis })).join()).toBe(byLane.map((lane) => lane.indexOf(Math.max(...lane))).join());
      expect(m.take(a, [shape[axis] - 1], { axis }).data.join()).toBe(byLane.map((lane) => lane.at(-1)).join());
    },
    60,
  );
});

test("a large matmul runs in SIMD, and is exact on integers", () => {
  const a = Array2D.generate([40, 75], (i, k) => (i * k) % 7, { dtype: "int16", order: "fortran" });
  const b = Array2D.generate([75, 51], (k, j) => ((k + j) % 5) - 2, { order: "fortran" });
  const result = m.matmul(a, b);
  expect(lastBackend()).toBe("simd");
  expect(result.equals(m.sum(m.multiply(m.insertAxis(a, 2), b), { axis: 1 }))).toBe(true);
  expect(list(m.matmul(a, b.slice(range(), 3)))).toEqual(list(result.slice(range(), 3)));
});

test("generated and named arrays work, and give their own classes where those exist", async () => {
  const { folder, path } = createProject();
  const Image = { dtype: "float32", axes: [{ name: "y" }, { name: "x", base: 1 }] };
  await generate({ out: "out", ranks: [9], dtypes: ["float32"], arrays: { Image } }, { root: folder });
  const classes = await import(pathToFileURL(path("out/index.ts")));
  const image = classes.Image.from([
    [1, 2],
    [3, 4],
  ]);
  expect([
    list(m.sum(image, { axis: "y" })),
    m.max(image, { axis: ["x", "y"] }),
    list(m.roll(image, 1, { axis: "x" })),
  ]).toEqual([[4, 6], 4, [2, 1, 4, 3]]);
  expect(m.min(image, { axis: "x" }).get).toBe(image.sub(0).get);
  expect(m.add(image, image).get(0, 1)).toBe(2);
  expect(m.insertAxis(m.toShape(image, [4, 1, 1, 1, 1, 1, 1, 1]), 0)).toBeInstanceOf(classes.View9D);
  expectError(() => m.sum(image, { axis: "z" }), "INVALID_AXIS", "not one of y, x");
});

test("bad input gets a coded error, and out is left alone", () => {
  const [a, out] = [square(), square()];
  const longs = Array1D.filled([2], 1n, { dtype: "int64" });
  const cases = [
    [() => m.add(a, m.arange(3), { out }), "SHAPE_MISMATCH", "shapes [2, 2] and [3] do not broadcast"],
    [() => m.add(a.sub(0), 1, { out }), "SHAPE_MISMATCH", "out has shape [2, 2]"],
    [() => m.less(a, 1, { out }), "DTYPE_MISMATCH", "out has dtype float64"],
    [() => m.add(a, longs, { out }), "DTYPE_MISMATCH", "cannot combine dtype float64 with int64"],
    [() => m.add(longs, 1), "DTYPE_MISMATCH", "with number"],
    [() => m.add(a, ["1", "2"]), "DTYPE_MISMATCH", "with object"],
    [() => m.add(a, [[1, 2], [3]], { out }), "SHAPE_MISMATCH", "row [1] has length 1"],
    [() => m.add(a, Array1D.wrap([1, "x"], [2]), { out }), "DTYPE_MISMATCH", '"x"'],
    [() => m.less(longs, 2n ** 63n), "TOO_LARGE", "outside dtype int64"],
    [() => m.sqrt(longs), "UNSUPPORTED_DTYPE", "sqrt does not take dtype int64"],
    [() => m.logicalNot(a), "UNSUPPORTED_DTYPE", "float64"],
    [() => m.where(a, 1, 2), "DTYPE_MISMATCH", "condition"],
    [() => m.sum("1"), "INVALID_ARGUMENT", '"1"'],
    [() => m.sum(a, 0), "INVALID_ARGUMENT", "options"],
    [() => m.sum(a, { axis: -3 }), "INVALID_AXIS", "axis -3"],
    [() => m.sum(a, { axis: [0, 0] }), "INVALID_AXIS", "twice"],
    [() => m.argmin(a, { axis: [0] }), "INVALID_ARGUMENT", "one axis"],
    [() => m.concat([]), "INVALID_ARGUMENT", "one array or more"],
    [() => m.concat([a, m.identity(3)]), "SHAPE_MISMATCH", "[3, 3], of array 1"],
    [() => m.stack([a, longs]), "RANK_MISMATCH", "got rank 1"],
    [() => m.insertAxis(Array8D.zeros(Array(8).fill(1)), 0), "RANK_MISMATCH", "rank 9"],
    [() => m.take(a, [2]), "INDEX_OUT_OF_BOUNDS", "index 2 on axis 0"],
    [() => m.compress(a, [true], { axis: 0 }), "SHAPE_MISMATCH", "the mask has shape [1]"],
    [() => m.compress(a, a), "DTYPE_MISMATCH", "bool"],
    [() => m.pad(a, -1), "INVALID_SHAPE", "-1"],
    [() => m.pad(a, 1, { mode: "mirror" }), "INVALID_ARGUMENT", "mirror"],
    [() => m.pad(m.arange(0), 1, { mode: "wrap" }), "INVALID_SHAPE", "needs elements"],
    [() => m.toShape(a, [3]), "SHAPE_MISMATCH", "needs 3 elements"],
    [() => m.broadcastTo(a, [2]), "SHAPE_MISMATCH", "does not broadcast"],
    [() => m.windows(a, [0, 1]), "INVALID_SHAPE", "got 0"],
    [() => m.matmul(a, m.identity(3), { out }), "SHAPE_MISMATCH", "inner extents"],
    [() => m.arange(0, 1, 0), "INVALID_RANGE", "step"],
    [() => m.arange(1e18), "INVALID_SHAPE", "extent"],
    [() => m.project(a, "x"), "UNSUPPORTED_DTYPE", "generic"],
  ];
  for (const [action, code, message] of cases) expectError(action, code, message);
  expect(out.equals(square())).toBe(true);
});

test("lists and typed arrays are operands, unless they are values to choose or compare", () => {
  const mask = Array1D.from([true, false], { dtype: "bool" });
  const [p, q] = [
    [1, 2],
    [3, 4],
  ];
  expect(m.add([[1], [2]], Int8Array.of(10, 20)).toNested()).toEqual([
    [11, 21],
    [12, 22],
  ]);
  expect([m.sum([1n, 2n]), m.all([true]), m.sum([]), m.max(Buffer.from([3, 9]))]).toEqual([3n, true, 0, 9]);
  expect([m.where([true, false], p, q).toNested(), m.where(mask, p, 0).toNested()]).toEqual([
    [1, 4],
    [1, 0],
  ]);
  expect(m.where(mask, p, q).toNested()).toEqual([p, q]);
  expect(m.equal(Array1D.from([p, q], { dtype: "generic" }), p).toNested()).toEqual([true, false]);
  expect(m.equal(p, [1, 4]).toNested()).toEqual([true, false]);
  const loop = [];
  loop.push(loop);
  expect(() => m.sum(loop)).toThrow("expected an array or a view");
});

test("functions give and take real indices", () => {
  const a = Array2D.from([
    [5, 0, 7],
    [0, 9, 8],
  ]).reindex([10, -1]);
  expect(m.nonzero(a).map((it) => it.toNested())).toEqual([
    [10, 10, 11, 11],
    [-1, 1, 0, 1],
  ]);
  expect(m.takeAlongAxis(a, m.argsort(a)).equals(m.sort(a))).toBe(true);
  expect(m.topK(a, 1, { axis: 0 }).indices.toNested()).toEqual([[10, 11, 11]]);
  expect(m.searchSorted(Array1D.from([1, 3]).reindex(5), [0, 4]).toNested()).toEqual([5, 7]);
  expect(m.uniqueAll(a.sub(10)).indices.toNested()).toEqual([0, -1, 1]);
  expect(m.scatterAdd(a, [11, 11], 1).sub(11).toNested()).toEqual([2, 11, 10]);
  expect(m.scatterAdd(a, [[-1], [1]], a.slice(range(), range(1, 2)), { axis: -1 }).toNested()).toEqual([
    [12, 0, 7],
    [2, 11, 20],
  ]);
});

test("reductions take a dtype, and an out that may overlap", () => {
  const a = Array2D.from(
    [
      [0.1, 2],
      [3, 400],
    ],
    { dtype: "float32" },
  );
  expect(m.sum(a, { dtype: "float32" })).toBe(Math.fround(405.1));
  expect(m.max(a, { axis: -1, dtype: "uint8", overflow: "wrap" }).data).toEqual(Uint8Array.of(2, 144));
  expect(m.argmax(a, { axis: 0, dtype: "int64" }).toNested()).toEqual([1n, 1n]);
  const out = a.sub(1);
  expect(m.sum(a, { axis: 1, out })).toBe(out);
  expect(out.toNested()).toEqual([Math.fround(2.1), 403]);
  expect([m.resultType(a, "int32"), m.resultType("int8", 1), m.resultType(1n)]).toEqual([
    "float64",
    "float64",
    "int64",
  ]);
});

test("assignment broadcasts, between any dtypes, and where the two overlap", () => {
  const a = Array2D.from(
    [
      [1, 2],
      [3, 4],
    ],
    { dtype: "int8" },
  );
  expect(a.assign(a.slice(range(), 1)).toNested()).toEqual([
    [2, 4],
    [2, 4],
  ]);
  expect(a.assign(Array2D.from([[5], [6]])).toNested()).toEqual([
    [5, 5],
    [6, 6],
  ]);
  expect(a.assign(Array2D.from([[7, 8]])).toNested()).toEqual([
    [7, 8],
    [7, 8],
  ]);
  expect(
    a
      .reindex(3)
      .assign(Array1D.from([9, 1], { dtype: "generic" }))
      .toNested(),
  ).toEqual([
    [9, 1],
    [9, 1],
  ]);
  expect(() => a.assign(Array1D.zeros([3]))).toThrow("cannot assign shape [3] to [2, 2]");
  expect(() => a.sub(0).assign(a)).toThrow("expected rank 1, got rank 2");
});

test.each([
  [(a) => m.sum(a, { axis: -3 }), "INVALID_AXIS", "or from the end of -1 to -2"],
  [(a) => m.sum(a, { axis: [1, -1] }), "INVALID_AXIS", "twice"],
  [(a) => m.sum(a, { axis: 0, out: a }), "SHAPE_MISMATCH", "out has shape [2, 2]"],
  [(a) => m.sum(a, { dtype: "float16" }), "UNSUPPORTED_DTYPE", "float16"],
  [(a) => m.toShape(a, [3, -1]), "SHAPE_MISMATCH", "in place of -1"],
  [(a) => m.toShape(a, [-1, -1]), "INVALID_SHAPE", "extent -1"],
  [(a) => m.bitwiseAnd(a, 1), "UNSUPPORTED_DTYPE", "float64"],
  [() => m.bitwiseOr(Uint8Array.of(1), 256), "DTYPE_MISMATCH", "cannot hold 256"],
  [() => m.bitwiseOr(Uint32Array.of(1), Int8Array.of(1)), "DTYPE_MISMATCH", "holds both"],
  [(a) => m.scatterAdd(a, [0, 2], 1), "INDEX_OUT_OF_BOUNDS", "index 2"],
  [(a) => m.scatterAdd(a, [0, 1], [1, 2, 3]), "SHAPE_MISMATCH", "does not broadcast"],
  [(a) => m.putMask(a, [true, true, true], 1), "SHAPE_MISMATCH", "does not broadcast"],
  [(a) => m.putMask(a, [1, 0], 1), "DTYPE_MISMATCH", "booleans"],
  [(a) => m.takeAlongAxis(a, [[0.5]]), "INDEX_OUT_OF_BOUNDS", "0.5"],
  [(a) => m.quantile(a, 50), "INVALID_RANGE", "from 0 to 1"],
  [(a) => m.topK(a, 3), "INVALID_SHAPE", "3 elements of 2"],
  [(a) => m.squeeze(a, { axis: 0 }), "SHAPE_MISMATCH", "not 1"],
  [(a) => m.repeat(a, [1, -1], { axis: 0 }), "INVALID_SHAPE", "-1"],
  [(a) => m.tensorDot(a, [1, 2, 3], { axes: 1 }), "SHAPE_MISMATCH", "[3]"],
  [(a) => m.tensorDot(a, a, { axes: 3 }), "INVALID_AXIS", "-3"],
  [() => m.histogram([1, NaN]), "INVALID_RANGE", "give a range"],
  [() => m.bincount([0, 1.5, 2]), "INVALID_SHAPE", "1.5"],
  [() => m.bincount([2 ** 40]), "TOO_LARGE", "bins"],
  [() => m.interp(1, [2, 1], [0, 0]), "INVALID_RANGE", "never fall"],
  [(a) => m.cov(a, { rowvar: false }), "INVALID_ARGUMENT", "use rowVar"],
  [() => m.searchSorted([1], [1n]), "DTYPE_MISMATCH", "cannot combine"],
])("%s is refused with %s, and writes nothing", (call, code, text) => {
  const a = Array2D.filled([2, 2], 7);
  expect(() => call(a)).toThrow(expect.objectContaining({ code, message: expect.stringContaining(text) }));
  expect([...a.data]).toEqual([7, 7, 7, 7]);
});
