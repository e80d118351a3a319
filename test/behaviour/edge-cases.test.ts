import { runInNewContext } from "node:vm";
import { Array1D, Array2D, Array3D, range, sharedMemory, View2D } from "rankwise";
import { expect, test } from "vitest";
import { arrayClass, expectError, RANKS, upTo } from "../support/arrays.ts";

const list = (view) => [...view.values()];

test.each([[[1, 0]], [[0, 1]], [[4e9, 0]]])("shape %j is accepted, and every operation works", (shape) => {
  const data = new Float64Array(0);
  const strided = View2D.wrap(data, { shape, strides: [-5, 1000], offset: 7 });
  for (const a of [Array2D.zeros(shape), Array2D.wrap(data, shape), strided]) {
    const results = [a.fill(1), a.assign(a.clone()), a.transpose(), a.flip(0), a.flip(1), a.reindex(2), a.map(() => 1)];
    results.push(a.slice(range(), range().stride(-1)), a.clone().reshape([0, 9]));
    expect(results.map((result) => result.size)).toEqual(results.map(() => 0));
    expect([list(a), a.toJSON().data, a.equals(a), a.compare(a), a.contains(0, 0)]).toEqual([[], [], true, 0, false]);
    expect(a.toString()).toContain("[]");
    expect(list(a.clone().resize([1, 2]))).toEqual([0, 0]);
    expectError(() => a.get(0, 0), "INDEX_OUT_OF_BOUNDS");
  }
});

test("strided lengths round up", () => {
  expect(Array3D.zeros([20, 30, 50]).slice(range.stride(3), range.stride(4), range.stride(6)).shape).toEqual([7, 8, 9]);
  expect(list(Array1D.from([1, 2, 3, 4, 5, 6]).slice(range(1, undefined, 2)))).toEqual([2, 4, 6]);
  expect(list(Array1D.from(upTo(10)).slice(range(5, 2, -1)))).toEqual([5, 4, 3]);
});

test("fill on a reversed, strided view changes exactly the viewed elements", () => {
  const a = Array1D.zeros([7]);
  a.slice(range(5, 0, -2)).fill(1);
  expect(list(a)).toEqual([0, 1, 0, 1, 0, 1, 0]);
});

test("a write through a view of a view of a Fortran array lands on one element", () => {
  const a = Array3D.zeros([3, 4, 5], { order: "fortran" });
  a.slice(range(1, 3), range.stride(-1), range()).slice(1, range(1, 3), range(2, 5))[1][2] = 8;
  expect([...a.entries()].filter(([, value]) => value)).toEqual([[[2, 1, 4], 8]]);
});

test("an ordering that is not its own inverse", () => {
  const order = { ordering: [1, 2, 0], ascending: [true, true, true] };
  const nested = Array3D.wrap(Float64Array.from(upTo(24)), [2, 3, 4]).toNested();
  const a = Array3D.from(nested, { order });
  expect([a.strides, a.toNested()]).toEqual([[12, 1, 3], nested]);
});

test("overlapping assignment acts as if the source were copied first", () => {
  const shift = (target, source) => list(target.assign(source));
  for (const dtype of ["float64", "generic"]) {
    const a = Array1D.from(upTo(5), { dtype });
    shift(a.slice(range(1, 5)), a.slice(range(0, 4)));
    expect(list(a)).toEqual([0, 0, 1, 2, 3]);
  }
  const data = Int32Array.from(upTo(5));
  shift(Array1D.wrap(data.subarray(1), [4]), Array1D.wrap(data.subarray(0, 4), [4]));
  expect([...data]).toEqual([0, 0, 1, 2, 3]);

  const bytes = Uint8Array.of(1, 2, 3, 4, 0, 0, 0, 0);
  expect(shift(Array1D.wrap(new Uint16Array(bytes.buffer), [4]), Array1D.wrap(bytes.subarray(0, 4), [4]))).toEqual([
    1, 2, 3, 4,
  ]);

  const shared = Array1D.from(upTo(5), { allocator: sharedMemory });
  const alias = Array1D.wrap(structuredClone(shared.data), [5]);
  expect(shift(shared, alias.flip(0))).toEqual([4, 3, 2, 1, 0]);
});

