// The plug-in for webpack and Rspack, which adds the loader to their rules.

import { fileURLToPath } from "node:url";
import type { Compiler } from "webpack";
import type { Tally } from "../../compiler/transform.js";
import { isOwnCode, SCRIPT } from "../filter.js";
import { summaryOf } from "../messages.js";
import { toJson, type PluginOptions } from "../options.js";
import { selectionOf } from "../selection.js";
import { whyOff } from "../switches.js";
import type { WebpackPlugin } from "../types.js";
import type { LoaderOptions } from "./webpack-loader.js";

export const LOADER = fileURLToPath(new URL("./webpack-loader.js", import.meta.url));

/** With a `tallyFolder`, it leaves the build's line to whoever reads that. */
export function pluginFor(options: PluginOptions, tallyFolder?: string): WebpackPlugin {
  function apply(compiler: Compiler): void {
    const [selects, off] = [selectionOf(options), whyOff()];
    const name = ["rspack" in compiler ? "rspack" : "webpack", compiler.options.name, compiler.options.target].join(
      " ",
    );
    const include = (path: string): boolean => selects(path) && !isOwnCode(path);
    for (const step of off ? [] : (["first", "last"] as const)) {
      const use = [
        { loader: LOADER, options: { options: toJson(options), name, step, tallyFolder } satisfies LoaderOptions },
      ];
      compiler.options.module.rules.push({ test: SCRIPT, include, enforce: step === "first" ? "pre" : "post", use });
    }
    compiler.hooks.done.tap("rankwise", ({ compilation }) => {
      const { stats, infrastructureLogging } = compiler.options;
      const preset = typeof stats === "object" ? stats.preset : stats;
      const isQuiet = preset === "none" || preset === "errors-only" || infrastructureLogging.level === "none";
      if (tallyFolder || isQuiet || compilation.errors.length > 0) return;
      console.error(summaryOf(tallies.values(), off, options));
    });
    // A module that comes from webpack's own cache still has its tally.
    const tallies = new Map<unknown, Tally>();
    compiler.hooks.thisCompilation.tap("rankwise", ({ hooks }) =>
      hooks.finishModules.tap("rankwise", (modules) => {
        tallies.clear();
        for (const it of modules)
          if (it.buildInfo?.["rankwise"]) tallies.set(it.nameForCondition(), it.buildInfo["rankwise"] as Tally);
      }),
    );
  }
  return { apply };
}
