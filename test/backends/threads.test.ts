// Pools of real threads, in WebAssembly and natively.
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { Arena, Array1D, Array2D, lastBackend } from "rankwise";
import { lastThreads, startThreads } from "rankwise/threads";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { Trial } from "../../dist/src/runtime/kernels/trial.js";
import { HAS_CC, kernelProject, nodeWith } from "./kernels.ts";

const projects = {
  simd: kernelProject({}, {}, { kept: true }),
  ...(HAS_CC && { native: kernelProject({ native: true }, {}, { kept: true }) }),
};
const modules = {};
afterAll(() => Object.values(projects).forEach((it) => it.remove()));
beforeAll(async () => {
  for (const [backend, project] of Object.entries(projects)) {
    project.rankwise("generate");
    if (backend === "native") project.rankwise("build-native", "--no-math");
    const entryPoints = { compiled: "src/arrays/kernels/work.ts", source: "src/work.kernel.ts" };
    const options = { bundle: true, format: "esm", external: ["rankwise"], outdir: "build/dist" };
    buildSync({ ...options, absWorkingDir: project.folder, entryPoints });
    modules[backend] = await import(pathToFileURL(project.path("build/dist/compiled.js")));
    modules.source ??= await import(pathToFileURL(project.path("build/dist/source.js")));
  }
});

async function started(count) {
  const pool = await startThreads(count);
  onTestFinished(pool.dispose);
  return pool;
}

const SHAPE = [701, 533];
const grids = (options, shape = SHAPE) => [
  Array2D.zeros(shape, options),
  Array2D.generate(shape, (i, j) => ((i * j) % 19) / 7, options),
];
const inSharedArena = () => ({ allocator: new Arena(1 << 23, { shared: true }) });

/** Asserts that a kernel gives its source's bits, and gives what ran it. */
function check(backend, name, [out, a]) {
  const expected = out.clone();
  const [wanted, result] = [modules.source[name](expected, a), modules[backend][name](out, a)];
  const ran = [lastBackend(), lastThreads()];
  expect([out.equals(expected), result]).toEqual([true, wanted]);
  return ran;
}

describe.each(Object.keys(projects))("as %s", (backend) => {
  test.each([1, 2, 3, 7])(
    "%i threads give the source's bits, on ordinary arrays and in a shared arena",
    async (count) => {
      expect(await started(count)).toMatchObject({ size: count, reason: undefined });
      for (let round = 0; round < 3; round++) {
        expect(check(backend, "smooth", grids(inSharedArena()))).toEqual([backend, count]);
        // In WebAssembly, this loop does too little to pay for a copy to shared memory.
        const [, threads] = check(backend, "smooth", grids({}));
        if (backend === "native") expect(threads).toBe(count);
      }
    },
  );

  test.each([2, 5])("%i threads share a loop that counts down, with its exact reductions", async (count) => {
    await started(count);
    const [ran, threads] = check(backend, "survey", grids(inSharedArena()));
    expect([ran === "native", threads]).toEqual([backend === "native", count]);
  });

  test("small loops, and arrays that overlap, stay on one thread", async () => {
    await started(2);
    expect(check(backend, "smooth", grids(inSharedArena(), [20, 30]))[1]).toBe(1);
    const [[, a], [, expected]] = [grids(inSharedArena()), grids({})];
    modules.source.smooth(expected, expected);
    modules[backend].smooth(a, a);
    expect([lastThreads(), a.equals(expected)]).toEqual([1, true]);
  });

  test("the engine's exp gives the same bits on other threads, and pays for a copy", async () => {
    await started(2);
    expect(check(backend, "glow", grids({}))).toEqual(["webassembly", 2]);
  });

  test("under @fastMath, bits do not depend on the number of threads", async () => {
    const [sums, used] = [[], []];
    for (const count of [1, 2, 5]) {
      await started(count);
      const out = Array1D.zeros([SHAPE[0]]);
      modules[backend].rowSums(out, grids({})[1]);
      used.push(lastThreads());
      sums.push(out.data);
    }
    expect(used).toEqual([1, 2, 5]);
    expect(sums.slice(1)).toEqual([sums[0], sums[0]]);
  });

  test("a bad index in a late part throws after the source's writes", async () => {
    await started(2);
    const run = ({ pick }, bad) => {
      const [out, a] = [Array1D.filled([400_000], 1), Array1D.generate([50], (i) => i)];
      const at = Array1D.generate([400_000], (i) => (i === bad ? -1 : i % 50), { dtype: "int32" });
      if (bad) expect(() => pick(out, a, at)).toThrow("index -1 on axis 0");
      else pick(out, a, at);
      return out;
    };
    expect(run(modules[backend]).equals(run(modules.source))).toBe(true);
    if (backend === "native") expect(lastThreads()).toBe(2);
    expect(run(modules[backend], 300_000).equals(run(modules.source, 300_000))).toBe(true);
  });

  test("a worker can have a pool of its own, and no pool keeps a process alive", () => {
    const project = projects[backend];
    project.write(
      "main.js",
      `import { isMainThread, Worker } from "node:worker_threads";
      import { Arena, Array2D, lastBackend } from "rankwise";
      import { lastThreads, startThreads } from "rankwise/threads";
      import { smooth } from "./build/dist/compiled.js";
      await startThreads(2);
      const allocator = new Arena(1 << 23, { shared: true }), out = Array2D.zeros([700, 500], { allocator });
      smooth(out, Array2D.filled([700, 500], 2, { allocator }));
      console.log(lastBackend(), lastThreads(), out.data.every((it) => it === 2 / (1 + Math.SQRT2)));
      if (isMainThread) new Worker(new URL(import.meta.url));`,
    );
    expect(nodeWith({}, project, "main.js")).toEqual({ status: 0, output: `${backend} 2 true\n${backend} 2 true` });
  });
});

