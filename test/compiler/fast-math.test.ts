// `@fastMath` gives up the same bits, and nothing else.
import { Arena, Array1D, lastBackend } from "rankwise";
import * as rankwise from "rankwise";
import * as runtime from "rankwise/internal";
import { afterAll, expect, test } from "vitest";
import { IS_FULL } from "../support/mode.ts";
import { createRandom } from "../support/random.ts";
import { compare, createSuite, HEAD } from "./harness.ts";

const FUNCTIONS = ["exp", "log", "sin", "cos", "tanh", "pow"];
const sourceOf = (body, storage = "Float64Array", tag = "/** @fastMath */") => `${HEAD}
  type Line = View1D<number, ${storage}>;
  ${tag}
  export function run(out: Line, a: Line, b: Line, k: number) { ${body} }`;
const EACH = "for (let i = 0; i < out.size; i++)";
const DOT = `let sum = 0; ${EACH} sum += a.get(i) * b.get(i); return sum;`;
const call = (name) => `Math.${name}(a.get(i)${name === "pow" ? ", b.get(i)" : ""})`;

const suite = createSuite({
  ...Object.fromEntries(FUNCTIONS.map((name) => [name, sourceOf(`${EACH} out.set(i, ${call(name)});`)])),
  dot: sourceOf(DOT),
  singleDot: sourceOf(DOT, "Float32Array"),
  untagged: sourceOf(DOT, "Float64Array", "/** Is no fastMath. */"),
  singles: sourceOf(`${EACH} out.set(i, (a.get(i) * k + b.get(i)) * 0.1);`, "Float32Array"),
  singleExp: sourceOf(`${EACH} out.set(i, Math.exp(a.get(i) * k));`, "Float32Array"),
  indexed: sourceOf(`${EACH} out.set(i, b.get(Math.floor(a.get(i) * k)));`, "Float32Array"),
  outside: sourceOf(`${EACH} out.set(i, a.get(i + 1) + 1);`),
});
afterAll(suite.remove);

const functions = new Map();

/** Runs a program on these values in an arena. */
function run(name, a, b = a, k = 1, dtype = "float64") {
  if (!functions.has(name))
    functions.set(name, suite.compile(name).compiled((path) => (path === "rankwise" ? rankwise : runtime)).run);
  const allocator = new Arena(32 * a.length + 1024);
  const arrays = [a, a, b].map((values) => Array1D.from(values, { dtype, allocator }));
  const result = functions.get(name)(...arrays, k);
  return { result, out: [...arrays[0].values()], backend: lastBackend() };
}

const bits = new BigInt64Array(1);
const floats = new Float64Array(bits.buffer);
const bitsOf = (value) => ((floats[0] = value), bits[0]);

/** Zeros, infinities and NaN must be the very same. */
function ulpsBetween(actual, expected) {
  if (Object.is(actual, expected)) return 0;
  const isEdge = [actual, expected].some((it) => !Number.isFinite(it)) || (actual === 0 && expected === 0);
  return isEdge ? Infinity : Math.abs(Number(bitsOf(actual) - bitsOf(expected)));
}

const { next, pick, between } = createRandom(13);
const within = (most) => () => (2 * next() - 1) * most;
const anySize = () => (1 + next()) * 2 ** between(-1074, 1023);
const tiny = () => pick([1, -1]) * (1 + next()) * 2 ** between(-1074, 0);
const nearOne = () => 1 + tiny() / 2 + within(1)() * 2 ** -between(1, 52);
const angles = [within(7), within(2 ** 20), tiny, () => (between(-600_000, 600_000) * Math.PI) / 2];
// With an exponent past 2³¹, it is Node 20's own `pow` that is hundreds of ulp off.
const toTheEdge = (x) => [x, (within(740)() / Math.log(x)) % 2 ** 31];
const ARGUMENTS = {
  exp: [within(1), within(750), tiny, () => within(10)() - 738],
  log: [anySize, nearOne, () => 4 * next()],
  sin: angles,
  cos: angles,
  tanh: [within(1), within(25), tiny],
  pow: [
    () => [next(), within(4)()],
    () => toTheEdge(anySize()),
    () => toTheEdge(nearOne()),
    () => toTheEdge(0.5 + next()),
    () => [within(9)(), between(-40, 40)],
  ],
};
const EDGES = [0, -0, 1, -1, 2, -2, 3, -3, 0.5, -0.5, Infinity, -Infinity, NaN, 5e-324, 709.78, 710, -745, -746];
const HUGE = [Number.MAX_VALUE, -Number.MAX_VALUE, 2 ** 53 + 2, 1 - 2 ** 53];

