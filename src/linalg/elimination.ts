// Gaussian elimination with partial pivoting, and Cholesky's, a panel at a time.

import type { Space } from "../dynamic/engine/space.js";
import { RankwiseRangeError } from "../runtime/errors.js";
import * as kernels from "./generated/kernels.js";
import {
  blockOf,
  PANEL,
  placeIn,
  solveLower,
  solveUpper,
  subtractProduct,
  transposed,
  zerosIn,
  type Matrix,
} from "./matrix.js";

export interface Pivoting {
  /** The row of the operand that each row of the factors stands for. */
  readonly order: readonly number[];
  readonly sign: number;
}

/** Leaves the upper factor in `a`, and below it the lower one, whose diagonal is ones. */
export function factorLu(space: Space, a: Matrix): Pivoting {
  const { rows, columns } = a;
  const count = Math.min(rows, columns);
  const pivots = 2 * space.take(count / 2);
  for (let start = 0; start < count; start += PANEL) {
    const end = Math.min(start + PANEL, count);
    space.call(kernels.eliminate, a.at, a.down, pivots, rows, columns, start, end);
    if (end === columns) break;
    const right = blockOf(a, start, end, end - start);
    solveLower(space, blockOf(a, start, start), right, true);
    subtractProduct(space, blockOf(a, end, end), blockOf(a, end, start, rows - end, end - start), right);
  }
  const order: number[] = [];
  let sign = 1;
  for (let i = 0; i < rows; i++) order.push(i);
  for (let i = 0; i < count; i++) {
    const other = space.ints[pivots + i]!;
    if (other !== i) [order[i], order[other], sign] = [order[other]!, order[i]!, -sign];
  }
  return { order, sign };
}

/** A pivot that is no larger than the rounding errors of what was taken off it has no correct digit. No scaling of rows or columns changes that. */
function checkPivots(name: string, { floats }: Space, a: Matrix): void {
  const noise = Number.EPSILON * Math.max(2, Math.sqrt(a.rows));
  for (let k = 0; k < a.rows; k++) {
    let taken = 0;
    for (let n = 0; n < k; n++) taken += Math.abs(floats[placeIn(a, k, n)]! * floats[placeIn(a, n, k)]!);
    if (!(Math.abs(floats[placeIn(a, k, k)]!) > noise * taken))
      throw new RankwiseRangeError("SINGULAR", `${name} needs a matrix that is not singular: use lstsq or pinv`);
  }
}

/** A new matrix that solves the system for `b`, or without one, for the identity. It spoils `a`. */
export function solved(name: string, space: Space, a: Matrix, b?: Matrix): Matrix {
  const { order } = factorLu(space, a);
  checkPivots(name, space, a);
  const x = zerosIn(space, a.rows, (b ?? a).columns);
  order.forEach((from, i) => {
    if (b) space.floats.copyWithin(placeIn(x, i, 0), placeIn(b, from, 0), placeIn(b, from, b.columns));
    else space.floats[placeIn(x, i, from)] = 1;
  });
  solveLower(space, a, x, true);
  solveUpper(space, a, x);
  return x;
}

/** Turns the upper triangle of `a` into its factor. */
export function factorCholesky(space: Space, a: Matrix): void {
  for (let start = 0; start < a.rows; start += PANEL) {
    const count = Math.min(PANEL, a.rows - start);
    const panel = blockOf(a, start, start, count);
    subtractProduct(space, panel, transposed(blockOf(a, 0, start, start, count)), blockOf(a, 0, start, start));
    space.call(kernels.takeRoot, panel.at, a.down, count);
    for (let k = 0; k < count; k++) {
      if (space.floats[placeIn(panel, k, k)]! > 0) continue;
      const size = start + k + 1;
      throw new RankwiseRangeError(
        "NOT_POSITIVE_DEFINITE",
        `cholesky needs a positive definite matrix, and its first ${size} × ${size} are not`,
      );
    }
    if (panel.columns > count) solveLower(space, transposed(panel), blockOf(panel, 0, count));
  }
}
