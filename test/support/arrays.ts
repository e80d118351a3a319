import fc from "fast-check";
import * as rankwise from "rankwise";
import { expect } from "vitest";

export const NUMBER_STORAGES = {
  int8: Int8Array,
  uint8: Uint8Array,
  uint8clamped: Uint8ClampedArray,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};
export const NUMBER_DTYPES = Object.keys(NUMBER_STORAGES);
export const DTYPES = [...NUMBER_DTYPES, "int64", "uint64", "bool", "generic"];
export const RANKS = [1, 2, 3, 4, 5, 6, 7, 8];

export const arrayClass = (rank) => rankwise[`Array${rank}D`];
export const viewClass = (rank) => rankwise[`View${rank}D`];
export const extentsOf = (shape, bases) =>
  shape.map((extent, axis) => rankwise.range(bases[axis], bases[axis] + extent));
export const count = (shape) => shape.reduce((a, b) => a * b, 1);
export const upTo = (length) => Array.from({ length }, (_, n) => n);

/** A value that a dtype holds exactly, and that differs between nearby `n`. */
export function valueOf(dtype, n) {
  if (dtype === "bool") return (n * n + (n >> 2)) % 3 === 0;
  if (dtype === "generic") return `cell ${n}`;
  return dtype.endsWith("int64") ? BigInt(n) + 2n ** 60n : n % 127;
}

/** Asserts that `action` throws one of our errors, with this code and message. */
export function expectError(action, code, message = "") {
  let error;
  try {
    action();
  } catch (thrown) {
    error = thrown;
  }
  expect(error, `expected ${code} from ${action}`).toMatchObject({ code });
  expect(error instanceof RangeError || error instanceof TypeError).toBe(true);
  expect(error.message).toMatch(message);
}

/** Checks a property with a fixed seed. */
export function holds(arbitraries, predicate, numRuns = 300) {
  fc.assert(
    fc.property(...arbitraries, (...values) => void predicate(...values)),
    { seed: 20261224, numRuns },
  );
}

export const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });
export const permutation = (rank) => fc.shuffledSubarray(upTo(rank), { minLength: rank });
export const anyBases = (rank) => listOf(fc.integer({ min: -3, max: 3 }), rank);

export function anyShape(rank) {
  const extent = fc.integer({ min: 1, max: rank <= 2 ? 9 : rank <= 4 ? 4 : 2 });
  return listOf(fc.oneof({ arbitrary: extent, weight: 10 * rank }, { arbitrary: fc.constant(0), weight: 1 }), rank);
}

export function anyOrder(rank) {
  const general = fc.record(
    { ordering: permutation(rank), ascending: listOf(fc.boolean(), rank) },
    { noNullPrototype: true },
  );
  return fc.oneof(fc.constantFrom("c", "fortran"), general);
}

/** The description of an array of any rank, dtype, shape, bases and order. */
export const anySpec = fc.constantFrom(...RANKS).chain((rank) =>
  fc.record({
    dtype: fc.constantFrom(...DTYPES),
    shape: anyShape(rank),
    bases: anyBases(rank),
    order: anyOrder(rank),
  }),
);

/** The array of a description, whose elements are `valueOf` 0, 1, 2, … in index order. */
export function build({ dtype, shape, bases, order }, first = 0) {
  let n = first;
  return arrayClass(shape.length).generate(extentsOf(shape, bases), () => valueOf(dtype, n++), { dtype, order });
}
