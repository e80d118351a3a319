import { Array1D, Array2D, Array3D, Array8D, extents } from "rankwise";
import type {
  Array4D,
  Array7D,
  ReadonlyView1D,
  ReadonlyView2D,
  ReadonlyView3D,
  View1D,
  View2D,
  View3D,
  View4D,
} from "rankwise";
import * as m from "rankwise/math";
import { expectAssignable, expectType } from "tsd";

type F64 = Float64Array<ArrayBuffer>;
type F32 = Float32Array<ArrayBuffer>;
type U8 = Uint8Array<ArrayBuffer>;
type I64 = BigInt64Array<ArrayBuffer>;
const volume = Array3D.zeros([2, 2, 2]);
const floats = Array2D.zeros([2, 2], { dtype: "float32" });
const bytes = Array1D.zeros([2], { dtype: "uint8" });
const ints = Array1D.zeros([2], { dtype: "int32" });
const longs = Array2D.zeros([2, 2], { dtype: "int64" });
const words = Array1D.filled([2], "a", { dtype: "generic" });
const flags = m.less(floats, 1);
declare const n: number;
declare const open: ReadonlyView2D;

// The larger rank, and the dtype of the table.
expectType<Array3D<number, F64>>(m.add(bytes, volume));
expectType<Array1D<number, U8>>(m.add(bytes, bytes));
expectType<Array1D<number, F64>>(m.add(bytes, 1));
expectType<Array1D<number, F64>>(m.add(bytes, ints));
expectType<Array2D<number, F32>>(m.multiply(2, floats));
expectType<Array2D<number, F32>>(m.multiply(bytes, floats));
expectType<Array2D<number, F64>>(m.multiply(floats, ints));
expectType<Array1D<number, F64>>(m.divide(bytes, bytes));
expectType<Array2D<number, F32>>(m.sqrt(floats));
expectType<Array2D<bigint, I64>>(m.abs(m.subtract(1n, longs)));
expectType<Array2D<number, F32>>(m.clamp(floats, 0, 1));
expectType<Array2D<boolean, U8>>(m.logicalAnd(flags, m.equal(words, "a")));
expectType<Array2D<number, F64>>(m.where(flags, 1, 0));
expectType<Array2D<string, string[]>>(m.where(flags, words, "b"));
expectType<Array2D<number, F64>>(m.zip(flags, words, (flag, word) => (flag ? word.length : 0)));
expectType<Array1D<string, string[]>>(m.zip(bytes, words, (byte, word) => word.repeat(byte), { dtype: "generic" }));
expectType<View1D<number, U8>>(m.add(ints, 1, { out: bytes.flip(0) }));
expectType<number>(m.add(1, 2));
expectType<number>(m.add(open, open).get(0, 0));
expectAssignable<View2D>(m.sqrt(m.multiply(open, floats)));

expectType<number>(m.sum(bytes));
expectType<number>(m.sum(bytes, { axis: 0 }));
expectType<number>(m.sum(flags));
expectType<bigint>(m.sum(longs));
expectType<Array2D<number, F64>>(m.sum(volume, { axis: n }));
expectType<Array1D<number, F64>>(m.std(volume, { axis: [2, 0], ddof: 1 }));
expectType<Array7D<number, F64>>(m.mean(Array8D.zeros([1, 1, 1, 1, 1, 1, 1, 1]), { axis: 7 }));
expectType<Array1D<number, F32>>(m.max(floats, { axis: 1, skipNaN: true }));
expectType<Array1D<boolean, U8>>(m.any(flags, { axis: 0 }));
expectType<[number, number, number]>(m.argmin(volume));
expectType<Array1D<number, F64>>(m.argmax(longs, { axis: 0 }));
expectType<Array1D<bigint, I64>>(m.cumsum(longs));
expectType<Array2D<number, F64>>(m.cumsum(floats, { axis: 1 }));

