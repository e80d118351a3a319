// The edges of what the optimiser may reorder.
import * as rankwise from "rankwise";
import * as runtime from "rankwise/internal";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { byCopy } from "../../dist/src/runtime/kernels/copies.js";
import { compare, createSuite, HEAD, moduleOf } from "./harness.ts";
import { EACH, testTable } from "./table.ts";

const { Arena, Array2D, lastBackend, range } = rankwise;

const extreme = (dtype, start, values, step) => `const v = line("${dtype}", [4001], (n) => ${values});
  let best = ${start};
  for (let i = 0; i < v.size; i++) { const x = v.get(i); ${step} }
  return best;`;
const ZEROS = "(n === 1234 ? 0 : -0)";
const pixels = (from, to) => `const from = ${from}, to = ${to}, [rows, columns] = to.shape;
  for (let y = 0; y < rows; y++) for (let c = 0; c < columns; c++) to.set(y, c, from.get(y, c) * 3 + 1);`;
const flat = (length, stride) => `const flat = typed("float64", ${length}), stride = hide(${stride});
  ${EACH} out.set(i, j, flat[j * stride + i]);`;
const product = (target) => `const c = ${target}, b = grid("float64", [w, w], (n) => 1 / (n + 1));
  ${EACH} for (let k = 0; k < w; k++) c.set(i, j, c.get(i, j) + a.get(i, k) * b.get(k, j));`;

testTable({
  webassembly: {
    "a store that is the same in each unrolled copy is kept once": `const c = grid("float64"), mark = grid("float64"), x = hide(3);
      for (let k = 0; k < h - 1; k += 3) for (let i = 2; i < h - 1; i++) {
        mark.set(k + 1, k, 3 * x);
        for (let j = 2; j < 6; j++) out.set(i - 2, j, Math.min(out.get(i - 2, j), c.get(2, j) + c.get(i + 1, 2)));
      }`,
    "the maximum of zeros is 0 if any is": extreme("float64", "-Infinity", ZEROS, "best = Math.max(best, x);"),
    "the minimum of zeros is -0 if any is": extreme("float32", "Infinity", `-${ZEROS}`, "best = Math.min(best, x);"),
    "a search passes over NaN": extreme("float64", "0", "(n % 5 ? n % 97 : NaN)", "if (x > best) best = x;"),
    "a maximum keeps NaN": extreme("float32", "0", "(n === 2001 ? NaN : n)", "best = Math.max(best, x);"),
    "a sum of integers passes 2³²": extreme("int32", "0", "2 ** 31 - 1 - n", "best += x;"),
    "bits that are joined by exclusive or": extreme("int32", "0", "n * n * 1021", "best ^= x;"),
    "a hash that wraps": extreme("int32", "7", "n * n * 1021", "best = (best + Math.imul(x, 31)) | 0;"),
    "a count stays -0": extreme("uint8", "hide(-0)", "0", "if (x > 0) best++;"),
    "a count passes 2⁸": extreme("uint8", "0", "n % 7", "if (x > 0) best++;"),
    "rows that lie end to end": pixels(`grid("uint8", [3000, 3])`, `grid("uint8", [3000, 3])`),
    "rows with gaps in the source": pixels(`grid("uint8", [3000, 4])`, `grid("uint8", [3000, 3])`),
    "rows with gaps in the target": pixels(
      `grid("uint8", [3000, 3])`,
      `grid("uint8", [3000, 4]).slice(range(), range(0, 3))`,
    ),
    "sums that go on from a flat element, at a pitch that only the run knows": `const flat = typed("float64", 80 * 70), pitch = hide(70);
      ${EACH} { const p = i * pitch + j; let sum = flat[p]; for (let k = 0; k < h; k++) sum -= a.get(k, j) * i; flat[p] = sum; }
      return flat;`,
    "a flat index that ends on the last element": flat("70 * 60", 60),
  },
  compiled: {
    "a search keeps the first zero": extreme(
      "float64",
      "-1",
      "(n < 3 ? -1 : n === 3 ? -0 : 0)",
      "if (x > best) best = x;",
    ),
    "bits that are never joined stay a fraction": extreme("int32", "hide(0.5)", "0", "if (x > 0) best |= x;"),
    "a sum of integers onto a fraction": extreme("int32", "hide(0.1)", "2 ** 31 - 1 - n", "best += x;"),
    "a flat index that ends past the last element": flat("70 * 60 - 1", 60),
    "a flat index whose product wraps to a valid one": flat("70 * 60", "2 ** 32"),
    "a flat index with a stride that is a fraction": flat("70 * 60", 1.5),
    "a product into its own operand": product("a"),
    "a product into rows that overlap": `import { View2D as Views } from "rankwise";
      ---
      ${product(`Views.wrap(typed("float64", h + w), { shape: [h, w], strides: [1, 1], offset: 0 })`)}`,
  },
  throws: {
    "a bad index in the last block leaves the writes before it": `const v = line("int32", [h], (n) => (n < h - 1 ? n : h));
      ${EACH} out.set(i, j, out.get(i, j) + Math.sqrt(a.get(v.get(i), j)));`,
  },
});

