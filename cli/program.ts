import { Command } from "commander";
import { buildNative } from "./build-native.js";
import { generate } from "./generate.js";
import { init } from "./init.js";
import { inspect } from "./inspect.js";

const commands = [init, generate, buildNative, inspect];

/** The commands under one root. The root knows all their options, so that a flag may also stand before its command. */
export const program = new Command("rankwise")
  .usage("<command> [options]")
  .helpOption(false)
  .helpCommand(false)
  .configureHelp({
    subcommandTerm: (command) =>
      [command.name(), ...command.registeredArguments.map((argument) => argument.name())].join(" "),
  })
  .addHelpText("after", "\nExit codes: 0 done, 1 out of date (--check), 2 an error.")
  .configureOutput({ outputError: () => {} })
  .exitOverride();

for (const command of commands) program.addCommand(command);
for (const option of new Set(commands.flatMap(({ options }) => options))) {
  const owners = commands.filter(({ options }) => options.includes(option)).map((command) => command.name());
  program.addOption(option.helpGroup(`Options of ${new Intl.ListFormat("en-GB").format(owners)}:`));
}
program
  .optionsGroup("Other options:")
  .option("-h, --help", "Show this text")
  .option("-v, --version", "Show the version");
