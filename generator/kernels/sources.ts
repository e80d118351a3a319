import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { globSync } from "tinyglobby";
import type { Settings } from "../config/settings.js";
import { codeOf, GeneratorError, messageOf } from "../errors.js";
import { isAnyGenerated } from "../output/header.js";

function isSource(file: string): boolean {
  try {
    return /(?<!\.d)\.ts$/.test(file) && !isAnyGenerated(readFileSync(file, "utf8"));
  } catch (error) {
    // An editor that saves by renaming takes the file away for a moment.
    if (codeOf(error) === "ENOENT") return false;
    throw new GeneratorError(`cannot read ${file}: ${messageOf(error)}`);
  }
}

/** The files that a config's patterns match, as sorted absolute paths. It reads none of them. */
export function matchingFiles({ root, kernels }: Settings): string[] {
  if (kernels.length === 0) return [];
  const found = globSync(kernels, {
    cwd: root,
    absolute: true,
    ignore: ["**/node_modules/**"],
    expandDirectories: false,
  });
  return found.map((file) => resolve(file)).sort();
}

/** The kernel files among them. Generated files are never kernels. */
export const kernelFiles = (settings: Settings): string[] => matchingFiles(settings).filter(isSource);
