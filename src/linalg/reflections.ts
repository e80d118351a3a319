// Householder's reflections, and the QR factorisation. A panel of them is applied as two products.

import type { Workspace } from "../dynamic/engine/workspace.js";
import * as kernels from "./generated/kernels.js";
import {
  blockOf,
  copyInto,
  keepUpper,
  negatedProduct,
  PANEL,
  placeIn,
  solveLower,
  solveUpper,
  subtractProduct,
  transposed,
  zerosIn,
  type Matrix,
} from "./matrix.js";

/** An orthogonal matrix, as a product. Each column holds a reflection's vector below the diagonal, and its 1 is left out. */
export interface Reflections {
  readonly vectors: Matrix;
  readonly taus: readonly number[];
}

/** Beside the largest element, which is at least 2⁻⁴⁰⁰, less than this is nothing. */
const NEGLIGIBLE = 1e-290;

/** Finds reflections one at a time, and applies the latest. */
export class Reflector {
  private readonly workspace: Workspace;
  /** Where the vector of the latest is, and its factor. */
  readonly v: number;
  tau = 0;
  private readonly w: number;

  constructor(workspace: Workspace, longest: number) {
    this.workspace = workspace;
    this.v = workspace.take(longest);
    this.w = workspace.take(longest);
  }

  /** Finds the one that clears a column below the diagonal, and leaves its vector there. It gives its `tau`. */
  clear(a: Matrix, k: number): number {
    const { floats } = this.workspace;
    const [at, { down }, count] = [placeIn(a, k, k), a, a.rows - k];
    let largest = 0;
    for (let n = 1; n < count; n++) largest = Math.max(largest, Math.abs(floats[at + n * down]!));
    if (largest < NEGLIGIBLE) return (this.tau = 0);
    const first = floats[at]!;
    const unit = Math.max(largest, Math.abs(first));
    let squares = 0;
    for (let n = 0; n < count; n++) {
      const share = floats[at + n * down]! / unit;
      squares += share * share;
    }
    const left = (first < 0 ? unit : -unit) * Math.sqrt(squares);
    floats[at] = left;
    floats[this.v] = 1;
    for (let n = 1; n < count; n++) floats[this.v + n] = floats[at + n * down]! /= first - left;
    return (this.tau = (left - first) / left);
  }

  fromLeft({ at, down, rows, columns }: Matrix): void {
    if (this.tau !== 0) this.workspace.call(kernels.reflectRows, at, down, this.v, this.w, rows, columns, this.tau);
  }

  fromRight({ at, down, rows, columns }: Matrix): void {
    if (this.tau !== 0) this.workspace.call(kernels.reflectColumns, at, down, this.v, this.w, rows, columns, this.tau);
  }

  fromBothSides({ at, down, rows }: Matrix): void {
    if (this.tau !== 0) this.workspace.call(kernels.reflectBoth, at, down, this.v, this.w, rows, this.tau);
  }
}

function applyPanel(
  workspace: Workspace,
  { vectors, taus }: Reflections,
  start: number,
  target: Matrix,
  isTransposed: boolean,
): void {
  const [{ top, floats }, count] = [workspace, Math.min(PANEL, taus.length - start)];
  const v = copyInto(
    workspace,
    zerosIn(workspace, target.rows, count),
    blockOf(vectors, start, start, target.rows, count),
  );
  keepUpper(workspace, transposed(blockOf(v, 0, 0, count)));
  for (let k = 0; k < count; k++) floats[placeIn(v, k, k)] = 1;
  // With this diagonal, a triangle of the vectors' products is the inverse of LAPACK's T.
  const t = negatedProduct(workspace, transposed(v), v);
  for (let k = 0; k < count; k++) floats[placeIn(t, k, k)] = -1 / taus[start + k]!;
  const w = negatedProduct(workspace, transposed(v), target);
  (isTransposed ? solveLower : solveUpper)(workspace, t, w);
  subtractProduct(workspace, target, v, w);
  workspace.top = top;
}

/** Multiplies `target` from the left by the orthogonal matrix, or by its transpose. It is quicker if told that the target is an identity. */
export function reflect(workspace: Workspace, q: Reflections, target: Matrix, how?: "transposed" | "identity"): Matrix {
  const starts = Array.from({ length: Math.ceil(q.taus.length / PANEL) }, (_, n) => n * PANEL);
  for (const start of how === "transposed" ? starts : starts.reverse())
    applyPanel(workspace, q, start, blockOf(target, start, how === "identity" ? start : 0), how === "transposed");
  return target;
}

/** Leaves the triangular factor in `a`, and the reflections below it. */
export function factorQr(workspace: Workspace, a: Matrix): Reflections {
  const [count, reflector] = [Math.min(a.rows, a.columns), new Reflector(workspace, Math.max(a.rows, a.columns))];
  const q = { vectors: a, taus: [] as number[] };
  for (let start = 0; start < count; start += PANEL) {
    const end = Math.min(start + PANEL, count);
    for (let k = start; k < end; k++) {
      q.taus.push(reflector.clear(a, k));
      reflector.fromLeft(blockOf(a, k, k + 1, a.rows - k, end - k - 1));
    }
    if (end < a.columns) applyPanel(workspace, q, start, blockOf(a, start, end), true);
  }
  return q;
}
