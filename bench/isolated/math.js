// The process of one size and layout of the suite `math`: math.js RACE. RACE is JSON, and `settings` names the contenders.
import { pathToFileURL } from "node:url";
import { Arena, Array2D } from "rankwise";
import * as m from "rankwise/math";
import { OPERATIONS } from "../math-operations.js";

const { side, isTransposed, settings, names, chain } = JSON.parse(process.argv[2]);
const size = side * side;
/** Short calls come in batches of about so many elements. A contender's rounds end after so many milliseconds. */
const [BATCH, PATIENCE, ROUNDS] = [100_000, side === 512 ? 600 : 150, 20];
/** The first calls warm the engine and the system's memory, so only a contender that is this slow gets fewer rounds. */
const [LEAST_ROUNDS, SLOW] = [5, 900];

const np = settings.includes("numpy-ts") && (await import("numpy-ts"));
np?.configureWasm?.({ maxMemory: 1500 * 2 ** 20 });

function operandsOf(make, transposed, less, rowOf) {
  const sampled = (shift, dtype) => {
    const array = make(dtype);
    for (let n = 0, { data } = array; n < size; n++) data[n] = 0.25 + (((n + shift) * 7919) % 10007) / 4096;
    return isTransposed ? transposed(array) : array;
  };
  const [a, b, f, g] = [sampled(0, "float64"), sampled(17, "float64"), sampled(0, "float32"), sampled(17, "float32")];
  return { a, b, f, g, row: rowOf(b), mask: less(a, b) };
}

function ours(allocator, hasOut) {
  const make = (dtype) => Array2D.zeros([side, side], { dtype, allocator });
  const outs = hasOut && Object.fromEntries(["float64", "float32", "bool"].map((it) => [it, { out: make(it) }]));
  const less = (a, b) => m.less(a, b, { out: isTransposed ? make("bool").transpose() : make("bool") });
  const operands = operandsOf(
    make,
    (it) => it.transpose(),
    less,
    (it) => it.sub(0).clone({ allocator }),
  );
  return { run: (it) => it.ours(m, operands, outs ? outs[it.dtype] : undefined), free() {} };
}

function theirs() {
  const less = (a, b) => (isTransposed ? np.less(a.T, b.T).T : np.less(a, b));
  const operands = operandsOf(
    (dtype) => np.zeros([side, side], dtype),
    (it) => it.T,
    less,
    (it) => it.row(0).copy(),
  );
  return { run: (it) => it.theirs(np, operands), free: (result) => result.dispose?.() };
}

const MAKERS = {
  "numpy-ts": theirs,
  arena: () => ours(new Arena(48 * size + 2 ** 16), true),
  new: () => ours(undefined, false),
  out: () => ours(undefined, true),
};
const contenders = settings.map((it) => [it, MAKERS[it]()]);

const fused = chain && (await import(pathToFileURL(chain)));
const all = [
  ...OPERATIONS,
  { name: "product, float64", ours: (_, { a, b }) => m.matmul(a, b), theirs: (_, { a, b }) => np.matmul(a, b) },
  { name: "product, float32", ours: (_, { f, g }) => m.matmul(f, g), theirs: (_, { f, g }) => np.matmul(f, g) },
  {
    name: "product, summed in float32",
    ours: (_, { f, g }) => m.matmul(f, g, { precision: "float32" }),
    theirs: (_, { f, g }) => np.matmul(f, g),
  },
  { name: "with a new result", ours: (_, { a, b }) => fused.chain(a, b) },
  { name: "with out", dtype: "float64", ours: (_, { a, b }, options) => fused.chain(a, b, options) },
  { name: "that ends in a sum", ours: (_, { a, b }) => fused.distance(a, b) },
];

function totalOf(result) {
  let total = 0;
  const data = result.data ?? [result];
  for (let n = 0; n < data.length; n++) total += Number(data[n]);
  return total;
}

const results = {};
for (const operation of names.map((name) => all.find((it) => it.name === name))) {
  const [own, count] = [(results[operation.name] = {}), Math.ceil(BATCH / size)];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [setting, { run, free }] of contenders) {
      const it = (own[setting] ??= { ms: Infinity, spent: 0 });
      if (it.spent > (round < LEAST_ROUNDS ? SLOW : PATIENCE)) continue;
      const start = performance.now();
      for (let n = 1; n < count; n++) free(run(operation));
      const result = run(operation);
      const ms = performance.now() - start;
      [it.ms, it.spent, it.total] = [Math.min(it.ms, ms / count), it.spent + ms, it.total ?? totalOf(result)];
      free(result);
    }
  }
}
process.send(results);
