// Integer results against bigint arithmetic: each is exact, throws, or wraps or saturates as it is asked to.
// test/external/native.test.ts runs this file with native code too.
import { Arena, Array1D, Array2D, lastBackend, range } from "rankwise";
import * as m from "rankwise/math";
import { $defer as defer, $fuse as fuse } from "rankwise/internal";
import { lastThreads, startThreads } from "rankwise/threads";
import { describe, expect, onTestFinished, test } from "vitest";
import { expectError } from "../support/arrays.ts";
import { createRandom } from "../support/random.ts";

const { pick, between, chance } = createRandom(23);
const arena = new Arena(1 << 28, { shared: true });
const INTEGERS = ["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"];
const MODES = [undefined, "wrap", "saturate"];

const isBig = (dtype) => dtype.endsWith("64");
const limitsOf = (dtype) => [m.iinfo(dtype).min, m.iinfo(dtype).max].map(BigInt);
const vector = (dtype, ...values) => Array1D.from(values.map(/int64/.test(dtype) ? BigInt : Number), { dtype });
const list = (view) => [...view.values()];

/** What a dtype should hold for a true value, or `undefined` if the call should throw. */
function wanted(value, dtype, overflow) {
  const [low, high] = limitsOf(dtype);
  if (value >= low && value <= high) return value;
  if (overflow === "saturate") return value < low ? low : high;
  return overflow && (low < 0n ? BigInt.asIntN : BigInt.asUintN)(m.iinfo(dtype).bits, value);
}

function expectResults(call, values, dtype, overflow, context) {
  const all = values.map((it) => wanted(it, dtype, overflow));
  if (all.includes(undefined)) return expectError(() => (call(), expect.fail(context)), "OVERFLOW", `dtype ${dtype}`);
  const result = call();
  expect([result.dtype, list(result).join() === all.join()], context).toEqual([dtype, true]);
}

/** A value at a limit of the dtype, or one whose square or double is near it. */
function edgeOf(dtype) {
  const [low, high] = limitsOf(dtype);
  const root = BigInt(Math.floor(Math.sqrt(Number(high))));
  const value = pick([low, high, low / 2n, high / 2n, root, -root, 32768n, 0n, 0n]) + BigInt(between(-2, 2));
  return wanted(value, dtype, "saturate");
}

const floored = (x, y) => (x - (((x % y) + y) % y)) / y;
const OPERATIONS = {
  add: (x, y) => x + y,
  subtract: (x, y) => x - y,
  multiply: (x, y) => x * y,
  floorDivide: floored,
  maximum: (x, y) => (x > y ? x : y),
  square: (x) => x * x,
  negative: (x) => -x,
  abs: (x) => (x < 0n ? -x : x),
};

const PLACES = [
  (it) => it,
  (it) => it.clone({ allocator: arena }),
  (it) => it.flip(0).clone().flip(0),
  (it) => it.clone({ allocator: arena }).slice(range()),
];

describe.each(Object.entries(OPERATIONS))("%s", (name, exact) => {
  test.each(INTEGERS)("of %s finds one result that does not fit, wherever it is", (dtype) => {
    for (let turn = 0; turn < 60; turn++) {
      const size = pick([1, 7, 7, 300, 300, 4200]);
      const [at, overflow, place] = [
        pick([0, size - 1, between(0, size - 1)]),
        pick([undefined, ...MODES]),
        pick(PLACES),
      ];
      const usual = name === "negative" ? [0n] : [3n, 2n].slice(0, exact.length);
      const odd = usual.map((_, n) => edgeOf(dtype) || BigInt(name === "floorDivide" && n === 1));
      const operands = usual.map((it, n) => place(vector(dtype, ...Array(size).fill(it).with(at, odd[n]))));
      const stored = chance(0.3) ? pick(INTEGERS.filter((it) => isBig(it) === isBig(dtype))) : dtype;
      const fresh = () => place(Array1D.zeros([size], { dtype: stored }));
      const out = stored === dtype ? pick([undefined, undefined, fresh(), ...operands]) : fresh();
      const values = Array(size)
        .fill(exact(...usual))
        .with(at, exact(...odd));
      const context = `${odd} at ${at} of ${size} to ${stored}, ${overflow}`;
      expectResults(() => m[name](...operands, { overflow, out }), values, stored, overflow, context);
    }
  });
});

