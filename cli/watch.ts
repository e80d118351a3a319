import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const INTERVAL_MS = 200;

function stampOf(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
}

/**
 * Calls `work` now, and again whenever the files that `inputs` lists change, appear or go. It polls,
 * since that also works with editors that save by renaming, and on mounted and network folders.
 */
export async function watch(inputs: () => readonly string[], work: () => Promise<unknown>): Promise<never> {
  const stamps = (): Map<string, string> => new Map(inputs().map((file) => [file, stampOf(file)]));
  for (;;) {
    const before = stamps();
    await work();
    // The work may have found more inputs. A known one that changed meanwhile keeps its older stamp.
    const seen = new Map([...stamps(), ...before]);
    do await sleep(INTERVAL_MS);
    while ([...seen].every(([file, stamp]) => stampOf(file) === stamp) && inputs().every((file) => seen.has(file)));
  }
}
