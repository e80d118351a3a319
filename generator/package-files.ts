import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The folder of this package, whether the generator runs from its source or from `dist/`. */
export const packageRoot = dirname(createRequire(import.meta.url).resolve("rankwise/package.json"));

/** A text file of this package, with the line ends that it was written with. */
export function readPackageFile(...path: string[]): string {
  return readFileSync(join(packageRoot, ...path), "utf8").replaceAll("\r\n", "\n");
}
