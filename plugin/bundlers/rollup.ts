// The hooks that Rollup, Rolldown and Vite share.

import type { Plugin, PluginContext } from "rollup";
import { Build, pathOf } from "../build.js";
import type { Bundler, Rewrite } from "../bundler.js";
import { read, slashed } from "../files.js";
import { isInPackage, TYPESCRIPT } from "../filter.js";
import { summaryOf } from "../messages.js";
import type { PluginOptions } from "../options.js";

/** Spares Rolldown the calls for all other files. */
export const FILTER = { id: /\.([cm]?[jt]sx?|vue|svelte)(\?|$)/ };

/** The plug-ins that are known to keep what code does. */
const FAITHFUL =
  /^(rankwise.*|typescript|rpt2|esbuild|swc|sucrase|commonjs.*|node-resolve|json|alias|tsdown.*|rolldown.*)$/;

/** It gives nothing if it fails, and the code after all plug-ins where the tool shows that. */
type Load = (path: string) => Promise<{ readonly code?: string | null } | undefined>;

/** One graph of modules. */
export class Graph {
  readonly build: Build;
  /** Whether a plug-in that is not known could change a helper, or a compiled loop. */
  doubts = { helpers: true, loops: true };
  /** The names that the build replaces in all files. */
  defined: readonly string[] = [];
  private readonly finals = new Map<string, string>();
  /** The files that the transform of each file is waiting for. */
  private readonly waits = new Map<string, string>();

  constructor(build: Build) {
    this.build = build;
  }

  /** `load` has a file loaded and transformed. */
  bundlerFor(context: PluginContext, id: string, load: Load = (path) => context.load({ id: path })): Bundler {
    return {
      async resolve(specifier, from) {
        const found = await context.resolve(specifier, from).catch(() => null);
        return found && !found.external ? slashed(found.id) : undefined;
      },
      rewritesOf: async (path) => (this.doubts.helpers ? this.rewritesOf(load, path, pathOf(id)!) : []),
      watch: (paths) => paths.forEach((it) => context.addWatchFile(it)),
      warn: (message) => context.warn(message),
    };
  }

  /** The last of all transforms. */
  async finish(context: PluginContext, code: string, id: string): Promise<{ code: string; map: null } | null> {
    const path = pathOf(id);
    if (!path || (isInPackage(path) && !this.build.selects(path))) return null;
    this.finals.set(path, code);
    const mended = this.doubts.loops ? await this.build.review((it) => context.warn(it), code, path) : undefined;
    return mended ? { code: mended, map: null } : null;
  }

  private async rewritesOf(load: Load, path: string, asker: string): Promise<Rewrite[] | undefined> {
    // Two files that inline each other's helpers must not wait for each other.
    for (let it: string | undefined = path; it; it = this.waits.get(it)) if (it === asker) return undefined;
    this.waits.set(asker, path);
    const loaded = await load(path).catch(() => undefined);
    this.waits.delete(asker);
    const [disk, texts, final] = [read(path), this.build.textsOf(path), loaded?.code ?? this.finals.get(path)];
    if (!loaded || disk === undefined || final === undefined) return undefined;
    return texts
      ? [
          [disk, texts[0]],
          [texts[1], final, this.defined],
        ]
      : [[disk, final, this.defined]];
  }
}

export function pluginsFor(name: string, options: PluginOptions): Plugin[] {
  const graph = new Graph(new Build(options, { name }));
  const { build } = graph;
  /** @rollup/plugin-typescript loads a file as JavaScript, so no transform sees its types. */
  let loadsJavaScript = false;
  let isQuiet = false;
  const isTakenOnLoad = (id: string): boolean => loadsJavaScript && TYPESCRIPT.test(id);
  const first: Plugin = {
    name: "rankwise",
    options(given) {
      isQuiet = given.logLevel === "silent" || given.logLevel === "warn";
      // The review comes after all others, also after those that ask to be last.
      const { plugins } = given;
      return Array.isArray(plugins) && plugins.includes(last)
        ? { ...given, plugins: [...plugins.filter((it) => it !== last), last] }
        : null;
    },
    buildStart({ plugins }: { plugins?: Plugin[] }) {
      // Early versions of Rolldown do not list them.
      if (!plugins) return;
      const others = plugins.filter((it) => (it.transform ?? it.load) && !FAITHFUL.test(it.name));
      // Babel rewrites syntax for old engines, which is no reason to drop the compiled loops.
      graph.doubts = { helpers: others.length > 0, loops: others.some((it) => it.name !== "babel") };
      loadsJavaScript = plugins.some((it) => it.name === "typescript" && it.load);
    },
    load: {
      order: "pre",
      filter: FILTER,
      async handler(id) {
        const text = isTakenOnLoad(id) ? read(id) : undefined;
        if (text === undefined) return null;
        const output = await build.transform(graph.bundlerFor(this, id), text, id);
        // A file that is stripped alone imports a `const enum`, which that plug-in would erase.
        if (!output && !/\bexport const enum\b/.test(text)) return null;
        this.addWatchFile(id);
        const { code, map } = (await import("../strip.js")).strip(id, output?.code ?? text, output?.map, "bundler");
        return { code, map };
      },
    },
    transform: {
      order: "pre",
      filter: FILTER,
      async handler(text, id) {
        return isTakenOnLoad(id) ? null : ((await build.transform(graph.bundlerFor(this, id), text, id)) ?? null);
      },
    },
    buildEnd(error) {
      const paths = new Set([...this.getModuleIds()].map(pathOf));
      const tallies = [...build.tallies].flatMap(([path, tally]) => (paths.has(path) ? tally : []));
      if (!error && !isQuiet) console.error(summaryOf(tallies, build.off, options));
    },
  };
  const last: Plugin = {
    name: "rankwise:review",
    transform: {
      order: "post",
      filter: FILTER,
      handler(code, id) {
        return graph.finish(this, code, id);
      },
    },
  };
  return [first, last];
}
