// Who owns a buffer, who may transfer it, and what a bool is.
import "@tensorflow/tfjs-backend-cpu";
import * as tf from "@tensorflow/tfjs-core";
import ndarray from "ndarray";
import * as ort from "onnxruntime-web";
import { Arena, Array1D, Array2D, Array3D, range, sharedMemory, View1D } from "rankwise";
import { fromMessage, fromOnnx, fromTfjs, toImageData, toMessage, toNdarray, toOnnx, toTfjs } from "rankwise/interop";
import { readNpy, readNpz, writeNpy, writeNpz } from "rankwise/npy";
import { writeZarr } from "rankwise/zarr";
import { expect, test } from "vitest";
import * as zarr from "zarrita";
import { expectError } from "../support/arrays.ts";

class Image {
  constructor(data) {
    this.data = data;
  }
}

const transfer = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });
const sent = (view, Class, options) => {
  const { message, transfer } = toMessage(view, options);
  return fromMessage(structuredClone(message, { transfer }), Class);
};

test.each([
  ["int32", [0, -3, 2 ** 24 + 1], "float32", [0, -3, 2 ** 24]],
  ["int32", [0, -3, 256], "bool", [false, true, true]],
  ["float32", [0, -3.5, 0.5], "int32", [0, -3, 0]],
  ["float32", [0, -3.5, 0.25], "bool", [false, true, true]],
  ["bool", [false, true], "int32", [0, 1]],
  ["bool", [false, true], "float32", [0, 1]],
])("a tensor of %s %j, cast to %s, gives its values", async (from, values, to, expected) => {
  const array = await fromTfjs(tf.cast(tf.tensor(values, undefined, from), to), Array1D, to);
  expect([array.dtype, array.toNested()]).toEqual([to, expected]);
});

test("a write to what fromTfjs gave changes no tensor", async () => {
  const weights = tf.tensor([1, 2, 3]);
  for (const tensor of [weights, tf.clone(weights), tf.reshape(weights, [3]), tf.slice(weights, 1)])
    (await fromTfjs(tensor, Array1D)).fill(0);
  expect(weights.arraySync()).toEqual([1, 2, 3]);
});

test("a tensor keeps the elements that toTfjs was given", () => {
  const frame = Array2D.zeros([2, 2], { dtype: "float32" });
  const tensors = [1, 2].flatMap((n) => [frame.fill(n), frame.sub(1)].map((it) => toTfjs(it, tf.tensor)));
  frame.fill(9);
  expect(tensors.map((it) => it.dataSync().join(""))).toEqual(["1111", "11", "2222", "22"]);
});

test("true goes out as 1 on every way, and the array's own bytes stay", async () => {
  const bytes = Uint8Array.of(0, 255, 1);
  const flags = Array1D.wrap(bytes, [3], { dtype: "bool" });
  const store = new Map();
  const codecs = [{ name: "bytes", configuration: {} }];
  const options = { shape: [3], chunkShape: [3], dtype: "bool", fillValue: false, codecs };
  await writeZarr(await zarr.create(zarr.root(store), options), [range()], flags);
  const ways = {
    tfjs: tf.cast(toTfjs(flags, tf.tensor), "int32").dataSync(),
    onnx: toOnnx(flags, ort.Tensor).data,
    ndarray: toNdarray(flags, ndarray).data,
    npy: writeNpy(flags).subarray(-3),
    npz: readNpz(writeNpz({ flags })).array("flags", Array1D).data,
    zarr: store.get("/c/0"),
    json: JSON.parse(JSON.stringify(flags)).data.map(Number),
  };
  for (const [way, values] of Object.entries(ways)) expect([...values], way).toEqual([0, 1, 1]);
  expect([...toOnnx(flags.flip(0), ort.Tensor).data]).toEqual([1, 1, 0]);
  expect([...bytes]).toEqual([0, 255, 1]);
});

test("when ONNX Runtime transfers a tensor's buffer, nothing beyond the view goes with it", () => {
  const batch = (options) => Array2D.generate([2, 2], (i, j) => 2 * i + j, options);
  const file = writeNpy(batch());
  for (const whole of [
    batch(),
    batch({ allocator: new Arena(64) }),
    batch({ allocator: sharedMemory }),
    readNpy(file, Array2D),
  ]) {
    for (const view of [whole.sub(0), whole.sub(1), whole.slice(range(0, 0), range())]) {
      const { data } = toOnnx(view, ort.Tensor);
      expect([...new Float64Array(transfer(data))]).toEqual([...view.values()]);
    }
    expect([...whole.values()]).toEqual([0, 1, 2, 3]);
  }
  transfer(toOnnx(readNpy(file, Array2D), ort.Tensor).data);
  expect(readNpy(file, Array2D).get(1, 1)).toBe(3);
});

test("what can be shared is", () => {
  const batch = Array2D.zeros([2, 3], { dtype: "float32" });
  const pixels = Array3D.zeros([2, 2, 4], { dtype: "uint8" });
  const tensor = toOnnx(batch, ort.Tensor);
  expect(tensor.data.buffer).toBe(batch.data.buffer);
  expect(fromOnnx(tensor, Array2D).data.buffer).toBe(batch.data.buffer);
  expect(toImageData(pixels, Image).data.buffer).toBe(pixels.data.buffer);
});

test.each([
  ["resizable", () => new ArrayBuffer(16, { maxByteLength: 64 }), "resize"],
  ["growable shared", () => new SharedArrayBuffer(16, { maxByteLength: 64 }), "grow"],
])("an array keeps its own elements when its %s buffer grows", (_, make, grow) => {
  const buffer = make();
  const a = Array1D.wrap(new Float64Array(buffer), [2]).fillWith((i) => i + 1);
  buffer[grow](64);
  const results = [
    Array1D.from(a, { dtype: "float32" }),
    a.clone(),
    readNpy(writeNpy(a), Array1D),
    fromOnnx(toOnnx(a, ort.Tensor), Array1D),
    sent(a, Array1D),
    sent(a.flip(0), View1D).flip(0),
    sent(a, Array1D, { transfer: true }),
  ];
  expect(results.map((it) => it.toNested())).toEqual(results.map(() => [1, 2]));
});

test.each([
  ["transferred", transfer],
  ["shrunk", ({ buffer }) => buffer.resize(4)],
])("an array whose buffer was %s goes nowhere", (_, lose) => {
  const a = Array3D.wrap(new Uint8Array(new ArrayBuffer(8, { maxByteLength: 8 })), [1, 2, 4]);
  lose(a.data);
  for (const action of [
    () => toOnnx(a, ort.Tensor),
    () => toTfjs(a, tf.tensor),
    () => toNdarray(a, ndarray),
    () => toImageData(a, Image),
    () => toMessage(a),
    () => JSON.stringify(a),
    () => writeNpy(a),
    () => writeNpz({ a }),
  ])
    expectError(action, "INVALID_ARGUMENT", "transferred or shrunk");
});
