// Prints the benchmark table. Name suites, or a suite and its cases, to run only those:
// `npm run bench -- access bulk`, `npm run bench -- programs lbm`. `--help` lists the options.
import { cpus } from "node:os";
import { useEveryDtype } from "./every-dtype.js";
import { FAILED } from "./harness.js";
import { importSuite, readCommandLine } from "./options.js";

const HEADINGS = ["Workload", "Contender", "Cost", "Ratio", "Target", "Note"];

const { suites, options } = await readCommandLine(process.argv.slice(2));

useEveryDtype();
const table = [HEADINGS];
for (const [suite, named] of suites) {
  console.error(`Running ${suite}…`);
  const { default: measure, CASES } = await importSuite(suite);
  for await (const rows of measure(named.length > 0 ? named : CASES, options)) {
    table.push(...rows.map((row) => HEADINGS.map((_, column) => row[column] ?? "")));
  }
}

const widths = HEADINGS.map((_, column) => Math.max(...table.map((row) => row[column].length)));
table.splice(
  1,
  0,
  widths.map((width) => "-".repeat(width)),
);
console.log(`Node ${process.versions.node}, ${cpus()[0].model.trim()}, ${cpus().length} cores\n`);
for (const row of table) console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`);
console.log(`\nMissed targets: ${table.filter((row) => row[4].includes("MISSED")).length}`);

const failures = table.filter((row) => row[4] === FAILED).length;
if (failures > 0) {
  console.log(`Failed cases: ${failures}`);
  process.exitCode = 1;
}
