// Runs one of the reductions over any number of axes.

import type { Untyped } from "../../dynamic/arguments.js";
import { axesOf } from "../../runtime/layout.js";
import type { View } from "../../runtime/view.js";
import { grouped, runsOf, sizeOf, SMALL_BLOCK, type Axis, type Groups } from "./axes.js";
import { BLOCK_SIZE, blankTerm, blocksOf, cutOf, store, type Axes, type Term } from "./blocks.js";

/** The highest rank that always has a class. */
const MAX_RANK = 8;

/** Whether the two fastest of several axes make a small block, as they do where pixels are pooled. */
function hasSmallBlocks(axes: readonly Axis[]): boolean {
  const fastest = [...axes].sort((a, b) => Math.abs(a.stride) - Math.abs(b.stride)).slice(0, 2);
  return axes.length > 2 && sizeOf(fastest) < SMALL_BLOCK;
}

const apart = (runs: readonly Axis[]): Groups => (runs.length > 0 ? runs.map((run) => [run]) : [[]]);

/** Whether axes can stay apart, which spares the copy that merging them takes, and whether they are fast so. */
function fitOf(outer: readonly Axis[], inner: readonly Axis[]): "none" | "slow" | "fast" {
  if (apart(outer).length + apart(inner).length > MAX_RANK) return "none";
  return hasSmallBlocks([...outer, ...inner]) ? "slow" : "fast";
}

function atOnce(reduction: unknown, source: View, kept: readonly Axis[], dropped: readonly Axis[]): View {
  const [outer, inner] = [runsOf(kept), runsOf(dropped)];
  const fit = fitOf(outer, inner);
  const staysApart = fit === "fast" || (fit === "slow" && sizeOf(inner) > BLOCK_SIZE);
  const [first, last] = staysApart ? [apart(inner), apart(outer)] : [[inner], [outer]];
  return (reduction as Untyped)(grouped(source, [...first, ...last]), { axis: axesOf(first.length) });
}

/** A new array in C order with the results of a reduction, such as `sum`, along the axes that are `kept`. */
export function reduced(reduction: unknown, source: View, kept: readonly Axis[], dropped: readonly Axis[]): View {
  const [outer, inner] = [runsOf(kept), runsOf(dropped)];
  if (fitOf(outer, inner) === "fast" || sizeOf(outer) * sizeOf(inner) <= BLOCK_SIZE)
    return atOnce(reduction, source, outer, inner);

  // Only the axes that are kept are cut, so each result still comes from one call of the reduction.
  const axes = [...outer, ...inner].map((axis, n) => ({ ...axis, label: String(n) }));
  const keptOf = (block: Axes): Axes => block.slice(0, outer.length);
  const { dtype } = atOnce(reduction, source, [], []);
  const result = blankTerm(source, dtype, keptOf(axes));
  for (const blocks of blocksOf([result, { source, axes }], cutOf([axes], keptOf))) {
    const [target, block] = blocks as [Term, Term];
    store(target, atOnce(reduction, block.source, keptOf(block.axes), inner));
  }
  return result.source;
}
