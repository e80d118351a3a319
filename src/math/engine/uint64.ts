// Checked loops for uint64 that work on its two words, since engines keep a bigint in a register only below 2⁶³.

import type { Loops } from "./kernel.js";

/** Works from the word `start` up to `end`, and gives whether a result has overflowed. */
type WordLoop = (out: Uint32Array, a: Uint32Array, b: Uint32Array, start: number, end: number) => boolean;

const WORD = 2 ** 32;
/** So many elements show whether the values of a stretch are large. */
const [PROBE, STRETCH] = [32, 2 ** 14];

export const addByWords: WordLoop = (out, a, b, start, end) => {
  let found = 0;
  for (let i = start; i < end; i += 2) {
    const x = a[i]! | 0;
    const y = b[i]! | 0;
    const highX = a[i + 1]! | 0;
    const highY = b[i + 1]! | 0;
    const low = (x + y) | 0;
    const high = (highX + highY + (((x & y) | ((x | y) & ~low)) >>> 31)) | 0;
    found |= (highX & highY) | ((highX | highY) & ~high);
    out[i] = low;
    out[i + 1] = high;
  }
  return found < 0;
};

export const subtractByWords: WordLoop = (out, a, b, start, end) => {
  let found = 0;
  for (let i = start; i < end; i += 2) {
    const x = a[i]! | 0;
    const y = b[i]! | 0;
    const highX = a[i + 1]! | 0;
    const highY = b[i + 1]! | 0;
    const low = (x - y) | 0;
    const high = (highX - highY - (((~x & y) | ((~x | y) & low)) >>> 31)) | 0;
    found |= (~highX & highY) | ((~highX | highY) & high);
    out[i] = low;
    out[i + 1] = high;
  }
  return found < 0;
};

export const multiplyByWords: WordLoop = (out, a, b, start, end) => {
  let found = false;
  for (let i = start; i < end; i += 2) {
    const x = a[i]!;
    const y = b[i]!;
    const highX = a[i + 1]!;
    const highY = b[i + 1]!;
    const low = Math.imul(x, y) >>> 0;
    // The product of the low words errs by under 2¹², so rounding gives its high word. The others are exact where they fit.
    const high = Math.floor((x * y - low) / WORD + 0.5) + highX * y + highY * x;
    if (high >= WORD || (highX !== 0 && highY !== 0)) found = true;
    out[i] = low;
    out[i + 1] = high;
  }
  return found;
};

const wordsOf = (run: BigUint64Array): Uint32Array => new Uint32Array(run.buffer, run.byteOffset, 2 * run.length);

function hasLarge(words: Uint32Array, start: number, end: number): boolean {
  for (let i = start + 1; i < end; i += 2) if (words[i]! >= WORD / 2) return true;
  return false;
}

/** The checked loops of an operation, of which that for uint64 leaves stretches of large values to `byWords`. */
export function withWords(loops: Loops, byWords: WordLoop): Loops {
  const byBigints = loops.uint64![0].run as (...values: unknown[]) => void;
  // The loops take the low word to be the first.
  if (wordsOf(BigUint64Array.of(1n))[0] !== 1) return loops;

  function run(...given: unknown[]): void {
    const count = given.at(-1) as number;
    if (count < 8 * PROBE) return byBigints(...given);
    const [runs, flag] = [given.slice(0, -2) as BigUint64Array[], given.at(-2) as Int32Array];
    const words = runs.map(wordsOf);
    const [out, a, b = a] = words as [Uint32Array, Uint32Array, Uint32Array?];
    flag[0] = 0;
    for (let start = 0; start < count && flag[0] === 0; start += STRETCH) {
      const [rest, end] = [Math.min(count, start + PROBE), Math.min(count, start + STRETCH)];
      if (byWords(out, a, b, 2 * start, 2 * rest)) flag[0] = 1;
      else if (words.some((it) => hasLarge(it, 2 * start, 2 * rest))) flag[0] = +byWords(out, a, b, 2 * rest, 2 * end);
      else byBigints(...runs.map((it) => it.subarray(rest, end)), flag, end - rest);
    }
  }
  return { ...loops, uint64: [{ run }] };
}
