// The discrete Fourier transform of some lanes in a workspace: by Stockham's algorithm where the length has only small
// factors, and otherwise by Bluestein's, as a convolution of such a length.

import type { Workspace } from "../dynamic/engine/workspace.js";
import * as kernels from "./generated/kernels.js";
import { chirpOf, kept, rootsOf } from "./tables.js";

/** The positions of the two parts of some rows. */
export interface Buffer {
  readonly re: number;
  readonly im: number;
}

/** Past this prime, a convolution is quicker. */
const MAX_RADIX = 37;

/** Swapping the parts before and after a transform makes it the inverse. */
export const swapped = ({ re, im }: Buffer): Buffer => ({ re: im, im: re });

function radicesOf(length: number, most: number): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (let radix = 4; radix <= most && rest > 1; radix = radix === 4 ? 2 : radix === 2 ? 3 : radix + 2)
    for (; rest % radix === 0; rest /= radix) radices.push(radix);
  return rest === 1 ? radices : undefined;
}

/** The length that the passes work on. */
export function workingLength(length: number): number {
  if (radicesOf(length, MAX_RADIX)) return length;
  let best = Infinity;
  for (let fives = 4; fives < best; fives *= 5) {
    for (let threes = fives; threes < best; threes *= 3) {
      let padded = threes;
      while (padded < 2 * length - 1) padded *= 2;
      best = Math.min(best, padded);
    }
  }
  return best;
}

/** The floats of each part of a buffer. An odd number of cache lines keeps the parts out of each other's cache sets. */
const partFor = (size: number, lanes: number): number => (Math.ceil(((size + 1) * lanes) / 8) | 1) * 8 + 64;

/** The floats that a `Transform` takes. */
export function roomFor(length: number, lanes: number): number {
  const size = workingLength(length);
  return 4 * partFor(size, lanes) + (size === length ? 2 : 5) * size + MAX_RADIX ** 2 + 64;
}

export class Transform {
  /** Each has room for one row more than the length. */
  readonly buffers: readonly [Buffer, Buffer];
  private readonly workspace: Workspace;
  private readonly length: number;
  private readonly size: number;
  private readonly radices: readonly number[];
  private readonly roots: number;
  private readonly chirp: number = 0;
  private readonly filter: number = 0;

  constructor(workspace: Workspace, length: number, lanes: number) {
    const size = workingLength(length);
    const buffer = (): Buffer => ({
      re: workspace.take(partFor(size, lanes)),
      im: workspace.take(partFor(size, lanes)),
    });
    this.workspace = workspace;
    this.length = length;
    this.size = size;
    this.radices = radicesOf(size, MAX_RADIX)!;
    this.buffers = [buffer(), buffer()];
    this.roots = workspace.put(rootsOf(size, size));
    if (size === length) return;
    this.chirp = workspace.put(chirpOf(length));
    this.filter = workspace.put(kept(`filter ${length}`, () => this.filterOfChirp()));
  }

  /** Transforms the rows in one buffer, and spoils the other. It gives the one with the result, and then the other. */
  run(given: Buffer, spare: Buffer, lanes: number): [Buffer, Buffer] {
    const { workspace, length, size } = this;
    if (size === length) return this.passes(given, spare, lanes);
    workspace.call(kernels.multiplyRows, given.re, given.im, this.chirp, length, lanes);
    for (const at of [given.re, given.im]) workspace.floats.fill(0, at + length * lanes, at + size * lanes);
    const [spectrum, free] = this.passes(given, spare, lanes);
    workspace.call(kernels.multiplyRows, spectrum.re, spectrum.im, this.filter, size, lanes);
    const [result, other] = this.passes(swapped(spectrum), free, lanes);
    workspace.call(kernels.multiplyRows, result.im, result.re, this.chirp, length, lanes);
    return [swapped(result), other];
  }

  private passes(given: Buffer, spare: Buffer, lanes: number): [Buffer, Buffer] {
    const { workspace, roots, size } = this;
    let [from, to, pace] = [given, spare, 1];
    for (const radix of this.radices) {
      const [groups, width] = [size / pace / radix, pace * lanes];
      const kernel =
        radix === 4 ? kernels.pass4 : radix === 2 ? kernels.pass2 : radix === 3 ? kernels.pass3 : kernels.pass5;
      if (radix === 4 && width === 1) workspace.call(kernels.firstPass4, to.re, to.im, from.re, from.im, roots, groups);
      else if (radix <= 5) workspace.call(kernel, to.re, to.im, from.re, from.im, roots, pace, groups, width);
      else {
        const { top } = workspace;
        const rootAt = (_: unknown, n: number): number =>
          roots + (2 * size * (((n % radix) * Math.floor(n / radix)) % radix)) / radix;
        const products = workspace.putInts(Array.from({ length: radix * radix }, rootAt));
        workspace.call(kernels.passOfAny, to.re, to.im, from.re, from.im, roots, pace, groups, width, radix, products);
        workspace.top = top;
      }
      [from, to, pace] = [to, from, pace * radix];
    }
    return [from, to];
  }

  /** The spectrum of the chirp's conjugate, both ways from 0, with the scale of the inverse transform. */
  private filterOfChirp(): Float64Array {
    const [{ floats }, { size, chirp }, [given, spare]] = [this.workspace, this, this.buffers];
    for (const at of [given.re, given.im]) floats.fill(0, at, at + size);
    for (let k = 0; k < this.length; k++) {
      floats[given.re + k] = floats[given.re + ((size - k) % size)] = floats[chirp + 2 * k]! / size;
      floats[given.im + k] = floats[given.im + ((size - k) % size)] = -floats[chirp + 2 * k + 1]! / size;
    }
    const [{ re, im }] = this.passes(given, spare, 1);
    return new Float64Array(2 * size).map((_, n) => floats[(n & 1 ? im : re) + (n >> 1)]!);
  }
}
