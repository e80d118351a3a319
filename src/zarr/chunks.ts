// Reads and writes the single chunks of a stored array.

import { show } from "../runtime/errors.js";
import { mutable, type Access, type Chunks } from "./access.js";
import { chainOf } from "./chain.js";
import { contextOf } from "./context.js";
import { checkExtended, delegatedChunks, isExtended } from "./delegated.js";
import { hasLongFill } from "./documents.js";
import { onChunk, refused } from "./faults.js";
import { bytesAt, fetcherOf, outerPlaceOf, type PathOf } from "./fetcher.js";
import { fillValueOf } from "./fill-value.js";
import { dtypeOf, metadataOf, type Metadata } from "./metadata.js";
import { ChunkGuard } from "./ordering.js";
import { extract, patch, type CodecChain } from "./shards.js";
import { siteOf } from "./site.js";
import type { Stored } from "./types.js";

/** The way to the stored chunks of an array that has a document. */
interface Route {
  readonly pathOf: PathOf;
  readonly chain: CodecChain;
}

async function routeOf(stored: Stored, { keyOf, chunkShape, fillValue, codecs }: Metadata): Promise<Route> {
  const dtype = dtypeOf(stored);
  const chain = await chainOf(codecs, { dtype, shape: chunkShape, fill: fillValueOf(fillValue, dtype) });
  return { pathOf: (place) => stored.resolve(keyOf(place)).path, chain };
}

/**
 * Has zarrita's `getChunk` take the bytes of this array from us, and gives whether it will. On its own, it verifies no
 * `crc32c`, keeps the index of a shard after a write, and swaps bytes in the store's memory.
 */
function supply(stored: Stored, { pathOf, chain }: Route): boolean {
  const [context, inner] = [contextOf(stored), chain.shard?.inner ?? chain];
  if (!context) return false;
  const fetch = fetcherOf(stored, pathOf, chain.shard, {});
  context.getChunkBytes = (place, options = {}) =>
    onChunk(pathOf(outerPlaceOf(chain.shard, place)), async () => {
      const bytes = await fetch(place, options);
      if (bytes && inner.isChecked) await inner.decode(bytes);
      return bytes?.slice();
    });
  return true;
}

function ownChunks(stored: Stored, route: Route): Chunks {
  const { pathOf, chain } = route;
  const { shard, spec } = chain;
  const inner = shard?.inner ?? chain;

  const read: Access["start"] = (options) => {
    const fetch = fetcherOf(stored, pathOf, shard, options);
    return ({ place, picks }, to) =>
      onChunk(pathOf(outerPlaceOf(shard, place)), async () => extract(inner, await fetch(place, options), picks, to));
  };
  const write: Access["start"] = (options) => (cell, from) => {
    const [key, guard] = [pathOf(cell.place), new ChunkGuard(siteOf(stored), cell.place)];
    const isCovered = cell.picks.every(({ count }, axis) => count === spec.shape[axis]);
    const change = async (): Promise<void> => {
      const bytes = await patch(chain, isCovered ? undefined : await bytesAt(stored, key, options), cell.picks, from);
      await guard.store(async () => mutable(stored).set(key, bytes));
    };
    return guard.change(() => onChunk(key, change), options.signal);
  };

  return {
    reading: () => ({ chunkShape: inner.spec.shape, start: read }),
    writing() {
      mutable(stored);
      if (chain.onlyReads) throw refused("write", `its codec ${show(chain.onlyReads)} can only be read`);
      if (shard) supply(stored, route);
      return { chunkShape: spec.shape, start: write };
    },
  };
}

async function open(stored: Stored, signal: AbortSignal | undefined): Promise<Chunks> {
  const metadata = await metadataOf(stored, signal);
  return metadata ? ownChunks(stored, await routeOf(stored, metadata)) : delegatedChunks(stored);
}

async function openExtended(stored: Stored, signal: AbortSignal | undefined): Promise<Chunks> {
  // The extension may know what to do with a document that we cannot use.
  const metadata = await metadataOf(stored, signal).catch((error: unknown) => {
    signal?.throwIfAborted();
    if (hasLongFill(stored)) throw error;
  });
  if (metadata) {
    checkExtended(stored, metadata);
    const route = await routeOf(stored, metadata).catch(() => undefined);
    if (!(route && supply(stored, route)) && JSON.stringify(metadata.codecs).includes('crc32c"'))
      throw refused("read", "it has an extension, through which its crc32c cannot be verified");
  }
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