describe.each(["int32", "uint32"])("a product of %s", (dtype) => {
  const [low, high] = limitsOf(dtype);

  test("is checked exactly in every lane, at the limits and where it wraps to look right", () => {
    const [a, b, out] = [0, 1, 2].map(() => Array1D.zeros([2100], { dtype, allocator: arena }));
    const near = (value) => wanted(value + BigInt(between(-1, 1)), dtype, "saturate");
    for (let turn = 0; turn < 3000; turn++) {
      const power = 2 ** between(0, 31);
      const x = near(BigInt(pick([power, power + between(0, power - 1)]) * pick(low < 0n ? [1, -1] : [1])));
      const aim = pick([low, high, high, 2n ** BigInt(between(32, 62)), -(2n ** 32n), 2n ** 32n * 65537n]);
      const [factors, at] = [[x, near(aim / (x || 1n))], between(0, a.size - 1)];
      if (chance(0.5)) factors.reverse();
      [a, b].forEach((it, n) => it.fill(1).set(at, Number(factors[n])));
      const [product, call] = [factors[0] * factors[1], () => m.multiply(a, b, { out: pick([a, out]) }).get(at)];
      if (product < low || product > high) expectError(() => (call(), expect.fail(`${factors}`)), "OVERFLOW");
      else expect(call(), `${factors}`).toBe(Number(product));
    }
    // In place, only the exact check runs.
    m.multiply(a.fill(1), b, { out: a });
    expect(lastBackend()).toBe(process.env.RANKWISE_NATIVE_CACHE ? "native" : "simd");
  });

  test("goes on from where large factors on both sides first raise a false alarm", () => {
    const size = 300_001;
    for (const at of [0, 140_000, size - 3]) {
      const [a, b] = [7, 11].map((period) => Array1D.generate([size], (n) => n % period, { dtype, allocator: arena }));
      const out = Array1D.filled([size], 1, { dtype, allocator: arena });
      a.set(at, 1e8);
      b.set(at + 1, 1e8);
      const exact = a.map((it, n) => it * b.get(n), { dtype });
      expect(m.multiply(a, b, { out }).equals(exact)).toBe(true);
      [a, b].forEach((it) => it.set(size - 1, 65536));
      expectError(() => m.multiply(a, b, { out }), "OVERFLOW");
    }
  });
});

test.each(["add", "subtract", "multiply", "square"])("%s of uint64 is exact among values from 2⁶³ up", (name) => {
  const [exact, most] = [OPERATIONS[name], 2n ** 64n - 1n];
  const word = () => BigInt(pick([0, 1, 2 ** 31, 2 ** 32 - 1, between(0, 2 ** 32 - 1)]));
  const anyValue = () => ((word() << 32n) | word()) >> BigInt(pick([0, 0, 31, 32, between(0, 63)]));
  const near = (value) => wanted(value + BigInt(between(-1, 1)), "uint64", "saturate");
  const cases = Array.from({ length: 3000 }, anyValue).map((x) =>
    [x, pick([anyValue(), near({ add: most - x, subtract: x }[name] ?? most / (x || 1n))])].slice(0, exact.length),
  );
  const fits = (it) => exact(...it) >= 0n && exact(...it) <= most;
  const large = { add: [most, 0n], subtract: [most, 1n], multiply: [most, 1n], square: [2n ** 32n - 1n] }[name];
  const operandsOf = (rows) =>
    large.map((_, n) =>
      Array1D.from(
        rows.map((it) => it[n]),
        { dtype: "uint64" },
      ),
    );
  const good = cases.filter(fits);
  // A stretch of small values lies between two of large ones.
  const rows = [large, ...good, ...Array(33_000 - good.length).fill([3n, 2n].slice(0, exact.length)), large, ...good];
  const operands = operandsOf(rows);
  const expected = Array1D.from(
    rows.map((it) => exact(...it)),
    { dtype: "uint64" },
  );
  for (const out of [undefined, operands[0]]) expect(m[name](...operands, { out }).equals(expected)).toBe(true);
  for (const bad of cases.filter((it) => !fits(it)).slice(0, 200))
    expectError(
      () =>
        m[name](
          ...operandsOf(
            Array(300)
              .fill(large)
              .with(pick([1, 299]), bad),
          ),
        ),
      "OVERFLOW",
    );
});

