// The singular value decomposition, after Golub and Kahan: reflections make a matrix bidiagonal, and implicit QR steps diagonal.

import type { Workspace } from "../dynamic/engine/workspace.js";
import { axesOf } from "../runtime/layout.js";
import { noConvergence } from "./batch.js";
import { blockOf, copyInto, copyOf, identityIn, keepUpper, roomFor, transposed, type Matrix } from "./matrix.js";
import { bidiagonal } from "./reduced-forms.js";
import { factorQr, reflect } from "./reflections.js";
import { Rotations, SWEEPS, wilkinsonShift } from "./rotations.js";
import { bandsOf, startOfBlock } from "./symmetric.js";

/** The values fall. The vectors are columns. */
export interface Singular {
  readonly values: number[];
  readonly u?: Matrix;
  readonly v?: Matrix;
}

export type Vectors = "none" | "thin" | "full";

function sweep(d: number[], e: number[], low: number, high: number, left: Rotations, right: Rotations): void {
  const above = high - 1 > low ? e[high - 2]! : 0;
  const shift = wilkinsonShift(
    d[high - 1]! ** 2 + above ** 2,
    d[high - 1]! * e[high - 1]!,
    d[high]! ** 2 + e[high - 1]! ** 2,
  );
  let x = d[low]! ** 2 - shift;
  let bulge = d[low]! * e[low]!;
  for (let k = low; k < high; k++) {
    const length = right.find(x, bulge);
    if (k > low) e[k - 1] = length;
    const beside = right.cos * e[k]! - right.sin * d[k]!;
    const next = right.cos * d[k + 1]!;
    d[k] = left.find(right.cos * d[k]! + right.sin * e[k]!, right.sin * d[k + 1]!);
    x = e[k] = left.cos * beside + left.sin * next;
    d[k + 1] = left.cos * next - left.sin * beside;
    bulge = left.sin * e[k + 1]!;
    e[k + 1]! *= left.cos;
  }
  left.apply(low, 1, low + 1, 1);
  right.apply(low, 1, low + 1, 1);
}

/** Where the diagonal is 0 at `k`, rotates the element beside it out of the band: down to `last`, or up to it. */
function chaseOut(d: number[], e: number[], k: number, last: number, turns: Rotations): void {
  const [step, side] = last > k ? [1, 0] : [-1, -1];
  let stray = e[k + side]!;
  d[k] = e[k + side] = 0;
  for (let j = k + step; j !== last + step; j += step) {
    d[j] = turns.find(d[j]!, stray);
    if (j === last) break;
    stray = -turns.sin * e[j + side]!;
    e[j + side]! *= turns.cos;
  }
  turns.apply(k + step, step, k, 0);
}

function ofSquare(workspace: Workspace, a: Matrix, hasVectors: boolean): Singular {
  const size = a.rows;
  const [fromLeft, fromRight] = bidiagonal(workspace, a);
  const [d, e] = bandsOf(workspace, a);

  const [left, right] = [new Rotations(workspace, size, hasVectors), new Rotations(workspace, size, hasVectors)];
  for (let high = size - 1, sweeps = SWEEPS * size; high > 0;) {
    const low = startOfBlock(d, e, high);
    let zero = high;
    while (zero >= low && Math.abs(d[zero]!) > Number.EPSILON ** 2) zero--;
    if (low === high) high--;
    else if (sweeps-- === 0) throw noConvergence();
    else if (zero < low) sweep(d, e, low, high, left, right);
    else if (zero < high) chaseOut(d, e, zero, high, left);
    else chaseOut(d, e, zero, low, right);
  }
  const order = axesOf(size).sort((i, j) => Math.abs(d[j]!) - Math.abs(d[i]!));
  const values = order.map((k) => Math.abs(d[k]!));
  if (!hasVectors) return { values };
  const [u, v] = [left.columnsIn(order), right.columnsIn(order, (k) => (d[k]! < 0 ? -1 : 1))];
  reflect(workspace, fromLeft, u);
  reflect(workspace, fromRight, blockOf(v, 1, 0));
  return { values, u, v };
}

/** The floats that `singular` needs. */
export function roomForSingular(rows: number, columns: number, vectors: Vectors): number {
  const [short, long] = [Math.min(rows, columns), Math.max(rows, columns)];
  const own = roomFor(rows, columns) + roomFor(short, short);
  return vectors === "none" ? own : own + 4 * roomFor(short, short) + roomFor(long, vectors === "full" ? long : short);
}

/** It overwrites `a`, whose largest element is near 1. */
export function singular(workspace: Workspace, a: Matrix, vectors: Vectors): Singular {
  const { rows, columns } = a;
  if (rows === columns) return ofSquare(workspace, a, vectors !== "none");
  if (rows < columns) {
    const { values, u, v } = singular(workspace, copyOf(workspace, transposed(a)), vectors);
    return u && v ? { values, u: v, v: u } : { values };
  }
  const q = factorQr(workspace, a);
  const found = ofSquare(
    workspace,
    keepUpper(workspace, copyOf(workspace, blockOf(a, 0, 0, columns))),
    vectors !== "none",
  );
  if (!found.u) return found;
  const u = copyInto(workspace, identityIn(workspace, rows, vectors === "full" ? rows : columns), found.u);
  return { ...found, u: reflect(workspace, q, u) };
}
