import { DTYPES, elementType, isIntegral, wrapsAround, type DtypesWith } from "./dtype-table.js";
import { invalidArgument, RankwiseTypeError, show } from "./errors.js";

/** The array that stores each dtype, on a buffer of type `B`. */
export interface Storages<B extends ArrayBufferLike = ArrayBufferLike> {
  int8: Int8Array<B>;
  uint8: Uint8Array<B>;
  uint8clamped: Uint8ClampedArray<B>;
  int16: Int16Array<B>;
  uint16: Uint16Array<B>;
  int32: Int32Array<B>;
  uint32: Uint32Array<B>;
  float32: Float32Array<B>;
  float64: Float64Array<B>;
  int64: BigInt64Array<B>;
  uint64: BigUint64Array<B>;
  bool: Uint8Array<B>;
  generic: unknown[];
}

/** The name of an element type. */
export type Dtype = keyof typeof DTYPES;

/** The dtypes that a typed array stores: all but `generic`. */
export type TypedDtype = Exclude<Dtype, "generic">;

/** The dtypes that a file can give. */
export type NpyDtype = Exclude<TypedDtype, "uint8clamped">;

/** The dtypes whose elements are of type `number`. */
export type NumberDtype = DtypesWith<{ element: "number" }>;

/** Any typed array that can store elements. */
export type TypedArray = Storages[TypedDtype];

/** Any array that can store elements. */
export type AnyStorage = Storages[Dtype];

/** The element type of a dtype. */
export type ElementOf<D extends Dtype> = D extends NumberDtype
  ? number
  : D extends "bool"
    ? boolean
    : D extends "generic"
      ? unknown
      : bigint;

/** The storage type of a dtype. */
export type StorageOf<D extends Dtype, B extends ArrayBufferLike = ArrayBufferLike> = Storages<B>[D];

/** Every storage that can hold elements of type `T`. */
export type StorageFor<T> =
  | ([T] extends [unknown] ? NoInfer<T>[] : never)
  | (number extends T ? Storages[NumberDtype] : never)
  | (bigint extends T ? BigInt64Array | BigUint64Array : never)
  | (boolean extends T ? Uint8Array : never);

// A flat chain keeps `S` covariant in the view types; a lookup or an `unknown` test would not.
/** The dtype of elements `T` in storage `S`. The last parameter lets a factory infer both from it. */
// prettier-ignore
export type DtypeOf<T, S, Both = [T, S]> =
  S extends Float64Array ? "float64" :
  S extends Float32Array ? "float32" :
  S extends Int8Array ? "int8" :
  S extends Uint8Array ? (T extends boolean ? "bool" : T extends number ? "uint8" : T extends bigint ? never : "uint8" | "bool") :
  S extends Uint8ClampedArray ? "uint8clamped" :
  S extends Int16Array ? "int16" :
  S extends Uint16Array ? "uint16" :
  S extends Int32Array ? "int32" :
  S extends Uint32Array ? "uint32" :
  S extends BigInt64Array ? "int64" :
  S extends BigUint64Array ? "uint64" :
  Both extends never ? never : "generic";

/** The same kind of storage as `S`, on a buffer of type `B`. */
export type OnBuffer<S, B extends ArrayBufferLike> = S extends unknown[] ? S : StorageOf<DtypeOf<number, S>, B>;

/** The typed array `S` without its subclass, since a copy of a Node `Buffer` is a plain `Uint8Array`. */
export type Plain<S extends TypedArray> = OnBuffer<S, S["buffer"]>;

/** The constructor of a typed array. */
export interface TypedArrayClass {
  new (length: number): TypedArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): TypedArray;
  readonly BYTES_PER_ELEMENT: number;
  readonly name: string;
}

/** The constructor of a dtype's storage. */
export const storageClassOf = (dtype: TypedDtype): TypedArrayClass => DTYPES[dtype].storage;

/** Every dtype. */
export const dtypes = /* @__PURE__ */ Object.keys(DTYPES) as readonly Dtype[];

export const NUMBER_DTYPES = /* @__PURE__ */ dtypes.filter((it): it is NumberDtype => elementType(it) === "number");

/** Where a value stands in nested input, for a message. */
export const placed = (place?: readonly number[]): string => (place?.length ? ` at ${show(place)}` : "");

/** Checks that `value` is of the type of a dtype's elements. `place` is where the value stands in nested input. */
export function checkElement(dtype: Dtype, value: unknown, place?: readonly number[]): void {
  const type = elementType(dtype);
  if (type !== "unknown" && typeof value !== type) {
    throw new RankwiseTypeError("DTYPE_MISMATCH", `dtype ${dtype} holds ${type}s, got ${show(value)}${placed(place)}`);
  }
}

/** One element of each dtype. */
const cells: { [D in Dtype]?: unknown[] } = {};

/** A value as an element of a dtype of numbers or bigints gives it back. */
export function storedAs(dtype: Dtype, value: unknown): unknown {
  const cell = (cells[dtype] ??= new (storageClassOf(dtype as TypedDtype))(1) as unknown as unknown[]);
  cell[0] = value;
  return cell[0];
}

/** The same as `checkElement` for a value that the caller has written out, which an integer dtype must keep, or be meant to clamp. */
export function checkValue(dtype: Dtype, value: unknown, place?: readonly number[]): void {
  checkElement(dtype, value, place);
  if (isIntegral(dtype) && (wrapsAround(dtype) ? storedAs(dtype, value) : value) !== value)
    throw new RankwiseTypeError(
      "DTYPE_MISMATCH",
      `dtype ${dtype} cannot hold ${show(value)}${placed(place)}: use another dtype, or convert with astype`,
    );
}

/** The dtype of existing storage, checked against the one `asked` for, if any. */
export function dtypeOf(storage: unknown, asked?: Dtype): Dtype {
  // The tag, unlike `instanceof`, also recognises typed arrays from another frame or VM context.
  const tag = ArrayBuffer.isView(storage) ? (storage as TypedArray)[Symbol.toStringTag] : "";
  const dtype = (Array.isArray(storage) ? "generic" : tag.replace(/Big|Array/g, "").toLowerCase()) as Dtype;
  if (!dtypes.includes(dtype)) throw invalidArgument("a typed array or an array", storage);
  if (asked !== undefined && asked !== dtype && !(asked === "bool" && dtype === "uint8")) {
    throw new RankwiseTypeError("DTYPE_MISMATCH", `cannot wrap ${dtype} storage as dtype ${show(asked)}`);
  }
  return asked ?? dtype;
}
