// What a region assumes may be false, and then the caller still sees only what the source does.
import { EACH, testTable } from "./table.ts";

const SHAPE = `class Shape { size = 2; area(v: number) { return v * this.size; } get edge() { return this.size; }
  paint(g: Grid) { const [h, w] = g.shape;
    ${EACH} g.set(i, j, this.area(g.get(i, j)) + this.edge); } }`;
const COPY = `${EACH} out.set(i, j, a.get(i, j) + 1);`;

const guarded = {
  "a getter on a captured path runs only when the source runs it": `let reads = 0;
    const options = lie<{ gain: number }>({ get gain() { return ++reads; } });
    ${EACH} if (j > 3) out.set(i, j, options.gain);
    return reads;`,
  "a getter in a loop of no iterations never runs": `let reads = 0;
    const state = lie<{ u: Grid }>({ get u() { reads++; return a; } });
    const none = hide(0);
    for (let i = 0; i < none; i++) state.u.set(i, 0, 1);
    return reads;`,
  "a getter on a captured object changes a captured variable": `let level = 0;
    const options = lie<{ gain: number }>({ get gain() { return level++; } });
    ${EACH} out.set(i, j, options.gain + level);`,
  "a setter sees each write": `const seen: number[] = [], state = lie<{ last: number }>({ set last(v: number) { seen.push(v); } });
    for (let j = 0; j < w; j++) state.last = a.get(0, j);
    return seen;`,
  "a spy on one of two swapped arrays": `let reads = 0, from = a, to = out;
    replace(out, "get", () => ++reads);
    for (let step = 0; step < h; step++) { ${EACH} to.set(i, j, from.get(i, j) + 1); [from, to] = [to, from]; }
    return reads;`,
  "a frozen object": `const state: { sum: number } = Object.freeze({ sum: 0 });
    ${EACH} { out.set(i, j, 1); state.sum += a.get(i, j); }`,
  "a bigint as an index": `const at = lie<number>(hide(1) > 0 ? BigInt(0) : 0);
    ${EACH} { out.set(i, j, 1); out.set(at, j, 2); }`,
  "a fill of an array whose buffer is gone": `const gone = a.clone();
    lie<{ structuredClone(value: unknown, options: object): void }>(globalThis).structuredClone(0, { transfer: [gone.data.buffer] });
    for (let i = 0; i < h; i++) { out.set(i, 0, 1); gone.sub(i).fill(1); }`,
  "a frozen list": `const list = lie<number[]>(Object.freeze([1, 2]));
    ${EACH} { out.set(i, j, 1); list[1] = a.get(i, j); }`,
  "a sealed list": `const list = lie<number[]>(Object.seal([1, 2]));
    ${EACH} { out.set(i, j, 1); list[j] = a.get(i, j); }`,
  "an inherited field is written only if the source writes it": `const state: { sum: number } = Object.create({ sum: 1 });
    ${EACH} if (a.get(i, j) < 0) state.sum++;
    return state;`,
  "a list with holes, and one that grows": `const list = new Array<number>(5); list[2] = 1;
    ${EACH} { out.set(i, j, list[j]); if (j === 9) list[j] = i; }
    return list;`,
  "a list whose length is set": `const list = [1, 2, 3];
    ${EACH} { out.set(i, j, list[2] ?? -1); if (i === 3) list.length = 1; }`,
  "a subclass": `${SHAPE} class Ring extends Shape { area(v: number) { return -v; } get edge() { return 9; } }
    ---
    new Ring().paint(a); new Shape().paint(out);`,
  "a spy on a method": `${SHAPE}
    ---
    const shape = new Shape(); let calls = 0; replace(shape, "area", () => calls++); shape.paint(a); return calls;`,
  "a spy on a prototype": `${SHAPE}
    ---
    let calls = 0; replace(Shape.prototype, "area", () => calls++); replace(Shape.prototype, "edge", 5); new Shape().paint(a); return calls;`,
  "a spy on an array's get": `let calls = 0; watch(() => calls); replace(a, "get", () => calls++);\n${COPY}`,
  "a spy on the set of all arrays": `let calls = 0; watch(() => calls); replace(Object.getPrototypeOf(out), "set", () => calls++);\n${COPY}`,
  "a spy on get, under a view made in the loop": `let calls = 0; watch(() => calls);
    replace(Object.getPrototypeOf(a.sub(0)), "get", () => calls++);
    ${EACH} out.set(i, j, a.sub(i).get(j));`,
  "a spy on forEach": `let sum = 0; replace(a, "forEach", () => note("spy")); a.forEach((v) => { sum += v; }); return sum;`,
  "a spy on Math.random": `let calls = 0; replace(Math, "random", () => calls++);
    ${EACH} out.set(i, j, Math.random() + calls);`,
  "a function that is reassigned": `let f = (v: number) => v; const change = hide(() => { f = (v) => -v; });
    ${EACH} { out.set(i, j, f(a.get(i, j))); if (i === 2) change(); }`,
  "an undefined array in a loop of no iterations": `const none = lie<Grid>(undefined), n = hide(0);
    for (let i = 0; i < n; i++) out.set(i, 0, none.get(i, 0));`,
  "an undefined array that is reached late": `const none = lie<Grid>(undefined);
    ${EACH} out.set(i, j, i > 2 ? none.get(i, j) : 1);`,
  "an optional array": `const mask = hide<Grid | undefined>(undefined), other = hide<Grid | undefined>(a);
    ${EACH} out.set(i, j, (mask?.get(i, j) ?? 1) + (other ? other.get(i, j) : 0));`,
  "a variable in its temporal dead zone": `
    ${EACH} out.set(i, j, i > 2 ? late : 1);
    const late = hide(3);`,
  "a constant in its temporal dead zone": `
    ${EACH} out.set(i, j, i > 2 ? late : 1);
    const late = 3;`,
  "a module's constant in its temporal dead zone": `function paint(out: Grid) { const [h, w] = out.shape;
      ${EACH} out.set(i, j, LATE); }
    try { paint(grid("float64")); } catch (error) { note(error); }
    const LATE = 3;
    ---`,
  "a string typed as a number": `const by = lie<number>("1"); let sum = lie<number>("");
    for (let j = 0; j < w; j++) { out.set(0, j, a.get(0, j) + by); sum += a.get(0, j); }
    return sum;`,
  "a list of strings typed as numbers": `const list = lie<number[]>(["1", null, true, 2]);
    ${EACH} out.set(i, j, list[j & 3] + 1);`,
  "a function that lies about its result": `const f = lie<(v: number) => number>(String);
    ${EACH} out.set(i, j, f(j) + 1);`,
  "another dtype than the type's": `const b = lie<Grid>(grid("uint8"));
    ${EACH} { b.set(i, j, a.get(i, j) * 7.5); out.set(i, j, b.get(i, j)); }`,
  "another rank than the type's": `const b = lie<Grid>(cube("float64"));
    ${EACH} out.set(i, j, b.get(i, j));`,
  "bigints typed as numbers": `const b = lie<Grid>(Array2D.zeros([h, w], { dtype: "int64" }));
    ${EACH} out.set(i, j, b.get(i, j) + 1);`,
  "a plain list typed as a typed array": `const flat = lie<Uint8Array>([1, 2, 3]);
    ${EACH} flat[1] += a.get(i, j);
    return flat;`,
  "two paths to one object": `const p = { n: 0 }, q = hide(p);
    ${EACH} { p.n++; out.set(i, j, q.n); }`,
  "a path and a computed key to one field": `const p = { n: 0 }, key = hide("n" as const);
    ${EACH} { p.n++; out.set(i, j, p[key]); }`,
  "a path and a list's item to one object": `const p = { n: 0 }, all = [p, { n: 5 }];
    ${EACH} { all[j & 1].n++; out.set(i, j, p.n); }`,
  "a path and a list's item to one object, the other way": `const p = { n: 0 }, all = [p, { n: 5 }];
    ${EACH} { p.n++; out.set(i, j, all[j & 1].n); }`,
  "two names of one list": `const p = [0, 0], q = hide(p);
    ${EACH} { p[0]++; out.set(i, j, q[0]); }`,
  "a table's row under another name": `const rows = [[1, 2], [3, 4]], first = hide(rows[0]);
    ${EACH} { first[0]++; out.set(i, j, rows[0][0] + rows[j & 1][0]); }`,
  "a path that is replaced under a longer one": `const state = { inner: { n: 1 } }, next = { n: 50 };
    ${EACH} { out.set(i, j, state.inner.n++); if (i === 2) state.inner = next; }
    return next;`,
  "an array that a call resizes": `const b = Array2D.zeros([h, w]), shrink = hide(() => b.resize([3, 3])); watch(() => b);
    ${EACH} { b.set(i, j, 1); if (i === 2) shrink(); }`,
};

