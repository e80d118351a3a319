// Finds the native code of a region in a cache, and loads it through the addon of native/c/host.c.

import type { TypedArray } from "../dtype.js";
import { onIdle } from "../kernels/threads.js";
import { CACHE_FOLDER, checkedManifest, foldersFrom, HOST, namedCache, pathsOf, trustedCache } from "./cache.js";
import { builtIn, isOn, nodeProcess } from "./node.js";

export interface Host {
  load(path: string): object;
  /** Gives how many threads shared the work, or 0 if it gave up. It refuses an array that has fewer bytes than `needs` says. */
  run(code: object, threads: number, values: Float64Array, needs: Float64Array, ...arrays: TypedArray[]): number;
  /** Asks for large pages under so many bytes of an array. */
  advise(array: TypedArray, bytes: number): void;
  /** Ends its threads, until it next needs them. */
  stop(): void;
}

export interface Loaded {
  readonly host: Host;
  readonly code: object;
}

let host: Host | undefined;

/**
 * The files of the code that is calling, be they modules or a bundle. `import.meta` would not survive every bundler,
 * and the working directory may hold anyone's files.
 */
function callingFiles(): string[] {
  const errors = Error as { prepareStackTrace?: unknown; stackTraceLimit?: number | undefined };
  const { prepareStackTrace, stackTraceLimit } = errors;
  try {
    Object.assign(errors, { prepareStackTrace: (_: unknown, sites: unknown) => sites, stackTraceLimit: 24 });
    const sites = new Error().stack as unknown as { getFileName(): string | null | undefined }[];
    return sites
      .map((site) => site.getFileName() ?? "")
      .map((name) => (name.startsWith("file:") ? builtIn("url").fileURLToPath(name) : name))
      .filter(builtIn("path").isAbsolute);
  } finally {
    Object.assign(errors, { prepareStackTrace, stackTraceLimit });
  }
}

function cachesWith(id: string): string[] {
  const [{ dirname, join }, { existsSync }] = [builtIn("path"), builtIn("fs")];
  const named = namedCache();
  const folders = named ? [] : new Set(callingFiles().flatMap((file) => foldersFrom(dirname(file))));
  const caches = named ? [named] : [...folders].map((folder) => join(folder, CACHE_FOLDER));
  return caches.filter((cache) => existsSync(cache) && existsSync(pathsOf(cache, id).binary));
}

function loadFrom(cache: string, id: string): Loaded {
  checkedManifest(cache, id);
  if (!host) {
    checkedManifest(cache, HOST);
    const module = { exports: {} as Host };
    nodeProcess()!.dlopen(module, pathsOf(cache, HOST).binary);
    host = module.exports;
    onIdle.push(() => host!.stop());
  }
  return { host, code: host.load(pathsOf(cache, id).binary) };
}

/** Gives nothing if there is no such code, or anything is wrong with it. What `isOptional` may be missing without a word. */
export function loadNative(id: string, isOptional = false): Loaded | null {
  if (!nodeProcess()) return null;
  try {
    const [cache] = cachesWith(id);
    if (!cache && isOptional) return null;
    if (!cache) throw new Error(`no ${CACHE_FOLDER} folder has it for this machine: run "rankwise build-native"`);
    return loadFrom(trustedCache(cache), id);
  } catch (error) {
    if (isOn("RANKWISE_EXPLAIN"))
      console.error(`rankwise: native code ${id} does not run, since ${(error as Error).message}`);
    return null;
  }
}
