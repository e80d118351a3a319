// Each pass has a file in ir/ with its input, and under a rule what it makes of that. `npx vitest run test/compiler/passes -u`
// writes the second part, and the first if the file is missing.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { afterAll, describe, expect, test } from "vitest";
import { FORMS } from "../../dist/compiler/ir/forms.js";
import { printRegion } from "../../dist/compiler/ir/print.js";
import { nodesIn, variablesOf } from "../../dist/compiler/ir/rewrite.js";
import { isMachine } from "../../dist/compiler/ir/target.js";
import { verify } from "../../dist/compiler/ir/verify.js";
import { run } from "../../dist/compiler/pass-manager.js";
import { compileStandalone, compileToScript } from "../../dist/compiler/standalone.js";
import { Project } from "../../dist/plugin/typescript/project.js";
import { compare, createSuite, HEAD, moduleOf } from "./harness.ts";
import { parseRegion } from "./parse.ts";
import { compileInStages } from "./stages.ts";

const RULE = "-----\n";

const COUNTED = "for (let i = 0; i < n; i++)";
const INNER = "for (let j = 0; j < n; j++)";
const SCALE = `${COUNTED} out.set(i, a.get(i) * 2);`;

/** For each pass, a loop that it changes. */
const LOOPS = {
  advanceAddresses: `for (let i = 1; i < n - 1; i++) out.set(i, a.get(i - 1) + a.get(i + 1));`,
  advancePointers: `${COUNTED} out.set(i, table.get(i, 0) + table.get(i, 1));`,
  approximate: `/** @fastMath */ ${COUNTED} out.set(i, Math.exp(a.get(i)));`,
  assumeUnitStrides: SCALE,
  blockRows: `${COUNTED} out.set(i, a.get((i + 1) % n));`,
  captureColumns: `${COUNTED} out.set(i, ROWS[i & 1].weight);`,
  captureTables: `${COUNTED} for (let k = 0; k < 2; k++) out.set(i, out.get(i) * TABLE[k]);`,
  chooseFormats: `${COUNTED} bytes.set(i, (bytes.get(i) + 1) >> 1);`,
  closeTasks: SCALE,
  collapse: `${COUNTED} ${INNER} table.set(i, j, other.get(i, j));`,
  commonPredictively: `for (let i = 1; i < n; i++) out.set(i, out.get(i - 1) + a.get(i));`,
  compareCodes: `${COUNTED} out.set(i, text[i] === "a" ? 1 : 0);`,
  deferFaults: `${COUNTED} out.set(i, a.get(a.get(i)));`,
  distribute: `${COUNTED} { out.set(i, 0); ${INNER} out.set(i, out.get(i) + table.get(j, i)); }`,
  forwardStores: `${COUNTED} { out.set(i, a.get(i)); out.set(i, out.get(i) + a.get(i)); }`,
  fuseLoops: `${COUNTED} ${INNER} table.set(i, j, j); ${COUNTED} ${INNER} table.set(i, j, 2 * table.get(i, j));`,
  guardDivisors: `${COUNTED} out.set(i, a.get((i + 1) % m));`,
  guardIntegers: `for (let i = m; i < n; i++) out.set(i, 1);`,
  guardProducts: `${COUNTED} out.set(i, flat[i * m + 1]);`,
  guardSums: `${COUNTED} out.set(i, Math.min(out.get(i - 1), (a.get(i) | 0) + (a.get(0) | 0)));`,
  hintIntegers: `${COUNTED} out.set(i, a.get(Math.floor(i / m)));`,
  hoist: `${COUNTED} out.set(i, m * m + 1);`,
  hoistGuards: `${COUNTED} out.set(i, a.get(Math.max(i - 1, 0)));`,
  inferTypes: `${COUNTED} { let v = a.get(i); if (v < 0) v = 0; out.set(i, v); }`,
  inlineExpressions: SCALE,
  interchange: `${COUNTED} ${INNER} table.set(j, i, 1);`,
  lowerAddresses: SCALE,
  narrow: `${COUNTED} out.set(i, (i & 7) + 1);`,
  outline: `for (let t = 0; t < m; t++) ${COUNTED} out.set(i, t);`,
  parallelise: SCALE,
  partition: `${COUNTED} out.set(i, i > 0 ? a.get(i - 1) : 0);`,
  promoteScalars: `${COUNTED} out.set(0, out.get(0) + a.get(i));`,
  recogniseMinMax: `let best = 0; ${COUNTED} if (a.get(i) > best) best = a.get(i); return best;`,
  removeDeadCode: `${COUNTED} { const unused = i * 2; out.set(i, 1); }`,
  roundToFloat32: `/** @fastMath */ ${COUNTED} singles.set(i, singles.get(i) * m + 1);`,
  simplify: `${COUNTED} out.set(i, a.get(i) * (3 - 1) + a.get(i));`,
  speculate: `${COUNTED} out.set(i, a.get(a.get(i)));`,
  splitAtAlias: `${COUNTED} out.set(i, out.get(i) / out.get(m));`,
  structure: `${COUNTED} { if (a.get(i) < 0) continue; out.set(i, 1); }`,
  tile: `for (let k = 0; k < m; k++) ${COUNTED} { let sum = k; ${INNER} sum += other.get(i, j); table.set(k, i, sum); }`,
  unroll: `${COUNTED} for (let k = 0; k < 2; k++) out.set(i, out.get(i) + k);`,
  unrollAndJam: `${COUNTED} { let sum = 0; for (let j = 0; j < i; j++) sum += a.get(j); out.set(i, sum); }`,
  unrollChannels: `${COUNTED} for (let c = 0; c < 4; c++) table.set(i, c, 1);`,
  vectorise: SCALE,
};

