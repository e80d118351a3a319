// The three kinds of codec. A chunk passes through filters, then one serialiser, then compressors.

import * as zarr from "zarrita";
import { normaliseBools } from "../dynamic/bytes.js";
import { converted, create, asStrided } from "../dynamic/results.js";
import { widthOf } from "../runtime/dtype-table.js";
import { storageClassOf, type TypedArray, type TypedDtype } from "../runtime/dtype.js";
import { product } from "../runtime/integer.js";
import { denseLayout, sameList, spanOf } from "../runtime/layout.js";
import type { View } from "../runtime/view.js";
import { CodecFault } from "./faults.js";
import type { Element } from "./fill-value.js";

/** What a codec is given to encode. */
export interface ChunkSpec {
  readonly dtype: TypedDtype;
  readonly shape: readonly number[];
  readonly fill: Element;
}

/** Neither way may change what it is given, which can be the store's own memory. */
interface Codec<Plain, Encoded> {
  /** It is missing where the codec would change values, or only reads. */
  readonly encode?: ((plain: Plain) => Encoded | Promise<Encoded>) | undefined;
  /** `length` is that of the result, where the result is bytes and that is known. */
  readonly decode: (encoded: Encoded, length?: number) => Plain | Promise<Plain>;
}

export interface Filter extends Codec<View, View> {
  readonly kind: "filter";
  readonly encoded: ChunkSpec;
}

export interface Serialiser extends Codec<View, Uint8Array> {
  readonly kind: "serialiser";
  /** The bytes that it makes, if that is fixed. */
  readonly length?: number;
}

export interface Compressor extends Codec<Uint8Array, Uint8Array> {
  readonly kind: "compressor";
  /** The bytes that it adds, if that is fixed. */
  readonly overhead?: number;
}

export type AnyCodec = Filter | Serialiser | Compressor;

export const lengthOf = ({ dtype, shape }: ChunkSpec): number => product(shape) * widthOf(dtype);

/** A new chunk of zeros. */
export function blankChunk({ dtype, shape }: ChunkSpec): View {
  return create(undefined, dtype, { shape, bases: shape.map(() => 0) });
}

/** A chunk on existing elements, by default in C order. */
export function chunkOn(storage: TypedArray, { dtype, shape }: ChunkSpec, given?: readonly number[]): View {
  const layout = { offset: 0, shape, strides: given ?? denseLayout(shape, "c").strides };
  const [low, high] = spanOf(layout);
  if (low < 0 || high >= storage.length)
    throw new CodecFault(`it has ${storage.length} elements, expected ${product(shape)}`);
  const like = create(undefined, dtype, { shape: [0], bases: [0] });
  return asStrided(
    like,
    layout,
    shape.map(() => 0),
    storage,
  );
}

/** A copy of a chunk's elements in C order. */
export const elementsOf = (chunk: View): TypedArray => converted(chunk).storage as TypedArray;

export type ZarritaChunk = zarr.Chunk<zarr.DataType>;

export function toZarrita(chunk: View): ZarritaChunk {
  const { storage, shape, strides, size } = converted(chunk);
  if (chunk.dtype === "bool") normaliseBools(storage as Uint8Array);
  const data =
    chunk.dtype === "bool" ? new zarr.BoolArray((storage as Uint8Array<ArrayBuffer>).buffer, 0, size) : storage;
  return { data: data as ZarritaChunk["data"], shape: [...shape], stride: [...strides] };
}

export function fromZarrita({ data, shape, stride }: ZarritaChunk, spec: ChunkSpec): View {
  if (!sameList(shape, spec.shape)) throw new CodecFault(`its shape is [${shape.join(", ")}]`);
  const Storage = storageClassOf(spec.dtype);
  const isRight = ArrayBuffer.isView(data)
    ? (data as TypedArray)[Symbol.toStringTag] === Storage.name
    : spec.dtype === "bool";
  if (!isRight) throw new CodecFault(`its elements are not ${spec.dtype}`);
  const { buffer, byteOffset, length } = data as TypedArray;
  return chunkOn(new Storage(buffer, byteOffset, length), spec, stride);
}
