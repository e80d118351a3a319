// The factorisations by their residuals, on matrices that are hard for them.
import { Array1D, Array2D, Array3D, range } from "rankwise";
import * as la from "rankwise/linalg";
import { abs, add, divide, eye, matmul, max, multiply, subtract, tril, triu } from "rankwise/math";
import { createRandom } from "rankwise/random";
import { describe, expect, test } from "vitest";
import { expectError } from "../support/arrays.ts";
import { expectSameBits } from "./support.ts";

const random = createRandom(5);
const top = (a) => max(abs(a));

const KINDS = {
  random: (m, n) => random.normal([m, n]),
  hilbert: (m, n) => Array2D.generate([m, n], (i, j) => 1 / (i + j + 1)),
  "rank 2": (m, n) => matmul(random.normal([m, 2]), random.normal([2, n])),
  graded: (m, n) => random.normal([m, n]).map((it, i, j) => it * 10 ** (-i - j)),
  zeros: (m, n) => Array2D.zeros([m, n]),
  ones: (m, n) => Array2D.zeros([m, n]).fill(1),
  cyclic: (m, n) => Array2D.generate([m, n], (i, j) => Number(j === (i + 1) % n)),
  jordan: (m, n) => Array2D.generate([m, n], (i, j) => Number(j === i + 1)),
  wilkinson: (m, n) =>
    Array2D.generate([m, n], (i, j) => (i === j ? Math.abs(i - m / 2) : Number(Math.abs(i - j) === 1))),
  sparse: (m, n) => random.integers(-1, 2, [m, n]).map((it) => (random.uniform() < 0.2 ? it : 0)),
  tiny: (m, n) => multiply(random.normal([m, n]), 1e-300),
  huge: (m, n) => multiply(random.normal([m, n]), 1e300),
};
// prettier-ignore
const SHAPES = [[1, 1], [2, 2], [3, 3], [4, 1], [2, 5], [9, 9], [33, 33], [70, 37], [34, 66], [75, 75]];

function expectNear(actual, wanted, scale = top(wanted)) {
  expect(actual.shape).toEqual(wanted.shape);
  expect(top(subtract(actual, wanted)), String(actual.shape)).toBeLessThanOrEqual(
    3e-15 * Math.max(...actual.shape, 8) * scale,
  );
}
const expectOrthonormal = (q) => expectNear(matmul(q.transpose(), q), eye(q.shape[1]));

describe.each(Object.entries(KINDS))("%s", (_, make) => {
  const all = SHAPES.map((it) => make(...it));
  const squares = all.filter(({ shape: [m, n] }) => m === n);
  /** Its first rows are reduced in panels. */
  const large = make(291, 291);

  test("lu and qr", () => {
    for (const a of all) {
      const { p, l, u } = la.lu(a);
      expectNear(matmul(p, matmul(l, u)), a);
      expect([top(l), tril(l).equals(l), triu(u).equals(u)]).toEqual([1, true, true]);
      for (const mode of ["reduced", "complete"]) {
        const { q, r } = la.qr(a, { mode });
        expectNear(matmul(q, r), a);
        expectOrthonormal(q);
        expect(triu(r).equals(r)).toBe(true);
      }
    }
  });

  test("svd, pinv and lstsq", () => {
    for (const a of all) {
      const [{ u, s, vh }, full] = [la.svd(a, { fullMatrices: false }), la.svd(a)];
      expectNear(matmul(multiply(u, s), vh), a);
      [u, vh.transpose(), full.u, full.vh].forEach(expectOrthonormal);
      expect(s.toNested()).toEqual(
        s
          .toNested()
          .map(Math.abs)
          .sort((x, y) => y - x),
      );
      expectNear(la.svdvals(a), s);
      const inverse = la.pinv(a, { rtol: 1e-3 });
      expectNear(matmul(inverse, matmul(a, inverse)), inverse, 1e3 * top(inverse));
      const b = random.normal([a.shape[0], 2]);
      expectNear(la.lstsq(a, b, { rtol: 1e-3 }).solution, matmul(inverse, b), 1e4 * top(inverse));
    }
  });

  test("svd in panels", () => {
    const { u, s, vh } = la.svd(large);
    expectNear(matmul(multiply(u, s), vh), large, 2 * top(large));
    [u, vh].forEach(expectOrthonormal);
  });

  test("eigh and eig", () => {
    for (const a of [...squares, large]) {
      const symmetric = add(a, a.transpose());
      const { eigenvalues, eigenvectors } = la.eigh(symmetric);
      expectNear(matmul(multiply(eigenvectors, eigenvalues), eigenvectors.transpose()), symmetric);
      expectOrthonormal(eigenvectors);
      expect(eigenvalues.toNested()).toEqual(eigenvalues.toNested().sort((x, y) => x - y));

      const { eigenvalues: w, eigenvectors: v } = la.eig(a);
      expectNear(matmul(a, v.re), subtract(multiply(v.re, w.re), multiply(v.im, w.im)), 10 * top(a));
      expectNear(matmul(a, v.im), add(multiply(v.re, w.im), multiply(v.im, w.re)), 10 * top(a));
      expectNear(
        la.vectorNorm(Array3D.from([v.re.toNested(), v.im.toNested()]), { axis: [0, 1] }),
        w.re.map(() => 1),
      );
      expect(la.eigvals(a).re.toNested()).toEqual(w.re.toNested());
    }
  });

  test("solve gives a small residual, or says that it is singular", () => {
    for (const a of squares) {
      const b = matmul(a, random.normal([a.shape[0], 3]));
      if (la.matrixRank(a) < a.shape[0]) {
        try {
          la.inv(a);
        } catch (error) {
          expect(error.code).toBe("SINGULAR");
          continue;
        }
      }
      const x = la.solve(a, b);
      expectNear(matmul(a, x), b, top(a) * top(x));
    }
  });

  test("cholesky", () => {
    for (const a of squares) {
      const unit = divide(a, top(a) || 1);
      const definite = multiply(add(matmul(unit, unit.transpose()), multiply(eye(a.shape[0]), 1e-9)), top(a) || 1);
      const l = la.cholesky(definite);
      expectNear(matmul(l, l.transpose()), definite);
    }
  });
});

