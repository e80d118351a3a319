// The eigenvalues of any square matrix: it is balanced, reflections give it Hessenberg's form, and Francis's steps Schur's.

import type { Workspace } from "../dynamic/engine/workspace.js";
import { axesOf } from "../runtime/layout.js";
import { balance, type Balance } from "./balancing.js";
import { noConvergence } from "./batch.js";
import { chaseBulge } from "./generated/kernels.js";
import { blockOf, copyInto, identityIn, keepUpper, placeIn, transposed, zerosIn, type Matrix } from "./matrix.js";
import { hessenberg } from "./reduced-forms.js";
import { reflect } from "./reflections.js";
import { SWEEPS } from "./rotations.js";

/** The balanced matrix is `z` times `t` times the transpose of `z`. */
export interface Schur extends Balance {
  /** A triangle, but for a block of 2 × 2 for each complex pair. */
  readonly t: Matrix;
  readonly z: Matrix | undefined;
  /** The eigenvalues. Of a pair, the first has the positive imaginary part. */
  readonly re: readonly number[];
  readonly im: readonly number[];
}

/** Rotates the first two rows. */
function turn({ floats }: Workspace, { at, down, step, columns }: Matrix, cos: number, sin: number): void {
  for (let j = 0, p = at; j < columns; j++, p += step) {
    const [x, y] = [floats[p]!, floats[p + down]!];
    floats[p] = cos * x + sin * y;
    floats[p + down] = cos * y - sin * x;
  }
}

export function schur(workspace: Workspace, a: Matrix, hasVectors: boolean): Schur {
  const [{ floats }, size, balanced] = [workspace, a.rows, balance(workspace, a)];
  const reflections = hessenberg(workspace, a);
  const withSpare = (from: Matrix): Matrix =>
    blockOf(copyInto(workspace, zerosIn(workspace, size + 1, size + 1), from), 0, 0, size, size);
  const t = withSpare(a);
  keepUpper(workspace, blockOf(t, 1, 0));
  const q = hasVectors ? identityIn(workspace, size) : undefined;
  if (q) reflect(workspace, reflections, blockOf(q, 1, 1), "identity");
  const rows = q && withSpare(transposed(q));

  const h = (i: number, j: number): number => floats[placeIn(t, i, j)]!;
  const [re, im] = [axesOf(size).fill(0), axesOf(size).fill(0)];

  function split(k: number): void {
    const half = (h(k, k) - h(k + 1, k + 1)) / 2;
    const square = half * half + h(k, k + 1) * h(k + 1, k);
    if (square < 0) {
      re[k] = re[k + 1] = h(k + 1, k + 1) + half;
      im[k + 1] = -(im[k] = Math.sqrt(-square));
      return;
    }
    const x = half < 0 ? half - Math.sqrt(square) : half + Math.sqrt(square);
    const length = Math.hypot(x, h(k + 1, k));
    const [cos, sin] = [x / length, h(k + 1, k) / length];
    for (const it of [blockOf(t, k, k), transposed(blockOf(t, 0, k, k + 2)), ...(rows ? [blockOf(rows, k, 0)] : [])])
      turn(workspace, it, cos, sin);
    floats[placeIn(t, k + 1, k)] = 0;
    [re[k], re[k + 1]] = [h(k, k), h(k + 1, k + 1)];
  }

  /** Every tenth has shifts that break a cycle. */
  function sweep(low: number, high: number, isOdd: boolean): void {
    const jolt = Math.abs(h(high, high - 1)) + Math.abs(h(high - 1, high - 2));
    const last = h(high, high) + (isOdd ? 0.75 * jolt : 0) - h(low, low);
    const before = isOdd ? last : h(high - 1, high - 1) - h(low, low);
    const cross = isOdd ? -0.4375 * jolt * jolt : h(high, high - 1) * h(high - 1, high);
    const x = (last * before - cross) / h(low + 1, low) + h(low, low + 1);
    const y = h(low + 1, low + 1) - h(low, low) - last - before;
    const [top, end, width] = rows ? [0, size, size] : [low, high + 1, 0];
    workspace.call(chaseBulge, t.at, rows?.at ?? 0, t.down, low, high, top, end, width, x, y, h(low + 2, low + 1));
  }

  for (let high = size - 1, sweeps = 0; high >= 0;) {
    // Where it does not settle, as among equal eigenvalues, what is small beside the whole matrix counts as 0 too.
    const floor = sweeps > SWEEPS ? Number.EPSILON : Number.EPSILON ** 2;
    let low = high;
    while (
      low > 0 &&
      Math.abs(h(low, low - 1)) > floor + Number.EPSILON * (Math.abs(h(low, low)) + Math.abs(h(low - 1, low - 1)))
    )
      low--;
    if (low > 0) floats[placeIn(t, low, low - 1)] = 0;
    if (high - low >= 2) {
      if (++sweeps > SWEEPS * Math.max(10, size)) throw noConvergence();
      sweep(low, high, sweeps % 10 === 0);
      continue;
    }
    if (low === high) re[low] = h(low, low);
    else split(low);
    [high, sweeps] = [low - 1, 0];
  }
  return { ...balanced, t, z: rows && transposed(rows), re, im };
}
