import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect } from "vitest";
import { root } from "../support/project.ts";

/** The text of a file of test/testing/specs/, whose tests any runner's globals can run. */
export const spec = (name) => readFileSync(new URL(`specs/${name}.ts`, import.meta.url), "utf8");

/** Checks a runner's report of specs/failing.ts: each test failed, and nothing of a view's layout shows. */
export function expectNoInternals(output) {
  const report = stripVTControlCharacters(output);
  expect(report).toMatch(/Tests:? +4 failed/);
  expect(report).toContain('"dtype": "int8"');
  expect(report).not.toMatch(/guard\d|stride\d|"storage"|"origin"|Rank\d/);
}

/** Installs Vitest in a project as a link, and gives a function that runs it there. */
export function linkVitest({ path, node }) {
  symlinkSync(join(root, "node_modules/vitest"), path("node_modules/vitest"), "junction");
  return (...args) => node(path("node_modules/vitest/vitest.mjs"), "run", "--maxWorkers=1", ...args);
}
