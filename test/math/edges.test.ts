// Values at the edges, with NumPy 2's answers, and arrays that are larger than the batches in which functions work.
import { Array1D, Array2D, Array3D, range } from "rankwise";
import * as m from "rankwise/math";
import { expect, test } from "vitest";
import { expectError } from "../support/arrays.ts";

const vector = (dtype, ...values) => Array1D.from(values, { dtype });
const list = (view) => [...view.values()];

test("keepDims keeps the reduced axes and their bases", () => {
  const a = Array2D.generate([2, 2], (i, j) => 2 * i + j + 1).reindex([1, 5]);
  expect(list(m.subtract(a, m.mean(a, { axis: 1, keepDims: true })))).toEqual([-0.5, 0.5, -0.5, 0.5]);
  expect(m.max(a, { keepDims: true })).toMatchObject({ shape: [1, 1], bases: [1, 5] });
  expect(m.argmax(a, { axis: 1, keepDims: true }).toNested()).toEqual([[6], [6]]);
  expect(m.insertAxis(m.sum(vector("int8", 1, 2), { axis: 0 }), 0).toNested()).toEqual([3]);
});

test("a scalar beside float32 is rounded to float32 first", () => {
  const a = vector("float32", 0.1);
  const results = [m.equal(a, 0.1), m.notEqual(0.1, a), m.greater(a, 0.1), m.lessEqual(a, 0.1), m.subtract(a, 0.1)];
  expect(results.flatMap(list)).toEqual([true, false, false, true, 0]);
  expect(m.allClose(a, 0.1, { rtol: 0, atol: 0 })).toBe(true);
  expect(list(m.equal(vector("uint8", 1), 1 + 2 ** -30))).toEqual([false]);
});

test("an integer dtype gets only what it can hold", () => {
  expect(list(m.linspace(-1, 1, 4, { endpoint: false, dtype: "int32" }))).toEqual([-1, -1, 0, 0]);
  expect(m.linspace(0, 2, 99, { dtype: "int8" }).get(49)).toBe(1);
  expect(list(m.arange(254, 256, { dtype: "uint8" }))).toEqual([254, 255]);
  for (const action of [
    () => m.arange(254, 257, { dtype: "uint8" }),
    () => m.arange(2, -2, -1, { dtype: "uint32" }),
    () => m.linspace(0, 300, 3, { dtype: "uint8" }),
    () => m.linspace(0, NaN, 3, { dtype: "int32" }),
    () => m.arange(-1, 2, { dtype: "uint8" }),
    () => m.arange(-1.5, 2, { dtype: "int32" }),
    () => m.arange(0, 2, 0.5, { dtype: "int32" }),
    () => m.pad(vector("int8", 1), 1, { value: NaN }),
  ])
    expectError(action, "DTYPE_MISMATCH", "cannot hold");
});

test("arange stops before its finish, also where a fractional step is rounded", () => {
  const sizes = [m.arange(1, 1.3, 0.1), m.arange(0, 2.1, 0.7), m.arange(0, -2.1, -0.7), m.arange(0, 2.1001, 0.7)];
  expect(sizes.map(({ size }) => size)).toEqual([3, 3, 3, 4]);
  expect([m.arange(2 ** 52, 2 ** 52 + 3).size, m.arange(0, 1e-20).size]).toEqual([3, 1]);
});

test("a variance with no degree of freedom left", () => {
  const a = vector("float64", 0.5, 1.5);
  const results = [m.variance(a, { ddof: 2 }), m.std(a, { ddof: 3 }), m.variance(a, { ddof: 2, skipNaN: true })];
  expect([...results, m.variance(vector("float64", 1), { ddof: 1 })]).toEqual([Infinity, Infinity, NaN, NaN]);
});

test("a constant has no spread and no correlation, although its mean is rounded", () => {
  const [tenths, other] = [m.full([3], 0.1), m.full([3], 0.7)];
  expect([m.corrcoef(tenths, other).get(0, 1), m.corrcoef(tenths, [1, 2, 4]).get(0, 1)]).toEqual([NaN, NaN]);
  expect([m.std(tenths), m.cov(other), m.variance([0.1, NaN, 0.1, 0.1], { skipNaN: true })]).toEqual([0, 0, 0]);
  expect(list(m.variance(m.stack([tenths, vector("float64", 0, 3, 6)]), { axis: 1 }))).toEqual([0, 6]);
  expect(m.variance([1, 1 + 2 ** -51])).toBe(2 ** -104);
});

test("a spread or a correlation does not depend on the size of the values", () => {
  expect(m.variance([2n ** 62n, 2n ** 62n + 2n])).toBe(1);
  for (const size of [1e-170, 1e200])
    expect(m.corrcoef(m.multiply([1, 3, 2], size), [1, 2, 3]).get(0, 1)).toBeCloseTo(0.5, 14);
});

