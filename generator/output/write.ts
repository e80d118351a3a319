// Brings an output folder up to date. A run may be killed at any step, and another may be at work beside it.

import { randomUUID } from "node:crypto";
import { copyFileSync, mkdirSync, renameSync, rmdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, GeneratorError, messageOf } from "../errors.js";
import { compareOutput, filesIn, readText, unlessGone, type Changes } from "./folder.js";
import { mayStartGenerated } from "./header.js";

/** A temporary file, with the process that made it. */
const TEMPORARY = /\.(?:ts|c)\.(\d+)-[\da-f]{8}\.(?:new|old)$/;
/** No run keeps a temporary file for this long, so its process number has gone to another. */
const STALE_MS = 60_000;
/** The folders that the generator makes. */
const FOLDERS = ["classes", "kernels", "named", "native"];
/** How often a run starts again, when another has taken a folder or a file from under it. */
const ATTEMPTS = 5;

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Removes `folder` and then its parents, up to but not including `stop`, for as long as they are empty. */
function pruneFolders(folder: string, stop: string): void {
  try {
    for (; folder !== stop; folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // It is in use, or already gone.
  }
}

/** Removes the temporary files and empty folders of runs that were killed. */
function sweep(out: string): void {
  for (const path of filesIn(out).map((it) => join(out, it))) {
    const [isTemporary, pid] = TEMPORARY.exec(path) ?? [];
    if (!isTemporary || !mayStartGenerated(readText(path) ?? "")) continue;
    const age = Date.now() - (unlessGone(() => statSync(path).mtimeMs) ?? 0);
    if (isRunning(Number(pid)) && age < STALE_MS) continue;
    rmSync(path, { force: true });
    pruneFolders(dirname(path), out);
  }
  for (const folder of FOLDERS) pruneFolders(join(out, folder), out);
}

/**
 * Applies `changes`, all or nothing. New text, and a copy of the old, is first written beside its place. So each step
 * that touches the output is one rename or removal, which a full disk cannot stop and a failure can undo.
 */
function apply(out: string, files: ReadonlyMap<string, string>, { added, changed, removed }: Changes): void {
  const run = `${process.pid}-${randomUUID().slice(0, 8)}`;
  const beside = (path: string, kind: "new" | "old"): string => join(out, `${path}.${run}.${kind}`);
  const [written, replaced] = [
    [...added, ...changed],
    [...changed, ...removed],
  ];
  const made: [folder: string, stop: string][] = [];
  const done: string[] = [];
  let isApplied = false;
  try {
    for (const path of written) {
      const folder = dirname(join(out, path));
      const first = mkdirSync(folder, { recursive: true });
      if (first !== undefined) made.unshift([folder, dirname(first)]);
      writeFileSync(beside(path, "new"), files.get(path)!, { flag: "wx" });
    }
    for (const path of replaced) unlessGone(() => copyFileSync(join(out, path), beside(path, "old")));
    for (const path of [...written, ...removed]) {
      if (files.has(path)) renameSync(beside(path, "new"), join(out, path));
      else rmSync(join(out, path), { force: true });
      done.push(path);
    }
    isApplied = true;
  } catch (error) {
    for (const path of done) {
      if (added.includes(path)) rmSync(join(out, path), { force: true });
      else unlessGone(() => renameSync(beside(path, "old"), join(out, path)));
    }
    throw error;
  } finally {
    for (const path of [...written, ...removed])
      for (const kind of ["new", "old"] as const) rmSync(beside(path, kind), { force: true });
    if (isApplied) for (const path of removed) pruneFolders(dirname(join(out, path)), out);
    else for (const [folder, stop] of made) pruneFolders(folder, stop);
  }
}

/** Makes the folder `out` hold `files`, and says what that changed. */
export function writeOutput(out: string, files: ReadonlyMap<string, string>): Changes {
  for (let attempt = 1; ; attempt++) {
    const changes = compareOutput(out, files);
    try {
      sweep(out);
      apply(out, files, changes);
      return changes;
    } catch (error) {
      if (codeOf(error) !== "ENOENT" || attempt === ATTEMPTS)
        throw new GeneratorError(`cannot write to ${out}, which is left as it was: ${messageOf(error)}`);
    }
  }
}
