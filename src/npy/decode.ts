import { allocate } from "../runtime/allocator.js";
import { typedArrays, type TypedArray } from "../runtime/dtype.js";
import type { ElementFormat } from "./descr.js";

/** Reverses each group of `width` bytes, in place. */
function swapBytes(bytes: Uint8Array, width: number): void {
  for (let start = 0; start < bytes.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low]!;
      bytes[low] = bytes[high]!;
      bytes[high] = byte;
    }
  }
}

/** The float32 values of float16 bit patterns. NaN keeps its payload, as in NumPy. */
function widenHalves(halves: Uint16Array): Float32Array {
  const floats = allocate("float32", halves.length) as Float32Array;
  const bits = new Uint32Array(floats.buffer);
  for (let n = 0; n < halves.length; n++) {
    const half = halves[n]!;
    const exponent = (half >> 10) & 31;
    const fraction = half & 1023;
    if (exponent === 0) floats[n] = (half >> 15 ? -fraction : fraction) * 2 ** -24;
    else bits[n] = ((half >> 15) << 31) | ((exponent === 31 ? 255 : exponent + 112) << 23) | (fraction << 13);
  }
  return floats;
}

/** The elements in `bytes`: on the same memory where that is aligned and native, and otherwise in a copy. */
export function decode(bytes: Uint8Array, { dtype, width, swapped }: ElementFormat): TypedArray {
  let native = bytes;
  if (swapped || bytes.byteOffset % width !== 0) {
    native = allocate("uint8", bytes.length) as Uint8Array;
    native.set(bytes);
    if (swapped) swapBytes(native, width);
  }
  const place = [native.buffer, native.byteOffset, native.length / width] as const;
  return dtype === "float32" && width === 2 ? widenHalves(new Uint16Array(...place)) : new typedArrays[dtype](...place);
}
