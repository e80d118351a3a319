import { settingsOf, type Config } from "./config/settings.js";
import { run, type Generated } from "./generate.js";

export type { Config } from "./config/settings.js";
export { GeneratorError } from "./errors.js";
export type { Generated } from "./generate.js";
export type { Changes } from "./output/folder.js";

/** How to run {@link generate}. */
export interface GenerateOptions {
  /** The folder that the config's paths are relative to. The default is the current one. */
  readonly root?: string;
  /** Only compare, and write nothing. */
  readonly check?: boolean;
}

/**
 * Does what `rankwise generate` does, for a config given as an object.
 * It rejects with a `GeneratorError`, and leaves the output as it was, if anything is wrong.
 */
export async function generate(
  config: Config,
  { root = ".", check = false }: GenerateOptions = {},
): Promise<Generated> {
  const [generated] = await run(
    settingsOf(config, root, () => "config"),
    check,
  );
  return generated;
}