test("a transposed uint8 array converts to float32", () => {
  const source = Array2D.from(
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
    { dtype: "uint8" },
  );
  expect(Array2D.from(source.transpose(), { dtype: "float32" }).data).toEqual(Float32Array.of(1, 4, 2, 5, 3, 6));
});

test("six elements do not reshape to two", () => {
  expectError(() => Array2D.zeros([2, 3]).reshape([1, 2]), "SHAPE_MISMATCH", "shape [1, 2] needs 2 elements, got 6");
});

test("a Fortran 5×3 resized to 10×3 keeps its indices", () => {
  const value = (i, j) => (i < 5 ? 3 * i + j + 1 : 0);
  const resized = Array2D.generate([5, 3], value, { order: "fortran" }).resize([10, 3]);
  expect([resized.order, resized.toNested()]).toEqual(["fortran", Array2D.generate([10, 3], value).toNested()]);
});

test("an index outside its axis throws, though its position is inside the buffer", () => {
  const a = Array2D.zeros([3, range(1, 5)]);
  expectError(() => a.get(0, 7), "INDEX_OUT_OF_BOUNDS", "index 7 on axis 1 is outside [1, 5)");
  expectError(() => a.set(1, 0, 1), "INDEX_OUT_OF_BOUNDS", "index 0 on axis 1 is outside [1, 5)");
});

test("nested input names the row or element that is wrong", () => {
  expectError(
    () =>
      Array3D.from([
        [
          [1, 2],
          [3, 4],
        ],
        [[5, 6], [7]],
      ]),
    "SHAPE_MISMATCH",
    "row [1, 1] has length 1, expected 2",
  );
  expectError(() => Array2D.from([[1], 2]), "RANK_MISMATCH", "expected an array at [1] for axis 1, got 2");
  expectError(() => Array2D.from(["ab"], { dtype: "generic" }), "RANK_MISMATCH", '"ab"');
  expectError(() => Array2D.from([[1, "2"]]), "DTYPE_MISMATCH", 'dtype float64 holds numbers, got "2" at [0, 1]');
  expectError(() => Array1D.from([[1, 2]]), "DTYPE_MISMATCH", "got [1, 2] at [0]");
  expectError(() => Array1D.from(new Array(2)), "DTYPE_MISMATCH", "got undefined at [0]");
  expect(Array3D.from([[], []]).shape).toEqual([2, 0, 0]);
});

test.each(RANKS)("nested typed arrays are accepted at rank %i", (rank) => {
  const nested = upTo(rank - 1).reduce((inner) => [inner], Int16Array.of(4, -5));
  const a = arrayClass(rank).from(nested);
  expect([a.shape.at(-1), a.data]).toEqual([2, Float64Array.of(4, -5)]);
});

test("positions past 2³¹ work", () => {
  const a = Array2D.zeros([2 ** 30, 2], { dtype: "uint8" });
  a.set(2 ** 30 - 1, 1, 9);
  expect([a.size, a.get(2 ** 30 - 1, 1), a.data[2 ** 31 - 1], a.flip(0).flip(1).get(0, 0)]).toEqual([
    2147483648, 9, 9, 9,
  ]);
  const tail = Array1D.wrap(a.data, [a.size]).slice(range(2 ** 31 - 2, 2 ** 31));
  expect(list(tail.assign(tail.flip(0)))).toEqual([9, 0]);
});

test("a wrapped view must stay inside its storage", () => {
  const layout = { shape: [2, 3], strides: [1, 3] };
  expect(View2D.wrap(upTo(8), layout).get(1, 2)).toBe(7);
  expectError(() => View2D.wrap(upTo(7), layout), "SHAPE_MISMATCH", "reaches positions 0 to 7, outside [0, 7)");
  expectError(() => View2D.wrap(upTo(8), { ...layout, strides: [-1, 3] }), "SHAPE_MISMATCH", "positions -1 to 6");
});

test("typed arrays from another realm are accepted", () => {
  expect(Array1D.wrap(runInNewContext("new BigUint64Array(2)"), [2]).dtype).toBe("uint64");
});

test("a chain of huge strides on one element stays readable", () => {
  const a = upTo(60).reduce((view) => view.slice(range.stride(2 ** 40)), Array1D.from([5, 6]));
  expect([a.get(0), a.getUnchecked(0)]).toEqual([5, 5]);
});
