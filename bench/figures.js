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

const lines = [
  ["Workload", "Contender", ...runs.map(({ title }) => title), "Target"],
  ["---", "---", ...runs.map(() => "---"), "---"],
  ...runs[0].rows.map(([workload, contender], n) => {
    const rows = runs.map((run) => run.rows[n]);
    if (rows.some((row) => row?.[1] !== contender)) throw new Error(`The runs differ in row ${n + 1}.`);
    return [workload, contender, ...rows.map(figure), [...new Set(rows.map(limit))].join(" / ")];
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
