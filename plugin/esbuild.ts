import { setUp } from "./bundlers/esbuild.js";
import { checked, forRequire, type PluginOptions } from "./options.js";
import type { EsbuildPlugin } from "./types.js";

export type { PluginOptions };

/**
 * Compiles the loops over rankwise arrays in a project that esbuild builds.
 * @throws TypeError for an option that it lacks, or one of the wrong kind.
 * @example
 * const config = { plugins: [rankwise()] };
 */
export default function rankwise(options?: PluginOptions): EsbuildPlugin {
  const given = checked(options);
  return { name: "rankwise", setup: (build) => setUp(build as never, given) };
}

forRequire(rankwise);
export { rankwise as "module.exports" };
