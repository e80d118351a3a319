// The eigenvalues of a symmetric matrix: reflections make it tridiagonal, and implicit QR steps diagonal.

import type { Workspace } from "../dynamic/engine/workspace.js";
import { axesOf } from "../runtime/layout.js";
import { noConvergence } from "./batch.js";
import { blockOf, placeIn, rowAt, type Matrix } from "./matrix.js";
import { tridiagonal } from "./reduced-forms.js";
import { reflect } from "./reflections.js";
import { isNegligible, Rotations, SWEEPS, wilkinsonShift } from "./rotations.js";

function sweep(d: number[], e: number[], low: number, high: number, turns: Rotations): void {
  let x = d[low]! - wilkinsonShift(d[high - 1]!, e[high - 1]!, d[high]!);
  let bulge = e[low]!;
  for (let k = low; k < high; k++) {
    const length = turns.find(x, bulge);
    const { cos, sin } = turns;
    if (k > low) e[k - 1] = length;
    const mixed = sin * (d[k + 1]! - d[k]!) + 2 * cos * e[k]!;
    d[k]! += sin * mixed;
    d[k + 1]! -= sin * mixed;
    x = e[k] = cos * mixed - e[k]!;
    bulge = sin * e[k + 1]!;
    e[k + 1]! *= cos;
  }
  turns.apply(low, 1, low + 1, 1);
}

/** The diagonal, and the band above it with a 0 at its end. */
export function bandsOf({ floats }: Workspace, a: Matrix): [d: number[], e: number[]] {
  const d = axesOf(a.rows).map((k) => floats[placeIn(a, k, k)]!);
  return [d, d.map((_, k) => (k + 1 < a.rows ? floats[placeIn(a, k, k + 1)]! : 0))];
}

/** Finds the last stretch of a band that is not yet diagonal, and gives its first row. It ends at `high`. */
export function startOfBlock(d: readonly number[], e: number[], high: number): number {
  let low = high;
  while (low > 0 && !isNegligible(e[low - 1]!, d[low - 1]!, d[low]!)) low--;
  if (low > 0) e[low - 1] = 0;
  return low;
}

/** The eigenvalues in rising order, and if `hasVectors`, the eigenvectors as columns. */
export function symmetricEigen(workspace: Workspace, a: Matrix, hasVectors: boolean): Matrix[] {
  const size = a.rows;
  const q = tridiagonal(workspace, a);
  const [d, e] = bandsOf(workspace, a);

  const turns = new Rotations(workspace, size, hasVectors);
  for (let high = size - 1, left = SWEEPS * size; high > 0;) {
    const low = startOfBlock(d, e, high);
    if (low === high) high--;
    else if (left-- > 0) sweep(d, e, low, high, turns);
    else throw noConvergence();
  }
  const order = axesOf(size).sort((i, j) => d[i]! - d[j]!);
  const values = rowAt(workspace.put(order.map((k) => d[k]!)), size);
  if (!hasVectors) return [values];
  const columns = turns.columnsIn(order);
  reflect(workspace, q, blockOf(columns, 1, 0));
  return [values, columns];
}
