// The loops that the plug-in compiles for chains of calls, against the same calls one by one.
// test/external/native.test.ts runs this file with native code too.
import { Arena, Array2D, lastBackend, range } from "rankwise";
import * as m from "rankwise/math";
import * as runtime from "rankwise/internal";
import { lastThreads, startThreads } from "rankwise/threads";
import { expect, onTestFinished, test } from "vitest";
import { FORMULAS } from "../../dist/compiler/math/generated/formulas.js";
import { transform } from "../../dist/compiler/transform.js";
import { parsedAlone } from "../../dist/plugin/typescript/project.js";
import { lazily } from "../compiler/harness.ts";
import { built, idOfNative, IS_NATIVE } from "../compiler/native.ts";
import { withoutWebAssembly } from "../kernels/harness.ts";
import { createRandom } from "../support/random.ts";

const { pick, next, chance } = createRandom(11);
const arena = new Arena(1 << 28, { shared: true });
const SHAPE = [45, 67];
const ODD = [NaN, Infinity, -Infinity, 0, -0, 1, 0.5, 1e-40, 3e38];

function sample(dtype, { odds = 0, shape = SHAPE, allocator } = {}) {
  const value = () => (dtype === "bool" ? chance(0.5) : chance(odds) ? pick(ODD) : 8 * next() - 3);
  return Array2D.generate(shape, value, { dtype, allocator });
}

const plain = (it) =>
  it.dtype ? [it.dtype, it.shape, it.bases, Array.from(it.values(), plain).join()] : Object.is(it, -0) ? "-0" : it;

/** Gives what checks `run(a, b, x, mask)` against its source, and tells which of the plug-in's loops it took. */
async function compiled(expression, head = "") {
  const source = `import * as m from "rankwise/math"; ${head}\nexport const run = (a, b, x: number, mask) => ${expression};`;
  const { output, warnings, natives, remarks } = transform(undefined, parsedAlone("a.ts", source).file, { idOfNative });
  expect(warnings).toEqual([]);
  if (IS_NATIVE) await built({ natives });
  const [taken, watched] = [new Set(), new Map()];
  const watch = (kernel, name) => Object.create(kernel, { binary: { get: () => (taken.add(name), kernel.binary) } });
  const watching = (describe) => () => {
    const [pattern, ...loops] = describe();
    const foldsOf = ({ folds }) => Object.entries(folds).map(([name, all]) => [name, all.map((it) => watch(it, name))]);
    const own = (it) => ({ ...it, kernel: watch(it.kernel, it.dtype), folds: Object.fromEntries(foldsOf(it)) });
    return [pattern, ...loops.map(own)];
  };
  const chain = (it, version) => runtime.$chain(watched.get(it) ?? watched.set(it, watching(it)).get(it), version);
  const modules = { "rankwise/math": m, "rankwise/internal": { ...runtime, $chain: chain } };
  const [original, fused] = [source, output.code].map((text) => lazily(() => text)((name) => modules[name]).run);
  function check(...values) {
    const wanted = JSON.stringify(plain(original(...values)), (_, it) => (typeof it === "number" ? String(it) : it));
    taken.clear();
    const found = JSON.stringify(plain(fused(...values)), (_, it) => (typeof it === "number" ? String(it) : it));
    expect(found === wanted, `${expression} on ${values[0].dtype}`).toBe(true);
    return [...taken].sort().join();
  }
  return Object.assign(check, { fused, remarks, code: output.code });
}

const OPERATIONS = Object.entries(FORMULAS).flatMap(([name, all]) => {
  const formula = all.find(({ key }) => key === "float64") ?? all[0];
  return name.startsWith("bitwise") ? [] : [[name, formula]];
});

test.each(OPERATIONS)("%s keeps its bits in one loop with others", async (name, { parameters, result }) => {
  const [numbers, masks] = [
    ["m.multiply(a, x)", "b", "1.1"],
    ["m.less(a, b)", "mask"],
  ];
  const call = `m.${name}(${parameters.map((type) => (type === "boolean" ? masks : numbers).shift()).join(", ")})`;
  const check = await compiled(result === "boolean" ? `m.where(${call}, a, x)` : `m.subtract(${call}, a)`);
  for (const dtype of ["float64", "float32"]) {
    const [a, b] = [0, 1].map(() => sample(dtype, { odds: 0.3 }));
    expect(check(a, b, 0.7, sample("bool"))).toBe(dtype);
  }
});

const LAYOUTS = [
  (it) => it,
  (it) => it.clone({ allocator: arena }),
  (it) => it.clone({ order: "fortran" }).reindex(1),
  (it) => it.flip(1),
];

test.each([
  ["sum", "sum"],
  ["product", "product"],
  ["std", "squares,sum"],
  ["min", "min"],
  ["argmax", "highest"],
  ["count", "nonZero"],
])("%s folds a chain in its loop, in any layout", async (name, terms) => {
  const inner = name === "count" ? "m.less(m.multiply(a, x), b)" : "m.add(m.multiply(a, x), b)";
  const check = await compiled(`m.${name}(${inner}, mask)`);
  for (const dtype of ["float64", "float32"]) {
    for (const axis of [undefined, 0, 1]) {
      for (const relaid of LAYOUTS) {
        const options = { shape: pick([SHAPE, [3, 2300], [1100, 5]]), odds: pick([0, 0.001]) };
        const [a, b] = [0, 1].map(() => relaid(sample(dtype, options)));
        const other = pick([b, b, b.sub(b.bases[0]), 0.25]);
        expect(check(a, other, 0.7, { axis })).toBe([dtype, ...terms.split(",")].sort().join());
      }
    }
  }
});