const compiled = {
  "a call changes captured variables, paths and arrays": `let gain = 1, from = a; const state = { bias: 0 };
    const change = hide(() => { gain++; state.bias += gain; from = from === a ? out : a; a.set(5, 5, gain); });
    ${EACH} { out.set(i, j, from.get(i, j) * gain + state.bias); if (j === 4) change(); }`,
  "a call sees what the loop has assigned": `let sum = 0; const state = { n: 0 }, look = hide(() => note(sum, state.n));
    ${EACH} { sum += a.get(i, j); state.n++; if (j === 4) look(); }`,
  "a call changes the end of the loop": `let end = w; const cut = hide(() => { end--; });
    for (let j = 0; j < end; j++) { out.set(0, j, end); cut(); }`,
  "an array and its transpose overlap": `const b = grid("float64", [64, 64]), c = b.transpose();
    for (let i = 0; i < 64; i++)
      for (let j = 0; j < 64; j++) b.set(i, j, c.get(i, j) + 1);`,
  "an array and its storage overlap": `const flat = out.storage;
    ${EACH} out.set(i, j, (flat[i * w + j - 1] ?? 0) + 1);`,
  "arrays of two dtypes overlap": `const bytes = new Uint8Array(out.storage.buffer, out.storage.byteOffset, 8 * h * w);
    ${EACH} { out.set(i, j, j / 7); a.set(i, j, bytes[8 * (i * w + j)]); }`,
  "a variable is written back on return": `let sum = 0; watch(() => sum);
    ${EACH} { sum += Math.sqrt(a.get(i, j)); if (i === 50) return [i, sum]; }`,
  "a variable is written back on a labelled break and continue": `let sum = 0, t = 0;
    outer: while (hide(t++) < 4) { try {
      ${EACH} { sum += Math.sqrt(a.get(i, j)); if (i === 50 && t < 3) continue outer; if (i === 55) break outer; }
    } finally { note(sum); } }
    return [sum, t];`,
  "counters declared outside keep their last values": `let i = -1, j = -1;
    for (i = 0; i < h; i += 7)
      for (j = w - 1; j > 0.5; j--) out.set(i, j, 1);
    return [i, j];`,
  "a variable that starts undefined": `let best: number | undefined;
    ${EACH} if (best === undefined || a.get(i, j) > best) best = a.get(i, j);
    return best;`,
  "a counter that the body changes": `${EACH} { out.set(i, j, 1); if (a.get(i, j) > 90) j += 2; }`,
  "integers that outgrow 32 bits and 53 bits": `const b = grid("int32", [h, w], () => 2 ** 31 - 1); let sum = 0, product = 1;
    ${EACH} { sum += b.get(i, j); if (i === 0) product *= 3; out.set(i, j, b.get(i, j) * b.get(i, j) + j); }
    return [sum, product];`,
  "integers that give -0": `const b = grid("int8", [h, w], (n) => (n % 5) - 2);
    ${EACH} { out.set(i, j, b.get(i, j) * j); a.set(i, j, (b.get(i, j) % 2) * 1); }`,
  "arguments are evaluated in order": `let k = 0;
    for (let n = 0; n < 20; n++) out.set(k++, k++, a.get(k--, k) + (k += 1));
    return k;`,
};

