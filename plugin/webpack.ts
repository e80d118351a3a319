import type { WebpackPluginInstance } from "unplugin";
import { plugin } from "./bundlers.js";
import type { PluginOptions } from "./options.js";

export type { PluginOptions };

/**
 * Compiles the loops over rankwise arrays in a project that webpack builds.
 * @example
 * const config = { plugins: [rankwise()] };
 */
export default function rankwise(options?: PluginOptions): WebpackPluginInstance {
  return plugin.webpack(options);
}
