// Prints the benchmark table. Name suites to run only those: `npm run bench -- access bulk`.
import { cpus } from "node:os";
import { useEveryDtype } from "./every-dtype.js";

const SUITES = ["access", "views", "bulk", "memory", "size", "named", "kernels", "math", "links"];

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !SUITES.includes(name));
if (unknown) {
  console.error(`There is no suite "${unknown}". The suites are ${SUITES.join(", ")}.`);
  process.exit(2);
}

useEveryDtype();
const table = [["Workload", "Contender", "Cost", "Ratio", "Target"]];
for (const suite of asked.length > 0 ? asked : SUITES) {
  console.error(`Running ${suite}…`);
  const { default: measure } = await import(`./suites/${suite}.js`);
  for await (const rows of measure()) table.push(...rows);
}

const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
table.splice(
  1,
  0,
  widths.map((width) => "-".repeat(width)),
);
console.log(`Node ${process.versions.node}, ${cpus()[0].model.trim()}, ${cpus().length} cores\n`);
for (const row of table) console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`);
console.log(`\nMissed targets: ${table.filter((row) => row[4].includes("MISSED")).length}`);
