import {
  Arena,
  Array1D,
  Array2D,
  Array3D,
  extents,
  indices,
  range,
  ReadonlyView2D,
  sharedMemory,
  View2D,
} from "rankwise";
import type { AnyView, ReadonlyView1D, ReadonlyView3D, View1D, View3D } from "rankwise";
import { readNpy, writeNpy } from "rankwise/npy";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";

type F64 = Float64Array<ArrayBuffer>;
const a = Array3D.zeros([3, range(1, 5), 2]);
const floats = Array2D.zeros([2, 2], { dtype: "float32" });
const flags = Array2D.zeros([2, 2], { dtype: "bool" });
const longs = Array2D.filled([2, 2], 1n, { dtype: "int64" });
const words = Array2D.filled([2, 2], "air", { dtype: "generic" });
declare const n: number;

// Elements and storage follow the dtype, and the buffer follows the allocator.
expectType<Array3D<number, F64>>(a);
expectType<Array2D<boolean, Uint8Array<ArrayBuffer>>>(flags);
expectType<Array2D<bigint, BigInt64Array<ArrayBuffer>>>(longs);
expectType<Array2D<string, string[]>>(words);
expectType<["float32", "bool", "int64", "generic"]>([floats.dtype, flags.dtype, longs.dtype, words.dtype]);
expectType<Float64Array<SharedArrayBuffer>>(Array1D.zeros([1], { allocator: sharedMemory }).resize([2]).clone().data);
expectType<Float32Array<SharedArrayBuffer>>(floats.clone({ allocator: sharedMemory }).data);
expectType<F64>(Array1D.zeros([1], { allocator: new Arena(8) }).data);
expectType<Array2D<boolean, Uint8Array<ArrayBuffer>>>(Array2D.from(flags.transpose()));
expectType<Array2D<number, Int8Array<ArrayBuffer>>>(Array2D.from(floats, { dtype: "int8" }));
expectType<Array2D<number, F64>>(Array2D.from([new Int8Array(2), [1, 2]]));
expectType<Array2D<string, string[]>>(Array2D.from([["a"]], { dtype: "generic" }));
expectType<Array1D<{ i: number }, { i: number }[]>>(Array1D.generate([1], (i) => ({ i }), { dtype: "generic" }));
expectType<Array1D<bigint, BigUint64Array<ArrayBuffer>>>(Array1D.wrap(new BigUint64Array(1), [1]));
expectType<Array1D<boolean, Uint8Array<ArrayBuffer>>>(Array1D.wrap(new Uint8Array(1), [1], { dtype: "bool" }));
expectType<View2D<number, number[]>>(View2D.wrap([1], { shape: [1, 1], strides: [0, 0] }));
expectType<Array2D<number, F64>>(flags.map((flag) => (flag ? 1 : 0)));
expectType<Array2D<boolean, Uint8Array<ArrayBuffer>>>(floats.map((value) => value > 0, { dtype: "bool" }));
expectType<Array3D<number, F64>>(a.reindex(1).reshape(extents[1][2][12]).fill(0));
expectType<number[][][]>(a.toNested());
new ImageData(Array3D.zeros([1, 1, 4], { dtype: "uint8clamped" }).data, 1, 1);

// Each type is assignable to the one above it, never the reverse.
expectAssignable<View2D<number, Float32Array>>(floats);
expectAssignable<ReadonlyView2D>(floats.transpose());
expectAssignable<View2D>(Array2D.wrap([1], [1, 1]));
expectAssignable<AnyView<bigint>>(longs);
expectNotAssignable<View2D<number, Float64Array>>(floats);
expectNotAssignable<View2D>(flags);
expectNotAssignable<View2D>(longs);
expectNotAssignable<View2D>(floats.asReadonly());
expectNotAssignable<Array2D>(floats.transpose());
expectNotAssignable<View3D>(floats);
expectNotAssignable<ArrayLike<number>>(floats[0]);

// Users' generic functions need no casts.
function column<T>(view: ReadonlyView2D<T>, j: number): Array1D<T> {
  return view.slice(range(), j).clone();
}
function swapRows<T>(view: View2D<T>): View1D<T> {
  return view.assign(view.flip(0))[indices[0][range]];
}
expectType<boolean>(column(flags, 0).get(0));
expectType<string>(swapRows(words).get(0));
expectType<number>(swapRows(floats).get(0));

// Whatever is taken from a read-only view is read-only.
const frozen = a.asReadonly();
expectType<ReadonlyView3D<number, F64>>(frozen.transpose().flip(0).reindex(1));
for (const plane of frozen) for (const row of plane) expectType<ReadonlyView1D<number, F64>>(row);
expectType<ReadonlyView2D<number, F64>>(frozen.sub(0));
expectType<ReadonlyView2D<number, F64>>(ReadonlyView2D.wrap(a.data, { shape: [1, 1], strides: [1, 1] }));
frozen.clone().set(0, 1, 0, 1);
// @ts-expect-error: read-only
frozen.set(0, 1, 0, 1);
// @ts-expect-error: read-only
frozen.setUnchecked(0, 1, 0, 1);
// @ts-expect-error: read-only
frozen[0].fill(1);
// @ts-expect-error: read-only
frozen.slice(range(), range(), range()).assign(a);
// @ts-expect-error: read-only
frozen[indices[0][range][0]][0]++;
// @ts-expect-error: only arrays have data
frozen.data;
// @ts-expect-error: a layout never changes
a.shape[0] = 1;
// @ts-expect-error: a slice is not assigned to
a[indices[0][1][0]] = 1;
// @ts-expect-error: a subarray is not assigned to
a[0] = a[1];

// Axes are checked where they are literal.
a.transpose(2, 0, 1).transpose(n, 0, n).flip(n);
// @ts-expect-error: repeated
a.transpose(0, 0, 1);
// @ts-expect-error: no such axis
a.transpose(0, 1, 3);
// @ts-expect-error: too few
a.transpose(1, 0);
// @ts-expect-error: never from the end
a.flip(-1);

// @ts-expect-error: a single argument
range(5);
// @ts-expect-error: reshape takes plain numbers
a.reshape(extents[range(0, 24)][1][1]);
// @ts-expect-error: indices are not extents
Array1D.zeros(indices[1]);
// @ts-expect-error: wrong element type
longs.set(0, 0, 1);
// @ts-expect-error: wrong element type
floats.assign(flags);
// @ts-expect-error: wrong element type
Array2D.from(longs, { dtype: "float64" });
// @ts-expect-error: float64 is the default
Array1D.filled([1], true);
// @ts-expect-error: float64 is the default
floats.map((value) => value > 0);
// @ts-expect-error: too shallow
Array3D.from([[1]]);
// @ts-expect-error: generic has no zero
Array1D.zeros([1], { dtype: "generic" });
// @ts-expect-error: generic needs a fill
words.resize([3, 3]);
// @ts-expect-error: wrap never converts
Array1D.wrap(new Float32Array(1), [1], { dtype: "int8" });

// Files.
const bytes = writeNpy(floats.asReadonly());
expectType<Array2D<number, Float32Array<ArrayBuffer>>>(readNpy(bytes, Array2D, "float32"));
expectType<number | bigint | boolean>(readNpy(bytes.buffer, Array3D).get(0, 0, 0));
expectAssignable<View3D<number | bigint | boolean>>(readNpy(bytes, Array3D));
writeNpy(readNpy(bytes, Array2D));
// @ts-expect-error: a file cannot hold strings
writeNpy(words);
// @ts-expect-error: a view class makes no arrays
readNpy(bytes, View2D);
