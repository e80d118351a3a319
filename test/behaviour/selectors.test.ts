import {
  Array1D,
  Array2D,
  Array3D,
  Array8D,
  extents,
  fromEnd,
  indices,
  newAxis,
  range,
  rangeOn,
  rest,
  View2D,
} from "rankwise";
import { expect, test } from "vitest";

const make = () => Array3D.generate([2, range(1, 4), range(-2, 2)], (i, j, k) => 100 * i + 10 * j + k);
const FORMS = {
  slice: (a, selectors) => a.slice(...selectors),
  call: (a, selectors) => a[indices(...selectors)],
  chain: (a, selectors) => a[selectors.reduce((chain, it) => chain[it], indices)],
};
const codeOf = (code) => expect.objectContaining({ code });

// prettier-ignore
const CASES = [
  ["rest first", [rest, 0], [[10, 20, 30], [110, 120, 130]]],
  ["rest between", [1, rest, -2], [108, 118, 128]],
  ["rest of no axes", [1, 2, rest, 1], 121],
  ["fromEnd on each base", [fromEnd(2), fromEnd(1), fromEnd(4)], 28],
  ["a negative number beside fromEnd", [fromEnd(1), 1, -1], 109],
  ["the interior", [0, 1, range(-1, fromEnd(1))], [9, 10]],
  ["both ends from the end", [0, 1, range(fromEnd(2), fromEnd(0))], [10, 11]],
  ["downward", [0, range(fromEnd(1), undefined, -2), 0], [30, 10]],
  ["after and through", [0, 1, range().after(fromEnd(4)).through(fromEnd(2))], [9, 10]],
  ["a shift", [0, 1, range(fromEnd(2), fromEnd(0)).shift(-1)], [9, 10]],
  ["newAxis around an element", [newAxis, 1, 1, 1, newAxis], [[111]]],
  ["newAxis between", [rest, newAxis, 3, 0], [[30], [130]]],
];

test.each(Object.keys(FORMS).flatMap((form) => CASES.map((row) => [form, ...row])))(
  "%s: %s",
  (form, _, selectors, expected) => {
    const part = FORMS[form](make(), selectors);
    expect(part.toNested?.() ?? part).toEqual(expected);
    expect(part.bases?.filter(Boolean) ?? []).toEqual([]);
  },
);

test.each(Object.keys(FORMS))("%s: a view of a higher rank shares the elements", (form) => {
  const a = Array1D.from([1, 2], { dtype: "int8" });
  const raised = FORMS[form](a, [newAxis, rest, newAxis]);
  raised.set(0, 1, 0, 9);
  expect([raised.shape, raised.dtype, a.toNested()]).toEqual([[1, 2, 1], "int8", [1, 9]]);
  expect(FORMS[form](Array1D.zeros([0]), [rest, newAxis])).toBeInstanceOf(View2D);
});

test.each(Object.keys(FORMS))("%s: mistakes have their codes", (form) => {
  const slicing =
    (...selectors) =>
    () =>
      FORMS[form](make(), selectors);
  expect(slicing(rest, rest)).toThrow("rest may stand only once");
  expect(slicing(rest, 0, 1, 0, 0)).toThrow(codeOf("RANK_MISMATCH"));
  expect(slicing(newAxis, 0, 1)).toThrow(codeOf("RANK_MISMATCH"));
  expect(slicing(rest, fromEnd(0))).toThrow(codeOf("INDEX_OUT_OF_BOUNDS"));
  expect(slicing(rest, fromEnd(5))).toThrow(codeOf("INDEX_OUT_OF_BOUNDS"));
  expect(slicing(rest, range(fromEnd(5), 0))).toThrow(codeOf("RANGE_OUT_OF_BOUNDS"));
  expect(() => FORMS[form](Array8D.zeros(Array(8).fill(1)), [newAxis, rest])).toThrow("rank 9, which is not generated");
});

test("a marker is refused where it has no meaning", () => {
  expect(() => fromEnd(0.5)).toThrow("fromEnd takes an integer, got 0.5");
  expect(() => range(0, rest)).toThrow(codeOf("INVALID_RANGE"));
  expect(() => range(0, fromEnd(1)).bounds).toThrow("fromEnd needs an axis: use rangeOn");
  expect(() => Array1D.zeros([range(-3, fromEnd(1))])).toThrow(codeOf("INVALID_SHAPE"));
  expect(() => Array1D.zeros(extents(rest))).toThrow(codeOf("INVALID_ARGUMENT"));
  expect(() => Array1D.zeros([2])[fromEnd(1)]).toThrow(codeOf("INVALID_ARGUMENT"));
});

test("extents can be called", () => {
  const a = Array2D.zeros(extents(3, range(1, 5)));
  expect([a.shape, a.bases]).toEqual([
    [3, 4],
    [0, 1],
  ]);
});

test("a range's size and ends on an axis are those of the slice", () => {
  const a = Array1D.generate([range(-2, 5)], (i) => i);
  for (const first of [undefined, -1, 3, fromEnd(2)])
    for (const limit of [undefined, -2, 4, fromEnd(1)])
      for (const step of [1, 3, -1, -2]) {
        const open = range(first, limit, step);
        const [closed, taken] = [rangeOn(open, a.extents[0]), a.slice(open).toNested()];
        expect(Array.from({ length: closed.size }, (_, n) => closed.bounds.start + n * step)).toEqual(taken);
        expect(open.size).toBe(first !== undefined && typeof first === typeof limit ? taken.length : undefined);
      }
  expect(rangeOn(range(), 3).bounds).toEqual({ start: 0, finish: 3, stride: 1 });
});
