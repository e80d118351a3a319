// This file also compiles under noUncheckedIndexedAccess.
import {
  Array1D,
  Array2D,
  Array3D,
  deepClone,
  fillFrom,
  rangeOn,
  extents,
  fromEnd,
  indices,
  MultiArray,
  newAxis,
  range,
  ReadonlyArray2D,
  ReadonlyMultiArray,
  rest,
} from "rankwise";
import type {
  ArrayLikeOf,
  ArrayOfRank,
  ElementOf,
  Range,
  RankOf,
  ReadonlyView1D,
  ReadonlyView2D,
  ReadonlyView4D,
  ReadonlyViewOfRank,
  SliceOf,
  SubarrayOf,
  View1D,
  View2D,
  View3D,
  View5D,
  ViewOfRank,
} from "rankwise";
import { add, astype, divide, exp, fullLike, max, mean, std, subtract, sum, zerosLike } from "rankwise/math";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";

type F32 = Float32Array<ArrayBuffer>;
type F64 = Float64Array<ArrayBuffer>;
const a = Array3D.zeros(extents(3, range(1, 5), 2), { dtype: "float32" });
type A = typeof a;
declare const i: number;
declare function some<T>(): T;

// Selectors.
expectType<View2D<number, F32>>(a[indices(range, i, range(0, 2))]);
expectType<number>(a[indices(i, fromEnd(1), i)]);
expectType<View2D<number, F32>>(a[indices(rest, 0)]);
expectType<View5D<number, F32>>(a[indices(newAxis, rest, newAxis)]);
expectType<ReadonlyView4D<number, F32>>(a.asReadonly()[indices(newAxis, rest)]);
expectType<View2D<number, F32>>(a.slice(rest, 0));
expectType<number>(a.slice(0, rest, fromEnd(1), 0));
expectType<View3D<number, F32>>(a.slice(range(1, fromEnd(1)), rest));
expectType<View5D<number, F32>>(a.slice(newAxis, rest, newAxis));
expectType<ReadonlyView1D<number, F32>>(a.asReadonly().slice(0, 1, 0, newAxis));
expectType<View2D<number, F32>>(a[indices[newAxis]![0]![range]![fromEnd(1)]!]!);
expectType<View1D<number, F32>>(a[indices[0]![rest]![0]!]!);
// @ts-expect-error: too many
a[indices(rest, 0, 0, 0, 0)];
// @ts-expect-error: rest twice
indices(rest, rest);
// @ts-expect-error: the rank would not be known
indices(...some<number[]>());
// @ts-expect-error: get takes coordinates
a.get(fromEnd(1), 1, 0);

// Functions of any rank.
export function text<T>(x: ReadonlyMultiArray<T>): string {
  return Array.from(x, (part) => (part instanceof ReadonlyMultiArray ? text(part) : String(part))).join();
}
export const relu = <X extends ReadonlyMultiArray<number>>(x: X) => x.map((v) => Math.max(v, 0), { dtype: x.dtype });
export const signs = <X extends ReadonlyMultiArray<number>>(x: X) => x.map((v) => v > 0, { dtype: "bool" });
export const normalise = <X extends ReadonlyMultiArray<number>>(x: X) => divide(subtract(x, mean(x)), std(x));
export const clear = <X extends MultiArray<number>>(x: X) => x.fill(0);
export function softmax<X extends ReadonlyMultiArray<number>>(x: X) {
  const weights = exp(subtract(x, max(x, { axis: x.rank - 1, keepDims: true })));
  return x.clone().assign(divide(weights, sum(weights, { axis: x.rank - 1, keepDims: true })));
}
export function squares<X extends ReadonlyMultiArray<number>>(x: X) {
  const out = zerosLike(x);
  for (const [index, value] of x.entries()) out.setAt(index, value * x.at(index));
  return out;
}
export const layer = <X extends ReadonlyMultiArray<number>>(x: X) => softmax(relu(squares(x)));

const plane = a.asReadonly().sub(0);
expectType<[A, A, A, A, A]>([relu(a), normalise(a), softmax(a), squares(a), layer(a)]);
expectType<Array2D<number, F32>>(layer(plane));
expectType<Array2D<boolean, Uint8Array<ArrayBuffer>>>(signs(plane));
expectType<View2D<number, F32>>(clear(a.sub(0)));
expectType<string>(text(Array1D.filled([1], { id: 1 }, { dtype: "generic" })));
expectNotAssignable<MultiArray<number>>(plane);
expectNotAssignable<ReadonlyMultiArray<bigint>>(a);
expectAssignable<MultiArray<number>>(add(some<ReadonlyMultiArray<number>>(), 1));
expectType<boolean>(a instanceof MultiArray);
expectType<number>(a.at([0, 1, 0]));
// @ts-expect-error: read-only
plane.setAt([1, 0], 1);
// @ts-expect-error: not a number
a.setAt([0, 1, 0], "1");

// Helper types.
expectType<[3, number]>(some<[RankOf<A>, ElementOf<A>]>());
expectType<View2D<number, F32>>(some<SubarrayOf<A>>());
expectType<number>(some<SubarrayOf<Array1D>>());
expectType<View2D<number, F32>>(some<SliceOf<A, [typeof rest, number, Range]>>());
expectType<Array3D<boolean, Uint8Array>>(some<ArrayLikeOf<A, boolean, Uint8Array>>());
expectType<[Array2D<bigint>, View3D, ReadonlyView2D]>(
  some<[ArrayOfRank<2, bigint>, ViewOfRank<3>, ReadonlyViewOfRank<2>]>(),
);

// Arrays like another.
expectType<[A, A]>([zerosLike(a), fullLike(a, 1)]);
expectType<Array2D<boolean, Uint8Array<ArrayBuffer>>>(zerosLike(plane, { dtype: "bool" }));
expectType<Array2D<bigint, BigInt64Array<ArrayBuffer>>>(fullLike(plane, 1n, { dtype: "int64" }));
expectType<Array2D<number, F64>>(astype(signs(plane), "float64"));
// @ts-expect-error: not of the dtype
fullLike(a, true);

// The rest of Boost.
const table = ReadonlyArray2D.wrap(some<readonly string[]>(), [2, 2]);
expectType<ReadonlyArray2D<string, string[]>>(table.reshape([1, 4]));
expectType<readonly string[]>(table.data);
expectAssignable<ReadonlyArray2D<number>>(Array2D.zeros([1, 1]));
expectNotAssignable<View2D<string>>(table);
expectType<A>(fillFrom(a, new Set([1])));
// @ts-expect-error: read-only
fillFrom(table, ["a"]);
expectType<Array2D<string, string[]>>(deepClone(table));
expectType<number | undefined>(rangeOn(range(), 3).size);
