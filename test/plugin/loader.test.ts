import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";
import { APP, expectReport } from "./app.ts";
import { SWEEP } from "./sweep.ts";

/** Hooks that refuse to load TypeScript. Those registered later, and what they import, pass through them. */
const WITHOUT_TYPESCRIPT = {
  "refuse.js": 'import { register } from "node:module";\nregister("./hooks.js", import.meta.url);',
  "hooks.js": `export function resolve(specifier, context, next) {
    if (specifier === "ts-morph") throw new Error("TypeScript was loaded");
    return next(specifier, context);
  }`,
};

test("the loader runs an app, and loads TypeScript again only once a file has changed", () => {
  const project = createProject({ ...APP, ...WITHOUT_TYPESCRIPT });
  const run = (...flags) => project.node(...flags, "--import", "rankwise/register", "src/main.ts").output;
  expectReport(run());
  expectReport(run("--import", "./refuse.js"));
  project.write("tsconfig.json", { ...APP["tsconfig.json"], exclude: [] });
  expect(run("--import", "./refuse.js")).toContain("TypeScript was loaded");
});

test("without WebAssembly, the loader compiles to JavaScript, and a later run with it is not held to that", () => {
  const project = createProject(SWEEP);
  const run = (...flags) => project.node(...flags, "--import", "rankwise/register", "src/main.js").output;
  expect(run("--jitless")).toMatch(/^16 javascript$/m);
  expect(run()).toBe("16 simd\n");
});
