// What every way to an array's chunks shares.

import type * as zarr from "zarrita";
import { invalidArgument } from "../runtime/errors.js";
import type { View } from "../runtime/view.js";
import type { Cell } from "./grid.js";
import type { Stored } from "./metadata.js";

/** Moves the elements of one cell between the store and a view of them. */
export type Transfer = (cell: Cell, view: View) => Promise<void>;

/** A grid of chunks, and the way to make a transfer for one call. */
export interface Access {
  readonly chunkShape: readonly number[];
  start(options: { signal?: AbortSignal }): Transfer;
}

export interface Chunks {
  reading(): Access;
  /** It throws for an array that cannot be written. */
  writing(): Access;
}

/** The latest write to each chunk of a store. Writes that share a chunk take turns, or one would undo the other. */
const turns = new WeakMap<object, Map<string, Promise<unknown>>>();

export async function inTurn(store: object, key: string, write: () => Promise<unknown>): Promise<void> {
  const latest = turns.get(store) ?? new Map<string, Promise<unknown>>();
  const turn = (latest.get(key) ?? Promise.resolve()).then(write, write);
  turns.set(store, latest.set(key, turn));
  await turn.finally(() => latest.get(key) === turn && latest.delete(key));
}

export function mutable({ store }: Stored): zarr.Mutable {
  if (typeof (store as Partial<zarr.Mutable>).set !== "function")
    throw invalidArgument("a store that can be written", store);
  return store as zarr.Mutable;
}
