import { pluginFor } from "./bundlers/webpack.js";
import { checked, forRequire, type PluginOptions } from "./options.js";
import type { WebpackPlugin } from "./types.js";

export type { PluginOptions };

/**
 * Compiles the loops over rankwise arrays in a project that webpack builds.
 * @throws TypeError for an option that it lacks, or one of the wrong kind.
 * @example
 * const config = { plugins: [rankwise()] };
 */
export default function rankwise(options?: PluginOptions): WebpackPlugin {
  return pluginFor(checked(options));
}

forRequire(rankwise);
export { rankwise as "module.exports" };
