// Textbook loops through `rankwise generate`, against their twins in flat JavaScript and in C.
import { join } from "node:path";
import { buildTwin, EXACT_FLAGS, hasCompiler } from "../c-twins.js";
import { limitRow, meanRow, rowsOf, rowsOrFailure, withNotes } from "../harness.js";
import { resultOf } from "../isolated/child.js";
import { inFolder, pathOf, scratch } from "../paths.js";
import { bundleTo, generateKernels } from "../routes.js";
import { cases } from "../yardstick/loops/cases.js";

export const CASES = Object.keys(cases);

export const CONFIG = { ranks: [4], dtypes: ["float64", "float32", "int32", "uint8"] };
const TARGETS = { "ordinary arrays": 1.15, "in an arena": 1.15 };
const MEAN_TARGETS = { flat: { "ordinary arrays": 0.72 }, C: { "ordinary arrays": 1.4, "in an arena": 1.2 } };
const MAX_SECONDS = 10;

export const fileOf = (name) => pathOf(`yardstick/loops/kernels/${name}.kernel.ts`);

export default (names, options) =>
  inFolder(join(scratch, "loops"), options, async function* (folder) {
    const start = performance.now();
    const outputOf = generateKernels(folder, names.map(fileOf), CONFIG, options);
    const seconds = (performance.now() - start) / 1000;
    const hasC = hasCompiler();
    const measured = [];

    for (const name of names) {
      const workload = `Loop: ${name}`;
      yield rowsOrFailure(workload, async () => {
        const kernel = await bundleTo(join(folder, `${name}.mjs`), outputOf(fileOf(name)));
        const twins = hasC ? { C: buildTwin(join(folder, `${name}-twin`), name, EXACT_FLAGS) } : {};
        const race = { name, kernel, rounds: options.rounds, twins };
        const { times, notes } = await resultOf("isolated/textbook.js", [JSON.stringify(race)]);
        measured.push(times);
        return withNotes(rowsOf(workload, times, TARGETS), notes);
      });
    }

    for (const baseline of measured.length === 0 ? [] : hasC ? ["flat", "C"] : ["flat"]) {
      yield ["ordinary arrays", "in an arena"].map((title, n) => {
        const ratios = measured.map((times) => times[title] / times[baseline]);
        const workload = n === 0 ? `Loops: geometric mean against ${baseline}` : "";
        return meanRow(workload, title, ratios, CASES.length, MEAN_TARGETS[baseline][title]);
      });
    }
    if (names.length === CASES.length) yield [limitRow("Loops: generating all", "time", seconds, "s", MAX_SECONDS)];
  });
