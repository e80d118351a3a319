// Runs the WebAssembly of kernels that were generated as whole functions. Users keep such files, so this stays.

import { isShared } from "../allocator.js";
import { indexFault, ran } from "./calls.js";
import { byCopy } from "./copies.js";
import { lazyModule } from "./modules.js";
import { inPlace, type TypedView } from "./placement.js";
import { areOneToOne, overlap } from "./runner.js";

export interface WasmKernel {
  /** The module, in base 64. */
  readonly binary: string;
  /** Whether the kernel stores into each of its arrays. */
  readonly writes: readonly boolean[];
  /** Whether its SIMD loops write back elements that the source leaves alone, which other threads could notice. */
  readonly blends: boolean;
}

interface Exports {
  /** Gives whether it returned nothing (0), a number (1) or a boolean (2), and the value. */
  run(apart: boolean, ...rest: unknown[]): [number, number];
  readonly vectorised: { value: number };
}

/** The arrays of the call that is running, and the index that it is reporting. Kernels never call each other. */
let running: readonly TypedView[] = [];
const noted: number[] = [];

const imports = {
  note: (index: number): unknown => noted.push(index),
  fail(array: number, from: number): never {
    throw indexFault(running[array]!, from, noted.splice(0));
  },
  remainder: (a: number, b: number): number => a % b,
};

/**
 * Makes the function that runs a module. That takes the arrays, the nanoseconds that WebAssembly would
 * save, and the module's other arguments. It gives `null`, having done nothing, where JavaScript should run instead.
 */
export function wasmKernel({
  binary,
  writes,
  blends,
}: WasmKernel): (arrays: TypedView[], saving: number, entries: unknown[]) => unknown {
  const module = lazyModule<Exports>(binary, () => imports);

  return (arrays, saving, entries) => {
    const home = inPlace(arrays);
    const shared = !!home && isShared(home.memory.buffer);
    if (!module.isUsable(shared)) return null;
    const overlaps = overlap(arrays, writes);
    const placement = home ?? (overlaps ? undefined : byCopy(arrays, writes, saving, {}));
    if (!placement) return null;

    const { memory, origins } = placement;
    const addresses = arrays.map(({ storage, offset }, n) => origins[n]! + offset * storage.BYTES_PER_ELEMENT);
    const instance = module.instanceFor(memory, shared);
    const apart = !overlaps && areOneToOne(arrays, writes) && !(blends && shared);
    instance.vectorised.value = 0;
    running = arrays;
    try {
      const [kind, value] = instance.run(apart, ...addresses, ...entries);
      return kind === 0 ? undefined : kind === 1 ? value : value !== 0;
    } finally {
      running = [];
      placement.finish();
      ran(instance.vectorised.value ? "simd" : "webassembly");
    }
  };
}
