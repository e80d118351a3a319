// Each of these fails, so that the runner's report can be read.
import { Array2D } from "rankwise";

const m = Array2D.generate([2, 2], (i, j) => 2 * i + j);

test("elements", () => expect(m.transpose()).toEqual(m));
test("inside an object", () => expect({ m: m.flip(1) }).toStrictEqual({ m }));
test("dtypes", () => expect(Array2D.from(m, { dtype: "int8" })).toEqual(m));
test("shapes", () => expect(Array2D.zeros([0, 3])).toEqual(Array2D.zeros([0, 2])));
