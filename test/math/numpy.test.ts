// tools/math-fixtures.py writes the cases.
import { Arena, Array1D } from "rankwise";
import * as math from "rankwise/math";
import { expect, test } from "vitest";
import * as loops from "../../dist/src/math/generated/elementwise.js";
import { upTo } from "../support/arrays.ts";
import { casesIn, laidOut, valuesOf } from "../support/cases.ts";

const cases = casesIn(new URL("cases.jsonl", import.meta.url));

/** These are differences of larger terms, which NumPy rounds at other places. */
const CANCELLING = /^(cov|corrcoef|gradient|logSumExp|logAddExp|interp)$/;

function isClose(actual, expected, dtype, name) {
  if (actual === expected || Object.is(actual, expected)) return true;
  const size = Math.abs(Number(expected)) + (CANCELLING.test(name) ? 10 : 0);
  return typeof actual === "number" && Math.abs(actual - expected) <= (dtype === "float32" ? 2e-7 : 1e-14) * size;
}

/** `wanted` is an array, or a list or a record of them. */
function expectAnswer(result, wanted, item, expected = wanted.data === undefined ? [] : valuesOf(wanted)) {
  const context = JSON.stringify(item);
  if (wanted.data === undefined) {
    if (Array.isArray(wanted)) expect(result, context).toHaveLength(wanted.length);
    return Object.keys(wanted).forEach((key) => expectAnswer(result[key], wanted[key], item));
  }
  const actual = result.dtype ? [...result.values()] : [result].flat();
  if (result.dtype) expect([result.dtype, result.shape], context).toEqual([wanted.dtype, wanted.shape]);
  else expect(wanted.shape, context).toEqual(Array.isArray(result) ? [result.length] : []);
  const odd = actual.findIndex((value, n) => !isClose(value, expected[n], wanted.dtype, item.name));
  expect([actual.length, odd, actual[odd]], `${context} wants ${expected[odd]}`).toEqual([
    expected.length,
    -1,
    undefined,
  ]);
}

/** These take or give real indices, which NumPy counts from 0. */
const INDEXING = /^(take|arg|topK|nonzero|searchSorted|uniqueAll|scatterAdd)/;
const ELEMENTWISE = new Set(Object.keys(loops));

test.each([...new Set(cases.map(({ name }) => name))])("%s agrees with NumPy", (name) => {
  for (const item of cases.filter((it) => it.name === name)) {
    for (let layout = 0; layout < 4; layout++)
      expectAnswer(math[name](...laidOut(item.args, !INDEXING.test(name))), item.expect, item);
    const args = laidOut(item.args, true);
    const out = args.find(({ dtype, shape }) => dtype === item.expect.dtype && `${shape}` === `${item.expect.shape}`);
    if (!out || !(ELEMENTWISE.has(name) || /^(cumsum|cumulativeProd|softmax|matmul)$/.test(name))) continue;
    // Its result goes over an operand, the other way round.
    const options = {
      ...((args.at(-1).axis ?? args.at(-1).overflow) === undefined ? {} : args.pop()),
      out: out.flip(0),
    };
    if (!args.at(-1).skipNaN) expectAnswer(math[name](...args, options), item.expect, item);
  }
});

const allocator = new Arena(1 << 28);

test.each([...ELEMENTWISE])("%s agrees with NumPy on long runs, which machine code takes", (name) => {
  for (const item of cases.filter((it) => it.name === name && !it.expect.shape.includes(0))) {
    const [few, size] = [valuesOf(item.expect), 4099];
    const long = (it, options) => {
      const values = it.dtype && [...math.broadcastTo(it, item.expect.shape).values()];
      return values ? Array1D.generate([size], (n) => values[n % few.length], { dtype: it.dtype, ...options }) : it;
    };
    const [wanted, expected] = [{ ...item.expect, shape: [size] }, upTo(size).map((n) => few[n % few.length])];
    const args = laidOut(item.args, false);
    expectAnswer(math[name](...args.map((it) => long(it))), wanted, item, expected);
    const out = Array1D.zeros([size], { dtype: wanted.dtype, allocator });
    const options = { ...(args.at(-1).overflow && args.pop()), out };
    expectAnswer(math[name](...args.map((it) => long(it, { allocator })), options), wanted, item, expected);
  }
});

test("every function has cases, but those that NumPy lacks or that other files test", () => {
  const missing = Object.keys(math).filter((name) => !cases.some((item) => item.name === name));
  expect(missing.sort()).toEqual(
    "chunks einsum lanes project rearrange reduce repeatAxes resultType windows zip".split(" "),
  );
});
