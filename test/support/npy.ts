import { readFileSync } from "node:fs";

export const fixture = (name) => readFileSync(new URL(`../npy/fixtures/${name}`, import.meta.url));

/** A version-1 file with this header text, and these bytes after it. */
export function npyFile(header, data = new Uint8Array(0)) {
  const length = Uint8Array.of(header.length & 255, header.length >> 8);
  return new Uint8Array(Buffer.concat([Buffer.from("\x93NUMPY\x01\0", "latin1"), length, Buffer.from(header), data]));
}
