// Copies ordinary arrays into WebAssembly memory for one call, whole or in blocks, and writes the results back.

import { spanOf } from "../layout.js";
import { isShared } from "../memory/allocator.js";
import { blockOf, spanOfRows, WHOLE, type Block, type Walk } from "./blocks.js";
import { merge, mergeNs } from "./merge.js";
import type { Laid, Placement } from "./placement.js";
import { KEPT_BYTES, MOST_BYTES, scratchFor } from "./scratch.js";

export interface Blocks {
  /** About how large a block is. */
  readonly bytes: number;
  readonly walks: readonly (Walk | null)[];
}

export interface CopyOptions {
  readonly blocks?: Blocks | undefined;
  /** Whether the memory is one that threads share. */
  readonly shared?: boolean;
  /** Whether it may be larger than the one that is kept. */
  readonly borrows?: boolean;
}

/** What a copy costs, as measured within the caches and beyond them. */
export const COPY_NS_PER_BYTE = 0.045;
export const FAR_NS_PER_BYTE = 0.09;
export const CACHE_BYTES = 16 * 2 ** 20;
const COPY_NS_PER_ARRAY = 600;
/** A block costs less, since one side of its copy is in the cache, and the loop then reads it from there. */
const BLOCK_NS_PER_BYTE = 0.045;
/** What the system takes to back new pages. */
export const FRESH_NS_PER_BYTE = 0.4;
/** Engines copy to and from shared memory a word at a time, which takes this many times as long. */
const SHARED_COPY = 2;
/** An array of fewer blocks is copied whole. */
const MIN_BLOCKS = 16;

type Span = readonly [low: number, high: number];

/** A place in the memory, and what it holds now. */
interface Room {
  readonly start: number;
  span?: Span | undefined;
  /** Set while it has to be written back. */
  original?: Uint8Array | undefined;
  /** What it held at first, if the original is shared. */
  before?: Uint8Array | undefined;
}

const widthOf = ({ storage }: Laid): number => storage.BYTES_PER_ELEMENT;
const bytesOf = (array: Laid, [low, high]: Span): number => (high - low + 1) * widthOf(array);

/** The least that `byCopy` costs for arrays of which these are written. */
export const leastCopyNs = (writes: readonly boolean[]): number =>
  COPY_NS_PER_ARRAY * (writes.length + writes.filter(Boolean).length);

/** The blocks of those arrays that gain by them, or need them. */
function blocksOf(
  arrays: readonly Laid[],
  sizes: readonly number[],
  total: number,
  { bytes, walks }: Blocks,
): (Block | undefined)[] {
  const all = walks.map((walk, n) =>
    walk && sizes[n]! > MIN_BLOCKS * bytes && (walk[2] === 1 || total > KEPT_BYTES)
      ? blockOf(arrays[n]!, walk, bytes)
      : undefined,
  );
  return all.map((it, n) => {
    const group = walks[n]?.[4];
    return group === undefined || walks.every((walk, m) => walk?.[4] !== group || all[m]) ? it : undefined;
  });
}

/**
 * Copies each array's part of its storage in, gaps and all, if that costs fewer nanoseconds than `saving`.
 * No written array may overlap another. One that has a walk may come a block at a time instead, and if it is
 * written, is written back that way too, which cannot be undone.
 */
