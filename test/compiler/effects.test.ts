// User code can run behind an operator or a method, and one place can have two names.
import { IS_FULL } from "../support/mode.ts";
import { EACH, testTable } from "./table.ts";

const COUNTER = "let level = 0; const counter = { valueOf: () => level++ };";

const guarded = {
  "a date that changes between its conversions": `const day = new Date(0);
    ${EACH} { out.set(i, j, +day); day.setUTCDate(day.getUTCDate() + 1); }`,
  "a list that is joined to a string": `const list: number[] = [], seen = new Set<string>();
    for (let j = 0; j < w; j++) { list.push(a.get(0, j)); seen.add(list + ""); seen.add(\`\${list}!\`); }
    return [...seen];`,
  "a valueOf that changes a variable": `${COUNTER}
    ${EACH} out.set(i, j, lie<any>(counter) * 2 + level);`,
  "a valueOf behind the type number": `${COUNTER} const rate = lie<number>(counter);
    ${EACH} out.set(i, j, rate * 2 + level);`,
  "a valueOf in a call of Math": `${COUNTER}
    ${EACH} out.set(i, j, Math.max(counter as any, 3) + level);`,
  "a valueOf in a loose comparison": `${COUNTER}
    ${EACH} out.set(i, j, (counter as any) == 5 ? -1 : level);`,
  "a toPrimitive sees what each operator prefers": `const asked: string[] = [], thing = { [Symbol.toPrimitive]: (it: string) => asked.push(it) } as any;
    for (let j = 0; j < w; j++) out.set(0, j, (thing + 1) * -thing + \`\${thing}\`.length);
    return asked;`,
  "a view that escapes twice": `const rows: object[] = [], scores = new Map<object, number>();
    for (let i = 0; i < h; i++) { const row = a.sub(i); rows.push(row); scores.set(row, row.get(0)); }
    return rows.map((row) => scores.get(row));`,
  "two views of one row": `const rows = new Set<object>();
    ${EACH} { rows.add(a.sub(i)); rows.add(a.sub(i)); out.set(i, j, 1); }
    return rows.size;`,
  "a subclass of Map whose get changes a variable": `let level = 0;
    class Counting extends Map<number, number> { get(key: number) { return level++ + key; } }
    const table: Map<number, number> = new Counting();
    ${EACH} out.set(i, j, table.get(j)! + level);`,
  "a callback without a type": `let level = 0; const visit = lie<any>(() => level++), seen = new Set([1]);
    ${EACH} { seen.forEach(visit); out.set(i, j, level); }`,
  "a Set of an iterable": `let level = 0; const items = { *[Symbol.iterator]() { yield level++; } };
    ${EACH} out.set(i, j, new Set(items).size + level);`,
  "a property that is inherited from the object that changes": `const base = { gain: 1 }, derived: { gain: number } = Object.create(base);
    ${EACH} { base.gain += 1; out.set(i, j, derived.gain); }`,
  "an array that wraps a list": `const list = [1, 2], wrapped = Array1D.wrap(list, [2]);
    ${EACH} { wrapped.set(0, j); out.set(i, j, list[0]); }`,
  "a bigint that is stepped": `let id = lie<any>(2n ** 60n); const ids: unknown[] = [], state = lie<any>([{ id }]);
    for (let j = 0; j < w; j++) { out.set(0, j, 1); ids.push(id++, --state[0].id); }
    return ids;`,
  "a Proxy whose trap clamps a property": `const state = new Proxy({ sum: 0 }, { set: (it, _, value) => ((it.sum = Math.min(value, 9)), true) });
    ${EACH} { state.sum += a.get(i, j); out.set(i, j, state.sum); }`,
  "a Proxy is not asked for what the loop only writes": `const asked: unknown[] = [], note = (it: any, key: any) => (asked.push(key), it[key]);
    const hit = new Proxy({ x: -1 }, { get: note, getOwnPropertyDescriptor: (it, key) => (asked.push(key), Reflect.getOwnPropertyDescriptor(it, key)), set: (it, _, x) => ((it.x = x), true) });
    ${EACH} if (a.get(i, j) > 99) hit.x = j;
    return [[...asked], hit.x];`,
  "a call in the loop transfers a buffer": `const gone = Array2D.zeros([h, w]), send = hide(() => lie<any>(globalThis).structuredClone(0, { transfer: [gone.data.buffer] }));
    for (let i = 0; i < h; i++) { out.set(i, 0, 1); if (i === 2) send(); gone.fill(1); }`,
  "a Proxy is asked each time": `let reads = 0; const options = new Proxy({ gain: 1 }, { get: () => ++reads });
    ${EACH} out.set(i, j, options.gain);`,
  "an accessor on an index of a list": `let level = 0; const list = Object.defineProperty([1, 2], 1, { get: () => level++ });
    ${EACH} out.set(i, j, list[j & 1] + level);`,
  "an accessor on a list that is read for nothing": `let level = 0; const list = Object.defineProperty([1, 2], 1, { get: () => level++ });
    ${EACH} { const unused = list[j & 1] * 2; out.set(i, j, Math.sqrt(a.get(i, j)) + level); }`,
  "a setter on an object that the loop only writes to": `let level = 0; const last = lie<{ j: number }>({ set j(_: number) { level++; } });
    ${EACH} { last.j = j; out.set(i, j, level); }`,
  "a list's own iterator is closed on break": `const list = Object.assign([1], { *[Symbol.iterator]() { try { yield 1; yield 2; } finally { note("closed"); } } });
    const plain: number[] = lie(list);
    for (let j = 0; j < 3; j++) for (const v of plain) { out.set(0, j, v); break; }`,
  "a written list that is a row of a table": `const rows = [[1, 2], [3, 4]], second = rows[1];
    ${EACH} { second[0] = j; out.set(i, j, rows[i & 1][j & 1]); }`,
  "a table that a pattern hands out": `const STEPS = [[1, 2], [3, 4]], [, second] = STEPS, change = hide(() => second[0]++);
    ${EACH} { out.set(i, j, STEPS[1][0]); change(); }`,
  "Math.round is replaced": `replace(Math, "round", (v: number) => v + 0.25);
    ${EACH} out.set(i, j, Math.round(a.get(i, j) / 3));`,
};

