import "@tensorflow/tfjs-backend-cpu";
import * as tf from "@tensorflow/tfjs-core";
import ndarray from "ndarray";
import * as ort from "onnxruntime-web";
import { Array1D, Array2D, Array3D, Array4D, range, View1D, View2D } from "rankwise";
import * as interop from "rankwise/interop";
import { insertAxis } from "rankwise/math";
import { expect, test } from "vitest";
import { anySpec, arrayClass, build, expectError, holds, viewClass } from "../support/arrays.ts";

const { fromImageData, fromJson, fromMessage, fromNdarray, fromOnnx, fromTfjs, toMessage, toNdarray, toOnnx, toTfjs } =
  interop;
const layoutOf = (view) => [view.dtype, view.shape, view.bases, view.toNested()];

test("any view goes to ndarray and back without a copy", () => {
  holds(
    [anySpec],
    (spec) => {
      const view = build(spec).flip(0);
      const theirs = toNdarray(view, ndarray);
      for (const [index, value] of view.reindex(0).entries())
        expect(theirs.get(...index)).toBe(spec.dtype === "bool" ? Number(value) : value);
      const back = fromNdarray(
        theirs.transpose(...view.shape.map((_, axis) => view.rank - 1 - axis)),
        viewClass(view.rank),
        spec.dtype,
      );
      expect([back.storage === view.storage, back.equals(view.transpose())]).toEqual([true, true]);
    },
    100,
  );
  expectError(
    () => fromNdarray(ndarray(new Int8Array(2)), View2D),
    "RANK_MISMATCH",
    "the ndarray holds int8 of rank 1",
  );
  expectError(() => fromNdarray(ndarray(new Int8Array(2)), View1D, "float32"), "DTYPE_MISMATCH");
  expectError(() => fromNdarray(ndarray(["a"]), View1D), "DTYPE_MISMATCH", "generic");
  expectError(() => fromNdarray(ndarray(new Int8Array(2), [3]), View1D), "SHAPE_MISMATCH");
});

/** An ONNX model, in protocol buffers, whose output y is its float32 input x times itself. */
function squaringModel() {
  const nested = (field, ...parts) => [(field << 3) | 2, parts.flat().length, ...parts.flat()];
  const text = (field, value) => nested(field, [...Buffer.from(value)]);
  const floats = (field, name) => nested(field, text(1, name), nested(2, nested(1, [8, 1])));
  const node = nested(1, text(1, "x"), text(1, "x"), text(2, "y"), text(4, "Mul"));
  return Uint8Array.from([
    8,
    8,
    ...nested(7, node, text(2, "square"), floats(11, "x"), floats(12, "y")),
    ...nested(8, [16, 13]),
  ]);
}

test("an image goes through crop, flip, CHW and float32 into an ONNX model, and back", async () => {
  const pixels = { data: Uint8ClampedArray.from({ length: 5 * 6 * 4 }, (_, n) => n % 15), height: 5, width: 6 };
  const image = fromImageData(pixels);
  const crop = image.slice(range(1, 4), range(2, 6), range(0, 3)).flip(1);
  const expected = crop.map((value) => value * value);
  const input = Array3D.from(crop.transpose(2, 0, 1), { dtype: "float32" });
  const x = toOnnx(insertAxis(input, 0), ort.Tensor);
  expect([x.dims, x.data.buffer === input.data.buffer]).toEqual([[1, 3, 3, 4], true]);

  ort.env.wasm.numThreads = 1;
  const { y } = await (await ort.InferenceSession.create(squaringModel())).run({ x });
  crop.assign(fromOnnx(y, Array4D, "float32").sub(0).transpose(1, 2, 0));
  expect([crop.equals(expected), pixels.data[(1 * 6 + 2) * 4]]).toEqual([true, 4]);
  expectError(() => fromOnnx(y, Array3D), "RANK_MISMATCH", "the tensor holds float32 of rank 4");
  expectError(() => fromOnnx(new ort.Tensor("string", ["a"]), Array1D), "UNSUPPORTED_DTYPE", "string");
});

test("every typed dtype goes to ONNX Runtime and back", () => {
  holds(
    [anySpec.filter(({ dtype }) => dtype !== "generic")],
    (spec) => {
      const view = build(spec);
      expect(fromOnnx(toOnnx(view, ort.Tensor), arrayClass(view.rank), spec.dtype).equals(view)).toBe(true);
    },
    100,
  );
});