test("the checks run as machine code, and on threads", async () => {
  const pool = await startThreads(2);
  onTestFinished(pool.dispose);
  for (const dtype of ["uint8", "int32"]) {
    const [a, out] = [0, 1].map(() => Array1D.filled([3_000_000], 9, { dtype, allocator: arena }));
    for (const call of [m.add, m.multiply]) {
      call(a, a, { out });
      expect([lastBackend(), lastThreads()]).toEqual([process.env.RANKWISE_NATIVE_CACHE ? "native" : "simd", 2]);
      for (const at of [0, 1_700_000, a.size - 1]) {
        a.set(at, m.iinfo(dtype).max);
        expectError(() => call(a, a, { out }), "OVERFLOW");
        a.set(at, 9);
      }
    }
  }
});

test("the error names the function, the dtype and the ways out", () => {
  const message = /^a result of add is outside dtype uint8, which holds 0 to 255: use a wider dtype, .*"saturate"$/;
  expectError(() => m.add(vector("uint8", 200), vector("uint8", 100)), "OVERFLOW", message);
  expectError(() => m.add(2n ** 62n, 2n ** 62n), "OVERFLOW", "int64");
  for (const a of [vector("uint8", 1), vector("float64", 1)])
    expectError(() => m.add(a, a, { overflow: "clamp" }), "INVALID_ARGUMENT", '"wrap" or "saturate"');
});

test("uint8clamped saturates, and bitwise functions wrap", () => {
  const pixels = vector("uint8clamped", 200, 3);
  expect(list(m.add(pixels, pixels))).toEqual([255, 6]);
  expect(list(m.multiply(pixels, 1.5, { out: pixels.clone() }))).toEqual([255, 4]);
  expectError(() => m.multiply(pixels, NaN, { out: pixels }), "OVERFLOW", "NaN");
  expect(list(m.bitwiseLeftShift(vector("uint8", 129), 1))).toEqual([2]);
  expect(list(m.bitwiseOr(vector("int32", 300), 1, { out: vector("uint8", 0) }))).toEqual([45]);
});

test.each(INTEGERS)("integers of %s are not divided by 0", (dtype) => {
  for (const call of [m.floorDivide, m.remainder]) {
    for (const overflow of MODES)
      expectError(() => call(vector(dtype, 7, 7), vector(dtype, 1, 0), { overflow }), "DIVISION_BY_ZERO", "by 0");
    if (isBig(dtype)) expectError(() => call(vector(dtype, 7), 0n), "DIVISION_BY_ZERO");
    expect(call(vector(dtype), vector(dtype, 0)).size).toBe(0);
  }
});

const column = (value) => Array2D.from([[value]]);
/** Each gives this one value, where it has a say. */
const INTO_OUT = {
  add: (value, options) => m.add([value], 0, options),
  divide: (value, options) => m.divide([value], 1, options),
  round: (value, options) => m.trunc([value], options),
  nextAfter: (value, options) => m.nextAfter([value], value, options),
  where: (value, options) => m.where([true], value, 0, options),
  generic: (value, options) => m.where([true], Array1D.from([value], { dtype: "generic" }), 0, options),
  sum: (value, options) => m.sum(column(value), { axis: 0, ...options }),
  mean: (value, options) => m.mean(column(value), { axis: 0, ...options }),
  max: (value, options) => m.max(column(value), { axis: 0, ...options }),
  median: (value, options) => m.median(column(value), { axis: 0, ...options }),
  quantile: (value, options) => m.quantile([value], [0.5], options),
  cumsum: (value, options) => m.cumsum([value], options),
  cumulativeProd: (value, options) => m.cumulativeProd([value], options),
  matmul: (value, options) => m.matmul(column(value), [1], options),
};

test.each(Object.entries(INTO_OUT))("%s drops a fraction for an out of integers, and nothing more", (_, call) => {
  const into = (value, overflow) => call(value, { out: vector("uint8", 9), overflow }).get(0);
  expect([into(255.9), into(-0.9), into(300, "wrap"), into(300, "saturate"), into(-Infinity, "saturate")]).toEqual([
    255, 0, 44, 255, 0,
  ]);
  for (const value of [256, -1, Infinity, NaN]) expectError(() => into(value), "OVERFLOW", "dtype uint8");
  expectError(() => into(NaN, "saturate"), "OVERFLOW", "NaN");
});