const suite = createSuite({
  sizes: `${HEAD}
    export function smooth(out: Grid, a: Grid) { const [h, w] = a.shape;
      for (let i = 1; i < h - 1; i++) for (let j = 0; j < w; j++)
        out.set(i, j, Math.sqrt(a.get(i - 1, j) * a.get(i + 1, j) + a.get(i, j) * 2) * 0.5 + a.get(i, j) / 3); }
    export function drift(out: Grid, a: Grid, steps: number) { const [h, w] = a.shape;
      for (let t = 0; t < steps; t++) {
        ${EACH} out.set(i, j, Math.sqrt(a.get((i + h - 1) % h, j) * a.get(Math.min(i + 1, h - 1), j) + a.get(i, j) * 2) * 0.5 + a.get(i, j) / 3);
        [out, a] = [a, out];
      } }
    export function band(out: Grid, a: Grid, rows: number) { const [h, w] = out.shape;
      ${EACH} { let sum = 0; for (let k = 0; k < rows; k++) sum += a.get(k, j) * (i + k); out.set(i, j, sum); } }
    export function lighten(out: Grid, a: Grid) { const [h, w] = a.shape;
      ${EACH} if (a.get(i, j) > 1) out.set(i, j, a.get(i, j)); }`,
});
afterAll(suite.remove);

const load = (kind) => suite.compile("sizes")[kind]((path) => (path.endsWith("internal") ? runtime : rankwise));

test("arrays that are larger than the scratch memory pass through WebAssembly", () => {
  const [h, w] = [4200, 4096];
  const a = Array2D.zeros([h, w]);
  for (let n = 0; n < a.size; n += 7) a.data[n] = n % 1001;
  const out = Array2D.zeros([h, w]);
  expect(a.data.byteLength + out.data.byteLength).toBeGreaterThan(256 * 2 ** 20);
  load("compiled").smooth(out, a);
  expect(lastBackend()).toBe("simd");

  const { smooth } = load("original");
  for (const top of [0, 2050, h - 100]) {
    const [part, inner] = [range(top, top + 100), range(1, 99)];
    const expected = Array2D.zeros([100, w]);
    smooth(expected, a.slice(part, range()));
    const actual = out.slice(part, range());
    expect(actual.slice(inner, range()).equals(expected.slice(inner, range()))).toBe(true);
  }
});

/** The bytes of the memories that a call makes. */
function memoriesOf(call) {
  const [{ Memory }, made] = [WebAssembly, []];
  WebAssembly.Memory = function (limits) {
    made.push(limits.initial * 65536);
    return new Memory(limits);
  };
  try {
    call();
  } finally {
    WebAssembly.Memory = Memory;
  }
  return made.filter((bytes) => bytes > 257 * 2 ** 20);
}

test("so do those that change places, and whose rows wrap, with no memory of their own", () => {
  const [h, w] = [4200, 4096];
  const [out, a] = [Array2D.zeros([h, w]), Array2D.zeros([h, w])];
  for (let n = 0; n < a.size; n += 7) a.data[n] = n % 1001;
  // Columns do not meet.
  const strip = (it) => it.slice(range(), range(1000, 1004));
  const expected = [out, a].map((it) => strip(it).clone());
  load("original").drift(...expected, 3);
  expect(memoriesOf(() => load("compiled").drift(out, a, 3))).toEqual([]);
  expect([lastBackend(), ...[out, a].map((it, n) => strip(it).equals(expected[n]))]).toEqual(["simd", true, true]);
});

test("an array that cannot come in blocks borrows a memory, if that pays", () => {
  const [rows, w] = [8200, 4096];
  const a = Array2D.zeros([rows, w]);
  for (let n = 0; n < a.size; n += 509) a.data[n] = n % 1001;
  const [out, expected, { band }] = [Array2D.zeros([16, w]), Array2D.zeros([16, 2]), load("compiled")];
  expect(memoriesOf(() => band(out, a, 2))).toEqual([]);
  expect(lastBackend()).toBe("javascript");
  expect(memoriesOf(() => [1, 2].map(() => band(out, a, rows)))).toHaveLength(1);
  expect(lastBackend()).toBe("simd");
  load("original").band(expected, a.slice(range(), range(w - 2, w)), rows);
  expect(out.slice(range(), range(w - 2, w)).equals(expected)).toBe(true);
});

test("a copy of shared memory brings home only what the loop has changed", () => {
  const shared = new Float64Array(new SharedArrayBuffer(64));
  shared.set([...shared.keys()]);
  const array = { storage: shared, offset: 0, shape: [8], strides: [1] };
  const { memory, origins, finish } = byCopy([array], [true], Infinity, {});
  new Float64Array(memory.buffer, origins[0], 8).fill(0.1, 0, 2);
  shared[5] = 0.7; // As another thread might.
  finish();
  expect([...shared]).toEqual([0.1, 0.1, 2, 3, 4, 0.7, 6, 7]);
});

test.each([
  [false, "simd"],
  [true, "webassembly"],
])("in an arena with shared: %s, a conditional store runs as %s", (shared, backend) => {
  const allocator = new Arena(1 << 20, { shared });
  const [out, a] = [
    Array2D.zeros([90, 90], { allocator }),
    Array2D.generate([90, 90], (i, j) => (i * j) % 3, { allocator }),
  ];
  load("compiled").lighten(out, a);
  expect(lastBackend()).toBe(backend);
  expect(out.equals(a.map((it) => (it > 1 ? it : 0)))).toBe(true);
});

test("sums that stay float32 take half the registers, so four rows of them run eight at a time", () => {
  const each = (text) => [0, 1, 2, 3].map((n) => text.replaceAll("#", n)).join("\n");
  const text = `const b = grid("float32", [w, w]), c = grid("float32", [4, w]), d = grid("float32", [4, w]);
    for (let j = 0; j < w; j++) {
      ${each("let sum# = c.get(#, j);")}
      for (let k = 0; k < w; k++) { ${each("sum# = Math.fround(sum# + Math.fround(d.get(#, k) * b.get(k, j)));")} }
      ${each("c.set(#, j, sum#);")}
    }
    return c;`;
  const own = createSuite({ text: moduleOf(text) });
  onTestFinished(own.remove);
  const program = own.compile("text");
  expect(program.report).toMatch(/8 run at a time/);
  expect(compare(program).arena).toContain("simd");
});
