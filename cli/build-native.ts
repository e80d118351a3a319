import { existsSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { Command } from "commander";
import { DEFAULT_CONFIG_FILE, loadSettings } from "../generator/config/settings.js";
import { GeneratorError, messageOf } from "../generator/errors.js";
import { nativesIn } from "../generator/kernels/natives.js";
import { packageRoot } from "../generator/package-files.js";
import { Builder, cacheFor, sourcesIn } from "../native/builder.js";
import { configOptions, type ConfigFlags } from "./config-flags.js";

interface NativeFlags extends ConfigFlags {
  readonly math: boolean;
}

/** Compiles the C that `generate` has written, that which the plug-in has left in the cache, and that of the library's own loops. */
async function build({ config, math }: NativeFlags): Promise<void> {
  const settings = config !== undefined || existsSync(DEFAULT_CONFIG_FILE) ? loadSettings(config, {}) : undefined;
  const cache = settings ? cacheFor(settings.out, settings.root) : cacheFor(resolve("."));
  const library = sourcesIn(join(packageRoot, "dist/native/library"));
  const own = new Set([...(settings ? nativesIn(settings.out) : []), ...sourcesIn(cache)]);
  for (const it of library) own.delete(it);
  if (own.size === 0 && !settings?.native && !math)
    throw new GeneratorError(
      'there is no C to compile. Set "native": true, and run "rankwise generate" or the plug-in.',
    );
  if (own.size === 0 && settings?.native)
    console.warn('There is no C to compile for the kernels. "rankwise generate --explain" writes it, or says why not.');

  const builder = new Builder();
  for (const [sources, what] of [
    [[...own], ""],
    [math ? library : [], " for the library"],
  ] as const) {
    if (sources.length === 0) continue;
    const count = await builder.build(cache, sources).catch((error: unknown) => {
      throw new GeneratorError(`cannot build native code, so WebAssembly runs in its place: ${messageOf(error)}`);
    });
    console.log(`${relative(".", cache) || "."}: ${count} compiled${what}, ${sources.length - count} up to date.`);
  }
}

/** `rankwise build-native` */
export const buildNative = new Command("build-native")
  .description("Compile the C of the kernels, and of the library, for this machine")
  .addOption(configOptions[0]!)
  .option("--no-math", "Leave out the library's own loops")
  .action(() => build(buildNative.optsWithGlobals<NativeFlags>()));
