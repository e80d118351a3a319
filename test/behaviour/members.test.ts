import { inspect } from "node:util";
import { Arena, Array1D, Array2D, Array3D, Array8D, range, ReadonlyView2D, sharedMemory, View2D } from "rankwise";
import { describe, expect, test } from "vitest";
import { expectError } from "../support/arrays.ts";

const grid = () => Array2D.generate([range(1, 3), 3], (i, j) => 10 * i + j);

test("only arrays have data and an order, yet arrays and views share one get", () => {
  const a = grid();
  const view = a.transpose();
  expect([view.data, view.order, view.storage === a.data, view.get === a.get]).toEqual([
    undefined,
    undefined,
    true,
    true,
  ]);
  expect([a instanceof Array2D, view instanceof Array2D, view instanceof View2D, a instanceof Array3D]).toEqual([
    true,
    false,
    true,
    false,
  ]);
  expect([view.clone().order, a.clone({ order: "fortran" }).clone().order]).toEqual(["c", "fortran"]);
  expectError(() => view.reshape([6, 1]), "INVALID_ARGUMENT", "clone it first");
});

test("offset, origin and extents", () => {
  const a = Array2D.zeros([range(1, 3), range(-1, 2)], { order: { ordering: [1, 0], ascending: [false, true] } });
  expect([a.strides, a.offset, a.origin]).toEqual([[-3, 1], 3, 7]);
  expect(Array2D.zeros(a.extents).bases).toEqual([1, -1]);
});

test("a layout never changes, whatever happens to the arguments", () => {
  const shape = [2, 3];
  const order = { ordering: [0, 1], ascending: [true, true] };
  const a = Array2D.zeros(shape, { order });
  shape[0] = 9;
  order.ordering.reverse();
  a.reindex(5).reshape([3, 2]).resize([1, 1]);
  expect([a.shape, a.bases, a.clone().strides]).toEqual([
    [2, 3],
    [0, 0],
    [1, 2],
  ]);
});

test("resize takes a base from a range, and keeps it for a number", () => {
  const resized = grid().resize([3, range(5, 7)], { fill: -1 });
  expect([resized.bases, resized.toNested()]).toEqual([
    [1, 5],
    [
      [10, 11],
      [20, 21],
      [-1, -1],
    ],
  ]);
  const words = Array1D.filled([1], "a", { dtype: "generic" });
  expectError(() => words.resize([2]), "UNSUPPORTED_DTYPE", "fill");
  expect(words.resize([2], { fill: undefined }).data).toStrictEqual(["a", undefined]);
});

test("elements convert within a type, and between types only through map or generic", () => {
  const source = Array1D.from([-1.5, 2.5, 300]);
  expect([...Array1D.from(source, { dtype: "uint8" }).data]).toEqual([255, 2, 44]);
  expect([...Array1D.from(source, { dtype: "uint8clamped" }).data]).toEqual([0, 2, 255]);
  expect(Array1D.from(Array1D.from([1n, -1n], { dtype: "int64" }).flip(0), { dtype: "uint64" }).get(0)).toBe(
    2n ** 64n - 1n,
  );
  const flags = source.map((value) => value > 0, { dtype: "bool" });
  expect(Array1D.from(flags, { dtype: "generic" }).data).toEqual([false, true, true]);
  expect(flags.map(Number).data).toEqual(Float64Array.of(0, 1, 1));
  expectError(() => source.assign(flags), "DTYPE_MISMATCH", "cannot convert dtype bool to float64: use map");
  expectError(() => source.assign(Array1D.wrap([1, 2, "3"], [3])), "DTYPE_MISMATCH", '"3" at [2]');
  expect([...source]).toEqual([-1.5, 2.5, 300]);
});

test("any byte but 0 is true", () => {
  const a = Array1D.wrap(Uint8Array.of(0, 7), [2], { dtype: "bool" });
  const b = Array1D.from([false, true], { dtype: "bool" });
  expect([a.get(1), a.equals(b), a.compare(b)]).toEqual([true, true, 0]);
});

