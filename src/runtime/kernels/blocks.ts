// Passes the rows of a large array through WebAssembly memory a block at a time.

import { spanOf, type Layout } from "../layout.js";
import type { TypedArray } from "../dtype.js";

/** How a module walks the first axis of an array. */
export type Walk = readonly [
  /** The rows by which one iteration advances, and how many more it touches. */
  rowStride: number,
  halo: number,
  /** How often it goes over them, or 0 for any number of times. */
  passes: number,
  /** How many other rows a border reads at once. */
  haloSlots?: number,
  /** Arrays that change places have one number. They come in blocks all together, or not at all. */
  group?: number,
];

/** A module takes this as the size of a block, where an array is whole in its memory. */
export const WHOLE = 2 ** 29;

/** Blocks are multiples of this many iterations, which leaves vectors no rest. */
const GRAIN = 16;
/** A halo row, which a border reads from far away, brings those after it along, up to this share of a block's bytes. */
const HALO_SHARE = 1 / 16;

export interface Block {
  readonly iterations: number;
  /** The most rows that they touch, and that come with a halo row. */
  readonly rows: number;
  readonly haloRows: number;
}

/** The first and the last position of some rows. */
export function spanOfRows({ offset, shape, strides }: Layout, low: number, high: number): [number, number] {
  return spanOf({ offset: offset + low * strides[0]!, shape: shape.with(0, high - low + 1), strides });
}

/** A block of about `bytes`. There is none if rows interleave. */
export function blockOf(
  array: Layout & { storage: TypedArray },
  [rowStride, halo]: Walk,
  bytes: number,
): Block | undefined {
  const [[low, high], stride] = [spanOfRows(array, 0, 0), Math.abs(array.strides[0]!)];
  const fitting = bytes / (stride * array.storage.BYTES_PER_ELEMENT);
  const iterations = GRAIN * Math.ceil(fitting / (GRAIN * rowStride));
  const rows = (iterations - 1) * rowStride + halo + 1;
  const haloRows = Math.ceil(fitting * HALO_SHARE);
  return high - low < stride && 4 * rows <= array.shape[0]! ? { iterations, rows, haloRows } : undefined;
}
