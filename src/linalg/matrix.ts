// Matrices of float64 in a workspace, and the products and triangular solves that the factorisations are made of.

import type { WorkspaceKernel } from "../dynamic/engine/kernel.js";
import type { Workspace } from "../dynamic/engine/workspace.js";
import * as kernels from "./generated/kernels.js";

/** Its first element is at `at`. It moves by `down` from row to row, and by `step` from column to column. */
export interface Matrix {
  readonly at: number;
  readonly down: number;
  readonly step: number;
  readonly rows: number;
  readonly columns: number;
}

/** The columns of a panel, in blocked algorithms. */
export const PANEL = 16;
/** The terms and columns of a block of a product, which stays in the cache. */
const [DEPTH, WIDTH] = [64, 64];

/** An odd number of cache lines keeps a column's elements in different cache sets. */
const pitchFor = (columns: number): number => (columns < 16 ? columns : (Math.ceil(columns / 8) | 1) * 8);

/** The floats that a matrix takes, or its transpose if that is more. */
export const roomFor = (rows: number, columns: number): number =>
  Math.max(rows * pitchFor(columns), columns * pitchFor(rows)) + 8;

export function zerosIn(workspace: Workspace, rows: number, columns: number): Matrix {
  const down = pitchFor(columns);
  const at = workspace.take(rows * down);
  workspace.floats.fill(0, at, at + rows * down);
  return { at, down, step: 1, rows, columns };
}

export function identityIn(workspace: Workspace, rows: number, columns = rows): Matrix {
  const made = zerosIn(workspace, rows, columns);
  for (let n = 0; n < Math.min(rows, columns); n++) workspace.floats[placeIn(made, n, n)] = 1;
  return made;
}

export const placeIn = ({ at, down, step }: Matrix, i: number, j: number): number => at + i * down + j * step;

/** From an element on, by default to the end. */
export function blockOf(a: Matrix, i: number, j: number, rows = a.rows - i, columns = a.columns - j): Matrix {
  return { at: placeIn(a, i, j), down: a.down, step: a.step, rows, columns };
}

export function transposed({ at, down, step, rows, columns }: Matrix): Matrix {
  return { at, down: step, step: down, rows: columns, columns: rows };
}

/** Some floats as a matrix of one row. */
export const rowAt = (at: number, columns: number): Matrix => ({ at, down: 0, step: 1, rows: 1, columns });

export function copyInto({ floats }: Workspace, target: Matrix, { at, down, step, rows, columns }: Matrix): Matrix {
  for (let i = 0; i < rows; i++)
    for (let j = 0, t = placeIn(target, i, 0), f = at + i * down; j < columns; j++, t += target.step, f += step)
      floats[t] = floats[f]!;
  return target;
}

export const copyOf = (workspace: Workspace, a: Matrix): Matrix =>
  copyInto(workspace, zerosIn(workspace, a.rows, a.columns), a);

/** Sets what is below the diagonal to 0. */
export function keepUpper({ floats }: Workspace, a: Matrix): Matrix {
  for (let i = 1; i < a.rows; i++) for (let j = 0; j < Math.min(i, a.columns); j++) floats[placeIn(a, i, j)] = 0;
  return a;
}

// In the rest, a matrix that is written, and the right one of a product, has a step of 1.

export function scale(workspace: Workspace, { at, down, rows, columns }: Matrix, factor: number): void {
  workspace.call(kernels.scale, at, down, rows, columns, factor);
}

/** Takes `a` times `b` off `c`, which overlaps neither. */
export function subtractProduct(workspace: Workspace, c: Matrix, a: Matrix, b: Matrix): Matrix {
  const fours = c.rows - (c.rows % 4);
  for (let j = 0; j < c.columns; j += WIDTH) {
    for (let k = 0; k < a.columns; k += DEPTH) {
      const [columns, depth] = [Math.min(WIDTH, c.columns - j), Math.min(DEPTH, a.columns - k)];
      const rowsFrom = (i: number, kernel: WorkspaceKernel, count: number): void =>
        workspace.call(
          kernel,
          placeIn(c, i, j),
          c.down,
          placeIn(a, i, k),
          a.down,
          a.step,
          placeIn(b, k, j),
          b.down,
          count,
          columns,
          depth,
        );
      if (fours > 0) rowsFrom(0, kernels.subtractFours, fours);
      if (fours < c.rows) rowsFrom(fours, kernels.subtractProduct, c.rows - fours);
    }
  }
  return c;
}

/** A new matrix of minus the product. */
export const negatedProduct = (workspace: Workspace, a: Matrix, b: Matrix): Matrix =>
  subtractProduct(workspace, zerosIn(workspace, a.rows, b.columns), a, b);

/** Solves for `b` in place, by the lower triangle of `t`. With `isUnit`, its diagonal counts as ones. */
export function solveLower(workspace: Workspace, t: Matrix, b: Matrix, isUnit = false): void {
  for (let k = 0; k < b.rows; k += PANEL) {
    const count = Math.min(PANEL, b.rows - k);
    const own = blockOf(b, k, 0, count);
    subtractProduct(workspace, own, blockOf(t, k, 0, count, k), b);
    workspace.call(
      kernels.substitute,
      own.at,
      b.down,
      placeIn(t, k, k),
      t.down,
      t.step,
      count,
      b.columns,
      Number(isUnit),
    );
  }
}

/** The same by the upper triangle, which is the lower one when seen from the last element. */
export function solveUpper(workspace: Workspace, t: Matrix, b: Matrix, isUnit = false): void {
  const last = b.rows - 1;
  const turned = { at: placeIn(t, last, last), down: 0 - t.down, step: 0 - t.step, rows: t.rows, columns: t.columns };
  solveLower(workspace, turned, { ...b, at: placeIn(b, last, 0), down: 0 - b.down }, isUnit);
}
