// Seeded random programs about the language around a loop: where its values live, and what code runs behind its operations.
import { createRandom } from "../support/random.ts";
import { HEAD } from "./harness.ts";

/** Each gives the declarations of a place called `p`, and its names. A name is an expression, or a pair that gets and sets. */
const PLACES = {
  variable: (p) => ({ setUp: `let ${p} = 1;`, names: [p] }),
  optional: (p) => ({ setUp: `let ${p} = hide<number | undefined>(1);`, names: [`${p}!`] }),
  module: (p) => ({ top: `let ${p} = 2;`, names: [p] }),
  moduleProperty: (p) => ({ top: `const ${p} = { n: 2 };`, names: [`${p}.n`] }),
  property: (p) => ({ setUp: `const ${p} = { n: 1 }, ${p}b = hide(${p});`, names: [`${p}.n`, `${p}b.n`] }),
  path: (p) => ({
    setUp: `const ${p} = hide({ inner: { n: 3 } }), ${p}b = ${p}.inner, ${p}k = hide("n" as const);`,
    names: [`${p}.inner.n`, `${p}b.n`, `${p}b[${p}k]`],
  }),
  inherited: (p) => ({
    setUp: `const ${p} = { n: 1 }, ${p}b: { n: number } = Object.create(Object.create(${p}));`,
    names: [`${p}.n`, `${p}b.n`],
  }),
  field: (p) => ({
    top: `class C${p} { n = 1; static all = 2; get m() { return this.n; } set m(v) { this.n = v; } }`,
    setUp: `const ${p} = new C${p}();`,
    names: [`${p}.n`, `${p}.m`, `C${p}.all`],
  }),
  item: (p) => ({
    setUp: `const ${p} = [1, 2, 3], ${p}b = hide(${p});`,
    names: [`${p}[1]`, `${p}b[1]`, `${p}[j % 3]`],
  }),
  table: (p) => ({
    top: `const ${p} = [[1, 2], [3, 4]];`,
    setUp: `const ${p}b = ${p}[1];`,
    names: [`${p}[1][0]`, `${p}b[0]`, `${p}[i & 1][j & 1]`],
  }),
  written: (p) => ({ top: `const ${p} = [[1, 2], [3, 4]];`, names: [`${p}[1][0]`, `${p}[i & 1][j & 1]`] }),
  records: (p) => ({
    setUp: `const ${p}b = { n: 1 }, ${p} = [${p}b, { n: 2 }];`,
    names: [`${p}[0].n`, `${p}b.n`, `${p}[j & 1].n`],
  }),
  wrapped: (p) => ({
    setUp: `const ${p} = [1, 2], ${p}b = Array1D.wrap(${p}, [2]);`,
    names: [`${p}[0]`, [`${p}b.get(0)`, (v) => `${p}b.set(0, ${v})`]],
  }),
  typed: (p) => ({
    setUp: `const ${p}b = line("float64", [4]), ${p} = ${p}b.storage;`,
    names: [`${p}[1]`, `${p}[j & 3]`, [`${p}b.get(1)`, (v) => `${p}b.set(1, ${v})`]],
  }),
  element: () => ({
    names: [
      ["a.get(0, 0)", (v) => `a.set(0, 0, ${v})`],
      ["a.get(i, j)", (v) => `a.set(i, j, ${v})`],
      ["a.sub(i).get(0)", (v) => `a.transpose().set(0, i, ${v})`],
    ],
  }),
  swapped: (p) => ({
    setUp: `const ${p} = hide({ u: a });`,
    names: [[`${p}.u.get(i, j)`, (v) => `${p}.u = (${v}) & 1 ? a : out`]],
  }),
  entry: (p) => ({
    setUp: `const ${p} = new Map([[0, 1]]);`,
    names: [[`${p}.get(0)!`, (v) => `${p}.set(0, ${v})`]],
  }),
};

/**
 * Each gives an ordinary value called `x`, the code that `arms` it or one to stand in for it, and the `uses` behind which
 * that code then calls `act`. Those in `does` are statements.
 */
