// A build says what it compiled, what it left, and why.
import { beforeEach, expect, test, vi } from "vitest";
import { createProject } from "../support/project.ts";
import { BUILDERS, GRID, step, SWEEP, sweep } from "./sweep.ts";

let printed;
beforeEach(() => {
  vi.stubEnv("VITEST", "");
  printed = [];
  const spy = vi.spyOn(console, "error").mockImplementation((text) => printed.push(text));
  return () => void (spy.mockRestore(), vi.unstubAllEnvs());
});

const TRYING = "try { out.get(0, 0); } catch {}";
const projectOf = (body, head = "") => createProject({ ...SWEEP, "src/step.ts": step(head, body) });

async function explain(body, head) {
  await BUILDERS.esbuild(projectOf(body, head), { options: { explain: true } });
  return printed.join("\n");
}

test.each([
  ["esbuild", { logLevel: "warning" }],
  ["vite", { logLevel: "info", customLogger: { info() {}, warn() {}, warnOnce() {} } }],
])("%s prints one line, from the cache too", async (tool, config) => {
  const project = projectOf(
    `${sweep("v", TRYING)}\nconst seen = [];${sweep("seen.push(v)")}\nseen.length = 0;\ntry {${sweep("v")}} finally {}`,
  );
  await BUILDERS[tool](project, config);
  await BUILDERS[tool](project, config);
  const line =
    "rankwise: compiled 2 loops (1 only to JavaScript), left 1 over arrays as written; the option explain says why";
  expect(printed).toEqual([line, line]);
});

test.each([
  ["RANKWISE", "off", "RANKWISE is off"],
  ["NYC_CONFIG", "{}", "coverage is being measured"],
])("%s turns compiling off, even under @compile", async (name, value, cause) => {
  vi.stubEnv(name, value);
  expect(await BUILDERS.esbuild(projectOf(`/** @compile */${sweep("v", TRYING)}`), { logLevel: "warning" })).toBe(
    "8 source",
  );
  expect(printed).toEqual([`rankwise: compiled no loops, since ${cause}`]);
});

test.each([
  [sweep("v", TRYING), /since `try.*` is not supported \(line 7\): put the `try` around the loop/],
  ["[1, 2].forEach((x) => out.set(0, x, 1));", /the callback of `\[1, 2\].forEach`: write it as a `for` loop/],
  ["for (const [y, x] of new Map([[1, 2]])) out.set(y, x, 1);", /is not supported: count with an index/],
  [
    'const big = a.map(BigInt as (v: number) => bigint, { dtype: "int64" });\nfor (let x = 0; x < 9; x++) big.set(0, x, big.get(1, x));',
    /neither numbers nor booleans: use a dtype of numbers/,
  ],
  [
    "const list = new Float32Array(9);\nfor (let x = 0; x < 9; x++) list[x] = x;",
    /known to be a rankwise array: mark it/,
  ],
  [sweep("x == y ? v : 0"), /:5: loop: WebAssembly SIMD|:6: loop: WebAssembly SIMD/],
  [sweep("v", "if (v < 0) console.log(v);"), /JavaScript, since it calls `console.log`.*: call it outside the loops/],
  [
    "const isLow = (x: number) => a.get(0, x) < 1;\nfor (let y = 0; y < 9; y++) if ([1, 2].every(isLow)) console.log(y);",
    /the callback of `\[1, 2\].every`: write it as a `for` loop/,
  ],
  [
    sweep("a.get(v & 7, v & 3) * Math.sqrt(v)", "").replaceAll("a.get(y, x)", "out.get(y, x)"),
    /counters do not run over a, so/,
  ],
  [
    "const any: Array2D<number, Float32Array | Float64Array> = out;\nany.forEach((v, y, x) => any.set(y, x, v * 2));",
    /the dtype of any is open, so WebAssembly serves only float32.*, or in an Arena float64/,
  ],
  [
    "for (let y = 0; y < 200; y++) {\nfor (let x = 0; x < 200; x++) out.set(y, x, 1.5 * a.get(y, x));\nconsole.log(y); }",
    /:4: loop: JavaScript.*since copying its arrays would cost more/,
  ],
  ["let sum = 0;\nfor (const v of a.data) sum += v;", /known to be a rankwise array: mark it/],
  [
    "const [h, w] = a.shape;\nfor (let y = 0; y < h; y++) { let s = 0; for (let x = w - 40; x < w; x++) s += a.get(y, x); out.set(y, 0, s); }",
    /JavaScript.*since copying its arrays would cost more/,
  ],
  [
    'const raw = Array3D.zeros([4, 9, 9], { dtype: "uint16" }), stack = Array3D.zeros([4, 9, 9], { dtype: "float32" }), [n, h, w] = raw.shape;\nfor (let f = 0; f < n; f++) for (let y = 0; y < h; y++) for (let x = 0; x < w; x++) stack.set(f, y, x, raw.get(f, y, x) / a.get(y, x));',
    /if its arrays take more than \d+ MiB, JavaScript may run/,
  ],
  [
    "const step = a.size % 5;\nfor (let y = 0; y < 199; y++) for (let x = 0; x < 190; x++) out.set(y, x + step, Math.sqrt(out.get(y, x)) + a.get(y, x) ** 2 + a.get(y + 1, x));",
    /SIMD wherever a test shows that its iterations are independent/,
  ],
  [sweep("Math.random()"), /JavaScript, since it calls Math.random.*: fill an array/],
  [sweep("Math.exp(v)"), /JavaScript unless threads share it, since WebAssembly calls Math.exp.*: mark the loop/],
  [sweep("v", "if (__DEV__ && v < 0) console.warn(v);"), /WebAssembly SIMD[^]*`__DEV__` is taken to be off/],
])("explain has a reason and advice for %s", async (body, expected) => {
  expect(await explain(body, 'import { Array3D } from "rankwise";')).toMatch(expected);
});

