// The WebAssembly memories through which ordinary arrays pass.

import { createMemory, SLACK, type WasmMemory } from "../memory/wasm-memory.js";

/**
 * The size of the memory that is kept. It is made at full size, once, and the system backs only the pages that calls
 * touch. Growing it would slow every typed array in V8.
 */
export const KEPT_BYTES = 256 * 2 ** 20;
/** The most that a call can borrow, which is all that WebAssembly can address. */
export const MOST_BYTES = 2 ** 32 - SLACK;

// The caller's own, and the one that threads share.
/** Each is `null` once the engine has refused it. */
const kept: (WasmMemory | null)[] = [];
/** Calls in a row find these again. The collector then gives their pages back. */
const borrowed: WeakRef<WasmMemory>[] = [];

export function scratchFor(bytes: number, shared: boolean): WasmMemory | undefined {
  const kind = Number(shared);
  if (bytes <= KEPT_BYTES) {
    if (kept[kind] === undefined) kept[kind] = createMemory(KEPT_BYTES, shared) ?? null;
    return kept[kind] ?? undefined;
  }
  const last = borrowed[kind]?.deref();
  if (last && bytes + SLACK <= last.buffer.byteLength) return last;
  // A weak reference holds until the running task ends. Sizes that double keep a long task from piling memories up.
  const memory = createMemory(2 ** Math.ceil(Math.log2(bytes)), shared);
  if (memory) borrowed[kind] = new WeakRef(memory);
  return memory;
}
