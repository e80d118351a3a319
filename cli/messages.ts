// What the command prints.

import { join, relative } from "node:path";
import type { KernelReport } from "../generator/kernels/report.js";
import type { Changes } from "../generator/output/folder.js";

export function isUpToDate({ added, changed, removed }: Changes): boolean {
  return added.length + changed.length + removed.length === 0;
}

/** What a run did to the output folder, or with `check` would do. */
export function describeChanges(folder: string, changes: Changes, check: boolean): string {
  const { added, changed, removed, unchanged } = changes;
  const out = relative(".", folder) || ".";
  if (isUpToDate(changes)) return `${out} is up to date.`;
  if (!check)
    return `${out}: ${added.length + changed.length} written, ${removed.length} removed, ${unchanged.length} unchanged.`;
  const lines = (state: string, paths: readonly string[]): string[] =>
    paths.map((path) => `  ${state} ${join(out, path)}`);
  const list = [...lines("missing  ", added), ...lines("differs  ", changed), ...lines("left over", removed)];
  return [`${out} is out of date. Run "rankwise generate".`, ...list].join("\n");
}

/** Why a function was not compiled; with `explain`, also what became of each loop of one that was. */
export function describeKernel({ file, name, line, compiled, notes }: KernelReport, explain: boolean): string[] {
  const path = relative(".", file);
  if (!compiled) return notes.map((note) => `${path}:${note.line}: ${name} runs as written: ${note.text}`);
  return explain
    ? [`${path}:${line}: ${name} is compiled`, ...notes.map((note) => `  line ${note.line}: ${note.text}`)]
    : [];
}
