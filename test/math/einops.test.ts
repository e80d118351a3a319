// tools/pattern-fixtures.py writes the cases. Here each operand gets random orders, strides and bases.
import { readFileSync } from "node:fs";
import { range } from "rankwise";
import * as math from "rankwise/math";
import { expect, test } from "vitest";
import { arrayClass, expectError, upTo } from "../support/arrays.ts";
import { COMPILERS, createProject } from "../support/project.ts";
import { createRandom } from "../support/random.ts";

const cases = readFileSync(new URL("patterns.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const NAMES = ["rearrange", "reduce", "repeatAxes", "einsum"];
const random = createRandom(12);

function elementOf(dtype, n, place) {
  const count = (n * 7 + place * 5) % 23;
  const value = dtype === "bool" ? count % 3 > 0 : dtype.startsWith("u") ? count : count - 9;
  return dtype.endsWith("int64") ? BigInt(value) : value;
}

function laidOut(argument, place) {
  if (Array.isArray(argument)) return argument.map(laidOut);
  const { dtype, shape } = argument;
  if (!dtype) return argument;
  if (shape.length === 0) return elementOf(dtype, 0, place);
  const Class = arrayClass(shape.length);
  let n = 0;
  const source = Class.generate(shape, () => elementOf(dtype, n++, place), { dtype });
  if (random.chance(0.3)) return source;
  const ordering = upTo(shape.length)
    .map((axis) => [random.next(), axis])
    .sort()
    .map(([, axis]) => axis);
  const steps = shape.map(() => random.pick([1, 1, 2, -1]));
  const wide = Class.zeros(
    shape.map((extent, axis) => extent * Math.abs(steps[axis])),
    { dtype, order: { ordering, ascending: shape.map(() => random.chance(0.7)) } },
  );
  const view = wide.slice(...steps.map((step) => range().stride(step))).assign(source);
  return view.reindex(shape.map(() => random.between(-3, 3)));
}

const call = ({ name, args }) => math[name](...args.map((it, n) => laidOut(it, name === "einsum" ? n - 1 : 0)));

/** Long products and means differ in their last digits, and zeros in their signs. */
function isClose(actual, word) {
  return typeof actual === "number" ? Math.abs(actual - word) <= 1e-13 * Math.abs(word) : String(actual) === word;
}

test.each(NAMES)("%s agrees with einops or NumPy, also on what to refuse", (name) => {
  for (const item of cases.filter((it) => it.name === name)) {
    if (!item.expect) {
      expectError(() => call(item), expect.stringMatching(/MISMATCH|INVALID_AXIS/), /axis|rank/);
      continue;
    }
    const { dtype, shape, data } = item.expect;
    const [expected, context] = [data.split(" ").filter(Boolean), JSON.stringify(item)];
    for (let layout = 0; layout < 4; layout++) {
      const result = call(item);
      expect([result.dtype ?? dtype, result.shape ?? []], context).toEqual([dtype, shape]);
      const actual = result.dtype ? [...result.values()] : [result];
      expect(
        actual.map((value, n) => (isClose(value, expected[n]) ? expected[n] : value)),
        context,
      ).toEqual(expected);
    }
  }
});

test.each(COMPILERS)("on %s, each result has the rank in its type that einops or NumPy gives it", (compiler) => {
  const written = (it) => {
    if (Array.isArray(it)) return `[${it.map(written)}]`;
    return it.dtype ? (it.shape.length === 0 ? "1" : `a${it.shape.length}`) : JSON.stringify(it);
  };
  const lines = cases
    .filter((item) => item.expect)
    .map(({ name, args, expect: { shape } }) => {
      const type = shape.length === 0 ? "number | boolean" : `{ rank: ${shape.length} }`;
      return `some(m.${name}(${args.map(written)})) satisfies ${type};`;
    });
  const source = `import * as r from "rankwise"; import * as m from "rankwise/math";
    ${upTo(8)
      .map((n) => `declare const a${n + 1}: r.Array${n + 1}D<number, Float32Array>;`)
      .join("")}
    declare function some<R>(result: R): [R] extends [never] ? "never" : R;
    ${lines.join("\n")}`;
  expect(createProject({ "src/calls.ts": source }).compile({ noEmit: true, skipLibCheck: true }, compiler)).toBe("");
});
