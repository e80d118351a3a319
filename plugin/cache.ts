// What the loader made of each file, kept on disk for as long as all that it followed from stays the same.

import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { OWN_FOLDER, read, statOf, type Sources } from "./files.js";

interface Entry<Value> {
  readonly key: string;
  readonly sources: readonly (readonly [path: string, hash: string])[];
  readonly value: Value;
}

const hashOf = (text: string | undefined): string =>
  text === undefined ? "" : createHash("sha256").update(text).digest("hex").slice(0, 32);

/** The version alone would not tell two builds of a linked or cloned package apart. */
function hashOfPackage(): string {
  const code = ["compiler", "plugin"].flatMap((folder) =>
    readdirSync(join(OWN_FOLDER, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".js"))
      .sort()
      .map((name) => read(join(OWN_FOLDER, folder, name))),
  );
  return hashOf([read(join(OWN_FOLDER, "../package.json")), ...code].join("\0"));
}

function folderAbove(path: string): string | undefined {
  const parent = dirname(path);
  if (parent === path) return undefined;
  const modules = join(parent, "node_modules");
  return statOf(modules)?.isDirectory() ? join(modules, ".cache/rankwise") : folderAbove(parent);
}

/** A file has one entry for each variant, so the cache does not grow with edits. No fault of the disk is an error. */
export class Cache<Value> {
  private readonly folder: string | undefined;
  private packageHash: string | undefined;

  /** Without a folder, a file's entry goes in the `node_modules` that is nearest to it. */
  constructor(folder: string | undefined) {
    this.folder = folder && resolve(folder);
  }

  get(path: string, variant: string, text: string): Value | undefined {
    const place = this.placeOf(path, variant);
    try {
      const { key, sources, value } = JSON.parse((place && read(place)) ?? "{}") as Entry<Value>;
      const isFresh = key === this.keyOf(text) && sources.every(([source, hash]) => hashOf(read(source)) === hash);
      return isFresh ? value : undefined;
    } catch {
      return undefined;
    }
  }

  set(path: string, variant: string, text: string, sources: Sources, value: Value): void {
    const place = this.placeOf(path, variant);
    if (!place) return;
    const hashes = [...sources].map(([source, content]) => [source, hashOf(content)] as const);
    const entry: Entry<Value> = { key: this.keyOf(text), sources: hashes, value };
    // Another process sees the whole entry, or none of it.
    const draft = `${place}.${randomUUID()}`;
    try {
      mkdirSync(dirname(place), { recursive: true });
      try {
        writeFileSync(draft, JSON.stringify(entry));
        renameSync(draft, place);
      } finally {
        rmSync(draft, { force: true });
      }
    } catch {
      // The next run compiles the file again.
    }
  }

  private keyOf(text: string): string {
    return `${(this.packageHash ??= hashOfPackage())} ${hashOf(text)}`;
  }

  private placeOf(path: string, variant: string): string | undefined {
    const folder = this.folder ?? folderAbove(path);
    return folder && join(folder, `${hashOf(`${variant} ${path}`)}.json`);
  }
}
