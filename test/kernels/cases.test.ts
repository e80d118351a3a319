import { readFileSync } from "node:fs";
import { Arena, Array1D, lastBackend, sharedMemory } from "rankwise";
import { beforeAll, expect, test } from "vitest";
import { expectError } from "../support/arrays.ts";
import { COMPILERS, STRICTEST } from "../support/project.ts";
import { compile, crossCheck, dense } from "./harness.ts";

let modules;

beforeAll(async () => {
  const Image = {
    dtype: "uint8",
    axes: [{ name: "y", base: 1 }, { name: "x" }, { name: "channel", labels: ["r", "g", "b", "a"] }],
  };
  const files = {
    "src/constants.ts": "const HALF = 1 / 2;\nexport const GAIN = 3 * HALF;\nexport enum Side { Left, Right }",
  };
  const code = readFileSync(new URL("cases.kernel.ts", import.meta.url), "utf8");
  modules = await compile(code, { dtypes: ["float64", "int16"], arrays: { Image } }, files);
  return modules.project.remove;
});

const row = (length = 4001, valueAt = undefined) => dense("float64", [length], valueAt);
const grid = (shape = [61, 67]) => dense("float64", shape);
const on = (array, n, offset) => ({ ...array, on: n, offset });
const places = (bad) => row(2000, (n) => (n === 1500 ? bad : n % 2));

// The kernel, its arguments, what runs in an arena, and how the call ends. WebAssembly leaves errors to JavaScript.
test.each([
  ["scale", [row(), row()], "simd", "returns undefined"],
  ["scale", [dense("int16", [4001]), row(), 1000.5], "simd", "returns undefined"],
  ["scale", [dense("float32", [4001]), row()], "javascript", "returns undefined"],
  ["scale", [row(8), row(8)], "javascript", "returns undefined"],
  [
    "scale",
    [
      { ...row(), bases: -7 },
      { ...row(), bases: -7, strides: [-1], offset: 4000 },
    ],
    "webassembly",
    "returns undefined",
  ],
  ["scale", [{ ...row(), shape: [4000], offset: 1 }, on(row(4000), 0, 0)], "webassembly", "returns undefined"],
  ["scale", [{ ...row(), strides: [0] }, row()], "webassembly", "returns undefined"],
  ["scale", [row(), row(4000)], "javascript", "index 4000 on axis 0 is outside [0, 4000)"],
  ["scale", [row(0), row(0)], "javascript", "returns undefined"],
  ["scale", [row(), row(), "2"], "source", "returns undefined"],
  ["scale", [row(), 5], "source", "returns undefined"],
  ["prefixSums", [row()], "webassembly", "returns 200"],
  ["columnSums", [grid()], "simd", "returns undefined"],
  ["addRows", [grid()], "simd", "returns undefined"],
  ["addRows", [{ ...grid(), strides: [1, 1] }], "webassembly", "returns undefined"],
  ["histogram", [dense("uint32", [256]), dense("uint8", [200, 267])], "webassembly", "returns undefined"],
  [
    "histogram",
    [dense("uint32", [100]), dense("uint8", [61, 67])],
    "javascript",
    "index 100 on axis 0 is outside [0, 100)",
  ],
  ["gather", [grid([2, 2000]), grid([2000, 2]), places(-0)], "javascript", "returns undefined"],
  [
    "gather",
    [grid([2, 2000]), grid([2000, 3]), places(0.5)],
    "javascript",
    "index 0.5 on axis 0 is not an integer in [0, 2)",
  ],
  ["gather", [grid([3, 2000]), grid([2000, 2]), places(2)], "javascript", "index 2 on axis 0 is outside [0, 2)"],
  ["gather", [grid([3, 2000]), grid([2000, 2]), places(NaN)], "javascript", "index NaN"],
  ["wrapAround", [grid(), grid()], "simd", "returns undefined"],
  ["borders", [grid(), grid()], "simd", "returns undefined"],
  ["triangle", [row(99), row(99)], "webassembly", "returns undefined"],
  ["upper", [grid([90, 90])], "webassembly", "returns undefined"],
  ["tiled", [grid(), grid(), 16], "simd", "returns undefined"],
  ["tiled", [grid([3, 3]), grid(), 16], "javascript", "throws RangeError undefined: the heights differ"],
  ["tiled", [grid(), grid(), 2.5], "javascript", "returns undefined"],
  ["pairs", [row(8000)], "webassembly", "returns undefined"],
  ["pairs", [row(8001)], "javascript", "index 8001"],
  ["optional", [row(), row(1), false], "javascript", "returns undefined"],
  ["optional", [row(), row(), true], "simd", "returns undefined"],
  ["optional", [row(), row(9), true], "javascript", "index 9"],
  ["fromBelow", [row(), 1], "simd", "returns undefined"],
  ["fromBelow", [row(), 0], "javascript", "returns undefined"],
  ["find", [grid(), 100], "javascript", "returns true"],
  ["find", [grid(), -1], "javascript", "returns false"],
  ["escapeTime", [dense("uint8clamped", [41, 61])], "simd", "returns undefined"],
  ["waves", [row(), 0.3], "javascript", "returns undefined"],
  ["decay", [row(), 0.3], "simd", "returns undefined"],
  ["weigh", [dense("uint8", [31, 67]), dense("uint8", [31, 67, 3])], "simd", "returns undefined"],
  ["weigh", [dense("uint8", [31, 67]), dense("uint8", [31, 67, 6])], "simd", "returns undefined"],
])("%s, case %#, matches its source", (name, args, backend, outcome) => {
  const forbidden = backend === "source" ? backend : "javascript";
  expect(crossCheck(modules, name, args)).toMatchObject({
    arena: backend,
    forbidden,
    outcome: expect.stringContaining(outcome),
  });
});

