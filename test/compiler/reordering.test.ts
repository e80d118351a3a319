// The edges of what the optimiser may reorder.
import * as rankwise from "rankwise";
import * as runtime from "rankwise/runtime/v1";
import { afterAll, expect, test } from "vitest";
import { createSuite, HEAD } from "./harness.ts";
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
    "the maximum of zeros is 0 if any is": extreme("float64", "-Infinity", ZEROS, "best = Math.max(best, x);"),
    "the minimum of zeros is -0 if any is": extreme("float32", "Infinity", `-${ZEROS}`, "best = Math.min(best, x);"),
    "a search passes over NaN": extreme("float64", "0", "(n % 5 ? n % 97 : NaN)", "if (x > best) best = x;"),
    "a maximum keeps NaN": extreme("float32", "0", "(n === 2001 ? NaN : n)", "best = Math.max(best, x);"),
    "a sum of integers passes 2³²": extreme("int32", "0", "2 ** 31 - 1 - n", "best += x;"),
    "a count passes 2⁸": extreme("uint8", "0", "n % 7", "if (x > 0) best++;"),
    "rows that lie end to end": pixels(`grid("uint8", [3000, 3])`, `grid("uint8", [3000, 3])`),
    "rows with gaps in the source": pixels(`grid("uint8", [3000, 4])`, `grid("uint8", [3000, 3])`),
    "rows with gaps in the target": pixels(
      `grid("uint8", [3000, 3])`,
      `grid("uint8", [3000, 4]).slice(range(), range(0, 3))`,
    ),
    "a flat index that ends on the last element": flat("70 * 60", 60),
  },
  compiled: {
    "a search keeps the first zero": extreme(
      "float64",
      "-1",
      "(n < 3 ? -1 : n === 3 ? -0 : 0)",
      "if (x > best) best = x;",
    ),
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
    export function lighten(out: Grid, a: Grid) { const [h, w] = a.shape;
      ${EACH} if (a.get(i, j) > 1) out.set(i, j, a.get(i, j)); }`,
});
afterAll(suite.remove);

const load = (kind) => suite.compile("sizes")[kind]((path) => (path.endsWith("v1") ? runtime : rankwise));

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
