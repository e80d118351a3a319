// Sorting and selection on plain storage. Each takes n log n at most, on any input. NaN comes after every number.

import { ascending } from "../runtime/compare.js";
import type { AnyStorage } from "../runtime/dtype.js";

/** Stretches up to this long are sorted by insertion. */
const SHORT = 20;

/** What sorts the stretches that are no longer than `most`. They hold no NaN. */
export interface Leaves {
  readonly most: number;
  readonly sort: (data: Float64Array, start: number, end: number) => void;
}

/** Moves the NaNs of a stretch to its end, and gives where they start. */
export function setNaNsAside(data: Float64Array, start: number, end: number): number {
  let kept = start;
  for (let n = start; n < end; n++) if (data[n] === data[n]) data[kept++] = data[n]!;
  data.fill(NaN, kept, end);
  return kept;
}

function insert(data: Float64Array, start: number, end: number): void {
  for (let n = start + 1; n < end; n++) {
    const value = data[n]!;
    let at = n;
    for (; at > start && data[at - 1]! > value; at--) data[at] = data[at - 1]!;
    data[at] = value;
  }
}

const BY_INSERTION: Leaves = { most: SHORT, sort: insert };

const middleOf = (a: number, b: number, c: number): number => Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));

/** These two move the numbers below a pivot, or those that equal it, to the front, and give where they end. They have no branch to mispredict. */
function moveLess(data: Float64Array, start: number, end: number, pivot: number): number {
  let kept = start;
  for (let n = start; n < end; n++) {
    const value = data[n]!;
    data[n] = data[kept]!;
    data[kept] = value;
    kept += +(value < pivot);
  }
  return kept;
}

function moveEqual(data: Float64Array, start: number, end: number, pivot: number): number {
  let kept = start;
  for (let n = start; n < end; n++) {
    const value = data[n]!;
    data[n] = data[kept]!;
    data[kept] = value;
    kept += +(value === pivot);
  }
  return kept;
}

/** Puts in their sorted places those numbers of a stretch that belong from `low` to `high`. It holds no NaN. */
export function arrange(
  data: Float64Array,
  from: number,
  end: number,
  low = from,
  high = end,
  leaves = BY_INSERTION,
  tries = 64 - 2 * Math.clz32(end - from),
): void {
  let start = from;
  for (let left = tries; end - start > leaves.most && start <= high && end > low; left--) {
    // The engine's sort cannot be made slow.
    if (left === 0) return void data.subarray(start, end).sort();
    const quarter = (end - start) >>> 2;
    const pivot = middleOf(data[start + quarter]!, data[start + 2 * quarter]!, data[end - 1 - quarter]!);
    const less = moveLess(data, start, end, pivot);
    if (less === start) start = moveEqual(data, start, end, pivot);
    else {
      arrange(data, start, less, low, high, leaves, left - 1);
      start = less;
    }
  }
  if (start <= high && end > low) (end - start > SHORT ? leaves.sort : insert)(data, start, end);
}

/** Sorts a stretch in place, with -0 before 0. */
export function sortStretch(storage: AnyStorage, start: number, end: number, leaves?: Leaves): void {
  if (Array.isArray(storage))
    return storage
      .slice(start, end)
      .sort(ascending)
      .forEach((value, n) => (storage[start + n] = value));
  if (!(storage instanceof Float64Array)) return void storage.subarray(start, end).sort();
  const numbers = setNaNsAside(storage, start, end);
  arrange(storage, start, numbers, start, numbers, leaves);
  const [first, last] = [boundOf(storage, 0, false, start, numbers), boundOf(storage, 0, true, start, numbers)];
  if (last - first > 1) storage.subarray(first, last).sort();
}

