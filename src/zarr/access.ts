// What every way to an array's chunks shares.

import type * as zarr from "zarrita";
import { invalidArgument } from "../runtime/errors.js";
import type { View } from "../runtime/view.js";
import type { Cell } from "./grid.js";
import type { Stored } from "./types.js";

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

export function mutable({ store }: Stored): zarr.Mutable {
  if (typeof (store as Partial<zarr.Mutable>).set !== "function")
    throw invalidArgument("a store that can be written", store);
  return store as zarr.Mutable;
}