const sourceOf = (loop) => `${HEAD}
  type Line = View1D<number, Float64Array>;
  const TABLE = [3, 5], ROWS = [{ weight: 1 }, { weight: 2 }];
  export function run(out: Line, a: Line, m: number, text: string, table: Grid, other: Grid, flat: Float64Array,
    bytes: View1D<number, Uint8Array>, singles: View1D<number, Float32Array>) { const [n] = out.shape;\n${loop} }`;

const suite = createSuite({
  ...Object.fromEntries(Object.entries(LOOPS).map(([pass, loop]) => [pass, sourceOf(loop)])),
  demandNumbers: sourceOf(`${COUNTED} out.set(i, String(a.get(i)).length);`),
  failing: moduleOf(
    `for (let i = 0; i < h; i++) out.set(i, 0, 1);\nnote(1);\nfor (let i = 0; i < h; i++) a.set(i, 0, 2);`,
  ),
});
afterAll(suite.remove);

const folder = new URL("../../dist/compiler/passes/", import.meta.url);
const modules = readdirSync(folder, { recursive: true }).filter((it) => it.endsWith(".js"));
const exported = await Promise.all(modules.map((it) => import(fileURLToPath(new URL(it, folder)))));
const PASSES = Object.fromEntries(
  exported.flatMap(Object.entries).filter(([name, it]) => it.needs || name === "speculate"),
);

/** A region whose entry has only the declarations that are used. */
function pruned(region) {
  const roots = [
    ...nodesIn(region.body),
    ...region.results,
    ...region.memories.flatMap(Object.values).filter((it) => it?.kind),
  ];
  const used = new Set(roots.flatMap(variablesOf));
  const isUsed = (it) =>
    used.has(it.variable) && (it.value ? variablesOf(it.value) : []).every((each) => used.add(each));
  return { ...region, entry: region.entry.toReversed().filter(isUsed).reverse() };
}

describe.each(Object.keys(LOOPS))("%s", (name) => {
  const stage = dirname(modules[exported.findIndex((it) => name in it)]);
  const file = new URL(`ir/${stage}/${name}.txt`, import.meta.url);

  test("changes its loop in the pipeline, whose IR reads back from its text", () => {
    const [stages] = compileInStages(suite, name, { idOfNative: () => "" }).stages.values();
    const at = stages.findIndex(({ pass }) => pass === name);
    expect(at, "the pass changes nothing").toBeGreaterThan(0);
    for (const { text } of stages) expect(printRegion(parseRegion(text))).toBe(text);
    // A new pass gets its input from here.
    const isAlike = ({ region }) => name === "speculate" || isMachine(region) === isMachine(stages[at].region);
    if (!existsSync(file))
      writeFileSync(file, `${printRegion(pruned(stages.slice(0, at).findLast(isAlike).region))}\n${RULE}`);
  });

  test("alone makes the recorded IR of its input", async () => {
    const [input] = readFileSync(file, "utf8").split(RULE);
    const before = parseRegion(input);
    for (const form of PASSES[name].needs ?? []) expect(FORMS[form](before), form).toBe(true);
    const after = PASSES[name](before, () => "float64");
    verify(after);
    // Most passes change only the body.
    const [old, text] = [before, after].map(printRegion);
    const head = old.slice(0, old.indexOf("\nbody\n") + 1);
    expect(text).not.toBe(old);
    await expect(`${input}${RULE}${text.replace(head, "")}\n`).toMatchFileSnapshot(fileURLToPath(file));
  });
});

