import { Array1D, Array2D, Array3D, type Array4D, type ReadonlyView2D, type View1D, type View3D } from "rankwise";
import * as m from "rankwise/math";
import { expectType } from "tsd";

type F64 = Float64Array<ArrayBuffer>;
type F32 = Float32Array<ArrayBuffer>;
type U8 = Uint8Array<ArrayBuffer>;
type Vector = Array1D<number, F64>;
type Matrix = Array2D<number, F64>;

const a = Array2D.zeros([2, 3]);
const single = Array3D.zeros([2, 3, 4], { dtype: "float32" });
const bytes = Array1D.zeros([3], { dtype: "uint8" });

// Lists
expectType<Matrix>(m.add([[1, 2]], 1));
expectType<Matrix>(m.add(bytes, [[1], [2]]));
expectType<Array1D<number, F32>>(m.multiply(new Float32Array(2), 2));
expectType<Array1D<bigint, BigInt64Array<ArrayBuffer>>>(m.negative([1n]));
expectType<Array1D<boolean, U8>>(m.isNaN([1]));
expectType<Vector>(m.sum([[1, 2]], { axis: -1 }));
expectType<Vector>(m.where([true], [1], [2]));
expectType<Array1D<number[], number[][]>>(m.where(m.less(bytes, 1), [1], [2]));
expectType<Vector>(m.matmul(a, [1, 2, 3]));
expectType<Matrix>(m.asArray([[1]]));
// @ts-expect-error: a list of strings
m.add(a, ["1"]);
// @ts-expect-error: a vector has no axis 1
m.sum([1, 2], { axis: 1 });

// Axes, dtype and out
expectType<Matrix>(m.mean(single, { axis: -3 }));
expectType<Array1D<number, F32>>(m.sum(single, { axis: [0, -1], dtype: "float32" }));
expectType<Array3D<number, F32>>(m.std(single, { axis: 1, keepDims: true, dtype: "float32" }));
expectType<bigint>(m.count(a, { dtype: "int64" }));
expectType<typeof bytes>(m.max(a, { axis: 0, out: bytes }));
expectType<Array1D<number, Int32Array<ArrayBuffer>>>(m.argmax(a, { axis: 1, dtype: "int32" }));
expectType<Array3D<number, F32>>(m.cumsum(single, { axis: -1, dtype: "float32" }));
expectType<Array4D<number, F32>>(m.stack([single, single], { axis: -1 }));
// @ts-expect-error: a matrix has no axis -3
m.sum(a, { axis: -3 });
// @ts-expect-error: one axis twice
m.sum(a, { axis: [1, -1] });
a.assign(bytes);
// @ts-expect-error: a source of a higher rank
a.assign(single);

// Bits
expectType<Array1D<number, U8>>(m.bitwiseAnd(bytes, 15));
expectType<Array1D<number, U8>>(m.bitwiseInvert(bytes));
expectType<Array1D<number, Int16Array<ArrayBuffer>>>(m.bitwiseOr(bytes, new Int8Array(3)));
expectType<Array2D<boolean, U8>>(m.bitwiseXor(m.less(a, 1), true));

// Shapes
expectType<Array3D<number, F64>>(m.zeros([1, 2, 3]));
expectType<Array1D<boolean, U8>>(m.full([1], true));
expectType<Array2D<number, U8>>(m.tile(bytes, [2, 1]));
expectType<Array1D<number, F32>>(m.repeat(single, 2));
expectType<Array3D<number, F32>>(m.repeat(single, 2, { axis: -1 }));
expectType<View3D<number, F32>>(m.moveAxis(single, 0, -1));
expectType<View3D<number, F32>>(m.permuteDims(single, [-1, 0, 1]));
expectType<View1D<number, F32>>(m.squeeze(single, { axis: [0, 1] }));
expectType<View1D<number, F64>[]>(m.unstack(a));
expectType<[Array2D<number, U8>, Matrix]>(m.meshGrid([bytes, [1, 2]]));
expectType<[ReadonlyView2D<number, U8>, ReadonlyView2D<number, F64>]>(m.broadcastArrays([bytes, a]));
expectType<[number, number]>(m.broadcastShapes([3], [2, 1]));
expectType<Array3D<number, F64>>(m.tensorDot(a, single, { axes: 1 }));
expectType<number>(m.tensorDot(a, a));
expectType<Vector>(m.vecDot(a, bytes));
// @ts-expect-error: an axis is missing
m.permuteDims(single, [0, 1]);

// Order and statistics
expectType<Array3D<number, F64>>(m.argsort(single));
expectType<{ values: Array1D<number, U8>; indices: Vector }>(m.topK(bytes, 1));
expectType<[Vector, Vector]>(m.nonzero(a));
expectType<number>(m.searchSorted(bytes, 2));
expectType<Matrix>(m.searchSorted(bytes, a));
expectType<Array2D<boolean, U8>>(m.isIn(a, [1, 2]));
expectType<Array1D<boolean, U8>>(m.isIn([1, 2, 3], [3, 1]));
expectType<Array1D<number, F32>>(m.unique(single));
expectType<Array3D<number, F32>>(m.takeAlongAxis(single, m.argsort(single)));
expectType<number>(m.median(a));
expectType<Vector>(m.quantile(a, [0.1, 0.9]));
expectType<Matrix>(m.quantile(a, [0.1, 0.9], { axis: 0 }));
expectType<Vector>(m.quantile(a, 0.5, { axis: 0 }));
expectType<[Matrix, Matrix]>(m.gradient(a));
expectType<Vector>(m.gradient(bytes));
expectType<Array3D<number, F32>>(m.softmax(single));
expectType<Matrix>(m.logSumExp(single, { axis: -1 }));
expectType<Matrix>(m.cov(a));
expectType<number>(m.cov(bytes));
expectType<number>(m.interp(1, [0], [0]));
expectType<typeof a>(m.putMask(a, m.less(a, 0), 0));
expectType<typeof a>(m.scatterAdd(a, [0], [1, 2, 3]));
expectType<bigint>(m.iinfo("int64").max);
// @ts-expect-error: a bigint among numbers
m.putMask(a, m.less(a, 0), 1n);