test("the dtype of a reduction must hold its result", () => {
  const [ones, dtype] = [m.ones([300]), "uint8"];
  for (const action of [
    () => m.sum(ones, { dtype }),
    () => m.count(ones, { dtype }),
    () => m.cumsum(ones, { dtype }),
    () => m.argmax(m.arange(300), { axis: 0, dtype }),
    () => m.sum([2 ** 63], { dtype: "int64" }),
    () => m.max([-1n], { dtype: "uint64" }),
    () => m.sum([2n ** 32n], { dtype: "int32" }),
  ])
    expectError(action, "OVERFLOW");
  expect([m.sum(ones, { dtype, overflow: "wrap" }), m.sum(ones, { dtype, overflow: "saturate" })]).toEqual([44, 255]);
});

const running = (values, join) => values.map((_, n) => values.slice(0, n + 1).reduce(join));

test.each(INTEGERS)("totals, differences and products of %s agree with bigints", (dtype) => {
  const { add, multiply } = OPERATIONS;
  const differences = (values) => values.slice(1).map((it, n) => it - values[n]);
  for (let turn = 0; turn < 80; turn++) {
    const values = [0, 1, 2, 3].map(() => (chance(0.5) ? edgeOf(dtype) : BigInt(between(0, 3))));
    const [a, overflow] = [vector(dtype, ...values), pick(MODES)];
    const check = (call, results, stored = dtype) =>
      expectResults(call, results, stored, overflow, `${call} ${values} ${overflow}`);
    const [rows, total] = [m.stack([a, a], { axis: 1 }), isBig(dtype) && chance(0.5) ? dtype : pick(INTEGERS)];
    const along = { axis: 0, overflow, dtype: total === dtype && isBig(dtype) ? undefined : total };
    const twice = (results) => results.flatMap((it) => [it, it]);
    check(() => m.sum(rows, along), twice([values.reduce(add)]), total);
    check(() => m.product(rows, along), twice([values.reduce(multiply)]), total);
    check(() => m.cumsum(rows, along), twice(running(values, add)), total);
    check(() => m.cumulativeProd(a, { ...along, includeInitial: true }), [1n, ...running(values, multiply)], total);
    check(() => m.diff(a, { overflow }), differences(values));
    check(() => m.diff(a, { n: 3, overflow }), differences(differences(differences(values))));
    check(
      () => m.outer(a, a, { overflow }),
      values.flatMap((x) => values.map((y) => x * y)),
    );
    check(
      () => m.scatterAdd(a.clone(), [1, 1, 0, 1], a, { overflow }),
      [values[0] + values[2], values[0] + 2n * values[1] + values[3], values[2], values[3]],
    );
    if (!isBig(dtype)) continue;
    const squares = twice([values.map((it) => it * it).reduce(add)]);
    check(() => m.matmul(a, rows, { overflow }), squares);
    check(() => m.vecDot(rows.transpose(), a, { overflow }), squares);
    check(() => m.tensorDot(a, rows, { axes: 1, overflow }), squares);
    if (!overflow) check(() => m.einsum("i,ij->j", a, rows), squares);
  }
});

test("a scalar sum of bigints has any size, and their product must fit", () => {
  expect([m.sum([2n ** 62n, 2n ** 62n]), m.dot([2n ** 62n], [4n])]).toEqual([2n ** 63n, 2n ** 64n]);
  expectError(() => m.product([2n ** 40n, 2n ** 40n]), "OVERFLOW", "product");
  const many = m.full([100_000], 2n ** 40n + 1n);
  expect(m.product(many, { overflow: "wrap" })).toBe(100_000n * 2n ** 40n + 1n);
  expect(m.product(m.concat([many, vector("int64", 0)]))).toBe(0n);
  expect(m.product([2n ** 40n, -(2n ** 40n)], { dtype: "float64" })).toBe(-(2 ** 80));
});

test("a total of integers is not rounded, unless a float dtype is named", () => {
  const count = 2 ** 21 + 1;
  const [a, exact] = [m.broadcastTo(vector("uint32", 2 ** 32 - 1), [count]), BigInt(count) * (2n ** 32n - 1n)];
  expectError(() => m.sum(a), "OVERFLOW", '"int64" to keep it');
  expectError(() => m.cumsum(a), "OVERFLOW", "cumsum");
  expect([m.sum(a, { dtype: "int64" }), m.sum(a, { dtype: "float64" })]).toEqual([exact, Number(exact)]);
  const factors = m.arange(1, 24, { dtype: "uint8" });
  for (const call of [m.product, m.cumulativeProd]) expectError(() => call(factors), "OVERFLOW", "2^53");
  expect(m.product(m.arange(200, -1, -1, { dtype: "uint8" }))).toBe(0);
});

