// Reads and writes the single chunks of a stored array.

import * as zarr from "zarrita";
import { bytesOf } from "../dynamic/bytes.js";
import { copy } from "../runtime/bulk.js";
import { invalidArgument, show } from "../runtime/errors.js";
import type { View } from "../runtime/view.js";
import { chainOf } from "./chain.js";
import { fromZarrita, toZarrita, type ChunkSpec } from "./codec.js";
import { onChunk, refused } from "./faults.js";
import { fillValueOf } from "./fill-value.js";
import { windowOf, type Cell } from "./grid.js";
import { dtypeOf, metadataOf, type Metadata, type Stored } from "./metadata.js";
import { openShard, type ShardReader } from "./shard-reader.js";
import { extract, patch, slotOf, type Chain } from "./shards.js";

/** Moves the elements of one cell between the store and a view of them. */
export type Transfer = (cell: Cell, view: View) => Promise<void>;

/** A grid of chunks, and the way to make a transfer for one call. */
export interface Access {
  readonly chunkShape: readonly number[];
  start(options: { signal?: AbortSignal }): Transfer;
}

interface Chunks {
  reading(): Access;
  /** It throws for an array that cannot be written. */
  writing(): Access;
}

/** How many shards a call keeps the index of, or where ranges will not do, all the bytes. */
const OPEN_SHARDS = 8;

/** The latest write to each chunk of a store. Writes that share a chunk take turns, or one would undo the other. */
const turns = new WeakMap<object, Map<string, Promise<unknown>>>();

async function inTurn(store: object, key: string, write: () => Promise<unknown>): Promise<void> {
  const latest = turns.get(store) ?? new Map<string, Promise<unknown>>();
  const turn = (latest.get(key) ?? Promise.resolve()).then(write, write);
  turns.set(store, latest.set(key, turn));
  await turn.finally(() => latest.get(key) === turn && latest.delete(key));
}

function mutable({ store }: Stored): zarr.Mutable {
  if (typeof (store as Partial<zarr.Mutable>).set !== "function")
    throw invalidArgument("a store that can be written", store);
  return store as zarr.Mutable;
}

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
      if (chain.onlyReads) throw refused("write", `its codec ${show(chain.onlyReads)} would change the values`);
      return { chunkShape: spec.shape, start: write };
    },
  };
}

/** The chunks as `getChunk` gives them, for an array without a document, or one that an extension serves. */
function delegatedChunks(stored: Stored): Chunks {
  const spec: ChunkSpec = { dtype: dtypeOf(stored), shape: stored.chunks, fill: 0 };
  const read: Access["start"] = (options) => (cell, to) =>
    onChunk(cell.place.join(), async () => {
      copy(to, windowOf(fromZarrita(await stored.getChunk(cell.place, options), spec), cell.picks));
    });
  const write: Access["start"] = (options) => (cell, from) => {
    const slices = cell.picks.map(({ start, count, step }, axis) => {
      const first = cell.place[axis]! * spec.shape[axis]! + start;
      return zarr.slice(first, first + (count - 1) * step + 1, step);
    });
    const array = stored as zarr.Array<zarr.DataType, zarr.Mutable>;
    return inTurn(stored.store, stored.path + cell.place.join(), () =>
      zarr.set(array, slices, toZarrita(from), options),
    );
  };
  return {
    reading: () => ({ chunkShape: spec.shape, start: read }),
    writing: () => (mutable(stored), { chunkShape: spec.shape, start: write }),
  };
}

/** Whether an extension or a subclass has a `getChunk` of its own. */
function isExtended(stored: Stored): boolean {
  const prototype = Object.getPrototypeOf(stored) as object;
  const isSubclass = !Object.hasOwn(prototype, "attrs");
  return Object.hasOwn(stored, "getChunk") || (isSubclass && Object.hasOwn(prototype, "getChunk"));
}

const opened = new WeakMap<Stored, Chunks>();

async function open(stored: Stored, isDelegated: boolean, signal: AbortSignal | undefined): Promise<Chunks> {
  const metadata = !isDelegated && (await metadataOf(stored, signal));
  if (!metadata) return delegatedChunks(stored);
  const dtype = dtypeOf(stored);
  const spec = { dtype, shape: metadata.chunkShape, fill: fillValueOf(metadata.fillValue, dtype) };
  return ownChunks(stored, metadata, await chainOf(metadata.codecs, spec));
}

/** Decides from the metadata alone how an array is read or written, or refuses to. */
export async function accessTo(stored: Stored, way: keyof Chunks, signal: AbortSignal | undefined): Promise<Access> {
  signal?.throwIfAborted();
  const isDelegated = way === "reading" && isExtended(stored);
  const chunks = (!isDelegated && opened.get(stored)) || (await open(stored, isDelegated, signal));
  if (!isDelegated) opened.set(stored, chunks);
  return chunks[way]();
}