test("TensorFlow.js computes on a view", async () => {
  const view = Array2D.from(
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
    { dtype: "float32" },
  ).transpose();
  const tensor = toTfjs(view, tf.tensor);
  expect((await fromTfjs(tf.sum(tensor, 1), Array1D, "float32")).toNested()).toEqual([5, 7, 9]);
  expect(
    (
      await fromTfjs(
        tf.logicalNot(
          toTfjs(
            view.map((x) => x > 2, { dtype: "bool" }),
            tf.tensor,
          ),
        ),
        Array2D,
      )
    ).get(1, 0),
  ).toBe(true);
  await expect(fromTfjs(tensor, Array2D, "int32")).rejects.toMatchObject({ code: "DTYPE_MISMATCH" });
  expectError(() => toTfjs(Array1D.zeros([1]), tf.tensor), "DTYPE_MISMATCH", "got float64");
});

test("any array comes back from JSON, and any view from a message", () => {
  holds([anySpec], (spec) => {
    const array = build(spec);
    const Class = arrayClass(array.rank);
    expect(layoutOf(fromJson(JSON.parse(JSON.stringify(array)), Class, spec.dtype))).toEqual(layoutOf(array));
    const received = fromMessage(structuredClone(toMessage(array).message), Class, spec.dtype);
    expect([layoutOf(received), received.order]).toEqual([layoutOf(array), array.order]);

    const view = array.transpose().flip(0);
    const expected = [layoutOf(view), view.strides];
    const { message, transfer } = toMessage(view, { transfer: true });
    const moved = fromMessage(structuredClone(message, { transfer }), viewClass(view.rank), spec.dtype);
    expect([layoutOf(moved), moved.strides]).toEqual(expected);
    if (spec.dtype !== "generic") expect(array.data.length).toBe(0);
  });
});

test("JSON keeps NaN and infinities, and what is wrong in it is named", () => {
  const json = Array1D.from([NaN, Infinity, -Infinity, 0.1], { dtype: "float32" }).toJSON();
  expect(fromJson(json, Array1D).toNested()).toEqual([NaN, Infinity, -Infinity, Math.fround(0.1)]);
  expectError(() => fromJson({ ...json, dtype: "uint8" }, Array1D), "DTYPE_MISMATCH", 'cannot hold "NaN", item 0');
  expectError(() => fromJson({ ...json, data: [1, null, 3, 4] }, Array1D), "DTYPE_MISMATCH", "null, item 1");
  expectError(() => fromJson({ ...json, shape: [1e9] }, Array1D), "SHAPE_MISMATCH");
  expectError(() => fromJson(json, Array2D), "RANK_MISMATCH", "the JSON holds float32 of rank 1");
  expectError(() => fromJson(JSON.stringify(json), Array1D), "INVALID_ARGUMENT", "the object that toJSON gives");
});

test("JSON gives each value back, or refuses it", () => {
  const sent = (array) => fromJson(JSON.parse(JSON.stringify(array)), Array1D, array.dtype).toNested();
  for (const dtype of ["float32", "float64"]) expect(sent(Array1D.from([-0, 0], { dtype }))).toEqual([-0, 0]);
  const generic = (values) => Array1D.wrap(values, [values.length]);
  const values = [NaN, "NaN", -0, "-0", 10n ** 30n, "1", -Infinity, undefined, null, true, { a: [1, "x", null] }];
  expect(sent(generic(values))).toStrictEqual(values);
  const loop = [];
  loop.push(loop);
  for (const value of [
    new Date(0),
    new Map(),
    { a: [NaN] },
    [1n],
    [undefined],
    Math.abs,
    Symbol(),
    Uint8Array.of(1),
    loop,
  ])
    expectError(() => JSON.stringify(generic([0, value])), "DTYPE_MISMATCH", /JSON would change .*element 1/);
  const json = { dtype: "float32", shape: [1], bases: [0], data: [1e39] };
  expectError(() => fromJson(json, Array1D), "DTYPE_MISMATCH", "cannot hold 1e+39");
});

test("JSON of version 1 opens", () => {
  const open = (dtype, data) => fromJson({ dtype, shape: [2], bases: [1], data }, Array1D, dtype).toNested();
  expect(open("float64", ["NaN", 0])).toEqual([NaN, 0]);
  expect(open("int64", ["-9223372036854775808", "1"])).toEqual([-(2n ** 63n), 1n]);
  expect(open("generic", ["NaN", null])).toEqual(["NaN", null]);
});
