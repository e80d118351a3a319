import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { Arena, lastBackend } from "rankwise";
import { generate } from "rankwise/generator";
import { expect } from "vitest";
import { NUMBER_STORAGES, viewClass } from "../support/arrays.ts";
import { createProject } from "../support/project.ts";

/** Compiles `src/test.kernel.ts`, and loads the source and two copies of the output, each with its own state. */
export async function compile(code, config = {}, files = {}) {
  const project = createProject({ "src/test.kernel.ts": code, ...files }, { kept: true });
  const settings = { out: "src/arrays", ranks: [1], dtypes: ["float64"], kernels: ["src/*.kernel.ts"], ...config };
  const { kernels } = await generate(settings, { root: project.folder });
  const load = (contents, name) => {
    const outfile = project.path(`build/dist/${name}.js`);
    buildSync({
      stdin: { contents, resolveDir: project.folder },
      outfile,
      bundle: true,
      format: "esm",
      external: ["rankwise"],
      logLevel: "error",
    });
    return import(pathToFileURL(outfile));
  };
  const all = (path) =>
    `export * from "${path}";${code.includes("export default") ? `export { default } from "${path}";` : ""}`;
  const output = `${all("./src/arrays/kernels/test.ts")} export * as classes from "./src/arrays/index.ts";`;
  const reports = Object.fromEntries(kernels.map((report) => [report.name, report]));
  const source = await load(all("./src/test.kernel.ts"), "source");
  return {
    project,
    reports,
    source,
    compiled: await load(output, "compiled"),
    forbidden: await load(output, "forbidden"),
  };
}

/** Runs `action` as on a page whose policy forbids compiling WebAssembly. */
export function withoutWebAssembly(action) {
  const { Module } = WebAssembly;
  WebAssembly.Module = function () {
    throw new WebAssembly.CompileError("forbidden");
  };
  try {
    return action();
  } finally {
    WebAssembly.Module = Module;
  }
}

const arena = new Arena(1 << 23);
const arenaBuffer = arena.allocate(1).buffer;

/**
 * Real arguments from their descriptions. An array is `{ dtype, values, shape, strides, offset, bases }`,
 * and with `on: n` instead of values it lies on the storage of argument `n`.
 */
function materialise(described, inArena) {
  const storages = [];
  let used = 0;
  const args = described.map((it, n) => {
    if (typeof it !== "object") return it;
    const Storage = NUMBER_STORAGES[it.dtype] ?? Uint8Array;
    storages[n] =
      storages[it.on] ?? (inArena ? new Storage(arenaBuffer, used, it.values.length) : new Storage(it.values.length));
    if (it.on === undefined) storages[n].set(it.values);
    used += 8 * (storages[n].length + 1);
    return viewClass(it.shape.length)
      .wrap(storages[n], it)
      .reindex(it.bases ?? 0);
  });
  return { args, storages };
}

/** All that a caller can see of a call. Every NaN counts as the same, as it does in JavaScript. */
function observe(kernel, described, inArena) {
  const { args, storages } = materialise(described, inArena);
  const text = (value) => (Object.is(value, -0) ? "-0" : String(value));
  let outcome;
  try {
    outcome = `returns ${text(kernel(...args))}`;
  } catch (error) {
    outcome = `throws ${error.name} ${error.code}: ${error.message}`;
  }
  return { outcome, memory: storages.map((storage) => Array.from(storage, text)) };
}

/** Asserts that a kernel cannot be told from its source in three settings, and gives what ran in each. */
export function crossCheck({ source, compiled, forbidden }, name, described, context = "") {
  const expected = observe(source[name], described, false);
  const settings = {
    arena: () => observe(compiled[name], described, true),
    ordinary: () => observe(compiled[name], described, false),
    forbidden: () => withoutWebAssembly(() => observe(forbidden[name], described, true)),
  };
  const ran = { outcome: expected.outcome };
  for (const [setting, run] of Object.entries(settings)) {
    const { outcome, memory } = run();
    ran[setting] = lastBackend();
    const blame = (fault) => expect.fail(`${name}, ${setting}, ${ran[setting]}: ${fault}\n${context}`);
    if (outcome !== expected.outcome) blame(`${outcome}, but the source ${expected.outcome}`);
    memory.forEach((values, n) => {
      const at = values.findIndex((value, p) => value !== expected.memory[n][p]);
      if (at >= 0) blame(`argument ${n} holds ${values[at]} at ${at}, but ${expected.memory[n][at]} after the source`);
    });
  }
  return ran;
}

/** The description of a dense array in C order. */
export function dense(dtype, shape, valueAt = (n) => (n * 37) % 101) {
  const strides = shape.map((_, axis) => shape.slice(axis + 1).reduce((a, b) => a * b, 1));
  return {
    dtype,
    shape,
    strides,
    offset: 0,
    values: Array.from({ length: shape[0] * strides[0] }, (_, n) => valueAt(n)),
  };
}
