// Seeded random programs in the style of ordinary code, and arguments for them.
import { View2D } from "rankwise";
import { NUMBER_DTYPES, NUMBER_STORAGES } from "../support/arrays.ts";
import { createRandom } from "../support/random.ts";
import { HEAD } from "./harness.ts";

export const FILES = {
  "helpers.ts": `
    import type { ReadonlyView2D } from "rankwise";
    export let calls = 0;
    export function counted(v: number) { calls++; return v + calls; }
    export const clamp = (v: number, low: number, high: number) => (v < low ? low : v > high ? high : v);
    export const wrap = (v: number, n: number) => ((v % n) + n) % n;
    export function ordered(p: number, q: number): [number, number] { if (p < q) return [p, q]; return [q, p]; }
    export function polar(p: number, q = 2) { return { size: Math.abs(p) + q, side: p > q ? 1 : -1 }; }
    export function find(v: number) { for (let k = 0; k < 3; k++) if (v < k * 4) return k; }
    export function padded(g: ReadonlyView2D<number>, i: number, j: number) { return g.contains(i, j) ? g.get(i, j) : 0; }
  `,
};

// prettier-ignore
const FEATURES = [
  "paths", "class", "closures", "module", "helpers", "views", "callbacks", "tables", "lists", "typed", "strings",
  "switch", "stack", "jumps", "borders", "data", "ends", "opaque", "swaps", "sums", "loops", "bits",
];
const LITERALS = [0, "-0", 1, -1, 2, 3, 7, 0.5, -2.5, 0.1, 100, 255, 2 ** 31 - 1, 2 ** 32 + 5, "NaN", "Infinity"];

