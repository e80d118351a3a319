// Fetches inner chunks of a shard by their ranges, where the store can be trusted to tell a shard that is cut short.

import type * as zarr from "zarrita";
import { bytesOf } from "../dynamic/bytes.js";
import { CodecFault } from "./faults.js";
import { piecesOf, spansOf, type Shard, type Span } from "./shards.js";

/** Gives the bytes of the inner chunk with this number. */
export type ShardReader = (slot: number, options: { signal?: AbortSignal }) => Promise<Uint8Array | undefined>;

type Fetch = (
  range: Parameters<NonNullable<zarr.Readable["getRange"]>>[1],
  options?: { signal?: AbortSignal },
) => Promise<Uint8Array | undefined>;

/** How many bytes are compared to find where a shard ends. */
const TAIL = 32;

/** Whether a shard ends where its index says. A store may fill a range past the end with zeros. */
async function endsAsIndexed(fetch: Fetch, spans: readonly Span[]): Promise<boolean> {
  const end = spans.reduce((most, span) => Math.max(most, span ? span.offset + span.length : 0), 0);
  const length = Math.min(TAIL, end);
  if (end === 0) return true;
  const [claimed, actual] = await Promise.all([
    fetch({ offset: end - length, length }),
    fetch({ suffixLength: length }),
  ]);
  return claimed?.length === length && claimed.some(Boolean) && claimed.every((byte, n) => byte === actual?.[n]);
}

async function byRanges(fetch: Fetch, shard: Shard): Promise<ShardReader | undefined> {
  const length = shard.index.length!;
  const index = await fetch(shard.isIndexFirst ? { offset: 0, length } : { suffixLength: length });
  if (!index) return () => Promise.resolve(undefined);
  const spans = await spansOf(shard, index);
  if (shard.isIndexFirst && !(await endsAsIndexed(fetch, spans))) return undefined;
  return async (slot, options) => {
    const span = spans[slot];
    const bytes = span && (await fetch(span, options));
    if (span && bytes?.length !== span.length) throw new CodecFault("its index points outside it");
    return bytes;
  };
}

export async function openShard(
  store: zarr.Readable,
  key: zarr.AbsolutePath,
  shard: Shard,
  options: { signal?: AbortSignal },
): Promise<ShardReader> {
  const fetch: Fetch = async (range, own = options) => {
    const bytes = await store.getRange!(key, range, own);
    return bytes && bytesOf(bytes);
  };
  // Whatever goes wrong with ranges, the whole shard tells what it is.
  const reader = store.getRange && shard.index.isChecked && (await byRanges(fetch, shard).catch(() => undefined));
  if (reader) return reader;
  options.signal?.throwIfAborted();
  const bytes = await store.get(key, options);
  const pieces = bytes ? await piecesOf(shard, bytesOf(bytes)) : [];
  return (slot) => Promise.resolve(pieces[slot]);
}
