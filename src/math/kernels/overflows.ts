// How the loop of an operation notices that its `result` has overflowed. The type that a check gives says which of its bits
// tell. For bytes the result is the true one, and otherwise it is what was stored.
// Each operation here also gets loops for the other integers of 8 and 16 bits, and for bigints, which need no formula.

import type { AnyBit, Byte, HighByte, HighHalf, Int, SignBit, Word } from "./types.js";

export const addOfBytes = (_x: Byte, _y: Byte, result: number): HighByte => result;
export const addOfInts = (x: Int, y: Int, result: number): SignBit => (x ^ result) & (y ^ result);

export const subtractOfBytes = (x: Byte, y: Byte): AnyBit => Math.max(x, y) ^ x;
export const subtractOfInts = (x: Int, y: Int, result: number): SignBit => (x ^ y) & (x ^ result);

export const multiplyOfBytes = (_x: Byte, _y: Byte, result: number): HighByte => result;
export const multiplyOfInts = (x: Int, y: Int, result: number): AnyBit => +(x * y !== result);
export const multiplyOfWords = (x: Word, y: Word, result: number): AnyBit => +((x >>> 0) * (y >>> 0) !== result >>> 0);

export const squareOfBytes = (_x: Byte, result: number): HighByte => result;
/** The square of 46,341 is the first that does not fit. */
export const squareOfInts = (x: Int): SignBit => (x + 46340) | (46340 - x);
export const squareOfWords = (x: Word): HighHalf => x;

export const negativeOfBytes = (x: Byte): AnyBit => x;
export const negativeOfInts = (x: Int, result: number): SignBit => x & result;

export const absOfBytes = (_x: Byte, result: number): HighByte => result;
export const absOfInts = (_x: Int, result: number): SignBit => result;
