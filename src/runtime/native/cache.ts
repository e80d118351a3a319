// The layout of a project's cache of native code, which native/ writes and the runtime reads.
//
//   .rankwise/ID.c               a region's source, which ID is the hash of
//   .rankwise/MACHINE/ID.so      that, compiled for one kind of machine; and the addon, whose ID is "host"
//   .rankwise/MACHINE/ID.json    its `Seal`

import { builtIn, nodeProcess } from "./node.js";
import { checkAbove, checkPrivate } from "./trust.js";

export const CACHE_FOLDER = ".rankwise";
export const HOST = "host";

/** Changes with the way in which the runtime, the host and regions call each other. */
const VERSION = 1;

export interface Seal {
  /** `digestOf` the binary. */
  readonly digest: string;
  /** A hash of the compiler, its flags and the headers. Only a build looks at it. */
  readonly toolchain: string;
}

export function hashOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = builtIn("crypto").createHash("sha256");
  for (const part of parts) hash.update(part).update("\0");
  return hash.digest("hex").slice(0, 32);
}

/** The model of the first core and, on Linux, its features. A virtual machine may hide some. */
function processor(): string {
  const { existsSync, openSync, readSync, closeSync } = builtIn("fs");
  if (!existsSync("/proc/cpuinfo")) return builtIn("os").cpus()[0]?.model ?? "";
  // To read it all would wake every core.
  const [file, bytes] = [openSync("/proc/cpuinfo", "r"), new Uint8Array(8192)];
  try {
    const [first] = new TextDecoder().decode(bytes.subarray(0, readSync(file, bytes))).split("\n\n");
    return first!.match(/^(model name|flags|Features|CPU part|isa)\b.*/gm)?.join() ?? "";
  } finally {
    closeSync(file);
  }
}

let machine: string | undefined;

/** The name of the folder whose binaries this machine can run. */
export function thisMachine(): string {
  const { platform, arch } = nodeProcess()!;
  return (machine ??= `v${VERSION}-${platform}-${arch}-${hashOf(processor()).slice(0, 12)}`);
}

export const digestOf = (id: string, binary: Uint8Array): string => hashOf(thisMachine(), id, binary);

export function pathsOf(cache: string, id: string): { source: string; binary: string; seal: string } {
  const { join } = builtIn("path");
  const built = join(cache, thisMachine(), id);
  return { source: join(cache, `${id}.c`), binary: `${built}.so`, seal: `${built}.json` };
}

/** The real path of a cache. It throws if another user could change what this machine's folder in it holds. */
export function trustedCache(given: string): string {
  const cache = builtIn("fs").realpathSync.native(given);
  for (const folder of foldersFrom(cache).slice(1)) checkAbove(folder, !namedCache());
  for (const folder of [cache, builtIn("path").join(cache, thisMachine())]) checkPrivate(folder);
  return cache;
}

/** The seal of a binary in a trusted cache. It throws unless that is whole, and was built from this source for this machine. */
export function checkedSeal(cache: string, id: string): Seal {
  const { readFileSync } = builtIn("fs");
  const paths = pathsOf(cache, id);
  for (const file of [paths.binary, paths.seal]) checkPrivate(file);
  const seal = JSON.parse(readFileSync(paths.seal).toString()) as Seal;
  if (seal.digest !== digestOf(id, readFileSync(paths.binary))) throw new Error(`${paths.binary} is damaged`);
  return seal;
}

/** The cache that the environment names. */
export function namedCache(): string | undefined {
  const folder = nodeProcess()!.env["RANKWISE_NATIVE_CACHE"];
  return folder ? builtIn("path").resolve(folder) : undefined;
}

/** A folder, and those above it. */
export function foldersFrom(folder: string): string[] {
  const parent = builtIn("path").dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersFrom(parent)];
}
