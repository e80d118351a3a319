// Puts saved output of the benchmark into docs/performance.md, with a column for each run,
// and draws docs/speed.svg from the last. Workloads that the runs lack keep their figures.
//   node bench/figures.js node20.txt node24.txt
import { readFileSync, writeFileSync } from "node:fs";
import { chartOf } from "./chart.js";

const cellsOf = (row) =>
  row
    .split("|")
    .slice(1, -1)
    .map((cell) => cell.trim());
const rowsOf = (text) =>
  text
    .match(/^\|.*\|$/gm)
    .slice(2)
    .map(cellsOf);

const runs = process.argv.slice(2).map((file) => {
  const text = readFileSync(file, "utf8");
  return { title: /^Node \d+/m.exec(text)[0], rows: rowsOf(text) };
});

const figure = ([, , cost, ratio, target]) => {
  const text = ratio ? `${cost}, ${ratio}` : cost;
  return target.includes("MISSED") ? `**${text}**` : text;
};
const limit = (row) => row[4].replace(/ \([\d.]+\)| met| MISSED/g, "");

/** Of these suites, the page holds only the summaries. */
const DETAIL = /^(Native|Switches|@fastMath|Operation): (?!geometric)/;

/** A run's rows, each by its workload and contender. */
function keyed(rows) {
  const found = [...byWorkload(rows)].filter(([name]) => !DETAIL.test(name));
  return new Map(found.flatMap(([name, own]) => own.map((row) => [keyOf(name, row, own), row])));
}
const keyOf = (name, row, own) => `${name} ${row[1]} ${own.filter((it) => it[1] === row[1]).indexOf(row)}`;

// The last run has all the rows. An earlier one may lack some.
const tables = runs.map(({ rows }) => keyed(rows));
const lines = [
  ["Workload", "Contender", ...runs.map(({ title }) => title), "Target"],
  ["---", "---", ...runs.map(() => "---"), "---"],
  ...[...tables.at(-1)].map(([key, [workload, contender]]) => {
    const rows = tables.map((it) => it.get(key));
    const limits = new Set(rows.filter(Boolean).map(limit));
    return [workload, contender, ...rows.map((it) => (it ? figure(it) : "not run")), [...limits].join(" / ")];
  }),
];

/** The rows of each workload, by its name. A name that stands for "the same" takes that of the workload before it. */
function byWorkload(rows) {
  const groups = new Map();
  let name;
  for (const row of rows) {
    if (row[0] && !row[0].startsWith("The same")) name = row[0];
    groups.set(name, [...(groups.get(name) ?? []), row]);
  }
  return groups;
}

const page = new URL("../docs/performance.md", import.meta.url);
const text = readFileSync(page, "utf8");
const FIGURES = /(?<=<!-- figures -->)[^]*(?=<!-- end)/;
const groups = new Map([...byWorkload(rowsOf(FIGURES.exec(text)[0])), ...byWorkload(lines.slice(2))]);
const table = [...lines.slice(0, 2), ...[...groups.values()].flat()].map((cells) => `| ${cells.join(" | ")} |`);
writeFileSync(page, text.replace(FIGURES, `\n\n${table.join("\n")}\n\n`));
if (runs.at(-1).rows.some(([workload]) => workload.startsWith("Kernel: "))) {
  writeFileSync(new URL("../docs/speed.svg", import.meta.url), chartOf(runs.at(-1)));
}
