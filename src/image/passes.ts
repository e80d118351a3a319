// The sweeps that filters are made of.

import type { WorkspaceKernel } from "../dynamic/engine/kernel.js";
import type { Policy } from "../dynamic/overflow.js";
import { create, part } from "../dynamic/results.js";
import { copy } from "../runtime/bulk.js";
import { isIntegral } from "../runtime/dtype-table.js";
import type { View } from "../runtime/view.js";
import type { Border } from "./borders.js";
import { weighPairs } from "./generated/kernels.js";
import { sweep, type Sweep, type Tile } from "./tiles.js";
import type { Window } from "./windows.js";

/** A sweep with a halo on one axis. Its work gets the distance between neighbours there. */
export interface Pass extends Pick<Sweep, "room" | "cost"> {
  readonly axis: number;
  readonly before: number;
  readonly after: number;
  readonly work: (tile: Tile, step: number) => number;
}

/** About the most elements of a slab. */
const SLAB = 2 ** 20;

/** With a `start`, the target is the slab of the source from there on along the pass's axis. */
function runPass(source: View, target: View, pass: Pass, border: Border, rounding?: Policy, start = 0): void {
  const { axis, before, after, room, cost, work } = pass;
  const only = (value: number): number[] => source.shape.map((_, it) => (it === axis ? value : 0));
  sweep(source, target, {
    before: only(before),
    after: only(after),
    border,
    whole: source === target ? axis : undefined,
    corner: only(start),
    rounding,
    room,
    cost,
    work: (tile) => work(tile, tile.layout.strides[axis]!),
  });
}

/** Runs one pass after another, each on an axis of its own. With `rounding`, integers are rounded once, after the last. */
export function runPasses(
  source: View,
  result: View,
  border: Border,
  passes: readonly Pass[],
  rounding?: Policy,
): View {
  const [first = pairedPass(0, [1], 1), ...others] = passes;
  if (source.size === 0 || (passes.length === 0 && source.dtype === result.dtype))
    return (copy(result, source), result);
  if (!rounding || !isIntegral(result.dtype) || others.length === 0) {
    runPass(source, result, first, border, rounding);
    for (const pass of others) runPass(result, result, pass, border);
    return result;
  }
  // Only the first pass reads along its axis, so the floats of one slab across that axis are all that need be kept.
  const [{ axis }, last] = [first, others.pop()!];
  const extent = source.shape[axis]!;
  const most = Math.min(extent, Math.max(Math.ceil((SLAB * extent) / source.size), first.before + first.after));
  const floats = create(source, "float64", part(source, axis, 0, most));
  for (let start = 0; start < extent; start += most) {
    const length = Math.min(most, extent - start);
    const slab = part(floats, axis, 0, length);
    runPass(source, slab, first, border, undefined, start);
    for (const pass of others) runPass(slab, slab, pass, border);
    runPass(slab, part(result, axis, start, length), last, border, rounding);
  }
  return result;
}

/** Correlates with weights that are given from the middle to the start. Those after the middle are the same times `sign`. */
export function pairedPass(axis: number, weights: ArrayLike<number>, sign: number): Pass {
  const radius = weights.length - 1;
  return {
    axis,
    before: radius,
    after: radius,
    room: (size) => size + radius,
    cost: 3 * radius + 3,
    work({ workspace, centre, count }, step) {
      const to = workspace.take(count);
      workspace.call(weighPairs, to, count, centre, step, radius, workspace.put(weights), sign);
      return to;
    },
  };
}

/** Folds the neighbours at some positions into new results. `last` is the kernel's last number. */
export function folded(
  { workspace }: Tile,
  kernel: WorkspaceKernel,
  taps: readonly number[],
  count: number,
  last: number,
): number {
  const to = workspace.take(count);
  workspace.call(kernel, to, count, workspace.putInts(taps), taps.length, last);
  return to;
}

/** A box, as a pass for each axis. Long ones fold runs of 4, 16 and so on, and so take the logarithm of their length. */
export function boxPasses(
  { shape, before, after }: Window,
  kernel: WorkspaceKernel,
  partial: number,
  lastOf: (extent: number) => number,
): Pass[] {
  return shape.flatMap((extent, axis) => {
    function work(tile: Tile, step: number): number {
      const taps: number[] = [];
      let [at, span, done] = [tile.layout.offset, 1, 0];
      for (let left = extent; left > 0; left /= 4) {
        for (const end = left > 8 ? left - (left % 4) : 0; left > end; left--, done += span)
          taps.push(at + done * step);
        if (left === 0) break;
        const fours = [0, 1, 2, 3].map((n) => at + n * span * step);
        span *= 4;
        at = folded(tile, kernel, fours, tile.size - (span - 1) * step, partial);
      }
      return folded(tile, kernel, taps, tile.count, lastOf(extent));
    }
    const levels = Math.ceil(Math.log2(extent) / 2);
    return extent > 1
      ? {
          axis,
          before: before[axis]!,
          after: after[axis]!,
          room: (size) => levels * (size + 32),
          cost: 8 * levels,
          work,
        }
      : [];
  });
}
