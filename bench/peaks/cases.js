// A call of each math and file function on 512³ elements, in the form that asks most of its memory.
// Each case makes its inputs, and gives the call. That gives its result, or the path of the file that it wrote.
import { join } from "node:path";
import FileSystemStore from "@zarrita/storage/fs";
import { Array1D, Array3D, range } from "rankwise";
import * as m from "rankwise/math";
import * as npy from "rankwise/npy";
import * as files from "rankwise/npy/node";
import { readZarr, walkZarr, writeZarr } from "rankwise/zarr";
import * as zarr from "zarrita";

const SIDE = 512;
export const SIZE = SIDE ** 3;
const ALL = [range(), range(), range()];

function volume(dtype = "uint8", shape = [SIDE, SIDE, SIDE]) {
  const array = Array3D.zeros(shape, { dtype }).fill(dtype === "bool" ? true : dtype === "int64" ? 1n : 1);
  // A view in no order is the one that tempts a function to copy.
  return array.flip(2);
}
const vector = (dtype) => Array1D.zeros([SIZE], { dtype }).fill(dtype === "bool" || 0);
const short = (dtype) => volume(dtype, [2, SIDE, SIZE / SIDE / 2]);

const withInputs = (make, call) => async (folder) => {
  const inputs = await make(folder);
  return () => call(...inputs);
};
const each = (names, make, call) =>
  Object.fromEntries(names.split(" ").map((name) => [name, withInputs(make, (...inputs) => call(m[name], ...inputs))]));
const onVolume = (call, dtype) => withInputs((folder) => [volume(dtype), join(folder, "file")], call);
const onFile = (save, call) =>
  withInputs(async (folder) => (await save(join(folder, "file"), volume()), [join(folder, "file")]), call);
const saveArchive = (path, a) => files.saveNpz(path, { a }, { compress: true });
const chunked = (path) =>
  zarr.create(new FileSystemStore(path), { shape: [SIDE, SIDE, SIDE], chunkShape: [64, 64, 64], dtype: "uint8" });
const onStore = (call) =>
  onFile(
    async (path, a) => writeZarr(await chunked(path), ALL, a),
    async (path) => call(await zarr.open(new FileSystemStore(path))),
  );
const drain = (items) => void Array.from(items, () => 0);

