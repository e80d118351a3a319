// Puts saved output of the benchmark into docs/performance.md, with a column for each run,
// and draws docs/speed.svg from the last:
//   node bench/figures.js node20.txt node24.txt
import { readFileSync, writeFileSync } from "node:fs";
import { chartOf } from "./chart.js";

const runs = process.argv.slice(2).map((file) => {
  const text = readFileSync(file, "utf8");
  const rows = text.match(/^\|.*\|$/gm).slice(2);
  return {
    title: /^Node \d+/m.exec(text)[0],
    rows: rows.map((row) =>
      row
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    ),
  };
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

const page = new URL("../docs/performance.md", import.meta.url);
const table = lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
writeFileSync(page, readFileSync(page, "utf8").replace(/(?<=<!-- figures -->)[^]*(?=<!-- end)/, `\n\n${table}\n\n`));
writeFileSync(new URL("../docs/speed.svg", import.meta.url), chartOf(runs.at(-1)));