const throws = {
  "a variable and a path are written back on a throw": `let sum = 0; const state = { n: 0 }; watch(() => [sum, state]);
    ${EACH} { sum += a.get(i, j); state.n++; out.set(i, j, sum); if (i === 50) throw new Error(\`at \${sum}\`); }`,
  "a variable is written back on an index error": `let sum = 0; watch(() => sum);
    ${EACH} { sum++; out.set(i, j, a.get(i + 1, j)); }`,
  "swapped arrays are written back on an index error": `let p = a, q = out; watch(() => p === a);
    for (let t = 0; t < 5; t++) {
      ${EACH} q.set(i, j, p.get(i, j + (t === 3 ? 1 : 0)) + 1);
      [p, q] = [q, p]; }`,
  "a fractional index from data": `a.set(50, 3, 0.5);
    ${EACH} out.set(i, j, a.get(i, a.get(i, j) % w));`,
  "a bad index of a view made in the loop": `${EACH} out.set(i, j, a.flip(0).transpose().sub(j).get(i + 1));`,
  "a bad slice": `${EACH} out.set(i, j, a.slice(range(i, i + 3), j).get(0));`,
  "a bad index whose value is unused": `${EACH} { out.set(i, j, 1); a.get(i + 1, j); }`,
  "a bad index in a callback": `let n = 0; watch(() => n); a.map((v, i, j) => n++ + a.get(i + 1, j));`,
  "the value of a store throws before its index": `${EACH} out.set(i + 99, j, a.get(i, j - 1));`,
};

