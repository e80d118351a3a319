import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../", import.meta.url));
/** What VitePress reads, and what it writes. All pages lie in one folder, so that one relative path serves them all. */
export const [stage, out] = [join(root, ".cache/site"), join(root, "site/build")];
/** Stands for the site's own path, which is known only in the browser. */
export const BASE = "/__base__/";

export const read = (path: string): string => readFileSync(join(root, path), "utf8");

export function put(path: string, text: string): void {
  mkdirSync(dirname(join(stage, path)), { recursive: true });
  writeFileSync(join(stage, path), text);
}

const { exports } = JSON.parse(read("package.json")) as { exports: Record<string, { types?: string }> };

/** The declaration file of each entry, by its name. */
export const ENTRIES = new Map(
  Object.entries(exports).flatMap(([key, { types }]) =>
    types ? [[`rankwise${key.slice(1)}`, types.slice(2)] as const] : [],
  ),
);