test("a named array keeps its bases, and its errors name the axis", () => {
  const { compiled, source } = modules;
  const make = () =>
    compiled.classes.Image.generate({ y: 160, x: 50 }, (y, x, c) => (c > 0 ? y + x : y === 30 ? 9 : x % 3), {
      allocator: new Arena(32_000),
    });
  const [ours, theirs] = [make(), make()];
  expectError(() => source.default(theirs), "INDEX_OUT_OF_BOUNDS");
  expectError(() => compiled.default(ours), "INDEX_OUT_OF_BOUNDS", "index 9 on axis channel is outside [0, 4)");
  expect([lastBackend(), ours.equals(theirs)]).toEqual(["javascript", true]);
  expect([compiled.default(ours.fill(0)), lastBackend()]).toEqual([50, "webassembly"]);
  const turned = ours.transpose("x", "y", "channel");
  expectError(() => compiled.default(turned), "INDEX_OUT_OF_BOUNDS", "on axis y");
  expect(lastBackend()).toBe("javascript");
});

test("ordinary arrays are copied only where that pays and is safe", () => {
  const { scale, triangle } = modules.compiled;
  const ranOn = (kernel, ...args) => (kernel(...args), lastBackend());
  const vector = (options) => Array1D.filled([500], 1, options);
  const both = vector();
  expect(ranOn(triangle, vector(), vector())).toBe("webassembly");
  expect(ranOn(scale, Array1D.zeros([1e5]), Array1D.zeros([1e5]))).toBe("javascript");
  expect(ranOn(triangle, both, both)).toBe("javascript");
  expect(ranOn(triangle, vector({ allocator: sharedMemory }), vector())).toBe("webassembly");
});

test("every call shares one scratch memory, which never grows", () => {
  const { Memory } = WebAssembly;
  const made = [];
  modules.compiled.triangle(Array1D.zeros([500]), Array1D.zeros([500]));
  WebAssembly.Memory = function (limits) {
    made.push(limits);
    return new Memory(limits);
  };
  try {
    for (const size of [600, 3000, 700]) modules.compiled.triangle(Array1D.zeros([size]), Array1D.zeros([size]));
  } finally {
    WebAssembly.Memory = Memory;
  }
  expect([lastBackend(), made]).toEqual(["webassembly", []]);
});

test("SIMD may read past the last byte of a full arena", () => {
  const allocator = new Arena(65536);
  const { Array2D, Array3D } = modules.compiled.classes;
  const out = Array2D.zeros([128, 128], { dtype: "uint8", allocator });
  modules.compiled.weigh(out, Array3D.filled([128, 128, 3], 8, { dtype: "uint8", allocator }));
  expect([lastBackend(), allocator.available, out.get(127, 127)]).toEqual(["simd", 0, 8]);
});

test("the output has the source's exports", () => {
  expect(Object.keys(modules.compiled).filter((name) => name !== "classes")).toEqual(Object.keys(modules.source));
  expect([modules.compiled.SIZE, modules.compiled.scale.length]).toEqual([3, modules.source.scale.length]);
});

test.each(COMPILERS)("the output has the source's types on %s", (compiler) => {
  const main = `import { Array1D } from "rankwise";
    import { find, prefixSums } from "./arrays/kernels/test.js";
    export const sum: number = prefixSums(Array1D.zeros([1]));
    // @ts-expect-error: a wrong rank
    find(Array1D.zeros([1]), 0);`;
  modules.project.write("src/main.ts", main);
  expect(
    modules.project.compile({ ...STRICTEST, erasableSyntaxOnly: false, noEmit: true, skipLibCheck: true }, compiler),
  ).toBe("");
});
