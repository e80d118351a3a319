// Functions with no loop, or with a loop over a 4×4 array, compiled by each route against their own source.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { rowsOf, rowsOrFailure, withNotes } from "../harness.js";
import { raceApart } from "../isolated/race.js";
import { inFolder, pathOf, scratch } from "../paths.js";
import { bundleRoutes, bundleTo, chosen, generateKernels, TITLES } from "../routes.js";

const FUNCTIONS = { name: "functions", routes: ["plugin", "generate"] };
const BOARD = { name: "board", routes: ["plugin"] };

/** The title and the module of each export of small/cases.ts. */
const WORKLOADS = {
  scalar: ["No loop: numbers only", FUNCTIONS],
  sample: ["No loop: a bilinear sample", FUNCTIONS],
  swap: ["No loop: a swap of two elements", FUNCTIONS],
  trace: ["4×4: trace", FUNCTIONS],
  product: ["4×4: matrix product", FUNCTIONS],
  stencil: ["4×4: wrapping stencil with options", FUNCTIONS],
  search: ["4×4: search that ends early", FUNCTIONS],
  allocate: ["4×4: allocated result", FUNCTIONS],
  callback: ["4×4: forEach", FUNCTIONS],
  rows: ["4×4: for…of over rows", FUNCTIONS],
  mixed: ["4×4: sum of mixed dtypes and layouts", FUNCTIONS],
  method: ["4×4: method", BOARD],
};

export const CASES = Object.keys(WORKLOADS);

const CONFIG = { ranks: [2], dtypes: ["float64", "float32", "uint8"] };
const TARGETS = { [TITLES.plugin]: 1.15, [TITLES.generate]: 1.15 };

async function bundlesOf({ name, routes }, folder, options) {
  const file = pathOf(`small/${name}.ts`);
  const compiled = chosen(routes, options);
  const outputOf = compiled.includes("generate") && generateKernels(folder, [file], CONFIG, options);
  return bundleRoutes(join(folder, name), file, ["source", ...compiled], outputOf, options);
}

export default (names, options) =>
  inFolder(join(scratch, "small"), options, async function* (folder) {
    const cases = await bundleTo(join(folder, "cases.mjs"), pathOf("small/cases.ts"));
    const { CALLS } = await import(pathToFileURL(cases));
    const built = new Map();

    for (const name of names) {
      const [workload, module] = WORKLOADS[name];
      if (chosen(module.routes, options).length === 0) continue;
      yield rowsOrFailure(workload, async () => {
        if (!built.has(module)) built.set(module, bundlesOf(module, folder, options));
        const { times, notes } = await raceApart(cases, name, await built.get(module));
        return withNotes(rowsOf(workload, times, TARGETS, "ns", 1e6 / CALLS), notes);
      });
    }
  });
