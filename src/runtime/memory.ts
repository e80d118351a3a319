// WebAssembly memories, for arenas and compiled kernels.

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

interface WebAssemblyApi {
  Memory: new (limits: { initial: number; maximum: number }) => WasmMemory;
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
}

const PAGE = 65536;
const MAX_PAGES = 65536;

/** SIMD loads may read this many bytes past an array's end, and those must exist. */
export const SLACK = 16;

const memories = new WeakMap<ArrayBufferLike, WasmMemory>();

/** The WebAssembly API, which some engines lack. */
export function webAssembly(): WebAssemblyApi | undefined {
  return (globalThis as { WebAssembly?: WebAssemblyApi }).WebAssembly;
}

/** A memory that never grows, with room for `byteLength` bytes. There is none without WebAssembly. */
export function createMemory(byteLength: number): WasmMemory | undefined {
  const Memory = webAssembly()?.Memory;
  const pages = Math.min(MAX_PAGES, Math.ceil((byteLength + SLACK) / PAGE));
  const memory = Memory && new Memory({ initial: pages, maximum: pages });
  if (memory) memories.set(memory.buffer, memory);
  return memory;
}

/** The memory that a buffer belongs to, if it is one of ours. */
export function memoryOf(buffer: ArrayBufferLike): WasmMemory | undefined {
  return memories.get(buffer);
}
