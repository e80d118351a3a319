// Runs the loop of a step whose results may not fit their integer dtype.

import type { Executor } from "../../dynamic/engine/executor.js";
import { runOf } from "../../dynamic/engine/staging.js";
import { fitNumbers, fitted, limitsOf, overflowIn, type Policy } from "../../dynamic/overflow.js";
import { elementType } from "../../runtime/dtype-table.js";
import type { AnyStorage, Dtype, TypedArray } from "../../runtime/dtype.js";
import { findOutside } from "../generated/loops.js";
import { isSafe } from "../output.js";
import type { Kernel } from "./kernel.js";

export interface Guard {
  readonly policy: Policy;
  /** What the results must fit. */
  readonly dtype: Dtype;
  /**
   * Loops to run in place of the step's, which set a flag where they overflow. All but the last may raise a false alarm.
   * Without any, the step's own loop gives true values in a wider dtype, which are then looked over.
   */
  readonly checked: readonly Kernel[];
}

export type Call = (arrays: AnyStorage[], numbers: readonly number[]) => void;

/** The key of the checked loops for a dtype. That for int16 serves all that pass through int32, and takes their limits first. */
export const checkedKeyOf = (dtype: Dtype): Dtype => (dtype === "int8" || dtype === "uint16" ? "int16" : dtype);

/** The loops that a guard may call, where the step gives this dtype. */
export const kernelsOf = ({ checked }: Guard, gives: Dtype): readonly Kernel[] =>
  gives === "float64" ? [findOutside] : checked;

/** Whether a store in the first run may change another. */
function overwrites(runs: readonly TypedArray[]): boolean {
  for (let n = 1; n < runs.length; n++) if (runs[n] === runs[0] || !isSafe(runs[0]!, runs[n]!)) return true;
  return false;
}

/** Gives what calls a loop that gives a dtype. The count of elements is its last number. */
export function guarded(executor: Executor, kernel: Kernel, gives: Dtype, { policy, dtype, checked }: Guard): Call {
  const flag = executor.slot("int32", 1);
  if (checked.length > 0) {
    // The lists serve every block, since new ones would cost as much as the check.
    const [runs, values]: [AnyStorage[], number[]] = [
      [],
      checkedKeyOf(dtype) === "int16" ? [...limitsOf(dtype), 0] : [0],
    ];
    const last = checked.length - 1;
    let n = 0;
    return (arrays, numbers) => {
      const count = numbers[0]!;
      // There is no second try once an operand is overwritten.
      if (n < last && overwrites(arrays as TypedArray[])) n = last;
      for (let done = 0; done < count;) {
        // A false alarm wastes only one stretch.
        const length = Math.min(count - done, n < last ? executor.stretch : count);
        for (let at = 0; at < arrays.length; at++)
          runs[at] = length === count ? arrays[at]! : runOf(arrays[at]!, gives, done, length);
        runs[arrays.length] = flag;
        values[values.length - 1] = length;
        executor.call(checked[n]!, runs, values);
        if (flag[0] === 0) done += length;
        else if (n === last) throw overflowIn(policy.name, dtype);
        else n++;
      }
    };
  }
  if (elementType(dtype) === "bigint") {
    return ([out, ...operands], numbers) => {
      const values: bigint[] = [];
      executor.call(kernel, [values, ...operands], numbers);
      values.forEach((value, n) => ((out as BigInt64Array)[n] = fitted(value, dtype, policy)));
    };
  }
  // A store in uint8clamped saturates, which leaves only NaN to look for.
  const [low, high] = dtype === "uint8clamped" ? [-Infinity, Infinity] : limitsOf(dtype);
  return (arrays, numbers) => {
    const count = numbers.at(-1)!;
    executor.call(kernel, arrays, numbers);
    if (gives === "float64") executor.call(findOutside, [flag, arrays[0]!], [low, high, count]);
    if (gives !== "float64" || flag[0] !== 0) fitNumbers(arrays[0]!, count, dtype, policy);
  };
}
