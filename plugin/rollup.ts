import { pluginsFor } from "./bundlers/rollup.js";
import { checked, forRequire, type PluginOptions } from "./options.js";
import type { RollupPlugin } from "./types.js";

export type { PluginOptions };

/**
 * Compiles the loops over rankwise arrays in a project that Rollup builds.
 * @throws TypeError for an option that it lacks, or one of the wrong kind.
 * @example
 * const config = { plugins: [rankwise()] };
 */
export default function rankwise(options?: PluginOptions): RollupPlugin[] {
  return pluginsFor("rollup", checked(options));
}

forRequire(rankwise);
export { rankwise as "module.exports" };
