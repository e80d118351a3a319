// Code written with no thought of the compiler does what its source does, and runs compiled.
import { EACH, testTable } from "./table.ts";

const FILES = {
  "helpers.ts": `
    export const SCALE = 0.1;
    export const clamp = (v: number, low: number, high: number) => Math.min(Math.max(v, low), high);
    export function split(v: number): [number, number] { return [Math.floor(v / 8), v % 8]; }
    export function square(re: number, im: number) { return { re: re * re - im * im, im: 2 * re * im }; }
    export default function half(v: number) { return v / 2; }`,
  "dice.ts": `
    let state = 1;
    export function roll() { state = (state * 48271) % 2147483647; return state % 6; }
    export class Dice { state = 1; roll() { this.state = (this.state * 48271) % 2147483647; return this.state % 6; } }`,
};

const webassembly = {
  "an options object with destructuring and defaults": `
    function scale(g: Grid, { by = 2, plus }: { by?: number; plus: number }) { const [h, w] = g.shape;
      ${EACH} g.set(i, j, g.get(i, j) * by + plus); }
    ---
    scale(a, { plus: 1 }); scale(out, { by: -0, plus: -0 });`,
  "paths into objects": `const state = { u: a, next: { v: out, rate: 0.1 } };
    ${EACH} state.next.v.set(i, j, state.u.get(i, j) * state.next.rate);`,
  "a class with a private method, a getter and swapped buffers": `
    class Plate {
      rate = 0.1; time = 0; u: Grid; v: Grid;
      constructor(u: Grid, v: Grid) { this.u = u; this.v = v; }
      get width() { return this.u.shape[1]; }
      private slope(i: number, j: number) { return this.u.get(i, j + 1) - this.u.get(i, j - 1); }
      advance(steps: number) {
        for (let t = 0; t < steps; t++) {
          for (let i = 0; i < this.u.shape[0]; i++)
            for (let j = 1; j < this.width - 1; j++) this.v.set(i, j, this.rate * this.slope(i, j));
          [this.u, this.v] = [this.v, this.u];
          this.time++;
        }
        return this;
      }
    }
    ---
    return new Plate(a, out).advance(3);`,
  "# fields and methods": `
    class Sum { #total = 0; #add(v: number) { this.#total += v; }
      of(g: Grid) { const [h, w] = g.shape;
        ${EACH} this.#add(Math.sqrt(g.get(i, j)));
        return this.#total; } }
    ---
    return new Sum().of(a);`,
  "a static method": `class Ease { static cubic(t: number) { return t * t * t; } }
    ---
    ${EACH} out.set(i, j, Ease.cubic(a.get(i, j)));`,
  closures: `let hits = 0; const at = (i: number, j: number) => { hits++; return a.get(i, j); };
    ${EACH} out.set(i, j, at(i, j) + at(i, w - 1 - j));
    return hits;`,
  "a random generator in module state": `let seed = 1;
    function random() { seed ^= seed << 13; seed ^= seed >>> 17; seed ^= seed << 5; return (seed >>> 0) / 2 ** 32; }
    ---
    ${EACH} out.set(i, j, random());
    return seed;`,
  "a random generator of another file's class": `import { Dice } from "./dice.js";
    ---
    const dice = new Dice();
    ${EACH} out.set(i, j, dice.roll());
    return dice;`,
  "imported helpers that return a tuple and an object": `import { split, square, SCALE } from "./helpers.js";
    ---
    ${EACH} { const [q, r] = split(a.get(i, j)); const z = square(q, r); out.set(i, j, z.re * SCALE + z.im); }`,
  "a default import and a namespace": `import half, * as helpers from "./helpers.js";
    ---
    ${EACH} out.set(i, j, half(helpers.clamp(a.get(i, j), 3, 50)));`,
  "an object carried round a loop": `import { square } from "./helpers.js";
    ---
    ${EACH} { let z = { re: i / h, im: j / w }, n = 0;
      while (n < 9 && z.re < 2) { z = square(z.re, z.im); n++; }
      out.set(i, j, n); }`,
  "allocation, clone, fill, assign and logging around a nest": `
    const next = a.clone(), sums = Array1D.zeros([h]); out.fill(1); note("start");
    for (let t = 0; t < 20; t++)
    ${EACH} { next.set(i, j, next.get(i, j) * 0.5 + 1); sums.set(i, sums.get(i) + next.get(i, j)); }
    out.assign(next); return sums;`,
  "fill and assign in a time loop": `for (let t = 0; t < 3; t++) { out.fill(t);
    ${EACH} out.set(i, j, out.get(i, j) + a.get(i, j));
    a.assign(out); }`,
  "a throw that is not reached": `${EACH} { if (a.get(i, j) < 0) throw new Error(\`negative at \${i}\`); out.set(i, j, Math.sqrt(a.get(i, j))); }`,
  "rows by sub and brackets": `for (let i = 0; i < h; i++) { const from = a.sub(i), to = out[i];
    for (let j = 0; j < w; j++) to[j] = from.get(j) * 2; }`,
  "slices in a loop": `for (let t = 0; t < 50; t++)
    for (let i = 0; i + 2 < h; i++) { const window = a.slice(range(i, i + 3), range(0, w, 2));
    for (let j = 0; j < window.shape[1]; j++) out.set(i, j, window.get(0, j) + window.get(2, j)); }`,
  "transpose and flip in a loop": `${EACH} out.set(i, j, a.transpose().get(j, i) - a.flip(1).get(i, j));`,
  forEach: `let sum = 0; a.forEach((v, i, j) => { sum += v; out.set(i, j, sum); }); return sum;`,
  "for…of over rows and values": `let sum = 0;
    for (const row of a)
      for (const v of row) sum += Math.sqrt(v);
    return sum;`,
  "for…of over values and entries": `let sum = 0;
    for (const v of a.values()) sum += Math.sqrt(v);
    for (const [[i, j], v] of a.entries()) out.set(i, j, v / sum);`,
  "for…of over a table, with contains": `const STEPS = [[0, 1], [1, 0], [0, -1], [-1, 0]] as const;
    ---
    ${EACH} { let sum = 0;
      for (const [di, dj] of STEPS) if (a.contains(i + di, j + dj)) sum += a.get(i + di, j + dj);
      out.set(i, j, sum); }`,
  "a loop that logs calls a function with a nest": `function blur(to: Grid, from: Grid) { const [h, w] = to.shape;
      ${EACH} to.set(i, j, from.get(i, j) * 0.5 + to.get(i, j) * 0.25); }
    ---
    for (let step = 0; step < hide(3); step++) { blur(out, a); note(out.get(1, 1)); }`,
  "a loop that keeps a history calls a method with a nest": `class Plate { u = grid("float64");
      cool() { const [h, w] = this.u.shape; ${EACH} this.u.set(i, j, this.u.get(i, j) * 0.5 + 1); } }
    ---
    const plate = new Plate(), history: number[] = [], steps = hide(3);
    for (let step = 0; step < steps; step++) { plate.cool(); history.push(plate.u.get(1, 1)); }
    return history;`,
  "a table of objects": `const TAPS = [{ at: -1, weight: 0.25 }, { at: 1, weight: 0.75 }];
    ---
    ${EACH} { let sum = 0;
      for (const { at, weight } of TAPS) sum += weight * a.get(i, (j + at + w) % w);
      out.set(i, j, sum); }`,
  "tables indexed by a counter": `const DX = [1, 0, -1], KERNEL = [[1, 2, 1], [0, -0, 0], [-1, -2, -1]];
    ---
    for (let i = 1; i < h - 1; i++)
    for (let j = 1; j < w - 1; j++) { let sum = 0;
      for (let p = 0; p < 3; p++)
        for (let q = 0; q < 3; q++) sum += KERNEL[p][q] * a.get(i + DX[p], j + DX[q]);
      out.set(i, j, sum); }`,
  "a typed array": `const flat = typed("float32", h * w);
    ${EACH} flat[i * w + j] += a.get(i, j) / 3;`,
  "a plain array": `const gains = Array.from({ length: w }, (_, n) => n / 7);
    for (let t = 0; t < 50; t++)
    ${EACH} out.set(i, j, out.get(i, j) * gains[j] + 1);`,
  "strings, in an edit distance": `const s = hide("kitten".repeat(10) as string), t = hide("sitting".repeat(10) as string);
    for (let pass = 0; pass < 200; pass++)
    for (let i = 1; i < h; i++)
    for (let j = 1; j < w; j++)
      out.set(i, j, Math.min(out.get(i - 1, j) + 1, out.get(i, j - 1) + 1, out.get(i - 1, j - 1) + (s[i - 1] === t[j - 1] ? 0 : 1)));`,
  "switch, with a case that falls through": `${EACH} switch (a.get(i, j) % 4) {
    case 0: out.set(i, j, 1); case 1: out[i][j] += 2; break; case 2: continue; default: out.set(i, j, -1); }`,
  "borders by %": `${EACH} out.set(i, j, a.get((i + h - 1) % h, j) + a.get(i, (j + 1) % w));`,
  "borders by clamping": `import { clamp } from "./helpers.js";
    ---
    ${EACH} out.set(i, j, a.get(clamp(i - 2, 0, h - 1), j) + a.get(i, Math.min(j + 1, w - 1)));`,
  "borders by if": `${EACH} { let sum = 0; if (i > 0) sum += a.get(i - 1, j); if (j < w - 1) sum += a.get(i, j + 1); out.set(i, j, sum); }`,
  "indices from data": `const counts = line("int32", [101], () => 0);
    ${EACH} counts[a.get(i, j)]++;
    ${EACH} out.set(i, j, counts.get(a.get(i, j)));`,
  "a mask of booleans": `const mask = grid("bool");
    ${EACH} { if (mask.get(i, j)) out.set(i, j, 0); mask.set(i, j, a.get(i, j) > 50); }`,
};

