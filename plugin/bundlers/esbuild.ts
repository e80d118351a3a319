// esbuild's hooks.

import { dirname, relative, resolve } from "node:path";
import type { BuildResult, OnEndResult, PluginBuild } from "esbuild";
import { Build } from "../build.js";
import type { Bundler } from "../bundler.js";
import { read, slashed } from "../files.js";
import { mayHaveRegions, SCRIPT } from "../filter.js";
import { summaryOf } from "../messages.js";
import type { PluginOptions } from "../options.js";
import { Loaders } from "./loaders.js";

const TAKEN = "a plug-in before rankwise loads this file";
const FIRST = "list rankwise first in `plugins`";

/** What to say of the files that an earlier plug-in has taken. */
function reportOnTaken(build: Build, shown: ReadonlySet<string>, inputs: readonly string[]): OnEndResult {
  const taken = inputs.filter((it) => !shown.has(it));
  const inlined = new Set([...shown].flatMap((it) => Object.keys(build.resultFor(it)?.holds ?? {})));
  const hasArrays = (path: string, text = read(path) ?? ""): boolean =>
    build.selects(path) && mayHaveRegions(path, text) && /\brankwise\b|@compile/.test(text);
  const messages = (paths: string[], effect: string): { text: string }[] =>
    paths.map((it) => ({ text: `${relative(".", it)}: ${TAKEN}, ${effect}: ${FIRST}` }));
  return {
    errors: messages(
      taken.filter((it) => inlined.has(it)),
      "so a compiled loop may hold other code than it gives",
    ),
    warnings: messages(
      taken.filter((it) => hasArrays(it)),
      "so its loops run as written",
    ),
  };
}

export function setUp(esbuild: PluginBuild, options: PluginOptions): void {
  const { initialOptions: given } = esbuild;
  const { plugins = [], drop = [], dropLabels = [], platform = "browser" } = given;
  const dropped = { console: drop.includes("console"), labels: dropLabels };
  const build = new Build(options, { name: `esbuild ${platform}`, dropped });
  const place = plugins.findIndex(({ name }) => name === "rankwise");
  const loaders = new Loaders(plugins.slice(place + 1));
  const shown = new Set<string>();
  if (place > 0) given.metafile = true;

  const resolver: Bundler["resolve"] = async (specifier, importer) => {
    // Without a bundle, an import that the source lacks would lead to no file of the output.
    if (!given.bundle) return undefined;
    const found = await esbuild.resolve(specifier, {
      importer,
      namespace: "file",
      resolveDir: dirname(importer),
      kind: "import-statement",
    });
    return found.namespace === "file" && !found.external && !found.suffix ? slashed(found.path) : undefined;
  };

  esbuild.onStart(() => {
    loaders.restart();
    for (const it of [shown, build.tallies]) it.clear();
  });
  esbuild.onLoad({ filter: SCRIPT, namespace: "file" }, async (file) => {
    shown.add(slashed(file.path));
    return loaders.load(file, build, resolver, (extension) => given.loader?.[extension]);
  });
  esbuild.onEnd(({ errors, metafile }: BuildResult) => {
    if (errors.length > 0) return undefined;
    if (given.logLevel !== "silent" && given.logLevel !== "error")
      console.error(summaryOf(build.tallies.values(), build.off, options));
    const inputs = Object.keys(metafile?.inputs ?? {}).map((it) => slashed(resolve(given.absWorkingDir ?? ".", it)));
    return place > 0 && !build.off ? reportOnTaken(build, shown, inputs) : undefined;
  });
}
