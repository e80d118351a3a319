// Similarities that round nothing, and after which eigenvalues can be found more accurately.

import type { Workspace } from "../dynamic/engine/workspace.js";
import { axesOf } from "../runtime/layout.js";
import { placeIn, transposed, type Matrix } from "./matrix.js";

/** Row `k` of the balanced matrix is row `order[k]` of the given one, divided by `scales[k]`. Column `k` is times that. */
export interface Balance {
  readonly order: readonly number[];
  readonly scales: readonly number[];
}

/**
 * Searches the graph whose edges are the elements that are not 0, depth first, from each root that it has not yet reached.
 * For each root, it gives the rows in the order in which it has left them.
 */
function searched({ floats }: Workspace, a: Matrix, roots: readonly number[]): number[][] {
  // For a row that it has reached, the next column to try.
  const next = axesOf(a.rows).fill(-1);
  return roots.map((root) => {
    const left: number[] = [];
    for (const path = next[root]! < 0 ? [root] : []; path.length > 0;) {
      const i = path.at(-1)!;
      let j = (next[i] = Math.max(next[i]!, 0));
      while (j < a.rows && (next[j]! >= 0 || floats[placeIn(a, i, j)] === 0)) j++;
      next[i] = j;
      if (j < a.rows) path.push(j);
      else left.push(path.pop()!);
    }
    return left;
  });
}

/** The rows of each irreducible block, in an order that leaves only zeros below the blocks. The method is Kosaraju's. */
function blocksOf(workspace: Workspace, a: Matrix): number[][] {
  const roots = searched(workspace, a, axesOf(a.rows).reverse()).flat().reverse();
  return searched(workspace, transposed(a), roots).map((rows) => rows.sort((i, j) => i - j));
}

function permuteColumns({ floats }: Workspace, a: Matrix, order: readonly number[]): void {
  for (let i = 0; i < a.rows; i++)
    order.map((j) => floats[placeIn(a, i, j)]!).forEach((value, j) => (floats[placeIn(a, i, j)] = value));
}

/** Scales each row of a block and its column by powers of 2, until their norms within the block are alike. */
function scaleBlock({ floats }: Workspace, a: Matrix, start: number, end: number, scales: number[]): void {
  for (let round = 0, isChanged = true; isChanged && round < 100; round++) {
    isChanged = false;
    for (let k = start; k < end; k++) {
      let [column, row] = [0, 0];
      for (let n = start; n < end; n++) {
        column += Math.abs(floats[placeIn(a, n, k)]!);
        row += Math.abs(floats[placeIn(a, k, n)]!);
      }
      const factor = 2 ** Math.round(Math.log2(row / column) / 2);
      if (!(column * factor + row / factor < 0.95 * (column + row)) || Math.abs(Math.log2(scales[k]! * factor)) > 400)
        continue;
      isChanged = true;
      scales[k]! *= factor;
      for (let n = 0; n < a.rows; n++) {
        floats[placeIn(a, n, k)]! *= factor;
        floats[placeIn(a, k, n)]! /= factor;
      }
    }
  }
}

/** Permutes a matrix to a triangle of blocks, so that no rounding error passes from one to another, and scales each. */
export function balance(workspace: Workspace, a: Matrix): Balance {
  const blocks = blocksOf(workspace, a);
  const [order, scales] = [blocks.flat(), axesOf(a.rows).fill(1)];
  if (order.some((row, k) => row !== k)) for (const it of [a, transposed(a)]) permuteColumns(workspace, it, order);
  let start = 0;
  for (const { length } of blocks) scaleBlock(workspace, a, start, (start += length), scales);
  return { order, scales };
}