test("no pass runs twice on IR that has not changed, and cleanup follows only a change", () => {
  const calls = [];
  const passOf = (name, change) => Object.assign((region) => (calls.push(name), change(region)), { needs: [] });
  const [idle, cleanup, copying] = [
    passOf("idle", (it) => it),
    passOf("cleanup", (it) => it),
    passOf("copying", (it) => ({ ...it })),
  ];
  run(
    [{ steps: [[idle, cleanup], idle, [copying, cleanup], cleanup, idle], gives: [] }],
    parseRegion("target javascript"),
  );
  expect(calls).toEqual(["idle", "copying", "cleanup", "idle"]);
});

test("a pass or a stage whose contract is broken is named", () => {
  const nested = parseRegion("target javascript\nbody\n  const x: number = add(mul(2, 3), 1)");
  const running = (steps, gives) => () => run([{ steps, gives }], nested, () => {});
  expect(running([PASSES.hoist], [])).toThrow("it is not flat, as hoist needs");
  expect(running([], ["machine"])).toThrow("it is not machine, as its stage promises");
  expect(running([PASSES.simplify, PASSES.hoist], ["flat"])).not.toThrow();
});

test("demandNumbers refuses what WebAssembly cannot do", () => {
  expect(suite.compile("demandNumbers").report).toMatch(/loop: JavaScript, since .*String/);
});

test("dropBoundsChecks leaves no check in a function whose caller vouches for it", () => {
  const text = `type Count = number;
    function shift(out: Float64Array, a: Float64Array, count: Count, pitch: Count): void {
      for (let i = 0; i < count; i++) out[i] = a[i * pitch + 1]!;
    }`;
  const { checker, file } = new Project().open(fileURLToPath(new URL("shift.ts", import.meta.url)), text);
  const bodies = [];
  compileStandalone(checker, file.statements[1], (pass, region) => {
    if (pass === "dropBoundsChecks") bodies.push(printRegion(region).split("\nbody\n")[1]);
  });
  expect(bodies[0]).toContain("a_data[iadd(imul(");
  for (const body of bodies) expect(body).not.toMatch(/guard|check|inside/);
});

test("stepPositions leaves no product in a loop, and the same stores", () => {
  const text = `function ramp(out: Float64Array, at: number, step: number, count: number, value: number): void {
      for (let i = 0; i < count; i++) out[at + i * step] = value;
    }`;
  const { checker, file } = new Project().open(fileURLToPath(new URL("ramp.ts", import.meta.url)), text);
  const script = compileToScript(checker, file.statements[0]);
  expect(script).not.toContain("*");
  const ramp = runInNewContext(`(function ${script})`);
  for (let count = 0; count < 10; count++) {
    const out = new Float64Array(20);
    ramp(out, 19, -2, count, 7);
    expect([...out]).toEqual(Array.from(out, (_, n) => (n % 2 === 1 && n > 19 - 2 * count ? 7 : 0)));
  }
});

test("no pass lacks a test", () => {
  expect(Object.keys(PASSES).sort()).toEqual(
    [...Object.keys(LOOPS), "demandNumbers", "stepPositions", "dropBoundsChecks", "expandMath"].sort(),
  );
});

test("an error inside the compiler leaves that loop as written, with a warning", () => {
  let failing;
  const observerAt = (line) => {
    failing ??= line;
    return (pass) => {
      if (line === failing && pass === "hoist") throw new Error("broken");
    };
  };
  const program = suite.compile("failing", { observerAt });
  expect(program.warnings).toMatchObject([{ line: failing, text: expect.stringMatching(/runs as written.*broken/) }]);
  expect(program.code.match(/rankwise: region of line \d+/g)).toEqual([`rankwise: region of line ${failing + 2}`]);
  expect(compare({ ...program, warnings: [] }).forbidden).toEqual(["javascript"]);
});
