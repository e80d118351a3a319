// esbuild and Bun let only one plug-in load a file. So ours asks those that come after it, and compiles what they give.

import { extname } from "node:path";
import type { OnLoadArgs, OnLoadOptions, OnLoadResult, Plugin, PluginBuild } from "esbuild";
import type { Build } from "../build.js";
import type { Bundler, Rewrite } from "../bundler.js";
import { read, slashed } from "../files.js";
import { isInPackage, isOwnCode } from "../filter.js";
import { withMap } from "../messages.js";

type Loaded = OnLoadResult | null | undefined;
type Callback = (file: OnLoadArgs) => Loaded | Promise<Loaded>;

const textOf = (contents: OnLoadResult["contents"]): string | undefined =>
  contents instanceof Uint8Array ? new TextDecoder().decode(contents) : contents;

export class Loaders {
  /** The filters of the later plug-ins' `onResolve`. */
  readonly resolvers: RegExp[] = [];
  private readonly callbacks: [OnLoadOptions, Callback][] = [];
  private readonly loaded = new Map<string, Promise<Loaded>>();

  /** Listens in while the later plug-ins are set up. */
  constructor(later: readonly Plugin[]) {
    for (const plugin of later) {
      const { setup } = plugin;
      Reflect.set(plugin, "setup", (build: PluginBuild) => {
        plugin.setup = setup;
        return plugin.setup({
          ...build,
          onLoad: (options, callback) => (this.callbacks.push([options, callback]), build.onLoad(options, callback)),
          onResolve: (options, callback) => (this.resolvers.push(options.filter), build.onResolve(options, callback)),
        });
      });
    }
  }

  restart(): void {
    this.loaded.clear();
  }

  async rewritesOf(path: string): Promise<Rewrite[] | undefined> {
    const theirs = await this.theirsFor({ path, namespace: "file", suffix: "", pluginData: undefined, with: {} });
    const [before, after] = [read(path), textOf(theirs?.contents)];
    return before === undefined ? undefined : after === undefined ? [] : [[before, after]];
  }

  /** `loaderOf` gives the loader that the build has for an extension. */
  async load(
    file: OnLoadArgs,
    build: Build,
    resolve: Bundler["resolve"],
    loaderOf: (extension: string) => string | undefined,
  ): Promise<Loaded> {
    const path = slashed(file.path);
    if (isOwnCode(path) || (isInPackage(path) && !build.selects(path)) || file.with?.["type"]) return undefined;
    const theirs = await this.theirsFor(file);
    const text = textOf(theirs?.contents) ?? read(path);
    const own = loaderOf(extname(path)) ?? extname(path).replace(/^\.[cm]?/, "");
    const loader = theirs && theirs.loader !== "default" ? (theirs.loader ?? ("loader" in file ? own : "js")) : own;
    if (text === undefined || !/^[jt]sx?$/.test(loader)) return theirs;
    const [watchFiles, warnings] = [[...(theirs?.watchFiles ?? [])], [...(theirs?.warnings ?? [])]];
    const bundler: Bundler = {
      resolve,
      rewritesOf: (it) => this.rewritesOf(it),
      watch: (paths) => void watchFiles.push(...paths),
      warn: (message) => void warnings.push({ text: message }),
    };
    const output = await build.transform(bundler, text, path + (file.suffix ?? ""));
    if (!output && watchFiles.length + warnings.length === 0) return theirs;
    const contents = output ? withMap(output.code, output.map) : text;
    return { ...theirs, contents, loader: loader as "js", watchFiles: [path, ...watchFiles], warnings };
  }

  private theirsFor(file: OnLoadArgs): Promise<Loaded> {
    const ask = async (): Promise<Loaded> => {
      for (const [{ filter, namespace = "file" }, callback] of this.callbacks) {
        const result = namespace === "file" && filter.test(file.path) ? await callback(file) : undefined;
        if (result?.contents !== undefined || result?.errors?.length) return result;
      }
      return undefined;
    };
    const key = slashed(file.path) + (file.suffix ?? "");
    if (file.pluginData !== undefined || !this.loaded.has(key)) this.loaded.set(key, ask());
    return this.loaded.get(key)!;
  }
}
