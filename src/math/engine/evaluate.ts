// Works out elementwise results a block at a time. The steps of a chain pass each block on through small buffers.

import { withExecutor, type Executor } from "../../dynamic/engine/executor.js";
import { isRun, isStoredAlike, MAX_RUN, readerOf, runOf, writerOf, type Reader } from "../../dynamic/engine/staging.js";
import { converted, create } from "../../dynamic/results.js";
import type { AnyStorage, Dtype } from "../../runtime/dtype.js";
import { denseLayout, sameList, broadcastLayout, type Layout } from "../../runtime/layout.js";
import { plan, traverse, type BlockVisitor } from "../../runtime/traversal.js";
import { View } from "../../runtime/view.js";
import { overlaps } from "../output.js";
import { guarded } from "./guard.js";
import { LazyExpression, viewsOf, type Step } from "./lazy-expression.js";

/** Operand 0 of a block sets its direction. The views follow in the order of the text, and then the result. */
type Block = Parameters<BlockVisitor>;

/** Rows of this length are worth a call each. */
const LONG_ROW = 512;

/** The most buffers that a result needs. */
export const slotsOf = ({ weight }: LazyExpression): number => 3 * weight + 1;

/** Makes the functions that work out blocks of up to `length` elements. */
class Program {
  private readonly executor: Executor;
  private readonly length: number;
  private readonly views: readonly View[];
  private readonly readers: { view: View; wanted: Dtype; read: Reader }[] = [];

  constructor(executor: Executor, length: number, views: readonly View[]) {
    [this.executor, this.length, this.views] = [executor, length, views];
  }

  /** Gives what runs a step into a run of its own dtype. */
  step({ kernel, operands, takes, gives, guard }: Step): (out: AnyStorage, block: Block) => void {
    const readers = takes.map((it, n) => this.operand(operands[n], it));
    const numbers = operands.slice(takes.length) as number[];
    const [arrays, last]: [AnyStorage[], number] = [[], numbers.length];
    const call = guard && guarded(this.executor, kernel, gives, guard);
    return (out, block) => {
      arrays[0] = out;
      for (let n = 0; n < readers.length; n++) arrays[n + 1] = readers[n]!(block);
      numbers[last] = block[0] * block[1];
      if (call) call(arrays, numbers);
      else this.executor.call(kernel, arrays, numbers);
    };
  }

  operand(operand: unknown, wanted: Dtype): (block: Block) => AnyStorage {
    const { executor, length } = this;
    if (operand instanceof View) {
      const n = this.readers.length + 1;
      const view = this.views[n - 1]!;
      const earlier = this.readers.find((it) => it.view === view && it.wanted === wanted);
      const read = earlier?.read ?? readerOf(executor, view, wanted, length);
      this.readers.push({ view, wanted, read });
      return (block) => read(block[2][n]!, block[3][n]!, block[4][n]!, block[0], block[1]);
    }
    if (!(operand instanceof LazyExpression)) {
      const slot = (executor.slot(wanted, length) as unknown[]).fill(operand);
      return () => slot;
    }
    // It takes on the dtype that it would have had as an array, which may wrap or round it.
    const dtypes = [operand.step.gives, operand.dtype, wanted].filter(
      (it, n, all) => n === 0 || !isStoredAlike(it, all[n - 1]!),
    );
    const [slots, run] = [dtypes.map((it) => executor.slot(it, length) as Float64Array), this.step(operand.step)];
    return (block) => {
      run(slots[0]!, block);
      for (let n = 1; n < slots.length; n++)
        slots[n]!.set(runOf(slots[n - 1]!, dtypes[n - 1]!, 0, block[0] * block[1]));
      return slots.at(-1)!;
    };
  }
}

/** Whether one step works on runs of every array where they lie, and so needs no buffer. */
function isDirect(
  executor: Executor,
  { step }: LazyExpression,
  views: readonly View[],
  layouts: readonly Layout[],
): boolean {
  const dtypes = [step.gives, ...step.takes];
  const isNear = ({ storage, dtype }: View, n: number): boolean =>
    executor.reaches(storage) && isStoredAlike(dtype, dtypes[n]!);
  if (
    dtypes.length !== views.length ||
    step.operands.some((it) => it instanceof LazyExpression) ||
    !views.every(isNear)
  )
    return false;
  const [first, second] = plan(
    layouts,
    layouts.map(({ offset }) => offset),
  );
  return (
    first!.steps.every((it) => it === 1) && (first!.extent >= LONG_ROW || (second!.extent === 1 && first!.extent >= 8))
  );
}

