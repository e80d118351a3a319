// Where a kernel's arrays lie in WebAssembly memory for one call.

import { isShared } from "../allocator.js";
import { createMemory, memoryOf, SLACK, type WasmMemory } from "../memory.js";
import { spanOf, type Layout } from "../layout.js";
import type { TypedArray } from "../dtype.js";
import { blockOf, spanOfRows, WHOLE, type Walk } from "./blocks.js";
import type { View } from "../view.js";

export type TypedView = View<unknown, TypedArray>;

/** Elements on typed storage. */
export interface Laid extends Layout {
  readonly storage: TypedArray;
  /** Set if they are dense. */
  readonly order?: unknown;
}

export interface Blocks {
  /** About how large a block is. */
  readonly bytes: number;
  readonly walks: readonly (Walk | null)[];
}

export interface Placement {
  readonly memory: WasmMemory;
  /** The address of each array's first element. */
  readonly addresses: number[];
  /** For each array, the iterations in a block, or `WHOLE`. */
  readonly sizes?: number[];
  /** Set for copies. Swaps the rows of an array that are in the memory for others, and gives the address of its position 0. */
  readonly slide?: (array: number, low: number, high: number) => number;
  /** Brings the results home. */
  readonly finish: () => void;
}

/**
 * The most bytes that one call copies into WebAssembly memory. The memory is made at full size, once,
 * and the system backs only the pages that calls touch. Growing it would slow every typed array in V8.
 */
const SCRATCH_BYTES = 256 * 2 ** 20;

/** What a copy costs, as measured within the caches and beyond them. */
const COPY_NS_PER_BYTE = 0.045;
const FAR_NS_PER_BYTE = 0.09;
const CACHE_BYTES = 16 * 2 ** 20;
const COPY_NS_PER_ARRAY = 600;
/** A block costs less, since one side of its copy is in the cache, and the loop then reads it from there. */
const BLOCK_NS_PER_BYTE = 0.045;
/** Engines copy to and from shared memory a word at a time, which takes this many times as long. */
const SHARED_COPY = 2;
/** An array of fewer blocks is copied whole. */
const MIN_BLOCKS = 16;

/** The caller's own, and the one that threads share. Each is `null` once the engine has refused it. */
const scratches: (WasmMemory | null)[] = [];

function scratchMemory(shared: boolean): WasmMemory | null {
  if (scratches[+shared] === undefined) scratches[+shared] = createMemory(SCRATCH_BYTES, shared) ?? null;
  return scratches[+shared]!;
}

/** Whether no two indices of an array lead to one element. It may miss some layouts where none do. */
export function isOneToOne({ order, shape, strides }: Laid): boolean {
  if (order) return true;
  const axes = strides
    .map((stride, axis) => ({ step: Math.abs(stride), extent: shape[axis]! }))
    .filter(({ extent }) => extent > 1);
  let reach = 0;
  return axes
    .sort((a, b) => a.step - b.step)
    .every(({ step, extent }) => step > reach && (reach += step * (extent - 1)));
}

/** The least that `byCopy` costs for arrays of which these are written. */
export const leastCopyNs = (writes: readonly boolean[]): number =>
  COPY_NS_PER_ARRAY * (writes.length + writes.filter(Boolean).length);

/** Arrays that all lie in one arena stay where they are. */
export function inPlace(arrays: readonly Laid[]): Placement | undefined {
  const buffer = arrays[0]?.storage.buffer;
  const memory = buffer && memoryOf(buffer);
  const isInside = ({ storage }: Laid): boolean =>
    storage.buffer === buffer && storage.byteOffset + storage.byteLength + SLACK <= buffer.byteLength;
  if (!memory || !arrays.every(isInside)) return undefined;
  return {
    memory,
    addresses: arrays.map(({ storage, offset }) => storage.byteOffset + offset * storage.BYTES_PER_ELEMENT),
    finish() {},
  };
}

