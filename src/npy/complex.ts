// Files of complex numbers, as pairs of real arrays.

import { checkContent } from "../dynamic/content.js";
import type { Complex } from "../dynamic/operand-types.js";
import { RankwiseTypeError } from "../runtime/errors.js";
import { ADOPT, checkArrayClass } from "../runtime/factories.js";
import { allocate } from "../runtime/memory/allocator.js";
import type { DtypeArgument, StorageAsserted } from "../runtime/option-types.js";
import type { ArrayClass, InstanceKind, InstanceOf } from "../runtime/types.js";
import { decode } from "./decode.js";
import { readHeader, type Header } from "./header.js";
import { toBytes, type Bytes } from "./read.js";

export type PartDtype = "float32" | "float64";

/** The pair that a complex file gives. */
export type ComplexOf<Kind extends InstanceKind, D extends PartDtype, Named> = Complex<
  InstanceOf<Kind, number, StorageAsserted<Named, D, PartDtype, ArrayBuffer>>
>;

/** Checks a file against a class. It gives what takes the file's bytes, in whole elements from some byte of those on, and what then gives the pair. */
export function pairFor(
  header: Header,
  Class: unknown,
  asked: PartDtype | undefined,
): [put: (bytes: Uint8Array, at: number) => void, finish: () => unknown] {
  checkArrayClass(Class);
  const { dtype, shape, order, width, dataLength } = header;
  if (!header.isComplex)
    throw new RankwiseTypeError("DTYPE_MISMATCH", `the file holds ${dtype}; expected complex numbers`);
  for (const wanted of [asked, Class.dtype]) checkContent(header, Class.rank, wanted, "the file", `pairs of ${dtype}`);
  const [re, im] = [0, 1].map(() => allocate(dtype, dataLength / width / 2)) as [Float64Array, Float64Array];
  function put(bytes: Uint8Array, at: number): void {
    const parts = decode(bytes, header) as Float64Array;
    for (let n = 0, to = at / width / 2; n < parts.length; n += 2, to++) {
      re[to] = parts[n]!;
      im[to] = parts[n + 1]!;
    }
  }
  return [put, () => ({ re: Class[ADOPT](re, shape, dtype, order), im: Class[ADOPT](im, shape, dtype, order) })];
}

/**
 * Reads a `.npy` file of complex numbers as two new instances of `Class`: of float32 for complex64, and float64 for complex128.
 * @param dtype Asserts that dtype, and never converts.
 * @throws TypeError if the file has another rank or dtype; RangeError if it is damaged or cut short.
 * @example
 * readNpyComplex(writeNpy({ re: Array1D.from([1]), im: Array1D.from([2]) }), Array1D).im.get(0); // 2
 */
export function readNpyComplex<Kind extends InstanceKind, D extends PartDtype = PartDtype, const Named = never>(
  bytes: Bytes,
  Class: ArrayClass<Kind>,
  ...dtype: DtypeArgument<Named, D>
): NoInfer<ComplexOf<Kind, D, Named>>;
export function readNpyComplex(input: Bytes, Class: unknown, asked?: PartDtype): unknown {
  const bytes = toBytes(input);
  const header = readHeader(bytes, bytes.length, true);
  const [put, finish] = pairFor(header, Class, asked);
  put(bytes.subarray(header.dataStart, header.dataStart + header.dataLength), 0);
  return finish();
}
