import { Command } from "commander";
import { DEFAULT_CONFIG_FILE } from "../generator/config/settings.js";
import { writeStarterConfig } from "../generator/config/starter.js";
import { configOptions, overridesOf, type ConfigFlags } from "./config-flags.js";

interface InitFlags extends ConfigFlags {
  readonly from?: string;
}

async function writeConfig(flags: InitFlags): Promise<void> {
  const { config = DEFAULT_CONFIG_FILE, from } = flags;
  const arrays = from !== undefined && (await import("./data/declarations.js")).declarationsFrom(from);
  writeStarterConfig(config, { ...overridesOf(flags), ...(arrays && { arrays }) });
  console.log(`Wrote ${config}. Next, run "npx rankwise generate${flags.config ? ` --config ${config}` : ""}".`);
}

/** `rankwise init` */
export const init = new Command("init").description(`Write a ${DEFAULT_CONFIG_FILE} to start from`);
for (const option of configOptions) init.addOption(option);
init
  .option("--from <FILE>", "Declare a named array for each array of a .npy or .npz file")
  .action(() => writeConfig(init.optsWithGlobals<InitFlags>()));