test("the latest pool is in use until it is disposed of", async () => {
  const [first, second] = [await started(2), await started(3)];
  const threads = () => check("simd", "smooth", grids(inSharedArena()))[1];
  expect(threads()).toBe(3);
  second[Symbol.dispose]();
  expect([threads(), second.size]).toEqual([2, 1]);
  first.dispose();
  first.dispose();
  expect(threads()).toBe(1);
});

test("a loop is right on the threads that are left after a worker has died", async () => {
  const [[worker], pool] = await Promise.all([once(process, "worker"), started(2)]);
  const ended = worker.terminate();
  check("simd", "smooth", grids(inSharedArena()));
  await ended;
  expect(check("simd", "smooth", grids(inSharedArena()))[1]).toBe(1);
  expect(pool).toMatchObject({ size: 1, reason: expect.stringContaining("a worker has died") });
});

test.each([
  [{ shared: 0.02, alone: 0.01 }, 974],
  [{ shared: 0.01, alone: 0.02 }, 18],
  [{ shared: 0.2, alone: 0.1 }, 0],
])("of a thousand loops that take %j ms, so many stay on one thread: %i", (ms, expected) => {
  let [now, alone] = [0, 0];
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const trial = new Trial();
  for (let turn = 0; turn < 1018; turn++) {
    const isAlone = trial.runsAlone();
    [now, alone] = [now + (isAlone ? ms.alone : ms.shared), alone + isAlone];
  }
  expect(alone).toBe(expected);
});

test("where workers are forbidden, the pool has one thread, and says why", () => {
  const flag = process.allowedNodeEnvironmentFlags.has("--permission") ? "--permission" : "--experimental-permission";
  const script = `const { size, reason } = await (await import("rankwise/threads")).startThreads(2); console.log(size, reason);`;
  const { output } = nodeWith(
    {},
    projects.simd,
    flag,
    "--allow-fs-read=*",
    "--no-warnings",
    "--input-type=module",
    "-e",
    script,
  );
  expect(output).toMatch(/^1 a worker could not start: .*restricted/);
});

test.each([0, 1.5, "2", null, 257])("a count of %j is refused", async (count) => {
  await expect(startThreads(count)).rejects.toThrow("the number of threads must be an integer from 1 to 256");
});
