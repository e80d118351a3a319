// tools/science-fixtures.py writes the cases, with the answers of NumPy and SciPy.
import * as fft from "rankwise/fft";
import * as image from "rankwise/image";
import * as linalg from "rankwise/linalg";
import { createRandom } from "rankwise/random";
import { expect, test } from "vitest";
import { casesIn, laidOut, valuesOf } from "../support/cases.ts";

const cases = casesIn(new URL("cases.jsonl", import.meta.url));
const random = Object.fromEntries(
  Object.keys(createRandom(0)).map((name) => [name, (seed, ...rest) => createRandom(seed)[name](...rest)]),
);
const ENTRIES = { linalg, fft, image, random };

function expectAnswer(result, wanted, context, tolerance) {
  if (wanted.data === undefined)
    return Object.keys(wanted).forEach((key) => expectAnswer(result[key], wanted[key], context, tolerance));
  const [actual, expected] = [result.dtype ? [...result.values()] : [result], valuesOf(wanted)];
  expect([result.dtype ?? "float64", result.shape ?? []], context).toEqual([wanted.dtype, wanted.shape]);
  const most =
    (wanted.dtype === "float32" ? 1e-6 : tolerance) * Math.max(1, ...expected.map(Math.abs).filter(Number.isFinite));
  const odd = actual.findIndex((it, n) => it !== expected[n] && !(Math.abs(it - expected[n]) <= most));
  expect([odd, actual[odd]], `wants ${expected[odd]} in ${context}`).toEqual([-1, undefined]);
}

test.each([...new Set(cases.map(({ name }) => name))])("%s gives the recorded answers", (name) => {
  const [entry, own] = name.split(".");
  for (const item of cases.filter((it) => it.name === name)) {
    for (let layout = 0; layout < 3; layout++) {
      // Points are real indices, which SciPy counts from 0.
      const args = laidOut(item.args, own !== "sampleLinear");
      if (String(args[1]?.ord).endsWith("Infinity")) args[1].ord = Number(args[1].ord);
      const tolerance = { linalg: 1e-11, random: 1e-15 }[entry] ?? 1e-13;
      expectAnswer(ENTRIES[entry][own](...args), item.expect, JSON.stringify(item), tolerance);
    }
  }
});

test("every function has cases, but those of rankwise/math and those whose answer is not unique", () => {
  const names = Object.entries(ENTRIES).flatMap(([entry, all]) => Object.keys(all).map((it) => [entry, it]));
  const missing = names.filter((it) => !cases.some(({ name }) => name === it.join("."))).map(([, it]) => it);
  expect(missing.sort().join(" ")).toBe(
    "eig eigh eigvals getClamped getWrapped matmul matrixTranspose outer svd tensorDot vecDot",
  );
});
