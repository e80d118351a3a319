import { resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Overrides } from "../generator/config/settings.js";
import { GeneratorError, messageOf } from "../generator/errors.js";
import { quote, suggest } from "../generator/config/validate.js";

export const HELP = `Usage: rankwise <command> [options]

Commands:
  init             Write a rankwise.config.json to start from
  generate         Write the classes that the config asks for
  inspect FILE     Show what a .npy or .npz file holds

Options of init and generate:
  --config FILE    The config file (default: rankwise.config.json)
  --out FOLDER     Where the classes go, instead of the config's "out"
  --ranks LIST     Such as 2,3 or 1-4, instead of the config's "ranks"
  --dtypes LIST    Such as float32,uint8, instead of the config's "dtypes"

Options of init:
  --from FILE      Declare a named array for each array of a .npy or .npz file

Options of generate:
  --check          Write nothing; exit with 1 if the output is out of date
  --watch          Generate again whenever the config or a kernel changes
  --explain        Say which back end each loop of the kernels got, and why
  --dump-ir        Print the kernels' intermediate form after each pass

  -h, --help       Show this text
  -v, --version    Show the version

Exit codes: 0 done, 1 out of date (--check), 2 an error.`;

const OPTIONS = {
  config: { type: "string" },
  out: { type: "string" },
  from: { type: "string" },
  ranks: { type: "string", multiple: true },
  dtypes: { type: "string", multiple: true },
  check: { type: "boolean" },
  watch: { type: "boolean" },
  explain: { type: "boolean" },
  "dump-ir": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const COMMANDS = ["init", "generate", "inspect"] as const;
const SHARED = ["config", "out", "ranks", "dtypes"];
const OPTIONS_OF: Readonly<Record<string, readonly string[]>> = {
  init: [...SHARED, "from"],
  generate: [...SHARED, "check", "watch", "explain", "dump-ir"],
  inspect: [],
};

/** What the command line asks for. */
export interface Invocation {
  readonly command: (typeof COMMANDS)[number] | "help" | "version";
  readonly config: string | undefined;
  /** The data file of `inspect` or `--from`. */
  readonly file: string | undefined;
  readonly overrides: Overrides;
  readonly check: boolean;
  readonly watch: boolean;
  readonly explain: boolean;
  readonly dumpIr: boolean;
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
  const [word = "help", ...rest] = positionals;
  const file = word === "inspect" ? rest.shift() : undefined;
  const [extra] = rest;
  const asked = values.help || word === "help" ? "help" : undefined;
  const command = values.version ? "version" : (asked ?? COMMANDS.find((name) => name === word));
  if (!command) throw new GeneratorError(`unknown command ${quote(word)}. ${suggest(word, COMMANDS)}`);
  if (extra !== undefined && !asked)
    throw new GeneratorError(`unexpected argument ${quote(extra)}. Separate the items of a list with commas.`);
  const stray = Object.keys(values).find((flag) => OPTIONS_OF[command]?.includes(flag) === false);
  if (stray) throw new GeneratorError(`--${stray} is not an option of ${command}`);
  if (command === "inspect" && file === undefined)
    throw new GeneratorError("inspect needs a file: rankwise inspect FILE");
  if (values.check && values.watch) throw new GeneratorError("--check and --watch do not go together");
  return {
    command,
    config: values.config,
    file: file ?? values.from,
    overrides: {
      ...(values.out !== undefined && { out: values.out && resolve(values.out) }),
      ...(values.ranks && { ranks: words(values.ranks).flatMap(ranksOf) }),
      ...(values.dtypes && { dtypes: words(values.dtypes) }),
    },
    check: values.check ?? false,
    watch: values.watch ?? false,
    explain: values.explain ?? false,
    dumpIr: values["dump-ir"] ?? false,
  };
}