/** A module whose `run` has one loop nest, which uses a few of the features. */
export function randomProgram(seed) {
  const { pick, chance, between } = createRandom(seed);
  const features = new Set(Array.from({ length: between(1, 5) }, () => pick(FEATURES)));
  const when = (feature, ...forms) => (features.has(feature) ? forms : []);
  const choose = (...forms) => ((form) => (typeof form === "function" ? form() : form))(pick(forms));
  const anyDtype = () => pick([...NUMBER_DTYPES, "float64", "float64", "int32"]);
  const dtypes = { grid: anyDtype(), input: anyDtype(), typed: anyDtype() };
  const written = ["out", ...when("paths", "state.u", "other.u"), ...when("class", "this.u"), ...when("swaps", "p")];
  const read = [
    "a",
    "a",
    "out",
    ...when("paths", "state.v", "state.u"),
    ...when("class", "this.v"),
    ...when("swaps", "q"),
  ];
  let [locals, names] = [[], 0];
  const fresh = () => `v${names++}`;
  function scoped(added, make) {
    const outer = locals;
    locals = [...locals, ...added];
    const text = make();
    locals = outer;
    return text;
  }

  const index = (c, low, extent) =>
    choose(
      ...Array(4).fill(c),
      ...(margin > 0 ? [`${c} - 1`, `${c} + 1`] : []),
      ...when(
        "borders",
        `${low} + (${c} - ${low} + ${extent} - 1) % ${extent}`,
        `${low} + (${c} - ${low} + ${between(1, 3)}) % ${extent}`,
        `Math.max(${c} - ${between(1, 2)}, ${low})`,
        `Math.min(${c} + ${between(1, 2)}, ${low} + ${extent} - 1)`,
        `clamp(${c} + n, ${low}, ${low} + ${extent} - 1)`,
        `${low} + wrap(${c} - 2, ${extent})`,
        `(${c} === ${low} ? ${low} + ${extent} - 1 : ${c} - 1)`,
      ),
      ...when("data", `${low} + (a.get(i, j) & 3)`, `${low} + ((${c} - ${low}) >> 1)`, () =>
        chance(0.2) ? pick([`${c} + n`, `${c} + (a.get(i, j) > 8 ? x : 0)`]) : c,
      ),
    );
  const [row, column] = [() => index("i", "top", "h"), () => index("j", "left", "w")];
  const element = (array = pick(read)) =>
    chance(0.2) ? `${array}[${row()}][${column()}]` : `${array}.get(${row()}, ${column()})`;
  const place = () => pick(["j - left", "i - top", "j", "n", "(i + j) & 3", "(j - left) % 5", "a.get(i, j)", "1"]);
  const orElse = (text) => (chance(0.6) ? `(${text} ?? 4)` : text);
  const variables = () => [
    ...when("sums", "total"),
    ...when("opaque", "total", "state.rate", "level"),
    ...when("paths", "state.rate", "other.rate", "state.inner.count"),
    ...when("class", "this.rate"),
    ...when("module", "level"),
    ...when("closures", "total"),
  ];

  const leaf = () =>
    choose(
      element,
      element,
      element,
      () => `(${pick(LITERALS)})`,
      () => pick(["i", "j", "x", "n", "w", "gain", "options.bias"]),
      () => pick(["1", ...locals, ...locals, ...variables()]),
      ...when("class", "this.twice", () => `this.at(${row()}, ${column()})`, "this.tick()"),
      ...when("module", "random()"),
      ...when("closures", () => `near(${row()}, ${column()})`),
      ...when("helpers", () => `padded(a, i + ${between(-2, 2)}, j + ${between(-2, 2)})`),
      ...when("tables", () => orElse(`WEIGHTS[${place()}]`), "STEPS[(j - left) & 1][1]"),
      ...when("lists", () => orElse(`list[${place()}]`), "list.length"),
      ...when("typed", () => orElse(`flat[${place()}]`), "flat[(i - top) * w + j - left]", "flat.length"),
      ...when(
        "strings",
        () => `text.charCodeAt(${place()})`,
        () => `(text[${place()}] === "a" ? 1 : 2)`,
      ),
      ...when("stack", () => orElse("stack.pop()"), "stack.length"),
      ...when(
        "views",
        () => `${pick(read)}.sub(${row()}).get(${column()})`,
        () => `${pick(read)}.transpose().get(${column()}, ${row()})`,
        () => `${pick(read)}.flip(${between(0, 1)}).get(${row()}, ${column()})`,
        () => `${pick(read)}.slice(range(top, i + 1), j).get(${pick(["0", "i - top", "top"])})`,
        () => `${pick(read)}.slice(i, range(left, left + w, 2)).shape[0]`,
      ),
      ...when(
        "borders",
        () => `(j > left ? ${pick(read)}.get(i, j - 1) : 0)`,
        () => `(i + 1 < top + h && j + 2 < left + w ? ${pick(read)}.get(i + 1, j + 2) : x)`,
        "(a.contains(i - 1, j + n) ? a.get(i - 1, j + n) : -1)",
      ),
    );
  function number(depth = 2) {
    if (depth <= 0) return leaf();
    const sub = () => number(depth - between(1, 2));
    const arithmetic = () => `(${sub()} ${pick(["+", "-", "*", "+", "-", "*", "/"])} ${sub()})`;
    return choose(
      arithmetic,
      arithmetic,
      arithmetic,
      () => `Math.${pick(["abs", "floor", "round", "sqrt", "trunc", "fround", "sign", "sin"])}(${sub()})`,
      () => `Math.${pick(["min", "max"])}(${sub()}, ${sub()})`,
      () => `(${flag()} ? ${sub()} : ${sub()})`,
      () => `(-(${sub()}))`,
      ...when(
        "bits",
        () => `(${sub()} ${pick(["&", "|", "^", "<<", ">>", ">>>", "%", "||", "&&"])} ${sub()})`,
        () => `((${sub()} ${pick(["/", "%", "*"])} ${pick(["2", "n", "w", "-3", "j"])}) | 0)`,
        () =>
          `(${pick(["i", "j", "(j - i)", "(i * j)"])} ${pick(["%", "*", "/"])} ${pick(["2", "n", "w", "-3", "j"])})`,
      ),
      ...when(
        "helpers",
        () => `ordered(${sub()}, ${sub()})[${between(0, 1)}]`,
        () => `polar(${sub()}).${pick(["size", "side"])}`,
        () => orElse(`find(${sub()})`),
        () => `clamp(${sub()}, -3, 90)`,
      ),
      ...when("module", () => `counted(${sub()})`),
      ...when("closures", () => `add(${sub()})`),
      ...when("opaque", () => `unknown(${sub()})`),
    );
  }
  function flag() {
    const relation = () => pick(["<", "<=", ">", ">=", "===", "!=="]);
    const test = () => `${leaf()} ${relation()} ${leaf()}`;
    const onCounter = () =>
      `${pick(["j", "i", "j + 1", "2 * j", "-j", "i + j"])} ${relation()} ${pick(["left", "left + 2", "left + w - 2", "n", "x", "i"])}`;
    return `(${choose(
      test,
      test,
      onCounter,
      () => `${onCounter()} ${pick(["&&", "||"])} ${choose(test, onCounter)}`,
      () => `!${leaf()}`,
    )})`;
  }
  const store = () =>
    chance(0.25)
      ? `${pick(written)}[${row()}][${column()}] ${pick(["=", "+=", "*="])} ${number()};`
      : `${pick(written)}.set(${chance(0.7) ? "i, j" : `${row()}, ${column()}`}, ${number()});`;
  const swap = () =>
    pick([
      "[p, q] = [q, p];",
      "{ const old = p; p = q; q = old; }",
      ...when("paths", "[state.u, state.v] = [state.v, state.u];"),
      ...when("class", "this.swap();"),
    ]);
  const block = (depth, added = []) =>
    `{\n${scoped(added, () => Array.from({ length: between(1, 2) }, () => statement(depth)).join("\n"))}\n}`;
  function declare(make) {
    const [first, second] = [fresh(), fresh()];
    const text = make(first, second);
    locals = [...locals, ...[first, second].filter((it) => new RegExp(`\\b${it}\\b`).test(text))];
    return text;
  }
  const update = () => {
    const targets = [...locals.filter((it) => /^v\d/.test(it)), ...variables()];
    if (targets.length === 0) return store();
    const target = pick(targets);
    return choose(
      () => `${target} ${pick(["=", "+=", "+=", "-=", "^="])} ${number()};`,
      `${target}++;`,
      () => `${target} = Math.max(${target}, ${number(1)});`,
    );
  };
  const rarely = () => `if (i > top + 2 && ${flag()})`;
  function statement(depth) {
    const k = `k${names++}`;
    const nested = [
      () => `if ${flag()} ${block(depth - 1)}${chance(0.5) ? ` else ${block(depth - 1)}` : ""}`,
      ...when(
        "loops",
        () => `for (let ${k} = -1; ${k} <= 1; ${k}++) ${block(depth - 1, [k])}`,
        () => `for (let ${k} = ${pick(["n", "3", "(j & 3)", "-0"])}; ${k} >= 0; ${k}--) ${block(depth - 1, [k])}`,
        () => `{ let ${k} = 0;\nwhile (${k}++ < 2 && ${flag()}) ${block(depth - 1, [k])} }`,
      ),
      ...when(
        "tables",
        () => `for (const ${k} of WEIGHTS) ${block(depth - 1, [k])}`,
        () =>
          `for (const [${k}, ${k}b] of STEPS)\nif (a.contains(i + ${k}, j + ${k}b)) ${block(depth - 1, [k, `a.get(i + ${k}, j + ${k}b)`])}`,
        () => `for (let ${k} = 0; ${k} < WEIGHTS.length; ${k}++) ${block(depth - 1, [`WEIGHTS[${k}]`])}`,
      ),
      ...when("lists", () => `for (const ${k} of list) ${block(0, [k])}`),
      ...when("views", () => `{ const ${k} = ${pick(written)}.sub(${row()}); ${k}.set(${column()}, ${number()}); }`),
      ...when("switch", () => {
        const end = () => pick(["break;", "break;", ""]);
        const subject = pick(["j & 3", "n", "a.get(i, j)", "(i + j) % 3"]);
        return `switch (${subject}) {\ncase 0: ${block(0)} ${end()}\n${pick(["default", "case 3"])}: ${block(0)} ${end()}\ncase 1: case 2: ${block(0)} }`;
      }),
    ];
    return choose(
      store,
      update,
      update,
      () => declare((v) => `let ${v} = ${number()};`),
      ...(depth > 0 ? nested : []),
      ...when(
        "helpers",
        () => declare((v, u) => `let [${v}, ${u}] = ordered(${number(1)}, ${number(1)});`),
        () => declare((v, u) => `let { size: ${v}, side: ${u} } = polar(${number(1)}, ${number(0)});`),
      ),
      ...when("lists", () => `list[${pick(["(j - left) % 5", "1", "n"])}] ${pick(["=", "+="])} ${number(1)};`),
      ...when(
        "typed",
        () => `flat[${place()}] ${pick(["=", "+="])} ${number(1)};`,
        () => `flat[${place()}]++;`,
      ),
      ...when("stack", () => `if (stack.length < 9) stack.push(${number(1)});`),
      ...when("opaque", () => `if ${flag()} unknown(j);`),
      ...when("swaps", () => (chance(0.3) ? swap() : store())),
      ...when(
        "jumps",
        () =>
          `${rarely()} ${pick(isCallback ? ["return;"] : ["break;", "continue;", "continue rows;", "break rows;", "break all;", "return total + j;"])}`,
        () => `${rarely()} throw new RangeError(\`at \${i}, \${j}: \${total}\`);`,
      ),
    );
  }

  const isCallback = features.has("callbacks");
  const margin = isCallback ? 0 : between(0, 1);
  function loop(c, low, extent) {
    const [first, end] = [`${low} + ${margin}`, `${low} + ${extent} - ${margin}`];
    return choose(
      ...Array(3).fill(`for (let ${c} = ${first}; ${c} < ${end}; ${c}++)`),
      `for (let ${c} = ${end} - 1; ${c} >= ${first}; ${c}--)`,
      ...when(
        "ends",
        `for (let ${c} = ${first}; ${c} <= ${end} - 1; ${c} += ${between(1, 3)})`,
        `for (let ${c} = ${end} - 1; ${c} > ${first} - 0.5; ${c} -= ${between(1, 3)})`,
        `for (let ${c} = ${first}; ${c} ${pick(["<", "<="])} ${low} + ${extent} / 2; ${c}++)`,
        `for (let ${c} = ${first}; ${c} < Math.min(${end}, ${pick(["x", "-0", "x * 9"])}); ++${c})`,
        `for (let ${c} = -(-${low} - ${margin}); ${c} < ${end}; ${c}++)`,
        `for (let ${c} = ${first} + ${pick(["n", "n * n"])}; ${end} > ${c}; ${c} = ${c} + 1)`,
        `for (let ${c} = ${first}; ${c} < ${end}${chance(0.5) ? " + 1" : ""}; ${c} += ${pick(["1", "1 + n * n"])})`,
      ),
    );
  }
  const body = (added = []) => scoped(added, () => `${statement(2)}\n${statement(1)}\n${store()}`);
  const nest = () =>
    isCallback
      ? choose(
          () => `${pick(read)}.forEach((value, i, j) => {\n${body(["value"])}\n});`,
          () => `result = ${pick(read)}.map((value, i, j) => {\n${body(["value"])}\nreturn ${number()}; });`,
          () =>
            `result = Array2D.generate([range(top, top + h), range(left, left + w)], (i, j) =>\n${number(3)}, { dtype: "${anyDtype()}" });`,
          () =>
            `{ let i = top;\nfor (const cells of a) { let j = left;\nfor (const value of cells.values()) {\n${body(["value"])}\nj++; } i++; } }`,
        )
      : `rows: ${loop("i", "top", "h")} {\n${loop("j", "left", "w")} {\n${body()}\n}\n}`;
  const nests = features.has("swaps")
    ? `for (let t = 0; t < steps; t++) {\n${nest()}\n${swap()}\n}`
    : `${nest()}${chance(0.15) ? `\n${nest()}` : ""}`;

  const storage = (role) => NUMBER_STORAGES[dtypes[role]].name;
  const code = `${HEAD}
import { calls, clamp, counted, find, ordered, padded, polar, wrap } from "./helpers.js";
type Field = View2D<number, ${storage("grid")}>;
interface State { u: Field; v: Field; rate: number; inner: { count: number } }
interface Given { out: Field; a: ReadonlyView2D<number, ${storage("input")}>; state: State; other: State; x: number; n: number; steps: number; list: number[]; flat: ${storage("typed")}; text: string }
const WEIGHTS = [0.25, -0, 3];
const STEPS = [[0, 1], [-1, 0], [1, -1]] as const;
let seed = 7, level = 0;
function random() { seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0; return seed / 2 ** 32; }
class Model {
  rate = 0.5; ticks = 0; u: Field; v: Field;
  constructor(u: Field, v: Field) { this.u = u; this.v = v; }
  get twice() { return 2 * this.rate; }
  private at(i: number, j: number) { return this.v.get(i, j) * this.rate; }
  tick() { return this.ticks++; }
  swap() { const old = this.u; this.u = this.v; this.v = old; }
  run({ out, a, state, other, x, n, steps, list, flat, text }: Given, options: { gain?: number; bias: number }) {
    const { gain = 3 } = options, [h, w] = out.shape, [top, left] = out.bases, stack: number[] = [];
    let total = 0, p = out, q = state.v, result: unknown;
    const near = (i: number, j: number) => a.get(i, j) - x, add = (v: number) => (total += v);
    ${when("opaque", "const unknown = hide((v: number) => { total += 2; level++; state.rate -= 1; this.rate++; [state.u, state.v] = [state.v, state.u]; [p, q] = [q, p]; list[0] = v; out.set(top, left, v); return level; });")}
    watch(() => [total, p, q, result, stack, this, state, other, list, seed, level, calls]);
    all: {
${nests}
total += 1;
    }
    return total;
  }
}
export const run = (given: Given) => new Model(given.other.u, given.state.v).run(given, { bias: given.x });`;
  return { code, dtypes, features };
}

