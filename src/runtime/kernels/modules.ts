// Compiles a module of WebAssembly when it is first needed, and keeps an instance for each memory.

import { webAssembly, type WasmMemory } from "../memory/wasm-memory.js";

export interface LazyModule<Exports> {
  /** Whether the engine takes it. It does not where WebAssembly is missing or forbidden, or lacks SIMD. */
  isUsable(shared: boolean): boolean;
  /** Whether the engine has not refused it yet. */
  mayBeUsable(): boolean;
  /** These two need it to be usable. */
  compiled(shared: boolean): object;
  instanceFor(memory: WasmMemory, shared: boolean): Exports;
}

/** What a module calls of the engine. */
export const engineImports = (): object => ({
  ...Object.fromEntries(Object.getOwnPropertyNames(Math).map((name) => [name, Reflect.get(Math, name)])),
  remainder: (a: number, b: number): number => a % b,
});

/** Gives the bytes of a module as characters. */
export type Binary = () => string;

export function lazyModule<Exports>(binary: Binary, imports: () => object): LazyModule<Exports> {
  const instances = new WeakMap<WasmMemory, Exports>();
  /** For unshared and for shared memory. */
  const modules: (object | null)[] = [];

  function compile(shared: boolean): object | null {
    // The two differ only in a flag of the memory that they import.
    const text = binary();
    const bytes = shared ? text.replace("memory\x02\x01", "memory\x02\x03") : text;
    try {
      return new (webAssembly()!.Module)(Uint8Array.from(bytes, (char) => char.charCodeAt(0)));
    } catch {
      return null;
    }
  }

  return {
    isUsable(shared) {
      if (modules[+shared] === undefined) modules[+shared] = compile(shared);
      return modules[+shared] !== null;
    },
    mayBeUsable: () => modules[0] !== null,
    compiled: (shared) => modules[+shared]!,
    instanceFor(memory, shared) {
      if (!instances.has(memory)) {
        instances.set(
          memory,
          new (webAssembly()!.Instance)(modules[+shared]!, { env: { ...imports(), memory } }).exports as Exports,
        );
      }
      return instances.get(memory)!;
    },
  };
}
