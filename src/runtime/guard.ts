// A guard is a typed array as long as an axis. `i in guard` rejects an index that is out of range,
// fractional or NaN in one bytecode, which keeps accessors small enough to inline. Guards are never
// read or written, so they share one buffer, and the system never backs its pages with memory.

/** A prime, so that extents that are powers of two do not share a slot. */
const SLOTS = 1021;

let buffer = new ArrayBuffer(0);
const cache = Array.from({ length: SLOTS }, () => new Uint8Array(buffer, 0, 0));

function cut(extent: number): Uint8Array {
  if (extent > buffer.byteLength) buffer = new ArrayBuffer(Math.max(extent, Math.min(2 * extent, 2 ** 24)));
  return (cache[extent % SLOTS] = new Uint8Array(buffer, 0, extent));
}

/** The guard for an axis of this extent. */
export function guard(extent: number): Uint8Array {
  const cached = cache[extent % SLOTS]!;
  return cached.length === extent ? cached : cut(extent);
}
