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
