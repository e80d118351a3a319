import * as own from "rankwise";
import { add, sum } from "rankwise/math";
import { readNpy, writeNpy } from "rankwise/npy";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";
import {
  Array2D,
  Chunk,
  fromEnd,
  Huge,
  Image,
  indices,
  newAxis,
  range,
  rest,
  sharedMemory,
  Signal,
  T,
} from "./arrays/index.js";
import type { View3D, Index, NamedView2D, NamedView3D, ReadonlyNamedView2D, View2D } from "./arrays/index.js";

declare const n: number;
const image = Image.zeros({ y: 480, x: 640 });
const chunk = Chunk.zeros();
const red = image.select({ channel: "r" });
const strip = image.select({ x: range(0, 10) });

// Fixed extents are literals.
expectType<Image<ArrayBuffer>>(image);
expectType<readonly [number, number, 4]>(image.shape);
expectType<readonly [256, 18]>(chunk.transpose().shape);
expectType<4>(strip.sizes.channel);
expectType<number>(image.sizes.x);
expectType<number>(chunk.select({ x: range(0, 2) }).sizes.x);
expectType<"uint8">(red.dtype);
expectAssignable<3>(Image.channel.a);

// Names survive.
expectType<NamedView2D<["y", "x"], number, Uint8Array<ArrayBuffer>, Image.Axes>>(red);
expectType<readonly ["x", "channel"]>(image.sub(0).axes);
expectType<readonly ["x", "channel"]>(image[0].axes);
expectType<readonly ["y", "channel"]>(image.slice(range(), 3, range).axes);
expectType<readonly ["channel", "y", "x"]>(image.transpose("channel", "y", "x").axes);
expectType<readonly ["channel", "y", "x"]>(image.transpose(2, "y", 1).axes);
expectType<readonly ["x", "y"]>(red.transpose().flip("x").flip(1).reindex(1).clone().axes);
expectType<number>(image.select({ y: 0, x: n, channel: "a" }));
expectType<number>(image.slice(0, 0, 0));
expectType<bigint>(Signal.zeros({ t: 3 }).sub(1));
expectType<string>(T.filled({ from: 2 }, "a").get(0, 1));

// A named array is a view of its rank and dtype, here and for the package.
expectAssignable<own.Array3D<number, Uint8Array>>(image);
expectAssignable<own.View2D>(red);
expectAssignable<own.ReadonlyView2D>(chunk.asReadonly());
expectAssignable<View2D>(chunk);
expectAssignable<Image>(image.clone().fill(0));
expectAssignable<Image.View>(image);
expectAssignable<Image.ReadonlyView>(strip);
expectAssignable<NamedView3D<["y", "x", "channel"]>>(image);
expectAssignable<NamedView2D<["y", "x"]>>(red);
expectAssignable<ReadonlyNamedView2D<["x", "y"]>>(chunk);
expectNotAssignable<NamedView2D<["y", "x"]>>(red.transpose());
expectNotAssignable<ReadonlyNamedView2D<["y", "x"]>>(chunk);
expectNotAssignable<NamedView2D<["y", "x"]>>(Array2D.zeros([1, 1]));
expectNotAssignable<NamedView2D<["y", "x"]>>(red.asReadonly());
expectNotAssignable<Image>(strip);
expectNotAssignable<Image>(image.clone({ order: "fortran" }));
expectNotAssignable<Image.View>(image.select({ channel: range(0, 3) }));
expectType<Image<ArrayBuffer>>(readNpy(writeNpy(image), Image));
expectType<Uint16Array<SharedArrayBuffer>>(Chunk.zeros({ allocator: sharedMemory }).data);
red.assign(Array2D.zeros([480, 640])).assign(image.select({ channel: 1 }));

expectType<own.Array1D<number, Float64Array<ArrayBuffer>>>(sum(image, { axis: ["y", "x"] }));
expectType<own.Array3D<number, Uint8Array<ArrayBuffer>>>(add(image, strip));
expectType<Image<ArrayBuffer>>(add(image, 1, { out: image }));
// @ts-expect-error: already dropped
sum(red, { axis: "channel" });

