// Moves one block between memory and zarrita. zarrita is only ever given rising slices and dense data,
// since its `set` ignores an offset and mishandles negative strides. Its `get` may give any strides.

import * as zarr from "zarrita";
import { relaid } from "../dynamic/results.js";
import { copy } from "../runtime/bulk.js";
import { dtypes, type TypedArray, type TypedDtype } from "../runtime/dtype.js";
import { invalidArgument, RankwiseTypeError, show } from "../runtime/errors.js";
import type { View } from "../runtime/view.js";
import { blockFor, rising, type Pick } from "../dynamic/selection.js";

export type Stored = zarr.Array<zarr.DataType>;

/** How many chunks are in flight at once. Without a limit, zarrita would hold all of a slice's. */
const CONCURRENCY = 8;

export function dtypeOf(stored: Stored): TypedDtype {
  if (typeof (stored as Partial<Stored> | undefined)?.getChunk !== "function")
    throw invalidArgument("an array that zarrita has opened", stored);
  const dtype = dtypes.find((name) => name === (stored.dtype as string));
  if (dtype) return dtype as TypedDtype;
  throw new RankwiseTypeError(
    "UNSUPPORTED_DTYPE",
    `the store holds ${show(stored.dtype)}; expected integers, float32, float64 or booleans`,
  );
}

function createQueue(): { add(task: () => Promise<void>): void; onIdle(): Promise<void[]> } {
  const tasks: (() => Promise<void>)[] = [];
  let next = 0;
  async function work(): Promise<void> {
    try {
      while (next < tasks.length) await tasks[next++]!();
    } finally {
      next = tasks.length;
    }
  }
  return {
    add: (task) => tasks.push(task),
    async onIdle() {
      // After a failure, nothing may still be writing when the caller hears of it.
      const workers = Array.from({ length: CONCURRENCY }, work);
      await Promise.allSettled(workers);
      return Promise.all(workers);
    },
  };
}

function slicesOf(picks: readonly Pick[]): zarr.Slice[] {
  return picks.map(({ start, count, step }) => zarr.slice(start, start + (count - 1) * step + 1, step));
}

/** Reads what `picks` select, with an axis for each. */
export async function readBlock(
  stored: Stored,
  picks: readonly Pick[],
  signal: AbortSignal | undefined,
): Promise<View> {
  signal?.throwIfAborted();
  const block = blockFor(picks, dtypeOf(stored));
  if (block.size === 0) return block;
  const { data, shape, stride } = await zarr.get(stored, slicesOf(picks), { createQueue, ...(signal && { signal }) });
  const { buffer, byteOffset, length } = data as TypedArray;
  const storage = block.dtype === "bool" ? new Uint8Array(buffer, byteOffset, length) : (data as TypedArray);
  copy(rising(block, picks), relaid(block, { offset: 0, shape, strides: stride }, block.bases, storage));
  return block;
}

/** Writes a view with an axis for each pick. Its elements convert to the stored dtype. */
export async function writeBlock(
  stored: Stored,
  picks: readonly Pick[],
  source: View,
  signal: AbortSignal | undefined,
): Promise<void> {
  signal?.throwIfAborted();
  const block = blockFor(picks, dtypeOf(stored));
  if (block.size === 0) return;
  copy(rising(block, picks), source);
  const storage = block.storage as Uint8Array<ArrayBuffer>;
  const data = block.dtype === "bool" ? new zarr.BoolArray(storage.buffer, 0, storage.length) : storage;
  const chunk = { data, shape: [...block.shape], stride: [...block.strides] };
  await zarr.set(stored as zarr.Array<zarr.DataType, zarr.Mutable>, slicesOf(picks), chunk, {
    createQueue,
    ...(signal && { signal }),
  });
}
