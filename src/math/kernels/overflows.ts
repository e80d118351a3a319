// How the loop of an operation notices that its `result` has overflowed. The type that a check gives says which of its bits
// tell. For bytes the result is the true one, and otherwise it is what was stored.
// Each operation here also gets loops for the other integers of 8 and 16 bits, and for bigints, which need no formula.
// A check whose name ends with `InLanes` takes the place of the one before it in machine code. It is slower in JavaScript.

import type { AnyBit, Byte, HighByte, HighHalf, Int, SignBit, Word } from "./types.js";

export const addOfBytes = (_x: Byte, _y: Byte, result: number): HighByte => result;
export const addOfInts = (x: Int, y: Int, result: number): SignBit => (x ^ result) & (y ^ result);

export const subtractOfBytes = (x: Byte, y: Byte): AnyBit => Math.max(x, y) ^ x;
export const subtractOfInts = (x: Int, y: Int, result: number): SignBit => (x ^ y) & (x ^ result);

export const multiplyOfBytes = (_x: Byte, _y: Byte, result: number): HighByte => result;
export const multiplyOfInts = (x: Int, y: Int, result: number): AnyBit => +(x * y !== result);
/** A result that has wrapped is at least 2³² from the product. Between one that has not and the product, float32 errs by under 2¹⁰. */
export function multiplyOfIntsInLanes(x: Int, y: Int, result: number): AnyBit {
  const error = Math.fround(Math.fround(Math.fround(x) * Math.fround(y)) - Math.fround(result));
  return +(Math.fround(error * error) > 1e9);
}
export const multiplyOfWords = (x: Word, y: Word, result: number): AnyBit => +((x >>> 0) * (y >>> 0) !== result >>> 0);
/** At most one factor may have a high half. What that brings to the high half of the product must all be in the result. */
export function multiplyOfWordsInLanes(x: Word, y: Word, result: number): SignBit {
  const highX = x >>> 16;
  const highY = y >>> 16;
  const high = (Math.imul(highX, y) + Math.imul(highY, x)) | 0;
  return (0 - Math.min(highX, highY)) | high | ((result >>> 16) - high);
}

export const squareOfBytes = (_x: Byte, result: number): HighByte => result;
/** The square of 46,341 is the first that does not fit. */
export const squareOfInts = (x: Int): SignBit => (x + 46340) | (46340 - x);
export const squareOfWords = (x: Word): HighHalf => x;

export const negativeOfBytes = (x: Byte): AnyBit => x;
export const negativeOfInts = (x: Int, result: number): SignBit => x & result;

export const absOfBytes = (_x: Byte, result: number): HighByte => result;
export const absOfInts = (_x: Int, result: number): SignBit => result;
