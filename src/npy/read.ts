import { bytesOf } from "../dynamic/bytes.js";
import { recast } from "../dynamic/content.js";
import type { ElementOf, TypedArray, TypedDtype, NpyDtype } from "../runtime/dtype.js";
import { invalidArgument } from "../runtime/errors.js";
import { ADOPT, checkArrayClass, type ArrayFactories } from "../runtime/factories.js";
import type { ArrayClass, InstanceKind, InstanceOf } from "../runtime/types.js";
import type { Asserted, DtypeArgument, StorageAsserted } from "../runtime/option-types.js";
import { decode } from "./decode.js";
import { checkFile } from "./descr.js";
import { readHeader, type Header } from "./header.js";

/** The content of a file: a buffer, or a window on one such as a `Uint8Array` or a Node `Buffer`. */
export type Bytes<B extends ArrayBufferLike = ArrayBufferLike> = B | ArrayBufferView<B>;

/** What a file holds. */
export interface NpyInfo {
  /** The dtype that reading gives, which is float32 for a float16 file. */
  dtype: NpyDtype;
  shape: number[];
  order: "c" | "fortran";
}

/** A plain `Uint8Array` on the user's bytes. A buffer that was transferred has none. */
export function toBytes(input: unknown): Uint8Array {
  const isView = ArrayBuffer.isView(input);
  if (!isView && !Object.prototype.toString.call(input).endsWith("ArrayBuffer]"))
    throw invalidArgument("the bytes of a file, in a Uint8Array or an ArrayBuffer", input);
  const buffer = isView ? input.buffer : (input as ArrayBuffer);
  if (buffer.byteLength === 0) return new Uint8Array(0);
  return isView ? bytesOf(input) : new Uint8Array(buffer, 0, buffer.byteLength);
}

/** The dtype in which a file becomes an instance of a class, once both are checked against it. */
export function dtypeToRead(header: Header, Class: ArrayFactories, asked: TypedDtype | undefined): TypedDtype {
  for (const wanted of [asked, Class.dtype]) checkFile(header, Class.rank, wanted);
  return (Class.dtype ?? asked ?? header.dtype) as TypedDtype;
}

function elementsOf(bytes: Uint8Array, header: Header): TypedArray {
  return decode(bytes.subarray(header.dataStart, header.dataStart + header.dataLength), header);
}

/**
 * The dtype, shape and order of a `.npy` file. It reads no elements.
 * @throws RangeError if the file is damaged or cut short; TypeError if no dtype can hold its type.
 * @example
 * inspectNpy(writeNpy(Array2D.zeros([3, 4]))); // { dtype: "float64", shape: [3, 4], order: "c" }
 */
export function inspectNpy(bytes: Bytes): NpyInfo {
  const { dtype, shape, order } = readHeader(toBytes(bytes));
  return { dtype, shape, order };
}

/**
 * Reads a `.npy` file as an instance of `Class`. Where the elements are aligned and in this machine's
 * byte order, the array shares the memory of `bytes`. float16 widens to float32. A named array
 * checks its dtype and fixed extents, and copies a file that has another order.
 * @param dtype Asserts the dtype, and never converts. Without it, elements are `number | bigint | boolean`.
 * @throws TypeError if the file has another rank or dtype; RangeError if it is damaged or cut short.
 * @example
 * readNpy(writeNpy(Array2D.zeros([3, 4])), Array2D, "float64").get(2, 3);
 */
export function readNpy<
  Kind extends InstanceKind,
  B extends ArrayBufferLike,
  D extends TypedDtype = NpyDtype,
  const Named = never,
>(
  bytes: Bytes<B>,
  Class: ArrayClass<Kind>,
  ...dtype: DtypeArgument<Named, D>
): NoInfer<
  InstanceOf<Kind, ElementOf<Asserted<Named, D, NpyDtype>>, StorageAsserted<Named, D, NpyDtype, B | ArrayBuffer>>
>;
export function readNpy(input: Bytes, Class: unknown, asked?: TypedDtype): unknown {
  checkArrayClass(Class);
  const bytes = toBytes(input);
  const header = readHeader(bytes);
  const dtype = dtypeToRead(header, Class, asked);
  return Class[ADOPT](recast(elementsOf(bytes, header), dtype), header.shape, dtype, header.order);
}

/**
 * Reads the single value of a `.npy` file of rank 0.
 * @throws TypeError if the file has another rank; RangeError if it is damaged or cut short.
 * @example
 * readNpyScalar(writeNpy(Array1D.from([7]))); // throws: rank
 */
export function readNpyScalar(bytes: Bytes): number | bigint | boolean {
  const content = toBytes(bytes);
  const header = readHeader(content);
  checkFile(header, 0);
  const value = elementsOf(content, header)[0]!;
  return header.dtype === "bool" ? value !== 0 : value;
}
