import { afterAll, expect, test } from "vitest";
import { IS_FULL } from "../support/mode.ts";
import { compare, createSuite, isWebAssembly } from "./harness.ts";
import { built } from "./native.ts";
import { randomSurroundings } from "./surroundings.ts";

// KERNEL_SEED and KERNEL_COUNT work as in random.test.ts.
const SEED = Number(process.env.KERNEL_SEED ?? 1);
const COUNT = Number(process.env.KERNEL_COUNT ?? (IS_FULL ? 300 : 24));

const seeds = Array.from({ length: COUNT }, (_, n) => SEED + n);
const suite = createSuite(Object.fromEntries(seeds.map((seed) => [seed, randomSurroundings(seed)])));
afterAll(suite.remove);

const runs = [];

test.each(seeds)("random surroundings %i see and do the same around a region as around its source", async (seed) => {
  const program = await built(suite.compile(String(seed)));
  const plain = compare(program, () => [14, 19, false]);
  compare(program, () => [14, 19, true]);
  runs.push({ plain, armed: compare(program, () => [3, 4, true]) });
});

test.skipIf(COUNT < 24)("these programs get regions, reach WebAssembly, and run code behind their operations", () => {
  const share = (holds) => runs.filter(holds).length / runs.length;
  expect(share(({ plain }) => plain.forbidden.includes("javascript"))).toBeGreaterThan(0.8);
  expect(share(({ plain }) => plain.copied.some(isWebAssembly))).toBeGreaterThan(0.1);
  expect(share(({ armed }) => armed.forbidden.includes("javascript"))).toBeGreaterThan(0.5);
  expect(share(({ armed }) => armed.notes.length > 0)).toBeGreaterThan(0.6);
  expect(share(({ plain }) => plain.throws)).toBeLessThan(0.1);
});
