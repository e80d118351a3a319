// The length of a real signal, which half a spectrum leaves open: n bins come from 2n - 2 elements, or from 2n - 1.

import { replaced, asStrided } from "../dynamic/results.js";
import { RankwiseRangeError } from "../runtime/errors.js";
import type { View } from "../runtime/view.js";
import type { Parts } from "./lanes.js";

const origins = new WeakMap<View, { readonly axis: number; readonly length: number }>();

/** Notes what the parts of a spectrum were made from. */
export function rememberLength(parts: readonly View[], axis: number, length: number): void {
  for (const part of parts) origins.set(part, { axis, length });
}

export const knownLength = (parts: readonly View[], axis: number): number | undefined =>
  parts.map((it) => origins.get(it)).find((it) => it?.axis === axis)?.length;

/** Below this share of the largest bin, a part may be only rounding. */
const NOISE = 1e-6;

function largestOf(view: View): number {
  let most = 0;
  for (const value of view.values()) most = Math.max(most, Math.abs(value as number));
  return most;
}

function binOf(view: View, axis: number, n: number): View {
  const { shape, strides, offset } = view;
  return asStrided(view, { shape: replaced(shape, axis, 1), strides, offset: offset + n * strides[axis]! }, view.bases);
}

/**
 * Refuses the spectrum of a signal of odd length. Its first bin is real, as for any real signal, but its last is complex.
 * For an even length that is real, or in a derivative imaginary.
 */
export function checkIsEven(name: string, option: string, [re, im]: Parts, axis: number): void {
  if (!im) return;
  const last = re.shape[axis]! - 1;
  const imaginary = largestOf(binOf(im, axis, last));
  if (imaginary === 0) return;
  const real = largestOf(binOf(re, axis, last));
  const lesser = Math.min(real, imaginary);
  if (!(lesser > NOISE * Math.max(real, imaginary) && largestOf(binOf(im, axis, 0)) < 1e-3 * imaginary)) return;
  if (lesser > NOISE * Math.max(largestOf(re), largestOf(im)))
    throw new RankwiseRangeError(
      "INVALID_SHAPE",
      `the last bin is complex, as for a signal of odd length: give ${name} the length in ${option}, ${2 * last + 1} or ${2 * last}`,
    );
}
