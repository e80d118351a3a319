// Reading files that may not be there.

import { readFileSync, statSync, type Stats } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { foldersFrom } from "../src/runtime/native/cache.js";

export const slashed = (path: string): string => path.replaceAll("\\", "/");

/** The folder of this package's own code. It is outside `node_modules` where the package is linked. */
export const OWN_FOLDER = slashed(fileURLToPath(new URL("../", import.meta.url)));

export function read(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFile = (path: string): boolean => !!statOf(path)?.isFile();

/** A text that changes when a file does. */
export const stampOf = (path: string): string => ((it) => `${it?.mtimeMs} ${it?.ctimeMs} ${it?.size}`)(statOf(path));

/** The folders above a path, the nearest first. */
export const foldersAbove = (path: string): string[] => foldersFrom(path).slice(1);

/** The nearest file or folder of this name above a path. */
export const nearest = (name: string, path: string): string | undefined =>
  foldersAbove(path)
    .map((folder) => join(folder, name))
    .find(statOf);
