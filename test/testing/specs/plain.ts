import { Array1D, Array2D, range } from "rankwise";
import { Array2D as Generated } from "./arrays/index.js";

// prettier-ignore
const ROWS = [[1, 2], [3, 4]];
const m = Array2D.from(ROWS);

test("with no setup, toEqual goes by dtype, shape and elements, whatever the layout", () => {
  expect(Array2D.from(ROWS, { order: "fortran" }).reindex(1)).toEqual(m);
  expect({ column: m.slice(range(), 1) }).toStrictEqual({ column: Array1D.from([2, 4]) });
  expect(Generated.from(ROWS).flip(0).clone().flip(0)).toEqual(Generated.from(ROWS));
  expect(m.transpose()).not.toEqual(m);
  expect(Array2D.from(ROWS, { dtype: "int8" })).not.toEqual(m);
  expect(m.reshape([1, 4])).not.toEqual(m);
  expect(Array2D.zeros([0, 2])).toEqual(Array2D.zeros([0, 2]));
  expect(Array2D.zeros([0, 2])).not.toEqual(Array2D.zeros([0, 3]));
  expect(JSON.stringify(m)).toBe('{"dtype":"float64","shape":[2,2],"bases":[0,0],"data":[1,2,3,4]}');
});