export function byCopy(
  arrays: readonly Laid[],
  writes: readonly boolean[],
  saving: number,
  { blocks: offered, shared = false, borrows = false }: CopyOptions,
): Placement | undefined {
  const spans = arrays.map(spanOf);
  const sizes = arrays.map((it, n) => bytesOf(it, spans[n]!));
  const total = sizes.reduce((sum, size) => sum + size + 512, 0);
  const blocks = offered && total > MIN_BLOCKS * offered.bytes ? blocksOf(arrays, sizes, total, offered) : [];
  let [end, cost] = [0, 0];
  function roomFor(bytes: number): Room {
    const start = end;
    // An odd number of cache lines lies between rooms, so that those of one size do not fight over cache sets.
    end += (Math.ceil(bytes / 128) * 2 + 5) * 64;
    return { start };
  }
  /** For each array, its own room, and then those of its halo rows. */
  const rooms = arrays.map((array, n): Room[] => {
    const [block, size, walk] = [blocks[n], sizes[n]!, offered?.walks[n]];
    const passes = (block && walk![2]) || 1;
    const perByte = block ? BLOCK_NS_PER_BYTE : total > CACHE_BYTES ? FAR_NS_PER_BYTE : COPY_NS_PER_BYTE;
    cost += (COPY_NS_PER_ARRAY + passes * size * perByte * (shared ? SHARED_COPY : 1)) * (writes[n] ? 2 : 1);
    if (writes[n] && isShared(array.storage.buffer)) cost += passes * mergeNs(size, widthOf(array));
    // A buffer that has shrunk cannot be copied.
    if (spans[n]![1] >= array.storage.length) cost = Infinity;
    if (!block) return [roomFor(size)];
    const rows = [block.rows, ...Array<number>(walk![3] ?? 0).fill(block.haloRows)];
    return rows.map((count) => roomFor(bytesOf(array, spanOfRows(array, 0, count - 1))));
  });
  if (end > KEPT_BYTES) cost += borrows && end <= MOST_BYTES ? end * FRESH_NS_PER_BYTE : Infinity;
  const memory = cost < saving && scratchFor(end, shared);
  if (!memory) return undefined;

  const bytes = new Uint8Array(memory.buffer);
  function writeBack(n: number): void {
    const room = rooms[n]![0]!;
    const { start, original, before } = room;
    if (!original) return;
    if (before) merge(original, before, bytes.subarray(start), widthOf(arrays[n]!));
    else original.set(bytes.subarray(start, start + original.length));
    room.original = undefined;
  }
  /** The address of the array's position 0. */
  const originOf = (n: number, { start, span }: Room): number => start - span![0] * widthOf(arrays[n]!);
  function bring(n: number, room: Room, span: Span, isWritten: boolean): number {
    const array = arrays[n]!;
    const { buffer, byteOffset } = array.storage;
    writeBack(n);
    const original = new Uint8Array(buffer, byteOffset + span[0] * widthOf(array), bytesOf(array, span));
    bytes.set(original, room.start);
    if (isWritten) {
      for (const stale of rooms[n]!) stale.span = undefined;
      room.original = original;
      if (isShared(buffer)) room.before = bytes.slice(room.start, room.start + original.length);
    }
    room.span = span;
    return originOf(n, room);
  }
  return {
    memory,
    origins: rooms.map(([room], n) => (blocks[n] ? n : bring(n, room!, spans[n]!, writes[n]!))),
    sizes: blocks.map((it) => it?.iterations ?? WHOLE),
    slide(n, low, high, slot = 0, isWritten = writes[n]!) {
      const [array, room] = [arrays[n]!, rooms[n]![slot]!];
      const most = array.shape[0]! - 1;
      const [first, last] = [Math.max(low, 0), Math.min(high, most)];
      if (first > last) return 0;
      const span = spanOfRows(array, first, last);
      if (slot === 0) return bring(n, room, span, !!isWritten);
      if (room.span && room.span[0] <= span[0] && span[1] <= room.span[1]) return originOf(n, room);
      return bring(n, room, spanOfRows(array, first, Math.min(first + blocks[n]!.haloRows - 1, most)), false);
    },
    finish: () => arrays.forEach((_, n) => writeBack(n)),
  };
}

/** Copies the written arrays aside, if that costs fewer nanoseconds than `saving`, and gives what restores them. None may be shared. */
export function backUp(arrays: readonly Laid[], writes: readonly boolean[], saving: number): (() => void) | undefined {
  const written = arrays.filter((_, n) => writes[n]);
  // Writing a copy back is what undoes the writes.
  return byCopy(written, writes.filter(Boolean), 2 * saving, { borrows: true })?.finish;
}
