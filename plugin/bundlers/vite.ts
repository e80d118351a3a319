// Vite's builds, workers and dev server, and Vitest.

import type { PluginContext } from "rollup";
import type { DevEnvironment, Plugin, ResolvedConfig, UserConfig, ViteDevServer } from "vite";
import { Build, pathOf } from "../build.js";
import { OWN_FOLDER } from "../files.js";
import { COMPONENT, SCRIPT } from "../filter.js";
import { summaryOf } from "../messages.js";
import type { PluginOptions } from "../options.js";
import { UNDER_COVERAGE, whyOff } from "../switches.js";
import { FILTER, Graph } from "./rollup.js";

/** The dev server prints its line once no file has been asked for in this many milliseconds. */
const SETTLING_MS = 1000;

const isTest = (): boolean => !!process.env["VITEST"];

interface Coverage {
  readonly coverage?: { readonly enabled?: boolean };
}

/** Vite's scan for dependencies does not see the import that compiled code adds, and would reload the page for it. */
function prebundling({ optimizeDeps: { include = [], exclude = [], noDiscovery } = {} }: UserConfig): UserConfig {
  const isFound = !noDiscovery && OWN_FOLDER.includes("/node_modules/") && !exclude.includes("rankwise");
  return isFound || include.includes("rankwise")
    ? { optimizeDeps: { include: ["rankwise", "rankwise/internal"] } }
    : {};
}

/** Before Vite 6, the server is its only environment. */
const environmentsOf = (server: ViteDevServer): (ViteDevServer | DevEnvironment)[] =>
  server.environments ? Object.values(server.environments) : [server];

/** Moves the review behind the plug-ins that also ask to come late. */
function reviewLast(plugins: Plugin[]): void {
  const [own, last] = [
    plugins.findIndex(({ name }) => name === "rankwise:review"),
    plugins.findLastIndex(({ enforce }) => enforce === "post"),
  ];
  if (own >= 0 && last > own) plugins.splice(last, 0, ...plugins.splice(own, 1));
}

export function pluginsFor(options: PluginOptions): Plugin[] {
  const graphs = new Map<string, Graph>();
  let config: ResolvedConfig | undefined;
  let server: ViteDevServer | undefined;
  let [off, printed] = [whyOff(), ""];
  let timer: NodeJS.Timeout | undefined;

  function graphOf(name: string): Graph {
    if (!graphs.has(name))
      graphs.set(
        name,
        new Graph(new Build(options, { name: `vite ${config?.command} ${name}`, mayBeMocked: isTest() })),
      );
    graphs.get(name)!.build.off = off;
    graphs.get(name)!.defined = Object.keys(config?.define ?? {});
    return graphs.get(name)!;
  }

  function printSummary(names: readonly string[], isRepeated: boolean): void {
    const line = summaryOf(
      new Map(names.flatMap((it) => [...(graphs.get(it)?.build.tallies ?? [])])).values(),
      off,
      options,
    );
    const isWanted = (config?.logLevel ?? "info") === "info" && !isTest();
    if (isWanted && (isRepeated || line !== printed)) console.error((printed = line));
  }

  /** The dev server's own `load` transforms only what a plug-in has loaded. */
  async function request(
    { environment }: { environment?: object },
    path: string,
    ssr = false,
  ): Promise<object | undefined> {
    // The server's own last steps rewrite imports, so the finished code counts only if a plug-in comes after the review.
    const isLast = ({ name, transform }: Plugin): boolean =>
      typeof transform === "object" && transform.order === "post" && !name.startsWith("vite:");
    const url = path.startsWith(`${config!.root}/`)
      ? path.slice(config!.root.length)
      : `/@fs/${path.replace(/^\//, "")}`;
    const result = await ((environment as DevEnvironment | undefined)?.transformRequest(url) ??
      server!.transformRequest(url, { ssr }));
    return result ? (config!.plugins.some(isLast) ? { code: result.code } : {}) : undefined;
  }

  /** Workers are bundled on their own, with these plug-ins. */
  function transforms(isWorker: boolean): Plugin[] {
    const nameOf = (context: object, ssr: boolean | undefined): string =>
      isWorker
        ? "worker"
        : ((context as { environment?: { name: string } }).environment?.name ?? (ssr ? "ssr" : "client"));
    const transformOf = (kind: RegExp, order: "pre" | null): Plugin["transform"] => ({
      order,
      filter: FILTER,
      async handler(text, id, given) {
        if (!kind.test(pathOf(id) ?? "")) return null;
        const graph = graphOf(nameOf(this, given?.ssr));
        const bundler = graph.bundlerFor(
          this as unknown as PluginContext,
          id,
          server && ((path) => request(this, path, given?.ssr)),
        );
        // The dev server takes each watched file for an import, and would update this module whenever that changes.
        const watch = (paths: readonly string[], hasLoops: boolean): void =>
          bundler.watch(server ? paths.filter((it) => hasLoops && SCRIPT.test(it)) : paths, hasLoops);
        const output = await graph.build.transform({ ...bundler, watch }, text, id);
        if (server && (off ?? graph.build.tallies.size > 0)) {
          clearTimeout(timer);
          timer = setTimeout(() => printSummary([...graphs.keys()], false), SETTLING_MS).unref();
        }
        return output ?? null;
      },
    });
    return [
      // The types must still be there, and a component must not yet be taken apart.
      { name: "rankwise", enforce: "pre", transform: transformOf(SCRIPT, null)! },
      { name: "rankwise:components", enforce: "pre", transform: transformOf(COMPONENT, "pre")! },
      {
        name: "rankwise:review",
        enforce: "post",
        transform: {
          filter: FILTER,
          handler(code, id, given) {
            return graphOf(nameOf(this, given?.ssr)).finish(this as unknown as PluginContext, code, id);
          },
        },
      },
    ];
  }

  const [first, ...rest] = transforms(false);
  const main: Plugin & { configureVitest(given: { vitest: { config: Coverage } }): void } = {
    ...first!,
    config: (given) => ({ ...prebundling(given), worker: { plugins: () => transforms(true) } }),
    configResolved(given) {
      config = given;
      reviewLast(given.plugins as Plugin[]);
      if (given.plugins.some(({ name }) => name === "vite:istanbul")) off ??= UNDER_COVERAGE;
    },
    configureVitest({ vitest }) {
      if (vitest.config.coverage?.enabled) off ??= UNDER_COVERAGE;
    },
    configureServer: (given) => void (server = given),
    // Vite would keep the output of a file that imports the changed one, and with it the old copy of a helper.
    watchChange(path) {
      for (const dependent of [...graphs.values()].flatMap(({ build }) => build.dependentsOf(path)))
        for (const { moduleGraph } of server ? environmentsOf(server) : []) moduleGraph.onFileChange(dependent);
    },
    buildEnd(error) {
      const name = this.environment?.name ?? (config?.build.ssr ? "ssr" : "client");
      if (!error && !server && !config?.isWorker) printSummary([name, ...(name === "client" ? ["worker"] : [])], true);
    },
  };
  return [main, ...rest];
}
