// Compiles and runs the code in the docs and in the JSDoc. A comment at the end of a line is a claim:
//   expression; // 42               it has this value, where the comment is a literal
//   statement; // throws: text      it throws, and the message includes the text
//   statement; // compile error     the compiler refuses it
// A block whose first line is a comment with a file name becomes that file of the page's project.
// Vitest runs those that are tests.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as rankwise from "rankwise";
import * as csv from "rankwise/csv";
import * as fft from "rankwise/fft";
import * as image from "rankwise/image";
import * as iterators from "rankwise/iterators";
import * as linalg from "rankwise/linalg";
import * as math from "rankwise/math";
import * as random from "rankwise/random";
import { expect, test } from "vitest";
import { createProject, root } from "../support/project.ts";
import { linkVitest } from "../testing/runners.ts";

const ENTRIES = { csv, fft, image, iterators, linalg, math, random };

const read = (path) => readFileSync(join(root, path), "utf8");
const pages = ["README.md", "CONTRIBUTING.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith(".md"),
);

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
  expect(project.compile({ types: ["node"], skipLibCheck: true })).toBe("");
  expect(project.node("build/all.js")).toMatchObject({ status: 0 });
  if (runVitest) expect(runVitest("--dir", "src")).toMatchObject({ status: 0 });
}

test.each(pages.filter((page) => read(page).includes("```ts")))("the code of %s", (page) => {
  const [programs, files] = [[], {}];
  for (const [, language, code] of read(page).matchAll(/^```(ts|jsonc)\n([^]*?)^```/gm)) {
    const name = /^\/\/ (\S+\.(?:ts|json))\n/.exec(code)?.[1];
    if (name) files[name] = code;
    else if (language === "ts") programs.push(code);
  }
  expectToRun(programs, files);
});

test("the examples in the JSDoc", () => {
  const sources = ["generated", "src"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((path) => `${folder}/${path}`),
  );
  const programs = sources.flatMap((path) => {
    const examples = path.endsWith(".ts") ? [...read(path).matchAll(/@example\n([^]*?)\*\//g)] : [];
    const rank = Number(/array(\d)d/.exec(path)?.[1] ?? 3);
    const entry = Object.keys(ENTRIES).find((it) => path.startsWith(`src/${it}/`)) ?? "math";
    const prelude = `import { ${Object.keys(rankwise)} } from "rankwise";
      import { ${Object.keys(ENTRIES[entry])} } from "rankwise/${entry}";
      import { fromJson, fromMessage, toMessage } from "rankwise/interop";
      import { inspectNpy, readNpy, readNpyComplex, readNpz, writeNpy, writeNpz } from "rankwise/npy";
      import { lastThreads, startThreads } from "rankwise/threads";
      const fresh = () => Array${rank}D.zeros([${[2, 3, 4, 2, 2, 2, 2, 2].slice(0, rank)}]);`;
    const blocks = examples.map(([, code]) => `{\nconst a = fresh();\n{\n${code.replace(/^ *\*? ?/gm, "")}}}`);
    return blocks.length > 0 ? [prelude, ...blocks].join("\n") : [];
  });
  expect(programs.length).toBeGreaterThan(8);
  expectToRun(programs);
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)[^)]*\)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});
