import { bytesOf, normaliseBools } from "../dynamic/bytes.js";
import { isComplex } from "../dynamic/complex.js";
import { checkShape } from "../dynamic/errors.js";
import type { Complex } from "../dynamic/operand-types.js";
import { converted, partsOf } from "../dynamic/results.js";
import { copy } from "../runtime/bulk.js";
import { elementType, isFloat, widthOf } from "../runtime/dtype-table.js";
import { storageClassOf, type TypedArray, type TypedDtype } from "../runtime/dtype.js";
import { invalidArgument, RankwiseTypeError } from "../runtime/errors.js";
import { classOf, place } from "../runtime/family.js";
import { denseLayout, sameList } from "../runtime/layout.js";
import { allocate } from "../runtime/memory/allocator.js";
import { flagOf, optionsReader } from "../runtime/options.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, type View } from "../runtime/view.js";
import type { FileDtype } from "./descr.js";
import { halfOf } from "./half.js";
import { writeHeader } from "./header.js";

/** What a file can hold: a view, or a complex array as two. */
export type Savable = AnyView<number | bigint | boolean> | Complex<AnyView<number>>;

/** The options of {@link writeNpy}. */
export interface WriteNpyOptions {
  /** Rounds float32 and float64 to float16, and refuses a finite number past 65,504. Other dtypes, and complex arrays, stay. */
  readonly float16?: boolean | undefined;
}

/** A file that is checked, and not yet written. Its elements are read as the pieces are taken. */
export interface Draft {
  readonly length: number;
  readonly pieces: Iterable<Uint8Array>;
  /** Writes it into bytes of that length. */
  readonly writeTo: (bytes: Uint8Array) => void;
}

/** The dtype of a view, if a file can hold it. */
function fileDtypeOf({ dtype }: View): TypedDtype {
  if (dtype !== "generic") return dtype;
  throw new RankwiseTypeError("UNSUPPORTED_DTYPE", "a .npy file cannot hold dtype generic: map it to another dtype");
}

/** Fortran order for a view that is dense in it, which then needs no rearranging; otherwise C order. */
function fileOrderOf(view: View): "c" | "fortran" {
  const isDense = (order: "c" | "fortran"): boolean => sameList(view.strides, denseLayout(view.shape, order).strides);
  return isDense("fortran") && !isDense("c") ? "fortran" : "c";
}

/** The most elements of one piece. */
const PIECE = 1 << 19;

function complexDtypeOf(views: readonly View[]): FileDtype {
  checkShape("the imaginary part", views[1]!.shape, views[0]!.shape);
  const misfit = views.find(({ dtype }) => elementType(dtype) !== "number");
  if (misfit)
    throw new RankwiseTypeError("UNSUPPORTED_DTYPE", `the parts of a complex array cannot have dtype ${misfit.dtype}`);
  return views.every(({ dtype }) => dtype === "float32") ? "complex64" : "complex128";
}

/** The elements of a piece as the file has them. */
function encoded([first, second]: readonly View[], dtype: FileDtype): TypedArray {
  if (second) {
    const own = dtype === "complex64" ? "float32" : "float64";
    const [re, im] = [first!, second].map((it) => converted(it, own).storage) as [Float64Array, Float64Array];
    return new (storageClassOf(own))(2 * re.length).map((_, n) => (n & 1 ? im : re)[n >> 1]! as never);
  }
  const elements = converted(first!).storage as Uint8Array;
  if (dtype === "bool") normaliseBools(elements);
  return dtype === "float16" ? new Uint16Array(elements.length).map((_, n) => halfOf(elements[n]!)) : elements;
}

export function draftOf(given: unknown, options: WriteNpyOptions | undefined): Draft {
  const views = (isComplex(given) ? [given.re, given.im] : [given]).map((it) => (checkView(it), it));
  const [view] = views as [View];
  const [own, order] = [fileDtypeOf(view), fileOrderOf(view)];
  const isHalved = flagOf("float16", options?.float16) && isFloat(own);
  const dtype = views.length > 1 ? complexDtypeOf(views) : isHalved ? "float16" : own;
  const header = writeHeader(dtype, view.shape, order);
  const width = dtype === own ? widthOf(own) : Number(/\d+/.exec(dtype)) / 8;
  const pieces = (function* () {
    yield header;
    const [firsts, seconds] = views.map((it) => partsOf(order === "c" ? it : it.transpose(), PIECE));
    for (const part of firsts!) yield bytesOf(encoded(seconds ? [part, seconds.next().value!] : [part], dtype));
  })();

  function writeTo(bytes: Uint8Array): void {
    let at = 0;
    for (const piece of dtype === own ? [header] : pieces) at = (bytes.set(piece, at), at + piece.length);
    if (dtype !== own) return;
    const elements = new (storageClassOf(own))(bytes.buffer, at, view.size);
    const zeros = view.shape.map(() => 0);
    copy(place(classOf(view.family, own), elements, denseLayout(view.shape, order), zeros), view);
    if (own === "bool") normaliseBools(elements as Uint8Array);
  }

  return { length: header.length + view.size * width, pieces, writeTo };
}

/**
 * The bytes of a `.npy` file that holds a copy of a view. The format has no index bases, so they are
 * left out. uint8clamped is written as uint8. `{ re, im }` is written as complex64 if both are float32, and otherwise as complex128.
 * @throws TypeError for dtype generic, or a number that is too large for `float16`.
 * @example
 * writeNpy(Array2D.zeros([3, 4])).length; // 224
 */
export function writeNpy(view: Savable, options: WriteNpyOptions | undefined): Uint8Array<ArrayBuffer>;
/** The same without options. */
export function writeNpy(view: Savable): Uint8Array<ArrayBuffer>;
export function writeNpy(view: unknown, options?: WriteNpyOptions): Uint8Array {
  const { length, writeTo } = draftOf(view, npyOptionsOf(options));
  const bytes = allocate("uint8", length) as Uint8Array;
  writeTo(bytes);
  return bytes;
}

const writeOptions = /* @__PURE__ */ optionsReader(["float16"], { half: "float16" });

/** As a callback, a function gets an index in this place. */
export function npyOptionsOf(given: unknown): WriteNpyOptions {
  const options = writeOptions(typeof given === "object" && given ? given : undefined) as WriteNpyOptions & {
    dtype?: unknown;
  };
  if (options.dtype === "float16") throw invalidArgument("float16: true, in place of a dtype", options.dtype);
  return options;
}
