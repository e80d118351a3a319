// Runs an inner loop over operands of one shape. An operand of another dtype than the loop's passes
// through small buffers, a block at a time, so no operand is ever copied whole.

import { copyBlock } from "../runtime/bulk.js";
import { typedArrays, type AnyStorage, type Dtype, type TypedDtype } from "../runtime/dtype.js";
import type { Layout } from "../runtime/layout.js";
import { traverse } from "../runtime/traversal.js";
import type { View } from "../runtime/view.js";
import type { ElementwiseLoop } from "./loops.js";

export interface Swept extends Layout {
  readonly storage: AnyStorage;
  /** Set where the storage is not of the loop's dtype. */
  readonly converts?: { readonly view: View; readonly to: Dtype };
}

const STAGED = 2048;

const buffers: ArrayBuffer[] = [];

function staging(slot: number, dtype: Dtype): Float64Array {
  return new typedArrays[dtype as TypedDtype](
    (buffers[slot] ??= new ArrayBuffer(8 * STAGED)),
    0,
    STAGED,
  ) as Float64Array;
}

/** A view with this layout, for a loop that wants this dtype. */
export function swept(view: View, { offset, shape, strides }: Layout, dtype: Dtype): Swept {
  return {
    storage: view.storage,
    offset,
    shape,
    strides,
    ...(view.dtype !== dtype && { converts: { view, to: dtype } }),
  };
}

/** Calls `loop` on every block. With `writes`, it stores into the first operand, which it does not read. */
export function sweep(operands: readonly Swept[], loop: ElementwiseLoop, writes: boolean): void {
  const stages = operands.map(
    ({ converts }, n) =>
      converts && {
        view: converts.view,
        own: staging(2 * n, converts.view.dtype),
        wanted: staging(2 * n + 1, converts.to),
      },
  );
  const storages = operands.map(({ storage }, n) => stages[n]?.wanted ?? storage);
  if (!stages.some(Boolean)) {
    traverse(operands, (rows, columns, at, down, step) => loop(storages, at, down, step, rows, columns), Infinity, 0);
    return;
  }

  const [stagedAt, stagedDown, stagedStep] = [0, 0, 0].map(() => operands.map(() => 0)) as [
    number[],
    number[],
    number[],
  ];
  traverse(
    operands,
    (rows, columns, at, down, step) => {
      const count = rows * columns;
      const isRun = (n: number): boolean => step[n] === 1 && (rows === 1 || down[n] === columns);
      stages.forEach((stage, n) => {
        stagedAt[n] = stage ? 0 : at[n]!;
        stagedDown[n] = stage ? columns : down[n]!;
        stagedStep[n] = stage ? 1 : step[n]!;
        if (!stage || (writes && n === 0)) return;
        const { view, own, wanted } = stage;
        if (!isRun(n))
          copyBlock(view.loops, own, 0, columns, 1, view.storage, at[n]!, down[n]!, step[n]!, rows, columns);
        wanted.set(isRun(n) ? (view.storage as Float64Array).subarray(at[n], at[n]! + count) : own.subarray(0, count));
      });
      loop(storages, stagedAt, stagedDown, stagedStep, rows, columns);
      if (!writes || !stages[0]) return;
      const { view, own, wanted } = stages[0];
      if (isRun(0)) return (view.storage as Float64Array).set(wanted.subarray(0, count), at[0]);
      own.set(wanted.subarray(0, count));
      copyBlock(view.loops, view.storage, at[0]!, down[0]!, step[0]!, own, 0, columns, 1, rows, columns);
    },
    STAGED,
    0,
  );
}
