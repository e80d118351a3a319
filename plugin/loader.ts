// The hooks that `rankwise/register` gives to Node. They run in a thread of their own.

import { readFileSync, writeSync } from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Build, NOTHING_DROPPED } from "./build.js";
import type { Bundler } from "./bundler.js";
import { Cache } from "./cache.js";
import { isFile, slashed } from "./files.js";
import { isInPackage, isModule, mayHaveRegions, SCRIPT, TYPESCRIPT } from "./filter.js";
import { describe, withMap } from "./messages.js";
import type { PluginOptions } from "./options.js";

export interface Settings {
  readonly options: PluginOptions;
  readonly mayBeMocked: boolean;
  readonly off: string | undefined;
}

let settings: Settings;
let build: Build;
const stripped = new Cache<string>("stripped");

/** The latest call of the resolve hook. Node offers the load hook no other way to resolve. */
let latest: Parameters<ResolveHook>;

/** This thread's console is passed on by the main one, which may exit first. */
function print(text: string): void {
  try {
    writeSync(2, `${text}\n`);
  } catch {
    // A closed or full pipe must not stop the program.
  }
}

export const initialize: InitializeHook<Settings> = async (given) => {
  settings = given;
  build = Object.assign(
    new Build(given.options, { name: "node", dropped: NOTHING_DROPPED, mayBeMocked: given.mayBeMocked, print }),
    {
      off: given.off,
    },
  );
  // Once a module is mocked, Node 20 resolves every import as `require` would, which breaks those of the compiler.
  if (given.mayBeMocked) await Promise.all([import("./strip.js"), import("./session.js")]);
};

/** The path of a URL that names one of the user's own files. */
function ownPathOf(url: string | undefined): string | undefined {
  const path = url?.startsWith("file:") ? fileURLToPath(url) : undefined;
  return path !== undefined && !isInPackage(path) ? path : undefined;
}

/** The files that a relative import may mean, in TypeScript's order. */
function meaningsOf(path: string): string[] {
  const [, stem, kind] = /^(.*)\.([cm]?)jsx?$/.exec(path) ?? [];
  if (stem !== undefined) return kind ? [`${stem}.${kind}ts`] : [`${stem}.ts`, `${stem}.tsx`];
  const stems = path.endsWith("/") ? [`${path}index`] : [path, `${path}/index`];
  return [path, ...stems.flatMap((it) => [`${it}.ts`, `${it}.tsx`, `${it}.js`])];
}

export const resolve: ResolveHook = (specifier, context, nextResolve) => {
  if (context.conditions.includes("import")) latest = [specifier, { ...context }, nextResolve];
  // The hook of Node's module mocks passes a relative import on as a URL.
  const parent = /^(\.\.?(\/|$)|file:)/.test(specifier) ? ownPathOf(context.parentURL) : undefined;
  if (parent === undefined) return nextResolve(specifier, context);
  const { href, pathname, search, hash } = new URL(specifier, context.parentURL);
  const own = TYPESCRIPT.test(parent) && !isInPackage(pathname) ? [] : [pathname];
  const found = [...own, ...meaningsOf(pathname)]
    .map((it) => new URL(`${it}${search}${hash}`, href))
    .find((it) => isFile(fileURLToPath(it)));
  return nextResolve(found && found.href !== href ? found.href : specifier, context);
};

const node: Bundler = {
  async resolve(specifier, from, expected) {
    const [, context, nextResolve] = latest;
    try {
      const { url } = await resolve(
        specifier,
        { ...context, importAttributes: {}, parentURL: pathToFileURL(from).href },
        nextResolve,
      );
      return url.startsWith("file:") ? slashed(fileURLToPath(url)) : undefined;
    } catch {
      // Only a hook that comes before this one, such as that of tsx, can follow it. It goes by the same tsconfig.
      return expected ?? undefined;
    }
  },
  rewritesOf: () => Promise.resolve([]),
  watch() {},
  warn: print,
};

async function sourceOf(path: string, text: string, strips: boolean): Promise<string | undefined> {
  const output = await build.transform(node, text, path);
  const sources = [pathToFileURL(path).href];
  if (!strips) return output && withMap(output.code, { ...output.map, sources });
  const code = output?.code ?? text;
  const cached = stripped.get(path, code);
  if (cached) return cached.value;
  const made = (await import("./strip.js")).strip(path, code, output?.map, "node");
  return stripped.set(path, code, { value: withMap(made.code, { ...made.map, sources }), sources: made.sources }).value;
}

function noteCommonJs(path: string): void {
  const text = readFileSync(path, "utf8");
  if (settings.off || !mayHaveRegions(path, text)) return;
  const message = describe(path, {
    line: 1,
    text: 'runs as written, since it is loaded as CommonJS: set "type": "module"',
  });
  if (text.includes("@compile")) throw new Error(message);
  if (settings.options.explain) print(message);
}

const COMMONJS_SYNTAX = /\brequire\s*\(|\bmodule\.exports\b/;

export const load: LoadHook = async (url, context, nextLoad) => {
  const path = ownPathOf(url);
  if (path === undefined || !SCRIPT.test(path) || !isFile(path)) return nextLoad(url, context);
  if (context.format === "commonjs" || /\.c[jt]s$/.test(path)) {
    noteCommonJs(path);
    return nextLoad(url, context);
  }

  if (/\.m?js$/.test(path)) {
    const loaded = await nextLoad(url, context);
    if (loaded.format === "commonjs") noteCommonJs(path);
    if (loaded.format !== "module" || !loaded.source) return loaded;
    const text = typeof loaded.source === "string" ? loaded.source : new TextDecoder().decode(loaded.source);
    return { ...loaded, source: (await sourceOf(path, text, false)) ?? loaded.source };
  }

  const text = readFileSync(path, "utf8");
  // Node never calls such a file a plain module. A loader that does, such as tsx, will strip its types, before or
  // after this hook returns. Either way it gets the text from Node's own step, which prefers a given source to the disk.
  if (context.format === "module") {
    const given = { ...context, source: await sourceOf(path, text, false) };
    return nextLoad(url, given.source === undefined ? context : given);
  }
  const format = COMMONJS_SYNTAX.test(text) && !isModule(text) ? "commonjs" : "module";
  return { format, source: await sourceOf(path, text, true), shortCircuit: true };
};
