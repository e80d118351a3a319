// Generated code, compiled and run as a user's project would.
import { generate } from "rankwise/generator";
import { expect, test } from "vitest";
import { COMPILERS, createProject, STRICTEST } from "../support/project.ts";

async function project(config, main) {
  const made = createProject({ "src/main.ts": main });
  await generate({ out: "src/arrays", ...config }, { root: made.folder });
  return made;
}

const MAIN = `
  import * as own from "rankwise";
  import { readNpy, writeNpy } from "rankwise/npy";
  import { Array3D, indices, range, type View2D } from "./arrays/index.js";
  const a = Array3D.generate([2, 3, 4], (i, j, k) => 100 * i + 10 * j + k, { dtype: "float32" });
  export const loaded = readNpy(writeNpy(a), Array3D, "float32");
  export const plane: View2D<number, Float32Array> = loaded[indices[range]![2]![range]!]!;
  export const asOwn: own.Array3D<number, Float32Array> = a;
  export const readOnly: own.ReadonlyView2D = plane;
  export const back: View2D = own.Array2D.zeros([1, 1]);
  const copy = own.Array2D.zeros([2, 4]).assign(plane);
  console.log(copy.get(1, 3), plane.equals(copy), a instanceof own.Array3D, plane.map(() => 300, { dtype: "uint8" }).get(0, 0));
  try {
    // @ts-expect-error: float64 is not generated
    Array3D.zeros([1, 1, 1]);
  } catch (error) {
    console.log((error as Error).message);
  }`;
const PRINTS =
  '123 true true 44\ndtype "float64" is not one of uint8, float32; add it to "dtypes" and generate again\n';
const CONFIG = { ranks: [3], dtypes: ["float32", "uint8"] };

test.each(COMPILERS)("generated classes compile strictly on %s, and mix with the package's own", async (compiler) => {
  const { compile, node } = await project(CONFIG, MAIN);
  expect(compile(STRICTEST, compiler)).toBe("");
  expect(node("build/main.js").output).toBe(PRINTS);
});

test("imports can end in .ts", async () => {
  const { compile, node, read } = await project(
    { ...CONFIG, importExtension: ".ts" },
    MAIN.replace("index.js", "index.ts"),
  );
  expect(read("src/arrays/index.ts")).toContain('"./array3d.ts"');
  expect(compile({ ...STRICTEST, rewriteRelativeImportExtensions: true })).toBe("");
  expect(node("build/main.js").output).toBe(PRINTS);
});

test("imports can have no extension, under bundler resolution", async () => {
  const { compile, read } = await project({ ...CONFIG, importExtension: "none" }, MAIN.replace("/index.js", ""));
  expect(read("src/arrays/index.ts")).toContain('"./array3d"');
  expect(compile({ ...STRICTEST, module: "preserve", moduleResolution: "bundler", noEmit: true })).toBe("");
});

test.each([
  ["bool", "true"],
  ["generic", '"x"'],
  ["uint64", "5n"],
])("%s alone compiles and runs", async (dtype, value) => {
  const main = `import { Array2D } from "./arrays/index.js";
    console.log(Array2D.filled([1, 2], ${value}, { dtype: "${dtype}" }).transpose().clone().get(1, 0) === ${value});`;
  const { compile, node } = await project({ ranks: [2], dtypes: [dtype] }, main);
  expect([compile(STRICTEST), node("build/main.js").output]).toEqual(["", "true\n"]);
});

test("rank 16 is exactly typed, and runs", async () => {
  const main = `import { Array16D, indices, range } from "./arrays/index.js";
    const a = Array16D.generate([${"2, ".repeat(16)}], (...index) => index.reduce((sum, i) => 2 * sum + i));
    const rank: 15 = a[indices[1]${"[range]".repeat(15)}].rank;
    console.log(rank, a.transpose().slice(range(), ${"1, ".repeat(15)}).toNested().join());`;
  const { compile, node } = await project({ ranks: [16], dtypes: ["float64"] }, main);
  expect([compile(), node("build/main.js").output]).toEqual(["", "15 65534,65535\n"]);
});
