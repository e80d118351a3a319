import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { root, runScript } from "../support/project.ts";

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

test.each(["iterators", "testing"])("rankwise/%s bundles with only the runtime beside it", (entry) => {
  const folders = bundledFiles(`export * from "rankwise/${entry}";`).map((path) => path.split("/", 3).join("/"));
  expect(new Set(folders)).toEqual(new Set(["dist/src/runtime", `dist/src/${entry}`]));
});

const SCIENCE = ["linalg", "fft", "random", "image", "csv"];

test.each(["math", ...SCIENCE])(
  "a bundle of rankwise/%s holds no other entry but math, and only csv has a dependency",
  (entry) => {
    const files = bundledFiles(
      `export * from "rankwise"; export { readNpy, writeNpy } from "rankwise/npy"; export * from "rankwise/${entry}";`,
    );
    expect(
      ["math", ...SCIENCE].filter(
        (it) => it === entry || (it !== "math" && files.some((path) => path.includes(`/${it}/`))),
      ),
    ).toEqual([entry]);
    expect(files.filter((path) => !path.startsWith("dist/")).map((path) => path.split("/")[1])).toEqual(
      entry === "csv" ? ["papaparse", "ensure-string"] : [],
    );
  },
);

test("a program pays for no rank above its own", () => {
  const ranks = bundledFiles('export { Array3D } from "rankwise";').flatMap((path) => /rank(\d)/.exec(path)?.[1] ?? []);
  expect(ranks.sort()).toEqual(["1", "2", "3"]);
});

const PLUGINS = ["vite", "rollup", "esbuild", "webpack", "rspack", "rolldown", "bun", "next"];

test("each plug-in exports only its function, and none loads the compiler before a file needs it", () => {
  const script = `${PLUGINS.map((name) => `check(await import("rankwise/${name}"));`).join("")}
    function check(entry) { entry.default(); console.log(Object.keys(entry).join()); }
    const { cache } = (await import("node:module")).createRequire(process.cwd() + "/");
    const isLoaded = () => Object.keys(cache).some((path) => path.includes("ts-morph"));
    const before = isLoaded();
    await import("ts-morph");
    console.log(before, isLoaded());`;
  expect(runScript(script)).toBe(`${"default,module.exports\n".repeat(PLUGINS.length)}false true\n`);
});

test("the plug-ins' types name no other package, and hold no any", () => {
  for (const name of [...PLUGINS, "register", "options", "types"]) {
    const text = readFileSync(join(root, `dist/plugin/${name}.d.ts`), "utf8").replaceAll(/\/\*[^]*?\*\//g, "");
    expect(text, name).not.toMatch(/\bany\b|(from |import\()"(?!\.\/(options|types)\.js")/);
  }
});
