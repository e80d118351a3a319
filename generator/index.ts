import { flagOf, optionsReader } from "../src/runtime/options.js";
import { settingsOf, type Config } from "./config/settings.js";
import { GeneratorError, messageOf } from "./errors.js";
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

const optionsOf = optionsReader(["root", "check"], { cwd: "root", dryrun: "check", watch: "" });

function checked(options: GenerateOptions | undefined): Required<GenerateOptions> {
  try {
    const { root = ".", check } = optionsOf(options);
    return { root, check: flagOf("check", check) };
  } catch (error) {
    throw new GeneratorError(messageOf(error));
  }
}

/**
 * Does what `rankwise generate` does, for a config given as an object.
 * @throws GeneratorError if anything is wrong. The output then stays as it was.
 * @example
 * const { added } = await generate({ out: "src/arrays", ranks: [1] }, { check: true });
 * added.includes("index.ts"); // true
 */
export async function generate(config: Config, options?: GenerateOptions): Promise<Generated> {
  const { root, check } = checked(options);
  const [generated] = await run(
    settingsOf(config, root, () => "config"),
    check,
  );
  return generated;
}
