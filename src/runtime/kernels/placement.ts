// Where a kernel's arrays lie in WebAssembly memory for one call.

import { isShared } from "../allocator.js";
import { createMemory, memoryOf, SLACK, type WasmMemory } from "../memory.js";
import { spanOf, type Layout } from "../layout.js";
import type { TypedArray } from "../dtype.js";
import type { View } from "../view.js";

export type TypedView = View<unknown, TypedArray>;

/** Elements on typed storage. */
export interface Laid extends Layout {
  readonly storage: TypedArray;
}

export interface Placement {
  readonly memory: WasmMemory;
  /** The address of each array's first element. */
  readonly addresses: number[];
  /** Brings the results home. */
  readonly finish: () => void;
}

/**
 * The most bytes that one call copies into WebAssembly memory. The memory is made at full size, once,
 * and the system backs only the pages that calls touch. Growing it would slow every typed array in V8.
 */
const SCRATCH_BYTES = 256 * 2 ** 20;

/** What a copy costs, as measured beyond the caches. */
const COPY_NS_PER_BYTE = 0.045;
const COPY_NS_PER_ARRAY = 300;

/** `null` once the engine has refused it. */
let scratch: WasmMemory | null | undefined;

function scratchMemory(): WasmMemory | null {
  if (scratch === undefined) scratch = createMemory(SCRATCH_BYTES) ?? null;
  return scratch;
}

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
 * No written array may overlap another.
 */
export function byCopy(arrays: readonly Laid[], writes: readonly boolean[], saving: number): Placement | undefined {
  let end = 0;
  let cost = 0;
  const parts = arrays.map((array, n) => {
    const { storage, offset } = array;
    const [low, high] = spanOf(array);
    const width = storage.BYTES_PER_ELEMENT;
    const [start, length] = [end, (high - low + 1) * width];
    // An odd number of cache lines lies between arrays, so that those of one size do not fight over cache sets.
    end += (Math.ceil(length / 128) * 2 + 5) * 64;
    cost += (COPY_NS_PER_ARRAY + length * COPY_NS_PER_BYTE) * (writes[n] ? 2 : 1);
    // Copying back would undo what another thread writes meanwhile. A buffer that has shrunk cannot be copied.
    if ((writes[n] && isShared(storage.buffer)) || high >= storage.length) cost = Infinity;
    return { storage, start, length, from: storage.byteOffset + low * width, address: start + (offset - low) * width };
  });
  const memory = cost < saving && end <= SCRATCH_BYTES && scratchMemory();
  if (!memory) return undefined;

  const bytes = new Uint8Array(memory.buffer);
  const homes = parts.map(({ storage, from, length }) => new Uint8Array(storage.buffer, from, length));
  parts.forEach(({ start }, n) => bytes.set(homes[n]!, start));
  return {
    memory,
    addresses: parts.map(({ address }) => address),
    finish: () =>
      parts.forEach(({ start, length }, n) => writes[n] && homes[n]!.set(bytes.subarray(start, start + length))),
  };
}

/** Copies arrays aside, if that costs fewer nanoseconds than `saving`, and gives what restores them. */
export function backUp(arrays: readonly Laid[], saving: number): (() => void) | undefined {
  // Bringing a copy home is what undoes the writes.
  return byCopy(
    arrays,
    arrays.map(() => true),
    2 * saving,
  )?.finish;
}
