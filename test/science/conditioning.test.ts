// Matrices on which a plain algorithm gives a wrong answer in silence.
import { Array2D } from "rankwise";
import * as la from "rankwise/linalg";
import * as m from "rankwise/math";
import { createRandom } from "rankwise/random";
import { expect, test } from "vitest";
import { expectError, upTo } from "../support/arrays.ts";

const random = createRandom(23);
const matrix = (text) => Array2D.from(text.split(";").map((row) => row.trim().split(" ").map(Number)));
const square = (size, element) => Array2D.generate([size, size], element);
const scales = (size, digits) => random.uniform([size], { low: -digits, high: digits }).map((it) => 10 ** it);
const scaled = (a, rows, columns) => a.map((it, i, j) => it * rows.get(i) * columns.get(j));
const expectClose = (a, b, rtol, atol = 0) => expect(m.allClose(a, b, { rtol, atol }), `${a} and ${b}`).toBe(true);

test("a line through years in float32 has its slope", () => {
  const a = Array2D.generate([50, 2], (i, j) => (j === 0 ? 1975 + i : 1), { dtype: "float32" });
  const b = m.arange(7, 107, 2, { dtype: "float32" });
  const { solution, rank } = la.lstsq(a, b);
  expect([rank, la.matrixRank(a)]).toEqual([2, 2]);
  expectClose(solution, [2, -3943], 1e-6);
  expectClose(m.matmul(la.pinv(a), b), [2, -3943], 1e-4);
});

test("the eigenvalues of a triangle are its diagonal, in any order of the rows", () => {
  const order = random.permutation(20).toNested();
  for (const a of [m.tril(m.ones([20, 20])), square(20, (i, j) => Number(order[i] >= order[j]))]) {
    const { re, im } = la.eigvals(a);
    expect([re.toNested(), m.count(im)]).toEqual([Array(20).fill(1), 0]);
  }
});

test("a triangle of blocks has the eigenvalues of its blocks, and eigenvectors in the given order of rows", () => {
  const order = random.permutation(24).toNested();
  const element = (i, j) => (i >> 1 === j >> 1 ? (i === j ? 1 : 2 * (i - j)) : Number(i > j));
  const { re, im } = la.eigvals(square(24, (i, j) => element(order[i], order[j])));
  expectClose(re, 1, 1e-14);
  expectClose(m.abs(im), 2, 1e-14);

  const a = square(24, (i, j) => element(order[i], order[j]) + (i === j ? order[i] : 0));
  const { eigenvalues: w, eigenvectors: v } = la.eig(a);
  expectClose(m.matmul(a, v.re), m.subtract(m.multiply(v.re, w.re), m.multiply(v.im, w.im)), 0, 1e-12);
});

test("a singular matrix is refused, however its rows and columns are scaled", () => {
  const known = ["29 -32 -5; 37 -44 19; 66 -76 14", ".1 .2 .3; .4 .5 .6; .7 .8 .9", "3 1 0; 1 5 1; .3 .1 0"].map(
    matrix,
  );
  const made = upTo(600).map((n) => {
    const size = n % 50 === 0 ? 90 : 2 + (n % 9);
    const factor = (shape) =>
      random.integers(-40, 41, shape).map((it) => (n % 3 === 0 && random.uniform() < 0.5 ? 0 : it));
    return m.matmul(factor([size, size - 1]), factor([size - 1, size]));
  });
  for (const a of [...known, ...made]) {
    const [size] = a.shape;
    const powers = () => random.integers(-80, 80, [size]).map((it) => 2 ** it);
    for (const it of [a, scaled(a, powers(), powers())]) {
      expectError(() => la.inv(it), "SINGULAR");
      expectError(() => la.solve(it, m.sum(it, { axis: 1 })), "SINGULAR");
    }
  }
  expectError(() => la.matrixPower(known[0], -1), "SINGULAR");
  expectError(() => la.inv(square(14, (i, j) => 1 / (i + j + 1))), "SINGULAR");
});

test("a well-posed matrix is solved, however its rows and columns are scaled", () => {
  expectClose(la.solve(matrix("1 1e20; 1 1"), [1e20, 2]), [1, 1], 1e-15);
  for (let turn = 0; turn < 200; turn++) {
    const size = 2 + (turn % 20);
    const [rows, columns] = [scales(size, 100), scales(size, turn % 2 === 0 ? 0 : 40)];
    const { q } = la.qr(random.normal([size, size]));
    const a = scaled(q, rows, columns);
    expectClose(m.multiply(la.solve(a, m.multiply(m.sum(q, { axis: 1 }), rows)), columns), 1, 1e-10);
    expectClose(scaled(la.inv(a), columns, rows), q.transpose(), 0, 1e-10);
  }
});

