// Shards: stored chunks that hold a grid of smaller ones, with an index of where each lies.

import { joined } from "../dynamic/bytes.js";
import { converted } from "../dynamic/results.js";
import type { Pick } from "../dynamic/selection.js";
import { copy } from "../runtime/bulk.js";
import { product } from "../runtime/integer.js";
import type { View } from "../runtime/view.js";
import { blankChunk, chunkOn, elementsOf, type ChunkSpec, type Serialiser } from "./codec.js";
import { CodecFault, invalidSetting, refused } from "./faults.js";
import { cellsOf, shareOf, wholeOf, windowOf } from "./grid.js";
import { codecsOf, extentsOf, type CodecEntry } from "./metadata.js";
import type { Settings } from "./types.js";

/** The way between a chunk and its bytes. */
export interface CodecChain {
  readonly spec: ChunkSpec;
  /** The bytes that it makes, if that is fixed. */
  readonly length: number | undefined;
  /** Whether it has a checksum. */
  readonly isChecked: boolean;
  /** The name of a codec that cannot write. */
  readonly onlyReads: string | undefined;
  /** Set if it does nothing but shard, so that each inner chunk can be read and written alone. */
  readonly shard: Shard | undefined;
  encode(chunk: View): Promise<Uint8Array>;
  decode(bytes: Uint8Array): Promise<View>;
}

export interface Shard {
  readonly inner: CodecChain;
  readonly index: CodecChain;
  readonly isIndexFirst: boolean;
  /** The count of inner chunks along each axis. */
  readonly counts: readonly number[];
}

/** Where an inner chunk lies in its shard. One that was never written has no span. */
export type Span = { readonly offset: number; readonly length: number } | undefined;

const ABSENT = 2n ** 64n - 1n;

/** The number of an inner chunk in the index. */
export const slotOf = ({ counts }: Shard, place: readonly number[]): number =>
  place.reduce((slot, at, axis) => slot * counts[axis]! + at, 0);

export async function spansOf({ index }: Shard, bytes: Uint8Array): Promise<Span[]> {
  const table = elementsOf(await index.decode(bytes)) as BigUint64Array;
  return Array.from({ length: table.length / 2 }, (_, n) => {
    const [offset, length] = [table[2 * n]!, table[2 * n + 1]!];
    return offset === ABSENT && length === ABSENT ? undefined : { offset: Number(offset), length: Number(length) };
  });
}

/** The bytes of each inner chunk. */
export async function piecesOf(shard: Shard, bytes: Uint8Array): Promise<(Uint8Array | undefined)[]> {
  const size = shard.index.length!;
  if (bytes.length < size) throw new CodecFault(`it holds ${bytes.length} bytes, and its index needs ${size}`);
  const spans = await spansOf(shard, shard.isIndexFirst ? bytes.subarray(0, size) : bytes.subarray(-size));
  const [low, high] = shard.isIndexFirst ? [size, bytes.length] : [0, bytes.length - size];
  return spans.map((span) => {
    if (span && (span.offset < low || span.offset + span.length > high))
      throw new CodecFault("its index points outside it");
    return span && bytes.subarray(span.offset, span.offset + span.length);
  });
}

async function shardOf(
  { index, isIndexFirst }: Shard,
  pieces: readonly (Uint8Array | undefined)[],
): Promise<Uint8Array> {
  const table = new BigUint64Array(product(index.spec.shape)).fill(ABSENT);
  let offset = isIndexFirst ? index.length! : 0;
  pieces.forEach((piece, n) => {
    if (piece) table.set([BigInt(offset), BigInt(piece.length)], 2 * n);
    offset += piece?.length ?? 0;
  });
  const [head, body] = [await index.encode(chunkOn(table, index.spec)), pieces.filter((it) => it !== undefined)];
  return joined(isIndexFirst ? [head, ...body] : [...body, head]);
}

/** Copies a selection out of a chunk's bytes. A missing chunk holds its fill value. */
export async function extract(
  chain: CodecChain,
  bytes: Uint8Array | undefined,
  picks: readonly Pick[],
  to: View,
): Promise<void> {
  if (!bytes) to.fill(chain.spec.fill);
  else if (chain.shard) await extractInner(chain.shard, bytes, picks, to);
  else copy(to, windowOf(await chain.decode(bytes), picks));
}

async function extractInner(shard: Shard, bytes: Uint8Array, picks: readonly Pick[], to: View): Promise<void> {
  const pieces = await piecesOf(shard, bytes);
  const [total, cellAt] = cellsOf(picks, shard.inner.spec.shape);
  for (let n = 0; n < total; n++) {
    const cell = cellAt(n);
    await extract(shard.inner, pieces[slotOf(shard, cell.place)], cell.picks, shareOf(to, cell));
  }
}

/** The bytes of a chunk after a selection of it is written. */
export async function patch(
  chain: CodecChain,
  old: Uint8Array | undefined,
  picks: readonly Pick[],
  from: View,
): Promise<Uint8Array> {
  if (chain.shard) return patchInner(chain.shard, old, picks, from);
  if (from.size === product(chain.spec.shape)) return chain.encode(from);
  const chunk = old ? converted(await chain.decode(old)) : blankChunk(chain.spec).fill(chain.spec.fill);
  copy(windowOf(chunk, picks), from);
  return chain.encode(chunk);
}

/** Inner chunks that are not selected keep their bytes. */
async function patchInner(
  shard: Shard,
  old: Uint8Array | undefined,
  picks: readonly Pick[],
  from: View,
): Promise<Uint8Array> {
  const pieces = old ? await piecesOf(shard, old) : [];
  const [total, cellAt] = cellsOf(picks, shard.inner.spec.shape);
  for (let n = 0; n < total; n++) {
    const cell = cellAt(n);
    const slot = slotOf(shard, cell.place);
    pieces[slot] = await patch(shard.inner, pieces[slot], cell.picks, shareOf(from, cell));
  }
  return shardOf(shard, pieces);
}

export async function sharding(
  settings: Settings,
  spec: ChunkSpec,
  chainOf: (codecs: readonly CodecEntry[], spec: ChunkSpec) => Promise<CodecChain>,
): Promise<Serialiser & { shard: Shard }> {
  const { chunk_shape: given, index_location: location = "end" } = settings;
  const shape = extentsOf("inner chunk_shape", given, spec.shape.length);
  const counts = shape.map((extent, axis) => spec.shape[axis]! / extent);
  if (!counts.every(Number.isInteger)) throw invalidSetting("inner chunk_shape", given);
  if (location !== "start" && location !== "end") throw invalidSetting("index_location", location);
  const indexCodecs = codecsOf(settings["index_codecs"]);
  // An index has an axis more than its array, which at rank 8 no class has. Only a transpose could tell it from a list.
  const indexShape = indexCodecs.some(({ name }) => name === "transpose") ? [...counts, 2] : [2 * product(counts)];
  const index = await chainOf(indexCodecs, { dtype: "uint64", shape: indexShape, fill: ABSENT });
  if (index.length === undefined || index.onlyReads)
    throw refused("read", "the index of its shards has no fixed length");
  const inner = await chainOf(codecsOf(settings["codecs"]), { ...spec, shape });
  const shard = { inner, index, counts, isIndexFirst: location === "start" };
  return {
    kind: "serialiser",
    shard,
    encode: (chunk) => patchInner(shard, undefined, wholeOf(spec.shape), chunk),
    async decode(bytes) {
      const chunk = blankChunk(spec);
      await extractInner(shard, bytes, wholeOf(spec.shape), chunk);
      return chunk;
    },
  };
}
