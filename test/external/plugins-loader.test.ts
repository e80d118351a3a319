// `node --import rankwise/register`, from the packed package.
import { execFile } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { promisify } from "node:util";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { APP, expectReport, helper } from "../plugin/app.ts";
import { installedProject } from "../support/installed.ts";

const OURS = ["--import", "rankwise/register"];
const TSX = ["--import", "tsx"];
const CACHE = "node_modules/.cache/rankwise";

let project;
beforeAll(() => void (project = installedProject({}, { packages: ["tsx"], kept: true })));
afterAll(() => project.remove());
beforeEach(() => Object.entries(APP).forEach(([path, text]) => project.write(path, text)));

async function run(args, env = {}) {
  const options = { cwd: project.folder, env: { ...process.env, ...env } };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, options);
  return stdout + stderr;
}

test.each([
  ["alone", OURS],
  ["after tsx", [...TSX, ...OURS]],
  ["before tsx", [...OURS, ...TSX]],
])("%s, it compiles an app, and sees an edit of an inlined helper", async (_, flags) => {
  project.write("src/helper.ts", `${helper()}console.log("helper ran");`);
  const output = await run([...flags, "src/main.ts"]);
  expectReport(output);
  expect(output.match(/helper ran/g)).toHaveLength(1);
  project.write("src/helper.ts", helper(3));
  expectReport(await run([...flags, "src/main.ts"]), { total: "288 compiled" });
});

test("runs at once share a cache, and a damaged or unusable one does no harm", async () => {
  rmSync(project.path(CACHE), { recursive: true, force: true });
  for (const output of await Promise.all([1, 2].map(() => run([...OURS, "src/main.ts"])))) expectReport(output);
  const names = readdirSync(project.path(CACHE));
  expect(names).toHaveLength(10);
  names.forEach((name, n) => project.write(`${CACHE}/${name}`, n % 2 ? "null" : '{"key'));
  expectReport(await run([...OURS, "src/main.ts"]));
  expectReport(await run([...OURS, "src/main.ts"], { RANKWISE_CACHE: "package.json/below-a-file" }));
});

test("explain prints from the cache too, and follows a type of another file", async () => {
  project.write("src/grid.ts", "export type Grid = { get(y: number, x: number): number };");
  project.write(
    "src/sum.ts",
    `import type { Grid } from "./grid.js";
    export function sum(a: Grid) { let s = 0; for (let i = 0; i < 99; i++) s += a.get(i, i); return s; }`,
  );
  const explain = () => run([...OURS, "src/sum.ts"], { RANKWISE_EXPLAIN: "1" });
  expect(await explain()).toBe("");
  project.write("src/grid.ts", 'export type Grid = import("rankwise").Array2D<number, Float64Array>;');
  expect(await run([...OURS, "src/sum.ts"])).toBe("");
  expect(await explain()).toMatch(/^src\/sum\.ts:2: loop: /);
});

test("it runs enums, parameter properties, and imports without an extension", async () => {
  project.write("src/kinds/index.ts", "export enum Kind { A = 4 }\nexport interface Shape {}");
  project.write("src/box.mts", "export class Box { constructor(readonly size: number) {} }");
  project.write(
    "src/syntax.ts",
    'import { Kind, Shape } from "./kinds";\nimport { Box } from "./box.mjs";\nconst b: Shape = new Box(Kind.A);\nconsole.log(JSON.stringify(b));',
  );
  expect(await run([...OURS, "src/syntax.ts"])).toBe('{"size":4}\n');
});

test("a syntax error and a missing import name their place", async () => {
  project.write("src/broken.ts", `${APP["src/total.ts"]}const a = ;`);
  await expect(run([...OURS, "src/broken.ts"])).rejects.toThrow(/SyntaxError.*broken\.ts:15:11/);
  project.write("src/lost.ts", 'import "./missing.js";');
  await expect(run([...OURS, "src/lost.ts"])).rejects.toThrow(/Cannot find module .*missing\.js/);
});

test("a helper that node:test mocks is called", async () => {
  project.write(
    "src/mocked.js",
    `import { mock } from "node:test";
    mock.module("./double.js", { namedExports: { weigh: () => 1 } });
    await import("./main.ts");`,
  );
  project.write("src/double.js", "export function weigh(value) { return value * 2; }");
  project.write("src/total.ts", APP["src/total.ts"].replace("./helper.js", "./double.js"));
  expectReport(await run([...OURS, "src/main.ts"]));
  const output = await run(["--experimental-test-module-mocks", ...OURS, "src/mocked.js"]);
  expectReport(output, { total: "64 compiled" });
});
