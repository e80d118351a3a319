import { extname } from "node:path";
import type { PluginBuild } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import { Build } from "./build.js";
import { hooksOf } from "./bundlers.js";
import type { PluginOptions } from "./options.js";
import type { EsbuildPlugin } from "./types.js";

export type { PluginOptions };

/** Leaves out what esbuild does not load as code from the disk, such as the modules of other plug-ins. */
function forCodeOnly(esbuild: PluginBuild): PluginBuild {
  const isCode = (path: string): boolean => /^[jt]sx?$/.test(esbuild.initialOptions.loader?.[extname(path)] ?? "js");
  return {
    ...esbuild,
    onLoad: (_, load) =>
      esbuild.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: "file" }, (file) =>
        isCode(file.path) && !file.with?.["type"] ? load(file) : undefined,
      ),
  };
}

/**
 * Compiles the loops over rankwise arrays in a project that esbuild builds.
 * @throws TypeError for an option that it lacks, or one of the wrong kind.
 * @example
 * const config = { plugins: [rankwise()] };
 */
export default function rankwise(options?: PluginOptions): EsbuildPlugin {
  const build = new Build(options);
  // The default loader is the one that the user's options give the extension.
  const plugin = createEsbuildPlugin(() => ({ ...hooksOf(build), esbuild: { loader: "default" } }))();
  return { name: plugin.name, setup: (esbuild: PluginBuild) => plugin.setup(forCodeOnly(esbuild)) };
}