test("a matrix that is only ill-conditioned is solved", () => {
  const doubling = square(200, (i, j) => (i === j ? 1 : i === j + 1 ? -2 : 0));
  expect(la.inv(doubling).get(199, 0)).toBe(2 ** 199);
  expectClose(la.inv(square(10, (i, j) => 1 / (i + j + 1))).get(0, 0), 100, 1e-3);
  const { u, vh } = la.svd(random.normal([150, 150]));
  const values = m.pow(10, m.linspace(0, -13, 150));
  const a = m.matmul(m.multiply(u, values), vh);
  expectClose(la.solve(a, m.sum(a, { axis: 1 })), 1, 0.1);
});

const SYMMETRIC = {
  cholesky: (...given) => la.cholesky(...given),
  eigvalsh: (...given) => la.eigvalsh(...given),
  eigh: (...given) => la.eigh(...given).eigenvectors,
};

test.each(Object.entries(SYMMETRIC))("%s takes a symmetric matrix, or one triangle", (_, call) => {
  const whole = matrix("4 2 1; 2 5 3; 1 3 6");
  expectError(() => call(matrix("1 100; 1 1")), "NOT_SYMMETRIC", "option upper");
  expectError(() => call(matrix("4e-30 1e-30; 2e-30 4e-30")), "NOT_SYMMETRIC", "[1, 0] and [0, 1]");
  expectError(() => call(m.stack([whole, whole.flip(0)])), "NOT_SYMMETRIC", "at index [1]");
  expectError(() => call(matrix("4 NaN; 1 4")), "NOT_FINITE");
  for (const triangle of [m.tril(whole), m.triu(whole)]) expect(call(triangle).equals(call(whole))).toBe(true);
  for (const upper of [true, false]) {
    for (const junk of [1e36, 1e300, NaN, -Infinity]) {
      const a = whole.map((it, i, j) => ((upper ? i > j : i < j) ? junk : it));
      expect(call(a, { upper }).equals(call(whole, { upper }))).toBe(true);
    }
  }
});

test.each(["float64", "float32"])("rounding in %s does not make a matrix unsymmetric", (dtype) => {
  const { q } = la.qr(random.normal([40, 40], { dtype }));
  const values = m.linspace(1, 1000, 40, { dtype });
  const a = m.matmul(m.multiply(q, values), q.transpose());
  expect(a.equals(a.transpose())).toBe(false);
  expectClose(la.eigvalsh(a), values, 1e-3);
  const root = la.cholesky(la.inv(a));
  expectClose(m.matmul(a, m.matmul(root, root.transpose())), m.eye(40), 0, 1e-3);
  expectClose(la.eigvalsh(matrix("1 0 0; 0 0 1e-17; 0 -2e-17 0")), [0, 0, 1], 0, 1e-16);
});

test.each([1, 1000, 1e9])("a trend against Unix time, in units of 1/%d s, has the right slope", (unit) => {
  const times = Array.from({ length: 1000 }, (_, i) => (1.7e9 + 60 * i) * unit);
  const [a, y] = [times.map((it) => [1, it]), times.map((_, i) => 10 + 0.01 * i)];
  const [slope, fit, wide] = [0.01 / 60 / unit, la.lstsq(a, y), la.pinv([times.map(() => 1), times])];
  const tall = la.pinv(a);
  expect([fit.rank, la.matrixRank(a), la.matrixRank([times.map(() => 1), times])]).toEqual([2, 2, 2]);
  expect(fit.solution.get(1) / slope).toBeCloseTo(1, 8);
  expect(y.reduce((sum, it, i) => sum + it * tall.get(1, i), 0) / slope).toBeCloseTo(1, 6);
  expect(y.reduce((sum, it, i) => sum + it * wide.get(i, 1), 0) / slope).toBeCloseTo(1, 6);
  // With the constant twice, the fit is as good.
  const twice = la.lstsq(
    times.map((it) => [1, 1, it]),
    y,
  );
  expect([twice.rank, Number((twice.solution.get(2) / slope).toFixed(6))]).toEqual([2, 1]);
});

test("a column of rounding error adds no rank, and a given rtol speaks of the matrix as it is", () => {
  const waves = Array.from({ length: 20 }, (_, k) => [1, k, Math.sin(k * Math.PI)]);
  expect(la.matrixRank(waves)).toBe(2);
  expect(
    la.matrixRank(
      [
        [1e20, 0],
        [0, 1],
      ],
      { rtol: 1e-10 },
    ),
  ).toBe(1);
});

test("a parabola in nanometres has the right coefficients", () => {
  const steps = [1, 2, 3, 4, 5];
  const { solution } = la.lstsq(
    steps.map((k) => [1, k * 1e-9, (k * 1e-9) ** 2]),
    steps.map((k) => 2 + 3 * k + k * k),
  );
  [2, 3e9, 1e18].forEach((it, n) => expect(solution.get(n) / it).toBeCloseTo(1, 9));
});
