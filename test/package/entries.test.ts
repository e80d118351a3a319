import { spawnSync } from "node:child_process";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { root } from "../support/project.ts";

function bundledFiles(contents) {
  const { metafile } = buildSync({
    stdin: { contents, resolveDir: root },
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  return Object.entries(Object.values(metafile.outputs)[0].inputs).flatMap(([path, { bytesInOutput }]) =>
    bytesInOutput ? path : [],
  );
}

test("the arrays, math and files bundle for a browser, with no dependency and no generator", () => {
  const files = bundledFiles(
    'export * from "rankwise"; export { readNpy, writeNpy } from "rankwise/npy"; export * from "rankwise/interop"; export * from "rankwise/math";',
  );
  expect(files.filter((path) => !/^dist\/(src|generated)\//.test(path))).toEqual([]);
  expect(files).toContain("dist/generated/classes/rank8.js");
});

test("a program pays for no rank above its own", () => {
  const ranks = bundledFiles('export { Array3D } from "rankwise";').flatMap((path) => /rank(\d)/.exec(path)?.[1] ?? []);
  expect(ranks.sort()).toEqual(["1", "2", "3"]);
});

test("the example of npm start slices its own file, or a given one, and explains a wrong one", () => {
  const start = (...args) =>
    spawnSync(process.execPath, ["scripts/start.js", ...args], { cwd: root, encoding: "utf8" });
  expect(start().stdout).toMatch(/float32, shape 9 × 9 × 5[^]*View2D float32 \[9, 9\][^]*max 10,/);
  expect(start(`${root}test/npy/fixtures/version-2.npy`).stdout).toContain("min 2, max 22, mean 12, NaNs 0");
  expect(start(`${root}test/npy/fixtures/vector.npy`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("expected rank 3"),
  });
});