/** Where a value would go in sorted storage: before those that equal it, or with `isRight`, after them. */
export function boundOf(
  sorted: ArrayLike<number>,
  value: number,
  isRight: boolean,
  from = 0,
  to = sorted.length,
): number {
  let [low, high] = [from, to];
  while (low < high) {
    const middle = low + ((high - low) >>> 1);
    const there = sorted[middle]!;
    const isBefore = value === value ? (isRight ? there <= value : there < value) : isRight || there === there;
    if (isBefore) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Which half of a 64-bit value comes first in memory. */
const HIGH = /* @__PURE__ */ new Uint32Array(/* @__PURE__ */ Float64Array.of(1).buffer).indexOf(0) === 0 ? 1 : 0;

/** Sorts a stretch of keys, and of the places that go with them, and keeps the order of ties. */
function sortKeys(keys: Uint32Array, places: Uint32Array, start: number, end: number, spares: Uint32Array[]): void {
  if (end - start <= 2 * SHORT) {
    for (let n = start + 1; n < end; n++) {
      const [key, place] = [keys[n]!, places[n]!];
      let at = n;
      for (; at > start && keys[at - 1]! > key; at--) [keys[at], places[at]] = [keys[at - 1]!, places[at - 1]!];
      [keys[at], places[at]] = [key, place];
    }
    return;
  }
  const bits = end - start > 2048 ? 11 : 8;
  const [counts, mask] = [new Uint32Array(1 << bits), (1 << bits) - 1];
  let [from, fromPlaces, to, toPlaces] = [keys, places, spares[0]!, spares[1]!];
  for (let shift = 0; shift < 32; shift += bits) {
    counts.fill(0);
    for (let n = start; n < end; n++) counts[(from[n]! >>> shift) & mask]!++;
    if (counts.includes(end - start)) continue;
    for (let digit = 0, at = start; digit <= mask; digit++) counts[digit] = (at += counts[digit]!) - counts[digit]!;
    for (let n = start; n < end; n++) {
      const at = counts[(from[n]! >>> shift) & mask]!++;
      to[at] = from[n]!;
      toPlaces[at] = fromPlaces[n]!;
    }
    [from, fromPlaces, to, toPlaces] = [to, toPlaces, from, fromPlaces];
  }
  if (from === keys) return;
  keys.set(from.subarray(start, end), start);
  places.set(fromPlaces.subarray(start, end), start);
}

/** Turns 64-bit values into pairs of words that sort as they do. */
function makeKeys(storage: Float64Array | BigInt64Array | BigUint64Array, isDescending: boolean): Uint32Array {
  const words = new Uint32Array(storage.buffer, storage.byteOffset, 2 * storage.length);
  const [isFloat, sign] = [storage instanceof Float64Array, storage instanceof BigUint64Array ? 0 : 1 << 31];
  for (let n = 0; n < storage.length; n++) {
    let [high, low] = [words[2 * n + HIGH]! ^ sign, words[2 * n + 1 - HIGH]!];
    if (isFloat) {
      const value = storage[n] as number;
      if (value < 0) [high, low] = [~(high ^ sign), ~low];
      else if (!(value > 0)) [high, low] = [value === 0 ? sign : -1, 0];
    }
    words[2 * n] = isDescending ? ~high : high;
    words[2 * n + 1] = isDescending ? ~low : low;
  }
  return words;
}

/**
 * For each lane of `length` elements, the positions in the storage of its elements in sorted order. Ties keep their order.
 * The storage holds float64, bigints or any values, and is spoilt.
 */
export function orderOf(storage: AnyStorage, length: number, isDescending = false): Uint32Array {
  const places = new Uint32Array(storage.length);
  for (let n = 0; n < places.length; n++) places[n] = n;
  if (Array.isArray(storage)) {
    const compare = (a: number, b: number): number =>
      ascending(storage[a], storage[b]) * (isDescending ? -1 : 1) || a - b;
    for (let start = 0; start < places.length; start += length) places.subarray(start, start + length).sort(compare);
    return places;
  }
  const words = makeKeys(storage as Float64Array, isDescending);
  const [keys, ...spares] = [0, 1, 2].map(() => new Uint32Array(places.length)) as [Uint32Array, ...Uint32Array[]];
  for (let n = 0; n < keys.length; n++) keys[n] = words[2 * n]!;
  for (let start = 0; start < places.length; start += length) {
    sortKeys(keys, places, start, start + length, spares);
    // Only where the high words tie do the low ones count.
    for (let first = start, last = start + 1; first < start + length; first = last++) {
      while (last < start + length && keys[last] === keys[first]) last++;
      if (last - first === 1) continue;
      for (let n = first; n < last; n++) keys[n] = words[2 * places[n]! + 1]!;
      sortKeys(keys, places, first, last, spares);
    }
  }
  return places;
}