test("what is written out beside float32 is rounded to float32, also to be looked up", () => {
  const a = vector("float32", 0.7, 0.9, 1.1);
  expect(list(m.histogram(a, { range: [0.7, 1.1], bins: 2 }).counts)).toEqual([1, 2]);
  expect(list(m.histogram(a, { bins: [0.7, 0.9, 1.1] }).counts)).toEqual([1, 2]);
  expect(list(m.histogram(vector("float32", 1, 1 + 2 ** -23), { bins: 4 }).counts)).toEqual([1, 0, 0, 1]);
  expect([...list(m.isIn(a, [0.7, 1.1])), m.isIn(0.9, a)]).toEqual([true, false, true, true]);
  expect([m.searchSorted(a, 0.7), ...list(m.searchSorted(a, [0.9]))]).toEqual([0, 1]);
  expect(list(m.interp(a, [0.7, 1.1], [5, 5], { left: NaN, right: NaN }))).toEqual([5, 5, 5]);
});

test("no bin of a density has a width of 0", () => {
  for (const values of [[0.3, 0.1 + 0.2, 0.3], [1e20], [2 ** 53, 2 ** 53 + 2]]) {
    const { counts, edges } = m.histogram(values, { density: true });
    expect(m.dot(counts, m.diff(edges))).toBeCloseTo(1, 12);
  }
  expectError(() => m.histogram([0.3], { range: [0.3, 0.1 + 0.2] }), "INVALID_RANGE", "wider range");
  expectError(() => m.histogram([1], { bins: [0, 1, 1], density: true }), "INVALID_RANGE", "width 0");
});

test("count and any can skip NaN", () => {
  const a = vector("float32", NaN, 0);
  expect([m.count(a), m.count(a, { skipNaN: true }), m.any(a, { skipNaN: true })]).toEqual([1, 0, false]);
});

test("a generic out gets the whole result", () => {
  const out = () => ({ out: Array1D.filled([1], 0, { dtype: "generic" }) });
  const [small, big] = [vector("int8", 100), vector("int64", 2n ** 62n)];
  const results = [m.add(small, small, out()), m.abs(vector("int8", -128), out()), m.multiply(big, 4n, out())];
  expect([...results, m.matmul(m.insertAxis(big, 0), big, out())].flatMap(list)).toEqual([
    200,
    128,
    2n ** 64n,
    2n ** 124n,
  ]);
});

test("take accepts int64 indices", () => {
  const a = vector("float64", 5, 6, 7);
  expect([m.take(a, vector("int64", 2n, 0n)), m.take(a, BigUint64Array.of(1n))].flatMap(list)).toEqual([7, 5, 6]);
  expectError(() => m.take(a, [3n]), "INDEX_OUT_OF_BOUNDS", "index 3 on axis 0");
});

test("functions that work in batches agree with plain loops", () => {
  const a = Array3D.generate([300, 2, 310], (i, j, k) => (7 * i + 3 * j + k) % 11, {
    dtype: "uint8",
    order: "fortran",
  }).flip(2);
  const pairwise = (combine) => Array2D.generate([300, 310], (i, k) => combine(a.get(i, 0, k), a.get(i, 1, k)));
  const agrees = (actual, expected) => expect(actual.equals(expected)).toBe(true);
  agrees(
    m.sum(a, { axis: 1 }),
    pairwise((x, y) => x + y),
  );
  agrees(
    m.variance(a, { axis: 1 }),
    pairwise((x, y) => (x - y) ** 2 / 4),
  );
  agrees(
    m.argmax(a, { axis: 1 }),
    pairwise((x, y) => Number(y > x)),
  );
  agrees(
    m.cumsum(a.transpose(1, 0, 2), { axis: 0 }).sub(1),
    pairwise((x, y) => x + y),
  );

  const [values, kept] = [list(a), Array1D.from(list(a).filter((value) => value > 4))];
  const flat = Array1D.from(values);
  agrees(m.compress(a, m.greater(a, 4)), kept);
  agrees(m.compress(m.insertAxis(flat, 0), m.greater(flat, 4), { axis: 1 }).sub(0), kept);
  agrees(m.take(flat, m.arange(flat.size, { dtype: "int32" }).flip(0)), flat.flip(0));
});

test("a product of converted blocks has the bits of one in float64", () => {
  const matrix = (...shape) => Array3D.generate(shape, (n, i, j) => Math.sin(n + 3 * i + 7 * j), { dtype: "float32" });
  for (const [a, b] of [
    [matrix(1, 3, 1030), matrix(1, 520, 1030).transpose(0, 2, 1)],
    [matrix(1, 520, 9), matrix(2, 9, 300)],
    [matrix(9000, 6, 5), matrix(1, 5, 6).slice(range(), range(), range().stride(-1))],
  ]) {
    const wide = m.matmul(...[a, b].map((it) => Array3D.from(it, { dtype: "float64" })));
    expect(m.matmul(a, b).equals(Array3D.from(wide, { dtype: "float32" }))).toBe(true);
    expect(m.matmul(a, b, { out: wide.clone().fill(0) }).equals(wide)).toBe(true);
  }
});
