import {
  Array1D,
  Array2D,
  deepClone,
  fillFrom,
  MultiArray,
  range,
  ReadonlyArray2D,
  ReadonlyMultiArray,
  sameOrder,
} from "rankwise";
import { astype, fullLike, zerosLike } from "rankwise/math";
import { expect, test } from "vitest";
import { build, RANKS, upTo } from "../support/arrays.ts";

const codeOf = (code) => expect.objectContaining({ code });
const based = () => Array2D.generate([2, range(1, 3)], (i, j) => 10 * i + j, { dtype: "int16", order: "fortran" });

test.each(RANKS)("at rank %i, at and setAt agree with get, and instanceof finds the subarrays", (rank) => {
  const a = build({ dtype: "float64", shape: Array(rank).fill(2), bases: upTo(rank), order: "fortran" });
  for (const [index, value] of a.entries()) {
    expect(a.at(index)).toBe(value);
    a.setAt(index, value + 1);
    expect(a.get(...index)).toBe(value + 1);
  }
  const nested = (x) => Array.from(x, (part) => (part instanceof ReadonlyMultiArray ? nested(part) : part));
  expect(nested(a)).toEqual(a.toNested());
  expect([a, a.storage, null].map((it) => it instanceof MultiArray)).toEqual([true, false, false]);
  expect(() => a.at([...a.bases, 0])).toThrow(codeOf("RANK_MISMATCH"));
  expect(() => a.setAt(a.bases.slice(1), 1)).toThrow(codeOf("RANK_MISMATCH"));
  expect(() => a.at(a.bases.map((base) => base - 1))).toThrow(codeOf("INDEX_OUT_OF_BOUNDS"));
});

test("fillFrom goes in index order, and may read the array itself", () => {
  const a = fillFrom(based(), new Set([1, 2, 3, 4]));
  expect(a.toNested()).toEqual([
    [1, 2],
    [3, 4],
  ]);
  expect(fillFrom(a, a.transpose().values()).toNested()).toEqual([
    [1, 3],
    [2, 4],
  ]);
});

test("fillFrom writes nothing if the values are wrong, and stops an endless source", () => {
  function* endless() {
    for (;;) yield 0;
  }
  const a = based();
  expect(() => fillFrom(a, [0, 0, 0])).toThrow("needs 4 elements, got 3");
  expect(() => fillFrom(a, endless())).toThrow("needs 4 elements, got more");
  expect(() => fillFrom(a, [0, 0, 0, "0"])).toThrow(codeOf("DTYPE_MISMATCH"));
  expect(() => fillFrom(a, 4)).toThrow(codeOf("INVALID_ARGUMENT"));
  expect(a.equals(based())).toBe(true);
});

test("a read-only array lies on frozen data", () => {
  const data = Object.freeze(["a", "b", "c", "d"]);
  const table = ReadonlyArray2D.wrap(data, [2, 2], { order: "fortran" });
  expect(table.data).toBe(data);
  expect([table.get(0, 1), table.order, table.reshape([1, 4]).get(0, 1)]).toEqual(["c", "fortran", "b"]);
});

test("orders are equal however they are written", () => {
  const general = (ordering, ascending = ordering.map(() => true)) => ({ ordering, ascending });
  expect([sameOrder("c", "c"), sameOrder("c", general([2, 1, 0])), sameOrder(general([0]), "c")]).toEqual([
    true,
    true,
    true,
  ]);
  expect(sameOrder("c", "fortran")).toBe(false);
  expect(sameOrder("fortran", general([0, 1], [true, false]))).toBe(false);
  expect(sameOrder(general([0, 1]), general([0, 1, 2]))).toBe(false);
  expect(() => sameOrder("C", "c")).toThrow(codeOf("INVALID_ORDER"));
});

test("deepClone copies the elements, and from gives C order where clone keeps the array's", () => {
  const cells = Array1D.generate([range(1, 3)], (i) => ({ list: [i] }), { dtype: "generic" });
  deepClone(cells).get(2).list.push(0);
  expect(cells.get(2).list).toEqual([2]);
  expect(deepClone(cells, ({ list }) => ({ list: [-list[0]] })).get(2).list).toEqual([-2]);
  expect([deepClone(based()).order, based().clone().order, Array2D.from(based()).order]).toEqual([
    "fortran",
    "fortran",
    "c",
  ]);
});

test("an array like another has its shape, bases and order", () => {
  const facts = (a) => [a.dtype, a.bases, a.order, a.toNested().flat()];
  expect(facts(zerosLike(based()))).toEqual(["int16", [0, 1], "fortran", [0, 0, 0, 0]]);
  expect(facts(fullLike(based().flip(0), 7n, { dtype: "int64" }))).toEqual(["int64", [0, 1], "c", [7n, 7n, 7n, 7n]]);
  expect(facts(astype(based(), "uint64"))).toEqual(["uint64", [0, 1], "fortran", [1n, 2n, 11n, 12n]]);
  expect(zerosLike(Array1D.wrap([5n], [1])).data).toEqual([0n]);
  expect(() => zerosLike(Array1D.wrap(["a"], [1]))).toThrow("elements that have a zero");
  expect(() => fullLike(based(), "1")).toThrow(codeOf("DTYPE_MISMATCH"));
  expect(() => zerosLike(based(), { dType: "int8" })).toThrow("dtype");
});

test.each([
  [[1.9, -1.9, 300], "float64", "uint8", [1, 255, 44]],
  [[1.9, -1.9], "float64", "int64", [1n, -1n]],
  [[0, -0, NaN, 2], "float64", "bool", [false, false, true, true]],
  [[2n ** 60n + 5n, -1n], "int64", "int32", [5, -1]],
  [[2n ** 60n, -1n], "int64", "uint8clamped", [255, 0]],
  [[-1n], "int64", "uint64", [2n ** 64n - 1n]],
  [[0n, 3n], "uint64", "bool", [false, true]],
  [[true, false], "bool", "float32", [1, 0]],
  [[true, false], "bool", "int64", [1n, 0n]],
  [[1.5, true, 2n], "generic", "float64", [1.5, 1, 2]],
])("astype turns %s of %s into %s", (values, from, to, expected) => {
  expect(astype(Array1D.from(values, { dtype: from }), to).toNested()).toEqual(expected);
});

test("astype refuses what has no such value", () => {
  expect(() => astype(Array1D.from([NaN]), "int64")).toThrow("dtype int64 cannot hold NaN");
  expect(() => astype(Array1D.wrap(["1"], [1]), "int8")).toThrow(codeOf("INVALID_ARGUMENT"));
  expect(() => astype(based(), "float")).toThrow(codeOf("UNSUPPORTED_DTYPE"));
  expect(() => astype(based())).toThrow("a dtype");
});
