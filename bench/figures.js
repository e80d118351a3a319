// Draws the charts of docs/ from saved output of the suites `loops` and `science`. A chart whose rows are missing stays.
//   npm run -s bench -- loops science > run.txt && node bench/figures.js run.txt
import { readFileSync, writeFileSync } from "node:fs";
import { chartOf } from "./chart.js";

const output = readFileSync(process.argv[2], "utf8");

/** For each workload, each contender's cost. */
const workloads = new Map();
let costs;
for (const row of output.match(/^\|.*\|$/gm)) {
  const [, workload, contender, cost] = row.split("|").map((it) => it.trim());
  if (workload) workloads.set(workload, (costs = new Map()));
  costs.set(contender, Number.parseFloat(cost));
}

function draw(file, title, prefix, gainOf) {
  const bars = [...workloads].flatMap(([name, own]) =>
    name.startsWith(prefix) ? [[name.slice(prefix.length), gainOf(own)]] : [],
  );
  const subtitle = `Above 1 is faster. Ordinary arrays, WebAssembly, one thread. ${/^Node .*/m.exec(output)[0]}.`;
  if (bars.length > 0) writeFileSync(new URL(`../docs/${file}`, import.meta.url), chartOf(title, subtitle, bars));
}

draw(
  "speed.svg",
  "Compiled loops against gcc -O3 -march=native",
  "Loop: ",
  (it) => it.get("C") / it.get("ordinary arrays"),
);
// The faster peer comes first.
draw(
  "library.svg",
  "The library against its fastest peer",
  "Library: ",
  (it) => [...it.values()][0] / it.get("rankwise"),
);
