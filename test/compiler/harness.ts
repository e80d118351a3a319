// Compiles programs in place, as the plug-in does, and compares each with its source.
import { basename } from "node:path";
import { compileFunction } from "node:vm";
import { transformSync } from "esbuild";
import * as rankwise from "rankwise";
import * as image from "rankwise/image";
import * as runtime from "rankwise/internal";
import { lastThreads } from "rankwise/threads";
import { expect } from "vitest";
import { transform } from "../../dist/compiler/transform.js";
import { Project } from "../../dist/plugin/typescript/project.js";
import { MAX_TASK_OUTPUTS, pools } from "../../dist/src/runtime/kernels/threads.js";
import { withoutWebAssembly } from "../kernels/harness.ts";
import { createProject } from "../support/project.ts";
import { createKit, describeValue, differenceOf, KIT_IMPORT, KIT_TYPES } from "./kit.ts";
import { idOfNative, IS_NATIVE } from "./native.ts";

const BUDGET = { dtypes: ["float64", "float32", "uint8"], modules: 3, size: 4000 };

/** So small that the arrays of tests pass through WebAssembly in blocks. */
const BLOCK_BYTES = 16;

/** Stands in for a pool of workers. It runs the parts of a task backwards, so that a dependence between them shows. */
const POOL = {
  size: 3,
  outputs: new Float64Array(12 * MAX_TASK_OUTPUTS),
  share({ tasks }, task, count, [, ...values]) {
    for (let part = count - 1; part >= 0; part--)
      this.outputs.set([tasks[task](part, ...values) ?? []].flat(), part * MAX_TASK_OUTPUTS);
    return true;
  },
};

export const HEAD = `import { Array1D, Array2D, fromEnd, indices, newAxis, range, rest, type View1D, type View2D, type ReadonlyView2D } from "rankwise"; ${KIT_IMPORT}
type Grid = View2D<number, Float64Array>;`;

/**
 * A module whose `run` has these statements, and the float64 arrays `a` and `out` of shape `[h, w]`.
 * What stands before a line of `---` goes to the top of the module.
 */
export function moduleOf(text) {
  const [body, top = ""] = text.split(/^\s*---$/m).reverse();
  return `${HEAD}\n${top}\nexport function run() {\nconst a = grid("float64"), out = grid("float64"), [h, w] = a.shape;\n${body}\n}`;
}

/** Modules by name, in one TypeScript program. `files` are other modules, which they import as "./name.js". */
export function createSuite(sources, files = {}) {
  const pathOf = (name) => `case${Object.keys(sources).indexOf(name)}.ts`;
  const texts = Object.fromEntries(Object.entries(sources).map(([name, text]) => [pathOf(name), text]));
  const folder = createProject({ ...texts, ...files, "kit.d.ts": KIT_TYPES }, { kept: true });
  const project = new Project();
  for (const path of Object.keys(texts)) project.add(folder.path(path).replaceAll("\\", "/"));
  const others = Object.fromEntries(Object.entries(files).map(([path, text]) => [path, lazily(() => text)]));

  function compile(name, options = {}) {
    const source = sources[name];
    const { checker, file } = project.open(folder.path(pathOf(name)).replaceAll("\\", "/"), source) ?? {};
    if (!file) throw new Error(`${name} has a syntax error:\n${source}`);
    const specifierOf = ({ fileName }) => (basename(fileName) in files ? `./${basename(fileName)}` : undefined);
    const result = transform(checker, file, {
      takesLists: true,
      budget: BUDGET,
      isSideFile: false,
      specifierOf,
      idOfNative,
      ...options,
    });
    const code = result.output?.code ?? source;
    const report = result.remarks.map(({ line, text }) => `${line}: ${text}`).join("\n");
    return {
      ...result,
      name,
      source,
      code,
      report,
      others,
      original: lazily(() => source),
      compiled: lazily(() => code),
    };
  }
  return { compile, remove: folder.remove };
}