/**
 * Copies each array's part of its storage in, gaps and all, if that costs fewer nanoseconds than `saving`.
 * No written array may overlap another. One that has a walk may come a block at a time instead, and if it is
 * written, goes home that way too, which cannot be undone.
 */
export function byCopy(
  arrays: readonly Laid[],
  writes: readonly boolean[],
  saving: number,
  blocks?: Blocks,
  shared = false,
): Placement | undefined {
  const widthOf = ({ storage }: Laid): number => storage.BYTES_PER_ELEMENT;
  const bytesOf = (array: Laid, [low, high]: readonly [number, number]): number => (high - low + 1) * widthOf(array);
  const total = arrays.reduce((sum, it) => sum + bytesOf(it, spanOf(it)) + 512, 0);
  let end = 0;
  let cost = 0;
  const parts = arrays.map((array, n) => {
    const [span, walk] = [spanOf(array), blocks?.walks[n]];
    const isLarge = !!walk && bytesOf(array, span) > MIN_BLOCKS * blocks!.bytes;
    const block = isLarge && (walk[2] === 1 || total > SCRATCH_BYTES) ? blockOf(array, walk, blocks!.bytes) : undefined;
    const start = end;
    // An odd number of cache lines lies between arrays, so that those of one size do not fight over cache sets.
    end += (Math.ceil(bytesOf(array, block ? spanOfRows(array, 0, block[1] - 1) : span) / 128) * 2 + 5) * 64;
    const perByte = block
      ? BLOCK_NS_PER_BYTE * (walk![2] || 1)
      : total > CACHE_BYTES
        ? FAR_NS_PER_BYTE
        : COPY_NS_PER_BYTE;
    cost += (COPY_NS_PER_ARRAY + bytesOf(array, span) * perByte * (shared ? SHARED_COPY : 1)) * (writes[n] ? 2 : 1);
    // Copying back would undo what another thread writes meanwhile. A buffer that has shrunk cannot be copied.
    if ((writes[n] && isShared(array.storage.buffer)) || span[1] >= array.storage.length) cost = Infinity;
    return { span, start, size: block?.[0] ?? WHOLE };
  });
  const memory = cost < saving && end <= SCRATCH_BYTES && scratchMemory(shared);
  if (!memory) return undefined;

  const bytes = new Uint8Array(memory.buffer);
  /** The bytes of each array that are in the memory now. */
  const homes: (Uint8Array | undefined)[] = [];
  const goHome = (home: Uint8Array | undefined, n: number): void => {
    if (writes[n]) home?.set(bytes.subarray(parts[n]!.start, parts[n]!.start + home.length));
  };
  /** Gives the address of the array's position 0. */
  function bring(n: number, span: readonly [number, number]): number {
    const array = arrays[n]!;
    const [{ buffer, byteOffset }, before] = [array.storage, span[0] * widthOf(array)];
    goHome(homes[n], n);
    bytes.set((homes[n] = new Uint8Array(buffer, byteOffset + before, bytesOf(array, span))), parts[n]!.start);
    return parts[n]!.start - before;
  }
  return {
    memory,
    addresses: parts.map(({ span, size }, n) =>
      size === WHOLE ? bring(n, span) + arrays[n]!.offset * widthOf(arrays[n]!) : 0,
    ),
    sizes: parts.map(({ size }) => size),
    slide(n, low, high) {
      const [first, last] = [Math.max(low, 0), Math.min(high, arrays[n]!.shape[0]! - 1)];
      return first > last ? 0 : bring(n, spanOfRows(arrays[n]!, first, last));
    },
    finish: () => homes.forEach(goHome),
  };
}

/** Copies the written arrays aside, if that costs fewer nanoseconds than `saving` and they are not shared, and gives what restores them. */
export function backUp(arrays: readonly Laid[], writes: readonly boolean[], saving: number): (() => void) | undefined {
  // Bringing a copy home is what undoes the writes.
  return byCopy(
    arrays.filter((_, n) => writes[n]),
    writes.filter(Boolean),
    2 * saving,
  )?.finish;
}
