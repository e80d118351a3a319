import * as tf from "@tensorflow/tfjs-core";
import { Arena, Array2D, Array3D, range, View2D, type Array1D } from "rankwise";
import { fromImageData, fromJson, fromMessage, fromTfjs, toImageData, toMessage, toTfjs } from "rankwise/interop";
import { readNpz, writeNpz } from "rankwise/npy";
import { loadNpySlice } from "rankwise/npy/node";
import { readZarr, writeZarr } from "rankwise/zarr";
import { expectAssignable, expectType } from "tsd";
import type * as zarr from "zarrita";

type F32 = Float32Array<ArrayBuffer>;
const floats = Array2D.zeros([2, 2], { dtype: "float32" });
declare const stored: zarr.Array<"float32", zarr.Mutable>;

expectType<Array2D<number, F32>>(readNpz(writeNpz({ floats })).array("floats", Array2D, "float32"));
expectType<Promise<Array2D<number, F32>>>(loadNpySlice("a.npy", [range(), 1, range], "float32"));
expectType<Promise<Array1D<number, F32>>>(readZarr(stored, [0, range()]));
expectType<Promise<number>>(readZarr(stored, [0, 0]));
expectType<Array2D<number, F32>>(fromJson(floats.toJSON(), Array2D, "float32"));
expectType<Array2D<number, Float32Array>>(fromMessage(toMessage(floats).message, Array2D, "float32"));
expectType<View2D<number, Float32Array>>(fromMessage(toMessage(floats).message, View2D, "float32"));
expectType<Float64Array<SharedArrayBuffer>>(Array2D.zeros([1, 1], { allocator: new Arena(8, { shared: true }) }).data);
expectType<ImageData>(toImageData(fromImageData(new ImageData(1, 1)), ImageData));
expectAssignable<Promise<Array2D>>(fromTfjs(tf.neg(toTfjs(floats, tf.tensor)), Array2D, "float32"));
// @ts-expect-error: the slice has rank 2
void writeZarr(stored, [range(), range()], Array3D.zeros([1, 1, 1]));
// @ts-expect-error: an image has rank 3
toImageData(floats, ImageData);
