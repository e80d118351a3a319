import { resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Overrides } from "./config.js";
import { GeneratorError, messageOf } from "./errors.js";
import { quote, suggest } from "./validate.js";

export const HELP = `Usage: rankwise <command> [options]

Commands:
  init             Write a rankwise.config.json to start from
  generate         Write the classes that the config asks for

Options of both:
  --config FILE    The config file (default: rankwise.config.json)
  --out FOLDER     Where the classes go, instead of the config's "out"
  --ranks LIST     Such as 2,3 or 1-4, instead of the config's "ranks"
  --dtypes LIST    Such as float32,uint8, instead of the config's "dtypes"

Options of generate:
  --check          Write nothing; exit with 1 if the output is out of date
  --watch          Generate again whenever the config or a kernel changes
  --explain        Say which back end each loop of the kernels got, and why

  -h, --help       Show this text
  -v, --version    Show the version

Exit codes: 0 done, 1 out of date (--check), 2 an error.`;

const OPTIONS = {
  config: { type: "string" },
  out: { type: "string" },
  ranks: { type: "string", multiple: true },
  dtypes: { type: "string", multiple: true },
  check: { type: "boolean" },
  watch: { type: "boolean" },
  explain: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const COMMANDS = ["init", "generate"] as const;
const GENERATE_ONLY = ["check", "watch", "explain"] as const;

/** What the command line asks for. */
export interface Invocation {
  readonly command: (typeof COMMANDS)[number] | "help" | "version";
  readonly config: string | undefined;
  readonly overrides: Overrides;
  readonly check: boolean;
  readonly watch: boolean;
  readonly explain: boolean;
}

function words(lists: readonly string[]): string[] {
  return lists.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean);
}

/** `2` or `1-4` as ranks. Anything else stays text, for the config check to report. */
function ranksOf(word: string): unknown[] {
  const [, first, last = first] = /^(\d{1,2})(?:-(\d{1,2}))?$/.exec(word) ?? [];
  const count = Number(last) - Number(first) + 1;
  return count > 0
    ? Array.from({ length: count }, (_, n) => Number(first) + n)
    : [/^\d+$/.test(word) ? Number(word) : word];
}

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind === "option" && !Object.hasOwn(OPTIONS, token.name)) {
      const choices = Object.keys(OPTIONS).map((name) => `--${name}`);
      throw new GeneratorError(`unknown option ${token.rawName}. ${suggest(token.rawName, choices)}`);
    }
  }
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new GeneratorError(messageOf(error));
  }
}

/** Reads the command line. */
export function readArguments(args: string[]): Invocation {
  const { values, positionals } = parse(args);
  const [word = "help", extra] = positionals;
  const asked = values.help || word === "help" ? "help" : undefined;
  const command = values.version ? "version" : (asked ?? COMMANDS.find((name) => name === word));
  if (!command) throw new GeneratorError(`unknown command ${quote(word)}. ${suggest(word, COMMANDS)}`);
  if (extra !== undefined && !asked)
    throw new GeneratorError(`unexpected argument ${quote(extra)}. Separate the items of a list with commas.`);
  for (const flag of GENERATE_ONLY) {
    if (values[flag] && command === "init") throw new GeneratorError(`--${flag} is an option of generate, not of init`);
  }
  if (values.check && values.watch) throw new GeneratorError("--check and --watch do not go together");
  return {
    command,
    config: values.config,
    overrides: {
      ...(values.out !== undefined && { out: values.out && resolve(values.out) }),
      ...(values.ranks && { ranks: words(values.ranks).flatMap(ranksOf) }),
      ...(values.dtypes && { dtypes: words(values.dtypes) }),
    },
    check: values.check ?? false,
    watch: values.watch ?? false,
    explain: values.explain ?? false,
  };
}
