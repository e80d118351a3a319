import { Arena, Array1D, Array2D, View1D } from "rankwise";
import { fftn } from "rankwise/fft";
import { generate } from "rankwise/generator";
import { erode, sobel } from "rankwise/image";
import { toMessage } from "rankwise/interop";
import { trace } from "rankwise/linalg";
import * as m from "rankwise/math";
import { readNpz, writeNpz } from "rankwise/npy";
import { readZarr } from "rankwise/zarr";
import { expect, test } from "vitest";
import * as zarr from "zarrita";
import { expectError } from "../support/arrays.ts";

const a = Array2D.generate([2, 2], (i, j) => 2 * i + j + 1);

test.each([
  [() => Array1D.zeros([2], { dType: "int32" }), "use dtype"],
  [() => Array1D.filled([2], 1, { data_type: "int32" }), "use dtype"],
  [() => Array1D.from([1], { ordre: "fortran" }), "use order"],
  [() => Array1D.wrap(new Uint8Array(1), [1], { dtypes: "bool" }), "use dtype"],
  [() => View1D.wrap(new Uint8Array(2), { shape: [1], strides: [1], ofset: 1 }), "use offset"],
  [() => a.map(Math.abs, { alocator: new Arena(64) }), "use allocator"],
  [() => a.clone({ dtype: "int8" }), "convert with from"],
  [() => a.resize([3, 3], { fill_value: 1 }), "use fill"],
  [() => new Arena(64, { share: true }), "use shared"],
  [() => new Arena(64, { shared: "false" }), "true or false"],
  [() => m.mean(a, { axis: 1, keepdims: true }), "use keepDims"],
  [() => m.mean(a, { dim: 1 }), "use axis"],
  [() => m.sum(a, { axes: [0] }), "use axis"],
  [() => m.sum(a, { axis: 0, out: Array1D.zeros([2]), dtype: "int8" }), "the dtype here is"],
  [() => m.max(a, { initial: 9 }), 'no option "initial"'],
  [() => m.max(a, { skipNan: true }), "use skipNaN"],
  [() => m.std(a, { correction: 1 }), "use ddof"],
  [() => m.argmax(a, { keepDims: true }), "one axis"],
  [() => m.add(a, a, { where: m.less(a, 2) }), 'no option "where"'],
  [() => m.add(a, a, { dtype: "int8" }), "the dtype here is"],
  [() => m.add(a, a, a), "{ out }"],
  [() => m.sqrt(a, a), "{ out }"],
  [() => m.sum(a, [0]), "{ axis }"],
  [() => m.max(a, a), "use maximum"],
  [() => m.min(a, 0), "use maximum, minimum"],
  [() => m.mean(a, a), "takes one array"],
  [() => m.sum(a, m.less(a, 2)), "for a mask, compress"],
  [() => m.std(a, a), "takes one array"],
  [() => m.argmax(a, a), "takes one array"],
  [() => m.median(a, a), "takes one array"],
  [() => m.quantile(a, 0.5, a), "takes one array"],
  [() => m.cumsum(a, a), "an options object"],
  [() => m.tril(a, a), "an options object"],
  [() => m.diagonal(a, a), "an options object"],
  [() => trace(a, a), "an options object"],
  [() => fftn(a, a), "an options object"],
  [() => erode(a, a), "an options object"],
  [() => sobel(a, a), "an options object"],
  [() => m.sort(a, (x, y) => y - x), "{ axis }"],
  [() => m.sort(a, { decending: true }), "use descending"],
  [() => m.sort(a, { order: "descending" }), "the order here is"],
  [() => m.concat([a, a], { dim: 1 }), "use axis"],
  [() => m.pad(a, 1, { constant_values: 9 }), "use value"],
  [() => m.diagonal(a, { k: 1 }), "use offset"],
  [() => m.windows(a, [1, 1], { stride: [2, 2] }), "use step"],
  [() => m.linspace(0, 1, 2, { endPoint: false }), "use endpoint"],
  [() => m.allClose(a, a, { equal_nan: true }), "use equalNaN"],
  [() => m.zip(a, a, Math.max, { out: a.clone(), dtype: "int8" }), "the dtype here is"],
  [() => writeNpz({ a }, { compressed: true }), "use compress"],
  [() => readNpz(writeNpz({ a }), { max_bytes: 1 }), "use maxBytes"],
  [() => toMessage(a, { tranfer: true }), "use transfer"],
])("%s is refused, each time", (action, message) => {
  for (let n = 0; n < 2; n++) expectError(action, "INVALID_ARGUMENT", message);
});

test("the entries that wait refuse a slip too", async () => {
  const stored = await zarr.create(new Map(), { shape: [1], chunkShape: [1], dtype: "int8" });
  await expect(readZarr(stored, [0], { abortSignal: AbortSignal.abort() })).rejects.toThrow("use signal");
  await expect(generate({ out: "never" }, { chek: true, root: "/dev/null" })).rejects.toThrow("use check");
});

test("a wider object still serves", () => {
  const settings = { dtype: "float32", border: 2, name: "grid", type: "heat", axes: ["y", "x"], axis: 0, ddof: 1 };
  const grid = Array2D.filled([2, 2], 1, settings);
  expect([grid.dtype, grid.clone(settings).dtype, m.max(grid, settings).toNested()]).toEqual([
    "float32",
    "float32",
    [1, 1],
  ]);
  expect(Array2D.zeros([1, 1], grid).dtype).toBe("float32");
  expect(m.sum(a, { keepdims: undefined })).toBe(10);
  expect(m.allClose(NaN, NaN, { equalNaN: 1 })).toBe(true);
});

test("the options of one kind of function pass through another, on which they have no bearing", () => {
  const shared = { axis: 0, keepDims: true };
  expect([m.sqrt(4, shared), m.add(1, 2, shared), m.allClose(1, 1, shared)]).toEqual([2, 3, true]);
  expect(m.cumsum(a, shared).shape).toEqual([2, 2]);
  expect(m.sum(a, { mode: "edge", k: 3 })).toBe(10);
});
