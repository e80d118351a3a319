import { spawn } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { Array1D } from "rankwise";
import { expect, onTestFinished, test, vi } from "vitest";
import { cli, createProject } from "../support/project.ts";
import { compile } from "./harness.ts";

const CONFIG = { out: "src/arrays", ranks: [1], dtypes: ["float64"], kernels: ["src/**/*.kernel.ts"] };
const IMPORT = 'import type { View1D } from "rankwise";';
const DOUBLE = `${IMPORT}\nimport { BY } from "../by.js";
export function double(a: View1D<number, Float64Array>) {
  for (let i = 0; i < a.size; i++) a[i] *= BY;
  let sum = 0;
  for (let i = 0; i < a.size; i++) sum += a[i % 3];
  return sum;
}
export function show(a: View1D) {
  console.log(a);
}`;
const projectOf = (files = {}) =>
  createProject({
    "rankwise.config.json": CONFIG,
    "src/by.ts": "export const BY = 2;",
    "src/sim/double.kernel.ts": DOUBLE,
    ...files,
  });

test("the command names what it cannot compile, and --explain says what each loop got", () => {
  const { rankwise, path } = projectOf();
  const warning = "src/sim/double.kernel.ts:10: show runs as written: it calls console.log";
  expect(rankwise("generate").output).toMatch(new RegExp(`^${warning}.*\nsrc/arrays: 5 written`));
  expect(existsSync(path("src/arrays/kernels/double.ts"))).toBe(true);
  expect(rankwise("generate", "--check", "--explain").output).toContain(`src/sim/double.kernel.ts:3: double is compiled
  line 4: loop: WebAssembly SIMD, since its turns are independent
  line 6: loop: WebAssembly without SIMD, since an index keeps its own check
  line 6: the index on axis 0 of a keeps its own check
${warning}`);
});

test("a syntax error or a clash of names stops the run, and a kernel's output goes with it", () => {
  const { rankwise, write, snapshot, path } = projectOf();
  rankwise("generate");
  const before = snapshot("src/arrays");
  write("src/double.kernel.ts", "export {};");
  expect(rankwise("generate")).toEqual({
    status: 2,
    output: expect.stringContaining("would both become kernels/double.ts"),
  });
  rmSync(path("src/sim"), { recursive: true });
  write("src/double.kernel.ts", "\nexport function (");
  expect(rankwise("generate")).toEqual({ status: 2, output: expect.stringContaining("src/double.kernel.ts:2: ") });
  expect(snapshot("src/arrays")).toEqual(before);
  rmSync(path("src/double.kernel.ts"));
  expect(rankwise("generate").output).toMatch(/No file matches the kernels/);
  expect(existsSync(path("src/arrays/kernels"))).toBe(false);
});

test("--watch follows new kernel files and imported constants", async () => {
  const project = projectOf();
  const child = spawn(process.execPath, [cli, "generate", "--watch"], { cwd: project.folder });
  onTestFinished(() => void child.kill());
  const holds = (file, text) =>
    vi.waitFor(() => expect(project.read(`src/arrays/kernels/${file}`)).toContain(text), { timeout: 60_000 });
  await holds("double.ts", " * 2;");
  await new Promise((resolve) => setTimeout(resolve, 300));
  project.write("src/by.ts", "export const BY = 77;");
  await holds("double.ts", " * 77;");
  project.write("src/new.kernel.ts", "export const one = () => 1;");
  await holds("new.ts", "as one");
});

const REFUSED = [
  ["(a: View1D) { a.fill(1); }", "the method fill"],
  ["(a: View1D) { return a; }", "not a number or a boolean"],
  ["(a: View1D) { a.set(0, Math.random()); }", "Math.random is not supported"],
  ["(a: View1D) { a.set(0, changing); }", "changing is not a constant"],
  ["(a: View1D) { a.set(0, seed); }", "seed is not a constant"],
  ["(a: View1D) { changing++; }", "only a local variable or an element"],
  ["(a: View1D) { a.set(0, table[a.size]); }", "not a constant"],
  ["(a: View1D) { a.set(0, table[0]); }", "not a constant"],
  ["(a: View1D) { a.set(0, factorial(a.size)); }", "recursion"],
  ["(a: View1D) { a.set(0, sometimes(a.get(0))); }", "not a number or a boolean"],
  ["(a: View1D) { a.getUnchecked(a.get(0)); }", "cannot be proved"],
  ["(a: View1D) { if (a.get(0) < 0) throw new Error('negative'); }", "a throw must be under"],
  ["(a: View1D) { var x = 1; a.set(0, x); }", "let or const"],
  ["(a: View1D) { switch (a.size) {} }", "`switch (a.size) {}` is not supported"],
  ["(a: View1D) { for (const x of a) a.set(0, x); }", "along"],
  ["(a: View1D) { const Math = { abs: (x: number) => x }; a.set(0, Math.abs(-1)); }", "not supported"],
  ["(a: View1D<bigint>) { return a.size; }", "not a number dtype or bool"],
  ["(a: View1D, name: string) { return a.size; }", "the parameter name has the type string"],
];

test("what cannot be compiled is named with its line and reason, and works as written", async () => {
  const prelude = `${IMPORT} let changing = 4; const seed = Date.now() * 0; const table = [5, 6, 7];
    function factorial(n: number): number { return n > 1 ? n * factorial(n - 1) : 1; } function sometimes(x: number) { if (x) return x; }`;
  const code = [prelude.replace("\n", ""), ...REFUSED.map(([text], n) => `export function k${n}${text}`)].join("\n");
  const { reports, compiled, project } = await compile(code);
  onTestFinished(project.remove);
  REFUSED.forEach(([text, reason], n) => {
    const line = reason === "recursion" ? 1 : n + 2;
    expect(reports[`k${n}`], text).toMatchObject({
      compiled: false,
      notes: [{ line, text: expect.stringContaining(reason) }],
    });
  });
  const a = Array1D.zeros([4]);
  compiled.k8(a);
  expect(a.get(0)).toBe(24);
});
