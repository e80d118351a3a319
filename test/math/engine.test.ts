// The loops of rankwise/math at sizes that reach machine code, against plain loops; and fused chains against separate calls.
// test/external/native.test.ts runs this file with native code too.
import { Arena, Array1D, Array2D, Array3D, lastBackend, range } from "rankwise";
import * as m from "rankwise/math";
import { $defer as defer, $fuse as fuse } from "rankwise/internal";
import { lastThreads, startThreads } from "rankwise/threads";
import { expect, onTestFinished, test } from "vitest";
import { withoutWebAssembly } from "../kernels/harness.ts";
import { NUMBER_DTYPES, upTo } from "../support/arrays.ts";
import { createRandom } from "../support/random.ts";

const MACHINE = process.env.RANKWISE_NATIVE_CACHE ? "native" : "simd";
const { pick, next, between, chance } = createRandom(3);
const arenas = [undefined, new Arena(1 << 28), new Arena(1 << 28, { shared: true })];
const valueOf = (dtype) => (dtype.startsWith("float") ? 4 * next() - 1 : between(-100, 100));
const plain = (it) => (it.dtype ? [it.dtype, it.shape, it.bases, it.clone({ order: "c" }).data.join()] : it);

/** The same elements in one of several layouts. */
function relaid(a, allocator = pick(arenas)) {
  const wide = () =>
    Array3D.zeros(
      a.shape.map((it) => 2 * it),
      { dtype: a.dtype, allocator },
    );
  return pick([
    () => a.clone({ allocator }),
    () => a.clone({ allocator, order: "fortran" }),
    () => a.flip(2).clone({ allocator }).flip(2),
    () =>
      wide()
        .slice(...a.shape.map((it) => range(0, it)))
        .assign(a),
    () => wide().slice(range().stride(2), range().stride(2), range().stride(2)).assign(a),
  ])();
}

// prettier-ignore
const SHAPES = [[1, 1, 9001], [2, 3, 2100], [1, 2500, 3], [70, 2, 67], [1, 130, 70], [3, 1, 4200]];
const sample = (dtype, shape = pick(SHAPES)) => Array3D.generate(shape, () => valueOf(dtype), { dtype });

const total = (lane) => lane.reduce((a, b) => a + b, 0);
const PLAIN = {
  sum: total,
  max: (lane) => lane.reduce((a, b) => Math.max(a, b)),
  argmin: (lane) => lane.indexOf(lane.reduce((a, b) => Math.min(a, b))),
  variance: (lane, mean = total(lane) / lane.length) => total(lane.map((it) => (it - mean) ** 2)) / lane.length,
  count: (lane) => lane.filter(Boolean).length,
  median: (lane, sorted = lane.toSorted((a, b) => a - b)) =>
    (sorted[lane.length >> 1] + sorted[(lane.length - 1) >> 1]) / 2,
};

test.each(NUMBER_DTYPES)("reductions of %s agree with plain loops, in any layout and memory", (dtype) => {
  for (const shape of SHAPES) {
    const [a, axis] = [sample(dtype, shape), between(0, 2)];
    const lanes = Array.from(m.lanes(a, { axis }), (it) => it.toNested());
    for (const [name, reduce] of Object.entries(PLAIN)) {
      const wanted = lanes.map((it) => reduce(it));
      const isClose = m.allClose(m[name](relaid(a), { axis }).data, wanted, { rtol: 1e-12, atol: 1e-9 });
      expect(isClose, `${name} ${shape} ${axis}`).toBe(true);
    }
    const [all, view] = [[...a.values()], relaid(a)];
    expect(m.sum(view) / total(all)).toBeCloseTo(1, 9);
    expect(m.argmin(view).reduce((place, it, n) => place * shape[n] + it)).toBe(PLAIN.argmin(all));
  }
});

