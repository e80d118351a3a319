import { Array1D, Array2D } from "rankwise";
import { writeNpy, writeNpz } from "rankwise/npy";
import { expect, test } from "vitest";
import { fixture } from "../support/npy.ts";
import { createProject } from "../support/project.ts";

const grid = Array2D.generate([5, 7], (i, j) => (j === 6 ? NaN : 10 * i - j), { dtype: "float32", order: "fortran" });

test("inspect prints the dtype, shape, order, range of values and a corner", () => {
  const { rankwise } = createProject({
    "a.npy": writeNpy(grid),
    "b.npz": fixture("deflated.npz"),
    "c.npy": fixture("scalar.npy"),
    "d.npy": "text",
  });
  expect(rankwise("inspect", "a.npy").output).toBe(`a.npy
  dtype   float32
  shape   [5, 7]
  order   fortran
  values  -5 to 40, and 5 NaN
  corner  [4, 6]
  [[ 0 -1 -2 -3 -4 -5]
   [10  9  8  7  6  5]
   [20 19 18 17 16 15]
   [30 29 28 27 26 25]]
`);
  expect(rankwise("inspect", "b.npz").output).toMatch(
    /5 members[^]*"cube"[^]*0 to 23[^]*value {3}0.25[^]*"words"\n.*holds strings[^]*false to true/,
  );
  expect(rankwise("inspect", "c.npy").output).toContain("value   0.25");
  expect(rankwise("inspect", "d.npy")).toEqual({ status: 2, output: expect.stringContaining("not a valid .npy file") });
  expect(rankwise("inspect")).toEqual({ status: 2, output: expect.stringContaining("needs a file") });
});

test("init --from declares a named array that generates, under a name that is free", () => {
  const archive = writeNpz({
    "2d scan": grid,
    range: Array1D.zeros([2]),
    "Range!": Array1D.zeros([3], { dtype: "int64" }),
  });
  const { rankwise, read } = createProject({ "a.npz": archive });
  expect(rankwise("init", "--from", "a.npz").status).toBe(0);
  const { arrays } = JSON.parse(read("rankwise.config.json"));
  expect(Object.keys(arrays)).toEqual(["Data2dScan", "Range_2", "Range_3"]);
  expect(arrays.Data2dScan).toEqual({
    dtype: "float32",
    order: "fortran",
    axes: [
      { name: "axis0", extent: 5 },
      { name: "axis1", extent: 7 },
    ],
  });
  expect(rankwise("generate").status).toBe(0);
});
