// A kernel file for the tests of native code and threads, and a project that holds it.
import { spawnSync } from "node:child_process";
import { createProject } from "../support/project.ts";

export const HAS_CC = process.platform !== "win32" && spawnSync(process.env.CC ?? "cc", ["--version"]).status === 0;

export const KERNELS = `import type { View1D, View2D } from "rankwise";
  type Grid = View2D<number, Float64Array>;
  export function smooth(out: Grid, a: Grid) {
    const [h, w] = out.shape;
    for (let i = 0; i < h; i++) for (let j = 0; j < w; j++)
      out.set(i, j, Math.sqrt(a.get(i, j) + a.get(Math.max(i - 1, 0), j)) / (1 + Math.sqrt(a.get(i, (j + 1) % w))));
  }
  export function pick(out: View1D<number, Float64Array>, a: View1D<number, Float64Array>, at: View1D<number, Int32Array>) {
    for (let i = 0; i < out.size; i++) out.set(i, out.get(i) + Math.sqrt(a.get(at.get(i))));
  }
  export function walk(out: View1D<number, Float64Array>, at: View1D<number, Int32Array>) {
    for (let turn = 0; turn < 99; turn++) for (let i = 0; i < out.size; i++) out.set(i, out.get(at.get(i)) / 2 + i);
  }
  /** Counts down, and reduces four values. */
  export function survey(out: Grid, a: Grid) {
    const [h, w] = out.shape;
    let most = -Infinity, least = Infinity, count = 0, mixed = 0;
    for (let i = h - 1; i >= 0; i--) for (let j = 0; j < w; j++) {
      const value = Math.sqrt(a.get(i, j) + i) / (j + 1);
      out.set(i, j, value);
      most = Math.max(most, value);
      least = Math.min(least, value);
      if (value > 1) count++;
      mixed ^= value * 1000;
    }
    return [most, least, count, mixed];
  }
  export function glow(out: Grid, a: Grid) {
    const [h, w] = out.shape;
    for (let i = 0; i < h; i++) for (let j = 0; j < w; j++) out.set(i, j, Math.exp(-a.get(i, j)));
  }
  /** @fastMath */
  export function rowSums(out: View1D<number, Float64Array>, a: Grid) {
    const [h, w] = a.shape;
    for (let i = 0; i < h; i++) { let sum = 0; for (let j = 0; j < w; j++) sum += Math.exp(-a.get(i, j)); out.set(i, sum); }
  }`;

export const CONFIG = { out: "src/arrays", ranks: [1], dtypes: ["float64"], kernels: ["src/*.kernel.ts"] };

/** Prints whether `smooth` gives what a plain loop does, and what ran it. */
export const mainOf = (from) => `import { Array2D, lastBackend } from "rankwise";
  import { smooth } from "${from}";
  const a = Array2D.generate([300, 200], (i, j) => (i * j) % 17), out = Array2D.zeros([300, 200]);
  smooth(out, a);
  const backend = lastBackend(), at = (i: number, j: number) => a.data[200 * i + j];
  const wanted = (i: number, j: number) => Math.sqrt(at(i, j) + at(Math.max(i - 1, 0), j)) / (1 + Math.sqrt(at(i, (j + 1) % 200)));
  console.log(out.data.every((it, n) => it === wanted(Math.floor(n / 200), n % 200)), backend);`;

export const kernelProject = (config, files = {}, lifetime = {}) =>
  createProject(
    { "rankwise.config.json": { ...CONFIG, ...config }, "src/work.kernel.ts": KERNELS, ...files },
    lifetime,
  );

/** Runs Node in a project, with more variables in its environment. */
export function nodeWith(env, { folder }, ...args) {
  const options = { cwd: folder, encoding: "utf8", env: { ...process.env, ...env }, timeout: 120_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  return { status, output: (stdout + stderr).trim() };
}