function hooksFor(x, act, pick) {
  const accessor = `{ get: () => ${act}(), set: (v: unknown) => { note(v); ${act}(); }, configurable: true }`;
  const thing = () =>
    pick([
      `{ valueOf: () => ${act}() }`,
      `{ valueOf: null, toString: () => String(${act}()) }`,
      `{ [Symbol.toPrimitive]: (it: string) => (note(it), ${act}()) }`,
    ]);
  const proxy = (target, key) => `new Proxy(${target}, {
    get: (it: any, key) => (key === "${key}" ? it[key] + ${act}() : it[key]),
    set: (it: any, key, v) => ((it[key] = Math.min(v, 40)), ${act}(), true) })`;
  const object = () =>
    pick([
      `Object.defineProperty({}, "n", ${accessor})`,
      `Object.create(Object.defineProperty({}, "n", ${accessor}))`,
      proxy("{ n: 1 }", "n"),
      `Object.create(${proxy("{ n: 1 }", "n")})`,
      `{ n: ${thing()} }`,
    ]);
  const iterator = `function* () { yield ${act}(); yield ${act}(); yield 5; }`;
  const list = () =>
    pick([
      `Object.defineProperty([1, 2], 1, ${accessor})`,
      `Object.defineProperty([1, 2], 1, { writable: false })`,
      `Object.setPrototypeOf([1, ,], Object.create(Array.prototype, { 1: ${accessor} }))`,
      `[1, ${thing()}]`,
      `[1, ${thing()}]`,
      proxy("[1, 2]", "1"),
      `Object.assign([1, 2], { [Symbol.iterator]: ${iterator} })`,
      `new (class extends Array { forEach(f: any) { f(${act}(), 0); } entries(): any { return [[0, ${act}()]]; } })(1, 2)`,
    ]);
  const numberUses = (v) => [
    v,
    `${v} * 2`,
    `-${v}`,
    `(${v} > 2 ? 1 : 0)`,
    `Math.max(${v}, 2)`,
    `a.get(0, ${v} & 1)`,
    `Number(${v})`,
    `(${v} > ${v} ? 1 : 0)`,
    `(${v} == 1 ? 1 : 0)`,
    `${v} ** 2 % 5`,
    `[${v}, 2][j & 1] * 2`,
    `(j & 1 ? ${v} : 1) / 2`,
    `\`\${${v}}\`.length`,
  ];
  const propertyUses = (o) => ({
    uses: numberUses(`${o}.n`),
    does: [`${o}.n = j;`, `${o}.n += 1;`, `${o}.n++;`, `{ const { n } = ${o}; sum += n * n; }`],
  });
  const listUses = (l) => ({
    uses: [...numberUses(`${l}[1]`), ...numberUses(`${l}[j & 1]`), `Math.max(...${l})`, `${l}.indexOf(2)`],
    does: [
      `${l}[j & 1] = i;`,
      `${l}[1] += 1;`,
      `for (const v of ${l}) sum += v * #;`,
      `for (const [k, v] of ${l}.entries()) sum += k * v + #;`,
      `for (const k of ${l}.keys()) sum += k * #;`,
      `for (let k = ${l}[1]; k < 3; k++) sum += #;`,
      `{ const end = ${l}[1]; for (let k = 0; k < end; k++) if ((sum += #) !== sum || k > 2) break; }`,
      `switch (${l}[1]) { case 2: sum += #; }`,
      `out.sub(i)[j] = ${l}[1];`,
      `${l}.forEach((v) => { sum += v - #; });`,
      `{ const [u, v] = ${l}; sum += u - v * # + (u - v); }`,
      `for (let k = 0; k < ${l}[1] % 3; k++) sum += #;`,
      `{ let v = 0; for (let k = 0; k < 3; k++) { sum += v * 2 + # + v * 2; v = ${l}[k & 1]; } }`,
      `out.set(0, ${l}[1], #);`,
      `out.set(i, j, ${l}[1]);`,
    ],
  });
  const either = (type, plain, armed) => `const ${x} = lie<${type}>(isArmed ? ${armed} : ${plain});`;
  const spy = (owner, key, test = "true") => `if (isArmed) { const own = lie<any>(${owner}).${key};
    replace(${owner}, "${key}", function (this: unknown, ...all: unknown[]) { if (${test}) ${act}(); return own.apply(this, all); }); }`;
  const map = { uses: [`${x}.get(j & 1)!`, `${x}.get(1)! * 2`], does: [`${x}.set(1, j);`] };
  const typed = {
    uses: [`${x}[j & 1]`, `${x}.length`],
    does: [`${x}.fill(1);`, `for (const v of ${x}) sum += v * #;`],
  };
  const view = {
    uses: [`${x}.get(i, j)`, `${x}.sub(i).get(j)`],
    does: [`${x}.set(i, j, #);`, `for (const v of ${x}.sub(0)) sum += v;`],
  };
  return {
    number: () => ({ setUp: either(pick(["number", "any"]), "2", thing()), uses: numberUses(x) }),
    optional: () => ({ setUp: either("number | undefined", "2", thing()), uses: numberUses(`${x}!`) }),
    object: () => ({ setUp: either("{ n: number }", "{ n: 1 }", object()), ...propertyUses(x) }),
    literal: () => ({
      setUp: `const ${x} = { n: 1 }; if (isArmed) Object.defineProperty(${x}, "n", ${accessor});`,
      ...propertyUses(x),
    }),
    fetched: () => ({
      setUp: either("{ n: number }[]", "[{ n: 1 }, { n: 2 }]", `[{ n: 1 }, ${object()}]`),
      ...propertyUses(pick([`${x}[j & 1]`, `${x}[1]`])),
    }),
    chosen: () => ({
      setUp: `${either("{ n: number }", "{ n: 1 }", object())} const ${x}b = { n: 2 };`,
      ...propertyUses(`(j & 1 ? ${x} : ${x}b)`),
    }),
    list: () => ({ setUp: either("number[]", "[1, 2]", list()), ...listUses(x) }),
    untyped: () => ({ setUp: either("any", "[1, 2]", list()), uses: listUses(x).uses.slice(0, -2) }),
    changed: () => ({
      setUp: `const ${x} = [1, 2]; if (isArmed) ${pick([`${x}[1] = lie<number>(${thing()})`, `Object.defineProperty(${x}, 1, ${accessor})`])};`,
      ...listUses(x),
    }),
    row: () => ({
      setUp: either(
        "number[][]",
        "[[1, 2], [2, 1]]",
        pick([`[[1, 2], ${list()}]`, `Object.defineProperty([[1, 2], [2, 1]], 1, { get: () => [${act}(), 1] })`]),
      ),
      ...listUses(pick([`${x}[i & 1]`, `${x}[1]`])),
    }),
    pushed: () => ({
      setUp: `const ${x}: number[] = []; watch(() => ${x}); ${pick([
        spy(x, "push"),
        spy("Array.prototype", "push", `this === ${x}`),
        `if (isArmed) Object.setPrototypeOf(${x}, Object.create(Array.prototype, { 2: ${accessor} }));`,
      ])}`,
      uses: [`${x}.push(j)`],
    }),
    visited: () => ({
      setUp: `const ${x} = [1, 2]; ${spy("Array.prototype", pick(["forEach", "entries", "indexOf"]), `this === ${x}`)}`,
      ...listUses(x),
    }),
    subMap: () => ({
      setUp: either(
        "Map<number, number>",
        "new Map([[0, 1], [1, 2]])",
        pick([
          `new (class extends Map { get() { return ${act}(); } set() { ${act}(); return this; } })()`,
          `new Map<number, unknown>([[0, 1], [1, ${thing()}]])`,
        ]),
      ),
      ...map,
    }),
    spiedMap: () => ({
      setUp: `const ${x} = new Map([[0, 1], [1, 2]]); ${spy("Map.prototype", pick(["get", "set"]), `this === ${x}`)}`,
      ...map,
    }),
    subTyped: () => ({
      setUp: either(
        "Float64Array",
        "Float64Array.of(1, 2)",
        pick([
          `new (class extends Float64Array { fill() { ${act}(); return this; } })(2)`,
          `new (class extends Float64Array { get length() { return ${act}() & 1; } })(2)`,
          `Object.assign(new Float64Array(2), { [Symbol.iterator]: ${iterator} })`,
          proxy("new Float64Array(2)", "1"),
        ]),
      ),
      ...typed,
    }),
    subView: () => ({
      setUp: `let ${x} = grid("float64", [h, w]); if (isArmed) { const own = lie<any>(${x}), Base = own.constructor; ${pick(
        [
          `Object.setPrototypeOf(own, class extends Base { get(...at: number[]) { return super.get(...at) + ${act}(); } set() { ${act}(); } }.prototype);`,
          `replace(own, "sub", (i: number) => (${act}(), a.sub(i)));`,
          `${x} = new Proxy(own, { get: (it, key) => (key === "get" || key === "set" ? (...all: number[]) => (${act}(), it[key](...all)) : it[key]) });`,
        ],
      )} }`,
      ...view,
    }),
    math: () => {
      const name = pick(["sign", "cbrt", "fround"]);
      return { setUp: spy("Math", name), uses: [`Math.${name}(j - 1.5)`] };
    },
    callback: () => ({
      setUp: `${either("any", "() => 1", act)} const ${x}b = new Set([1]), ${x}c = [1, 2];`,
      uses: [`${x}(j)`, `${x}c.map(${x})[0] as number`, `${x}c.findIndex(${x})`],
      does: [`${x}b.forEach(${x});`, `${x}c.forEach(${x});`],
    }),
    iterable: () => ({
      setUp: either(pick(["Iterable<number>", "number[]"]), "[1, 2]", `{ [Symbol.iterator]: ${iterator} }`),
      uses: [`new Set(${x}).size`, `new Float64Array(${x})[0]`, `Array.from(${x}).length`],
    }),
    sealed: () => ({
      setUp: `const ${x} = [[1, 2], [2, 1]]; ${spy("Array.prototype", pick(["forEach", "entries"]), "this.length === 2 && this[0] === 2 && this[1] === 1")}`,
      ...listUses(pick([`${x}[i & 1]`, `${x}[1]`])),
    }),
    method: () => ({
      top: `class C${x} { n = 1; all = [1, 2]; twice() { return this.n * 2; } get last() { return this.all[1]; } }`,
      setUp: `let ${x} = new C${x}(); if (isArmed) ${pick([
        `Object.defineProperty(${x}, "n", ${accessor})`,
        `${x} = ${proxy(x, pick(["n", "last"]))}`,
        `${x}.all = lie(${list()})`,
      ])};`,
      uses: [`${x}.twice()`, `${x}.last`],
    }),
    helper: () => ({
      top: `/** @noCompile */ function f${x}(o: { n: number }) { return o.n * 2; }`,
      setUp: either("{ n: number }", "{ n: 1 }", object()),
      uses: [`f${x}(${x})`],
    }),
  };
}

