/** What code in the playground can import. runner/libraries.ts has them. */
export const LIBRARIES = [
  "rankwise",
  ..."math linalg fft random image csv npy zarr interop iterators testing threads internal"
    .split(" ")
    .map((it) => `rankwise/${it}`),
  "zarrita",
  "vitest",
  "node:fs",
];
