// What one element contributes to each reduction. A term may also take a `centre`, of which each result has one.
// `nameOfSomething` serves the dtypes of its own first parameter.

import type { Byte, Double, Least, Most, NanArgmax, Numeric, Argmax, Product, Real, Sum, Tally } from "./types.js";

export const sum = (x: Real): Sum => x;
export const sumOfBytes = (x: Byte): Tally => x;
export const product = (x: Double): Product => x;
export const min = (x: Numeric): Least => x;
export const max = (x: Numeric): Most => x;
export const squares = (x: Real, centre: number): Sum => (x - centre) * (x - centre);
export const nonZero = (x: Real): Tally => (x !== 0 ? 1 : 0);
export const nonZeroOfBooleans = (x: boolean): Tally => (x ? 1 : 0);
export const highest = (x: Real): Argmax => x;
export const lowest = (x: Real): Argmax => -x;

// These leave NaN out.
export const notNaN = (x: Double): Tally => (x === x ? 1 : 0);
export const nanSum = (x: Double): Sum => (x === x ? x : 0);
export const nanProduct = (x: Double): Product => (x === x ? x : 1);
export const nanMin = (x: Double): Least => (x === x ? x : Infinity);
export const nanMax = (x: Double): Most => (x === x ? x : -Infinity);
export const nanHighest = (x: Double): NanArgmax => x;
export const nanLowest = (x: Double): NanArgmax => -x;
export const nanSquares = (x: Double, centre: number): Sum => (x === x ? (x - centre) * (x - centre) : 0);