test("every back end, and any number of threads, gives the same bits", async () => {
  const a = sample("float64", [3, 300, 1100]);
  const square = a.sub(0).slice(range(), range(0, 300));
  const calls = [
    (it) => m.sum(it),
    (it) => m.sum(it, { axis: 1 }),
    (it) => m.std(it, { axis: 2 }),
    (it) => m.multiply(it, 0.1, { out: it }),
    (it) => m.sin(it),
    () => m.matmul(square, square.transpose()),
  ];
  const digest = (it) => (it.dtype ? Buffer.from(it.data.slice().buffer).toString("base64") : it);
  const results = (allocator) => calls.map((call) => digest(call(a.clone({ allocator }))));
  const expected = results();
  const differing = (found) => found.flatMap((it, n) => (it === expected[n] ? [] : n));
  expect(lastBackend()).toBe(MACHINE);
  expect(differing(results(arenas[1]))).toEqual([]);
  const pool = await startThreads(3);
  onTestFinished(pool.dispose);
  for (const allocator of arenas) expect(differing(results(allocator))).toEqual([]);
  for (const call of [calls[0], calls[3], calls[4], calls[5]]) {
    call(a.clone({ allocator: arenas[2] }));
    expect(lastThreads(), String(call)).toBeGreaterThan(1);
  }
});

test.each(["exp", "expm1", "log", "tanh"])("%s runs in vectors, with the engine's bits", (name) => {
  const bits = new DataView(new ArrayBuffer(8));
  const beside = (x, steps) => (
    bits.setFloat64(0, x),
    bits.setBigInt64(0, bits.getBigInt64(0) + steps),
    bits.getFloat64(0)
  );
  const edges = [
    ...[0, Infinity, NaN, 5e-324, 2 ** -1022, 2 ** -54, 2 ** -28, 1, 22, 709.782712893384, 745.1332191019411],
    ...upTo(240).map((n) => (n * Math.LN2) / 4),
    ...[1, 0x6147a, 0x6a09c, 0x6b852, 0xffffe, 0x62e43].flatMap((it) =>
      [1, 0.5, 0.25, 8].map((by) => by + by * it * 2 ** -20),
    ),
  ].flatMap((x) => [-1n, 0n, 1n].flatMap((steps) => [beside(x, steps), -beside(x, steps)]));
  const spread = [2, 40, 760].flatMap((most) => upTo(40_000).map(() => (2 * next() - 1) * most));
  const scales = [60, 1074].flatMap((most) => upTo(20_000).map(() => pick([1, -1]) * 2 ** ((2 * next() - 1) * most)));
  const values = [...edges, ...spread, ...scales, ...upTo(5000).map(() => 1 + (next() - 0.5) * 2 ** -18)];
  const { data } = m[name](values);
  expect(lastBackend()).toBe(MACHINE);
  expect(values.filter((x, n) => !Object.is(data[n], Math[name](x))).slice(0, 5)).toEqual([]);
});

test.each(["float64", "float32"])("argmax and argmin of %s find the first among ties, infinities and NaNs", (dtype) => {
  const POOLS = [[1, 2, 3], [0, -0], [-Infinity], [Infinity], [-Infinity, Infinity, 1], [NaN, -Infinity], [NaN, 1, 2]];
  for (let turn = 0; turn < 60; turn++) {
    const [[usual, ...rare], skipNaN, axis] = [pick(POOLS), chance(0.4), between(0, 2)];
    const value = () => (chance(0.02) ? pick([usual, ...rare, ...(turn % 3 ? [] : [NaN])]) : usual);
    const a = Array3D.generate(pick(SHAPES), value, { dtype });
    const [name, best] = pick([
      ["argmax", Math.max],
      ["argmin", Math.min],
    ]);
    function first(lane) {
      const found = lane.filter((it) => !skipNaN || it === it).reduce((x, y) => best(x, y), best());
      return lane.findIndex((it) => it === found || Object.is(it, found));
    }
    const wanted = Array.from(m.lanes(a, { axis }), (it) => first(it.toNested()));
    const along = () => [...m[name](relaid(a), { axis, skipNaN }).data];
    if (wanted.includes(-1)) expect(along).toThrow("got only NaNs");
    else expect(along(), `turn ${turn}`).toEqual(wanted);
    const place = first([...a.values()]);
    if (place >= 0) expect(m[name](relaid(a), { skipNaN }).reduce((at, it, n) => at * a.shape[n] + it)).toBe(place);
  }
});

