// WebAssembly memories, for arenas and compiled kernels.

import { addBallast } from "./ballast.js";

export interface WasmMemory {
  readonly buffer: ArrayBufferLike;
}

interface WebAssemblyApi {
  Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => WasmMemory;
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
}

const PAGE = 65536;
const MAX_PAGES = 65536;

/** SIMD loads may read this many bytes past an array's end, and those must exist. */
export const SLACK = 16;

const memories = new WeakMap<ArrayBufferLike, WasmMemory>();
const buffers = new WeakMap<WasmMemory, ArrayBufferLike>();

/** The WebAssembly API, which some engines lack. */
export function webAssembly(): WebAssemblyApi | undefined {
  return (globalThis as { WebAssembly?: WebAssemblyApi }).WebAssembly;
}

function register(memory: WasmMemory): WasmMemory {
  const { buffer } = memory;
  memories.set(buffer, memory);
  buffers.set(memory, buffer);
  return memory;
}

/**
 * A memory that never grows, with room for `byteLength` bytes. There is none without WebAssembly, or where
 * the system refuses the gigabytes of address space that an engine reserves around one.
 */
export function createMemory(byteLength: number, shared = false): WasmMemory | undefined {
  const pages = Math.min(MAX_PAGES, Math.ceil((byteLength + SLACK) / PAGE));
  try {
    return register(new (webAssembly()!.Memory)({ initial: pages, maximum: pages, shared }));
  } catch {
    return undefined;
  }
}

/** The bytes after an arena's own, in which rankwise/math has its buffers. Only those that it touches take physical memory. */
export const WORKSPACE = 2 ** 20;

/** Where the workspace of an arena's memory starts. The very largest have none, and give 0. */
export function workspaceOf(memory: WasmMemory): number {
  const buffer = bufferOf(memory);
  return buffer.byteLength < MAX_PAGES * PAGE ? buffer.byteLength - WORKSPACE : 0;
}

/** The one buffer of a memory of ours. V8 gives every shared memory a new `buffer` when any of them grows. */
export const bufferOf = (memory: WasmMemory): ArrayBufferLike => buffers.get(memory)!;

/** The memory that a buffer belongs to, if it is one of ours. */
export function memoryOf(buffer: ArrayBufferLike): WasmMemory | undefined {
  return memories.get(buffer);
}

// Each message makes a new object of a shared memory. A name that travels along lets a thread keep
// to one, so that arrays from different messages are known to lie in one arena.
const names = new WeakMap<WasmMemory, string>();
const byName = new Map<string, WeakRef<WasmMemory>>();

/** This thread's object for the shared memory of that name. */
export function adoptMemory(memory: WasmMemory, name: string): WasmMemory {
  const known = byName.get(name)?.deref();
  if (known) return known;
  for (const [other, held] of byName) if (!held.deref()) byName.delete(other);
  if (!buffers.has(memory)) addBallast(register(memory), bufferOf(memory).byteLength);
  names.set(memory, name);
  byName.set(name, new WeakRef(memory));
  return memory;
}

/** The name of a shared memory, which is the same on every thread. */
export function nameOfMemory(memory: WasmMemory): string {
  if (!names.has(memory)) adoptMemory(memory, crypto.getRandomValues(new Uint32Array(4)).join());
  return names.get(memory)!;
}
