// Each operator and each conversion between dtypes, on the values where machines differ, in vectors and as scalars.
import { NUMBER_DTYPES } from "../support/arrays.ts";
import { IS_NATIVE } from "./native.ts";
import { testTable } from "./table.ts";

const EDGES = `const EDGES = [0, -0, 1, -1, 2, 0.5, -0.5, 1.5, 2.5, -2.5, 0.49999999999999994, 31, 33, 127, 128, 254.5, 255, 256,
  -129, 65535, 0.1, 2 ** 29, 2 ** 31 - 1, 2 ** 31, -(2 ** 31), 2 ** 32 + 5, -(2 ** 53), 2 ** 63, 2 ** 64 + 2 ** 20, 1e300, 5e-324,
  1e-40, NaN, Infinity, -Infinity];
  ---`;
const N = 35 * 35 + 2;

// prettier-ignore
const FORMULAS = [
  "x + y", "x - y", "0 - x", "0 - Math.abs(x)", "x * y", "x / y", "-x", "x | y", "x & y", "x ^ y", "x << 3", "x >> 5", "x >>> 1", "x >>> 0", "~x",
  "Math.imul(x, y)", "Math.min(x, y)", "Math.max(x, y)", "Math.abs(x)", "Math.sign(x)", "Math.floor(x)", "Math.ceil(x)",
  "Math.trunc(x)", "Math.round(x)", "Math.sqrt(x)", "Math.fround(x)", "x < y ? x : y", "x >= y ? 1 : i", "x === y ? 3 : 4",
  "x ? 1 : 2", "Number(Number.isInteger(x))", "Number(Number.isFinite(x) && y > 1)", "x * 1", "x + 0", "x * 0", "x - x",
];
const ONLY_SCALAR = ["Math.abs(x) % 7", "x << y", "x >> y", "x >>> y", "Math.clz32(x)"];
/** An integer divisor of 0 would send the region to JavaScript. */
const remainderOn = (dtype) => (dtype.startsWith("float") ? "x % y" : "x % (y + 0.5)");

const inputs = (dtype) => `${EDGES}
  const p = line("${dtype}", [${N}], (n) => EDGES[n % 35]), q = line("${dtype}", [${N}], (n) => EDGES[Math.floor(n / 35) % 35]);
  const n = p.size;`;

/** `carried` stands in each loop, and can keep it from having lanes. */
const computing = (from, to, formulas, carried = "") => `${inputs(from)}
  const all = grid("${to}", [${formulas.length}, ${N}]); let chain = 0;
  ${formulas.map((it, row) => `for (let i = 0; i < n; i++) { const x = p.get(i), y = q.get(i); all.set(${row}, i, ${it}); ${carried} }`).join("\n")}
  return chain;`;

const moving = (from) => `${inputs(from)}
  const at = line("uint8", [n]), ${NUMBER_DTYPES.map((to) => `${to} = grid("${to}", [4, n])`).join(", ")};
  ${NUMBER_DTYPES.map(
    (to) => `for (let i = 0; i < n; i++) ${to}.set(0, i, p.get(i));
      for (let i = 0; i < n; i++) if (q.get(i) > 1) ${to}.set(1, i, p.get(n - 1 - i));
      for (let i = 0; i < 600; i++) ${to}.set(2, 2 * i, p.get(2 * i + 1) + q.get(i) * 3);
      for (let i = 0; i < n; i++) ${to}.set(3, i, p.get(at.get(i)) / (q.get(i) + 0.5));
      note();`,
  ).join("\n")}`;

// The run with native code covers WebAssembly too.
const OPERANDS = IS_NATIVE ? ["float64", "float32", "int32", "uint32", "int16", "uint8"] : ["float64"];

testTable({
  webassembly: Object.fromEntries([
    ...OPERANDS.flatMap((dtype) => [
      [`operators on ${dtype}`, computing(dtype, dtype, FORMULAS)],
      [
        `operators on ${dtype}, one at a time`,
        computing(dtype, "float64", [...FORMULAS, ...ONLY_SCALAR, remainderOn(dtype)], "chain = chain / 2 + i;"),
      ],
      ...(dtype === "float64" ? [] : [[`operators from ${dtype} to float64`, computing(dtype, "float64", FORMULAS)]]),
    ]),
    ...(IS_NATIVE ? NUMBER_DTYPES : []).map((dtype) => [`${dtype} to every dtype`, moving(dtype)]),
  ]),
});
