// A value that the caller writes out is kept or refused, while stores and conversions keep a typed array's rules.
import { Array1D, Array2D, fillFrom } from "rankwise";
import { dilate, erode, medianFilter } from "rankwise/image";
import * as m from "rankwise/math";
import { createRandom } from "rankwise/random";
import { expect, test } from "vitest";
import { expectError } from "../support/arrays.ts";

const one = (dtype) => Array1D.zeros([1], { dtype });

const WRITERS = {
  from: (value, dtype) => Array1D.from([value], { dtype }),
  filled: (value, dtype) => Array1D.filled([1], value, { dtype }),
  resize: (value, dtype) => one(dtype).resize([2], { fill: value }).flip(0),
  fillFrom: (value, dtype) => fillFrom(one(dtype), [value]),
  full: (value, dtype) => m.full([1], value, { dtype }),
  fullLike: (value, dtype) => m.fullLike(one(dtype), value),
  asArray: (value, dtype) => m.asArray([value], { dtype }),
  pad: (value, dtype) => m.pad(one(dtype), 1, { value }),
};

test.each(Object.entries(WRITERS))("%s keeps a value, or refuses it", (_, write) => {
  for (const dtype of ["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"]) {
    const { min, max } = m.iinfo(dtype);
    for (const value of [min, max]) expect(write(value, dtype).get(0)).toBe(value);
    for (const value of typeof min === "bigint" ? [min - 1n, max + 1n] : [min - 1, max + 1, 0.5, NaN, Infinity])
      expectError(() => write(value, dtype), "DTYPE_MISMATCH", `dtype ${dtype} cannot hold ${value}`);
  }
  expect([write(-0, "int8").get(0), write(300, "uint8clamped").get(0)]).toEqual([0, 255]);
  expectError(() => write(NaN, "uint8clamped"), "DTYPE_MISMATCH", "cannot hold NaN");
});

test("a refusal says where the value stands", () => {
  expectError(() => Array2D.from([[1], [300]], { dtype: "uint8" }), "DTYPE_MISMATCH", "300 at [1, 0]");
});

test("a list of bigints is int64, which must hold them", () => {
  const list = [1n, 2n ** 63n];
  for (const action of [
    () => m.max(list),
    () => m.sort(list),
    () => m.add(list, 0n),
    () => m.sum(Array1D.from(list, { dtype: "generic" })),
    () => createRandom(1).choice(list),
    () => m.asArray([2n ** 40n], { dtype: "int32" }),
    () => m.asArray([-1], { dtype: "uint64" }),
    () => m.asArray([0.5], { dtype: "int64" }),
  ])
    expectError(action, "DTYPE_MISMATCH", "cannot hold");
  expect(m.asArray([7, 1], { dtype: "int64" }).toNested()).toEqual([7n, 1n]);
});

test("a filter that picks elements refuses a constant that it could pick and not hold", () => {
  const [a, mode] = [Array1D.from([5, 6, 7], { dtype: "uint8" }), "constant"];
  expectError(() => dilate(a, { mode, value: 300 }), "DTYPE_MISMATCH", "cannot hold 300");
  expectError(() => erode(a, { mode, value: -1 }), "DTYPE_MISMATCH", "cannot hold -1");
  expectError(() => medianFilter(a, 3, { mode, value: NaN }), "DTYPE_MISMATCH", "cannot hold NaN");
  expect(erode(a, { mode, value: Infinity }).toNested()).toEqual([5, 5, 6]);
  expect(dilate(a, { mode, value: -Infinity }).toNested()).toEqual([6, 7, 7]);
});

test("stores and conversions wrap", () => {
  const [wide, dtype] = [Array1D.from([300]), "uint8"];
  const results = [one(dtype).assign(wide), one(dtype).fill(300), Array1D.from(wide, { dtype })];
  results.push(wide.map(Number, { dtype }), m.astype(wide, dtype), m.astype([300], dtype));
  expect(results.map((it) => it.get(0))).toEqual([44, 44, 44, 44, 44, 44]);
});
