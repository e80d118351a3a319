import { Array1D, Array2D, Array3D, Array4D, Array8D } from "rankwise";
import type { AnyView, ReadonlyView1D, ReadonlyView2D, View2D, View3D, View4D } from "rankwise";
import { einsum, rearrange, reduce, repeatAxes } from "rankwise/math";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";

type F64 = Float64Array<ArrayBuffer>;
type F32 = Float32Array<ArrayBuffer>;
type U8 = Uint8Array<ArrayBuffer>;
type I64 = BigInt64Array<ArrayBuffer>;
const batch = Array4D.zeros([2, 2, 2, 2], { dtype: "uint8" });
const volume = Array3D.zeros([2, 2, 2]);
const floats = Array2D.zeros([2, 2], { dtype: "float32" });
const bytes = Array2D.zeros([2, 2], { dtype: "uint8" });
const longs = Array2D.zeros([2, 2], { dtype: "int64" });
const words = Array1D.filled([2], "a", { dtype: "generic" });
const deep = Array8D.zeros([1, 1, 1, 1, 1, 1, 1, 1]);
declare const open: AnyView<number>;
declare const frames: Array2D<number, F32>[];
declare const text: string;
declare const n: number;
declare const byName: Record<string, number>;

// rearrange keeps the storage, and is as writable as its operand.
expectType<View3D<number, U8>>(rearrange(batch, "b h w c -> b c (h w)"));
expectType<View3D<number, F32>>(rearrange(floats, "(h p) w -> h p w", { p: 2 }));
expectType<View4D<number, F32>>(rearrange(floats, " h(w)->1 h()w ", { h: n }));
expectType<ReadonlyView2D<number, F32>>(rearrange(floats.asReadonly(), "h w -> w h"));
expectType<View2D<string, string[]>>(rearrange(words, "(höhe x_1) -> x_1 höhe", { x_1: 1 }));
expectType<View4D<number, U8>>(rearrange(batch, "b ... c -> c ... b"));
expectType<View2D<number, U8>>(rearrange(batch, "b ... -> b (...)"));
expectType<View2D<number, F32>>(rearrange(floats, "h ... w -> ... w h"));
expectType<9>(rearrange(deep, "... -> 1 ...").rank);
const deeper = rearrange(deep, "... -> 1 ...");
expectType<ReadonlyView1D<number, F64>>(rearrange(deeper, "a b c d e f g h i -> (a b c d e f g h i)"));

// A list is a stack.
expectType<Array2D<number, F32>>(rearrange([floats, bytes], "n h w -> h (n w)"));
expectType<Array3D<number, F32>>(rearrange(frames, "n ... -> ... n"));
expectType<Array2D<number, U8>>(reduce([bytes, bytes], "n h w -> h w", "max"));
expectType<Array4D<number, F32>>(repeatAxes(frames, "... -> ... 3"));

expectType<Array3D<number, U8>>(repeatAxes(bytes.asReadonly(), "h w -> (h 2) (w 2) c", { c: 3 }));
expectType<Array2D<string, string[]>>(repeatAxes(words, "w -> 2 w"));

expectType<Array3D<number, F64>>(reduce(batch, "b (h 2) (w 2) c -> h w c", "mean"));
expectType<Array2D<number, F32>>(reduce(floats, "h w -> h ()", "min"));
expectType<Array1D<bigint, I64>>(reduce(longs, "h w -> w", "prod"));
expectType<Array3D<boolean, U8>>(reduce(batch, "... c -> ...", "any"));
expectType<number>(reduce(batch, "... ->", "sum"));
expectType<bigint>(reduce(longs, "h w ->", "sum"));
expectType<boolean>(reduce(floats, "h w ... -> ...", "all"));

expectType<Array2D<number, F32>>(einsum("ij,jk->ik", floats, floats));
expectType<Array2D<number, F64>>(einsum("ij, jk", bytes, bytes));
expectType<Array2D<number, F32>>(einsum("ij,jk,,kl -> il", bytes, floats, 2, bytes));
expectType<Array1D<bigint, I64>>(einsum("ii->i", longs));
expectType<Array4D<number, F64>>(einsum("...ij,...jk->...ik", volume, batch));
expectType<Array3D<number, F64>>(einsum("i...,i...", batch, bytes));
expectType<Array2D<number, F32>>(einsum("ij,jk->ik", ...frames));
expectType<number>(einsum("ii", floats));
expectType<bigint>(einsum("ij,ij,->", longs, longs, 2n));

// An open rank is closed by a pattern without `...`.
expectType<2>(rearrange(open, "b h w -> b (h w)").rank);
expectType<2>(rearrange(open, "b ... -> b (...)").rank);
expectType<number>(rearrange(open, "... -> ... 1").rank);
expectType<number>(reduce(open, "b ... c -> b ...", "sum").rank);
expectType<2>(einsum("ij,jk", open, open).rank);
expectNotAssignable<AnyView>(reduce(open, "... c -> ...", "sum"));
expectNotAssignable<AnyView>(einsum("...i,...i", open, open));

// What is not a literal is checked at run time.
expectType<number>(rearrange(floats, text, { p: 2 }).rank);
expectType<number>(repeatAxes(floats, `h w -> h w ${n}`).rank);
expectType<View3D<number, F32>>(rearrange(floats, "(h p) w -> h p w", byName));
expectAssignable<number | AnyView<number>>(reduce(floats, text, "sum"));
expectNotAssignable<AnyView>(reduce(floats, text, "sum"));
expectAssignable<number | AnyView<number>>(einsum(text, ...frames));
expectNotAssignable<AnyView>(einsum(text, floats));
expectType<1 | 2>(rearrange(floats, n > 0 ? "h w -> w h" : "h w -> (h w)").rank);

// In a generic function, the result has the members of its rank, and the caller gets the exact type.
const flatten = <A extends AnyView<number>>(a: A) => rearrange(a, "b ... -> b (...)");
const pool = <A extends AnyView<number>>(a: A) => reduce(a, "... (w 2) -> ... w", "max");
const pair = <A extends AnyView<number>>(a: A) => rearrange([a, a], "n ... -> ... n");
const gram = <A extends AnyView<number>>(a: A) => einsum("...ij,...kj->...ik", a, a);
const corner = <A extends AnyView<number>>(a: A): number => repeatAxes(flatten(a), "b n -> b n 2").get(0, 0, 0);
expectType<View2D<number, U8>>(flatten(batch));
expectType<Array4D<number, U8>>(pool(batch));
expectType<Array3D<number, F32>>(pair(floats));
expectType<Array2D<number, F32>>(gram(floats));
expectType<number>(corner(floats));

// @ts-expect-error one of two patterns drops an axis
rearrange(floats, n > 0 ? "h w -> w h" : "h w -> h");
// @ts-expect-error an extent is a number
rearrange(floats, "(h p) w -> h p w", { p: "2" });
// @ts-expect-error a nested list is no view
rearrange([[1, 2]], "h w -> w h");
// @ts-expect-error there is no such reduction
reduce(floats, "h w -> h", "median");
// @ts-expect-error text has no sum
reduce(words, "w ->", "sum");
// @ts-expect-error numbers and bigints do not mix
einsum("ij,jk", floats, longs);
// @ts-expect-error the constraint has rank 2
void (<A extends ReadonlyView2D<number>>(a: A) => rearrange(a, "h -> h"));
// @ts-expect-error the constraint has rank 2
void (<A extends ReadonlyView2D<number>>(a: A) => einsum("i,i", a, a));
