// Where webpack, Rspack and Turbopack take an import. Their plug-ins can replace a module, which the resolver does not know.

import { dirname } from "node:path";
import type { LoaderContext, NormalModule } from "webpack";
import { slashed } from "../files.js";

type Context = LoaderContext<unknown>;

/** webpack's factory makes the very module that the import would get. */
function byFactory(
  { _compiler: compiler, _compilation: compilation, _module: module }: Context,
  specifier: string,
  issuer: string,
): Promise<string | undefined> {
  const dependency = Object.defineProperty(new compiler!.webpack.dependencies.ModuleDependency(specifier), "category", {
    value: "esm",
  });
  const contextInfo = { issuer, issuerLayer: module?.layer ?? null, compiler: compiler!.name ?? "" };
  return new Promise((resolve) =>
    compilation!.params.normalModuleFactory.create(
      { context: dirname(issuer), contextInfo, dependencies: [dependency] },
      (_, made) => resolve((made?.module as NormalModule | undefined)?.resource),
    ),
  );
}

/** Whether one of Rspack's plug-ins, or its `externals`, may put something else in the place of a module. */
function mayReplace({ _compiler: compiler }: Context, names: readonly string[]): boolean {
  const { plugins = [], externals } = compiler?.options ?? {};
  const isOf = (plugin: unknown): boolean => {
    if (!/^(NormalModuleReplacement|Ignore)/.test(plugin?.constructor.name ?? "")) return false;
    const pattern = Object.values(plugin!)
      .flat()
      .find((it) => it instanceof RegExp);
    return !pattern || names.some((it) => it.search(pattern) >= 0);
  };
  const isExternal = (it: unknown): boolean =>
    it instanceof RegExp
      ? names[0]!.search(it) >= 0
      : typeof it === "object" && it
        ? names[0]! in it
        : typeof it === "function" || it === names[0];
  return plugins.some(isOf) || [externals].flat().some(isExternal);
}

export const isWebpack = ({ _compiler: compiler, _compilation: compilation }: Context): boolean =>
  !!compilation?.params?.normalModuleFactory && !("rspack" in compiler!);

export async function resolveIn(context: Context, specifier: string, from: string): Promise<string | undefined> {
  const found = isWebpack(context)
    ? await byFactory(context, specifier, from)
    : await context
        .getResolve({ dependencyType: "esm" })(dirname(from), specifier)
        .catch(() => undefined);
  return found && (isWebpack(context) || !mayReplace(context, [specifier, found])) ? slashed(found) : undefined;
}
