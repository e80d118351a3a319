import { statSync, type Stats } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const INTERVAL_MS = 200;

function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    // A file stands where a folder should, or a folder may not be read.
    return undefined;
  }
}

/** Unlike the time of the last write, that of the last change cannot be set back. */
function stampOf(file: string): string {
  const stats = statOf(file);
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
}

/**
 * Calls `work` now, and again whenever the files that `inputs` lists change, appear or go. It polls,
 * since that also works with editors that save by renaming, and on mounted and network folders.
 * `work` gives the files that it found in its way.
 */
export async function watch(inputs: () => readonly string[], work: () => Promise<readonly string[]>): Promise<never> {
  const stamps = (): Map<string, string> => new Map(inputs().map((file) => [file, stampOf(file)]));
  for (;;) {
    const [before, start] = [stamps(), Date.now()];
    const found = await work();
    // The work may have found more inputs. One that changed, appeared or went meanwhile must not count as seen.
    const isOld = (file: string): boolean => (statOf(file)?.ctimeMs ?? (found.includes(file) ? start : 0)) < start;
    const seen = new Map([...[...stamps()].filter(([file]) => isOld(file)), ...before]);
    do await sleep(INTERVAL_MS);
    while ([...seen].every(([file, stamp]) => stampOf(file) === stamp) && inputs().every((file) => seen.has(file)));
  }
}
