// Seeded random kernels, and arguments for them.
import { NUMBER_DTYPES, NUMBER_STORAGES } from "../support/arrays.ts";

const AWKWARD = [
  0, -0, 1, -1, 2, 0.5, -0.5, 1.5, 2.5, -2.5, 0.49999999999999994, 127, 128, 254.5, 255, 256, -129, 65535, 0.1,
];
const HUGE = [
  2 ** 31 - 1,
  2 ** 31,
  -(2 ** 31),
  2 ** 32 + 5,
  -(2 ** 53),
  2 ** 63,
  1e300,
  5e-324,
  NaN,
  Infinity,
  -Infinity,
];

export const HELPERS = `
  import type { ReadonlyView2D, View2D } from "rankwise";
  const LIMIT = 3 * 40;
  function clamp(v: number, high = LIMIT): number { if (v < -5) return -5; if (v > high) return high; return v; }
  const mix = (p: number, q: number) => p * 3 - q;
`;

/** A kernel over `out`, `a` and `b`. A tame one has independent iterations and only what SIMD offers; a wild one has anything. */
export function randomKernel(random, name, isWild) {
  const { pick, chance, between } = random;
  const anyDtype = () => pick([...NUMBER_DTYPES, "float64", "uint8", "int32", "bool"]);
  const dtypes = { out: anyDtype(), a: anyDtype(), b: anyDtype() };
  if (chance(0.5)) dtypes.a = dtypes.out;
  let locals = [];
  let count = 0;
  let isInIndex = false;

  const literal = () => {
    const value = chance(0.85) ? pick(chance(0.5) ? AWKWARD : [1, 2, 3, 7, -3, 100]) : pick(HUGE);
    return `(${Object.is(value, -0) ? "-0" : value})`;
  };
  const near = (counter) => pick([counter, counter, `${counter} - 1`, `${counter} + 1`]);
  function index(counter, low, extent) {
    if (!isWild || isInIndex || chance(0.85)) return near(counter);
    isInIndex = true;
    const text = pick([
      `${low} + (${counter} - ${low} + 3) % ${extent}`,
      `${low} + (${number(1)} & 3)`,
      `Math.min(${counter} + 4, ${low} + ${extent} - 1)`,
      `${low} + ((${counter} - ${low}) >> 1)`,
      `2 * ${low} + ${extent} - 1 - ${counter}`,
      `${counter} + n`,
      `${counter} + (${flag(1)} && i > top + 5 ? ${pick([900, 0.5, "x"])} : 0)`,
    ]);
    isInIndex = false;
    return text;
  }
  function element(array) {
    const [i, j] = !isWild && array === "out" ? ["i", "j"] : [index("i", "top", "height"), index("j", "left", "width")];
    return chance(0.25) ? `${array}[${i}][${j}]` : `${array}.get(${i}, ${j})`;
  }
  function number(depth) {
    if (depth <= 0) {
      const array = pick(["a", "a", "b", "out"]);
      const load = () => (dtypes[array] === "bool" ? `Number(${element(array)})` : element(array));
      return chance(0.5) ? load() : pick([literal(), literal(), "i", "j", "x", "width", ...locals, ...locals]);
    }
    const sub = () => number(depth - between(1, 2));
    const forms = [
      ...Array(4).fill(() => `(${sub()} ${pick(["+", "-", "*", "+", "-", "*", "/"])} ${sub()})`),
      () => `(${sub()} ${pick(["&", "|", "^"])} ${sub()})`,
      () => `(${sub()} ${pick(["<<", ">>", ">>>"])} ${pick([0, 1, 8, 31, 33, "n"])})`,
      () => `(${pick(["-", "~", "+"])}(${sub()}))`,
      () => `Math.${pick(["abs", "ceil", "floor", "fround", "round", "sign", "sqrt", "trunc"])}(${sub()})`,
      () => `Math.${pick(["min", "max", "imul"])}(${sub()}, ${sub()})`,
      () => `(${flag(depth - 1)} ? ${sub()} : ${sub()})`,
      () =>
        pick([
          `clamp(${sub()})`,
          `mix(${sub()}, ${sub()})`,
          `(${isWild ? sub() : `Number(${element("a")})`} ${pick(["||", "&&"])} ${sub()})`,
          `((${sub()}) ** 2)`,
        ]),
    ];
    const wild = [
      () => `(${sub()} % ${pick([sub(), 7, -3, "width"])})`,
      () => pick([`Math.clz32(${sub()})`, `(${sub()} >>> ${sub()})`, "total", "turns++"]),
    ];
    return pick(isWild ? [...forms, ...wild] : forms)();
  }
  function flag(depth) {
    // Conditions on counters make indices keep their checks, so a tame kernel looks only at elements.
    const operand = () => (isWild ? number(depth) : `Number(${element(pick(["a", "b"]))})`);
    const test = () =>
      `${operand()} ${pick(["<", "<=", ">", ">=", "===", "!=="])} ${chance(0.5) ? operand() : literal()}`;
    return `(${pick([test, test, () => `${test()} ${pick(["&&", "||"])} ${test()}`, () => `!${operand()}`, () => `Number.isNaN(${operand()})`])()})`;
  }
  function store() {
    const value = dtypes.out === "bool" ? `${number(2)} > ${number(1)}` : number(3);
    const [i, j] = isWild ? [index("i", "top", "height"), index("j", "left", "width")] : ["i", "j"];
    return chance(0.3)
      ? `out[${i}][${j}] ${dtypes.out === "bool" ? "=" : pick(["=", "+=", "^="])} ${value};`
      : `out.set(${i}, ${j}, ${value});`;
  }
  function block(depth) {
    const outer = locals;
    const text = Array.from({ length: between(1, 2) }, () => statement(depth)).join("\n");
    locals = outer;
    return text;
  }
  function statement(depth) {
    const declare = () => {
      const text = `let v${count} = ${number(2)};`;
      locals = [...locals, `v${count++}`];
      return text;
    };
    const assign = () =>
      locals.length > 0 ? `${pick(locals)} ${pick(["=", "+=", "*=", "|="])} ${number(2)};` : declare();
    const forms = [declare, assign, store];
    if (depth > 0) {
      forms.push(() => `if ${flag(1)} { ${block(depth - 1)} }${chance(0.5) ? ` else { ${block(depth - 1)} }` : ""}`);
      forms.push(
        () => `if ${flag(1)} continue;`,
        () => `for (let r = 0; r < 2; r++) { ${block(0)} }`,
      );
    }
    if (isWild) {
      forms.push(() => `total ${pick(["+=", "=", "^="])} ${number(2)};`);
      forms.push(
        () => `if (i > top + 6 && ${flag(1)}) ${pick(["break", "continue rows", "break rows", "return -total"])};`,
      );
      forms.push(
        () =>
          `{ let w = 0; ${pick([`while (w++ < 2 && ${flag(1)}) { ${block(0)} }`, `do { ${block(0)} } while (++w < 2);`])} }`,
      );
    }
    return pick(forms)();
  }

  const loop = (counter, low, extent, steps) => {
    const step = pick(steps);
    if (step > 0)
      return `for (let ${counter} = ${low} + 1; ${counter} < ${low} + ${extent} - 1; ${counter} += ${step})`;
    return `for (let ${counter} = ${low} + ${extent} - 2; ${counter} >= ${low} + 1; ${counter} -= ${-step})`;
  };
  const typeOf = (array) => (dtypes[array] === "bool" ? "boolean" : `number, ${NUMBER_STORAGES[dtypes[array]].name}`);
  const code = `
    export function ${name}(out: View2D<${typeOf("out")}>, a: ReadonlyView2D<${typeOf("a")}>, b: ReadonlyView2D<${typeOf("b")}>, x: number, n: number) {
      const [height, width] = out.shape, [top, left] = out.bases;
      let total = 0, turns = 0;
      rows: ${loop("i", "top", "height", [1, 1, -1, 2])} {
        ${loop("j", "left", "width", isWild ? [1, 1, -1, 3, -2] : [1, 1, -1])} {
          ${statement(2)}\n${statement(2)}\n${store()}
        }
      }
      return total + turns;
    }`;
  return { name, code, dtypes };
}