test.each([
  ["counts[Math.floor(v * 8)]++;", "javascript", /JavaScript, since WebAssembly takes longer to make an index/],
  [
    "out.set(y, x, Math.atan(v));",
    "javascript",
    /JavaScript unless threads share it, since WebAssembly calls Math.atan/,
  ],
  ["if (x === y) out.set(y, x, v);", "javascript", /JavaScript/],
  ["out.set(y, x, v * v + Math.sqrt(v));", "simd", /WebAssembly SIMD/],
])("explain and the build's line foretell what runs %s", async (statement, backend, expected) => {
  const body = `const counts = new Int32Array(64);
    for (let y = 0; y < 200; y++) for (let x = 0; x < 200; x++) { const v = a.get(y, x); ${statement} }`;
  const result = await BUILDERS.esbuild(projectOf(body), { options: { explain: true }, logLevel: "warning" });
  expect(result.split(" ")[1]).toBe(backend);
  expect(printed[0]).toMatch(expected);
  expect(printed[1].includes("only to JavaScript")).toBe(backend === "javascript");
});

test("a loop around a helper leaves the nest inside the helper's own outer loop its WebAssembly", async () => {
  const head = `function relax(out: ${GRID}, from: ${GRID}) { let rounds = 0; do { const a = from.clone();${sweep("v")} } while (++rounds < 2); }`;
  expect(await BUILDERS.esbuild(projectOf("for (const each of [a, a]) relax(out, each);", head))).toBe("8 simd");
});

test("explain blames the call that is unknown, and none that it makes so", async () => {
  const head = "class Maths { static twice(v: number) { return 2 * v; } }\ndeclare const log: (t: number) => void;";
  const said = await explain(`for (let t = 0; t < 9; t++) {${sweep("Maths.twice(v)")}\nlog(t); }`, head);
  expect(said).toMatch(/runs as written, since it calls `log`/);
  expect(said).not.toContain("Maths.twice");
});

test("explain names the callback of a helper that loops", async () => {
  const head = "function each(n: number, visit: (x: number) => void) { for (let x = 0; x < n; x++) visit(x); }";
  expect(await explain("each(99, (x) => out.set(0, x, 1));", head)).toMatch(
    /the callback of `each`: write it as a `for` loop/,
  );
});

test("a class without types is compiled where its loop reaches elements through its methods", async () => {
  const text =
    "export class Grid { constructor(cells) { this.cells = cells; } read(x, y) { return this.cells.get(y, x); } write(x, y, v) { this.cells.set(y, x, v); }\n halve() { for (let y = 0; y < 99; y++) for (let x = 0; x < 99; x++) this.write(x, y, this.read(x, y) / 2); } }";
  await BUILDERS.esbuild(createProject({ "src/main.js": text }), { options: { explain: true } });
  expect(printed.join()).toMatch(/main\.js:2: loop: .*WebAssembly SIMD/);
});

test.each([
  [
    "const [h, w] = a.shape; let s = h * w; for (const v of a.values()) s += v; return s; }",
    /taken for an array of rank 2/,
  ],
  ["let s = 0; a.forEach((v) => { s += v; }); return s; }\nf(Array2D.zeros([2, 2]));", /taken for an array of rank 2/],
  ["return a.map((v) => v + 1); }\nf(Array2D.zeros([2, 2]));", /`a` has no type: give it one/],
])("without types, explain lists %s", async (body, expected) => {
  const text = `import { Array2D } from "rankwise";\nexport function f(a) { ${body}`;
  await BUILDERS.esbuild(createProject({ "src/main.js": text }), { options: { explain: true } });
  expect(printed.join()).toMatch(expected);
});

