// Textbook loops through `rankwise generate`, against their flat twins.
import { join } from "node:path";
import { meanRow, rowsOf, rowsOrFailure, withNotes } from "../harness.js";
import { resultOf } from "../isolated/child.js";
import { inFolder, pathOf, scratch } from "../paths.js";
import { bundleTo, generateKernels } from "../routes.js";
import { cases } from "../yardstick/loops/cases.js";

export const CASES = Object.keys(cases);

const CONFIG = { ranks: [4], dtypes: ["float64", "float32", "int32", "uint8"] };
const TARGETS = { "ordinary arrays": 1.15 };
const MEAN_TARGETS = { "ordinary arrays": 0.72 };

const fileOf = (name) => pathOf(`yardstick/loops/kernels/${name}.kernel.ts`);

export default (names, options) =>
  inFolder(join(scratch, "loops"), options, async function* (folder) {
    const outputOf = generateKernels(folder, names.map(fileOf), CONFIG, options);
    const measured = [];

    for (const name of names) {
      const workload = `Loop: ${name}`;
      yield rowsOrFailure(workload, async () => {
        const kernel = await bundleTo(join(folder, `${name}.mjs`), outputOf(fileOf(name)));
        const { times, notes } = await resultOf("isolated/textbook.js", [name, kernel, options.rounds]);
        measured.push(times);
        return withNotes(rowsOf(workload, times, TARGETS), notes);
      });
    }

    if (measured.length === 0) return;
    yield ["ordinary arrays", "in an arena"].map((title) => {
      const ratios = measured.map((times) => times[title] / times.flat);
      return meanRow("Loops: geometric mean", title, ratios, CASES.length, MEAN_TARGETS[title]);
    });
  });
