// Runs one of the reductions over any number of axes.

import { axesOf } from "../../runtime/layout.js";
import type { View } from "../../runtime/view.js";
import type { Untyped } from "../arguments.js";
import { grouped, runsOf, sizeOf, SMALL_BLOCK, type Axis, type Groups } from "./axes.js";

/** The highest rank that always has a class. */
const MAX_RANK = 8;

/** Whether the two fastest of several axes make a small block, as they do where pixels are pooled. */
function hasSmallBlocks(axes: readonly Axis[]): boolean {
  const fastest = [...axes].sort((a, b) => Math.abs(a.stride) - Math.abs(b.stride)).slice(0, 2);
  return axes.length > 2 && sizeOf(fastest) < SMALL_BLOCK;
}

/** A new array in C order with the results of a reduction, such as `sum`, along the axes that are `kept`. */
export function reduced(reduction: unknown, source: View, kept: readonly Axis[], dropped: readonly Axis[]): View {
  const [outer, inner] = [runsOf(kept), runsOf(dropped)];
  const apart = (runs: Axis[]): Groups => (runs.length > 0 ? runs.map((run) => [run]) : [[]]);
  // Axes stay apart where they can, since merging them takes a copy.
  const staysApart = apart(outer).length + apart(inner).length <= MAX_RANK && !hasSmallBlocks([...outer, ...inner]);
  const [first, last] = staysApart ? [apart(inner), apart(outer)] : [[inner], [outer]];
  return (reduction as Untyped)(grouped(source, [...first, ...last]), { axis: axesOf(first.length) });
}
