// No loader of ours may run before the user's: ts-loader then fails in watch mode, and esbuild-loader drops the source
// map that it is given. So a file is compiled as webpack reads it, and its source map is mended after all other loaders.

import { normalize } from "node:path";
import remapping from "@jridgewell/remapping";
import { createWebpackPlugin } from "unplugin";
import type { Compiler, LoaderContext } from "webpack";
import type { SourceMap } from "../compiler/edits.js";
import { Build } from "./build.js";
import { hooksOf } from "./bundlers.js";
import type { PluginOptions } from "./options.js";
import type { WebpackPlugin } from "./types.js";

export type { PluginOptions };

const NAME = "rankwise";

/** What each module was read as, by the context that its loaders share. */
const compiled = new WeakMap<object, { code: string; map: SourceMap; inputs: string[] }>();

/** Gives nothing for a file that webpack should read itself. */
async function readCompiled(build: Build, context: LoaderContext<unknown>): Promise<string | undefined> {
  // The last step is among a file's loaders only if the options include the file.
  const isIncluded = context.loaders.some(({ ident }) => ident === NAME);
  if (!isIncluded || !context._module?.type.startsWith("javascript/")) return undefined;
  const { resourcePath, resourceQuery, fs } = context;
  const text = await new Promise<string | undefined>((resolve) =>
    fs.readFile(resourcePath, (_, content) => resolve(content?.toString())),
  );
  if (text === undefined) return undefined;
  const inputs: string[] = [];
  const output = await build.transform(
    { addWatchFile: (path) => void inputs.push(path), warn: (message) => context.emitWarning(new Error(message)) },
    text,
    resourcePath + resourceQuery,
  );
  if (!output) return undefined;
  context.addDependency(resourcePath);
  compiled.set(context, { ...output, inputs });
  return output.code;
}

function compileOnRead(build: Build, { hooks, webpack }: Compiler): void {
  hooks.compilation.tap(NAME, (compilation) => {
    webpack.NormalModule.getCompilationHooks(compilation)
      .readResource.for(undefined)
      .tapPromise({ name: NAME, stage: -1 }, (context) => readCompiled(build, context));
  });
}

/**
 * Compiles the loops over rankwise arrays in a project that webpack builds.
 * @throws TypeError for an option that it lacks, or one of the wrong kind.
 * @example
 * const config = { plugins: [rankwise()] };
 */
export default function rankwise(options?: PluginOptions): WebpackPlugin {
  const build = new Build(options);
  return createWebpackPlugin(() => ({
    ...hooksOf(build),
    name: NAME,
    enforce: "post",
    webpack: (compiler) => compileOnRead(build, compiler),
    transform: {
      filter: build.filter,
      handler(code) {
        const native = this.getNativeBuildContext?.();
        const own = native?.framework === "webpack" && native.loaderContext && compiled.get(native.loaderContext);
        if (!own) return null;
        // Any earlier, ts-loader would clear them.
        for (const input of own.inputs) this.addWatchFile(normalize(input));
        const theirs = native.inputSourceMap as SourceMap | string | null | undefined;
        if (!theirs) return code === own.code ? { code, map: own.map } : null;
        // A map that this hook returned would be taken as the later step, but ours is the earlier.
        if (typeof theirs === "object" && theirs.sources.length === 1)
          Object.assign(
            theirs,
            { sourceRoot: undefined },
            remapping([theirs, own.map], () => null),
          );
        return null;
      },
    },
  }))();
}
