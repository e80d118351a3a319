// Solves square systems, and refuses those whose solution would have no correct digit.

import type { Workspace } from "../dynamic/engine/workspace.js";
import { RankwiseRangeError } from "../runtime/errors.js";
import { axesOf } from "../runtime/layout.js";
import { originalOf, type Operand } from "./batch.js";
import { factorLu } from "./elimination.js";
import { blockOf, placeIn, scale, solveLower, solveUpper, transposed, zerosIn, type Matrix } from "./matrix.js";

type Elements = (i: number, j: number) => number;

/** A matrix whose condition in norm seems to be below this is far from singular, however much the guess is off. */
const HARMLESS = 2 ** 20;

/** Rows whose sizes differ by more than this mislead the choice of pivots. */
const UNEVEN = 2 ** 8;

/** An element of a vector with no pattern, to which a matrix is not blind except by rare chance. */
const probeAt = (i: number): number => (Math.imul((i + 1) ** 2, 0x9e3779b1) ^ Math.imul(i + 1, 0x85ebca6b)) / 2 ** 31;

/** Solves in place by the factors in `lu`, for a right side whose rows are in the order of the pivots. */
function substitute(workspace: Workspace, lu: Matrix, x: Matrix): void {
  solveLower(workspace, lu, x, true);
  solveUpper(workspace, lu, x);
}

/** A pivot that is no larger than the rounding errors of what was taken off it has no correct digit. */
function hasLostPivot({ floats }: Workspace, lu: Matrix): boolean {
  const noise = Number.EPSILON * Math.max(2, Math.sqrt(lu.rows));
  for (let k = 0; k < lu.rows; k++) {
    let taken = 0;
    for (let n = 0; n < k; n++) taken += Math.abs(floats[placeIn(lu, k, n)]! * floats[placeIn(lu, n, k)]!);
    if (!(Math.abs(floats[placeIn(lu, k, k)]!) > noise * taken)) return true;
  }
  return false;
}

/** The largest magnitude in each row. */
function rowSizes(size: number, element: Elements): number[] {
  return axesOf(size).map((i) => {
    let largest = 0;
    for (let j = 0; j < size; j++) largest = Math.max(largest, Math.abs(element(i, j)));
    return largest;
  });
}

/**
 * Estimates the relative error of the inverse of the matrix that `lu` factorises. As in Hager's method, it looks for the
 * largest element of the inverse of the equilibrated matrix. The error of that one is what its residual shows, plus what
 * rounding each element of the matrix could do to it. No scaling of rows or columns changes either.
 */
function errorOfInverse(workspace: Workspace, lu: Matrix, element: Elements): number {
  const [{ floats }, size] = [workspace, lu.rows];
  const rows = rowSizes(size, element);
  const columns = rowSizes(size, (j, i) => element(i, j) / rows[i]!);
  const [column, row] = [zerosIn(workspace, size, 1), zerosIn(workspace, size, 1)];
  const fill = ({ at }: Matrix, value: (n: number) => number): void =>
    rows.forEach((_, n) => (floats[at + n] = value(n)));
  function peakOf({ at }: Matrix, weights: readonly number[]): number {
    const sizes = weights.map((weight, n) => Math.abs(weight * floats[at + n]!));
    return sizes.reduce((peak, it, n) => (it > sizes[peak]! ? n : peak), 0);
  }

  fill(column, (n) => rows[n]! * probeAt(n));
  substitute(workspace, lu, column);
  const top = peakOf(column, columns);
  fill(row, (n) => Number(n === top));
  solveLower(workspace, transposed(lu), row);
  solveUpper(workspace, transposed(lu), row, true);
  const side = peakOf(row, rows);
  fill(column, (n) => Number(n === side));
  substitute(workspace, lu, column);

  let [shown, possible] = [0, 0];
  for (let i = 0; i < size; i++) {
    let [residual, magnitude] = [Number(i === side), 0];
    for (let j = 0; j < size; j++) {
      const term = element(i, j) * floats[column.at + j]!;
      residual -= term;
      magnitude += Math.abs(term);
    }
    const share = floats[row.at + i]! / floats[column.at + top]!;
    shown += share * residual;
    possible += Math.abs(share) * magnitude;
  }
  return Math.abs(shown) + (Number.EPSILON / 2) * possible;
}

/** Fills `x` with `b`, or without one the identity, in the order of the pivots. A column after those of `b` gets the probe. */
function setRightSide({ floats }: Workspace, x: Matrix, order: readonly number[], b: Matrix | undefined): void {
  order.forEach((from, i) => {
    if (b) floats.copyWithin(placeIn(x, i, 0), placeIn(b, from, 0), placeIn(b, from, b.columns));
    floats[placeIn(x, i, b ? b.columns : from)] = b ? probeAt(i) : 1;
  });
}

/** Whether the columns of `x` from `first` on, which solve for right sides of size 1, are small enough to prove `a` harmless. */
function isHarmless({ floats }: Workspace, a: Operand, x: Matrix, first: number): boolean {
  const limit = HARMLESS / a.largest;
  for (let i = 0; i < x.rows; i++)
    for (let p = placeIn(x, i, first), end = placeIn(x, i, x.columns); p < end; p++)
      if (!(Math.abs(floats[p]!) < limit)) return false;
  return true;
}

/** Factorises `a`, and solves into `x`, which is zeros. It gives the order of the pivots. */
function eliminate(
  workspace: Workspace,
  a: Matrix,
  x: Matrix,
  b: Matrix | undefined,
  scales?: readonly number[],
): readonly number[] {
  const { order } = factorLu(workspace, a);
  setRightSide(workspace, x, order, b);
  if (scales) for (let i = 0; i < x.rows; i++) scale(workspace, blockOf(x, i, 0, 1), scales[order[i]!]!);
  substitute(workspace, a, x);
  return order;
}

/** Whether a solution that is in doubt can stand. If the rows of `a` are uneven, it is first made again from rows of one size. */
function isSound(
  workspace: Workspace,
  a: Operand,
  x: Matrix,
  b: Matrix | undefined,
  pivots: readonly number[],
): boolean {
  const [{ floats }, original] = [workspace, originalOf(a)];
  const sizes = rowSizes(a.rows, original);
  const isUneven = sizes.some((it) => it * UNEVEN < a.largest);
  const scales = sizes.map((it) => (isUneven ? 2 ** Math.min(-Math.round(Math.log2(it)), 1000) : 1));
  const even: Elements = (i, j) => scales[i]! * original(i, j);
  if (isUneven) {
    for (let i = 0; i < a.rows; i++) for (let j = 0; j < a.rows; j++) floats[placeIn(a, i, j)] = even(i, j);
    floats.fill(0, x.at, placeIn(x, x.rows, 0));
  }
  const order = isUneven ? eliminate(workspace, a, x, b, scales) : pivots;
  return !hasLostPivot(workspace, a) && errorOfInverse(workspace, a, (i, j) => even(order[i]!, j)) < 0.5;
}

/** A new matrix that solves the system for `b`, or without one, for the identity. It overwrites `a`. */
export function solved(name: string, workspace: Workspace, a: Operand, b?: Matrix): Matrix {
  const x = zerosIn(workspace, a.rows, b ? b.columns + 1 : a.columns);
  const order = eliminate(workspace, a, x, b);
  if (!isHarmless(workspace, a, x, b?.columns ?? 0) && !isSound(workspace, a, x, b, order))
    throw new RankwiseRangeError("SINGULAR", `${name} needs a matrix that is not singular: use lstsq or pinv`);
  return b ? blockOf(x, 0, 0, a.rows, b.columns) : x;
}
