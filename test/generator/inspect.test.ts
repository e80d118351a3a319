import { truncateSync } from "node:fs";
import { zipSync } from "fflate";
import { Array1D, Array2D } from "rankwise";
import { writeNpy, writeNpz } from "rankwise/npy";
import { expect, test } from "vitest";
import { fixture, npyFile } from "../support/npy.ts";
import { cli, createProject } from "../support/project.ts";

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

/** Prints the most memory that the process held at any read of a file. */
const METER = `const fs = require("node:fs");
  const { readSync } = fs;
  let peak = 0;
  const measure = () => (peak = Math.max(peak, process.memoryUsage.rss()));
  fs.readSync = (...args) => (measure(), readSync(...args));
  require("node:module").syncBuiltinESMExports();
  process.on("exit", () => console.log("peak", measure()));`;

test.each(["False", "True"])("inspect holds little of a 400 MiB file whose fortran_order is %s", (order) => {
  const header = npyFile(`{'descr':'<f8','fortran_order':${order},'shape':(1,200,512,512)}`);
  const project = createProject({ "a.npy": header, "meter.cjs": METER });
  truncateSync(project.path("a.npy"), header.length + 400 * 2 ** 20);
  const { output } = project.node("--require", "./meter.cjs", cli, "inspect", "a.npy");
  expect(output).toContain("values  0 to 0");
  expect(Number(/peak (\d+)/.exec(output)[1])).toBeLessThan(250 * 2 ** 20);
});

test.each([false, true])("the range and the corner are gathered from all runs, with compress %s", (compress) => {
  const wide = Array2D.generate([2, 150_000], (i, j) => (i === 0 && j < 140_000 ? NaN : j - i));
  const arrays = {
    wide,
    big: Array1D.generate([140_000], (i) => 2n ** 60n - BigInt(i), { dtype: "int64" }),
    flags: Array1D.generate([2 ** 20 + 1], (i) => i === 2 ** 20, { dtype: "bool" }),
  };
  const { output } = createProject({ "a.npz": writeNpz(arrays, { compress }) }).rankwise("inspect", "a.npz");
  expect(output).toMatch(/-1 to 149999, and 140000 NaN[^]*\[ *-1 +0 +1 +2 +3 +4\]/);
  expect(output).toContain(`values  ${2n ** 60n - 139_999n} to ${2n ** 60n}\n`);
  expect(output).toContain("values  false to true\n");
});

test("a file's text is escaped wherever it is printed", () => {
  const odd = "\x1b\x7f\x9b\u202e\u2028\u{e0041}";
  const archive = zipSync(
    {
      [`damaged${odd}.npy`]: writeNpy(Array1D.zeros([100])),
      "descr.npy": npyFile("{'descr':'\\x9b\x1b','fortran_order':False,'shape':()}"),
      "syntax.npy": npyFile("{\x1b[2J\x7f}"),
    },
    { level: 0 },
  );
  archive[500] ^= 1;
  const { rankwise } = createProject({ "a.npz": archive, "b.npy": npyFile("{\x1b[2J}") });
  const escaped = "\\u001b\\u007f\\u009b\\u202e\\u2028\\udb40\\udc41";
  const outputs = [rankwise("inspect", "a.npz"), rankwise("inspect", "b.npy"), rankwise("init", "--from", "b.npy")];
  expect(outputs[0].output).toContain(`"damaged${escaped}"\n  not a valid .npz file: "damaged${escaped}.npy" fails`);
  for (const { output } of outputs) expect(output).toMatch(/^[ -~\n]*\\u001b[ -~\n]*$/);
});
