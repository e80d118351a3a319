// Fetches the bytes of single chunks, be they stored alone or in shards.

import type * as zarr from "zarrita";
import { bytesOf } from "../dynamic/bytes.js";
import { ChunkGuard, type Moment } from "./ordering.js";
import { openShard, type ShardReader } from "./shard-reader.js";
import { slotOf, type Shard } from "./shards.js";
import { siteOf } from "./site.js";
import type { Stored } from "./types.js";

export interface FetchOptions {
  signal?: AbortSignal;
}

/** Gives nothing for a chunk that was never written. */
export type Fetcher = (place: readonly number[], options: FetchOptions) => Promise<Uint8Array | undefined>;

export type PathOf = (place: readonly number[]) => zarr.AbsolutePath;

/** How many shards a fetcher keeps the index of, or where ranges will not do, all the bytes. */
const OPEN_SHARDS = 8;

export async function bytesAt(
  { store }: Stored,
  key: zarr.AbsolutePath,
  options: FetchOptions,
): Promise<Uint8Array | undefined> {
  const bytes = await store.get(key, options);
  return bytes && bytesOf(bytes);
}

/** The place of the shard that holds an inner chunk. */
export const outerPlaceOf = (shard: Shard | undefined, place: readonly number[]): readonly number[] =>
  shard ? place.map((at, axis) => Math.floor(at / shard.counts[axis]!)) : place;

/** The index of a shard serves several chunks, so it is fetched with `shared`. */
export function fetcherOf(stored: Stored, pathOf: PathOf, shard: Shard | undefined, shared: FetchOptions): Fetcher {
  const site = siteOf(stored);
  if (!shard)
    return (place, options) => {
      const key = pathOf(place);
      return new ChunkGuard(site, place, key).read(() => bytesAt(stored, key, options), options.signal);
    };
  const opened = new Map<string, { reader: Promise<ShardReader>; moment: Moment }>();

  function readerOf(key: zarr.AbsolutePath, guard: ChunkGuard, moment: Moment): Promise<ShardReader> {
    const known = opened.get(key);
    const reader =
      known && guard.isCurrent(known.moment, moment) ? known.reader : openShard(stored.store, key, shard!, shared);
    if (opened.set(key, { reader, moment }).size > OPEN_SHARDS) opened.delete(opened.keys().next().value!);
    reader.catch(() => opened.delete(key));
    return reader;
  }

  return (place, options) => {
    const outer = outerPlaceOf(shard, place);
    const key = pathOf(outer);
    const [guard, inner] = [new ChunkGuard(site, outer, key), place.map((at, axis) => at % shard.counts[axis]!)];
    return guard.read(
      async (moment) => (await readerOf(key, guard, moment))(slotOf(shard, inner), options),
      options.signal,
    );
  };
}
