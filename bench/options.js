// Reads the benchmark's command line.
import { parseArgs } from "node:util";

const SUITES = [
  "access",
  "views",
  "bulk",
  "memory",
  "size",
  "named",
  "kernels",
  "links",
  "math",
  "science",
  "programs",
  "loops",
  "large",
  "fastmath",
  "native",
  "switches",
  "small",
  "build",
  "peaks",
];

const USAGE = `Usage: node bench/run.js [suite [case…]]… [options]

Suites: ${SUITES.join(", ")}. The last ten have cases.

  --only ROUTE  programs, small: times only this of source, plugin and generate against the baseline. May be repeated.
  --explain     programs, loops, small: prints what the compiler says of each loop.
  --keep        programs, loops, small, build: keeps the bundles and projects, and says where they are.
  --rounds N    loops, fastmath, native: takes the best of N calls, not of 5.`;

function refuse(problem) {
  console.error(`${problem}\n\n${USAGE}`);
  process.exit(2);
}

function parse(args) {
  const flag = { type: "boolean", default: false };
  const options = {
    only: { type: "string", multiple: true },
    explain: flag,
    keep: flag,
    rounds: { type: "string", default: "5" },
    help: flag,
  };
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    return refuse(error.message);
  }
}

export const importSuite = (name) => import(`./suites/${name}.js`);

/** The options, and the cases that are named for each suite. A suite with none named runs them all. */
export async function readCommandLine(args) {
  const { values, positionals } = parse(args);
  if (values.help) {
    console.log(USAGE);
    process.exit(0);
  }
  const rounds = Number(values.rounds);
  if (!Number.isInteger(rounds) || rounds < 1) refuse(`--rounds takes a positive integer, not "${values.rounds}".`);
  const stray = values.only?.find((route) => !["source", "plugin", "generate"].includes(route));
  if (stray !== undefined) refuse(`There is no route "${stray}".`);

  const suites = new Map();
  let suite;
  for (const word of positionals.length > 0 ? positionals : SUITES) {
    if (SUITES.includes(word)) {
      suite = word;
      suites.set(suite, suites.get(suite) ?? []);
      continue;
    }
    const { CASES } = suite ? await importSuite(suite) : {};
    if (!CASES) refuse(`There is no suite "${word}".`);
    if (!CASES.includes(word)) refuse(`"${word}" is no suite, and no case of ${suite}: ${CASES.join(", ")}.`);
    suites.get(suite).push(word);
  }
  return { suites, options: { ...values, rounds } };
}
