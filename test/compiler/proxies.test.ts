// A browser has no test for a Proxy. These programs run in a process from which Node's has been taken away.
import { execFileSync } from "node:child_process";
import { transformSync } from "esbuild";
import { afterAll, expect, test } from "vitest";
import { createProject } from "../support/project.ts";
import { createSuite } from "./harness.ts";

const source = `import { Arena, Array2D, lastBackend } from "rankwise";
const allocator = new Arena(1 << 20), plane = () => Array2D.filled([200, 200], 1, { allocator });

export function total(state: { sum: number }, a = plane()) {
  for (let i = 0; i < 200; i++) for (let j = 0; j < 200; j++) state.sum += a.get(i, j);
  return state.sum;
}

export function count(bins: number[], a = plane()) {
  for (let i = 0; i < 200; i++) for (let j = 0; j < 200; j++) bins[j & 1] += Math.sqrt(a.get(i, j));
  return bins[0];
}

export function diffuse(state = { u: plane(), v: plane(), time: 0 }) {
  for (let t = 0; t < 3; t++) {
    for (let i = 0; i < 200; i++) for (let j = 0; j < 200; j++) state.v.set(i, j, Math.sqrt(state.u.get(i, j) * 4 + 5) / 3 + t);
    [state.u, state.v] = [state.v, state.u];
    state.time++;
  }
  return [state.u.get(5, 5), state.time, lastBackend()];
}`;

const suite = createSuite({ source });
afterAll(suite.remove);

function inBrowser(expression) {
  const project = createProject({
    "loops.mjs": transformSync(suite.compile("source").code, { loader: "ts" }).code,
    "main.mjs": `delete process.getBuiltinModule;
      const { total, count, diffuse } = await import("./loops.mjs");
      console.log(JSON.stringify(${expression}));`,
  });
  return JSON.parse(execFileSync(process.execPath, [project.path("main.mjs")], { encoding: "utf8" }));
}

test("a trap sees each write to a property that the loop also reads", () => {
  const wrapping = "new Proxy({ sum: 0 }, { set: (it, _, value) => ((it.sum = value > 6 ? 0 : value), true) })";
  expect(inBrowser(`total(${wrapping})`)).toBe(40_000 % 7);
});

test("a trap sees each write to a list", () => {
  const wrapping = "new Proxy([0, 0], { set: (it, at, value) => ((it[at] = value > 6 ? 0 : value), true) })";
  expect(inBrowser(`count(${wrapping})`)).toBe(20_000 % 7);
});

test("a nest keeps its WebAssembly inside a loop that assigns properties", () => {
  const last = [0, 1, 2].reduce((u, t) => Math.sqrt(u * 4 + 5) / 3 + t, 1);
  expect(inBrowser("diffuse()")).toEqual([last, 3, "simd"]);
});