const compiled = {
  map: `return a.map((v, i, j) => v * i - j, { dtype: "int16" });`,
  generate: `return Array2D.generate([h, range(-3, w)], (i, j) => Math.hypot(i, j));`,
  "a callback by name": `const shade = (v: number, i: number) => v + i; return a.map(shade);`,
  "another file's module state": `import { roll } from "./dice.js";
    ---
    ${EACH} out.set(i, j, roll());
    return roll();`,
  "logging in a loop": `${EACH} { out.set(i, j, a.get(i, j)); if (j === 0) note(i, out.get(i, 1)); }`,
  "clone in a loop": `for (let t = 0; t < 2; t++) { const old = a.clone();
    ${EACH} a.set(i, j, old.get(h - 1 - i, j) + t); }`,
  "a stack of pairs": `const stack: [number, number][] = [[0, 0]];
    while (stack.length > 0) { const [i, j] = stack.pop()!;
      if (!out.contains(i, j) || out.get(i, j) < 0) continue;
      out.set(i, j, -1); stack.push([i + 1, j], [i, j + 1]); }`,
  "a queue that grows under for…of": `const queue = [0];
    for (const i of queue) { if (i + 1 < h) queue.push(i + 1); out.set(i, 0, queue.length); }
    return queue;`,
  "a queue in a typed array": `const queue = typed("int32", h * w), seen = grid("uint8", [h, w], () => 0);
    let head = 0, tail = 1; queue[0] = 0;
    while (head < tail) { const at = queue[head++], i = Math.floor(at / w), j = at % w;
      if (i + 1 < h && !seen.get(i + 1, j)) { seen.set(i + 1, j, 1); queue[tail++] = at + w; }
      if (j + 1 < w && !seen.get(i, j + 1)) { seen.set(i, j + 1, 1); queue[tail++] = at + 1; } }
    ${EACH} out.set(i, j, seen.get(i, j));
    return tail;`,
  "a queue by shift": `const queue = [{ i: 0, d: 0 }];
    while (queue.length) { const { i, d } = queue.shift()!; out.set(i, 0, d); if (i < 9) queue.push({ i: i + 1, d: d + 2 }); }`,
  "for…of over a string with a surrogate pair": `let j = 0;
    for (const c of hide("a😀b" as string)) out.set(0, j++, c.length);`,
  "a switch on a string": `const mode = hide("max" as "min" | "max");
    ${EACH} switch (mode) { case "min": out.set(i, j, 0); break; case "max": out.set(i, j, a.get(i, j)); }`,
  "text that is built": `let text = "";
    ${EACH} text += a.get(i, j) > 50 ? "#" : j;
    return text;`,
  "a function parameter": `const f = hide((v: number) => v + 1);
    ${EACH} out.set(i, j, f(a.get(i, j)));`,
  "lists read out of range": `const flat = typed("uint8", 5), list = [1, 2]; let missing = 0;
    ${EACH} { if (flat[j - 1] === undefined) missing++; out.set(i, j, list[j] ?? flat[j] + 1); }
    return missing;`,
  "closures made in a loop": `const looks: (() => number)[] = [];
    for (let i = 0; i < h; i++) {
      for (let j = 0; j < w; j++) out.set(i, j, i);
      looks.push(() => i); }
    return looks.map((look) => look());`,
  "a list of arrays": `const layers = [a, out];
    for (const layer of layers)
    ${EACH} layer.set(i, j, layers[0].get(i, j) + 1);`,
};

testTable({ webassembly, compiled }, FILES);
