// What the plug-in adds to the time and memory of a build, and to its output.
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeLargeProject } from "../build/large-project.js";
import { weigh } from "../build/weigh.js";
import { limitRow, rowsOrFailure } from "../harness.js";
import { resultOf } from "../isolated/child.js";
import { inFolder } from "../paths.js";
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

const WORKLOADS = {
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
