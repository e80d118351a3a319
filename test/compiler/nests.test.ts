import { afterAll, expect, test } from "vitest";
import { IS_FULL } from "../support/mode.ts";
import { compare, createSuite, isWebAssembly } from "./harness.ts";
import { built, IS_NATIVE } from "./native.ts";
import { nestScene, randomNest } from "./nests.ts";
import { compareStages, compileInStages } from "./stages.ts";

// KERNEL_SEED, KERNEL_COUNT and KERNEL_IR work as in random.test.ts.
const SEED = Number(process.env.KERNEL_SEED ?? 1);
const COUNT = Number(process.env.KERNEL_COUNT ?? (IS_FULL ? 300 : 24));

/** These nests reach the passes that few others do, and are part of every run. */
const RARE = [3, 6, 7, 8, 46, 92, 94];

const seeds = [...new Set([...Array.from({ length: COUNT }, (_, n) => SEED + n), ...(COUNT < 24 ? [] : RARE)])];
const nests = new Map(seeds.map((seed) => [seed, randomNest(seed)]));
const suite = createSuite(Object.fromEntries(seeds.map((seed) => [seed, nests.get(seed).code])));
afterAll(suite.remove);

const runs = [];
const passes = new Set();

test.each(seeds)("random nest %i matches its source, compiled and after each pass", async (seed) => {
  const program = await built(compileInStages(suite, String(seed)));
  const scene = (n, size, layout) => nestScene(8 * seed + n, nests.get(seed), size, layout);
  const { isDeep } = nests.get(seed);
  for (const pass of compareStages(program, scene(0, isDeep ? 11 : 20, "c"), true, true)) passes.add(pass);
  if (seed % 4 === 0) compareStages(program, scene(7, 9, "odd"), true, true);
  runs.push(compare(program, scene(1, 53, "c")));
  compare(program, scene(2, 32 + (seed % 9), "c"));
  // From this size on, rows pass through in blocks.
  // Some also go past 2⁸ iterations of each loop, and 2¹⁶ of the nest.
  if (!isDeep) compare(program, scene(6, seed % 4 === 1 ? 262 : 75, "c"));
  compare(program, scene(3, 41, "fortran"));
  compare(program, scene(4, 37, "odd"));
  compare(program, scene(5, seed % 8, "c"));
});

test.skipIf(COUNT < 24)("the random nests reach SIMD, and the passes that reorder loops", () => {
  const share = (holds) => runs.filter(holds).length / runs.length;
  expect(share(({ arena, threaded }) => [...arena, ...threaded].some(isWebAssembly))).toBeGreaterThan(0.5);
  expect(share(({ arena, threaded }) => [...arena, ...threaded].includes("simd"))).toBeGreaterThan(0.15);
  expect(share(({ threads }) => threads > 1)).toBeGreaterThan(0.15);
  if (IS_NATIVE) expect(share(({ native }) => native.includes("native"))).toBeGreaterThan(0.4);
  const wanted = `parallelise vectorise promoteScalars chooseFormats distribute interchange tile fuseLoops splitAtAlias
    recogniseMinMax unrollAndJam forwardStores commonPredictively`.split(/\s+/);
  expect([...passes]).toEqual(expect.arrayContaining(wanted));
});
