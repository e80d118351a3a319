// Bun's hooks, for its bundler.

import type { Plugin, PluginBuild } from "esbuild";
import { Build } from "../build.js";
import type { Bundler } from "../bundler.js";
import { nearest, read } from "../files.js";
import { SCRIPT } from "../filter.js";
import { summaryOf } from "../messages.js";
import type { PluginOptions } from "../options.js";
import { resolveAsRuntime } from "./bun-runtime.js";
import { Loaders } from "./loaders.js";

export interface BunBuild extends Pick<PluginBuild, "onStart" | "onLoad"> {
  readonly config?: {
    readonly plugins?: readonly Plugin[];
    readonly target?: string;
    readonly external?: readonly string[];
    readonly drop?: readonly string[];
    readonly loader?: Readonly<Record<string, string>>;
    readonly files?: object;
  };
  onEnd?(callback: () => void): void;
}

/** Whether an import may lead elsewhere for another target. */
function isConditional(specifier: string, from: string, found: string): boolean {
  const name = /^(@[^/]+\/)?[^./][^/]*/.exec(specifier)?.[0];
  const hasBrowserField = (path: string): boolean =>
    /"browser"\s*:/.test(read(nearest("package.json", path) ?? "") ?? "");
  return (
    specifier.startsWith("#") ||
    (!!name && !!nearest(`node_modules/${name}`, from)) ||
    [from, found].some(hasBrowserField)
  );
}

export function setUp(bun: BunBuild, options: PluginOptions): void {
  const { plugins = [], target = "browser", external = [], drop = [], loader, files } = bun.config ?? {};
  const build = new Build(options, {
    name: `bun ${target}`,
    dropped: { console: drop.some((it) => it.startsWith("console")), labels: [] },
  });
  const place = plugins.findIndex(({ name }) => name === "rankwise");
  const loaders = new Loaders(plugins.slice(place + 1));

  // Bun's bundler cannot be asked, so only an import that nothing in its config could change has an answer.
  const resolver: Bundler["resolve"] = (specifier, from) => {
    const found = resolveAsRuntime(specifier, from);
    const isExternal = external.some((it) => it.includes("*") || specifier.startsWith(it) || /^[./]/.test(it));
    const isOpen = place > 0 || !!files || isExternal || loaders.resolvers.some((it) => it.test(specifier));
    return Promise.resolve(found && !isOpen && !isConditional(specifier, from, found) ? found : undefined);
  };

  bun.onLoad({ filter: SCRIPT, namespace: "file" }, async (file) => {
    if (files && file.path in files) return undefined;
    const { warnings = [], ...result } =
      (await loaders.load(file, build, resolver, (extension) => loader?.[extension])) ?? {};
    for (const { text } of warnings) console.warn(text);
    return result.contents === undefined ? undefined : result;
  });
  bun.onEnd?.(() => {
    const advice = place > 0 ? "; list rankwise first in `plugins`, so that it sees every file" : "";
    console.error(summaryOf(build.tallies.values(), build.off, options) + advice);
    loaders.restart();
  });
}
