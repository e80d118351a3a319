import { elementsIn } from "../dynamic/bytes.js";
import type { TypedArray } from "../runtime/dtype.js";
import { allocate } from "../runtime/memory/allocator.js";
import { isHalf, type ElementFormat } from "./descr.js";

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
export function decode(bytes: Uint8Array, format: ElementFormat): TypedArray {
  const { dtype, swapped } = format;
  return isHalf(format)
    ? widenHalves(elementsIn(bytes, "uint16", swapped) as Uint16Array)
    : elementsIn(bytes, dtype, swapped);
}