test("equals is ===, and compare puts NaN last", () => {
  const [nan, big] = [Array1D.from([1, NaN]), Array1D.from([1, Infinity])];
  expect([nan.equals(nan), nan.compare(nan), nan.compare(big), big.compare(nan)]).toEqual([false, 0, 1, -1]);
  expect(Array1D.from([-0]).equals(Array1D.from([0], { dtype: "int8" }))).toBe(true);
  const [a, b] = [Array2D.zeros([0, 2]), Array2D.zeros([0, 3])];
  expect([a.compare(b), a.equals(b)]).toEqual([0, false]);
});

test("toJSON keeps what JSON would lose", () => {
  expect(JSON.parse(JSON.stringify(Array1D.from([NaN, -Infinity, 1.5]).reindex(2)))).toEqual({
    dtype: "float64",
    shape: [3],
    bases: [2],
    data: ["NaN", "-Infinity", 1.5],
  });
  expect(Array1D.filled([1], 2n ** 62n, { dtype: "int64" }).toJSON().data).toEqual(["4611686018427387904"]);
});

test("printing gives a short aligned grid", () => {
  const a = grid();
  a.set(2, 0, -0.125);
  expect(inspect(a)).toBe("Array2D float64 [2, 3] from [1, 0]\n[[    10     11     12]\n [-0.125     21     22]]");
  expect(`${Array1D.generate([99], (i) => i).flip(0)}`).toBe("View1D float64 [99]\n[98 97 96 …  2  1  0]");
  const cycle = {};
  cycle.self = cycle;
  expect(String(Array1D.wrap([{ a: 1 }, cycle], [2]))).toMatch(/\{"a":1\} \[object Object\]/);
  expect(String(Array8D.zeros(Array(8).fill(5))).split("\n").length).toBeLessThan(80);
});

test("bad arguments get a coded error that gives the value", () => {
  const a = grid();
  const cases = [
    [() => Array2D.zeros([2]), "RANK_MISMATCH", "expected 2 extents, one for each axis, got 1"],
    [() => Array2D.zeros(2), "INVALID_ARGUMENT", "got 2"],
    [() => Array2D.zeros([2, -1]), "INVALID_SHAPE", "extent -1 on axis 1"],
    [() => Array2D.zeros([1.5, 1]), "INVALID_SHAPE", "extent 1.5 on axis 0"],
    [() => Array1D.zeros([range()]), "INVALID_SHAPE", "closed"],
    [() => Array1D.zeros([range(0, 4, 2)]), "INVALID_SHAPE", "range(0, 4, 2)"],
    [() => Array1D.zeros([2 ** 32]), "TOO_LARGE", "4294967296"],
    [() => Array2D.zeros([2 ** 25, 2 ** 25]), "TOO_LARGE", "cannot allocate"],
    [() => Array3D.zeros([2 ** 30, 2 ** 30, 0]), "TOO_LARGE", "2^53"],
    [() => Array1D.filled([2 ** 26], 0, { dtype: "generic" }), "TOO_LARGE", "generic"],
    [() => Array1D.zeros([1], "int8"), "INVALID_ARGUMENT", '"int8"'],
    [() => Array1D.zeros([1], { dtype: "rank" }), "UNSUPPORTED_DTYPE", '"rank" is not one of int8'],
    [() => Array1D.zeros([1], { dtype: "generic" }), "UNSUPPORTED_DTYPE", "no zero"],
    [() => Array1D.zeros([1], { order: "F" }), "INVALID_ORDER", '"F"'],
    [() => a.clone({ order: { ordering: [0, 0], ascending: [true, true] } }), "INVALID_ORDER", "[0, 0]"],
    [() => Array1D.filled([1], 1, { dtype: "int64" }), "DTYPE_MISMATCH", "holds bigints, got 1"],
    [() => Array1D.generate([1], 5), "INVALID_ARGUMENT", "a function"],
    [() => Array1D.wrap(new Int8Array(3), [2]), "SHAPE_MISMATCH", "got 3"],
    [() => Array1D.wrap(new Int8Array(1), [1], { dtype: "bool" }), "DTYPE_MISMATCH", "int8"],
    [() => Array1D.wrap(new DataView(new ArrayBuffer(1)), [1]), "INVALID_ARGUMENT", "DataView"],
    [() => ReadonlyView2D.wrap([1], { shape: [1, 1], strides: [0.5, 1] }), "INVALID_SHAPE", "0.5"],
    [() => Array3D.from(a), "RANK_MISMATCH", "expected rank 3, got rank 2"],
    [() => a.slice(1), "RANK_MISMATCH", "got 1"],
    [() => a.slice(1, 1, 1), "RANK_MISMATCH", "got 3"],
    [() => a.slice(1, "0"), "INVALID_ARGUMENT", '"0"'],
    [() => a.transpose(1, 1), "INVALID_AXIS", "[1, 1]"],
    [() => a.flip(2), "INVALID_AXIS", "axis 2"],
    [() => a.reindex(2 ** 52), "TOO_LARGE", "bases"],
    [() => a.reshape([range(0, 6), 1]), "INVALID_SHAPE", "integers"],
    [() => a.assign(a.transpose()), "SHAPE_MISMATCH", "cannot assign shape [3, 2] to [2, 3]"],
    [() => a.assign([[1]]), "INVALID_ARGUMENT", "an array or a view"],
    [() => a.fill("1"), "DTYPE_MISMATCH", '"1"'],
  ];
  for (const [action, code, message] of cases) expectError(action, code, message);
  expect(a.equals(grid())).toBe(true);
});

