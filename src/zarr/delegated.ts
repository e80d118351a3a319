// Chunks as `getChunk` gives them: for an array without a document, or one that an extension serves.

import * as zarr from "zarrita";
import { copy } from "../runtime/bulk.js";
import { widthOf } from "../runtime/dtype-table.js";
import type { TypedDtype } from "../runtime/dtype.js";
import { show } from "../runtime/errors.js";
import type { View } from "../runtime/view.js";
import { mutable, type Access, type Chunks } from "./access.js";
import { fromZarrita, toZarrita, type ZarritaChunk } from "./codec.js";
import { CodecFault, onChunk, refused } from "./faults.js";
import { fillValueOf } from "./fill-value.js";
import { windowOf } from "./grid.js";
import { codecsOf, dtypeCoded, dtypeOf, type CodecEntry, type Metadata } from "./metadata.js";
import { ChunkGuard } from "./ordering.js";
import { siteOf } from "./site.js";
import type { Stored } from "./types.js";

/** Whether an extension or a subclass has a `getChunk` of its own. */
export function isExtended(stored: Stored): boolean {
  let owners = 0;
  for (let it: object | null = stored; it; it = Object.getPrototypeOf(it) as object | null)
    if (Object.hasOwn(it, "getChunk")) owners++;
  return owners > 1 || Object.hasOwn(stored, "getChunk");
}

/** The first codec from which zarrita would make wrong values, and no error. */
function misreadCodec(codecs: readonly CodecEntry[], dtype: TypedDtype): string | undefined {
  const width = widthOf(dtype);
  for (const [n, { name, configuration }] of codecs.entries()) {
    if (name === "sharding_indexed")
      return codecs.length > 1 ? name : misreadCodec(codecsOf(configuration["codecs"]), dtype);
    const { astype, dtype: own, elementsize } = configuration;
    if (name === "numcodecs.delta" && dtypeCoded(astype ?? own ?? dtype) !== dtypeCoded(own ?? dtype)) return "delta";
    if (name === "numcodecs.shuffle" && (elementsize ?? width) !== width) return "shuffle";
    if (name === "transpose" && codecs.slice(0, n).some((it) => it.name === name)) return name;
  }
  return undefined;
}

/** An extension may pass on what zarrita decodes, so this refuses what zarrita misreads. */
export function checkExtended(stored: Stored, { codecs, fillValue }: Metadata): void {
  const dtype = dtypeOf(stored);
  const codec = misreadCodec(codecs, dtype);
  if (codec) throw refused("read", `it has an extension, and zarrita misreads its codec ${show(codec)}`);
  if (typeof fillValue !== "string") return;
  const theirs = typeof stored.fillValue === "string" ? Number(stored.fillValue) : stored.fillValue;
  if (!Object.is(theirs, fillValueOf(fillValue, dtype)))
    throw refused("read", "it has an extension, and zarrita misreads its fill_value");
}

export function delegatedChunks(stored: Stored): Chunks {
  const [dtype, chunkShape] = [dtypeOf(stored), stored.chunks];

  function viewOf(chunk: ZarritaChunk, place: readonly number[]): View {
    // An extension may end a chunk where the array does.
    const shape = chunkShape.map((extent, axis) => {
      const given = chunk.shape[axis]!;
      return given >= Math.min(extent, stored.shape[axis]! - place[axis]! * extent) ? given : extent;
    });
    const view = fromZarrita(chunk, { dtype, shape, fill: 0 });
    // An extension may also give a window on more elements, but from zarrita they are a chunk that is too long.
    if (chunk.data.length > view.size && !isExtended(stored))
      throw new CodecFault(`it has ${chunk.data.length} elements, expected ${view.size}`);
    return view;
  }
  const read: Access["start"] = (options) => (cell, to) =>
    onChunk(cell.place.join(), async () => {
      const get = (): Promise<ZarritaChunk> => stored.getChunk(cell.place, options);
      // Behind an extension, the bytes are guarded where they are fetched.
      const chunk = await (isExtended(stored)
        ? get()
        : new ChunkGuard(siteOf(stored), cell.place).read(get, options.signal));
      copy(to, windowOf(viewOf(chunk, cell.place), cell.picks));
    });

  /** `set` changes the elements that `getChunk` gives, and stores their whole buffer. So it is given a copy. */
  const copying = zarr.defineArrayExtension(() => ({
    async getChunk(place, options) {
      const chunk = await stored.getChunk(place, options);
      const elements = (viewOf(chunk, place).storage as Uint8Array).slice();
      return { ...chunk, data: dtype === "bool" ? new zarr.BoolArray(elements.buffer) : elements };
    },
  }));
  const write: Access["start"] = (options) => (cell, from) => {
    const slices = cell.picks.map(({ start, count, step }, axis) => {
      const first = cell.place[axis]! * chunkShape[axis]! + start;
      return zarr.slice(first, first + (count - 1) * step + 1, step);
    });
    const array = copying(stored) as zarr.Array<zarr.DataType, zarr.Mutable>;
    const guard = new ChunkGuard(siteOf(stored), cell.place);
    const set = (): Promise<void> => zarr.set(array, slices, toZarrita(from), options);
    return guard.change(() => onChunk(cell.place.join(), async () => void (await guard.store(set))), options.signal);
  };
  return {
    reading: () => ({ chunkShape, start: read }),
    writing: () => (mutable(stored), { chunkShape, start: write }),
  };
}
