// Whole programs and tiny calls through the plug-in, with native code or threads on, against both off.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Array2D, lastBackend } from "rankwise";
import rankwise from "rankwise/esbuild";
import { hasCompiler } from "../c-twins.js";
import { limitRow, race, rowsOf, rowsOrFailure, withNotes, worstRow } from "../harness.js";
import { raceApart } from "../isolated/race.js";
import { inFolder, scratch } from "../paths.js";
import { PROGRAMS } from "../program-list.js";
import { bundleTo } from "../routes.js";
import { fileOf } from "./loops.js";

export const CASES = [...Object.keys(PROGRAMS), "tiny"];

const SIDES = [2, 4, 8, 12, 16];
const CALLS = 2000;

const bundlesOf = async (stem, file) => ({
  off: await bundleTo(`${stem}-off.mjs`, file, [rankwise()]),
  native: await bundleTo(`${stem}-native.mjs`, file, [rankwise({ native: true })]),
});

function withThreads(bundle) {
  const path = bundle.replace(/\.mjs$/, "-threads.mjs");
  const from = JSON.stringify(pathToFileURL(bundle).href);
  writeFileSync(
    path,
    `import { startThreads } from "rankwise/threads";\nexport * from ${from};\nawait startThreads(2);\n`,
  );
  return path;
}

/** Matrix products around the size at which native code takes over from JavaScript. */
async function tinyCalls(folder) {
  const bundles = Object.values(await bundlesOf(join(folder, "tiny"), fileOf("gemm")));
  const [off, native] = await Promise.all(bundles.map((it) => import(pathToFileURL(it))));
  return SIDES.map((side, n) => {
    const [a, b, c] = [1, 2, 3].map((seed) => Array2D.generate([side, side], (i, j) => seed / (1 + i + j)));
    const calling = ({ gemm }) => ({
      run() {
        for (let call = 0; call < CALLS; call++) gemm(c, a, b, 1.5, 0);
        return c.get(1, 1);
      },
    });
    const times = race("tiny", { off: calling(off), native: calling(native) });
    const added = ((times.native - times.off) * 1e6) / CALLS;
    return [...limitRow(n ? "" : "What native adds to a tiny product", `${side}²`, added, "ns", 1000), lastBackend()];
  });
}

export default (names, options) =>
  inFolder(join(scratch, "switches"), options, async function* (folder) {
    if (!hasCompiler()) return console.error("The suite switches is left out: there is no cc.");
    process.env.RANKWISE_NATIVE_CACHE = join(folder, "cache");
    const measured = [];
    for (const name of names.filter((it) => it in PROGRAMS)) {
      const workload = `Switches: ${name}`;
      yield rowsOrFailure(workload, async () => {
        const cases = await bundleTo(join(folder, `${name}-case.mjs`), PROGRAMS[name].driver);
        const { off, native } = await bundlesOf(join(folder, name), PROGRAMS[name].file);
        const all = { off, native, threads: withThreads(off), both: withThreads(native) };
        const { times, notes } = await raceApart(cases, "make", all);
        measured.push({ name, times });
        return withNotes(rowsOf(workload, times), notes);
      });
    }
    if (measured.length > 0)
      yield ["native", "threads", "both"].map((on, n) => {
        const ratios = measured.map(({ name, times }) => [name, times[on] / times.off]);
        return worstRow(n ? "" : "The worst program, on against off", on, ratios, 1.1);
      });
    if (names.includes("tiny")) yield tinyCalls(folder);
  });