expectType<Array1D<number, U8>>(m.arange(0, 5, { dtype: "uint8" }));
expectType<Array2D<number, F64>>(m.identity(2));
expectType<Array1D<number, F64>>(m.concat([bytes, ints]));
expectType<Array2D<string, string[]>>(m.stack([words, words], { axis: 1 }));
expectType<Array4D<number, F64>>(m.stack([1, 2].map(() => volume)));
expectType<Array2D<number, F32>>(m.sort(m.take(m.roll(m.pad(floats, [1, [0, 2]]), 1), ints)));
expectType<Array1D<number, F32>>(m.compress(floats, flags));
expectType<Array2D<number, F32>>(m.compress(floats, [true, false], { axis: 1 }));
expectType<View4D<number, F32>>(m.toShape(floats, [1, n, 1, 2]));
expectType<ReadonlyView1D<number, F32>>(m.toShape(floats.asReadonly(), extents[4]));
expectType<ReadonlyView3D<number, U8>>(m.broadcastTo(bytes, [1, 1, 2]));
expectType<View3D<number, F32>>(m.insertAxis(floats, 2));
expectType<View1D<number, F32>>(m.diagonal(floats));
expectType<View1D<number, F64>[]>([...m.lanes(volume, { axis: 1 })]);
expectType<ReadonlyView2D<number, F32>[]>([...m.windows(floats.asReadonly(), [1, 1])]);
expectType<View1D<number, number[]>>(m.project(Array1D.filled([1], { mass: 1 }, { dtype: "generic" }), "mass"));
expectType<Array3D<number, F64>>(m.matmul(volume, floats));
expectType<Array1D<number, F32>>(m.matmul(floats, bytes));
expectType<number>(m.matmul(bytes, bytes));
expectType<number>(m.dot(bytes, ints));
expectType<Array2D<number, U8>>(m.outer(bytes, bytes));

// @ts-expect-error: bigints and numbers do not mix
m.add(longs, floats);
// @ts-expect-error: bigints and numbers do not mix
m.multiply(longs, 2);
// @ts-expect-error: bigints and numbers do not mix
m.concat([longs, floats]);
// @ts-expect-error: bigints and numbers do not mix
m.matmul(floats, longs);
// @ts-expect-error: bigints have no square root
m.sqrt(longs);
// @ts-expect-error: strings have no sum
m.sum(words);
// @ts-expect-error: a read-only out
m.add(floats, 1, { out: floats.asReadonly() });
// @ts-expect-error: out of another rank
m.add(floats, 1, { out: bytes });
// @ts-expect-error: out of another type
m.less(floats, 1, { out: floats });
// @ts-expect-error: no such axis
m.sum(floats, { axis: 2 });
// @ts-expect-error: a repeated axis
m.sum(volume, { axis: [1, 1] });
// @ts-expect-error: no names
m.sum(floats, { axis: "x" });
// @ts-expect-error: no such axis
m.concat([floats, floats], { axis: 2 });
// @ts-expect-error: no such axis
m.insertAxis(floats, 3);
// @ts-expect-error: ranks differ
m.stack([floats, bytes]);
// @ts-expect-error: a diagonal needs two axes
m.diagonal(bytes);
// @ts-expect-error: a broadcast is read-only
m.broadcastTo(bytes, [2, 2]).fill(0);
// @ts-expect-error: a wrong count of extents
m.chunks(floats, [1]);
// @ts-expect-error: no such member
m.project(Array1D.filled([1], { mass: 1 }, { dtype: "generic" }), "size");

// An operand of a union type counts as a whole.
declare const label: (0 & { readonly brand?: "a" }) | (1 & { readonly brand?: "a" });
declare const either: number | Array2D<number, Float64Array<ArrayBuffer>>;
expectType<2>(m.equal(Array2D.zeros([1, 1]), label).rank);
expectType<2>(m.add(Array2D.zeros([1, 1]), either).rank);
expectType<2>(m.add(either, Array2D.zeros([1, 1])).rank);
declare const views: Array2D<number, Float64Array<ArrayBuffer>> | Array3D<number, Float64Array<ArrayBuffer>>;
expectType<number>(m.sum(views));
expectType<typeof views>(m.zerosLike(views));
expectType<typeof views>(m.sort(views));
expectType<1 | 2>(m.max(views, { axis: 0 }).rank);
expectType<2 | 3>(m.matmul(views, Array2D.zeros([1, 1])).rank);
expectType<2 | 3>(m.matmul(Array2D.zeros([1, 1]), views).rank);