test("a float32 product may add up in float32, in index order", () => {
  const [a, b] = [sample("float32", [1, 9, 300]), sample("float32", [1, 300, 270])];
  const element = (n, i, j) =>
    upTo(300).reduce((sum, k) => Math.fround(sum + Math.fround(a.get(n, i, k) * b.get(n, k, j))), 0);
  const found = m.matmul(relaid(a), relaid(b), { precision: "float32" });
  expect(found.equals(Array3D.generate([1, 9, 270], element, { dtype: "float32" }))).toBe(true);
  expect(() => m.matmul([[1]], [[1]], { precision: "float32" })).toThrow("where the product is float32");
});

test("without WebAssembly, the loops run as JavaScript", () => {
  const a = sample("float32");
  const expected = a.map((it) => Math.ceil(it), { dtype: "float32" });
  expect(withoutWebAssembly(() => m.ceil(a)).equals(expected)).toBe(true);
});

test.each([
  [5, 300, 7],
  [181, 190, 9],
  [9, 177, 400],
  [40, 200, 1],
])("a product of %i × %i by %i adds in float64", (rows, depth, columns) => {
  const [a, b] = [sample("float32", [2, rows, depth]), sample("int16", [1, depth, columns])];
  const element = (n, i, j) => total(upTo(depth).map((k) => a.get(n, i, k) * b.get(0, k, j)));
  const expected = Array3D.generate([2, rows, columns], element, { dtype: "float32" });
  expect(m.allClose(m.matmul(relaid(a), relaid(b)), expected, { rtol: 2e-7, atol: 0 })).toBe(true);
});

test.each([
  [3000, 3, 3],
  [3, 3, 3000],
  [2900, 4, 1],
  [700, 15, 1],
  [1, 2, 4200],
  [500, 8, 31],
  [8, 8, 1500],
  [6, 400, 2],
])("a narrow product of %i × %i by %i adds in index order", (rows, depth, columns) => {
  for (const dtype of ["float64", "float32", "int16"]) {
    const [a, b] = [sample(dtype, [2, rows, depth]), sample(dtype, [1, depth, columns])];
    const element = (n, i, j) => upTo(depth).reduce((sum, k) => sum + a.get(n, i, k) * b.get(0, k, j), 0);
    const found = m.matmul(relaid(a), relaid(b));
    expect(found.equals(Array3D.generate([2, rows, columns], element, { dtype: found.dtype })), dtype).toBe(true);
  }
});

test.each(["cumsum", "cumulativeProd"])("%s stores the same in any out, even over its operand", (name) => {
  for (const options of [{ axis: 0 }, { axis: 2 }, { axis: 1, includeInitial: true }, {}]) {
    for (const a of [sample("float64", [4, 4, 4]), sample("int8", [3, 4, 5]), m.less(sample("int8", [3, 4, 5]), 0)]) {
      const expected = m[name](a, { ...options, dtype: "float64" });
      const out = expected.clone().fill(7);
      expect(m[name](a, { ...options, out })).toBe(out);
      expect(plain(out)).toEqual(plain(expected));
    }
  }
  for (const viewOf of [(it) => it, (it) => it.transpose(), (it) => it.flip(2)]) {
    const out = sample("float64", [4, 4, 4]);
    const expected = m[name](viewOf(out), { axis: 2 });
    expect(plain(m[name](viewOf(out), { axis: 2, out }))).toEqual(plain(expected));
  }
});

const ORDERS = {
  random: () => (chance(0.01) ? pick([NaN, 0, -0, Infinity]) : next() - 0.5),
  close: () => 1 + between(0, 999) * 2 ** -45,
  rising: (n) => n,
  falling: (n) => -n,
  constant: () => 7,
  "up and down": (n) => Math.min(n, 9000 - n),
};

test.each(Object.keys(ORDERS))("sorting serves %s input", (kind) => {
  const a = Array1D.generate([9000], ORDERS[kind]);
  expect(m.sort(a).data).toEqual(a.data.slice().sort());
  const key = (n) => (Number.isNaN(a.data[n]) ? Infinity : Math.min(a.data[n], 1e300));
  expect(m.argsort(a).toNested()).toEqual(upTo(9000).sort((p, q) => (key(p) === key(q) ? 0 : key(p) - key(q))));
});