test("machine code gives the bits of JavaScript", () => {
  const a = random.normal([270, 270]);
  const definite = matmul(a, a.transpose());
  for (const call of [
    () => la.inv(a),
    () => la.qr(a),
    () => la.svd(a),
    () => la.eig(a),
    () => la.eigh(definite),
    () => la.cholesky(definite),
  ])
    expectSameBits(call);
});

test("what cannot be done says why, and where in a batch", () => {
  const singular = [
    [1, 2, 3],
    [4, 5, 6],
    [7, 8, 9],
  ];
  expectError(() => la.inv(singular), "SINGULAR", "use lstsq");
  expectError(() => la.solve([eye(3).toNested(), singular], [1, 2, 3]), "SINGULAR", "at index [1]");
  expectError(
    () =>
      la.cholesky([
        [1, 2],
        [2, 1],
      ]),
    "NOT_POSITIVE_DEFINITE",
    "2 × 2",
  );
  expectError(() => la.det([[1, 2, 3]]), "SHAPE_MISMATCH", "square");
  expectError(() => la.solve(eye(2), [1, 2, 3]), "SHAPE_MISMATCH", "as many rows");
  expectError(() => la.svd([1, 2]), "RANK_MISMATCH");
  expectError(() => la.inv([[1n]]), "UNSUPPORTED_DTYPE");
  expectError(() => la.pinv(eye(2), { rcond: 1 }), "INVALID_ARGUMENT", "rtol");
  expectError(() => la.svd(Array2D.zeros([40_000, 2])), "TOO_LARGE");
  for (const name of "inv det slogdet cholesky lu qr eigh eigvalsh eig eigvals svd svdvals pinv matrixRank".split(
    " ",
  )) {
    expectError(
      () =>
        la[name]([
          [1, NaN],
          [NaN, 1],
        ]),
      "NOT_FINITE",
      "NaN",
    );
    expectError(
      () =>
        la[name]([
          [1, 0],
          [0, -Infinity],
        ]),
      "NOT_FINITE",
      "an infinity",
    );
  }
  expectError(() => la.lstsq(eye(2), [1, NaN]), "NOT_FINITE");
});

test("a matrix that is only badly scaled is not singular, and nothing overflows on the way", () => {
  expect(
    la
      .solve(
        [
          [1e200, 0],
          [0, 1e-200],
        ],
        [1e200, 1e-200],
      )
      .toNested(),
  ).toEqual([1, 1]);
  expect(
    la.det([
      [1e200, 0, 0],
      [0, 1e200, 0],
      [0, 0, 1e-300],
    ]) / 1e100,
  ).toBeCloseTo(1, 14);
  expect(la.slogdet(multiply(eye(50), -1e300)).logAbsDet).toBeCloseTo(15_000 * Math.LN10, 8);
  expect(la.vectorNorm([3e200, 4e200]) / 5e200).toBeCloseTo(1, 14);
  expect(la.matrixNorm([[3e-200, 4e-200]]) / 5e-200).toBeCloseTo(1, 14);
  expect(la.svdvals([[5e-324]]).get(0)).toBe(5e-324);
});

test("empty matrices and batches, float32, bases, and operands that stay as they are", () => {
  const none = Array2D.zeros([0, 0]);
  expect([la.det(none), la.inv(none).shape, la.matrixRank(none), la.eig(none).eigenvalues.re.shape]).toEqual([
    1,
    [0, 0],
    0,
    [0],
  ]);
  expect(la.svd(Array2D.zeros([2, 0])).u.toNested()).toEqual(eye(2).toNested());
  expect(la.lstsq(Array2D.zeros([0, 2]), Array1D.zeros([0])).solution.toNested()).toEqual([0, 0]);
  expect(la.qr(Array3D.zeros([0, 3, 2])).q.shape).toEqual([0, 3, 2]);
  const a = Array3D.generate([range(5, 7), range(1, 3), 2], (n, i, j) => n + i * j, { dtype: "float32" });
  const before = a.clone();
  expect([la.inv(a).dtype, la.inv(a).bases, la.solve(a, [1, 2]).dtype, la.matrixRank(a).dtype]).toEqual([
    "float32",
    [5, 0, 0],
    "float64",
    "float64",
  ]);
  expect(a.equals(before)).toBe(true);
});
