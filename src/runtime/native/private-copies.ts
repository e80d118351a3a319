// Copies of shared arrays, for native code that no other thread may disturb, or see give up.

import type { TypedArray } from "../dtype.js";
import { FRESH_NS_PER_BYTE } from "../kernels/copies.js";
import { merge, mergeNs } from "../kernels/merge.js";
import type { Laid } from "../kernels/placement.js";
import { spanOf } from "../layout.js";

export interface PrivateCopies {
  /** The storage of each array, or of its copy. */
  readonly storages: TypedArray[];
  /** Writes the results back. */
  readonly finish: () => void;
}

const bytesIn = ({ buffer, byteOffset, BYTES_PER_ELEMENT: width }: TypedArray, low: number, high: number): Uint8Array =>
  new Uint8Array(buffer, byteOffset + low * width, (high - low + 1) * width);

/** Copies the `chosen` arrays, if that costs fewer nanoseconds than `saving`. No written array may overlap another. */
export function privateCopies(
  arrays: readonly Laid[],
  chosen: readonly boolean[],
  writes: readonly boolean[],
  saving: number,
): PrivateCopies | undefined {
  const spans = arrays.map(spanOf);
  const costs = arrays.map(({ storage: { BYTES_PER_ELEMENT: width } }, n) => {
    const bytes = chosen[n] ? (spans[n]![1] - spans[n]![0] + 1) * width : 0;
    return bytes * FRESH_NS_PER_BYTE + (writes[n] ? mergeNs(bytes, width) : 0);
  });
  if (costs.reduce((a, b) => a + b) >= saving) return undefined;

  const merges: (() => void)[] = [];
  const storages = arrays.map(({ storage }, n) => {
    if (!chosen[n]) return storage;
    const [low, high] = spans[n]!;
    // Positions stay as they are. The pages before the first are never touched.
    const copy = new (storage.constructor as new (length: number) => TypedArray)(high + 1);
    const [original, own] = [bytesIn(storage, low, high), bytesIn(copy, low, high)];
    own.set(original);
    const before = writes[n] && own.slice();
    if (before) merges.push(() => merge(original, before, own, storage.BYTES_PER_ELEMENT));
    return copy;
  });
  return { storages, finish: () => merges.forEach((it) => it()) };
}
