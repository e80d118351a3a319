// Reads and writes the single chunks of a stored array.

import type * as zarr from "zarrita";
import { bytesOf } from "../dynamic/bytes.js";
import { show } from "../runtime/errors.js";
import { inTurn, mutable, type Access, type Chunks } from "./access.js";
import { chainOf } from "./chain.js";
import { checkExtended, delegatedChunks, isExtended } from "./delegated.js";
import { onChunk, refused } from "./faults.js";
import { fillValueOf } from "./fill-value.js";
import { dtypeOf, metadataOf, type Metadata, type Stored } from "./metadata.js";
import { openShard, type ShardReader } from "./shard-reader.js";
import { extract, patch, slotOf, type Chain } from "./shards.js";

/** How many shards a call keeps the index of, or where ranges will not do, all the bytes. */
const OPEN_SHARDS = 8;

function ownChunks(stored: Stored, { keyOf }: Metadata, chain: Chain): Chunks {
  const { store } = stored;
  const { shard, spec } = chain;
  const pathOf = (place: readonly number[]): zarr.AbsolutePath => stored.resolve(keyOf(place)).path;
  async function get(key: zarr.AbsolutePath, options: { signal?: AbortSignal }): Promise<Uint8Array | undefined> {
    const bytes = await store.get(key, options);
    return bytes && bytesOf(bytes);
  }

  const plain: Access["start"] = (options) => (cell, to) => {
    const key = pathOf(cell.place);
    return onChunk(key, async () => extract(chain, await get(key, options), cell.picks, to));
  };
  const sharded: Access["start"] = (options) => {
    const readers = new Map<string, Promise<ShardReader>>();
    return ({ place, picks }, to) => {
      const { counts, inner } = shard!;
      const key = pathOf(place.map((at, axis) => Math.floor(at / counts[axis]!)));
      const reader = readers.get(key) ?? openShard(store, key, shard!, options);
      if (readers.set(key, reader).size > OPEN_SHARDS) readers.delete(readers.keys().next().value!);
      const slot = slotOf(
        shard!,
        place.map((at, axis) => at % counts[axis]!),
      );
      return onChunk(key, async () => extract(inner, await (await reader)(slot), picks, to));
    };
  };
  const write: Access["start"] = (options) => (cell, from) => {
    const key = pathOf(cell.place);
    const isCovered = cell.picks.every(({ count }, axis) => count === spec.shape[axis]);
    const change = async (): Promise<void> => {
      const bytes = await patch(chain, isCovered ? undefined : await get(key, options), cell.picks, from);
      await mutable(stored).set(key, bytes);
    };
    return inTurn(store, key, () => onChunk(key, change));
  };

  return {
    reading: () => ({ chunkShape: (shard?.inner ?? chain).spec.shape, start: shard ? sharded : plain }),
    writing() {
      mutable(stored);
      if (chain.onlyReads) throw refused("write", `its codec ${show(chain.onlyReads)} can only be read`);
      return { chunkShape: spec.shape, start: write };
    },
  };
}

async function open(stored: Stored, signal: AbortSignal | undefined): Promise<Chunks> {
  const metadata = await metadataOf(stored, signal);
  if (!metadata) return delegatedChunks(stored);
  const dtype = dtypeOf(stored);
  const spec = { dtype, shape: metadata.chunkShape, fill: fillValueOf(metadata.fillValue, dtype) };
  return ownChunks(stored, metadata, await chainOf(metadata.codecs, spec));
}

async function openExtended(stored: Stored, signal: AbortSignal | undefined): Promise<Chunks> {
  // The extension may know what to do with a document that we cannot use.
  const metadata = await metadataOf(stored, signal).catch(() => signal?.throwIfAborted());
  if (metadata) checkExtended(stored, metadata);
  return delegatedChunks(stored);
}

const [opened, openedExtended] = [new WeakMap<Stored, Chunks>(), new WeakMap<Stored, Chunks>()];

/** Decides from the metadata alone how an array is read or written, or refuses to. */
export async function accessTo(stored: Stored, way: keyof Chunks, signal: AbortSignal | undefined): Promise<Access> {
  signal?.throwIfAborted();
  const [known, make] = way === "reading" && isExtended(stored) ? [openedExtended, openExtended] : [opened, open];
  const chunks = known.get(stored) ?? (await make(stored, signal));
  known.set(stored, chunks);
  return chunks[way]();
}
