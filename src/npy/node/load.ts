import { open, type FileHandle } from "node:fs/promises";
import { part, asStrided } from "../../dynamic/results.js";
import { blockFor, finished, picksOf, rising, type Loaded, type Selectors } from "../../dynamic/selection.js";
import { copy } from "../../runtime/bulk.js";
import type { ElementOf, TypedArray, TypedDtype, NpyDtype } from "../../runtime/dtype.js";
import { ADOPT, checkArrayClass } from "../../runtime/factories.js";
import { denseLayout } from "../../runtime/layout.js";
import { allocate } from "../../runtime/memory/allocator.js";
import type { Asserted, DtypeArgument, StorageAsserted } from "../../runtime/option-types.js";
import type { ArrayClass, InstanceKind, InstanceOf } from "../../runtime/types.js";
import type { View } from "../../runtime/view.js";
import { pairFor, type ComplexOf, type PartDtype } from "../complex.js";
import { decode } from "../decode.js";
import { checkFile } from "../descr.js";
import { headerSpan, readHeader, type Header } from "../header.js";
import { invalidFile } from "../literal.js";
import { readNpz, type Npz, type ReadNpzOptions } from "../npz.js";
import { dtypeToRead, type NpyInfo } from "../read.js";
import { anchored, inTurn, pathOf, targetOf } from "./paths.js";

/** The most bytes of one read or write. */
export const PIECE = 1 << 22;
/** A gap that is no longer than a page costs the disk nothing to read. */
const PAGE = 4096;

async function fillFrom(file: FileHandle, position: number, bytes: Uint8Array): Promise<Uint8Array> {
  for (let done = 0; done < bytes.length;) {
    const { bytesRead } = await file.read(bytes, done, Math.min(PIECE, bytes.length - done), position + done);
    if (bytesRead === 0) throw invalidFile("it was cut short while it was being read");
    done += bytesRead;
  }
  return bytes;
}

async function withFile<Result>(
  path: string | URL,
  use: (file: FileHandle, size: number) => Promise<Result>,
): Promise<Result> {
  const given = pathOf(path);
  const own = anchored(given);
  return inTurn(targetOf(own), "load", async () => {
    // An error should name the path as it was given, unless that now leads elsewhere.
    const file = await open(anchored(given) === own ? given : own);
    try {
      return await use(file, (await file.stat()).size);
    } finally {
      await file.close();
    }
  });
}

function withHeader<Result>(
  path: string | URL,
  use: (file: FileHandle, header: Header) => Result | Promise<Result>,
  takesComplex = false,
): Promise<Result> {
  return withFile(path, async (file, size) => {
    const start = (length: number): Promise<Uint8Array> => fillFrom(file, 0, new Uint8Array(Math.min(length, size)));
    const [, end] = headerSpan(await start(12));
    return use(file, readHeader(await start(end), size, takesComplex));
  });
}

/**
 * The dtype, shape and order of a `.npy` file. It reads only the header.
 * @throws RangeError if the file is damaged; the system's error if the file cannot be read.
 * @example
 * await saveNpy("grid.npy", Array2D.from([[1, 2], [3, 4]]));
 * (await inspectNpyFile("grid.npy")).shape; // [2, 2]
 */
export function inspectNpyFile(path: string | URL): Promise<NpyInfo> {
  return withHeader(path, (_, { dtype, shape, order }) => ({ dtype, shape, order }));
}

/**
 * Reads a `.npy` file of any size as an instance of `Class`, as `readNpy` does.
 * @param dtype Asserts the dtype, and never converts.
 * @throws TypeError for another rank or dtype; RangeError if the file is damaged; the system's error if the file cannot be read.
 * @example
 * await saveNpy("grid.npy", Array2D.from([[1, 2], [3, 4]]));
 * (await loadNpy("grid.npy", Array2D, "float64")).get(1, 0); // 3
 */
export function loadNpy<Kind extends InstanceKind, D extends TypedDtype = NpyDtype, const Named = never>(
  path: string | URL,
  Class: ArrayClass<Kind>,
  ...dtype: DtypeArgument<Named, D>
): Promise<
  NoInfer<InstanceOf<Kind, ElementOf<Asserted<Named, D, NpyDtype>>, StorageAsserted<Named, D, NpyDtype, ArrayBuffer>>>
>;
export function loadNpy(path: string | URL, Class: unknown, asked?: TypedDtype): Promise<unknown> {
  return withHeader(path, async (file, header) => {
    checkArrayClass(Class);
    const dtype = dtypeToRead(header, Class, asked);
    const { width, dataStart, dataLength } = header;
    const data = allocate(dtype, dataLength / width) as Uint8Array;
    const buffer = new Uint8Array(Math.min(PIECE, dataLength));
    for (let done = 0; done < dataLength; done += PIECE) {
      const bytes = await fillFrom(file, dataStart + done, buffer.subarray(0, dataLength - done));
      data.set(decode(bytes, header) as Uint8Array, done / width);
    }
    return Class[ADOPT](data, header.shape, dtype, header.order);
  });
}

