// The layout of a project's cache of native code, which native/ writes and the runtime reads.
//
//   .rankwise/ID.c               a region's source, which ID is the hash of
//   .rankwise/MACHINE/ID.so      that, compiled for one kind of machine; and the addon, whose ID is "host"
//   .rankwise/MACHINE/ID.json    its `Manifest`

import { VERSION } from "../version.js";
import { builtIn, nodeProcess } from "./node.js";

export const CACHE_FOLDER = ".rankwise";
export const HOST = "host";

export interface Manifest {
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

/** The name of the folder whose binaries this machine and this version can run. */
export function thisMachine(): string {
  const { platform, arch } = nodeProcess()!;
  return (machine ??= `v${VERSION}-${platform}-${arch}-${hashOf(processor()).slice(0, 12)}`);
}

export const digestOf = (id: string, binary: Uint8Array): string => hashOf(thisMachine(), id, binary);

export function pathsOf(cache: string, id: string): { source: string; binary: string; manifest: string } {
  const { join } = builtIn("path");
  const built = join(cache, thisMachine(), id);
  return { source: join(cache, `${id}.c`), binary: `${built}.so`, manifest: `${built}.json` };
}

/** The bits of a mode. In a sticky folder, such as /tmp, no one can replace another's entry. */
const GROUP_OR_ALL_WRITE = 0o022;
const ALL_WRITE = 0o002;
const STICKY_FOLDER = 0o41000;

function checkPrivate(path: string, writers = GROUP_OR_ALL_WRITE, needsOwner = true): void {
  const { uid, mode } = builtIn("fs").lstatSync(path);
  if ((mode & writers && ~mode & STICKY_FOLDER) || (needsOwner && uid && uid !== nodeProcess()!.getuid?.()))
    throw new Error(`other users may write ${path}: use chmod go-w or chown`);
}

/** The real path of a cache. It throws if another user could swap a binary in it. Who owns a project can change its JavaScript anyway. */
export function trustedCache(given: string): string {
  const cache = builtIn("fs").realpathSync.native(given);
  foldersFrom(`${cache}/${thisMachine()}`).forEach((folder, n) =>
    n < 2 ? checkPrivate(folder) : checkPrivate(folder, ALL_WRITE, !!namedCache()),
  );
  return cache;
}

/** The manifest of a binary in a trusted cache. It throws unless that is whole, and was built from this source for this machine. */
export function checkedManifest(cache: string, id: string): Manifest {
  const { readFileSync } = builtIn("fs");
  const paths = pathsOf(cache, id);
  checkPrivate(paths.binary);
  checkPrivate(paths.manifest);
  const manifest = JSON.parse(readFileSync(paths.manifest).toString()) as Manifest;
  if (manifest.digest !== digestOf(id, readFileSync(paths.binary))) throw new Error(`${paths.binary} is damaged`);
  return manifest;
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
