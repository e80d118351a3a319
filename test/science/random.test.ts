import { Array2D, extents, range } from "rankwise";
import { bincount, max, mean, min, std } from "rankwise/math";
import { createRandom } from "rankwise/random";
import { expect, test } from "vitest";
import { logOfShare } from "../../dist/src/random/stream.js";
import { withoutWebAssembly } from "../kernels/harness.ts";
import { expectError, upTo } from "../support/arrays.ts";

const wordsOf = (seed, count) =>
  createRandom(seed)
    .integers(0, 2 ** 32, [count])
    .toNested();

test("the stream is MT19937, by its published answers, on any back end", () => {
  // The C++ standard fixes the first, and the authors' own test starts with the second.
  expect(wordsOf(5489, 10_000).at(-1)).toBe(4123659995);
  expect(wordsOf(0x456_00000345_00000234_00000123n, 3)).toEqual([1067595299, 955945823, 477289528]);
  expect(withoutWebAssembly(() => wordsOf(1, 30_000)).join()).toBe(wordsOf(1, 30_000).join());
});

test("these bits stay in every release", () => {
  const random = createRandom(2 ** 40 + 1);
  expect([
    random.uniform(),
    random.normal([3]).toNested(),
    random.integers(-(2 ** 50), 2 ** 50),
    random.choice(9, [4], { replace: false, weights: upTo(9) }).toNested(),
    random.normal([50_000]).data.reduce((a, b) => a + b),
  ]).toMatchInlineSnapshot(`
    [
      0.1757573337592354,
      [
        0.12273799197859946,
        1.2785405473846758,
        -0.8581336498544834,
      ],
      -164663407065292,
      [
        4,
        7,
        6,
        3,
      ],
      161.39848336949584,
    ]
  `);
});

test("values do not depend on how the draws are grouped, or on another generator", () => {
  for (const name of ["uniform", "normal"]) {
    const [random, other] = [createRandom(3), createRandom(4)];
    const single = upTo(5001).map(() => (other[name](), random[name]()));
    expect([...createRandom(3)[name]([3, 1667]).values()]).toEqual(single);
  }
});

test("the logarithm is within 2 ulp", () => {
  const random = createRandom(1);
  const errors = upTo(20_000).map((n, _, __, x = (1 - random.uniform()) * 2 ** -(n % 2 ? 0 : n % 100)) =>
    Math.abs(logOfShare(x) / Math.log(x) - 1),
  );
  expect(Math.max(...errors)).toBeLessThanOrEqual(2 * Number.EPSILON);
});

test("each distribution has its range and moments", () => {
  const random = createRandom(6);
  const normal = random.normal([100_000], { mean: 5, std: 2, dtype: "float32" });
  expect([mean(normal), std(normal)]).toEqual([expect.closeTo(5, 1), expect.closeTo(2, 1)]);
  expect(max(random.uniform([1000], { low: 1, high: 1 + 2 ** -22, dtype: "float32" }))).toBe(1 + 2 ** -23);
  const bytes = random.integers(0, 256, [10_000], { dtype: "uint8" });
  expect([min(bytes), max(bytes)]).toEqual([0, 255]);
  const firsts = upTo(4000).map(() => random.choice(3, [2], { replace: false, weights: [1, 0, 3] }).get(0));
  expect(
    bincount(firsts)
      .toNested()
      .map((it) => it / 4000),
  ).toEqual([expect.closeTo(0.25, 1), 0, expect.closeTo(0.75, 1)]);
});

test("shapes keep their bases, and any view or list can be drawn from and shuffled", () => {
  const random = createRandom(7);
  expect(random.uniform(extents[range(1, 3)][4]).bases).toEqual([1, 0]);
  expect(random.choice(["a", "b"], [2, 2]).dtype).toBe("generic");
  expect(random.choice([[1], [2]], { weights: [0, 1] })).toEqual([2]);
  const a = Array2D.generate([2, range(5, 45)], (i, j) => 100 * i + j);
  const view = a.transpose();
  expect(random.shuffle(view)).toBe(view);
  const [first, second] = a.toNested();
  expect(first).not.toEqual(upTo(45).slice(5));
  expect([first.toSorted((x, y) => x - y), second]).toEqual([upTo(45).slice(5), first.map((it) => it + 100)]);
});

test("a mistake says what is wrong, and draws nothing", () => {
  const random = createRandom(42);
  for (const seed of [undefined, -1, 0.5, "1", 2n ** 1024n])
    expectError(() => createRandom(seed), "INVALID_ARGUMENT", "seed");
  expectError(() => random.uniform({ low: 2 }), "INVALID_RANGE");
  expectError(() => random.normal([2], { std: -1 }), "INVALID_RANGE");
  expectError(() => random.normal([2], { sigma: 1 }), "INVALID_ARGUMENT", "std");
  expectError(() => random.integers(3, 3), "INVALID_RANGE");
  expectError(() => random.uniform([1], { high: 1e300, dtype: "float32" }), "INVALID_RANGE", "finite in float32");
  expectError(() => random.integers(0, 257, [1], { dtype: "uint8" }), "TOO_LARGE", "uint8");
  expectError(() => random.choice(2, [3], { replace: false }), "INVALID_SHAPE", "3 from 2");
  expectError(() => random.choice(2, { weights: [1, NaN] }), "INVALID_ARGUMENT", "weights");
  expectError(() => random.choice(2, { weights: [0, 0] }), "INVALID_SHAPE");
  expect(random.uniform()).toBe(0.3745401188473625);
});
