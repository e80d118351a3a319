// What zarrita keeps of an array under a symbol, and offers no other way to.

import type { Stored } from "./types.js";

export interface Context {
  readonly encodeChunkKey: (place: readonly number[]) => string;
  /** Where the array's `getChunk` gets its bytes from. */
  getChunkBytes: (place: readonly number[], options?: { signal?: AbortSignal }) => Promise<Uint8Array | undefined>;
}

export function contextOf(stored: Stored): Context | undefined {
  const key = Object.getOwnPropertySymbols(stored).find((it) => it.description === "zarrita.context");
  const context = (key && Reflect.get(stored, key)) as Partial<Context> | undefined;
  return context?.encodeChunkKey && context.getChunkBytes ? (context as Context) : undefined;
}
