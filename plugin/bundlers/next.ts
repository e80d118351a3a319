// A config of Next.js with the loader for Turbopack, and the plug-in for webpack.

import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Tally } from "../../compiler/transform.js";
import { cacheFolderFor, hashOf } from "../cache.js";
import { read, statOf } from "../files.js";
import { summaryOf } from "../messages.js";
import { toJson, type PluginOptions } from "../options.js";
import { whyOff } from "../switches.js";
import type { LoaderOptions } from "./webpack-loader.js";
import { LOADER, pluginFor } from "./webpack.js";

interface WebpackConfig {
  plugins?: unknown[];
}

/** The parts of a config that are changed. */
export interface NextConfig {
  readonly turbopack?: { readonly rules?: Readonly<Record<string, unknown>> };
  readonly webpack?: ((config: WebpackConfig, context: unknown) => WebpackConfig) | null;
  readonly compiler?: { readonly runAfterProductionCompile?: (metadata: unknown) => Promise<void> };
}

const SCRIPTS = "*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}";

/** The tallies that the loaders have left, of files that are still as they were. Next.js keeps results from build to build. */
function talliesIn(folder: string | undefined): Tally[] {
  const names = folder && statOf(folder) ? readdirSync(folder).filter((it) => it.endsWith(".json")) : [];
  return names.flatMap((name) => {
    const { path, hash, tally } = JSON.parse(read(join(folder!, name)) ?? "{}") as {
      path: string;
      hash: string;
      tally?: Tally;
    };
    return tally && hashOf(read(path)) === hash ? tally : [];
  });
}

export function configWith(config: NextConfig, options: PluginOptions): NextConfig {
  const [off, cache] = [whyOff(), cacheFolderFor(resolve("next.config.js"))];
  const tallyFolder = cache && join(cache, `next-${hashOf(process.cwd() + JSON.stringify(toJson(options)))}`);
  const { [SCRIPTS]: same = [], ...others } = config.turbopack?.rules ?? {};
  const hasOtherLoaders = Object.keys(config.turbopack?.rules ?? {}).some((it) => /\b[cm]?[jt]sx?\b|\*$/.test(it));
  const ruleFor = (name: string, side: unknown): object => ({
    condition: { all: [side, ...(options.include ? [] : [{ not: "foreign" }])] },
    loaders: [
      {
        loader: LOADER,
        options: {
          options: toJson(options),
          name,
          step: "only",
          hasOtherLoaders,
          ...(tallyFolder && { tallyFolder }),
        } satisfies LoaderOptions,
      },
    ],
  });
  const ours = off ? [] : [ruleFor("turbopack browser", "browser"), ruleFor("turbopack server", { not: "browser" })];
  return {
    ...config,
    // Loaders run from the last to the first, so ours compiles what the others have made.
    turbopack: { ...config.turbopack, rules: { [SCRIPTS]: [...ours, same].flat(), ...others } },
    webpack(given, context) {
      const made = config.webpack?.(given, context) ?? given;
      (made.plugins ??= []).push(pluginFor(options, tallyFolder));
      return made;
    },
    compiler: {
      ...config.compiler,
      async runAfterProductionCompile(metadata) {
        console.error(summaryOf(talliesIn(tallyFolder), off, options));
        await config.compiler?.runAfterProductionCompile?.(metadata);
      },
    },
  };
}
