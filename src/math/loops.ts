// What the generated inner loops are, and the little that they call. See `BlockVisitor` for their blocks.

import type { AnyStorage, Dtype } from "../runtime/dtype.js";

type Block = [at: readonly number[], down: readonly number[], step: readonly number[], rows: number, columns: number];
type ByDtype<Loop> = { readonly [D in Dtype]?: Loop };

export type ElementwiseLoop = (storages: readonly AnyStorage[], ...block: Block) => void;
export type ElementwiseLoops = ByDtype<ElementwiseLoop>;

/** One entry for each element of a reduction's result. */
export interface FoldState {
  readonly totals: Float64Array | bigint[];
  /** What rounding has taken from each sum. */
  readonly carries: Float64Array;
  /** The means that squares are measured from. */
  readonly centres: Float64Array;
}
export type FoldLoops = ByDtype<(storage: AnyStorage, state: FoldState, ...block: Block) => void>;

/** The best value so far for each element of the result, and its place in index order. */
export interface SearchState {
  readonly values: Float64Array | bigint[];
  readonly places: Float64Array;
  readonly skipNaN: boolean;
}
export type SearchLoops = ByDtype<(storage: AnyStorage, state: SearchState, ...block: Block) => void>;

export type GatherLoops = ByDtype<
  (to: AnyStorage, from: AnyStorage, offsets: readonly number[], toAlong: number, ...block: Block) => void
>;

/** Adds to a sum, and keeps the exact rounding error in its carry (Knuth's two-sum). */
export function accumulate(totals: Float64Array, carries: Float64Array, at: number, value: number): void {
  const old = totals[at]!;
  const total = (totals[at] = old + value);
  const added = total - old;
  carries[at]! += old - (total - added) + (value - added);
}

/** A sum with its carry. Once the sum is infinite, the carry means nothing. */
export function settled(total: number, carry: number): number {
  return Number.isFinite(carry) ? total + carry : total;
}

export const square = (value: number): number => value * value;
export const smaller = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);