test("a loop serves operands that its dtype holds, and other calls go step by step", async () => {
  const check = await compiled("m.add(m.multiply(a, b), m.multiply(a, x), mask)");
  const [single, double, short] = ["float32", "float64", "int16"].map((it) => sample(it));
  expect(check(single, short, 0.1)).toBe("float32");
  expect(check(double, single, 0.1)).toBe("float64");
  expect(check(double, 3, 0.1)).toBe("float64");
  expect(check(double, double.slice(range(), range(0, 1)), 0.1, { out: sample("float64").flip(0) })).toBe("float64");
  expect(check(single, double, 0.1)).toBe("");
  expect(check(single, single, 0.1, { out: sample("float64") })).toBe("");
  expect(check(short, short, 3)).toBe("");
  expect(check(double, double, double)).toBe("");
  expect(check(double.sub(0), double, 2)).toBe("");
  expect(() => check.fused(double, double.transpose(), 1)).toThrow("do not broadcast");
});

test("a chain may overwrite what it reads", async () => {
  const { fused } = await compiled("m.add(m.multiply(a, x), b, { out: a })");
  const a = sample("float64", { shape: [70, 70] });
  const wanted = m.add(m.multiply(a, 2), a.transpose());
  expect(fused(a, a.transpose(), 2).equals(wanted)).toBe(true);
});

const REFILL = "const refill = (a, n) => (buffer ??= a.clone()).fill(n * 10); let buffer, source;";

test.each([
  [
    "a method",
    "(source = { get: (n) => refill(a, n) }, m.subtract(m.multiply(source.get(1), 0.5), m.multiply(source.get(3), 0.5)))",
  ],
  [
    "a getter",
    "(source = { get late() { return refill(a, 3); } }, m.subtract(m.multiply(refill(a, 1), 0.5), m.multiply(source.late, 0.5)))",
  ],
  [
    "a getter behind brackets",
    '(source = { get late() { return refill(a, 3); } }, m.subtract(m.multiply(refill(a, 1), 0.5), source["late"]))',
  ],
  [
    "a getter with math of its own",
    "(source = { get weights() { return m.add(m.multiply(b, 2), 1).transpose(); } }, m.matmul(m.multiply(a, 2), source.weights))",
  ],
])("%s that runs between two fused calls sees and changes what it does in the source", async (_, expression) => {
  const check = await compiled(expression, REFILL);
  check(sample("float64"), sample("float64"));
});

test("a name that is not what it seems gets no wrong loop", async () => {
  const [a, b] = [sample("float64"), sample("float64")];
  const head = 'import { add, subtract } from "rankwise/math";';
  expect((await compiled("((add) => add(m.square(a), b))(subtract)", head))(a, b)).toBe("");
  expect((await compiled("m.sqrt(m.abs(a))", "const Math = {};"))(a)).toBe("");
});

test("booleans that are compared get no loop for floats", async () => {
  const { remarks } = await compiled("m.count(m.equal(m.less(a, 1), m.less(b, 1)))");
  expect(remarks.filter(({ text }) => text.includes("one loop"))).toEqual([]);
});

test("the stack of an error reaches the call", async () => {
  const { fused } = await compiled("m.add(m.multiply(a, 2), b)");
  const { stackTraceLimit } = Error;
  onTestFinished(() => void (Error.stackTraceLimit = stackTraceLimit));
  Error.stackTraceLimit = 10;
  const stack = expect.stringMatching(/at (\w+\.)?run /);
  expect(() => fused(sample("float64"), [1, 2])).toThrow(expect.objectContaining({ stack }));
});

test("a long chain is cut into loops, and a chain that comes twice is compiled once", async () => {
  const long = Array.from({ length: 14 }).reduce((text, _, n) => `m.${n % 2 ? "add" : "multiply"}(${text}, b)`, "a");
  const check = await compiled(long);
  expect(check.remarks.filter(({ text }) => text.includes("one loop"))).toHaveLength(2);
  expect(check(sample("float64"), sample("float64"))).toBe("float64");
  const twice = await compiled("[m.abs(m.add(a, b)), m.abs(m.add(b, a))]");
  expect(twice.code.match(/^function \S+chain\d/gm)).toHaveLength(1);
});

test("a reduction that would make its chain's code long folds blocks", async () => {
  const check = await compiled("m.argmax(m.tanh(m.log(m.exp(a))), { axis: 0 })");
  expect(check.code.length).toBeLessThan(20_000);
  expect(check(sample("float64"))).toBe("float64");
});

test("the loop runs on every back end, and on threads", async () => {
  const expression = "m.subtract(m.square(a), m.divide(b, x), mask)";
  const [a, b, out] = [0, 1, 2].map(() => sample("float64", { shape: [500, 500], allocator: arena }));
  const check = await compiled(expression);
  expect([check(a, b, 3), lastBackend()]).toEqual(["float64", IS_NATIVE ? "native" : "simd"]);
  if (!IS_NATIVE) {
    const other = await compiled(expression);
    expect([withoutWebAssembly(() => other(a, b, 3)), lastBackend()]).toEqual(["float64", "javascript"]);
  }
  const pool = await startThreads(2);
  onTestFinished(pool.dispose);
  expect([check(a, b, 3, { out }), lastThreads()]).toEqual(["float64", 2]);
});
