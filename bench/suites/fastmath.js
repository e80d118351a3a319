// The textbook loops that have sums, float32 data or `exp`, under `@fastMath`, against C under `-ffast-math`.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildTwin, FAST_MATH_FLAGS, hasCompiler } from "../c-twins.js";
import { meanRow, rowsOf, rowsOrFailure, withNotes } from "../harness.js";
import { resultOf } from "../isolated/child.js";
import { inFolder, scratch } from "../paths.js";
import { bundleTo, generateKernels } from "../routes.js";
import { CONFIG, fileOf } from "./loops.js";

const [DOUBLE, SINGLE] = [1e-9, 1e-4];

/** How far each may be from flat code, as a share of its largest result. */
// prettier-ignore
const TOLERANCES = {
  "2mm": DOUBLE, atax: DOUBLE, bicg: DOUBLE, cholesky: DOUBLE, conv2d: SINGLE, deriche: SINGLE, durbin: DOUBLE, lu: DOUBLE,
  mvt: DOUBLE, nbody: DOUBLE, softmax: DOUBLE, spmv: DOUBLE, syrk: DOUBLE, trisolv: DOUBLE,
};

export const CASES = Object.keys(TOLERANCES);

export default (names, options) =>
  inFolder(join(scratch, "fastmath"), options, async function* (folder) {
    const taggedOf = (name) => join(folder, `${name}.kernel.ts`);
    for (const name of names)
      writeFileSync(
        taggedOf(name),
        readFileSync(fileOf(name), "utf8").replace("export function", "/** @fastMath */\n$&"),
      );
    const outputOf = generateKernels(folder, names.map(taggedOf), CONFIG, options);
    const hasC = hasCompiler();
    const measured = [];

    for (const name of names) {
      const workload = `@fastMath: ${name}`;
      yield rowsOrFailure(workload, async () => {
        const kernel = await bundleTo(join(folder, `${name}.mjs`), outputOf(taggedOf(name)));
        const twins = hasC ? { C: buildTwin(join(folder, `${name}-twin`), name, FAST_MATH_FLAGS) } : {};
        const race = { name, kernel, rounds: options.rounds, twins, tolerance: TOLERANCES[name] };
        const { times, notes } = await resultOf("isolated/textbook.js", [JSON.stringify(race)]);
        measured.push(times);
        const { flat, C, ...ours } = times;
        return withNotes(rowsOf(workload, { ...(hasC ? { "C -ffast-math": C } : { flat }), ...ours }), notes);
      });
    }

    if (!hasC || measured.length === 0) return;
    yield ["ordinary arrays", "in an arena"].map((title, n) => {
      const ratios = measured.map((times) => times[title] / times.C);
      return meanRow(n === 0 ? "@fastMath: geometric mean against C -ffast-math" : "", title, ratios, CASES.length);
    });
  });