/** Arguments for a random kernel. Plain ones are large, apart, and have rows of stride 1. */
export function randomArguments(random, { dtypes }, isPlain) {
  const { pick, chance, between } = random;
  const [height, width] = isPlain || chance(0.85) ? [between(42, 46), between(90, 97)] : [between(0, 5), between(0, 9)];
  const bases = [pick([0, 0, -1, 5]), pick([0, 0, -20, 3])];
  const value = () =>
    chance(0.5) ? between(-4, 9) : chance(0.5) ? random.next() * 600 - 200 : pick(chance(0.7) ? AWKWARD : HUGE);
  const values = Array.from({ length: 211 }, value);
  const arrays = Object.values(dtypes).map((dtype, n) => {
    const shape = [height, !isPlain && n > 0 && chance(0.05) ? Math.max(0, width - 2) : width];
    const rows = [
      [width, 1],
      [width + 3, 1],
      [-width, 1],
    ];
    const strides = pick(
      isPlain || chance(0.4)
        ? rows
        : [
            [1, height],
            [width, -1],
            [3 * width, 3],
            [0, 1],
            [1, 1],
            [-1, -height],
          ],
    );
    const offset =
      between(0, 2) - strides.reduce((sum, stride, axis) => sum + Math.min(0, stride * (shape[axis] - 1)), 0);
    const length = isPlain ? height * (width + 3) + 9 : 3 * height * (width + 3) + 9;
    const array = { dtype, shape, strides, offset, bases };
    if (n === 1 && !isPlain && dtype === dtypes.out && chance(0.4)) return { ...array, on: 0 };
    const [start, step] = [between(0, 210), between(1, 210)];
    return { ...array, values: Array.from({ length }, (_, p) => values[(start + p * step) % 211]) };
  });
  return [...arrays, value(), isPlain ? 1 : pick([0, 1, -1, 1, 2, 0.5])];
}
