// What the speed of element access rests on. These count bytes and shapes; they time nothing.
import { expect, test } from "vitest";
import { DTYPES } from "../support/arrays.ts";
import { runScript } from "../support/project.ts";

/** The bytecode size of a method of a rank, for each dtype. */
function sizes(rank, method) {
  const script = `
    import { Array${rank}D } from "rankwise";
    for (const dtype of ${JSON.stringify(DTYPES)}) {
      const value = dtype === "bool" ? true : dtype.endsWith("int64") ? 1n : 1;
      const a = Array${rank}D.filled(Array(${rank}).fill(1), value, { dtype });
      a.${method}(...a.bases, value);
    }`;
  const output = runScript(script, "--print-bytecode", `--print-bytecode-filter=${method}`);
  const found = [...output.matchAll(/Bytecode length: (\d+)/g)].slice(-DTYPES.length).map(([, size]) => Number(size));
  expect(found).toHaveLength(DTYPES.length);
  return Object.fromEntries(DTYPES.map((dtype, n) => [dtype, found[n]]));
}

// V8 inlines up to 920 bytes into a function, and wants a fifth more than the last call's size to be free.
test.each([
  { rank: 1, reads: 11 },
  { rank: 2, reads: 9 },
  { rank: 3, reads: 7 },
  { rank: 4, reads: 4 },
])("$reads reads and a write of rank $rank fit V8's inlining budget, in every dtype", ({ rank, reads }) => {
  const [get, set] = [sizes(rank, "get"), sizes(rank, "set")];
  for (const dtype of DTYPES) expect(reads * get[dtype] + 1.2 * set[dtype], dtype).toBeLessThanOrEqual(920);
});

test("all views of a class have one hidden class, and no boxed field", () => {
  const script = `
    import { Array3D, range, View3D } from "rankwise";
    const first = Array3D.zeros([2, 2, 2]);
    const half = new Float64Array([4, 0.5])[0];
    const a = Array3D.zeros([half, range(-0, half), 2], { order: { ordering: [2, 0, 1], ascending: [false, true, false] } });
    const views = [a, a.flip(0), a.reindex(-0), a.transpose(), a.slice(range(half, 0), range.stride(-half), range()),
      a.resize([0, 1, 2]).flip(0), View3D.wrap(a.data, { shape: [1, 1, 1], strides: [-0, -0, half], offset: -0 })];
    console.log(views.every((view) => %HaveSameMap(view, first)));`;
  expect(runScript(script, "--allow-natives-syntax")).toBe("true\n");
});

test("everything works where code generation is forbidden and WebAssembly is missing", () => {
  const script = `
    import { Arena, Array3D, indices, range } from "rankwise";
    import { readNpy, writeNpy } from "rankwise/npy";
    delete globalThis.WebAssembly;
    delete globalThis.SharedArrayBuffer;
    const a = Array3D.generate([2, 3, 4], (i, j, k) => i + j + k, { allocator: new Arena(1000) });
    console.log(readNpy(writeNpy(a.clone()), Array3D)[indices[1][range][3]].toNested().join());`;
  expect(runScript(script, "--disallow-code-generation-from-strings")).toBe("4,5,6\n");
});
