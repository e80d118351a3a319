import type * as zarr from "zarrita";
import type { NpyDtype } from "../dynamic/content.js";
import { withAxis } from "../dynamic/results.js";
import { checkConvertible } from "../runtime/bulk.js";
import type { ElementOf } from "../runtime/dtype.js";
import { optionsOf, RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { product } from "../runtime/integer.js";
import { sameList } from "../runtime/layout.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, type View } from "../runtime/view.js";
import {
  finished,
  picksOf,
  shapeOf,
  type Loaded,
  type Pick,
  type RankOfSlice,
  type Selectors,
} from "../dynamic/selection.js";
import { dtypeOf, readBlock, writeBlock, type Stored } from "./transfer.js";

/** The dtypes that a stored array may have. zarrita's `is` narrows them. */
type DtypeIn<D> = Extract<D, NpyDtype>;

/** The options of reading and writing. */
export interface ZarrOptions {
  /** Stops the work between chunks, and rejects with its reason. */
  readonly signal?: AbortSignal | undefined;
}

/** The options of {@link walkZarr}. */
export interface WalkOptions extends ZarrOptions {
  /** Called when the loop has finished with a block, with the count of those done and of all. */
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

/**
 * Reads a slice of a stored array into a new array.
 * @param selectors One for each axis, as for `slice`.
 */
export function readZarr<D extends zarr.DataType, const Given extends Selectors>(
  stored: zarr.Array<D>,
  selectors: Given,
  options?: ZarrOptions,
): Promise<Loaded<Given, DtypeIn<D>>>;
export async function readZarr(stored: Stored, selectors: unknown, options?: ZarrOptions): Promise<unknown> {
  dtypeOf(stored);
  const picks = picksOf(stored.shape, selectors);
  return finished(await readBlock(stored, picks, optionsOf(options).signal), picks);
}

/**
 * Writes a view to a slice of a stored array, by position. Number dtypes convert as in `assign`.
 * Chunks are written one by one, so a failure of the store, or an abort, leaves some written.
 */
export function writeZarr<D extends zarr.DataType, const Given extends Selectors>(
  stored: zarr.Array<D, zarr.Mutable>,
  selectors: Given,
  source: AnyView<NoInfer<ElementOf<DtypeIn<D>>>> & { readonly rank: NoInfer<RankOfSlice<Given>> },
  options?: ZarrOptions,
): Promise<void>;
export async function writeZarr(
  stored: Stored,
  selectors: unknown,
  source: unknown,
  options?: ZarrOptions,
): Promise<void> {
  const dtype = dtypeOf(stored);
  const picks = picksOf(stored.shape, selectors);
  checkView(source);
  if (!sameList(source.shape, shapeOf(picks))) {
    throw new RankwiseRangeError(
      "SHAPE_MISMATCH",
      `cannot write shape ${show(source.shape)} to a slice of ${show(shapeOf(picks))}`,
    );
  }
  checkConvertible(source, dtype);
  const whole = picks.reduce((view, { isDropped }, axis) => (isDropped ? withAxis(view, axis) : view), source);
  await writeBlock(stored, picks, whole, optionsOf(options).signal);
}

/** A pick, cut where chunks of this extent end. Each piece has its first index in the slice, and they come in that order. */
function piecesOf(pick: Pick, chunk: number): (Pick & { readonly base: number })[] {
  const pieces = [];
  for (let done = 0; done < pick.count;) {
    const start = pick.start + done * pick.step;
    const count = Math.min(pick.count - done, Math.ceil((chunk - (start % chunk)) / pick.step));
    pieces.push({ ...pick, start, count, base: pick.isReversed ? pick.count - done - count : done });
    done += count;
  }
  return pick.isReversed ? pieces.reverse() : pieces;
}

/**
 * Reads a slice one stored chunk at a time, so that memory holds only that. Each block is a new array,
 * whose bases are its place in the slice.
 */
export function walkZarr<D extends zarr.DataType, const Given extends Selectors>(
  stored: zarr.Array<D>,
  selectors: Given,
  options?: WalkOptions,
): AsyncGenerator<Loaded<Given, DtypeIn<D>>, void>;
export async function* walkZarr(
  stored: Stored,
  selectors: unknown,
  options?: WalkOptions,
): AsyncGenerator<unknown, void> {
  dtypeOf(stored);
  const { signal, onProgress } = optionsOf(options);
  const picks = picksOf(stored.shape, selectors);
  if (shapeOf(picks).length === 0)
    throw new RankwiseTypeError("RANK_MISMATCH", "a walk needs a range among its selectors, got only numbers");
  const pieces = picks.map((pick, axis) => piecesOf(pick, stored.chunks[axis]!));
  const counts = pieces.map(({ length }) => length);
  const total = product(counts);
  for (let done = 0; done < total;) {
    const chosen = pieces.map((list, axis) => list[Math.floor(done / product(counts.slice(axis + 1))) % list.length]!);
    const block = finished(await readBlock(stored, chosen, signal), chosen) as View;
    yield block.reindex(chosen.flatMap(({ base, isDropped }) => (isDropped ? [] : base)));
    done++;
    onProgress?.(done, total);
  }
}
