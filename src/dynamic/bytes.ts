// Elements as the bytes that files, stores and other libraries hold.

import { storageClassOf, type TypedArray, type TypedDtype } from "../runtime/dtype.js";
import { allocate } from "../runtime/memory/allocator.js";

export const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** A plain `Uint8Array` on the same memory. The `slice` of a Node `Buffer` would not copy. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Reverses each group of `width` bytes, in place. */
export function swapBytes(bytes: Uint8Array, width: number): Uint8Array {
  for (let start = 0; start < bytes.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low]!;
      bytes[low] = bytes[high]!;
      bytes[high] = byte;
    }
  }
  return bytes;
}

/** The elements in `bytes`: on the same memory where that is aligned and not `swapped`, and otherwise in a copy. */
export function elementsIn(bytes: Uint8Array, dtype: TypedDtype, swapped: boolean): TypedArray {
  const Storage = storageClassOf(dtype);
  const width = Storage.BYTES_PER_ELEMENT;
  let native = bytes;
  if (swapped || bytes.byteOffset % width !== 0) {
    native = allocate("uint8", bytes.length) as Uint8Array;
    native.set(bytes);
    if (swapped) swapBytes(native, width);
  }
  return new Storage(native.buffer, native.byteOffset, native.length / width);
}

/** Turns each true byte of a copy into 1. To us any byte but 0 is true, and to others only 1. */
export function normaliseBools(bytes: Uint8Array): void {
  for (let n = 0; n < bytes.length; n++) if (bytes[n]! > 1) bytes[n] = 1;
}

/** Pieces end to end. */
export function joined(pieces: readonly Uint8Array[]): Uint8Array {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const bytes = allocate("uint8", length) as Uint8Array;
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}
