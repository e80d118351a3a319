import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import { Command } from "commander";
import { DEFAULT_CONFIG_FILE, loadSettings } from "../generator/config/settings.js";
import { GeneratorError, messageOf } from "../generator/errors.js";
import { nativesIn } from "../generator/kernels/natives.js";
import { Builder, cacheFor, sourcesIn } from "../native/builder.js";
import { configOptions, type ConfigFlags } from "./config-flags.js";

/** Compiles the C that `generate` has written, and that which the plug-in has left in the cache. */
async function build({ config }: ConfigFlags): Promise<void> {
  const settings = config !== undefined || existsSync(DEFAULT_CONFIG_FILE) ? loadSettings(config, {}) : undefined;
  const cache = settings ? cacheFor(settings.out, settings.root) : cacheFor(resolve("."));
  const sources = [...new Set([...(settings ? nativesIn(settings.out) : []), ...sourcesIn(cache)])];
  if (sources.length === 0 && !settings?.native)
    throw new GeneratorError(
      'there is no C to compile. Set "native": true, and run "rankwise generate" or the plug-in.',
    );
  if (sources.length === 0)
    return console.warn('There is no C to compile. "rankwise generate --explain" writes it, or says why not.');
  const count = await new Builder().build(cache, sources).catch((error: unknown) => {
    throw new GeneratorError(`cannot build native code, so WebAssembly runs in its place: ${messageOf(error)}`);
  });
  console.log(`${relative(".", cache) || "."}: ${count} compiled, ${sources.length - count} up to date.`);
}

/** `rankwise build-native` */
export const buildNative = new Command("build-native")
  .description("Compile the C of the kernels for this machine")
  .addOption(configOptions[0]!)
  .action(() => build(buildNative.optsWithGlobals<ConfigFlags>()));