/** A module as a function of `require`, so that each call can have an instance of its own. */
export function lazily(textOf) {
  let start;
  return (require) => {
    if (!start) {
      // Imports are evaluated first, wherever they stand.
      const imports = /^import .*;$/gm;
      const text = `${textOf().match(imports)?.join("\n") ?? ""}\n${textOf().replace(imports, "")}`;
      const { code } = transformSync(text, { loader: "ts", format: "cjs", target: "es2022", logLevel: "silent" });
      start = compileFunction(`"use strict";${code}`, ["require", "module"]);
    }
    const module = {};
    start(require, module);
    return module.exports;
  };
}

/** Calls `run` of a new instance of a module, with what `scene` makes from the kit. Gives what can be seen, and what ran.
 * With `forced`, that back end runs whether it pays or not, and unless `isAlone`, with `POOL` for as little work as there is. */
export function observe(
  { others },
  start,
  { scene = () => [], inArena = false, extras = {}, forced = undefined, isAlone = false } = {},
) {
  const kit = createKit(inArena);
  const ran = new Set();
  let threads = 1;
  const watching = (maker) => (region) => {
    if (maker !== (forced ?? "wasmRegion")) return () => undefined;
    // Only arrays that are gone over once come in blocks while they are small.
    const blocks = region.blocks && { walks: region.blocks.walks.map((it) => it && it.with(2, 1)), bytes: BLOCK_BYTES };
    const runner = runtime[`$${maker}`]({ ...region, blocks, partNs: region.partNs && 1 });
    return (arrays, saving, inputs) => {
      const results = runner(arrays, forced ? 1e12 : saving, inputs, forced ? 1e12 : 0);
      if (results) ran.add(runtime.$lastBackend());
      if (results) threads = Math.max(threads, lastThreads());
      return results;
    };
  };
  const watched = {
    ...runtime,
    ...(forced && { $WASM_CALL_NS: -Infinity }),
    $wasmRegion: watching("wasmRegion"),
    $nativeRegion: watching("nativeRegion"),
    $ran: (backend) => void ran.add(backend),
  };
  const loaded = { rankwise, "rankwise/image": image, "rankwise/internal": watched, "./kit.ts": kit, ...extras };
  const require = (given) => {
    const path = given.replace(/\.js$/, ".ts");
    return (loaded[path] ??= others[basename(path)](require));
  };
  let outcome;
  if (forced && !isAlone) pools.push(POOL);
  try {
    outcome = { returns: start(require).run(...scene(kit)) };
  } catch (error) {
    outcome = { throws: error };
  }
  if (forced && !isAlone) pools.pop();
  const left = kit.finish();
  return { seen: { ...describeValue(outcome), ...left }, ran: [...ran].sort(), threads };
}

/** Asserts that a program cannot be told from its source in any setting. Gives what the source did, and what ran in each. */
export function compare(program, scene = undefined) {
  const context = `${program.report}\n${program.source}`;
  expect(program.warnings, context).toEqual([]);
  const expected = observe(program, program.original, { scene }).seen;
  const settings = {
    forbidden: () => withoutWebAssembly(() => observe(program, program.compiled, { scene, inArena: true })),
    arena: () => observe(program, program.compiled, { scene, inArena: true }),
    ordinary: () => observe(program, program.compiled, { scene }),
    copied: () => observe(program, program.compiled, { scene, forced: "wasmRegion", isAlone: true }),
    threaded: () => observe(program, program.compiled, { scene, forced: "wasmRegion" }),
    ...(IS_NATIVE && { native: () => observe(program, program.compiled, { scene, forced: "nativeRegion" }) }),
  };
  const result = { ...expected };
  for (const [setting, run] of Object.entries(settings)) {
    const { seen, ran, threads } = run();
    const difference = differenceOf(seen, expected);
    if (difference) expect.fail(`${program.name}, ${setting}, ${ran.join()}: ${difference}\n${context}`);
    result[setting] = ran;
    result.threads = Math.max(result.threads ?? 1, threads);
  }
  return result;
}

export const isWebAssembly = (backend) => backend === "webassembly" || backend === "simd";