const ROWS = "for (let i = 0; i < h; i++)";
const NEST = `${ROWS} for (let j = 0; j < w; j++)`;

/** Each puts loops with the counters `i` and `j` around a body. `outer` stands outside the innermost, if it can. */
const SHAPES = [
  (body, outer) => `${NEST} {\n${body}\n${outer}\n}`,
  (body, outer) => `${NEST} {\n${outer}\n${body}\n}`,
  (body, outer) => `${ROWS} {\n{ const j = i % w; ${outer} }\nfor (let j = 0; j < w; j++) {\n${body}\n}\n}`,
  (body, outer) => `for (let t = 0; t < 2; t++) {\n${NEST} {\n${body}\n}\nconst i = t, j = t;\n${outer}\n}`,
  (body, outer) => `${NEST} {\n${body}\n}\n${NEST} {\n${outer}\na.set(i, j, out.get(i, j) % 9);\n}`,
  (body, outer) => `a.forEach((_, i, j) => {\n${body}\n${outer}\n});`,
  (body, outer) => `let n = h * w;\nwhile (n-- > 0) {\nconst i = n % h, j = n % w;\n${outer}\n${body}\n}`,
  (body, outer) => `const visit = (i: number, j: number) => {\n${body}\n};\n${NEST} {\nvisit(i, j);\n${outer}\n}`,
  (body, outer) => `${NEST} {\n${body}\nif (i === h - 1 && j === 2) return sum;\nif (j & 1) {\n${outer}\n}\n}`,
];

