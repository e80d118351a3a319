import { Array1D, Array2D, Array3D, extents, indices, range } from "rankwise";
import { expect, test } from "vitest";
import { expectError } from "../support/arrays.ts";

const axis = Array1D.generate([range(-2, 4)], (i) => i);
const pick = (selector) => axis.slice(selector).toNested();

test("a range picks coordinates, which never count from the end", () => {
  expect(pick(range)).toEqual([-2, -1, 0, 1, 2, 3]);
  expect(pick(range(-1, 2))).toEqual([-1, 0, 1]);
  expect(pick(range().stride(-1))).toEqual([3, 2, 1, 0, -1, -2]);
  expect(pick(range(undefined, -3, -4))).toEqual([3, -1]);
  expect([pick(range(3, 1)), pick(range(1, 3, -1)), pick(range(4, 4))]).toEqual([[], [], []]);
});

test("after and through follow the stride, whenever it is set", () => {
  expect(pick(range.after(-1).through(2))).toEqual([0, 1, 2]);
  expect(pick(range.after(2).through(-1).stride(-1))).toEqual([1, 0, -1]);
  expect(pick(range.stride(-1).after(2).through(-1))).toEqual([1, 0, -1]);
  expect(pick(range.after(2).start(2).through(0).finish(0).stride(-1))).toEqual([2, 1]);
  expect(pick(range.after(1).through(-2).shift(1).stride(-2))).toEqual([1, -1]);
});

test("a range is immutable, and shift leaves open ends open", () => {
  const from = range(1, undefined, 2);
  expect(from.shift(3).bounds).toEqual({ start: 4, finish: undefined, stride: 2 });
  expect([from.bounds.start, range.bounds]).toEqual([1, range().bounds]);
  expect(range(-0, 2).bounds.start).toBe(0);
});

test("an end outside the axis throws, even where the range is empty", () => {
  expectError(() => pick(range(-3, 2)), "RANGE_OUT_OF_BOUNDS", "range(-3, 2) on axis 0 is outside [-2, 4)");
  const bad = [
    range(0, 5),
    range(5, 0),
    range(0, -3),
    range(4, 0, -1),
    range(-3, -3, -1),
    range(0, -4, -1),
    range(0, 4, -1),
  ];
  for (const selector of bad) expectError(() => pick(selector), "RANGE_OUT_OF_BOUNDS");
});

test("a malformed range throws when it is made", () => {
  const makers = [
    () => range(0, 1, 0),
    () => range.stride(0),
    () => range(0.5, 2),
    () => range(0, NaN),
    () => range(null, 1),
  ];
  for (const make of [...makers, () => range.after(undefined), () => range.shift("1")])
    expectError(make, "INVALID_RANGE");
  expectError(() => range(5), "INVALID_ARGUMENT", "both a start and a finish");
});

test("bracket chains are values that can be kept, reused and nested", () => {
  const a = Array3D.generate(extents[3][range(1, 5)][2], (i, j, k) => 100 * i + 10 * j + k);
  const rows = indices[range(1, 3)];
  const [left, right] = [rows[2][range], rows[range][0]];
  expect(a[left].toNested()).toEqual([
    [120, 121],
    [220, 221],
  ]);
  expect(a[right].shape).toEqual([2, 4]);
  expect(a[indices[1][a[indices[0][1][0]] / 5][1]]).toBe(121);
});

test("brackets refuse what is not an index or a whole slice", () => {
  const a = Array2D.zeros([2, 2]);
  expectError(() => a[indices[range]], "RANK_MISMATCH", "expected 2 selectors, one for each axis, got 1");
  expectError(() => a[range], "INVALID_ARGUMENT");
  expectError(() => a[extents[1][1]], "INVALID_ARGUMENT");
  expectError(() => indices[undefined], "INVALID_ARGUMENT");
  expectError(() => (a[0] = [1, 2]), "INVALID_ARGUMENT", "use set, fill, assign");
  expectError(() => (a[0][indices[0]] = 1), "INVALID_ARGUMENT");
  expectError(() => (a[0][2] = 1), "INDEX_OUT_OF_BOUNDS");
  expect([a.length, a.then, [...a.data]]).toEqual([undefined, undefined, [0, 0, 0, 0]]);
});
