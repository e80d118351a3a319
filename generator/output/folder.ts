import { randomUUID } from "node:crypto";
import { lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, GeneratorError, messageOf } from "../errors.js";
import { isGenerated } from "./header.js";

/** How an output folder differs from what the generator would write. Paths are relative to the folder. */
export interface Changes {
  /** Files that are missing. */
  readonly added: readonly string[];
  /** Files whose text differs by more than line ends. */
  readonly changed: readonly string[];
  /** Generated files that the config no longer asks for. */
  readonly removed: readonly string[];
  readonly unchanged: readonly string[];
}

/** A file's text without what git or an editor may have done to it: a byte-order mark and CRLF. */
function readText(path: string): string {
  return readFileSync(path, "utf8")
    .replace(/^\uFEFF/, "")
    .replaceAll("\r\n", "\n");
}

/** The TypeScript files below `folder`, leaving out links, hidden folders and packages. */
function sourcesIn(out: string, folder = ""): string[] {
  return readdirSync(join(out, folder), { withFileTypes: true }).flatMap((entry) => {
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    if (entry.isDirectory()) return sourcesIn(out, `${folder}${entry.name}/`);
    return entry.isFile() && entry.name.endsWith(".ts") ? [folder + entry.name] : [];
  });
}

/** Compares `files` with the folder `out`. It throws if a file that the generator did not write is in the way. */
export function compareOutput(out: string, files: ReadonlyMap<string, string>): Changes {
  const changes = {
    added: [] as string[],
    changed: [] as string[],
    removed: [] as string[],
    unchanged: [] as string[],
  };
  const foreign: string[] = [];
  try {
    for (const [path, text] of files) {
      const stats = lstatSync(join(out, path), { throwIfNoEntry: false });
      const old = stats?.isFile() ? readText(join(out, path)) : "";
      if (!stats) changes.added.push(path);
      else if (!isGenerated(path, old)) foreign.push(join(out, path));
      else changes[old === text ? "unchanged" : "changed"].push(path);
    }
    if (lstatSync(out, { throwIfNoEntry: false })) {
      const isLeftOver = (path: string): boolean => !files.has(path) && isGenerated(path, readText(join(out, path)));
      changes.removed = sourcesIn(out).filter(isLeftOver).sort();
    }
  } catch (error) {
    const cause = codeOf(error) === "ENOTDIR" ? "a file stands where a folder must be" : "it cannot be read";
    throw new GeneratorError(`cannot use ${out} as the output folder, since ${cause}: ${messageOf(error)}`);
  }
  if (foreign.length > 0) {
    const list = foreign.map((path) => `\n  ${path}`).join("");
    throw new GeneratorError(
      `rankwise did not write these, and will not overwrite them. Move them, or change "out":${list}`,
    );
  }
  return changes;
}

/** Removes `folder` and then its parents, up to but not including `stop`, for as long as they are empty. */
function pruneFolders(folder: string, stop: string): void {
  for (; folder !== stop && readdirSync(folder).length === 0; folder = dirname(folder)) rmdirSync(folder);
}

/**
 * Applies `changes`, all or nothing. New text is first written beside its place, so that the steps
 * that touch the old output are renames, which a full disk cannot stop and a failure can undo.
 */
export function writeOutput(out: string, files: ReadonlyMap<string, string>, changes: Changes): void {
  const run = randomUUID().slice(0, 8);
  const beside = (path: string, kind: string): string => join(out, `${path}.${run}.${kind}`);
  const written = [...changes.added, ...changes.changed];
  const replaced = [...changes.changed, ...changes.removed];
  const undo: (() => void)[] = [];
  const move = (from: string, to: string): void => {
    renameSync(from, to);
    undo.push(() => renameSync(to, from));
  };
  try {
    for (const path of written) {
      const folder = dirname(join(out, path));
      const firstMade = mkdirSync(folder, { recursive: true });
      if (firstMade !== undefined) undo.push(() => pruneFolders(folder, dirname(firstMade)));
      undo.push(() => rmSync(beside(path, "new"), { force: true }));
      writeFileSync(beside(path, "new"), files.get(path)!, { flag: "wx" });
    }
    for (const path of replaced) move(join(out, path), beside(path, "old"));
    for (const path of written) move(beside(path, "new"), join(out, path));
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw new GeneratorError(`cannot write to ${out}, which is left as it was: ${messageOf(error)}`);
  }
  for (const path of replaced) {
    rmSync(beside(path, "old"));
    pruneFolders(dirname(join(out, path)), out);
  }
}
