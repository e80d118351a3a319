// What the plug-in adds to the time and memory of a build, and to its output.
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeLargeProject } from "../build/large-project.js";
import { weigh } from "../build/weigh.js";
import { limitRow, rowsOrFailure } from "../harness.js";
import { resultOf } from "../isolated/child.js";
import { inFolder, pathOf } from "../paths.js";
import { PROGRAMS } from "../program-list.js";

const ROUNDS = 3;

/** Each round builds a new copy of the project, so no cache helps. Gives the best times and the highest peaks. */
async function buildCost(workload, folder, contents) {
  const plain = [];
  const compiled = [];
  for (let round = 0; round < ROUNDS; round++) {
    const project = mkdtempSync(join(folder, "project-"));
    writeLargeProject(project, contents);
    plain.push(await resultOf("isolated/bundler.js", [project]));
    compiled.push(await resultOf("isolated/bundler.js", [project, "plugin"]));
    if (compiled[round].bytes <= plain[round].bytes) throw new Error("the plug-in added no code");
  }
  const time = (builds) => Math.min(...builds.map(({ seconds }) => seconds));
  const peak = (builds) => Math.max(...builds.map(({ megabytes }) => megabytes));
  return [
    limitRow(workload, "time without the plug-in", time(plain), "s"),
    limitRow("", "time that it adds", time(compiled) - time(plain), "s", 3),
    limitRow("", "peak memory without it", peak(plain), "MB"),
    limitRow("", "memory that it adds", peak(compiled) - peak(plain), "MB", 500),
  ];
}

async function outputSize(workload) {
  const { default: rankwise } = await import("rankwise/rollup");
  const programs = [];
  for (const [name, { file }] of Object.entries(PROGRAMS)) {
    const { bytes, regions } = await weigh(file, [rankwise({})]);
    programs.push({ name, regions, kB: (bytes - (await weigh(file)).bytes) / 1000 });
  }
  const compiled = programs.filter(({ regions }) => regions > 0);
  if (compiled.length === 0) throw new Error("the plug-in wrote no region");
  const total = (key) => programs.reduce((sum, program) => sum + program[key], 0);
  const [worst] = compiled.sort((a, b) => b.kB / b.regions - a.kB / a.regions);
  const counted = `${total("regions")} regions, in ${compiled.length} of ${programs.length} programs`;
  return [
    [...limitRow(workload, "on average", total("kB") / total("regions"), "kB", 5), counted],
    [...limitRow("", "in the worst program", worst.kB / worst.regions, "kB"), worst.name],
  ];
}

const SIMULATIONS = ["cg", "grayscott", "ising", "lbm", "nbody", "pic", "simulation", "voxel"];

/** Each round has a new copy of the eight, which is built with an empty cache, then with a full one, and then edited. */
async function simulationsCost(workload, folder) {
  const files = SIMULATIONS.map((name) => `${name}.kernel.ts`);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const project = mkdtempSync(join(folder, "project-"));
    cpSync(pathOf("yardstick/programs"), project, { recursive: true });
    mkdirSync(join(project, "node_modules"));
    symlinkSync(pathOf(".."), join(project, "node_modules/rankwise"), "junction");
    writeFileSync(
      join(project, "index.ts"),
      SIMULATIONS.map((it, n) => `export * as ${it} from "./${files[n]}";`).join("\n"),
    );
    const build = (...rest) => resultOf("isolated/rebuilder.js", [project, ...rest]);
    const [plain, cold, warm] = [await build(), await build("plugin"), await build("plugin")];
    if (warm.hash !== cold.hash) throw new Error("the cache gave another bundle");
    // A dev server that has compiled the files itself.
    rmSync(join(project, "node_modules/.cache"), { recursive: true });
    rounds.push({ plain, cold, warm, edits: (await build("plugin", files.join())).edits });
  }
  const added = (key) => Math.min(...rounds.map((it) => it[key].first - it.plain.first));
  const edits = files.map((_, n) => Math.min(...rounds.map((it) => it.edits[n])));
  const [{ cold, plain }] = rounds;
  return [
    limitRow(workload, "processor time that a cold build adds", added("cold"), "s", 2.6),
    limitRow("", "that a warm build adds", added("warm"), "s", 0.4),
    limitRow("", "of an edit that changes no loop, on average", edits.reduce((a, b) => a + b) / edits.length, "s", 0.1),
    limitRow("", "gzipped size that it adds", (cold.bytes - plain.bytes) / 1000, "kB", 45),
  ];
}

const WORKLOADS = {
  simulations: ["Building the eight simulations", simulationsCost],
  sparse: ["Building 1,000 files, 10 with loops", (title, folder) => buildCost(title, folder, { otherLoops: false })],
  busy: ["The same, 330 more with other loops", (title, folder) => buildCost(title, folder, { otherLoops: true })],
  output: ["Gzipped output a region", outputSize],
};

export const CASES = Object.keys(WORKLOADS);

// The projects stand outside the package, and have it in their node_modules, as a user's would.
export default (names, options) =>
  inFolder(mkdtempSync(join(tmpdir(), "rankwise-bench-")), options, async function* (folder) {
    for (const name of names) {
      const [workload, measure] = WORKLOADS[name];
      yield rowsOrFailure(workload, () => measure(workload, folder));
    }
  });
