// Compiles and runs the code in the docs and in the JSDoc. A comment at the end of a line is a claim:
//   expression; // 42               it has this value, where the comment is a literal
//   statement; // throws: text      it throws, and the message includes the text
//   statement; // compile error     the compiler refuses it
// A block whose first line is a comment with a file name becomes that file of the page's project.
// Vitest runs those that are tests.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { createProject, root } from "../support/project.ts";
import { linkVitest } from "../testing/runners.ts";

const read = (path) => readFileSync(join(root, path), "utf8");
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  "CHANGELOG.md",
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
].filter((path) => path.endsWith(".md"));

function withClaims(code) {
  return code
    .replace(/^(.*;) +\/\/ compile error.*$/gm, "void (() => {\n// @ts-expect-error\n$1\n});")
    .replace(
      /^(.*;) +\/\/ throws: (.*)$/gm,
      (_, line, text) => `assert.throws(() => { ${line} }, (e: Error) => e.message.includes(${JSON.stringify(text)}));`,
    )
    .replace(
      /^(?! *(?:const|let) )(.*); +\/\/ (-?[\d.]+n?|true|false|NaN|".*"|\[.*\]|\{.*\})$/gm,
      "assert.deepStrictEqual<unknown>($1, $2);",
    );
}

/** Compiles and runs `programs`, beside the other `files`. */
function expectToRun(programs, files = {}) {
  const project = createProject(files);
  programs.forEach((code, n) =>
    project.write(`src/example${n}.ts`, `import assert from "node:assert";\n${withClaims(code)}`),
  );
  project.write("src/all.ts", programs.map((_, n) => `await import("./example${n}.js");`).join("\n") + "\nexport {};");
  if (files["rankwise.config.json"]) expect(project.rankwise("generate")).toMatchObject({ status: 0 });
  const runVitest = Object.keys(files).some((name) => name.endsWith(".test.ts")) && linkVitest(project);
  expect(project.compile({ types: ["node"], skipLibCheck: true }, "typescript-7")).toBe("");
  for (const { status, output } of [project.node("build/all.js"), ...(runVitest ? [runVitest("--dir", "src")] : [])])
    expect(status, output.slice(-3000)).toBe(0);
}

test.each([...pages, "site/pages/index.md"].filter((page) => read(page).includes("```ts")))(
  "the code of %s",
  (page) => {
    const [programs, files] = [[], {}];
    for (const [, language, code] of read(page).matchAll(
      /^```(ts|jsonc)(?: twoslash)?\n(?!\{simulation)([^]*?)^```/gm,
    )) {
      const name = /^\/\/ (\S+\.(?:ts|json))\n/.exec(code)?.[1];
      if (name) files[name] = code;
      else if (language === "ts") programs.push(code);
    }
    expectToRun(programs, files);
  },
);

test("without strict, the README and the tutorial compile, and results have the same types", () => {
  const samples = ["README.md", "docs/tutorial.md"].flatMap((page) =>
    Array.from(read(page).matchAll(/^```ts\n([^]*?)^```/gm), ([, code]) => code),
  );
  const files = samples
    .filter((it) => !it.includes('from ".'))
    .map((it, n) => [`src/sample${n}.ts`, it.replace(/^.*\/\/ compile error.*$/gm, "")]);
  const calls = `import { Array2D } from "rankwise"; import * as m from "rankwise/math"; import * as image from "rankwise/image";
    const a = Array2D.zeros([2, 2], { dtype: "float32" });
    export const results = [Array2D.zeros([2, 2]), a.at([0, 0]), a.map((v) => v), m.add(a, 1), m.sum(a), m.sum(a, { axis: 0 }), m.mean(a, { axis: 1, keepDims: true }),
      m.cumsum(a, { axis: 1 }), m.median(a, { axis: 0 }), m.zerosLike(a), m.asArray(a), image.gaussianFilter(a, 1), image.sobel(a)] as const;`;
  const project = createProject({ ...Object.fromEntries(files), "src/calls.ts": calls });
  const [strict, loose] = [true, false].map((strict) => {
    expect(project.compile({ strict, declaration: true, types: ["node"], skipLibCheck: true }, "typescript-7")).toBe(
      "",
    );
    return project.read("build/calls.d.ts");
  });
  expect(loose).toBe(strict);
});

/** What the examples of an entry use beside it. */
const PRELUDES = {
  interop: `import ndarray from "ndarray"; import * as ort from "onnxruntime-web";
    import * as tf from "@tensorflow/tfjs-core"; import "@tensorflow/tfjs-backend-cpu";
    class ImageData { constructor(public data: Uint8ClampedArray<ArrayBuffer>, public width: number, public height: number) {} }`,
  zarr: 'import * as zarr from "zarrita";',
  testing: 'import { expect, test } from "vitest";',
  iterators:
    'import type { BidirectionalCursor, Cursor, OutputCursor, ReadonlyBidirectionalCursor } from "rankwise/iterators";',
};

test("the examples in the JSDoc", async () => {
  const sources = ["generated", "src", "generator"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((path) => `${folder}/${path}`),
  );
  const importOf = async (entry) => `import { ${Object.keys(await import(entry))} } from "${entry}";`;
  const [programs, files] = [[], {}];
  for (const path of sources.filter((it) => it.endsWith(".ts"))) {
    const rank = Number(/array(\d)d/.exec(path)?.[1] ?? 3);
    const blocks = Array.from(
      read(path).matchAll(/@example\n([^]*?)\*\//g),
      ([, code]) => `{\nconst a = fresh();\n{\n${code.replace(/^ *\*? ?/gm, "")}}}`,
    );
    if (blocks.length === 0) continue;
    const entry = /^(?:src\/)?(?!runtime|dynamic|generated|src)(\w+(?:\/node)?)\//.exec(path)?.[1] ?? "math";
    const entries = new Set([entry, "npy", "threads"].map((it) => `rankwise/${it}`)).add("rankwise");
    const prelude = `${(await Promise.all([...entries].map(importOf))).join("\n")}\n${PRELUDES[entry] ?? ""}
      import type { ArrayOfRank, ElementOf, Range, RankOf, ReadonlyViewOfRank, SliceOf, SubarrayOf, ViewOfRank } from "rankwise";
      const fresh = () => Array${rank}D.zeros([${[2, 3, 4, 2, 2, 2, 2, 2].slice(0, rank)}]);\n`;
    if (entry === "testing")
      files[`src/${basename(path, ".ts")}.test.ts`] = `${prelude}test("it runs", () => {${blocks.join("\n")}});`;
    else programs.push(prelude + blocks.join("\n"));
  }
  expect(programs.length).toBeGreaterThan(8);
  expectToRun(programs, files);
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)[^)]*\)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});
