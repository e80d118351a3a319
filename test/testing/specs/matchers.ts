import { Array1D, Array2D, range } from "rankwise";
import { add } from "rankwise/math";
import { arrayEquality, matchers } from "rankwise/testing";
import { Array2D as Generated } from "./arrays/index.js";

expect.extend(matchers);
expect.addEqualityTesters([arrayEquality]);

// prettier-ignore
const ROWS = [[1, 2], [3, 4]];
const m = Array2D.from(ROWS);

test("the matchers assert, also with not and resolves", async () => {
  expect(m).toEqualArray(ROWS);
  expect(m).not.toEqualArray(m.transpose());
  expect(m.slice(range(), 0)).toBeCloseToArray([1.01, 3], { atol: 0.1 });
  expect(m.slice(range(), 0)).not.toBeCloseToArray(Float32Array.of(1.01, 3), 2);
  expect(add(m, 1).sub(0)).toEqualArray([2, 3]);
  await expect(Promise.resolve(m)).resolves.toEqualArray(m);
  expect(() => expect(m).toEqualArray(m.transpose())).toThrow("first differ at index [0, 1]: expected 3, got 2");
});

test("the matchers are asymmetric ones too, and take others as elements", () => {
  expect({ m }).toEqual({ m: expect.toEqualArray(ROWS) });
  expect({ m }).toEqual({ m: expect.not.toBeCloseToArray(m.flip(0)) });
  expect([null, m]).toEqual(expect.arrayContaining([expect.toBeCloseToArray(m, 3)]));
  expect(m.sub(0)).toEqualArray([1, expect.any(Number)]);
  expect(m.sub(0)).not.toEqualArray([1, expect.any(String)]);
});

test("objects in a generic array are compared as by toEqual", () => {
  const sets = Array1D.wrap([{ of: new Set([1]) }], [1]);
  expect(sets).toEqualArray([{ of: new Set([1]) }]);
  expect(sets).not.toEqualArray([{ of: new Set([2]) }]);
  expect(sets).toEqual(Array1D.wrap([{ of: new Set([1]) }], [1]));
  expect(sets).not.toEqual(Array1D.wrap([{ of: new Set([2]) }], [1]));
});

test("with the tester, arrays of any class and layout go by dtype, shape and elements", () => {
  expect(Generated.from(ROWS)).toStrictEqual(m);
  expect({ m: m.flip(0).clone().flip(0), more: 1 }).toMatchObject({ m });
  expect(m.slice(range(0, 0), range())).toEqual(Array2D.zeros([0, 2]));
  expect(Array2D.zeros([0, 3])).not.toEqual(Array2D.zeros([0, 2]));
  expect(Array2D.from(ROWS, { dtype: "int8" })).not.toEqual(m);
  expect(m.transpose()).not.toEqual(m);
});

test("mistakes do not compile, and are refused", () => {
  // @ts-expect-error: no array
  expect(() => expect(m).toEqualArray(1)).toThrow("nested lists");
  // @ts-expect-error: no tolerance
  expect(() => expect(m).toBeCloseToArray(m, { atol: "1" })).toThrow("atol");
  // @ts-expect-error: no array
  expect(() => expect(m).toEqual(expect.toEqualArray("m"))).toThrow("nested lists");
});
