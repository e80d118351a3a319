// Mistakes that only JavaScript lets through, and storage that changes under an array.
import { Array1D, Array2D, Array3D, range, View1D } from "rankwise";
import * as m from "rankwise/math";
import { expect, test } from "vitest";
import { arrayClass, expectError } from "../support/arrays.ts";

test("a mask, a list or Python's slice in brackets names the call to use", () => {
  for (const a of [Array1D.zeros([2]), Array2D.zeros([2, 2])]) {
    const fields = Object.keys(a);
    for (const key of [m.less(a, 1), [0, 1], [true, false], Int32Array.of(1, 0), "0:1", {}]) {
      expectError(() => a[key], "INVALID_ARGUMENT", "compress for a mask, or take for a list");
      expectError(() => (a[key] = 0), "INVALID_ARGUMENT", "assign or putMask");
    }
    expect([Object.keys(a), a["@@iterator"], a.then]).toEqual([fields, undefined, undefined]);
  }
});

test.each([1, 2, 4, 5, 8])("bigints as an index of rank %i get a coded error", (rank) => {
  const [a, index] = [arrayClass(rank).zeros(Array(rank).fill(1)), Array(rank).fill(0n)];
  for (const action of [() => a.get(...index), () => a.set(...index, 1), () => a.sub(0n)])
    expectError(action, "INDEX_OUT_OF_BOUNDS", "index 0n on axis 0 is not an integer");
});

const LOSSES = {
  transferred: (buffer) => structuredClone(buffer, { transfer: [buffer] }),
  shrunk: (buffer) => buffer.resize(24),
};

test.each(Object.keys(LOSSES))("every operation on a whole array refuses one whose buffer was %s", (loss) => {
  const buffer = new ArrayBuffer(32, { maxByteLength: 64 });
  const array = Array2D.wrap(new Float64Array(buffer), [2, 2]);
  const [views, good] = [[array, array.flip(0)], Array2D.filled([2, 2], 7)];
  LOSSES[loss](buffer);
  // prettier-ignore
  const actions = [
    (a) => a.fill(1), (a) => a.assign(good), (a) => good.assign(a), (a) => a.clone(), (a) => a.equals(good),
    (a) => good.compare(a), (a) => [...a.values()], (a) => [...a.entries()], (a) => [...a], (a) => a.forEach(() => {}),
    (a) => a.map(Math.abs), (a) => a.toNested(), (a) => a.toJSON(), (a) => Array2D.from(a), () => array.resize([1, 1]),
    (a) => m.add(a, good), (a) => m.add(good, a), (a) => m.add(good, good, { out: a }), (a) => m.equal(a, 0), m.sum, m.sort,
    m.cumsum, m.argmax, (a) => m.matmul(a, good), (a) => m.zip(a, 1, Math.max), (a) => m.concat([good, a]),
    (a) => m.allClose(a, 0),
  ];
  for (const a of views) {
    for (const action of actions) expectError(() => action(a), "INVALID_ARGUMENT", "transferred or shrunk");
    expect(a.toString()).toContain("[transferred or shrunk]");
  }
  expect(good.equals(Array2D.filled([2, 2], 7))).toBe(true);
});

test("an array whose storage has grown keeps its own elements", () => {
  const buffer = new ArrayBuffer(16, { maxByteLength: 64 });
  const a = Array1D.wrap(new Float64Array(buffer), [2]).fill(3);
  buffer.resize(64);
  const results = [Array1D.from(a, { dtype: "float32" }), a.clone(), m.maximum(a, a), m.sort(a), a.slice(range())];
  expect(results.map((it) => it.toNested())).toEqual(Array(5).fill([3, 3]));
});

test("a list too long for the engine is refused at once", () => {
  expectError(() => Array3D.zeros([512, 512, 512], { dtype: "uint8" }).toJSON(), "TOO_LARGE", "toJSON");
  const long = View1D.wrap(new Uint8Array(1), { shape: [2 ** 27], strides: [0] });
  expectError(() => long.toNested(), "TOO_LARGE", "toNested");
});