test("scatterAdd and putMask write nothing unless all fits", () => {
  const a = vector("uint8", 10, 200);
  expectError(() => m.scatterAdd(a, [0, 1, 1], [5, 50, 50]), "OVERFLOW", "scatterAdd");
  expectError(() => m.putMask(a, [true, true], vector("int32", 1, 300)), "OVERFLOW", "putMask");
  expectError(() => m.putMask(a, [true, true], 300), "DTYPE_MISMATCH", "cannot hold 300");
  expectError(() => m.putMask(a, [true, true], [1, -1]), "DTYPE_MISMATCH", "cannot hold -1");
  expect(list(a)).toEqual([10, 200]);
  expect(list(m.scatterAdd(a, [1, 1, 0, 0], [100, -60, 0.5, 0.5]))).toEqual([11, 240]);
  expect(list(m.putMask(a, [true, false], vector("int32", 1, 300)))).toEqual([1, 240]);

  const longs = vector("uint64", 5n, 0n);
  expectError(() => m.scatterAdd(longs, [0], -6n), "OVERFLOW");
  expectError(() => m.putMask(longs, [true, true], vector("int64", -1n)), "OVERFLOW");
  expect(list(m.scatterAdd(longs, [0, 1], [-5n, 2n ** 63n]))).toEqual([0n, 2n ** 63n]);
  expect(list(m.putMask(longs, [true, false], [2n ** 63n, 0n]))).toEqual([2n ** 63n, 2n ** 63n]);
});

test("a list may hold what int64 does not, where it is given another dtype", () => {
  const big = 2n ** 63n;
  const results = [m.astype([big], "float64"), m.astype([big], "uint64"), m.isIn(vector("uint64", big), [big])];
  expect([...results, m.diff(vector("uint64", big + 1n), { prepend: big })].flatMap(list)).toEqual([
    2 ** 63,
    big,
    true,
    1n,
  ]);
});

test("a fused chain throws what separate calls throw, and writes no sooner", () => {
  const [a, out] = [m.full([5000], 2, { dtype: "uint8" }), m.ones([5000])];
  const [early, late] = [0, 4999].map((at) => a.map((it, n) => (n === at ? 200 : it), { dtype: "uint8" }));
  const product = () => defer(m.multiply, late, a);
  for (const action of [
    () => fuse(m.add, product(), 0.5, { out }),
    () => fuse(m.add, product(), defer(m.add, early, early)),
    () => fuse(m.add, product(), defer(m.add, a, [1, 2])),
    () => fuse(m.sum, product(), { axis: 7 }),
    () => fuse(m.any, defer(m.less, product(), 0)),
    () => fuse(m.multiply, defer(m.maximum, late, a), a),
  ])
    expectError(action, "OVERFLOW", "of multiply");
  expect(m.sum(out)).toBe(5000);
  expectError(() => fuse(m.floorDivide, a, defer(m.bitwiseXor, a, a)), "DIVISION_BY_ZERO");
  const sums = ["wrap", "saturate"].map((overflow) => fuse(m.sum, defer(m.multiply, late, a, { overflow })));
  expect(sums).toEqual([4 * 4999 + 144, 4 * 4999 + 255]);
});

test("sums of products of 32-bit integers are exact, or refused", () => {
  const most = 2 ** 31 - 1;
  const [a, b] = [
    [most, most],
    [most, 1 - most],
  ].map((it) => m.asArray(it, { dtype: "int32" }));
  const [rows, columns] = [m.stack([a, a]), m.stack([b, b], { axis: 1 })];
  expect(m.dot(a, b)).toBe(most);
  expect(m.matmul(rows, columns).toNested().flat()).toEqual(Array(4).fill(most));
  expect(m.vecDot(rows, b).toNested()).toEqual([most, most]);
  expect(() => m.dot(a, a)).toThrow("2^53 or more");
});

test("scatterAdd rounds a float32 total once", () => {
  const total = m.scatterAdd(m.ones([2], { dtype: "float32" }), m.zeros([100_000]), 0.1);
  expect(total.toNested()).toEqual([10_001, 1]);
});
