// Corners of JavaScript that inlining, splitting objects and moving code must keep.
import { EACH, testTable } from "./table.ts";

const SMALL = "for (let j = 0; j < w; j++)";

const guarded = {
  "two names of an object made in the loop": `${EACH} { const p = { n: j }, q = p; q.n++; out.set(i, j, p.n + (p === q ? 1 : 0)); }`,
  "two mutable names of one object": `${EACH} { let p = { n: j }, q = { n: i }; if (j & 1) q = p; q.n += 5; out.set(i, j, p.n); }`,
  "an object that escapes, and then changes": `const all: { n: number }[] = [];
    ${SMALL} { const p = { n: a.get(0, j) }; all.push(p); all.push(p); p.n++; }
    return [all, all[0] === all[1]];`,
  "an object that is kept as the best so far": `let best = { at: -1, value: -1 }; const first = best;
    ${SMALL} if (a.get(0, j) > best.value) best = { at: j, value: a.get(0, j) };
    return [best, first];`,
  "a helper changes its argument": `const bump = (p: { n: number }, list: number[]) => { p.n++; list[0]++; };
    ${EACH} { const p = { n: j }, list = [i]; bump(p, list); bump(p, list); out.set(i, j, p.n * list[0]); }`,
  "a helper assigns its parameter": `const twice = (v: number) => { v *= 2; return v; };
    ${EACH} { let v = a.get(i, j); out.set(i, j, twice(v) + v); }`,
  "a helper changes a variable that was passed to it": `let k = 0; const f = (v: number) => { k++; return v; };
    ${EACH} out.set(i, j, k + f(k) + k);`,
  "a compound assignment reads before its right side": `let k = 0; const f = () => { k += 10; a.set(0, 0, k); return 1; };
    ${SMALL} { k += f(); a[0][0] += f(); }
    return k;`,
  "defaults run only for undefined, and in order": `let n = 0; const f = (p = n++, q = p + n++) => p * q; const list = [1, 2];
    ${SMALL} out.set(0, j, f(list[j]) + f(undefined, j) + f(lie<number>(null)));
    return n;`,
  "extra arguments are evaluated": `let n = 0; const f = lie<(...v: number[]) => number>(Math.abs), g = (...v: number[]) => v.length;
    ${SMALL} out.set(0, j, f(j, n++) + g(n++, n++) + Math.max() + Math.min(j));
    return n;`,
  "logical assignments and short circuits": `let n = 0, m: number | undefined;
    ${SMALL} { let v = a.get(0, j) % 3; v ||= n++; v &&= v + n++; m ??= j + 4; out.set(0, j, v > 9 && n++ > 3 ? m : v); }
    return n;`,
  "destructuring assigns in order": `let p = 0, q = 1; const list = [0, 0, 0];
    ${SMALL} { [p, list[p], q] = [(p + 1) % 3, q, p + q + a.get(0, j)]; }
    return [p, q, list];`,
  "elements are swapped by destructuring": `${EACH} [out[i][j], out[i][w - 1 - j]] = [out[i][w - 1 - j] + 1, out[i][j]];`,
  "the value of an assignment is not what is stored": `const b = grid("uint8"), flat = typed("int8", 4);
    ${EACH} out.set(i, j, (b[i][j] = j * 7.5) + (flat[1] += 99) + ++flat[2] + flat[9]++);`,
  "a load after a store is rounded": `const f = grid("float32"), c = grid("uint8clamped");
    ${EACH} { f.set(i, j, j / 7); c.set(i, j, j * 4.5 - i); out.set(i, j, f.get(i, j) + c.get(i, j)); }`,
  "booleans as numbers, and numbers as booleans": `const mask = grid("bool");
    ${EACH} { out.set(i, j, +mask.get(i, j) + Number(j > 3) + (lie<number>(mask.get(i, j)) === 1 ? 5 : 0)); mask.set(i, j, lie<boolean>(j * 128)); }`,
  "NaN in comparisons, min and max": `a.set(3, 3, NaN); a.set(4, 4, -0); let low = Infinity, count = 0;
    ${EACH} { const v = a.get(i, j); if (!(v < 50)) count++; if (v !== v) count += 1000; out.set(i, j, Math.min(v, 0) + Math.max(-v, -0) * 0); low = v < low ? v : low; }
    return [low, count];`,
  "identities that do not hold for floats": `const b = grid("float64", [h, w], (n) => [-0, NaN, Infinity, 0.1, 2 ** 53][n % 5]);
    ${EACH} { const v = b.get(i, j); out.set(i, j, [v + 0, v * 0, v - v, v / v, 0 - v, v + 1 - 1, v ** 0.5, v % 1][i & 7]); }`,
  "a counter that starts at -0, or goes by fractions": `
    for (let j = -0; j < w; j++) out.set(0, j, j);
    for (let x = 0; x < 1; x += 0.1) out.set(1, Math.floor(x * 10), x);
    for (let x = 0.5; x < w; x++) out.set(2, x - 0.5, x);
    for (let j = 3; j >= -0; j--) out.set(3, j, -j);`,
  "counters at the edge of 32 bits": `const top = hide(2 ** 31 - 3);
    for (let k = top; k <= top + 5; k++) out.set(0, k - top, k + 1);
    for (let k = 2 ** 31 - 3; k <= 2 ** 31 - 1; k++) out.set(1, k & 7, k * 2);
    for (let k = -top; k > -top - 9; k -= 2) out.set(2, k & 15, k);`,
  "ends that are NaN or infinite": `const nan = hide(NaN), far = hide(Infinity);
    for (let j = 0; j < nan; j++) out.set(0, j, 1);
    for (let j = 0; j < far; j++) { if (j === w) break; out.set(1, j, 1); }
    for (let j = nan; j < w; j++) out.set(2, j, 1);`,
  "an end that the loop stores to": `out.set(0, 0, 50);
    for (let j = 1; j < out.get(0, 0); j++) out[0][0] -= 1;`,
  "continue in do…while and in a switch": `let j = 0;
    do { switch (j % 3) { case 0: continue; default: if (j > 9) break; case 1: out.set(1, j, 5); } out.set(0, j, 1); } while (++j < w);`,
  "the cases of a switch are evaluated in order": `let n = 0;
    ${SMALL} switch (j) { case n++: out.set(0, j, 1); break; default: out.set(0, j, 2); case n++ - 3: out[0][j] += 4; }
    return n;`,
  "a let without a value is undefined in each iteration": `${SMALL} { let v: number | undefined; if (j & 1) v = j; out.set(0, j, v ?? -1); out.set(1, j, v! + 1); }`,
  "a shadowed name in a helper": `const scale = 2, f = (v: number) => v * scale;
    ${EACH} { const scale = 5, f2 = (j: number) => j + i; out.set(i, j, f(j) + f2(scale)); }`,
  "this in arrows and in callbacks": `const o = { k: 3, go() { a.forEach((v, i, j) => { out.set(i, j, v * this.k); });
      a.forEach(function (this: unknown, v, i, j) { if (this === undefined) out[i][j] += v; }); } }; o.go();`,
  "forEach sees its own writes": `a.forEach((v, i, j) => { if (j + 1 < w) a.set(i, j + 1, v + 1); });`,
  "a view keeps its array when the variable changes": `let p = a;
    for (let i = 0; i < h; i++) { const row = p.sub(i); p = p === a ? out : a;
      ${SMALL} row.set(j, p.get(i, j) + 1); }`,
  "a view escapes from the loop": `let last: unknown; const rows: unknown[] = [];
    for (let i = 0; i < 3; i++) { const row = a.flip(1).sub(i); row.set(0, i); last = row; rows.push(a.slice(range(i, 5), i)); }
    return [last, rows];`,
  "an assign between overlapping views": `for (let i = 0; i < h; i++) a.sub(i).assign(a.sub(i).flip(0));
    for (let i = 1; i < h; i++) out.slice(i, range(1, w)).assign(out.slice(i, range(0, w - 1)));`,
  "slices that are empty, or go backwards": `for (let i = 0; i < 5; i++) { const s = a.slice(range(i, 2), 0), r = a.slice(0, range(i + 6, 0, -3));
      out.set(0, i, s.size + r.size * 10 + r.get(1)); }`,
  "contains with odd indices": `const odd = [0.5, NaN, -0, -1, 2 ** 32, 3];
    ${EACH} out.set(i, j, a.contains(odd[j % 6], j) ? 1 : 0);`,
  "typed arrays with odd indices": `const flat = typed("float64", 9), odd = [0.5, NaN, -0, -1, 2 ** 32, 3];
    ${EACH} { flat[odd[j % 6]] = j; out.set(i, j, flat[odd[i % 6]] ?? -1); }`,
  "strings with odd indices": `const text = hide("hello" as string), odd = [0.5, NaN, -0, -1, 2 ** 32, 3];
    ${EACH} out.set(i, j, text.charCodeAt(odd[j % 6]) + (text[odd[i % 6]] === text[9] ? 1000 : 0));`,
  "a remainder by zero, by a negative and of a negative": `for (const m of [0, -3, 0.5, 4])
    ${EACH} { out[i][j] = (j - 5) % m; a[i][j] += (j / m) | 0; if (i === 0) note(out[i][j]); }`,
  "a table that the loop writes": `const TABLE = [1, 2, 3];
    ---
    ${EACH} { for (let k = 0; k < 3; k++) out[i][j] += TABLE[k]; TABLE[j % 3]++; }
    return TABLE;`,
  "a table that has grown": `const TABLE = [1, 2, 3];
    ---
    TABLE.push(9);
    ${EACH} for (const v of TABLE) out[i][j] += v;`,
  "a list that a helper pushes to under another name": `const list = [1], same = hide(list), add = (v: number) => same.push(v);
    ${SMALL} { add(j); out.set(0, j, list.length + list[j + 1]); }`,
  "a list that is sorted in the loop": `const list = [3, 1, 2];
    ${SMALL} { list[0] = a.get(0, j); list.sort(); out.set(0, j, list[0]); }`,
  "a typed array that is filled in the loop": `const flat = typed("int32", 4);
    ${SMALL} { out.set(0, j, flat[1]); flat.fill(j); out.set(1, j, flat[1]); flat.set([9, 9]); }`,
  "an object that Object.assign changes in the loop": `const o = { n: 1 };
    ${SMALL} { out.set(0, j, o.n); Object.assign(o, { n: o.n + 2 }); }`,
  "a constructor changes a captured variable": `let made = 0; class Point { id = made++; }
    ${SMALL} out.set(0, j, new Point().id + made);`,
  "a field becomes undefined in the loop": `const o: { n?: number } = { n: 1 };
    ${SMALL} { out.set(0, j, o.n ?? -1); if (j === 3) o.n = undefined; if (j === 5) o.n = 7; }
    return o;`,
  enums: `enum Cell { Empty, Wall = 5, Door }
    ---
    ${EACH} out.set(i, j, a.get(i, j) === Cell.Wall ? Cell.Door : Cell.Empty);`,
  "a super call": `class Base { f(v: number) { return v + this.g(); } g() { return 1; } }
    class Child extends Base { g() { return 2; } f(v: number) { return 2 * super.f(v); } }
    ---
    const it = new Child(), base: Base = hide(it);
    ${EACH} out.set(i, j, it.f(j) + base.f(i));`,
  "a return from a helper's inner loop": `function first(i: number, least: number) {
      for (let j = 0; j < w; j++) for (let k = 0; k < 2; k++) if (a.get(i, j) > least + k) return [j, k]; return [-1, -1]; }
    for (let i = 0; i < h; i++) { const [j, k] = first(i, 2 * i); out.set(i, 0, j + k); }`,
};

const webassembly = {
  "a counter as a value, in two nests with borders": `const b = grid("uint32"), [top, left] = out.bases;
    for (let i = top + 1; i < top + h - 1; i++)
      for (let j = left + 1; j < left + w - 1; j++) { out.set(i - 1, j, i / j); out.set(i, j, b.get(i, j - 1) + j); }
    for (let i = top + 1; i < top + h - 1; i++)
      for (let j = left + 1; j < left + w - 1; j++) a.set(i, j, b.get(i + 1, j - 1) + j);`,
  "a store to one place in every iteration": `const sums = line("float64", [h]);
    for (let t = 0; t < 20; t++)
    ${EACH} sums.set(i, sums.get(i) + a.get(i, j));`,
};

testTable({ guarded, webassembly });
