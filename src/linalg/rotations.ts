// Givens's rotations, which a sweep finds one at a time, and then applies to the rows of a matrix all together.

import type { Workspace } from "../dynamic/engine/workspace.js";
import { rotate } from "./generated/kernels.js";
import { identityIn, placeIn, zerosIn, type Matrix } from "./matrix.js";

export class Rotations {
  /** Those of the latest. */
  cos = 1;
  sin = 0;
  private readonly workspace: Workspace;
  private readonly matrix: Matrix | undefined;
  private readonly turns: number;
  private count = 0;

  /** Unless they are to be `kept`, it only finds them. */
  constructor(workspace: Workspace, size: number, kept: boolean) {
    this.workspace = workspace;
    this.matrix = kept ? identityIn(workspace, size) : undefined;
    this.turns = workspace.take(2 * size);
  }

  /** Finds the one that turns a vector onto its first axis, and gives its length. */
  find(x: number, y: number): number {
    const squares = x * x + y * y;
    const length = squares > 1e-290 ? Math.sqrt(squares) : Math.hypot(x, y);
    // The quotients of subnormal numbers would be no cosine and sine.
    const isNothing = length < 1e-290;
    this.workspace.floats[this.turns + this.count++] = this.cos = isNothing ? 1 : x / length;
    this.workspace.floats[this.turns + this.count++] = this.sin = isNothing ? 0 : y / length;
    return length;
  }

  /** Applies those found to pairs of rows, which start at `first` and `second`, and move by their steps. */
  apply(first: number, firstStep: number, second: number, secondStep: number): void {
    const { matrix: a, turns, count } = this;
    this.count = 0;
    // prettier-ignore
    if (a) this.workspace.call(rotate, placeIn(a, first, 0), firstStep * a.down, placeIn(a, second, 0), secondStep * a.down, turns, count / 2, a.columns);
  }

  /** A new matrix whose columns are the rows in some order, each times its sign. */
  columnsIn(order: readonly number[], signOf?: (row: number) => number): Matrix {
    const [{ floats }, a, made] = [this.workspace, this.matrix!, zerosIn(this.workspace, order.length, order.length)];
    order.forEach((row, j) => {
      const sign = signOf?.(row) ?? 1;
      for (let i = 0; i < order.length; i++) floats[placeIn(made, i, j)] = sign * floats[placeIn(a, row, i)]!;
    });
    return made;
  }
}

/** The eigenvalue of a symmetric 2 × 2 matrix that is nearer to its last element. */
export function wilkinsonShift(first: number, beside: number, last: number): number {
  const half = (first - last) / 2;
  const root = Math.hypot(half, beside);
  return root === 0 ? last : last - (beside / (half < 0 ? half - root : half + root)) * beside;
}

/** Whether an element beside the diagonal can count as 0, in a matrix whose largest is near 1. */
export const isNegligible = (beside: number, first: number, second: number): boolean =>
  Math.abs(beside) <= Number.EPSILON * (0.5 * (Math.abs(first) + Math.abs(second)) + Number.EPSILON);

/** The most sweeps for each row, as in LAPACK. */
export const SWEEPS = 30;
