import { afterAll, expect, test } from "vitest";
import { IS_FULL } from "../support/mode.ts";
import { compare, createSuite, isWebAssembly } from "./harness.ts";
import { built, IS_NATIVE } from "./native.ts";
import { FILES, randomProgram, randomScene } from "./programs.ts";
import { compareStages, compileInStages } from "./stages.ts";

// A longer hunt: KERNEL_SEED=5000 KERNEL_COUNT=1000 npx vitest run test/compiler/random
// Each program is named by its seed. KERNEL_IR=1 prints the IR before and after a pass that is at fault.
const SEED = Number(process.env.KERNEL_SEED ?? 1);
const COUNT = Number(process.env.KERNEL_COUNT ?? (IS_FULL ? 300 : 24));

const seeds = Array.from({ length: COUNT }, (_, n) => SEED + n);
const programs = new Map(seeds.map((seed) => [seed, randomProgram(seed)]));
const suite = createSuite(Object.fromEntries(seeds.map((seed) => [seed, programs.get(seed).code])), FILES);
afterAll(suite.remove);

const runs = [];
const passes = new Set();

test.each(seeds)("random program %i matches its source, compiled and after each pass", async (seed) => {
  const program = await built(compileInStages(suite, String(seed)));
  const scene = (n, shape, isAwkward) => randomScene(8 * seed + n, programs.get(seed), shape, isAwkward);
  expect(program.output, `${program.report}\n${program.source}`).toBeDefined();
  for (const pass of compareStages(program, scene(0, [5, 11], false), true)) passes.add(pass);
  compareStages(program, scene(1, [5, 6], true), seed % 4 > 0);
  runs.push(compare(program, scene(2, [40, 53], false)));
  compare(program, scene(3, [37, 50], true));
  compare(program, scene(4, [41, 47], true));
  compare(program, scene(5, [seed % 4, seed % 3], true));
});

test.skipIf(COUNT < 24)("the random programs reach every back end, and the interpreter runs their late stages", () => {
  const share = (holds) => runs.filter(holds).length / runs.length;
  expect(share(({ forbidden }) => forbidden.includes("javascript"))).toBeGreaterThan(0.9);
  expect(share(({ arena, threaded }) => [...arena, ...threaded].some(isWebAssembly))).toBeGreaterThan(0.15);
  expect(share(({ arena, threaded }) => [...arena, ...threaded].includes("simd"))).toBeGreaterThan(0);
  if (IS_NATIVE) expect(share(({ native }) => native.includes("native"))).toBeGreaterThan(0.1);
  expect(share(({ throws }) => throws)).toBeLessThan(0.4);
  expect([...passes]).toEqual(expect.arrayContaining(["lower", "partition", "speculate", "inlineExpressions"]));
  // Few of these programs have independent iterations, but the first has.
  if (seeds.includes(1) || COUNT >= 200) expect([...passes]).toContain("vectorise");
});
