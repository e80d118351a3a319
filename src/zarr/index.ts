import type * as zarr from "zarrita";
import { withAxis } from "../dynamic/results.js";
import { checkConvertible, copy } from "../runtime/bulk.js";
import type { ElementOf, NpyDtype } from "../runtime/dtype.js";
import { invalidArgument, RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { checkFunction } from "../runtime/factories.js";
import { sameList } from "../runtime/layout.js";
import { optionsReader } from "../runtime/options.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, type View } from "../runtime/view.js";
import {
  blockFor,
  finished,
  picksOf,
  rising,
  shapeOf,
  type Loaded,
  type RankOfSlice,
  type Selectors,
} from "../dynamic/selection.js";
import type { Transfer } from "./access.js";
import { accessTo } from "./chunks.js";
import { cellsOf } from "./grid.js";
import { dtypeOf } from "./metadata.js";
import { inCallOrder } from "./ordering.js";
import { siteOf } from "./site.js";
import { checkHeld } from "./source.js";
import { transferAll } from "./transfer.js";
import type { Stored } from "./types.js";

/** The dtypes that a stored array may have. zarrita's `is` narrows them. */
type DtypeIn<D> = Extract<D, NpyDtype>;

/** The options of reading and writing. */
export interface ZarrOptions {
  /** Stops the work between chunks, and rejects with its reason. */
  readonly signal?: AbortSignal | undefined;
  /** Called after each chunk, with the count of those done and of all. */
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

/** The options of {@link walkZarr}. A chunk is done when the loop has finished with its block. */
export type WalkOptions = ZarrOptions;

const FOREIGN = { abortsignal: "signal", out: "", progress: "onProgress" };
const readOptions = /* @__PURE__ */ optionsReader(["signal", "onProgress"], FOREIGN);

function optionsOf(options: WalkOptions | undefined): WalkOptions {
  const { signal, onProgress } = readOptions(options);
  if (signal && typeof signal.throwIfAborted !== "function") throw invalidArgument("an AbortSignal as signal", signal);
  if (onProgress) checkFunction(onProgress);
  return { signal, onProgress };
}

/**
 * Reads a slice of a stored array into a new array.
 * @param selectors One for each axis, as for `slice`.
 * @throws RangeError for a selector outside its axis, or a damaged chunk; TypeError for a dtype or a codec that is not supported.
 * @example
 * const stored = await zarr.create(zarr.root(new Map()), { shape: [4, 6], chunkShape: [2, 3], dtype: "int32" });
 * (await readZarr(stored, [range(), 0])).shape; // [4]
 */
export function readZarr<D extends zarr.DataType, const Given extends Selectors>(
  stored: zarr.Array<D>,
  selectors: Given,
  options?: ZarrOptions,
): Promise<Loaded<Given, DtypeIn<D>>>;
export async function readZarr(stored: Stored, selectors: unknown, options?: ZarrOptions): Promise<unknown> {
  const dtype = dtypeOf(stored);
  const picks = picksOf(stored.shape, selectors);
  const { signal, onProgress } = optionsOf(options);
  const reading = await accessTo(stored, "reading", signal);
  const block = blockFor(picks, dtype);
  await transferAll(block, picks, reading.chunkShape, reading.start(signal ? { signal } : {}), { signal, onProgress });
  return finished(block, picks);
}

/**
 * Writes a view to a slice of a stored array, by position. A float is rounded to the stored dtype, and any other value must fit it.
 * Chunks are written one by one, so a failure of the store, or an abort, leaves some written.
 * @throws RangeError for a source of another shape; TypeError for a value that does not fit, or a store or a codec that cannot write; and as `readZarr` does.
 * @example
 * const stored = await zarr.create(zarr.root(new Map()), { shape: [4, 6], chunkShape: [2, 3], dtype: "int32" });
 * await writeZarr(stored, [range(), 0], Array1D.from([1, 2, 3, 4]));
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
  checkHeld(source, dtype);
  const { signal, onProgress } = optionsOf(options);
  // The copy is made before the first wait, so the caller may change the source at once.
  const block = blockFor(picks, dtype);
  copy(
    block,
    picks.reduce((view, { isDropped }, axis) => (isDropped ? withAxis(view, axis) : view), source),
  );
  await inCallOrder(siteOf(stored), picks, async () => {
    const writing = await accessTo(stored, "writing", signal);
    await transferAll(block, picks, writing.chunkShape, writing.start(signal ? { signal } : {}), {
      signal,
      onProgress,
    });
  });
}

/**
 * Reads a slice one stored chunk at a time, so that memory holds only that. Each block is a new array,
 * whose bases are its place in the slice.
 * @throws as `readZarr` does.
 * @example
 * const stored = await zarr.create(zarr.root(new Map()), { shape: [4, 6], chunkShape: [2, 3], dtype: "int32" });
 * for await (const block of walkZarr(stored, [range(), range()])) console.log(block.bases);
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
  const dtype = dtypeOf(stored);
  const { signal, onProgress } = optionsOf(options);
  const picks = picksOf(stored.shape, selectors);
  if (shapeOf(picks).length === 0)
    throw new RankwiseTypeError("RANK_MISMATCH", "a walk needs a range among its selectors, got only numbers");
  const reading = await accessTo(stored, "reading", signal);
  const [total, cellAt] = cellsOf(picks, reading.chunkShape);
  const start = (): Transfer => reading.start(signal ? { signal } : {});
  // A transfer remembers the indices of shards, which another thread could outdate while the loop waits for it.
  const lasting = "set" in stored.store ? undefined : start();
  for (let done = 0; done < total;) {
    signal?.throwIfAborted();
    const cell = cellAt(done);
    const block = blockFor(cell.picks, dtype);
    await (lasting ?? start())(cell, rising(block, picks));
    const bases = picks.flatMap(({ count, isDropped, isReversed }, axis) =>
      isDropped ? [] : isReversed ? count - cell.before[axis]! - cell.picks[axis]!.count : cell.before[axis]!,
    );
    yield (finished(block, cell.picks) as View).reindex(bases);
    done++;
    onProgress?.(done, total);
  }
}
