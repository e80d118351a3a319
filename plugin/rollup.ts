import type { RollupPlugin } from "unplugin";
import { plugin } from "./bundlers.js";
import type { PluginOptions } from "./options.js";

export type { PluginOptions };

/**
 * Compiles the loops over rankwise arrays in a project that Rollup builds.
 * @example
 * const config = { plugins: [rankwise()] };
 */
export default function rankwise(options?: PluginOptions): RollupPlugin {
  return plugin.rollup(options);
}
