import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const INTERVAL_MS = 200;

function fingerprint(files: readonly string[]): string {
  const stamp = (file: string): string => {
    const stats = statSync(file, { throwIfNoEntry: false });
    return `${file} ${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
  };
  return files.map(stamp).join("\n");
}

/**
 * Calls `work` now, and again whenever the files that `inputs` lists change, appear or go. It polls,
 * since that also works with editors that save by renaming, and on mounted and network folders.
 */
export async function watch(inputs: () => readonly string[], work: () => Promise<unknown>): Promise<never> {
  for (let seen: string | undefined; ; await sleep(INTERVAL_MS)) {
    const now = fingerprint(inputs());
    if (now !== seen) await work();
    seen = now;
  }
}
