// Writes a folder of build products, which git ignores.

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { assemble, type Draft } from "../../generator/output/assemble.js";
import { packageRoot } from "../../generator/package-files.js";
import { hashOf } from "../../src/runtime/native/cache.js";

/** `units` are files of C. Each is named by its hash, as in a cache of native code. */
export function writeProducts(folder: string, drafts: readonly Draft[], units: readonly string[] = []): void {
  const out = join(packageRoot, folder, "generated");
  rmSync(out, { recursive: true, force: true });
  mkdirSync(out);
  for (const [path, text] of assemble(drafts, ".js")) writeFileSync(join(out, path), text);
  for (const text of units) writeFileSync(join(out, `${hashOf(text)}.c`), text);
}
