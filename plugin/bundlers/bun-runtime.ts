// The hooks of Bun's runtime. It takes whatever a plug-in loads for an ES module, and `require` cannot wait for a
// plug-in. So each file that may have loops is found beforehand, and gets a hook of its own.

import { dirname, extname } from "node:path";
import type { PluginBuild } from "esbuild";
import { Build, NOTHING_DROPPED } from "../build.js";
import type { Bundler } from "../bundler.js";
import { read, slashed } from "../files.js";
import { isCode, isInPackage, isModule, mayHaveRegions } from "../filter.js";
import type { Settings } from "../loader.js";
import { withMap } from "../messages.js";

/** The parts of Bun that are used here. */
declare const Bun: {
  resolveSync(specifier: string, folder: string): string;
  plugin(plugin: { name: string; setup(build: Pick<PluginBuild, "onLoad" | "onResolve">): void }): void;
  Transpiler: new (options: { loader: string }) => { scanImports(text: string): { path: string; kind: string }[] };
};

let isResolving = false;

/** Where Bun's runtime takes an import. */
export function resolveAsRuntime(specifier: string, from: string): string | undefined {
  try {
    isResolving = true;
    return slashed(Bun.resolveSync(specifier, dirname(from)));
  } catch {
    return undefined;
  } finally {
    isResolving = false;
  }
}

const loaderOf = (path: string): "jsx" =>
  extname(path)
    .replace(/^\.[cm]?/, "")
    .replace(/^js$/, "jsx") as "jsx";

function importsOf(path: string, text: string): { path: string; kind: string }[] {
  try {
    return new Bun.Transpiler({ loader: loaderOf(path) }).scanImports(text.replace(/^#!.*/, ""));
  } catch {
    // Bun reports the syntax error itself.
    return [];
  }
}

export function preload({ options, off }: Settings): void {
  const build = new Build(options, {
    name: "bun",
    dropped: NOTHING_DROPPED,
    mayBeMocked: /[._](test|spec)\.\w+$/.test(process.argv[1] ?? ""),
  });
  const bundler: Bundler = {
    resolve: (specifier, from) => Promise.resolve(resolveAsRuntime(specifier, from)),
    rewritesOf: () => Promise.resolve([]),
    watch() {},
    warn: (message) => console.warn(message),
  };
  const [seen, required] = [new Set<string>(), new Set<string>()];

  function load(path: string): { contents: string; loader: "jsx" } | Promise<{ contents: string; loader: "jsx" }> {
    const [contents, loader] = [read(path) ?? "", loaderOf(path)];
    if (required.has(path)) return { contents, loader };
    return build
      .transform(bundler, contents, path)
      .then((it) => ({ contents: it ? withMap(it.code, it.map) : contents, loader }));
  }

  /** Bun does not show a hook the imports through an alias, so this follows them itself. */
  function visit(path: string | undefined, isRequired: boolean): void {
    if (!path || !isCode(path) || isInPackage(path) || (isRequired ? required : seen).has(path)) return;
    const text = read(path) ?? "";
    const filter = new RegExp(`^${path.replace(/[$^.*+?()[\]{}|]/g, "\\$&").replaceAll("/", "[\\\\/]")}$`);
    if (!seen.has(path) && isModule(text) && mayHaveRegions(path, text))
      Bun.plugin({ name: "rankwise", setup: (bun) => bun.onLoad({ filter }, () => load(path)) });
    for (const it of isRequired ? [seen, required] : [seen]) it.add(path);
    for (const it of importsOf(path, text))
      visit(
        resolveAsRuntime(it.path, path),
        it.kind === "require-call" || (isRequired && it.kind !== "dynamic-import"),
      );
  }

  const setup = (bun: Pick<PluginBuild, "onResolve">): void =>
    bun.onResolve({ filter: /^(\.|\/|\w:)/ }, ({ path, importer }) => {
      if (!isResolving && !isInPackage(importer)) visit(resolveAsRuntime(path, importer), false);
      return undefined;
    });
  if (!off) Bun.plugin({ name: "rankwise", setup });
}
