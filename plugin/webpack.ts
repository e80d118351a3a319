import { createWebpackPlugin } from "unplugin";
import { Build } from "./build.js";
import { hooksOf } from "./bundlers.js";
import type { PluginOptions } from "./options.js";
import type { WebpackPlugin } from "./types.js";

export type { PluginOptions };

/**
 * Compiles the loops over rankwise arrays in a project that webpack builds.
 * @example
 * const config = { plugins: [rankwise()] };
 */
export default function rankwise(options?: PluginOptions): WebpackPlugin {
  const build = new Build(options);
  return createWebpackPlugin(() => hooksOf(build))();
}
