// Writes a private copy back to memory that other threads can see. Copying it all would undo what they wrote meanwhile.

/** What a snapshot and a merge cost together. */
export const mergeNs = (bytes: number, width: number): number => bytes * (0.3 + 0.8 / Math.min(width, 4));

/** Writes to `original` the elements that differ between `before` and `after`. Each is given as bytes. */
export function merge(original: Uint8Array, before: Uint8Array, after: Uint8Array, width: number): void {
  const unit = Math.min(width, 4);
  const Words = unit === 1 ? Uint8Array : unit === 2 ? Uint16Array : Int32Array;
  const [to, old, now] = [original, before, after].map(
    ({ buffer, byteOffset }) => new Words(buffer as ArrayBuffer, byteOffset, original.length / unit),
  );
  for (let at = 0; at < to!.length; at++) if (now![at] !== old![at]) to![at] = now![at]!;
}
