import { bytesOf, settleBools } from "../dynamic/bytes.js";
import { converted, partsOf } from "../dynamic/results.js";
import { allocate } from "../runtime/allocator.js";
import { copy } from "../runtime/bulk.js";
import { typedArrays, type TypedArray, type TypedDtype } from "../runtime/dtype.js";
import { RankwiseTypeError } from "../runtime/errors.js";
import { classOf, place } from "../runtime/family.js";
import { denseLayout, sameList } from "../runtime/layout.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, type View } from "../runtime/view.js";
import { writeHeader } from "./header.js";

/** The dtype of a view, if a file can hold it. */
export function fileDtypeOf({ dtype }: View): TypedDtype {
  if (dtype !== "generic") return dtype;
  throw new RankwiseTypeError("UNSUPPORTED_DTYPE", "a .npy file cannot hold dtype generic: map it to another dtype");
}

/** Fortran order for a view that is dense in it, which then needs no rearranging; otherwise C order. */
export function fileOrderOf(view: View): "c" | "fortran" {
  const isDense = (order: "c" | "fortran"): boolean => sameList(view.strides, denseLayout(view.shape, order).strides);
  return isDense("fortran") && !isDense("c") ? "fortran" : "c";
}

/**
 * The bytes of a `.npy` file that holds a copy of a view. The format has no index bases, so they are
 * left out. uint8clamped is written as uint8.
 * @throws TypeError for dtype generic.
 * @example
 * writeNpy(Array2D.zeros([3, 4])).length; // 224
 */
export function writeNpy(view: AnyView<number | bigint | boolean>): Uint8Array<ArrayBuffer>;
export function writeNpy(view: unknown): Uint8Array {
  checkView(view);
  const { shape, size } = view;
  const dtype = fileDtypeOf(view);
  const order = fileOrderOf(view);
  const header = writeHeader(dtype, shape, order);
  const Storage = typedArrays[dtype];
  const bytes = allocate("uint8", header.length + size * Storage.BYTES_PER_ELEMENT) as Uint8Array;
  bytes.set(header);
  const elements = new Storage(bytes.buffer, header.length, size);
  copy(
    place(
      classOf(view.family, dtype),
      elements,
      denseLayout(shape, order),
      shape.map(() => 0),
    ),
    view,
  );
  if (dtype === "bool") settleBools(elements as Uint8Array);
  return bytes;
}

/** The most elements of one piece. */
const PIECE = 1 << 19;

/** The same bytes a piece at a time. The view is checked at once, and its elements are read as the pieces are taken. */
export function piecesOfNpy(view: View): Iterable<Uint8Array> {
  const order = fileOrderOf(view);
  const header = writeHeader(fileDtypeOf(view), view.shape, order);
  return (function* () {
    yield header;
    for (const part of partsOf(order === "c" ? view : view.transpose(), PIECE)) {
      const bytes = bytesOf(converted(part).storage as TypedArray);
      if (view.dtype === "bool") settleBools(bytes);
      yield bytes;
    }
  })();
}

/** The length of the file that holds a view. */
export function lengthOfNpy(view: View): number {
  const dtype = fileDtypeOf(view);
  return writeHeader(dtype, view.shape, fileOrderOf(view)).length + view.size * typedArrays[dtype].BYTES_PER_ELEMENT;
}
