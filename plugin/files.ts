// Reading files that may not be there.

import { readFileSync, statSync, type Stats } from "node:fs";
import { fileURLToPath } from "node:url";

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

/** The texts that a result follows from, by path. A file that must stay absent has none. */
export type Sources = Map<string, string | undefined>;