test.each(FUNCTIONS)("%s runs in vectors, within 4 ulp, and keeps zeros, infinities and NaN", (name) => {
  const edges = name === "sin" || name === "cos" ? EDGES : [...EDGES, ...HUGE];
  const special = edges.flatMap((x) => edges.map((y) => [x, y]));
  const random = Array.from({ length: IS_FULL ? 400_000 : 40_000 }, () => [pick(ARGUMENTS[name])(), 0].flat());
  // The last few go through the scalar copy of the loop.
  const pairs = [...special, ...random, ...special.slice(0, 3)];
  const { out, backend } = run(
    name,
    pairs.map(([x]) => x),
    pairs.map(([, y]) => y),
  );
  expect(backend).toBe("simd");
  const errors = pairs.map(([x, y], n) => ulpsBetween(out[n], Math[name](x, y)));
  const worst = errors.reduce((at, error, n) => (error > errors[at] ? n : at), 0);
  expect(errors[worst], `at ${pairs[worst]}, it gives ${out[worst]}`).toBeLessThanOrEqual(4);
  expect(errors[worst], "it is the engine's own").toBeGreaterThan(0);
});

test("a huge angle leaves the loop to the engine", () => {
  const angles = Array.from({ length: 5000 }, (_, n) => (n === 4000 ? 1e22 : n));
  expect(run("sin", angles)).toMatchObject({ out: angles.map(Math.sin), backend: "javascript" });
});

test("a sum is reordered only under the tag, and keeps infinities and NaN", () => {
  const values = Array.from({ length: 10_001 }, within(1));
  const exact = values.reduce((sum, it) => sum + it * it, 0);
  expect(run("untagged", values)).toMatchObject({ result: exact, backend: "webassembly" });
  const { result, backend } = run("dot", values);
  expect(backend).toBe("simd");
  expect(Math.abs(result - exact)).toBeLessThan(values.length * Number.EPSILON * exact);
  expect(run("dot", values.with(77, Infinity)).result).toBe(Infinity);
  expect(run("dot", values.with(77, NaN)).result).toBeNaN();
});

test("float32 data is computed in float32, but not what is returned or becomes an index", () => {
  const values = Array.from({ length: 8000 }, () => Math.fround(1 + next()));
  const { fround } = Math;
  const { out } = run("singles", values, values, 0.3, "float32");
  expect(out).toEqual(values.map((it) => fround(fround(fround(it * fround(0.3)) + it) * fround(0.1))));

  const exact = values.reduce((sum, it) => sum + it * it, 0);
  expect(Math.abs(run("singleDot", values, values, 1, "float32").result / exact - 1)).toBeLessThan(1e-12);

  const grown = run("singleExp", values, values, 40, "float32").out;
  expect(Math.max(...grown.map((it, n) => Math.abs(it / Math.exp(values[n] * 40) - 1)))).toBeLessThan(2 ** -23);

  // In float32, the product would round up to an index past the end.
  const ones = values.map(() => 1);
  expect(run("indexed", ones, values, 7999.99999, "float32")).toMatchObject({
    out: ones.map(() => values.at(-1)),
    backend: "simd",
  });
});

test("an index outside throws the source's error, after the same writes", () => {
  const scene = ({ line }) => [line("float64"), line("float64"), line("float64"), 1];
  expect(compare(suite.compile("outside"), scene).throws).toMatch(/index 4000 on axis 0/);
});
