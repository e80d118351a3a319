// What a region is being compiled for. Each starts as JavaScript, and `speculate` makes the version for machine code.

import { variable } from "./build.js";
import type { MachineTarget, Region, Target } from "./nodes.js";

/** The bits of a register in C. A compiler splits it where the machine's are narrower. */
export const NATIVE_BITS = 256;

export const JAVASCRIPT: Target = { name: "javascript" };

export const webAssemblyTarget = (): MachineTarget => ({
  name: "webassembly",
  vectorBits: 128,
  noalias: variable("noalias", "bool"),
  unshared: variable("unshared", "bool"),
  parts: variable("parts", "int"),
  work: variable("work", "number"),
});

export const isMachine = ({ target }: Region): boolean => target.name !== "javascript";

export function machineOf({ target }: Region): MachineTarget {
  if (target.name === "javascript") throw new Error("the region is not on its way to machine code");
  return target;
}

/** The same region, on its way to C. */
export const forNative = (region: Region, vectorBits: 256 | 512 = NATIVE_BITS): Region => ({
  ...region,
  target: { ...machineOf(region), name: "native", vectorBits },
});
