// Where a path leads, and the order of the calls on one file.

import { readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { Turns } from "../../dynamic/turns.js";
import { invalidArgument } from "../../runtime/errors.js";

/** The most links that Linux follows. */
const MAX_LINKS = 40;

export function pathOf(given: string | URL): string {
  if (typeof given !== "string" && typeof (given as Partial<URL> | undefined)?.href !== "string")
    throw invalidArgument("a path or a file URL", given);
  return typeof given === "string" ? given : fileURLToPath(given);
}

/** A path that a change of the working directory leaves alone. `resolve` would drop a `..` that follows a link. */
export const anchored = (path: string): string => (isAbsolute(path) || !path ? path : process.cwd() + sep + path);

/** Where a path leads, through links, even if nothing is there yet. */
export function targetOf(path: string): string {
  let target = anchored(path);
  try {
    for (let links = 0; links < MAX_LINKS && !target.endsWith(sep); links++) {
      const folder = realpathSync.native(dirname(target));
      target = folder + sep + basename(target);
      const link = readlinkSync(target);
      target = isAbsolute(link) ? link : folder + sep + link;
    }
  } catch {
    // It is no link. Opening it tells what else is wrong.
  }
  return target;
}

type Use = "load" | "save";

const turns = new Turns<Use>((later, earlier) =>
  later === "save" ? "replaces" : earlier === "save" ? "waits" : "apart",
);

/** Saves to a file, and loads from it, happen in the order of their calls. Some file systems ignore case. */
export const inTurn = <Result>(target: string, use: Use, action: () => Promise<Result>): Promise<Result> =>
  turns.take(target.toLowerCase(), use, action);
