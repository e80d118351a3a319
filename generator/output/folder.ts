import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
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

/** The fault that the user's files stand where generated ones must. */
export class InTheWay extends GeneratorError {
  readonly paths: readonly string[];

  constructor(paths: readonly string[]) {
    const list = paths.map((path) => `\n  ${path}`).join("");
    super(`rankwise did not write these, and will not overwrite them. Move them, or change "out":${list}`);
    this.paths = paths;
  }
}

/** What `action` gives, unless its file or folder is not there. Another run may be removing it. */
export function unlessGone<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
    return undefined;
  }
}

/** A file's text without what git or an editor may have done to it: a byte-order mark and CRLF. */
export function readText(path: string): string | undefined {
  return unlessGone(() => readFileSync(path, "utf8"))
    ?.replace(/^\uFEFF/, "")
    .replaceAll("\r\n", "\n");
}

/** The files below `folder`, leaving out links, hidden folders and packages. */
export function filesIn(out: string, folder = ""): string[] {
  return (unlessGone(() => readdirSync(join(out, folder), { withFileTypes: true })) ?? []).flatMap((entry) => {
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    if (entry.isDirectory()) return filesIn(out, `${folder}${entry.name}/`);
    return entry.isFile() ? [folder + entry.name] : [];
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
      if (!stats || old === undefined) changes.added.push(path);
      else if (!isGenerated(path, old)) foreign.push(join(out, path));
      else changes[old === text ? "unchanged" : "changed"].push(path);
    }
    const isLeftOver = (path: string): boolean =>
      /\.(ts|c)$/.test(path) && !files.has(path) && isGenerated(path, readText(join(out, path)) ?? "");
    changes.removed = filesIn(out).filter(isLeftOver).sort();
  } catch (error) {
    const cause = codeOf(error) === "ENOTDIR" ? "a file stands where a folder must be" : "it cannot be read";
    throw new GeneratorError(`cannot use ${out} as the output folder, since ${cause}: ${messageOf(error)}`);
  }
  if (foreign.length > 0) throw new InTheWay(foreign);
  return changes;
}
