// Gaussian elimination with partial pivoting, and Cholesky's, a panel at a time.

import type { Workspace } from "../dynamic/engine/workspace.js";
import { RankwiseRangeError } from "../runtime/errors.js";
import * as kernels from "./generated/kernels.js";
import { blockOf, PANEL, placeIn, solveLower, subtractProduct, transposed, type Matrix } from "./matrix.js";

export interface Pivoting {
  /** The row of the operand that each row of the factors stands for. */
  readonly order: readonly number[];
  readonly sign: number;
}

/** Leaves the upper factor in `a`, and below it the lower one, whose diagonal is ones. */
export function factorLu(workspace: Workspace, a: Matrix): Pivoting {
  const { rows, columns } = a;
  const count = Math.min(rows, columns);
  const pivots = 2 * workspace.take(count / 2);
  for (let start = 0; start < count; start += PANEL) {
    const end = Math.min(start + PANEL, count);
    workspace.call(kernels.eliminate, a.at, a.down, pivots, rows, columns, start, end);
    if (end === columns) break;
    const right = blockOf(a, start, end, end - start);
    solveLower(workspace, blockOf(a, start, start), right, true);
    subtractProduct(workspace, blockOf(a, end, end), blockOf(a, end, start, rows - end, end - start), right);
  }
  const order: number[] = [];
  let sign = 1;
  for (let i = 0; i < rows; i++) order.push(i);
  for (let i = 0; i < count; i++) {
    const other = workspace.ints[pivots + i]!;
    if (other !== i) [order[i], order[other], sign] = [order[other]!, order[i]!, -sign];
  }
  return { order, sign };
}

/** Turns the upper triangle of `a` into its factor. */
export function factorCholesky(workspace: Workspace, a: Matrix): void {
  for (let start = 0; start < a.rows; start += PANEL) {
    const count = Math.min(PANEL, a.rows - start);
    const panel = blockOf(a, start, start, count);
    subtractProduct(workspace, panel, transposed(blockOf(a, 0, start, start, count)), blockOf(a, 0, start, start));
    workspace.call(kernels.takeRoot, panel.at, a.down, count);
    for (let k = 0; k < count; k++) {
      if (workspace.floats[placeIn(panel, k, k)]! > 0) continue;
      const size = start + k + 1;
      throw new RankwiseRangeError(
        "NOT_POSITIVE_DEFINITE",
        `cholesky needs a positive definite matrix, and its first ${size} × ${size} are not`,
      );
    }
    if (panel.columns > count) solveLower(workspace, transposed(panel), blockOf(panel, 0, count));
  }
}
