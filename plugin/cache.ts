// What was made of each file, kept on disk for as long as all that it followed from stays the same.

import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { hashOf as hashOfParts } from "../src/runtime/native/cache.js";
import { nearest, OWN_FOLDER, read, stampOf } from "./files.js";

/** A result, and the other files that it follows from. Some of them may have to stay absent. */
export interface Made<Value> {
  readonly value: Value;
  readonly sources: readonly string[];
}

interface Entry<Value> extends Made<Value> {
  readonly key: string;
}

export const hashOf = (text: string | undefined): string => (text === undefined ? "" : hashOfParts(text));

const hashes = new Map<string, readonly [stamp: string, hash: string]>();

function hashOfFile(path: string): string {
  const stamp = stampOf(path);
  if (hashes.get(path)?.[0] !== stamp) hashes.set(path, [stamp, hashOf(read(path))]);
  return hashes.get(path)![1];
}

let packageHash: string | undefined;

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

const keyOf = (text: string, sources: readonly string[]): string =>
  hashOf([(packageHash ??= hashOfPackage()), text, ...sources.map(hashOfFile)].join("\0"));

/** The folder that `RANKWISE_CACHE` names, or one in the `node_modules` that is nearest to a file. */
export function cacheFolderFor(path: string): string | undefined {
  const given = process.env["RANKWISE_CACHE"];
  const modules = given ? undefined : nearest("node_modules", path);
  return given ? resolve(given) : modules && join(modules, ".cache/rankwise");
}

/** Another process sees the whole file, or none of it. No fault of the disk is an error. */
export function store(place: string, value: unknown): void {
  const draft = `${place}.${randomUUID()}`;
  try {
    mkdirSync(dirname(place), { recursive: true });
    try {
      writeFileSync(draft, JSON.stringify(value));
      renameSync(draft, place);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // The next run makes it again.
  }
}

/** A file has one entry for each variant, so the cache does not grow with edits. */
export class Cache<Value> {
  private readonly variant: string;

  constructor(variant: string) {
    this.variant = variant;
  }

  get(path: string, text: string): Made<Value> | undefined {
    const place = this.placeOf(path);
    try {
      const entry = JSON.parse((place && read(place)) ?? "{}") as Entry<Value>;
      return entry.key === keyOf(text, entry.sources) ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  set(path: string, text: string, made: Made<Value>): Made<Value> {
    const place = this.placeOf(path);
    if (place) store(place, { ...made, key: keyOf(text, made.sources) } satisfies Entry<Value>);
    return made;
  }

  private placeOf(path: string): string | undefined {
    const folder = cacheFolderFor(path);
    return folder && join(folder, `${hashOf(`${this.variant} ${path}`)}.json`);
  }
}
