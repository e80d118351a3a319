import { configWith } from "./bundlers/next.js";
import { checked, forRequire, type PluginOptions } from "./options.js";

export type { PluginOptions };

/**
 * Gives a config of Next.js that compiles the loops over rankwise arrays, under Turbopack and under webpack.
 * @param config A config, a promise of one, or a function that gives one.
 * @throws TypeError for an option that it lacks, or one of the wrong kind.
 * @example
 * const config = rankwise({ reactStrictMode: true });
 */
export default function rankwise<Config extends object>(
  config: Config = {} as Config,
  options?: PluginOptions,
): Config {
  const given = checked(options);
  const extend = (it: unknown): unknown => {
    if (typeof it === "function")
      return (...values: unknown[]) => extend((it as (...values: unknown[]) => unknown)(...values));
    if (typeof it !== "object" || it === null)
      throw new TypeError("rankwise: the config of Next.js must be an object, or a function that gives one");
    return it instanceof Promise ? it.then(extend) : configWith(it, given);
  };
  return extend(config) as Config;
}

forRequire(rankwise);
export { rankwise as "module.exports" };