// Indices.
for (const y of image.along("y")) {
  expectType<Index<"y">>(y);
  for (const x of image.along("x")) {
    image.set(y, x, Image.channel.g, red.get(y + 1, x) + image.get(n, n, n));
    // @ts-expect-error: swapped
    image.get(x, y, 0);
    // @ts-expect-error: swapped
    red.set(x, y, 0);
    // @ts-expect-error: swapped
    red.transpose().getUnchecked(y, x);
    // @ts-expect-error: a channel is no row
    image.get(Image.channel.r, x, 0);
    // @ts-expect-error: swapped
    image.select({ x: y });
    // @ts-expect-error: swapped
    image.slice(x, range(), 0);
    // @ts-expect-error: swapped
    image.sub(x);
  }
}
// @ts-expect-error: swapped
red.forEach((_, y, x) => red.get(x, y));
chunk.get(-1, 0) + chunk.get(16, 255) + chunk.get(9, 99) + chunk.reindex(1).get(18, 256);
Huge.zeros().get(999_999_499) + Huge.zeros().get(-500) + Huge.zeros().get(-99);
// @ts-expect-error: x is -1 to 16
chunk.get(17, 0);
// @ts-expect-error: x is -1 to 16
chunk.set(-2, 0, 1);
// @ts-expect-error: y is 0 to 255
chunk.select({ x: 0 }).get(1000);
// @ts-expect-error: y is 0 to 255
chunk.select({ y: 256 });
// @ts-expect-error: not an integer
chunk.get(0.5, 0);
// @ts-expect-error: y starts at 0
image.get(-1, 0, 0);
// @ts-expect-error: one too far
Huge.zeros().get(999_999_500);
// @ts-expect-error: one too far
Huge.zeros().get(-501);
// @ts-expect-error: too few
image.get(0, 0);
// @ts-expect-error: no value
image.set(0, 0, 0);
// @ts-expect-error: wrong element type
image.set(0, 0, 0, "1");

// @ts-expect-error: unknown axis
image.select({ z: 0 });
// @ts-expect-error: unknown axis beside a known one
image.select({ x: 0, z: 0 });
// @ts-expect-error: already dropped
red.select({ channel: 0 });
// @ts-expect-error: already dropped
red.along("channel");
// @ts-expect-error: already dropped
red.sizes.channel;
// @ts-expect-error: unknown label
image.select({ channel: "k" });
// @ts-expect-error: x has no labels
image.select({ x: "r" });
// @ts-expect-error: flipping moves the labels
image.flip("channel").select({ channel: "r" });
// @ts-expect-error: a missing extent
Image.zeros({ y: 480 });
// @ts-expect-error: a fixed extent is not asked for
Image.zeros({ y: 1, x: 1, channel: 3 });
// @ts-expect-error: unknown axis
image.transpose("y", "x", "z");
// @ts-expect-error: repeated
image.transpose("y", "x", 0);
// @ts-expect-error: too few selectors
image.slice(range(), 0);
// @ts-expect-error: axes x, y where y, x is wanted
red.assign(red.transpose());
// @ts-expect-error: axes y, x where x, y is wanted
Chunk.from(red);
// @ts-expect-error: read-only
image.asReadonly().select({ x: 0 }).set(0, 0, 1);
// @ts-expect-error: read-only
image.asReadonly().slice(0, range(), 0)[0] = 1;

// Markers and generic code.
expectType<readonly ["y", "x"]>(image.slice(rest, 0).axes);
expectType<readonly ["x", "channel"]>(image.slice(fromEnd(1), rest).axes);
expectType<readonly ["y", "channel"]>(image.select({ x: fromEnd(1) }).axes);
expectType<View3D<number, Uint8Array<ArrayBuffer>>>(image.slice(newAxis, rest, 0));
expectType<View2D<number, Uint8Array<ArrayBuffer>>>(image[indices(rest, 0)]);
const copyOf = <A extends own.ReadonlyMultiArray<number>>(a: A) => a.clone();
expectType<own.Array3D<number, Uint8Array<ArrayBuffer>>>(copyOf(image));
expectAssignable<own.MultiArray<number>>(red);
