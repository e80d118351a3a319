// Keeps threads and processes from each other at one chunk of a folder, with proper-lockfile.

import type { Stats } from "node:fs";
import { builtIn } from "../runtime/native/node.js";

/** A lock that has not been renewed for so many milliseconds was left by a process that died. */
const STALE = 20_000;
/** A file's times are coarse, so for so many milliseconds after a write they may not show the next. */
const TICK = 20;

const codeOf = (error: unknown): unknown => (error as { code?: unknown } | undefined)?.code;
const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 1 + 10 * Math.random()));
const statusOf = (path: string): Stats | undefined =>
  process.getBuiltinModule("fs").statSync(path, { throwIfNoEntry: false });

let loading: Promise<typeof import("#lockfile") | undefined> | undefined;

/** An ES bundle without `require` cannot load it. */
const library = (): NonNullable<typeof loading> =>
  (loading ??= import("#lockfile").then(
    (it) => it.default,
    (error: unknown) =>
      void process.emitWarning(
        `rankwise/zarr cannot keep other threads and processes from its chunks: keep proper-lockfile out of the bundle (${String(error)})`,
      ),
  ));

export class FileLock {
  /** The lock is a folder of this name, with `.lock` after it. */
  private readonly name: string;
  private readonly file: string | undefined;

  /** `file` holds the chunk, if that is known. */
  constructor(folder: string, place: readonly number[], file: string | undefined) {
    [this.name, this.file] = [builtIn("path").join(folder, `.rankwise-${place.join("-")}`), file];
  }

  async hold<Result>(action: () => Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
    const lockfile = await library();
    if (!lockfile) return action();
    let loss: Error | undefined;
    const options = { realpath: false, stale: STALE, onCompromised: (error: Error) => void (loss = error) };
    for (; ; await pause()) {
      signal?.throwIfAborted();
      const release = await lockfile.lock(this.name, options).catch((error: unknown) => {
        if (codeOf(error) !== "ELOCKED") throw error;
      });
      if (!release) continue;
      const attempt = action();
      await Promise.allSettled([attempt]);
      if (!loss) return (await release(), attempt);
      const problem = `another process took ${this.name}.lock while this thread stood still for ${STALE / 1000} s`;
      throw Object.assign(new Error(`${problem}: repeat the call`, { cause: loss }), { code: codeOf(loss) });
    }
  }

  /** What any write changes. It gives nothing during a write, or just after one. */
  private version(): string | undefined {
    const lock = statusOf(`${this.name}.lock`);
    if (lock && lock.mtimeMs > Date.now() - STALE) return undefined;
    const status = this.file === undefined ? undefined : statusOf(this.file);
    if (!status) return "";
    return Math.abs(Date.now() - status.ctimeMs) < TICK ? undefined : `${status.ino} ${status.size} ${status.ctimeMs}`;
  }

  /**
   * Fetches what no write has cut into. It takes the lock only if one comes between, and without the right to, waits.
   * What was fetched under a `version` is good while that lasts.
   */
  async read<Result>(
    fetch: (version: string | undefined) => Promise<Result>,
    signal: AbortSignal | undefined,
  ): Promise<Result> {
    for (; ; await pause()) {
      const version = this.version();
      if (version !== undefined) {
        const attempt = fetch(version);
        await Promise.allSettled([attempt]);
        if (this.version() === version) return attempt;
      }
      let isHeld = false;
      try {
        return await this.hold(() => ((isHeld = true), fetch(undefined)), signal);
      } catch (error) {
        if (isHeld || !["EACCES", "EPERM", "EROFS", "ENOSPC", "EDQUOT"].includes(codeOf(error) as string)) throw error;
      }
    }
  }
}
