// Reads the command line, and says in the words of the config's checks what is wrong with it.

import { CommanderError, type Command, type ParseOptionsResult } from "commander";
import { quote, suggest } from "../generator/config/validate.js";
import { GeneratorError } from "../generator/errors.js";

/** What the command line asks for. The values of the flags are on the program. */
export type Invocation = "help" | "version" | { readonly command: Command; readonly operands: readonly string[] };

/** Commander would read `--out --check` as a folder of that name, and write to it. */
function refuseFlagsAsValues({ options }: Command, args: readonly string[]): void {
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  const flag = flags.find(
    (word, n) => options.some(({ long, required }) => required && long === word) && /^-./.test(args[n + 1] ?? ""),
  );
  if (flag)
    throw new GeneratorError(
      `Option '${flag}' argument is ambiguous. Write ${flag}=VALUE if its value starts with "-".`,
    );
}

function parse(program: Command, args: string[]): ParseOptionsResult {
  try {
    return program.parseOptions(args);
  } catch (error) {
    if (!(error instanceof CommanderError) || error.code !== "commander.optionMissingArgument") throw error;
    throw new GeneratorError(`Option '${args.at(-1)} <value>' argument missing`);
  }
}

function unknownOption({ options }: Command, word: string): GeneratorError {
  const flag = word.startsWith("--") ? word.replace(/=[^]*/, "") : word.slice(0, 2);
  const choices = options.flatMap(({ long }) => long ?? []);
  const known = options.find(({ long }) => long === flag);
  return new GeneratorError(
    known ? `Option '${known.flags}' does not take an argument` : `unknown option ${flag}. ${suggest(flag, choices)}`,
  );
}

function commandNamed({ commands }: Command, word: string): Command {
  const names = commands.map((command) => command.name());
  const command = commands[names.indexOf(word)];
  if (!command) throw new GeneratorError(`unknown command ${quote(word)}. ${suggest(word, names)}`);
  return command;
}

/** Checks that a command was given its own operands and flags, and no others. */
function checkUse(program: Command, command: Command, operands: readonly string[]): void {
  const name = command.name();
  const extra = operands[command.registeredArguments.length];
  if (extra !== undefined)
    throw new GeneratorError(`unexpected argument ${quote(extra)}. Separate the items of a list with commas.`);
  const stray = program.options.find(
    (option) => program.getOptionValueSource(option.attributeName()) === "cli" && !command.options.includes(option),
  );
  if (stray) throw new GeneratorError(`${stray.long} is not an option of ${name}`);
  const missing = command.registeredArguments[operands.length];
  if (missing?.required)
    throw new GeneratorError(`${name} needs a ${missing.name().toLowerCase()}: rankwise ${name} ${missing.name()}`);
}

/** Reads the arguments into `program`. */
export function readArguments(program: Command, args: string[]): Invocation {
  refuseFlagsAsValues(program, args);
  const parsed = parse(program, args);
  if (parsed.unknown[0] !== undefined) throw unknownOption(program, parsed.unknown[0]);
  const [word = "help", ...operands] = parsed.operands;
  const { help, version } = program.opts<{ help?: boolean; version?: boolean }>();
  if (version) return "version";
  if (help || word === "help") return "help";
  const command = commandNamed(program, word);
  checkUse(program, command, operands);
  return { command, operands };
}
