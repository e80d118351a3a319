// tools/math-fixtures.py writes the cases. Here each operand gets random orders, strides and bases.
import { readFileSync } from "node:fs";
import { range } from "rankwise";
import * as math from "rankwise/math";
import { expect, test } from "vitest";
import { createRandom } from "../support/random.ts";
import { arrayClass, upTo } from "../support/arrays.ts";

const cases = readFileSync(new URL("cases.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const random = createRandom(11);

function valuesOf({ dtype, data }) {
  const parse = dtype === "bool" ? (word) => word === "true" : dtype.endsWith("int64") ? BigInt : Number;
  return data
    .split(" ")
    .filter(Boolean)
    .map((word) => parse(word));
}

function laidOut(argument, isBased) {
  if (Array.isArray(argument)) return argument.map((item) => laidOut(item, isBased));
  if (argument.data === undefined) return argument;
  const { dtype, shape } = argument;
  const Class = arrayClass(shape.length);
  const values = valuesOf(argument).values();
  const source = Class.generate(shape, () => values.next().value, { dtype });
  if (random.chance(0.3)) return source;
  const ordering = upTo(shape.length)
    .map((axis) => [random.next(), axis])
    .sort()
    .map(([, axis]) => axis);
  const steps = shape.map(() => random.pick([1, 1, 2, -1]));
  const order = { ordering, ascending: shape.map(() => random.chance(0.7)) };
  const wide = Class.zeros(
    shape.map((extent, axis) => extent * Math.abs(steps[axis])),
    { dtype, order },
  );
  const view = wide.slice(...steps.map((step) => range().stride(step))).assign(source);
  return isBased ? view.reindex(shape.map(() => random.between(-3, 3))) : view;
}

function isClose(actual, expected, dtype) {
  if (actual === expected || Object.is(actual, expected)) return true;
  return (
    typeof actual === "number" &&
    Math.abs(actual - expected) <= (dtype === "float32" ? 2e-7 : 1e-14) * Math.abs(expected)
  );
}

test.each([...new Set(cases.map(({ name }) => name))])("%s agrees with NumPy", (name) => {
  for (const item of cases.filter((it) => it.name === name)) {
    for (let layout = 0; layout < 4; layout++) {
      // These take or give real indices, which NumPy counts from 0.
      const result = math[name](...laidOut(item.args, !/^(take|arg)/.test(name)));
      const [expected, context] = [valuesOf(item.expect), JSON.stringify(item)];
      const actual = result.dtype ? [...result.values()] : [result].flat();
      if (result.dtype) expect([result.dtype, result.shape], context).toEqual([item.expect.dtype, item.expect.shape]);
      else expect(item.expect.shape, context).toEqual(Array.isArray(result) ? [result.length] : []);
      expect(
        actual.map((value, n) => (isClose(value, expected[n], item.expect.dtype) ? expected[n] : value)),
        context,
      ).toEqual(expected);
    }
  }
});

test("every function has cases, but those that NumPy lacks or that other files test", () => {
  const missing = Object.keys(math).filter((name) => !cases.some((item) => item.name === name));
  expect(missing.sort()).toEqual(
    "astype chunks einsum fullLike lanes project rearrange reduce repeatAxes windows zerosLike zip".split(" "),
  );
});
