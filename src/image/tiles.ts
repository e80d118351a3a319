// Works on an array a tile at a time. A tile is a dense copy in float64, with a halo that holds its neighbours or the border.

import { Workspace } from "../dynamic/engine/workspace.js";
import { vectorOn } from "../dynamic/lists.js";
import type { Policy } from "../dynamic/overflow.js";
import { asStrided } from "../dynamic/results.js";
import { copy } from "../runtime/bulk.js";
import { product } from "../runtime/integer.js";
import { denseLayout, type Layout } from "../runtime/layout.js";
import type { View } from "../runtime/view.js";
import { runsOf, type Border, type Run } from "./borders.js";
import { portOf } from "./ports.js";
import { roundFor } from "./rounding.js";

export interface Tile {
  readonly workspace: Workspace;
  /** With the halo. The offset is that of its first corner. */
  readonly layout: Layout;
  readonly size: number;
  /** The position of its first element inside the halo, and how many lie from there to the last. */
  readonly centre: number;
  readonly count: number;
}

export interface Sweep {
  /** The halo on each axis. */
  readonly before: readonly number[];
  readonly after: readonly number[];
  readonly border: Border;
  /** An axis that tiles do not cut. A sweep with a halo only there may work in place. */
  readonly whole?: number | undefined;
  /** Where the target starts in the source, if it is only a part of it. */
  readonly corner?: readonly number[] | undefined;
  /** How results become integers. Without it, they are elements of the target's dtype already. */
  readonly rounding?: Policy | undefined;
  /** The floats that the work on a tile of some size takes, and its operations for an element. */
  readonly room: (size: number) => number;
  readonly cost: number;
  /** Gives where it has left the first result. The others lie as the tile's elements do, unless it gives strides. */
  readonly work: (tile: Tile) => number | Pick<Layout, "offset" | "strides">;
}

/** About the most elements of a tile, which with its results stays in the second-level cache. */
const BUDGET = 2 ** 16;
/** Shorter rows are slow to copy. */
const LONG_ROW = 128;

/** Halves the axes that lose least by it, while a tile is too large. */
function extentsOfTile(shape: readonly number[], halos: readonly number[], whole: number | undefined): number[] {
  const extents = [...shape];
  while (product(extents.map((it, axis) => it + halos[axis]!)) > BUDGET) {
    const slack = extents.map((it, axis) =>
      axis === whole ? 0 : it / Math.max(2 * halos[axis]!, LONG_ROW / product(extents.slice(axis + 1)), 1),
    );
    const axis = slack.indexOf(Math.max(...slack));
    if (slack[axis]! < 2) break;
    extents[axis] = Math.ceil(extents[axis]! / 2);
  }
  return extents;
}

/** Calls `visit` with each choice of one item from each list. */
export function eachChoice<Item>(
  lists: readonly (readonly Item[])[],
  visit: (items: Item[]) => void,
  chosen: Item[] = [],
): void {
  if (chosen.length === lists.length) visit(chosen);
  else for (const item of lists[chosen.length]!) eachChoice(lists, visit, [...chosen, item]);
}

export const offsetOf = ({ offset, strides }: Layout, index: readonly number[]): number =>
  index.reduce((sum, it, axis) => sum + it * strides[axis]!, offset);

/** The source is not empty. The target has its shape or that of a part, but perhaps on the `whole` axis. */
export function sweep(source: View, target: View, how: Sweep): void {
  const { before, after, border, whole, corner, rounding, room, cost, work } = how;
  const shape = target.shape.map((it, axis) => (axis === whole ? source.shape[axis]! : it));
  const halos = before.map((it, axis) => it + after[axis]!);
  const most = extentsOfTile(shape, halos, whole);
  const largest = product(most.map((it, axis) => it + halos[axis]!));
  const results = product(most.map((it, axis) => (axis === whole ? target.shape[axis]! : it) + halos[axis]!));
  const length = largest + room(largest) + Math.max(largest, results) / 2 + 256;
  const workspace = new Workspace(length, source.size * cost);
  const [floats, zeros] = [vectorOn(workspace.floats, source), shape.map(() => 0)];
  const [entry, exit] = [portOf(workspace, source, length), portOf(workspace, target, length)];
  const starts = shape.map((extent, axis) =>
    Array.from({ length: Math.ceil(extent / most[axis]!) }, (_, n) => n * most[axis]!),
  );

  const partOf = (all: View, layout: Layout, runs: readonly Run[]): View =>
    asStrided(
      all,
      {
        ...layout,
        offset: offsetOf(
          layout,
          runs.map(({ at }) => at),
        ),
        shape: runs.map((it) => it.length),
      },
      zeros,
    );

  function load(layout: Layout, size: number, runs: readonly Run[][]): void {
    const [{ top }, constants] = [workspace, [] as Run[][]];
    const [offset, finish] = entry.open(layout.offset, size);
    eachChoice(runs, (chosen) => {
      if (chosen.some(({ from }) => from < 0)) return void constants.push(chosen);
      const own = partOf(entry.elements, { ...layout, offset }, chosen);
      const strides = source.strides.map((it, axis) => it * chosen[axis]!.step + 0);
      copy(
        own,
        asStrided(
          source,
          {
            offset: offsetOf(
              source,
              chosen.map(({ from }) => from),
            ),
            shape: own.shape,
            strides,
          },
          zeros,
        ),
      );
    });
    finish();
    for (const it of constants) partOf(floats, layout, it).fill(border.value);
    workspace.top = top;
  }

  eachChoice(starts, (start) => {
    workspace.top = 0;
    const extents = start.map((it, axis) => Math.min(most[axis]!, shape[axis]! - it));
    const padded = extents.map((it, axis) => it + halos[axis]!);
    const size = product(padded);
    const layout = { ...denseLayout(padded, "c"), offset: workspace.take(size + 64) };
    const runs = start.map((it, axis) => {
      const first = it + (corner?.[axis] ?? 0) - before[axis]!;
      return runsOf(first, first + padded[axis]!, source.shape[axis]!, border.mode);
    });
    load(layout, size, runs);
    const count = size - offsetOf(layout, halos) + layout.offset;
    const found = work({ workspace, layout, size, centre: offsetOf(layout, before), count });
    const own = extents.map((it, axis) => (axis === whole ? target.shape[axis]! : it));
    const made = { shape: own, ...(typeof found === "number" ? { offset: found, strides: layout.strides } : found) };
    const span =
      offsetOf(
        made,
        own.map((it) => it - 1),
      ) +
      1 -
      made.offset;
    if (rounding)
      roundFor(target.dtype, rounding, workspace, made.offset, span, () => asStrided(floats, made, zeros).values());
    const offset = exit.close(made.offset, span);
    copy(
      asStrided(target, { offset: offsetOf(target, start), shape: own, strides: target.strides }, zeros),
      asStrided(exit.elements, { ...made, offset }, zeros),
    );
  });
}