// These slow every list of their process for good, so they wait for the run in which each file has its own.
const prototypes = {
  "an accessor on an index of Array.prototype": `let level = 0; const list = [1, 2];
    Object.defineProperty(Array.prototype, 99_999, { get: () => level++, configurable: true });
    try { ${EACH} out.set(i, j, list[j & 1 ? 99_999 : 0] + level); } finally { Array.prototype.length = 0; }`,
  "another iterator on Array.prototype": `let level = 0; const list = [1, 2], own = Array.prototype[Symbol.iterator];
    replace(Array.prototype, lie(Symbol.iterator), function (this: number[]) { return own.call(this === list ? [level++] : this); });
    ${EACH} for (const v of list) out.set(i, j, v + level);`,
};

const many = (count, make, between = "\n") => Array.from({ length: count }, (_, n) => make(n)).join(between);

const webassembly = {
  "a switch of 256 cases": `${EACH} switch (a.get(i, j) * 3) {
    ${many(256, (n) => (n % 5 === 0 ? `case ${n}:` : `case ${n}: out.set(i, j, ${n} / 7); ${n % 7 ? "break" : "continue"};`))}
    default: out.set(i, j, -1); }`,
  "200 else if": `${EACH} { const v = a.get(i, j) * 3; let r = 0; ${many(200, (n) => `if (v === ${n}) r = ${n} / 7;`, " else ")} else r = -1; out.set(i, j, r); }`,
};

testTable({ either: { ...guarded, ...(IS_FULL && prototypes) }, webassembly });
