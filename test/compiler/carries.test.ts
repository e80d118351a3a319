import { afterAll, expect, test } from "vitest";
import { IS_FULL } from "../support/mode.ts";
import { randomCarry } from "./carries.ts";
import { compare, createSuite } from "./harness.ts";
import { built, IS_NATIVE } from "./native.ts";
import { compareStages, compileInStages } from "./stages.ts";

// KERNEL_SEED, KERNEL_COUNT and KERNEL_IR work as in random.test.ts.
const SEED = Number(process.env.KERNEL_SEED ?? 1);
const COUNT = Number(process.env.KERNEL_COUNT ?? (IS_FULL ? 300 : 24));

const seeds = Array.from({ length: COUNT }, (_, n) => SEED + n);
const suite = createSuite(Object.fromEntries(seeds.map((seed) => [seed, randomCarry(seed)])));
afterAll(suite.remove);

const runs = [];

test.each(seeds)("random nest %i carries its scalars past 2⁸ and 2¹⁶ iterations", async (seed) => {
  const program = await built(compileInStages(suite, String(seed)));
  compareStages(program, () => [seed % 8 === 0 ? 260 : 3, 17], true, true);
  runs.push(compare(program, () => [300, 70]));
  compare(program, () => [66_000, 17]);
  compare(program, () => [5, 66_000]);
});

test.skipIf(COUNT < 24)("these nests reach SIMD and threads", () => {
  const share = (holds) => runs.filter(holds).length / runs.length;
  expect(share(({ arena, threaded }) => [...arena, ...threaded].includes("simd"))).toBeGreaterThan(0.15);
  expect(share(({ threads }) => threads > 1)).toBeGreaterThan(0.1);
  if (IS_NATIVE) expect(share(({ native }) => native.includes("native"))).toBeGreaterThan(0.4);
});
