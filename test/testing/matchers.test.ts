import fc from "fast-check";
import { Array1D, Array2D, Array3D, range } from "rankwise";
import { allClose } from "rankwise/math";
import { matchers } from "rankwise/testing";
import { expect, test } from "vitest";
import { anySpec, build, expectError, holds, valueOf } from "../support/arrays.ts";

// They are called directly, since `expect.extend` cannot be undone. The files of specs/ go through the runners.
const runner = { equals: (a, b) => JSON.stringify(a) === JSON.stringify(b) };
const equal = (...args) => matchers.toEqualArray.call(runner, ...args);
const close = (...args) => matchers.toBeCloseToArray.call(runner, ...args);

test("an array equals its lists and its copies, and a failure names the first index that differs", () => {
  holds([anySpec, fc.array(fc.nat(), { minLength: 1, maxLength: 3 })], (spec, picks) => {
    const a = build(spec);
    const expected = [a.toNested(), a.clone({ order: "fortran" }).reindex(7)];
    for (const it of expected) expect([equal(a, it).pass, close(a, it).pass]).toEqual([true, true]);
    if (a.size === 0) return;
    const entries = [...a.entries()];
    const changed = [...new Set(picks.map((n) => n % a.size))].sort((x, y) => x - y);
    for (const [index, old] of changed.map((n) => entries[n])) {
      a.set(...index, spec.dtype === "bool" ? !old : typeof old === "number" ? old + 1 : valueOf(spec.dtype, -1));
    }
    for (const it of expected) {
      const { pass, message } = equal(a, it);
      expect(pass).toBe(false);
      expect(message()).toContain(`first differ at index [${entries[changed[0]][0].join(", ")}]`);
      expect(message()).toContain(`\n${changed.length} of ${a.size} elements`);
      expect(message().split("\n").length).toBeLessThan(24);
    }
  });
});

test("closeness is that of allClose, with NaN close to NaN", () => {
  const value = fc.oneof(fc.double({ min: -2, max: 2 }), fc.constantFrom(NaN, Infinity, -Infinity, 1, 1 + 1e-6, 0));
  const tolerance = fc.record({ rtol: fc.constantFrom(0, 0.5, 2), atol: fc.constantFrom(0, 1) }, { requiredKeys: [] });
  holds([value, value, tolerance], (x, y, given) => {
    const [a, b] = [Array1D.from([x]), Array1D.from([y])];
    expect(close(a, b, given).pass).toBe(allClose(a, b, { ...given, equalNaN: true }));
  });
});

test("digits count as for toBeCloseTo, and bigints have an exact distance", () => {
  expect([0.004, 0.006].map((x) => close(Array1D.from([x]), [0], 2).pass)).toEqual([true, false]);
  const big = Array1D.from([2n ** 62n], { dtype: "int64" });
  expect([1n, 2n].map((n) => close(big, [2n ** 62n + n], { rtol: 0, atol: 1 }).pass)).toEqual([true, false]);
});

test("NaN equals NaN, 0 equals -0, and elements of different types differ", () => {
  expect(equal(Array1D.from([NaN, 0]), [NaN, -0]).pass).toBe(true);
  for (const other of [1n, true, "1", null]) expect(close(Array1D.from([1]), [other]).pass).toBe(false);
});

test("lists are elements only below the rank of a generic array", () => {
  expect(equal(Array1D.wrap([[1], [2, 3]], [2]), [[1], [2, 3]]).pass).toBe(true);
  expect(equal(Array1D.from([1]), [[1]]).message()).toContain("expected shape [1, 1], got [1]");
  expect(equal(Array2D.from([[1]]), [1]).message()).toContain("expected shape [1], got [1, 1]");
  expect(equal(Array2D.zeros([0, 2]), Array2D.zeros([0, 3])).pass).toBe(false);
  expect(equal(Array2D.zeros([2, 0]), []).pass).toBe(false);
});

test("a failure shows the neighbours of the first difference, under each side's own indices", () => {
  const make = (i, j, k) => i * j * k;
  const a = Array3D.generate([2, 30, 3], make, { dtype: "float32" }).reindex([0, 1, -1]);
  a.slice(1, range(21, 23), 0).fill(0.1);
  expect(close(a, Array3D.generate([2, 30, 3], make).toNested()).message()).toMatchInlineSnapshot(`
    "arrays first differ at index [1, 21, 0]: expected 20, got 0.10000000149011612
    2 of 180 elements are not close, within rtol 0.00001 and atol 1e-8

    Expected: lists [2, 30, 3], at [1, :, :]
           [0]  [1]  [2]
         …
      [18]   0   18   36
      [19]   0   19   38
      [20]   0  >20<  40
      [21]   0  >21<  42
      [22]   0   22   44
         …

    Received: Array3D float32 [2, 30, 3] from [0, 1, -1], at [1, :, :]
           [-1]                   [0]  [1]
         …
      [19]    0                    18   36
      [20]    0                    19   38
      [21]    0  >0.10000000149011612<  40
      [22]    0  >0.10000000149011612<  42
      [23]    0                    22   44
         …"
  `);
  expect(
    equal(
      Array1D.generate([9], (i) => i),
      [0, 1],
    ).message(),
  ).toMatchInlineSnapshot(`
    "expected shape [2], got [9]

    Expected: lists [2]
       [0]  [1]
         0    1

    Received: Array1D float64 [9]
       [0]  [1]  [2]  [3]  [4]  [5]
         0    1    2    3    4    5  …"
  `);
  expect(equal(Array1D.from([1]), [1]).message()).toMatchInlineSnapshot(`
    "expected arrays that are not equal

    Received: Array1D float64 [1]
       [0]
         1"
  `);
});

test("what is no array does not match, and a malformed expectation is an error", () => {
  expect(equal([1], [1]).pass).toBe(false);
  expect(equal(undefined, [1]).message()).toBe("expected a rankwise array or view, got undefined");
  const a = Array2D.zeros([2, 1]);
  expectError(() => equal(a, { shape: [2, 1] }), "INVALID_ARGUMENT");
  expectError(() => equal(a, [[0], [0, 0]]), "SHAPE_MISMATCH", "row [1] has length 2");
  for (const tolerance of [0.001, "2", null, { atol: -1 }, { rtol: NaN }, { rTol: 1 }, { epsilon: 1 }]) {
    expectError(() => close(a, a, tolerance), "INVALID_ARGUMENT");
  }
});
