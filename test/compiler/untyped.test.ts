// Loops over values whose types say nothing. What the compiler guesses may be wrong, and the caller still sees only what the source does.
import { EACH, testTable } from "./table.ts";

/** A function without types, and a call of it. */
const untyped = (parameters, body, values = parameters) => `function work(h, w, ${parameters}) { ${body} }
  ---
  return work(h, w, ${values});`;

const FADE = `${EACH} out.set(i, j, a.get(i, j) * rate);`;

const webassembly = {
  "arrays and a number": untyped("a, out, rate", FADE, "a, out, 0.5"),
  "arrays of float32": untyped("a, out, rate", FADE, 'grid("float32"), grid("float32"), 0.5'),
  "one axis": untyped("u", "for (let i = 0; i < u.size; i++) u.set(i, Math.sqrt(u.get(i)) / 3);", 'line("float64")'),
  rows: untyped(
    "a",
    "for (let i = 0; i < h; i++) { const row = a.sub(i); for (let j = 0; j < w; j++) row.set(j, row.get(j) / 3); } a.set(0, 0, 1); for (let i = 0; i < h; i++) a.set(i, 0, 2);",
  ),
  "properties of an object": untyped(
    "sim",
    `${EACH} sim.out.set(i, j, sim.a.get(i, j) * sim.settings.rate);`,
    "{ a, out, settings: { rate: 3 } }",
  ),
  "a helper without types": `const at = (g, i, j) => g.get(i, j) / 2;\n${untyped("a, out", `${EACH} out.set(i, j, at(a, i, j));`)}`,
  "a counter that starts at a parameter": untyped(
    "a, out, from",
    "for (let i = from; i < h; i++) for (let j = from + 1; j < w; j++) out.set(i, j, a.get(i - 1, j) / 3);",
    "a, out, 1",
  ),
  "a flag and a mode": untyped(
    "a, out, wraps, mode",
    `${EACH} out.set(i, j, wraps && mode === "half" ? a.get(i, j) / 2 : 1);`,
    'a, out, true, "half"',
  ),
  "a list of weights": untyped("a, out, k", `${EACH} out.set(i, j, a.get(i, j) * k[j % 3]);`, "a, out, [1, 2, 3]"),
  "a typed array of weights": untyped(
    "a, out, k",
    `${EACH} out.set(i, j, a.get(i, j) * k[j]);`,
    'a, out, typed("float64", w)',
  ),
  "a table of weights": untyped(
    "a, out, k",
    `${EACH} for (let p = 0; p < 2; p++) for (let q = 0; q < 2; q++) out.set(i, j, out.get(i, j) + a.get(i, j) * k[p][q]);`,
    "a, out, [[1, 2], [3, 4]]",
  ),
  "swapped arrays": untyped(
    "a, out",
    `for (let t = 0; t < 3; t++) { ${EACH} out.set(i, j, a.get(i, j) / 3); [a, out] = [out, a]; }`,
  ),
  booleans: untyped("a, mask", `${EACH} if (a.get(i, j) > 50) mask.set(i, j, true);`, 'a, grid("bool")'),
  "brackets on what has a shape": untyped(
    "a, out",
    "const [m, n] = a.shape; out.shape; for (let i = 0; i < m; i++) for (let j = 0; j < n; j++) out[i][j] = a[i][j] / 3;",
  ),
  "values of an array that is indexed elsewhere": untyped(
    "a",
    "let sum = a.get(0, 0); for (const v of a.values()) sum += Math.sqrt(v) / 3; return sum;",
  ),
  "options that are left out": untyped(
    "a, out, o",
    `${EACH} { const { bias = 1 } = o; out.set(i, j, a.get(i, j) / (o.rate ?? 3) + bias); }`,
    "a, out, { rate: null }",
  ),
  "an array that wraps a value without a type": `const b = Array2D.wrap(lie<any>(typed("float64", h * w)), [h, w]);
    ${EACH} out.set(i, j, b.get(i, j) / 3);`,
  "a number that comes as text": `const text = hide("3"); ${EACH} out.set(i, j, a.get(i, j) / +text + Number(text));`,
  "other names for members of Math": `const { sqrt, abs: size } = Math, floor = Math.floor, TURN = 2 * Math.PI;
    ---
    ${EACH} out.set(i, j, floor(sqrt(size(a.get(i, j)))) / TURN);`,
  "a reference that may be null": `const ref: { current: Grid | null } = hide({ current: out });
    ${EACH} ref.current!.set(i, j, a.get(i, j) / 3);`,
  "an assertion on what is unknown": `const message = hide<unknown>(a);
    ${EACH} out.set(i, j, (message as Grid).get(i, j) / 3);`,
  "loose equality of numbers": `let k = 0; ${EACH} { out.set(i, j, k == j ? 1 : a.get(i, j) / 3); k = (k + 2) % 7; }`,
};

const guarded = {
  "a Map": untyped("m", "for (let i = 0; i < h; i++) m.set(i, i * 2); return [...m];", "new Map()"),
  "an object with accessors of its own": untyped("a, out, rate", FADE, "{ get: (i, j) => i + j }, out, 2"),
  "a string for a number": untyped("a, out, rate", `${EACH} out.set(i, j, a.get(i, j) + rate);`, 'a, out, "1"'),
  "a string as the start of a counter": untyped(
    "out, from",
    "for (let i = from; i < h; i++) out.set(0, i + 1, 1);",
    'out, "1"',
  ),
  "an array of another rank": untyped("a, out, rate", FADE, 'cube("float64"), out, 2'),
  "an array of bigints": untyped(
    "a, out",
    `${EACH} out.set(i, j, a.get(i, j));`,
    'Array2D.zeros([h, w], { dtype: "int64" }), out',
  ),
  "an object for a list": untyped("a, out, k", `${EACH} out.set(i, j, a.get(i, j) * k[j]);`, "a, out, { 0: 1 }"),
  "a typed array that overlaps a written array": untyped(
    "out, k",
    `${EACH} out.set(i, j, k[0] + k[j] + 1);`,
    "out, out.storage",
  ),
  "a list that grows": untyped("a, k", `${EACH} k[k.length] = a.get(i, j); return k;`, "a, []"),
  nothing: untyped("a, out, mask", `${EACH} out.set(i, j, mask ? mask.get(i, j) : a.get(i, j));`, "a, out, undefined"),
  "an item of a list whose get changes a variable": `let level = 0;
    const layers = lie<any>([a, { get: () => level++ }]);
    ${EACH} out.set(i, j, layers[j & 1].get(i, j) + level);`,
  "a global that the loop changes by another name": `declare let level: number;
    ---
    const all = lie<{ level: number }>(globalThis);
    replace(all, "level", 1);
    ${EACH} { out.set(i, j, level); all.level++; }`,
  "a global with a getter": `declare const tick: number;
    ---
    let count = 0;
    Object.defineProperty(globalThis, "tick", { get: () => count++, configurable: true });
    ${EACH} out.set(i, j, tick);
    Reflect.deleteProperty(globalThis, "tick");`,
  "the size of a Set that grows": untyped(
    "out, seen",
    `${EACH} { seen.add(j); out.set(i, j, seen.size); }`,
    "out, new Set()",
  ),
  "a count past 255 that an inner loop carries": `const active = line("uint8", [300], () => 1), counts = line("int32", [64]);
    for (let j = 0; j < counts.size; j++) { let c = 0; for (let i = 0; i < active.size; i++) if (active.get(i)) c++; counts.set(j, c); }`,
};

testTable({ webassembly, guarded });
