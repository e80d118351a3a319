// V8 does not count a shared memory towards its next collection, so those that a program drops would pile up.
// An ordinary buffer that lives as long as the memory is counted in its place. Nothing touches its pages.

/** From this size on, the C library maps a buffer, and does not clear one that it has. */
const LEAST_BYTES = 33 * 2 ** 20;
/** This much makes V8 collect. */
export const MOST_BALLAST = 129 * 2 ** 20;

const ballasts = new WeakMap<object, ArrayBuffer>();
let uncounted = 0;

export function addBallast(owner: object, bytes: number): void {
  if ((uncounted += bytes) < LEAST_BYTES / 4) return;
  uncounted = 0;
  try {
    ballasts.set(owner, new ArrayBuffer(Math.min(Math.max(bytes, LEAST_BYTES), MOST_BALLAST)));
  } catch {
    // An engine collects before it refuses a buffer.
  }
}
