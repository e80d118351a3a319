// The compiled loops, as src/math/generated holds them.

import type { Kernel as Any } from "../../dynamic/engine/kernel.js";
import type { Dtype } from "../../runtime/dtype.js";

/** Its arrays start at their position 0. */
export interface Kernel extends Any {
  /** Whether its last array is a buffer, with room for 8 numbers for each row of 16 elements or more. */
  readonly takesChains?: true;
}

/** The loop for `bigint` serves both dtypes of those. */
export type ByDtype<Value> = { readonly [Key in Dtype | "bigint"]?: Value };

/**
 * The first takes `(out, ...operands, count)`. The second has an array only for the first operand, and numbers for the others.
 */
export type Loops = ByDtype<readonly [runs: Kernel, still?: Kernel]>;

export interface Reducer {
  readonly name: string;
  readonly join: "sum" | "product" | "min" | "max" | "argmax";
  /**
   * `across(out, a, rows, columns, pitch)` stores the fold of each row. `down(out, a, groups, rows, columns, pitch)` folds each
   * group of rows into a row of `out`. Those whose terms have a centre take `centres` after `a`. Those of an argmax keep its place
   * there, and take the place of the first element, and the step to the next, last.
   */
  readonly loops: ByDtype<readonly [across: Kernel, down: Kernel]>;
}
