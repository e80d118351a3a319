// A compiled loop of the library's own, as the folders named generated hold them.

import type { TypedDtype } from "../../runtime/dtype.js";

/** A loop over typed arrays. After those, it takes numbers. */
export interface Kernel {
  readonly run: (...values: never[]) => void;
  /** The same as WebAssembly: a list of modules, and its place there. */
  readonly binary?: string;
  readonly place?: number;
  /**
   * Its file of C, by the name that has in a cache, and its number there. One that calls the engine's `sin` or its like has none.
   * A chain that the plug-in has compiled without `native` names a file that no cache has.
   */
  readonly unit?: string;
  readonly native?: number;
}

/** One that works in a `Workspace`. */
export interface WorkspaceKernel extends Kernel {
  /** The dtype of each of its arrays. */
  readonly takes: readonly TypedDtype[];
}

/** A parameter that is an integer of 30 bits. */
export type Count = number;