export const CASES = {
  ...each(
    "add subtract multiply divide minimum maximum pow equal notEqual less lessEqual greater greaterEqual allClose remainder atan2",
    () => [volume(), volume("float32")],
    (call, a, b) => call(a, b),
  ),
  ...each(
    "abs sqrt exp log round tanh isNaN softmax flip",
    () => [volume("float32")],
    (call, a) => call(a),
  ),
  ...each(
    "logicalAnd logicalOr logicalXor",
    () => [volume("bool")],
    (call, a) => call(a, a),
  ),
  zerosLike: onVolume((a) => m.zerosLike(a)),
  fullLike: onVolume((a) => m.fullLike(a, 1)),
  astype: onVolume((a) => m.astype(a, "bool")),
  rearrange: onVolume((a) => m.rearrange(a, "z y x -> (x z) y")),
  repeatAxes: onVolume((a) => m.repeatAxes(a, "z y x -> z (y 2) x")),
  reduce: onVolume((a) => m.reduce(a, "(z 2) (y 2) (x 2) -> z y x", "max")),
  einsum: onVolume((a) => m.einsum("zyx,zyx->z", a, a)),
  "reduce over few channels": withInputs(
    () => [volume("uint8", [2 ** 12, 2 ** 13, 4])],
    (a) => m.reduce(a, "(h 8) (w 2) c -> h w c", "max"),
  ),
  "einsum of short vectors": withInputs(
    () => [volume("uint8", [2 ** 11, 2 ** 11, 32])],
    (a) => m.einsum("zyx,zyx->zy", a, a),
  ),
  "einsum to a scalar": onVolume((a) => void m.einsum("zyx,zyx", a, a), "float32"),
  "einsum with large free axes": withInputs(
    () => [volume("float32"), volume("float32", [1, 2, SIDE]).sub(0)],
    (a, b) => m.einsum("zyx,ky->xkz", a, b),
  ),
  "einsum of one operand": withInputs(
    () => [short("float32")],
    (a) => m.einsum("zyx->xy", a),
  ),
  "einsum of three operands": onVolume((a) => m.einsum("zyx,zyx,zyx->z", a, a, a)),
  logicalNot: onVolume((a) => m.logicalNot(a), "bool"),
  clamp: onVolume((a) => m.clamp(a, a, a)),
  where: withInputs(
    () => [volume("bool"), volume()],
    (mask, a) => m.where(mask, a, a),
  ),
  zip: onVolume((a) => m.zip(a, a, Math.max, { dtype: "uint8" })),
  ...each(
    "sum product mean variance std min max count any all argmin argmax cumsum cumulativeProd logSumExp median diff",
    () => [short()],
    (call, a) => call(a, { axis: 0 }),
  ),
  "sum to float32": withInputs(
    () => [short("float32")],
    (a) => m.sum(a, { axis: 0, dtype: "float32" }),
  ),
  "logSumExp of all": onVolume((a) => void m.logSumExp(a), "float32"),
  histogram: onVolume((a) => m.histogram(a).counts),
  bincount: withInputs(() => [vector("uint8")], m.bincount),
  putMask: withInputs(
    () => [volume(), volume("bool")],
    (a, mask) => void m.putMask(a, mask, 2),
  ),
  "max of int64": withInputs(
    () => [short("int64")],
    (a) => m.max(a, { axis: 0 }),
  ),
  ...each(
    "concat stack",
    () => [volume()],
    (call, a) => call([a, a]),
  ),
  pad: onVolume((a) => m.pad(a, 1, { mode: "reflect" })),
  roll: onVolume((a) => m.roll(a, 1000)),
  sort: onVolume((a) => m.sort(a, { axis: 0 })),
  take: withInputs(() => [vector("uint8"), vector("int32")], m.take),
  compress: withInputs(() => [volume(), volume("bool")], m.compress),
  "compress by an empty mask": withInputs(() => [volume(), volume("bool").fill(false)], m.compress),
  toShape: onVolume((a) => m.toShape(a, [SIZE])),
  "functions that give views": onVolume((a) => {
    [m.broadcastTo(a, [2, ...a.shape]), m.insertAxis(a, 0), m.diagonal(a)].forEach((view) => view.shape);
    [m.lanes(a), m.chunks(a, [8, 8, 8]), m.windows(a, [500, 500, 500])].forEach(drain);
  }),
  arange: () => () => m.arange(SIZE, { dtype: "int32" }),
  linspace: () => () => m.linspace(0, 255, SIZE, { dtype: "uint8" }),
  identity: () => () => m.identity(Math.floor(Math.sqrt(SIZE)), { dtype: "uint8" }),
  dot: withInputs(
    () => [vector("uint8")],
    (a) => m.dot(a, a),
  ),
  outer: withInputs(
    () => [vector("uint8").slice(range(0, Math.floor(Math.sqrt(SIZE))))],
    (a) => m.outer(a, a),
  ),
  matmul: withInputs(() => [volume("float32"), volume("float32", [1, SIDE, 8])], m.matmul),
  "matmul by a large matrix": withInputs(
    () => [volume("uint8", [1, 2, 2 ** 13]), volume("uint8", [1, 2 ** 13, 2 ** 14])],
    m.matmul,
  ),

  writeNpy: onVolume((a) => npy.writeNpy(a)),
  readNpy: withInputs(
    () => [npy.writeNpy(volume())],
    (bytes) => void npy.readNpy(bytes, Array3D),
  ),
  writeNpz: onVolume((a) => npy.writeNpz({ a })),
  "writeNpz, compressed": onVolume((a) => npy.writeNpz({ a }, { compress: true })),
  saveNpy: onVolume((a, path) => files.saveNpy(path, a)),
  saveNpz: onVolume(async (a, path) => (await files.saveNpz(path, { a }), path)),
  loadNpy: onFile(files.saveNpy, (path) => files.loadNpy(path, Array3D)),
  loadNpySlice: onFile(files.saveNpy, (path) => files.loadNpySlice(path, ALL)),
  loadNpz: onFile(saveArchive, async (path) => (await files.loadNpz(path)).array("a", Array3D)),
  "npz.inspect": onFile(saveArchive, async (path) => void (await files.loadNpz(path)).inspect("a")),
  writeZarr: onVolume(async (a, path) => (await writeZarr(await chunked(path), ALL, a), SIZE)),
  readZarr: onStore((stored) => readZarr(stored, ALL)),
  walkZarr: onStore(async (stored) => {
    for await (const block of walkZarr(stored, ALL)) m.max(block);
  }),
};
