// Keeps calls from undoing each other's writes, or reading half of one.

import type { Pick } from "../dynamic/selection.js";
import { Turns, type Relation } from "../dynamic/turns.js";
import { builtIn } from "../runtime/native/node.js";
import { FileLock } from "./file-lock.js";
import { areApart, type Site } from "./site.js";
import { withWebLock } from "./web-lock.js";

const relateSites = (later: Site, earlier: Site): Relation =>
  later.name === earlier.name ? "replaces" : areApart(later, earlier) ? "apart" : "waits";

/** A change reads a chunk and stores it again. Only the storing keeps readers out. */
const [changes, storings] = [/* @__PURE__ */ new Turns(relateSites), /* @__PURE__ */ new Turns(relateSites)];

/** The latest storings, as a ring, and how many there have been. */
const RING = 1024;
const latest: { site: Site; key: string }[] = [];
let stamp = 0;

/** When a chunk was fetched: by this thread's count of storings, and by the state of its file, if that is settled. */
export interface Moment {
  readonly stamp: number;
  readonly version: string | undefined;
}

/** One stored chunk or shard. */
export class ChunkGuard {
  private readonly site: Site;
  private readonly key: string;
  /** In a folder, what keeps other threads and processes out. It is taken before a turn to store. */
  private readonly lock: FileLock | undefined;

  /** `path` is the chunk's in the store. */
  constructor(site: Site, place: readonly number[], path?: string) {
    [this.site, this.key] = [site, `${site.layout} ${place.join()}`];
    if (site.root !== undefined)
      this.lock = new FileLock(site.name, place, path && builtIn("path").join(site.root, path));
  }

  /** Changes take turns, or one would undo the other. */
  change(action: () => Promise<void>, signal: AbortSignal | undefined): Promise<void> {
    const { key, site, lock } = this;
    return changes.take(key, site, () =>
      lock
        ? lock.hold(action, signal)
        : site.kind === "map"
          ? action()
          : withWebLock(`${site.path} ${key}`, action, signal),
    );
  }

  store(action: () => Promise<unknown>): Promise<unknown> {
    return storings.take(this.key, this.site, () => {
      latest[stamp++ % RING] = { site: this.site, key: this.key };
      return action();
    });
  }

  /** Whether it may have been stored since a `read` gave this stamp. */
  private hasChanged(since: number): boolean {
    if (stamp - since > RING) return true;
    for (let n = since; n < stamp; n++) {
      const { site, key } = latest[n % RING]!;
      if (key === this.key && !areApart(site, this.site)) return true;
    }
    return false;
  }

  /** Whether what was fetched at one moment still holds at a later one. */
  isCurrent(earlier: Moment, { version }: Moment): boolean {
    return version !== undefined && version === earlier.version && !this.hasChanged(earlier.stamp);
  }

  /** Fetches what no write has cut into. */
  read<Result>(fetch: (moment: Moment) => Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
    const under = (version: string | undefined): Promise<Result> =>
      this.readInThread((stamp) => fetch({ stamp, version }));
    return this.lock ? this.lock.read(under, signal) : under("");
  }

  /** Fetches without holding anyone up. If the chunk was stored meanwhile, it fetches again, in a turn of its own. */
  private async readInThread<Result>(fetch: (stamp: number) => Promise<Result>): Promise<Result> {
    if (!storings.isBusy(this.key, this.site)) {
      const since = stamp;
      const attempt = fetch(since);
      await Promise.allSettled([attempt]);
      if (!this.hasChanged(since)) return attempt;
    }
    return storings.take(this.key, this.site, () => fetch(stamp));
  }
}

const lastOf = ({ start, count, step }: Pick): number => start + (count - 1) * step;

const writes = /* @__PURE__ */ new Turns<readonly Pick[]>((later, earlier) =>
  later.every((it, axis) => it.start <= lastOf(earlier[axis] ?? it) && lastOf(it) >= (earlier[axis] ?? it).start)
    ? "waits"
    : "apart",
);

/** Writes to one array that may share an element happen in the order of their calls. */
export const inCallOrder = (site: Site, picks: readonly Pick[], write: () => Promise<void>): Promise<void> =>
  writes.take(site.name, picks, write);
