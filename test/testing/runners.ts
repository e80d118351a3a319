import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root } from "../support/project.ts";

/** The text of a file of test/testing/specs/, whose tests any runner's globals can run. */
export const spec = (name) => readFileSync(new URL(`specs/${name}.ts`, import.meta.url), "utf8");

/** Installs Vitest in a project as a link, and gives a function that runs it there. */
export function linkVitest({ path, node }) {
  symlinkSync(join(root, "node_modules/vitest"), path("node_modules/vitest"), "junction");
  return (...args) => node(path("node_modules/vitest/vitest.mjs"), "run", "--maxWorkers=1", ...args);
}