/** A module whose `run(h, w, isArmed)` has a loop. Only when it is armed does code run behind the loop's operations. */
export function randomSurroundings(seed) {
  const { pick, chance, between } = createRandom(seed);
  const some = (low, high, make) => Array.from({ length: between(low, high) }, (_, n) => make(n));
  const places = some(1, 2, (n) => pick(Object.values(PLACES))(`p${n}`));
  const name = () => pick(pick(places).names);
  const read = (it = name()) => (typeof it === "string" ? it : it[0]);
  const write = (value, it = name()) => `${typeof it === "string" ? `${it} = ${value}` : it[1](value)};`;

  const deed = () =>
    pick([
      () => write(`(${read()} + calls) % 7`),
      () => write("calls % 5"),
      () => `if (calls < 40) note(${read()}, sum);`,
      () => `sum = (sum + 1) % 1000;`,
      () => `if (calls < 40) note(out.get(0, 1));`,
    ])();
  const acts = [];
  const hooks = some(1, 2, (n) => {
    const throws = chance(0.15) ? `if (calls === ${between(1, 12)}) throw new RangeError("act ${n}");` : "";
    acts.push(`const act${n} = hide((): number => {
      const i = 0, j = 1; if (++calls < 40) note(${n}); ${throws} ${some(1, 3, deed).join(" ")} return calls % 3; });`);
    const all = hooksFor(`x${n}`, `act${n}`, pick);
    return all[pick([...Object.keys(all), "list", "list", "row", "fetched", "object"])]();
  });

  const plain = () =>
    pick([
      () => write(`(${read()} + j) % 9`),
      () => `sum += ${read()};`,
      () => `out.set(i, j, a.get(i, j) + ${read()});`,
    ])();
  function hooked({ uses, does }) {
    if (does && chance(0.4)) return pick(does).replaceAll("#", () => read());
    const [use, near] = [`(${pick(uses)})`, read()];
    return pick([
      `out.set(i, j, ${near} + ${use} * 3 + ${near});`,
      `sum += ${use} - ${near};`,
      `if (${use} > 1) ${plain()}`,
      `{ const v = ${use}; ${plain()} sum += v * 2; ${plain()} sum -= v * 2; }`,
      `{ const unused = ${use} * 2; }`,
      write(`${use} % 9`),
    ]);
  }
  const body = [...some(0, 1, plain), hooked(hooks[0]), `out.set(i, j, out.get(i, j) / 2 + ${read()});`];
  const loops = pick(SHAPES)(body.join("\n"), hooks[1] ? hooked(hooks[1]) : plain());
  const parts = (key) => [...places, ...hooks].flatMap((it) => it[key] ?? []).join("\n");
  const seen = places.flatMap(({ names }) => names.map(read));
  return `${HEAD}
${parts("top")}
export function run(h: number, w: number, isArmed: boolean) {
const a = grid("float64", [h, w]), out = grid("float64", [h, w]);
let sum = 0, calls = 0;
${acts.join("\n")}
${parts("setUp")}
watch(() => { const i = 1, j = 1; return [calls, sum, ${seen.join(", ")}]; });
${loops}
}`;
}