/** Makes the arguments of a program, alike on each call. Only a scene that is `awkward` has aliases and odd layouts. */
export function randomScene(seed, { dtypes }, [h, w], isAwkward) {
  return (kit) => {
    const { pick, chance, between, next } = createRandom(seed);
    const isWhole = chance(0.5);
    const value = () =>
      isWhole || chance(0.6) ? between(-2, 9) : chance(0.8) ? next() * 600 - 200 : Number(pick(LITERALS));
    const values = Array.from({ length: 211 }, value);
    const filler =
      (start = between(0, 210), step = between(1, 210)) =>
      (n) =>
        values[(start + n * step) % 211];
    const bases = chance(0.6) ? [0, 0] : [pick([0, -1, 5]), pick([0, -4, 3])];
    const made = [];
    function array(dtype) {
      const twins = made.filter((it) => it.dtype === dtype);
      const twin = isAwkward && twins.length > 0 && chance(0.4) ? pick(twins) : undefined;
      if (twin && chance(0.5)) return twin;
      const strides =
        isAwkward && chance(0.4)
          ? pick([
              [1, h],
              [w, -1],
              [-w, 1],
              [0, 1],
              [1, 1],
            ])
          : [w + between(0, 1), 1];
      const shape = [h, isAwkward && made.length > 0 && chance(0.04) ? Math.max(w - 1, 1) : w];
      const offset =
        between(0, 2) - strides.reduce((sum, it, axis) => sum + Math.min(0, it * Math.max(shape[axis] - 1, 0)), 0);
      const storage = twin?.storage ?? kit.typed(dtype, (h + 1) * (w + 1) + 4, filler());
      made.push(View2D.wrap(storage, { shape, strides, offset }).reindex(bases));
      return made.at(-1);
    }
    const [out, a] = [array(dtypes.grid), array(dtypes.input)];
    const state = { u: array(dtypes.grid), v: array(dtypes.grid), rate: value(), inner: { count: 0 } };
    const other = isAwkward && chance(0.4) ? state : { ...state, u: array(dtypes.grid) };
    const isFlatShared = isAwkward && dtypes.typed === dtypes.grid && chance(0.5);
    const flat = isFlatShared ? out.storage : kit.typed(dtypes.typed, isAwkward ? pick([3, h * w]) : h * w, filler());
    const n = isAwkward ? pick([0, 1, -1, 2, 0.5, -0]) : 1;
    const list = values.slice(0, isAwkward ? between(0, 6) : 6);
    return [{ out, a, state, other, x: value(), n, steps: between(1, 3), list, flat, text: "abracadabra" }];
  };
}
