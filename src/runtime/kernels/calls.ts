// What compiled kernels call, whichever back end runs.

/** What ran a call of a compiled kernel. */
export type Backend = "source" | "javascript" | "webassembly" | "simd" | "native";

/** About what a call into WebAssembly costs. A kernel that would save less stays in JavaScript. */
export const WASM_CALL_NS = 400;

let last: Backend | undefined;
let threads = 1;

export function ran(backend: Backend, count = 1): void {
  last = backend;
  threads = count;
}

/**
 * Among how many threads the latest compiled loop on this thread was shared out, the caller included.
 * @example
 * lastThreads();
 */
export function lastThreads(): number {
  return threads;
}

/**
 * What ran the latest compiled loop on this thread. `"source"` means that its values failed the
 * checks on entry, so it ran as written.
 * @example
 * lastBackend();
 */
export function lastBackend(): Backend | undefined {
  return last;
}