/**
 * Reads a `.npy` file of complex numbers, of any size, as `readNpyComplex` does.
 * @throws TypeError for another rank or dtype; RangeError if the file is damaged; the system's error if the file cannot be read.
 * @example
 * await saveNpy("z.npy", { re: Array1D.from([1]), im: Array1D.from([2]) });
 * (await loadNpyComplex("z.npy", Array1D)).im.get(0); // 2
 */
export function loadNpyComplex<Kind extends InstanceKind, D extends PartDtype = PartDtype, const Named = never>(
  path: string | URL,
  Class: ArrayClass<Kind>,
  ...dtype: DtypeArgument<Named, D>
): Promise<NoInfer<ComplexOf<Kind, D, Named>>>;
export function loadNpyComplex(path: string | URL, Class: unknown, asked?: PartDtype): Promise<unknown> {
  async function read(file: FileHandle, header: Header): Promise<unknown> {
    const [[put, finish], { dataStart, dataLength }] = [pairFor(header, Class, asked), header];
    const buffer = new Uint8Array(Math.min(PIECE, dataLength));
    for (let done = 0; done < dataLength; done += PIECE)
      put(await fillFrom(file, dataStart + done, buffer.subarray(0, dataLength - done)), done);
    return finish();
  }
  return withHeader(path, read, true);
}

/**
 * Reads a slice of a `.npy` file into a new array, and little else of the file.
 * @param selectors One for each axis, as for `slice`.
 * @param dtype Asserts the dtype, and never converts.
 * @throws RangeError for a selector outside its axis, and otherwise as `loadNpy` does.
 * @example
 * await saveNpy("grid.npy", Array2D.from([[1, 2], [3, 4]]));
 * (await loadNpySlice("grid.npy", [range(), 1], "float64")).toNested(); // [2, 4]
 */
export function loadNpySlice<const Given extends Selectors, D extends NpyDtype = NpyDtype, const Named = never>(
  path: string | URL,
  selectors: Given,
  ...dtype: DtypeArgument<Named, D>
): Promise<NoInfer<Loaded<Given, Asserted<Named, D, NpyDtype>>>>;
export function loadNpySlice(path: string | URL, given: unknown, asked?: NpyDtype): Promise<unknown> {
  // The caller may change its list while the header is read.
  const selectors: unknown = Array.isArray(given) ? [...(given as unknown[])] : given;
  return withHeader(path, async (file, header) => {
    const { shape, width, order, dataStart } = header;
    checkFile(header, shape.length, asked);
    const picks = picksOf(shape, selectors);
    const { strides: inFile } = denseLayout(shape, order);
    const strides = picks.map(({ step }, axis) => step * inFile[axis]!);
    const block = blockFor(picks, header.dtype);
    const buffer = new Uint8Array(Math.min(PIECE, Math.ceil(block.size / 2) * width));
    const fastestFirst = shape.map((_, n) => (order === "c" ? shape.length - 1 - n : n));

    /** Halves a part along its slowest axis until one read, without a long gap, holds it. */
    async function read(view: View, start: number): Promise<void> {
      let [span, slowest, hasGap] = [1, 0, false];
      for (const axis of fastestFirst.filter((it) => view.shape[it]! > 1)) {
        hasGap ||= (strides[axis]! - span) * width > PAGE;
        span += (view.shape[axis]! - 1) * strides[axis]!;
        slowest = axis;
      }
      if (!hasGap && span * width <= buffer.length) {
        const data: TypedArray = decode(
          await fillFrom(file, dataStart + start * width, buffer.subarray(0, span * width)),
          header,
        );
        return copy(view, asStrided(view, { offset: 0, shape: view.shape, strides }, view.bases, data));
      }
      const half = Math.floor(view.shape[slowest]! / 2);
      await read(part(view, slowest, 0, half), start);
      await read(part(view, slowest, half, view.shape[slowest]! - half), start + half * strides[slowest]!);
    }

    if (block.size > 0)
      await read(
        rising(block, picks),
        picks.reduce((sum, { start }, axis) => sum + start * inFile[axis]!, 0),
      );
    return finished(block, picks);
  });
}

/**
 * Opens a `.npz` file, as `readNpz` does. The whole archive is read into memory.
 * @throws RangeError if the file is damaged; the system's error if the file cannot be read.
 * @example
 * await saveNpz("model.npz", { bias: Array1D.zeros([3]) }, { compress: true });
 * (await loadNpz("model.npz")).names; // ["bias"]
 */
export function loadNpz(path: string | URL, options?: ReadNpzOptions): Promise<Npz<ArrayBuffer>> {
  return withFile(path, async (file, size) =>
    readNpz((await fillFrom(file, 0, allocate("uint8", size) as Uint8Array)) as Uint8Array<ArrayBuffer>, options),
  );
}
