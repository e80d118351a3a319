// The loader for webpack, Rspack and Turbopack. It compiles a file before all other loaders. Some of those drop the
// source map and the dependencies that they are given, so where it can, it runs once more after them.

import { join, normalize } from "node:path";
import remapping from "@jridgewell/remapping";
import type { LoaderContext } from "webpack";
import type { SourceMap } from "../../compiler/edits.js";
import { Build, pathOf } from "../build.js";
import type { Bundler } from "../bundler.js";
import { hashOf, store } from "../cache.js";
import { read } from "../files.js";
import { fromJson, type JsonOptions } from "../options.js";
import { isWebpack, resolveIn } from "./webpack-resolver.js";
import { isForeign, mayRewrite } from "./webpack-rules.js";

/** Turbopack runs loaders in other processes, so these are plain data. */
export interface LoaderOptions {
  readonly options: JsonOptions;
  readonly name: string;
  readonly step: "first" | "last" | "only";
  /** Under Turbopack: whether the config has other loaders for scripts. */
  readonly hasOtherLoaders?: boolean;
  /** Where to leave each file's tally, if the build's line is printed elsewhere. */
  readonly tallyFolder?: string | undefined;
}

type Context = LoaderContext<LoaderOptions>;
type Result = [code: string, map: SourceMap | undefined];

const builds = new Map<string, Build>();
const watched = new Map<string, readonly string[]>();

function bundlerFor(context: Context, { hasOtherLoaders = false }: LoaderOptions): Bundler {
  return {
    resolve: (specifier, from) => resolveIn(context, specifier, from),
    async rewritesOf(path) {
      if (!hasOtherLoaders && !mayRewrite(context._compiler?.options?.module?.rules, normalize(path))) return [];
      const before = read(path);
      // Only webpack can load another module for a loader.
      if (!isWebpack(context) || before === undefined) return undefined;
      return new Promise((resolve) =>
        context.loadModule(normalize(path), (error, after) => resolve(error ? undefined : [[before, String(after)]])),
      );
    },
    watch(paths) {
      watched.set(context.resource, paths);
      for (const it of paths) context.addDependency(normalize(it));
    },
    warn: (message) => context.emitWarning(new Error(message)),
  };
}

/** The map of the later loaders leads to the compiled text, and ours from there to the source. */
function joined(theirs: SourceMap | string | undefined, ours: SourceMap): SourceMap | undefined {
  const map = typeof theirs === "string" ? ((JSON.parse(theirs || "null") as SourceMap | null) ?? undefined) : theirs;
  return map?.sources.length === 1 ? ({ ...remapping([map, ours], () => null) } as unknown as SourceMap) : map;
}

async function run(context: Context, text: string, map: SourceMap | undefined): Promise<Result> {
  const given = context.getOptions();
  const { options, name, step, tallyFolder } = given;
  const [key, path] = [JSON.stringify([name, options]), pathOf(context.resourcePath + context.resourceQuery)];
  if (!builds.has(key)) builds.set(key, new Build(fromJson(options), { name }));
  const build = builds.get(key)!;
  if (!path || /^asset|^json/.test(context._module?.type ?? "")) return [text, map];

  const noteTally = (): void => {
    const tally = build.tallies.get(path);
    if (tallyFolder && build.resultFor(path))
      store(join(tallyFolder, `${hashOf(path)}.json`), { path, tally, hash: hashOf(read(path)) });
    if (context._module?.buildInfo) context._module.buildInfo["rankwise"] = tally;
  };
  if (step !== "last") {
    watched.delete(context.resource);
    const output = await build.transform(bundlerFor(context, given), text, path);
    noteTally();
    return output ? [output.code, step === "only" ? output.map : undefined] : [text, map];
  }
  // In watch mode, ts-loader would run the loaders before it again, in a compilation that has ended, and fail.
  const first = context.loaders.findLastIndex((it) => it.path === context.loaders[context.loaderIndex]!.path);
  if (first > context.loaderIndex && context.loaders[first - 1]!.path.includes("ts-loader"))
    context.loaders.splice(first, 1);
  for (const it of watched.get(context.resource) ?? []) context.addDependency(normalize(it));
  const { output } = build.resultFor(path) ?? {};
  if (!output) return [text, map];
  // Babel rewrites syntax for old engines, which is no reason to drop the compiled loops.
  const isInDoubt = context.loaders.some(({ path: it }) => isForeign(it) && !it.includes("babel-loader"));
  const mended = isInDoubt ? await build.review((it) => context.emitWarning(new Error(it)), text, path) : undefined;
  noteTally();
  return [mended ?? text, text === output.code ? output.map : joined(map, output.map)];
}

export default function load(this: Context, text: string, map: SourceMap | undefined, meta: never): void {
  const done = this.async();
  run(this, text, map).then(
    ([code, made]) => done(null, code, made as never, code === text ? meta : undefined),
    (error: Error) => done(Object.assign(error, { hideStack: true })),
  );
}
