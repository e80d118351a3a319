// The textbook loops as native code and on two threads, against gcc, clang with Polly, and Numba.
import { join } from "node:path";
import { buildTwin, EXACT_FLAGS, hasCompiler, hasPolly, POLLY_FLAGS } from "../c-twins.js";
import { meanRow, rowsOf, rowsOrFailure, withNotes, worstRow } from "../harness.js";
import { resultOf } from "../isolated/child.js";
import { hasNumba, writeNumbaTwin } from "../numba-twins.js";
import { inFolder, scratch } from "../paths.js";
import { bundleTo, generateKernels, runCommand } from "../routes.js";
import { CASES, CONFIG, fileOf } from "./loops.js";

export { CASES };

/** Those whose work lies in loops with independent iterations, as the source stands. */
// prettier-ignore
const INDEPENDENT = [
  "2mm", "adi", "cavity-flow", "conv2d", "correlation", "deriche", "fdtd-2d", "gaussian", "gemm", "gemver", "heat-3d",
  "jacobi-1d", "life", "mandelbrot", "mvt", "nbody", "resize", "softmax", "spmv", "syrk",
];

const OURS = {
  WebAssembly: {},
  "WebAssembly, 2 threads": { threads: 2 },
  "shared arena": { arena: "shared" },
  "shared arena, 2 threads": { arena: "shared", threads: 2 },
  native: { isNative: true },
  "native, 2 threads": { isNative: true, threads: 2 },
};

function* summary(measured) {
  const ratios = (of, to, names = CASES) =>
    measured.filter(({ name }) => names.includes(name)).map(({ name, times }) => [name, times[of] / times[to]]);
  const mean = (workload, of, to, names, most) =>
    meanRow(
      workload,
      of,
      ratios(of, to, names).map(([, ratio]) => ratio),
      names.length,
      most,
    );
  const [{ times }] = measured;
  yield ["native", "clang with Polly", "Numba"]
    .filter((title) => title in times)
    .map((title, n) => mean(n ? "" : "Native: geometric mean against C", title, "C", CASES, n ? undefined : 0.7));
  const singles = ["native", "shared arena", "WebAssembly"];
  yield singles.map((title, n) =>
    mean(
      n ? "" : "Two threads against one, on 20 independent loops",
      `${title}, 2 threads`,
      title,
      INDEPENDENT,
      1 / 1.6,
    ),
  );
  yield [["native", "WebAssembly"], ...singles.map((title) => [`${title}, 2 threads`, title])].map(([on, off], n) =>
    worstRow(n ? "" : "The worst loop, on against off", on, ratios(on, off), 1.1),
  );
}

export default (names, options) =>
  inFolder(join(scratch, "native"), options, async function* (folder) {
    if (!hasCompiler()) return console.error("The suite native is left out: there is no cc.");
    process.env.RANKWISE_NATIVE_CACHE = join(folder, "cache");
    const outputOf = generateKernels(folder, names.map(fileOf), { ...CONFIG, native: true }, options);
    runCommand("build-native", join(folder, "rankwise.config.json"), "--no-math");
    const [withPolly, withNumba] = [hasPolly(), hasNumba()];
    if (!withPolly) console.error("Polly is left out: set CLANG to a clang that has it.");
    if (!withNumba) console.error("Numba is left out: set NUMBA_PYTHON to a Python that has it.");
    const measured = [];

    for (const name of names) {
      const [workload, stem] = [`Native: ${name}`, join(folder, name)];
      yield rowsOrFailure(workload, async () => {
        const kernel = await bundleTo(`${stem}.mjs`, outputOf(fileOf(name)));
        const twins = {
          C: buildTwin(`${stem}-twin`, name, EXACT_FLAGS),
          ...(withPolly && { "clang with Polly": buildTwin(`${stem}-polly`, name, POLLY_FLAGS, withPolly) }),
          ...(withNumba && { Numba: writeNumbaTwin(`${stem}.py`, name, fileOf(name), options.rounds) }),
        };
        const race = { name, kernel, rounds: options.rounds, twins, ours: OURS };
        const { times, notes } = await resultOf("isolated/textbook.js", [JSON.stringify(race)]);
        delete times.flat;
        measured.push({ name, times });
        return withNotes(rowsOf(workload, times), notes);
      });
    }
    if (measured.length > 0) yield* summary(measured);
  });
