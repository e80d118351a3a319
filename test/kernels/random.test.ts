import { expect, onTestFinished, test } from "vitest";
import { compile, crossCheck } from "./harness.ts";
import { IS_FULL } from "../support/mode.ts";
import { createRandom } from "../support/random.ts";
import { HELPERS, randomArguments, randomKernel } from "./random.ts";

// A longer hunt: KERNEL_SEED=7 KERNEL_COUNT=1000 npx vitest run test/kernels/random
const SEED = Number(process.env.KERNEL_SEED ?? 1);
const COUNT = Number(process.env.KERNEL_COUNT ?? (IS_FULL ? 100 : 20));

/** Cross-checks random kernels on plain and on awkward arguments, and gives what ran. */
async function hunt(isWild) {
  const random = createRandom(2 * SEED + Number(isWild));
  const kernels = Array.from({ length: COUNT }, (_, n) => randomKernel(random, `k${n}`, isWild));
  const modules = await compile(HELPERS + kernels.map(({ code }) => code).join("\n"));
  onTestFinished(modules.project.remove);
  expect(Object.values(modules.reports).filter(({ compiled }) => !compiled)).toEqual([]);
  const run = (kernel, isPlain) =>
    crossCheck(modules, kernel.name, randomArguments(random, kernel, isPlain), kernel.code);
  return {
    plain: kernels.map((kernel) => ({ ...run(kernel, true), code: kernel.code })),
    awkward: kernels.flatMap((kernel) => [run(kernel, false), run(kernel, false), run(kernel, false)]),
  };
}

const share = (runs, test) => runs.filter(test).length / runs.length;

test("random kernels with independent iterations run in SIMD, with the source's bits", async () => {
  const { plain, awkward } = await hunt(false);
  for (const run of plain) expect(run.forbidden, run.code).toBe("javascript");
  // A kernel whose stores can never run has no work that would pay for WebAssembly.
  expect(share(plain, ({ arena }) => arena === "simd")).toBeGreaterThan(0.85);
  expect(share(plain, ({ ordinary }) => ordinary === "simd")).toBeGreaterThan(0.5);
  // SIMD also serves other strides, so only overlaps and dependences leave WebAssembly scalar.
  expect(share(awkward, ({ arena }) => arena === "simd" || arena === "webassembly")).toBeGreaterThan(0.3);
  expect(share(awkward, ({ arena }) => arena === "webassembly")).toBeGreaterThan(0.05);
}, 3_600_000);

test("random kernels with dependences, jumps and bad indices match the source, errors and all", async () => {
  const { plain, awkward } = await hunt(true);
  const runs = [...plain, ...awkward];
  expect(share(plain, ({ forbidden }) => forbidden === "javascript")).toBeGreaterThan(0.6);
  expect(share(runs, ({ arena }) => arena === "webassembly" || arena === "simd")).toBeGreaterThan(0.2);
  // WebAssembly gives up on a bad index, and JavaScript then throws the error.
  const failed = runs.filter(({ outcome }) => outcome.startsWith("throws"));
  expect(failed.length / runs.length).toBeGreaterThan(0.05);
  expect(new Set(failed.map(({ arena }) => arena))).toEqual(new Set(["javascript"]));
}, 3_600_000);