const untouched = {
  "@noCompile on a loop": `/** @noCompile */\n${COPY}`,
  "@noCompile on a function": `/** @noCompile */
    function copy(a: Grid, out: Grid) { const [h, w] = a.shape; ${COPY} }
    ---
    copy(a, out);`,
  "@noCompile on an arrow function and a method": `/** @noCompile */
    const copy = () => { ${COPY} };
    class Copier { /** @noCompile */
      copy() { ${COPY} } }
    copy(); new Copier().copy();`,
};

const either = {
  "a variable named as a global": `const Math = { abs: (v: number) => v + 1 };
    ${EACH} out.set(i, j, Math.abs(j));`,
  "a var that outlives its loop": `for (var i = 0; i < h; i++) { var last = a.get(i, 0); }
    return [i, last];`,
  "try and finally in a loop": `${EACH} try { out.set(i, j, a.get(i, j + 1)); } catch { out.set(i, j, -1); } finally { a.set(i, j, 0); }`,
  "a generator": `function* rows() { for (let i = 0; i < h; i++) { let sum = 0;
      for (let j = 0; j < w; j++) sum += a.get(i, j);
      yield sum; } }
    return [...rows()];`,
  "a recursive helper": `const fib = (n: number): number => (n < 2 ? n : fib(n - 1) + fib(n - 2));
    ${EACH} out.set(i, j, fib(j & 7));`,
  "a loop as the branch of an if": `if (hide(false)) for (let j = 0; j < w; j++) out.set(0, j, 1); else for (let j = 0; j < w; j++) out.set(1, j, 2);`,
  "a loop after a line without a semicolon": `let n = 1
    for (let j = 0; j < w; j++) out.set(0, j, n++)
    n++
    a.forEach((v) => { n += v })
    return n`,
  "an iterator is closed on break": `function* some() { try { yield 1; note("second"); yield 2; note("third"); } finally { note("closed"); } }
    for (const i of some()) { out.set(i, 0, 1); note(i); if (i === 2) break; }`,
  "a Set that grows under for…of": `const open = new Set([0]);
    for (const i of open) { out.set(i, 0, -1); if (i < 5) open.add(i + 1); }`,
};

testTable({ guarded, compiled, throws, untouched, either });
