import type { Plugin } from "rollup";
import { createRollupPlugin } from "unplugin";
import { Build } from "./build.js";
import { hooksOf } from "./bundlers.js";
import { read } from "./files.js";
import { TYPESCRIPT } from "./filter.js";
import type { PluginOptions } from "./options.js";
import type { RollupPlugin } from "./types.js";

export type { PluginOptions };

/**
 * Compiles the loops over rankwise arrays in a project that Rollup builds.
 * @throws TypeError for an option that it lacks, or one of the wrong kind.
 * @example
 * const config = { plugins: [rankwise()] };
 */
export default function rankwise(options?: PluginOptions): RollupPlugin {
  const build = new Build(options);
  /** @rollup/plugin-typescript loads a file as JavaScript, so no transform sees its types. */
  let loadsJavaScript = false;
  const isTakenOnLoad = (id: string): boolean => loadsJavaScript && TYPESCRIPT.test(id);
  const plugin = createRollupPlugin(() => ({
    ...hooksOf(build),
    load: {
      order: "pre",
      filter: build.filter,
      async handler(id) {
        const text = isTakenOnLoad(id) ? read(id) : undefined;
        const output = text === undefined ? undefined : await build.transform(this, text, id);
        if (!output) return null;
        this.addWatchFile(id);
        const { code, map } = (await import("./strip.js")).strip(id, output.code, output.map, "bundler");
        return { code, map };
      },
    },
    transform: {
      order: "pre",
      filter: build.filter,
      async handler(text, id) {
        return isTakenOnLoad(id) ? null : ((await build.transform(this, text, id)) ?? null);
      },
    },
    rollup: {
      buildStart({ plugins }) {
        loadsJavaScript = plugins.some(({ name, load }) => name === "typescript" && load);
        return build.refresh();
      },
    },
  }))();
  return plugin as Plugin;
}
