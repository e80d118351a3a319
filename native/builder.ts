// Compiles the C of regions into a project's cache. src/runtime/native/cache.ts has its layout.

import { randomUUID } from "node:crypto";
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import {
  CACHE_FOLDER,
  checkedManifest,
  digestOf,
  foldersFrom,
  hashOf,
  HOST,
  namedCache,
  pathsOf,
  thisMachine,
  trustedCache,
  type Manifest,
} from "../src/runtime/native/cache.js";
import { findToolchain, type Toolchain } from "./toolchain.js";

/** The cache of the nearest package that holds all these folders, or else of the first. Code finds it from any folder below. */
export function cacheFor(...folders: readonly [string, ...string[]]): string {
  const packages = foldersFrom(folders[0]).filter((it) => existsSync(join(it, "package.json")));
  const common = packages.find((it) => folders.every((folder) => foldersFrom(folder).includes(it)));
  return namedCache() ?? join(common ?? packages[0] ?? folders[0], CACHE_FOLDER);
}

/** The sources that a cache holds whole. */
export function sourcesIn(cache: string): string[] {
  return (existsSync(cache) ? readdirSync(cache) : []).flatMap((name) => {
    const source = name.endsWith(".c") ? readFileSync(join(cache, name), "utf8") : "";
    return name === `${hashOf(source)}.c` ? [source] : [];
  });
}

/** Another process sees the whole file or none of it, and one that has loaded the old binary keeps that. */
async function replace(path: string, write: (draft: string) => unknown): Promise<void> {
  const draft = `${path}.${randomUUID()}`;
  try {
    await write(draft);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

function closeToOthers(folder: string): void {
  const stats = lstatSync(folder);
  if (stats.isDirectory() && stats.uid === process.getuid?.() && stats.mode & 0o022)
    chmodSync(folder, stats.mode & ~0o022);
}

export class Builder {
  private readonly extraFlags: readonly string[];
  private toolchain: Promise<Toolchain> | undefined;
  /** What is being built, by its path. */
  private readonly pending = new Map<string, Promise<boolean>>();
  /** A queue for each core. */
  private readonly queues: Promise<unknown>[] = Array.from({ length: availableParallelism() }, () => Promise.resolve());

  constructor(extraFlags: readonly string[] = []) {
    this.extraFlags = extraFlags;
  }

  /**
   * Brings the binaries of these sources up to date, and gives how many it had to compile. If any cannot be built, it
   * builds the others, and rejects with the cause. The sources are kept either way, for a machine that can.
   */
  async build(cache: string, sources: readonly string[]): Promise<number> {
    if (sources.length === 0) return 0;
    mkdirSync(cache, { recursive: true, mode: 0o755 });
    if (!existsSync(join(cache, ".gitignore")) && !namedCache()) writeFileSync(join(cache, ".gitignore"), "*\n");
    const named = new Map(sources.map((it) => [hashOf(it), it]));
    for (const [id, source] of named)
      await replace(pathsOf(cache, id).source, (draft) => writeFileSync(draft, source, { mode: 0o644 }));

    const toolchain = await (this.toolchain ??= findToolchain(this.extraFlags));
    mkdirSync(join(cache, thisMachine()), { recursive: true, mode: 0o755 });
    // A cache that was copied or unpacked may have lost its modes.
    for (const folder of [...(namedCache() ? [] : [cache]), join(cache, thisMachine())]) closeToOthers(folder);
    trustedCache(cache);
    const builds = [[HOST, toolchain.host] as const, ...named].map(([id, source]) =>
      this.once(toolchain, cache, id, source),
    );
    await Promise.allSettled(builds);
    return (await Promise.all(builds)).slice(1).filter(Boolean).length;
  }

  private once(toolchain: Toolchain, cache: string, id: string, source: string): Promise<boolean> {
    const { binary } = pathsOf(cache, id);
    if (!this.pending.has(binary)) {
      const done = this.queues.shift()!.then(() => compile(toolchain, cache, id, source));
      this.queues.push(done.catch(() => {}));
      this.pending.set(
        binary,
        done.finally(() => this.pending.delete(binary)),
      );
    }
    return this.pending.get(binary)!;
  }
}

/** Gives whether the binary was missing, stale or damaged. */
async function compile(toolchain: Toolchain, cache: string, id: string, source: string): Promise<boolean> {
  try {
    if (checkedManifest(cache, id).toolchain === toolchain.key) return false;
  } catch {
    // Whatever is wrong with it, a new one mends.
  }
  const paths = pathsOf(cache, id);
  await replace(paths.binary, async (draft) => {
    await toolchain.compile(source, draft);
    chmodSync(draft, 0o755);
    const manifest: Manifest = { digest: digestOf(id, readFileSync(draft)), toolchain: toolchain.key };
    await replace(paths.manifest, (own) => writeFileSync(own, JSON.stringify(manifest), { mode: 0o644 }));
  });
  return true;
}
