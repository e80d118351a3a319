// The hooks that `rankwise/register` gives to Node. They run in a thread of their own.

import { readFileSync, writeSync } from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import { Cache } from "./cache.js";
import { isFile } from "./files.js";
import { isInPackage, mayHaveRegions, SCRIPT, TYPESCRIPT } from "./filter.js";
import { describe } from "./messages.js";
import { Natives } from "./natives.js";
import type { Remark } from "../compiler/explain.js";
import type { Prepared } from "./prepare.js";

export interface Settings {
  readonly mayBeMocked: boolean;
  readonly explain: boolean;
  readonly isNative: boolean;
  readonly cacheFolder: string | undefined;
}

let settings: Settings;
let cache: Cache<Prepared>;
const natives = new Natives();

export const initialize: InitializeHook<Settings> = async (given) => {
  settings = given;
  cache = new Cache(given.cacheFolder);
  // Once a module is mocked, Node 20 resolves every import as `require` would, which breaks those of the compiler.
  if (given.mayBeMocked) await Promise.all([import("./prepare.js"), import("./session.js")]);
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

/** This thread's console is passed on by the main one, which may exit first. */
function print(path: string, remarks: readonly Remark[]): void {
  try {
    for (const remark of remarks) writeSync(2, `${describe(path, remark)}\n`);
  } catch {
    // A closed or full pipe must not stop the program.
  }
}

async function sourceOf(path: string, text: string, strips: boolean): Promise<string | undefined> {
  if (!strips && !mayHaveRegions(path, text)) return undefined;
  const mode = { strips, mayBeMocked: settings.mayBeMocked, isNative: settings.isNative };
  const variant = JSON.stringify(mode);
  let prepared = cache.get(path, variant, text);
  if (!prepared) {
    const made = await (await import("./prepare.js")).prepare(path, text, mode);
    cache.set(path, variant, text, made.sources, (prepared = made.prepared));
  }
  print(path, settings.explain && prepared.remarks.length > 0 ? prepared.remarks : prepared.warnings);
  print(path, await natives.build(path, prepared.natives));
  return prepared.source;
}

function noteCommonJs(path: string): void {
  if (settings.explain && mayHaveRegions(path, readFileSync(path, "utf8")))
    print(path, [{ line: 1, text: 'runs as written, since it is loaded as CommonJS: set "type": "module"' }]);
}

const MODULE_SYNTAX = /^\s*(?:import\s*[\w${*"']|export\b)/m;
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
  const format = COMMONJS_SYNTAX.test(text) && !MODULE_SYNTAX.test(text) ? "commonjs" : "module";
  return { format, source: await sourceOf(path, text, true), shortCircuit: true };
};
