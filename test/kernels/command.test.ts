import { spawn } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { Array1D } from "rankwise";
import { expect, onTestFinished, test, vi } from "vitest";
import { cli, createProject } from "../support/project.ts";
import { compile } from "./harness.ts";

const CONFIG = { out: "src/arrays", ranks: [1], dtypes: ["float64"], kernels: ["src/**/*.kernel.ts"] };
const IMPORT = 'import type { View1D } from "rankwise";';
const DOUBLE = `${IMPORT}\nimport { by } from "../by.js";
export function double(a: View1D<number, Float64Array>) {
  for (let i = 0; i < a.size; i++) a[i] *= by();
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
    "src/by.ts": "export const by = () => 2;",
    "src/sim/double.kernel.ts": DOUBLE,
    ...files,
  });

const UNPAID = "since copying its arrays would cost more than WebAssembly gains; with them in one Arena it is";

test("the command names what it cannot compile, and --explain says what each loop got", () => {
  const { rankwise, path } = projectOf();
  const warning = "src/sim/double.kernel.ts:9: show runs as written: it has no loop over an array";
  expect(rankwise("generate").output).toMatch(new RegExp(`^${warning}.*\nsrc/arrays: 6 written`));
  expect(existsSync(path("src/arrays/kernels/double.ts"))).toBe(true);
  expect(rankwise("generate", "--check", "--explain").output).toContain(`src/sim/double.kernel.ts:3: double is compiled
  line 4: loop: JavaScript unless threads share it, ${UNPAID} WebAssembly SIMD, since its iterations are independent; threads can share it; 4 run at a time (about 2.4 times as fast)
  line 6: loop: JavaScript, ${UNPAID} WebAssembly without SIMD, since sum carries a value from one iteration to the next
  line 6: an index keeps its own check, since it does not follow from the counters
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

test("--watch follows new kernel files and imported helpers", async () => {
  const project = projectOf();
  const child = spawn(process.execPath, [cli, "generate", "--watch"], { cwd: project.folder });
  onTestFinished(() => void child.kill());
  const holds = (file, text) =>
    vi.waitFor(() => expect(project.read(`src/arrays/kernels/${file}`)).toContain(text), { timeout: 60_000 });
  await holds("double.ts", " * 2;");
  await new Promise((resolve) => setTimeout(resolve, 300));
  project.write("src/by.ts", "export const by = () => 77;");
  await holds("double.ts", " * 77;");
  project.write("src/new.kernel.ts", "export const one = () => 1;");
  await holds("new.ts", "new.kernel.js");
});

/** Starts --watch. Gives a function that makes an edit, and waits for the run that follows. */
async function watching(project) {
  const child = spawn(process.execPath, [cli, "generate", "--watch"], { cwd: project.folder });
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const prints = (text) => vi.waitFor(() => expect(output).toMatch(text), { timeout: 60_000 });
  await prints(/written,|rankwise: /);
  return (edit, text = /written,|up to date/) => {
    output = "";
    edit();
    return prints(text);
  };
}

test("--watch follows a .js file and its declarations, a file that is made later, and a tsconfig's base", async () => {
  const project = createProject({
    "rankwise.config.json": CONFIG,
    "src/sim/double.kernel.ts": DOUBLE.replace("by();", "by() * later();").replace(
      "\n",
      '\nimport { later } from "@/later";',
    ),
    "src/by.js": "export const by = () => 2;",
    "src/by.d.ts": "export declare const by: () => number;",
    "tsconfig.json": { extends: "./base.json" },
    "base.json": { compilerOptions: { paths: { "@/later": ["./lib/deep/later.ts"] } } },
    "lib/other.ts": "export const later = () => 55;",
  });
  const after = await watching(project);
  const { write } = project;
  const output = () => project.read("src/arrays/kernels/double.ts");
  await after(() => write("src/by.js", "export const by = () => 3;"));
  await after(() => write("src/by.d.ts", "export declare function by(): number;"));
  await after(() => write("src/by.ts", "export const by = () => 1;"));
  await after(() => write("lib/deep/later.ts", "export const later = () => 77;"), /1 written/);
  await vi.waitFor(() => expect(output()).toContain("77"), { timeout: 60_000 });
  write("base.json", { compilerOptions: { paths: { "@/later": ["./lib/other.ts"] } } });
  await vi.waitFor(() => expect(output()).toContain("55"), { timeout: 60_000 });
});

test("--watch tries again once a file that was in the way is gone", async () => {
  const project = projectOf({ "src/arrays/index.ts": "mine" });
  const after = await watching(project);
  await after(() => rmSync(project.path("src/arrays/index.ts")), /6 written/);
  expect(project.read("src/arrays/index.ts")).toContain("Generated by rankwise");
});

test("--dump-ir prints the IR after each pass", () => {
  const { output } = projectOf().rankwise("generate", "--dump-ir");
  for (const pass of ["lower", "simplify", "partition", "speculate", "vectorise"]) {
    expect(output).toContain(`// src/sim/double.kernel.ts:4, after ${pass}\ntarget `);
  }
});

// The body of a loop over `i`, and why it stays as written, if it does.
const BODIES = [
  ["a.fill(1);"],
  ["a.set(i, 1); return a;"],
  ["a.set(i, Math.floor(Math.random()));"],
  ["a.set(i, table[i]);"],
  ["a.set(i, factorial(a.size));"],
  ["a.set(i, sometimes(i));"],
  ["a.set(i, a.getUnchecked(a.get(0)));"],
  ["if (a.get(i) < 0) throw new Error('negative');"],
  ["var x = 1; a.set(i, x);"],
  ["switch (i) { case 1: a.set(i, 5); }"],
  ["for (const x of a) a.set(i, x + 1);"],
  ["a.set(i, name.length);"],
  ["const Math = { abs: (x: number) => x }; a.set(i, Math.abs(-1));"],
  ["a.set(i, changing);", "it uses changing, which exists only in the source"],
  ["a.set(i, seed);", "it uses seed, which exists only in the source"],
  ["a.set(i, changing++);", "it uses changing, which exists only in the source"],
  ["a.set(i, grown.push(i) * 0);", "it uses grown, which exists only in the source"],
  ["a.set(i, Number(BigInt(i)));", "is a bigint"],
  ["try { a.set(i, 1); } catch {}", "is not supported"],
  ["a.set(i, [1, 2].map((x) => x + i)[0]);", "a function that it makes is passed on or stored"],
];

test("what cannot be compiled is named with its line and reason, and everything works as its source does", async () => {
  const prelude = `${IMPORT} let changing = 4; const seed = Date.now() * 0; const table = [5, 6, 7]; const grown = [0];
  function factorial(n: number): number { return n > 1 ? n * factorial(n - 1) : 1; } function sometimes(x: number) { if (x) return x; }`;
  const kernelOf = ([body], n) =>
    `export function k${n}(a: View1D, name: string) { for (let i = 0; i < a.size; i++) { ${body} } }`;
  const { reports, compiled, source, project } = await compile(
    [prelude.replace("\n", ""), ...BODIES.map(kernelOf)].join("\n"),
  );
  onTestFinished(project.remove);
  BODIES.forEach(([body, reason], n) => {
    const notes = [{ line: n + 2, text: expect.stringContaining(reason ?? "") }];
    expect(reports[`k${n}`], body).toMatchObject(reason ? { compiled: false, notes } : { compiled: true });
    const [ours, theirs] = [compiled, source].map((module) => {
      const a = Array1D.zeros([4]);
      module[`k${n}`](a, "name");
      return a.toNested();
    });
    expect(ours, body).toEqual(theirs);
  });
});