test("explain names a helper that hides a loop's only elements", async () => {
  const head = `/** @noCompile */\nfunction put(g: ${GRID}, x: number) { g.set(0, x, 1); }`;
  expect(await explain("for (let x = 0; x < 9; x++) put(out, x);", head)).toMatch(
    /it calls `put`.*marked @noCompile\): remove the mark/,
  );
});

test.each([
  [
    "a loop that cannot be compiled",
    `/** @compile */${sweep("v", TRYING)}`,
    /step\.ts:7: this code is marked @compile, but runs as written, since `try/,
  ],
  [
    "a function with such a loop",
    `/** @compile */ const both = () => {${sweep("v")}${sweep("v", TRYING)}};`,
    /marked @compile.*`try/,
  ],
  [
    "a loop over no array",
    "/** @compile */ for (let n = 0; n < 3; n++) Math.sqrt(n);",
    /holds no loop over what is known to be an array/,
  ],
])("@compile fails the build on %s", async (_, body, message) => {
  await expect(BUILDERS.esbuild(projectOf(body))).rejects.toThrow(message);
  await expect(BUILDERS.vite(projectOf(body))).rejects.toThrow(message);
});

test("@compile passes what compiles, and brings in a loop over typed arrays", async () => {
  expect(await BUILDERS.esbuild(projectOf(`/** @compile */${sweep("v")}`))).toBe("8 simd");
  const typed =
    "const [p, q] = [a.storage, out.storage];\n/** @compile */ for (let n = 0; n < p.length; n++) q[n] = p[n] + p[n] * p[n] + Math.sqrt(p[n] + 2);";
  expect(await BUILDERS.esbuild(projectOf(typed))).toBe("8 simd");
});

test.each([
  "export function count(words, seen) { for (const word of words) seen.set(word, (seen.get(word) ?? 0) + 1); }",
  "export function names(rows, n) { let all = ''; for (let i = 0; i < n; i++) all += rows.get(i).name; return all; }",
  "export function squares(known, n) { for (let i = 0; i < n; i++) if (!known.has(i)) known.set(i, i * i); }",
  "export function squares(n) { const known = new Map(); for (let i = 0; i < n; i++) known.set(i, i * i); return known; }",
])("a loop over a Map stays as it is: %s", async (text) => {
  const project = createProject({ "src/main.js": text });
  await BUILDERS.esbuild(project, { options: { explain: true } });
  expect(project.read("out/main.js")).not.toContain("rankwise");
  expect(printed).toEqual([]);
});

test("after an edit above a loop, its remarks and its source map have moved with it", async () => {
  const project = projectOf(sweep("v"));
  const config = { options: { explain: true }, sourcemap: true };
  await BUILDERS.esbuild(project, config);
  project.write("src/step.ts", `\n\n\n${project.read("src/step.ts")}`);
  await BUILDERS.esbuild(project, config);
  const [before, after] = printed;
  expect(after).toBe(before.replace(/(?<=ts:|line )\d+/g, (line) => String(Number(line) + 3)));
});

test.each([
  ["let clipped = $state(false);", "clipped = true"],
  ["const stats = $state({ alive: 0 });", "stats.alive++"],
  ["let counts = [0, 0];", "counts[1] += 1"],
])("a loop that assigns Svelte's state is left to Svelte: %s", async (head, statement) => {
  const project = createProject({
    "src/View.svelte": `<script>\n${head}\nexport function scan(g) { for (let y = 0; y < 99; y++) if (g.get(y, 0) > 1) ${statement}; }\n</script>`,
    "src/main.js": 'import "./View.svelte";',
  });
  await BUILDERS.vite(project, {
    options: { explain: true },
    plugins: [{ name: "svelte", transform: (_, id) => (id.endsWith(".svelte") ? "" : null) }],
  });
  expect(printed).toEqual([expect.stringMatching(/View\.svelte:3: loop: runs as written, since Svelte watches/)]);
});

test("a component whose types need the whole program is compiled beside its JSX", async () => {
  const project = createProject({
    "tsconfig.json": { compilerOptions: { jsx: "react-jsx" } },
    "src/main.js": 'export * from "./view.tsx";',
    "src/view.tsx":
      "export const View = ({ a }) => <b onClick={(e) => { const cells = []; for (let x = 0; x < 99; x++) cells.push(<i>{a.get(0, x) + e.x}</i>); for (let x = 0; x < 99; x++) a.set(0, x, e.x); }} />;",
  });
  await BUILDERS.esbuild(project, { options: { explain: true }, external: ["react"] });
  expect(printed.join()).toMatch(/loop: for uint8, WebAssembly/);
  expect(printed.join()).not.toMatch(/failed/);
});