/** Stores a result in `out`, which may overlap its operands. */
export function evaluate(expression: LazyExpression, out: View): void {
  const { shape, size, step } = expression;
  if (size === 0) return;
  const views = expression.views.map((it) => (overlaps(out, it, broadcastLayout(it, shape)) ? converted(it) : it));
  const given = views.map((it) => broadcastLayout(it, shape));
  // Where the operands lie alike, and the result otherwise, only that one is turned.
  const areAlike =
    new Set(views).size > 1 && views.every((it) => it.size === size && sameList(it.strides, given[0]!.strides));
  const layouts = [areAlike ? given[0]! : out, ...given, out];
  const storages = [out.storage, ...views.map(({ storage }) => storage)];
  withExecutor({ kernels: expression.kernels, size, storages, slots: slotsOf(expression) }, (executor) => {
    const isExact = out.dtype === expression.dtype;
    const byRows = isExact && size > executor.capacity && isDirect(executor, expression, [out, ...views], layouts);
    const length = Math.min(size, byRows ? MAX_RUN : executor.capacity);
    const [program, dtype] = [new Program(executor, length, views), isExact ? step.gives : expression.dtype];
    const [run, read] = isExact ? [program.step(step)] : [undefined, program.operand(expression, dtype)];
    const isNear = isStoredAlike(out.dtype, dtype) && executor.reaches(out.storage);
    const write = writerOf(executor, out, dtype, length);
    let slot: AnyStorage | undefined;

    const visit: BlockVisitor = (...block) => {
      const [rows, columns, at, down, across] = block;
      const tile = [at.at(-1)!, down.at(-1)!, across.at(-1)!, rows, columns] as const;
      if (read) write(read(block), ...tile);
      else if (isNear && isRun(...tile)) run!(runOf(out.storage, dtype, tile[0], rows * columns), block);
      else write((run!((slot ??= executor.slot(dtype, length)), block), slot), ...tile);
    };
    const eachRow: BlockVisitor = (rows, columns, at, down, across) => {
      for (let row = 0; row < rows; row++)
        visit(
          1,
          columns,
          at.map((it, n) => it + row * down[n]!),
          down,
          across,
        );
    };
    traverse(layouts, byRows ? eachRow : visit, length, 0);
  });
}

/** A result as a new array. */
export function materialise(expression: LazyExpression): View {
  if (!expression.value)
    evaluate(expression, (expression.value = create(expression.like, expression.dtype, expression)));
  return expression.value;
}

/** Reads a result, or an operand of it, as if it were an array of its shape in C order. The blocks' columns must lie side by side. */
export function expressionReader(
  executor: Executor,
  { shape }: LazyExpression,
  operand: unknown,
  wanted: Dtype,
  length: number,
): Reader {
  const views = viewsOf(operand);
  const layouts = [denseLayout(shape, "c"), ...views.map((it) => broadcastLayout(it, shape))];
  const starts = layouts.map(({ offset }) => offset);
  const loops = plan(layouts, starts);
  const [inner, outer] = loops as [(typeof loops)[0], (typeof loops)[0]];
  const read = new Program(executor, length, views).operand(operand, wanted);
  let slot: Float64Array | undefined;

  /** The largest block that starts at a position, and has at most `count` elements. */
  function blockAt(position: number, count: number): Block {
    const index = loops.map(({ extent, steps }) => (extent > 1 ? Math.floor(position / steps[0]!) % extent : 0));
    const at = starts.map((start, n) => loops.reduce((sum, { steps }, axis) => sum + index[axis]! * steps[n]!, start));
    const rows = index[0] === 0 ? Math.min(Math.floor(count / inner.extent), outer.extent - index[1]!) : 0;
    return [rows || 1, Math.min(count, inner.extent - index[0]!), at, outer.steps, inner.steps];
  }

  return (at, down, step, rows, columns) => {
    const [count, each] = isRun(at, down, step, rows, columns) ? [1, rows * columns] : [rows, columns];
    for (let row = 0; row < count; row++) {
      for (let done = 0; done < each;) {
        const block = blockAt(at + row * down + done, each - done);
        const [run, size] = [read(block), block[0] * block[1]];
        if (size === rows * columns) return run;
        (slot ??= executor.slot(wanted, length) as Float64Array).set(runOf(run, wanted, 0, size), row * each + done);
        done += size;
      }
    }
    return slot!;
  };
}