test("sorting keeps every zero and infinity, at any length", () => {
  for (const length of [64, 65, 513, 1000, 4097, 16_384, 16_385, 70_001, ...upTo(20).map(() => between(64, 3000))]) {
    const value = () => (chance(0.2) ? pick([NaN, 0, -0, Infinity, -Infinity, 1]) : next() - 0.5);
    const a = Array2D.generate([length < 600 ? 9 : 1, length], value, { dtype: pick(["float64", "float32"]) });
    const wanted = Array.from(a, (row) => [...row.clone().data.sort()]).flat();
    expect(
      m.sort(a).data.findIndex((it, n) => !Object.is(it, wanted[n])),
      String(length),
    ).toBe(-1);
    expect(lastBackend()).toBe(a.size < 2048 ? "simd" : MACHINE);
  }
});

function outcomeOf(call) {
  try {
    return String(plain(call()));
  } catch (error) {
    expect(error.code).toBe("OVERFLOW");
    return error.message;
  }
}

test("random chains give the values and the errors of separate calls", () => {
  const NAMES = ["add", "subtract", "multiply", "divide", "maximum", "abs", "square", "sqrt", "tanh", "floor"];
  for (let turn = 0; turn < 150; turn++) {
    const [shape, usual] = [pick(SHAPES), pick(NUMBER_DTYPES)];
    const leaf = () =>
      relaid(
        sample(
          chance(0.7) ? usual : pick(NUMBER_DTYPES),
          shape.map((it) => (chance(0.1) ? 1 : it)),
        ),
        pick([undefined, arenas[1]]),
      );
    function tree(depth) {
      if (depth === 0) return leaf();
      const [name, sub] = [pick(NAMES), () => tree(between(0, depth - 1))];
      if (chance(0.15)) return [m.where, [m.less, sub(), 1], sub(), chance(0.5) ? 2 : sub()];
      return NAMES.indexOf(name) < 5 ? [m[name], tree(depth - 1), chance(0.3) ? 3 : sub()] : [m[name], tree(depth - 1)];
    }
    const chain = tree(between(1, 5));
    const whole = chance(0.5)
      ? chain
      : [m[pick(["sum", "mean", "max", "std", "argmax", "any"])], chain, { axis: pick([undefined, 0, 1, 2]) }];
    const apart = (it) => (Array.isArray(it) ? it[0](...it.slice(1).map(apart)) : it);
    const fused = (it, through = defer) =>
      Array.isArray(it) ? through(it[0], ...it.slice(1).map((each) => fused(each))) : it;
    const [found, wanted] = [outcomeOf(() => fused(whole, fuse)), outcomeOf(() => apart(whole))];
    expect(found === wanted, `chain ${turn}`).toBe(true);
  }
});

test("a chain makes no array but its result", () => {
  const a = Array2D.filled([500, 500], 2);
  const before = process.memoryUsage().arrayBuffers;
  expect(fuse(m.sum, defer(m.add, defer(m.multiply, a, a), a))).toBe(1.5e6);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(a.data.byteLength);
});

test("a call that writes, or that is not ours, sees the calls before it done", () => {
  const ones = () => Array2D.filled([50, 50], 1);
  const [a, b, c] = [ones(), ones(), ones()];
  expect(fuse(m.add, defer(m.multiply, a, 2), defer(m.add, a, 10, { out: a })).get(9, 9)).toBe(13);
  expect(
    fuse(
      m.add,
      defer(m.multiply, b, 2),
      defer((it) => it.fill(5), b),
    ).get(9, 9),
  ).toBe(7);
  expect(fuse((it) => it.get(9, 9), defer(m.multiply, c, 2))).toBe(2);
  c.set(0, 1, 5);
  expect(
    fuse(m.add, defer(m.multiply, c.transpose(), 2), c, { out: c })
      .slice(range(0, 2), range(0, 2))
      .toNested(),
  ).toEqual([
    [3, 7],
    [11, 3],
  ]);
  expect(() => defer(m.add, a, Array1D.zeros([3]))).toThrow("do not broadcast");
});
