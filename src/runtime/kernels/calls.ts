// What compiled kernels call, whichever back end runs.

import { elementType } from "../dtype.js";
import { View } from "../view.js";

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

/** Whether a value is an array or a view of a number dtype. */
export function holdsNumbers(value: unknown): boolean {
  return value instanceof View && elementType(value.dtype) === "number";
}

/**
 * The error that the source gets for a bad index, from the array itself. The first `from` parts of
 * the index took subarrays, as brackets do.
 */
export function indexFault(array: View, from: number, index: readonly number[]): unknown {
  try {
    const part = index.slice(0, from).reduce((view, i) => view.sub(i) as View, array);
    if (index.length === array.rank) part.get(...index.slice(from));
    else part.sub(index[from]!);
  } catch (error) {
    return error;
  }
  return new Error(`a compiled kernel refused the valid index ${index.join(", ")}`);
}