describe("allocators", () => {
  test("shared memory stays shared through clone and resize, but not through from", () => {
    const a = Array1D.zeros([4], { allocator: sharedMemory });
    const shared = [a, a.flip(0).clone(), a.resize([9]), Array1D.from(a)].map(
      ({ data }) => data.buffer instanceof SharedArrayBuffer,
    );
    expect(shared).toEqual([true, true, true, false]);
  });

  test("an arena hands out separate, aligned parts of one buffer", () => {
    const allocator = new Arena(100);
    const a = Array1D.filled([3], 1, { dtype: "uint8", allocator });
    const b = Array1D.filled([4], 2, { allocator });
    expect([b.data.buffer === a.data.buffer, b.data.byteOffset, allocator.available, [...a]]).toEqual([
      true,
      16,
      52,
      [1, 1, 1],
    ]);
    expect([b.clone(), b.resize([1]), b.clone({ allocator })].map(({ data }) => data.buffer === a.data.buffer)).toEqual(
      [false, false, true],
    );
  });

  test("a failed call takes nothing from an arena", () => {
    const allocator = new Arena(64);
    expectError(
      () => Array1D.zeros([9], { allocator }),
      "TOO_LARGE",
      "cannot allocate 72 bytes: the arena has 64 of 64 left",
    );
    expectError(() => Array2D.from([[1], []], { allocator }), "SHAPE_MISMATCH");
    expectError(() => Array1D.filled([1], "x", { allocator }), "DTYPE_MISMATCH");
    expectError(() => Array1D.filled([1], "x", { dtype: "generic", allocator }), "UNSUPPORTED_DTYPE");
    expect(allocator.available).toBe(64);
    expectError(() => new Arena(2 ** 33), "TOO_LARGE");
    expectError(() => new Arena(-1), "INVALID_SHAPE");
  });

  test("a user's allocator may give used bytes, but not too few", () => {
    const { buffer } = new Uint8Array(24).fill(255);
    const allocator = { allocate: () => ({ buffer, byteOffset: 8 }) };
    expect([...Array1D.zeros([2], { dtype: "int64", allocator })]).toEqual([0n, 0n]);
    expectError(() => Array1D.zeros([3], { allocator }), "INVALID_ARGUMENT", "24 bytes");
  });
});
