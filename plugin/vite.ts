import { createVitePlugin } from "unplugin";
import type { DevEnvironment, UserConfig, ViteDevServer } from "vite";
import { Build } from "./build.js";
import { hooksOf } from "./bundlers.js";
import { OWN_FOLDER } from "./files.js";
import type { PluginOptions } from "./options.js";
import type { VitePlugin } from "./types.js";

export type { PluginOptions };

/** Vite's scan for dependencies does not see the import that compiled code adds, and would reload the page for it. */
function prebundling({ optimizeDeps: { include = [], exclude = [], noDiscovery } = {} }: UserConfig): UserConfig {
  const isFound = !noDiscovery && OWN_FOLDER.includes("/node_modules/") && !exclude.includes("rankwise");
  return isFound || include.includes("rankwise")
    ? { optimizeDeps: { include: ["rankwise", "rankwise/runtime/v1"] } }
    : {};
}

/** Before Vite 6, the server is its only environment. */
const environmentsOf = (server: ViteDevServer): (ViteDevServer | DevEnvironment)[] =>
  server.environments ? Object.values(server.environments) : [server];

/**
 * Compiles the loops over rankwise arrays in a project that Vite builds.
 * @throws TypeError for an option that it lacks, or one of the wrong kind.
 * @example
 * const config = { plugins: [rankwise()] };
 */
export default function rankwise(options?: PluginOptions): VitePlugin {
  const build = new Build(options);
  let server: ViteDevServer | undefined;
  const plugin = createVitePlugin(() => ({
    ...hooksOf(build),
    vite: {
      config: prebundling,
      configureServer: (given) => void (server = given),
      // Vite would keep the output of a file that imports the changed one, and with it the old copy of a helper.
      async watchChange(path) {
        await build.refresh();
        for (const dependent of build.dependentsOf(path))
          for (const { moduleGraph } of server ? environmentsOf(server) : []) moduleGraph.onFileChange(dependent);
      },
    },
  }))();
  return plugin as VitePlugin;
}
