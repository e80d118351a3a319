// Transforms the lanes of arrays along one axis, a few at a time.

import { Workspace } from "../dynamic/engine/workspace.js";
import { create, replaced } from "../dynamic/results.js";
import { copyBlock } from "../runtime/bulk.js";
import { traverse } from "../runtime/traversal.js";
import type { View } from "../runtime/view.js";
import { scale, untangle } from "./generated/kernels.js";
import { rootsOf } from "./tables.js";
import { roomFor, swapped, Transform, workingLength, type Buffer } from "./transform.js";

/** Arrays of float64. Without the second, the numbers are real. */
export type Parts = readonly [re: View, im?: View];

export interface AxisTransform {
  readonly axis: number;
  /** The length of the signal, to which the input is cut or padded. */
  readonly length: number;
  readonly isInverse: boolean;
  /** Whether the signal is real, so that its spectrum has only the first half. */
  readonly isReal: boolean;
  readonly factor: number;
}

/** Some lanes of one array. Their first elements form `rows` by `columns`, and each lane moves by `stride`. */
interface Block {
  readonly view: View;
  readonly stride: number;
  readonly at: number;
  readonly down: number;
  readonly across: number;
  readonly rows: number;
  readonly columns: number;
}

/** About the most elements of the lanes that go together, which then stay in the cache. */
const TOGETHER = 2 ** 13;

/** Copies `count` elements of each lane, from element `first` on and `every` apart, to rows in the workspace, or `isBack` from them. */
function move(
  { floats }: Workspace,
  at: number,
  block: Block,
  count: number,
  isBack: boolean,
  first = 0,
  every = 1,
): void {
  const { view, rows, columns } = block;
  const [{ loops, storage }, lanes, stride] = [view, rows * columns, block.stride * every];
  // The inner loop follows the array's memory.
  const isAlong = columns < 4 || Math.abs(stride) < Math.abs(block.across);
  const [height, width] = isAlong ? [columns, count] : [count, columns];
  const [down, step] = isAlong ? [block.across, stride] : [stride, block.across];
  const [ownDown, ownStep] = isAlong ? [1, lanes] : [lanes, 1];
  for (let row = 0; row < rows; row++) {
    const [own, start] = [at + row * columns, block.at + row * block.down + first * block.stride];
    if (isBack) copyBlock(loops, storage, start, down, step, floats, own, ownDown, ownStep, height, width);
    else copyBlock(loops, floats, own, ownDown, ownStep, storage, start, down, step, height, width);
  }
}

function workOn(
  workspace: Workspace,
  { axis, length, isInverse, isReal, factor }: AxisTransform,
  most: number,
): (from: Block[], to: Block[]) => void {
  const [{ floats }, half] = [workspace, Math.floor(length / 2)];
  const isHalved = isReal && length % 2 === 0;
  const transform = new Transform(workspace, isHalved ? half : length, most);
  const roots = isHalved ? workspace.put(rootsOf(length, half + 1)) : 0;

  return ([re, im], [toRe, toIm]) => {
    const lanes = re!.rows * re!.columns;
    const extent = Math.min(re!.view.shape[axis]!, isReal && isInverse ? half + 1 : length);
    function load(at: number, block: Block | undefined, rows: number, first = 0, every = 1): void {
      const count = block ? Math.max(0, Math.ceil((extent - first) / every)) : 0;
      if (block) move(workspace, at, block, count, false, first, every);
      if (count < rows) floats.fill(0, at + count * lanes, at + rows * lanes);
    }
    function store(at: number, block: Block, count: number, times: number, first = 0, every = 1): void {
      if (times !== 1) workspace.call(scale, at, count * lanes, times);
      move(workspace, at, block, count, true, first, every);
    }
    const inverse = (given: Buffer, spare: Buffer): Buffer => swapped(transform.run(swapped(given), spare, lanes)[0]);
    const [given, spare] = transform.buffers;

    if (isHalved && !isInverse) {
      load(given.re, re, half, 0, 2);
      load(given.im, re, half, 1, 2);
      const [packed, result] = transform.run(given, spare, lanes);
      for (const at of [packed.re, packed.im]) floats.copyWithin(at + half * lanes, at, at + lanes);
      workspace.call(untangle, result.re, result.im, packed.re, packed.im, roots, half, lanes, -1);
      store(result.re, toRe!, half + 1, factor / 2);
      return store(result.im, toIm!, half + 1, factor / 2);
    }
    load(given.re, re, isHalved ? half + 1 : length);
    load(given.im, im, isHalved ? half + 1 : length);
    if (!(isReal && isInverse)) {
      const result = isInverse ? inverse(given, spare) : transform.run(given, spare, lanes)[0];
      store(result.re, toRe!, toRe!.view.shape[axis]!, factor);
      return store(result.im, toIm!, toIm!.view.shape[axis]!, factor);
    }
    floats.fill(0, given.im, given.im + lanes);
    if (!isHalved) {
      // The missing half would add the conjugate of all but the first.
      workspace.call(scale, given.re, lanes, 0.5);
      return store(inverse(given, spare).re, toRe!, length, 2 * factor);
    }
    floats.fill(0, given.im + half * lanes, given.im + (half + 1) * lanes);
    workspace.call(untangle, spare.re, spare.im, given.re, given.im, roots, half, lanes, 1);
    const result = inverse(spare, given);
    store(result.re, toRe!, half, factor, 0, 2);
    store(result.im, toRe!, half, factor, 1, 2);
  };
}

/** New arrays, or if it may `reuse` the given ones and they fit, those. The axis is based at 0. */
export function transformed(given: Parts, step: AxisTransform, reuse: boolean): Parts {
  const [[first], { axis, length, isInverse, isReal }] = [given, step];
  const extent = isReal && !isInverse ? Math.floor(length / 2) + 1 : length;
  const domain = { shape: replaced(first.shape, axis, extent), bases: replaced(first.bases, axis, 0) };
  const made = (): View => create(first, "float64", domain);
  const fits = reuse && !isReal && extent === first.shape[axis] && first.bases[axis] === 0;
  const results: Parts = fits ? given : isReal && isInverse ? [made()] : [made(), made()];
  const [views, count] = [[...results, ...given] as View[], results[0].size / extent];
  if (count === 0) return results;

  const own = isReal && length % 2 === 0 ? length / 2 : length;
  const size = workingLength(own);
  const most = Math.min(count, size > 8 * TOGETHER ? 1 : size > TOGETHER / 8 ? 8 : Math.floor(TOGETHER / size / 8) * 8);
  const workspace = new Workspace(roomFor(own, most) + (isReal ? length + 16 : 0), 5 * count * size * Math.log2(size));
  const work = workOn(workspace, step, most);
  const shape = replaced(first.shape, axis, 1);
  const layouts = views.map(({ offset, strides }) => ({ offset, shape, strides }));
  traverse(
    layouts,
    (rows, columns, at, down, across) => {
      const blocks = views.map((view, n) => ({
        view,
        stride: layouts[n]!.strides[axis]!,
        at: at[n]!,
        down: down[n]!,
        across: across[n]!,
        rows,
        columns,
      }));
      work(blocks.slice(results.length), blocks.slice(0, results.length));
    },
    most,
  );
  return results;
}
