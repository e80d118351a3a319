// What every function does around its algorithm: checks, the loop over leading axes, and scaling.

import { numbersOf } from "../dynamic/arguments.js";
import { Workspace } from "../dynamic/engine/workspace.js";
import { checkLeastRank } from "../dynamic/errors.js";
import { asFloat64, converted, create } from "../dynamic/results.js";
import { broadcastShapes } from "../math/index.js";
import { RankwiseRangeError, show } from "../runtime/errors.js";
import { product } from "../runtime/integer.js";
import { broadcastLayout } from "../runtime/layout.js";
import type { View } from "../runtime/view.js";
import { measure } from "./generated/kernels.js";
import { PANEL, roomFor, scale, zerosIn, type Matrix } from "./matrix.js";
import { mirror, symmetrise, type Triangle } from "./symmetry.js";

/** The matrix that is meant is this one times 2 to the `exponent`, which for an operand is even. */
export interface Scaled extends Matrix {
  readonly exponent: number;
}

/** A copy of one matrix of an operand. */
export interface Operand extends Scaled {
  /** The largest magnitude of its elements. */
  readonly largest: number;
  /** What it was copied from, and where the matrix starts there. */
  readonly source: View;
  readonly start: number;
}

export interface BatchPlan {
  readonly name: string;
  readonly operands: readonly View[];
  /** The shape of each result for one matrix. */
  readonly shapes: readonly (readonly number[])[];
  /** The floats that it needs, beside its operands and some panels. */
  readonly room?: number;
  /** Whether it squares elements, and so needs them near 1. Otherwise only the extremes are scaled. */
  readonly squares?: boolean;
  /** For an operand that stands for a symmetric matrix, the triangle to read. */
  readonly triangle?: Triangle;
  /** The results that are float64 whatever the operands are. */
  readonly exact?: readonly number[];
}

/** One result for one matrix. A vector is a row. */
export type Piece = number | Matrix | Scaled;

export function matricesOf(name: string, value: unknown): View {
  const view = numbersOf(name, value);
  checkLeastRank(name, view.rank, 2);
  return view;
}

export function squaresOf(name: string, value: unknown): View {
  const view = matricesOf(name, value);
  const [rows, columns] = sidesOf(view);
  if (rows !== columns)
    throw new RankwiseRangeError("SHAPE_MISMATCH", `${name} needs square matrices, got shape ${show(view.shape)}`);
  return view;
}

export const sidesOf = ({ shape }: View): [rows: number, columns: number] => [shape.at(-2)!, shape.at(-1)!];

/** A power of 2 is applied in steps, since it may itself be too large or too small for a float. */
export function timesTwoTo(value: number, exponent: number): number {
  const half = Math.trunc(exponent / 2);
  if (Math.abs(exponent) > 4000) return value && value * (exponent > 0 ? Infinity : 0);
  return Math.abs(half) > 1000
    ? timesTwoTo(timesTwoTo(value, half), exponent - half)
    : value * 2 ** half * 2 ** (exponent - half);
}

function loaded(
  workspace: Workspace,
  view: View,
  at: number,
  { name, squares, triangle, operands }: BatchPlan,
): Operand {
  const made = zerosIn(workspace, ...sidesOf(view));
  const { strides, loops, storage } = view;
  const [{ rows, columns, down }, largestAt] = [made, workspace.take(1)];
  loops.copy(workspace.floats, made.at, down, 1, storage, at, strides.at(-2)!, strides.at(-1)!, rows, columns);
  if (triangle && triangle !== "either") mirror(workspace, made, triangle === "upper");
  workspace.call(measure, largestAt, made.at, rows * down);
  const largest = workspace.floats[largestAt]!;
  if (!Number.isFinite(largest))
    throw new RankwiseRangeError(
      "NOT_FINITE",
      `${name} needs finite numbers, got ${largest > 0 ? "an infinity" : "NaN"}`,
    );
  // What squares elements loses the small ones beside the largest anyway.
  if (triangle === "either") symmetrise(name, workspace, made, operands[0]!.dtype, squares ? largest : 0);
  const size = largest && 2 * Math.round(Math.log2(largest) / 2);
  const exponent = squares || size < -400 ? size : Math.max(0, size - 900);
  const half = exponent === 0 ? 1 : 2 ** (-exponent / 2);
  if (exponent !== 0) for (let n = 0; n < 2; n++) scale(workspace, made, half);
  return {
    at: made.at,
    down,
    step: 1,
    rows,
    columns,
    exponent,
    largest: largest * half * half,
    source: view,
    start: at,
  };
}

/** Gives what reads the elements that an operand had before it was spoilt. */
export function originalOf({
  source: { storage, strides },
  start,
  exponent,
}: Operand): (i: number, j: number) => number {
  const [down, step, half] = [strides.at(-2)!, strides.at(-1)!, 2 ** (-exponent / 2)];
  return (i, j) => (storage as Float64Array)[start + i * down + j * step]! * half * half;
}

function store({ floats }: Workspace, { storage, loops }: View, at: number, piece: Piece): void {
  const out = storage as Float64Array;
  if (typeof piece === "number") return void (out[at] = piece);
  const { rows, columns, exponent = 0 } = piece as Matrix & Partial<Scaled>;
  loops.copy(out, at, columns, 1, floats, piece.at, piece.down, piece.step, rows, columns);
  const half = Math.trunc(exponent / 2);
  const [first, second] = [2 ** half, 2 ** (exponent - half)];
  if (exponent !== 0) for (let n = at; n < at + rows * columns; n++) out[n] = out[n]! * first * second;
}

/** Gives the results of `compute` for all matrices, as arrays, or as numbers where they have no axis. It may spoil its operands. */
export function overMatrices(
  plan: BatchPlan,
  compute: (workspace: Workspace, ...operands: Operand[]) => readonly Piece[],
): unknown[] {
  const { shapes, room = 0, exact = [] } = plan;
  const isSingle = plan.operands.every(({ dtype }) => dtype === "float32");
  const views = plan.operands.map(asFloat64);
  const first = views.reduce((a, b) => (b.rank > a.rank ? b : a));
  const batch: number[] = broadcastShapes(...views.map(({ shape }) => shape.slice(0, -2)));
  const results = shapes.map((own) => {
    const shape = batch.length + own.length > 0 ? [...batch, ...own] : [1];
    return create(first, "float64", {
      shape,
      bases: shape.map((_, axis) => (axis < batch.length ? first.bases[axis]! : 0)),
    });
  });
  const layouts = views.map((it) => broadcastLayout(it, [...batch, ...sidesOf(it)]));
  const [sides, sizes] = [views.flatMap(sidesOf), shapes.map(product)];
  const [longest, own] = [Math.max(...sides), views.reduce((sum, it) => sum + roomFor(...sidesOf(it)), 0)];
  const panels = 3 * roomFor(longest, Math.min(PANEL, longest)) + 16 * longest + 256;
  const workspace = new Workspace(own + room + panels, own * Math.min(sides[0]!, sides[1]!));

  const index = batch.map(() => 0);
  try {
    for (let n = 0, count = sizes.some(Boolean) ? product(batch) : 0; n < count; n++) {
      workspace.top = 0;
      const operands = layouts.map(({ offset, strides }, which) =>
        loaded(
          workspace,
          views[which]!,
          index.reduce((at, i, axis) => at + i * strides[axis]!, offset),
          plan,
        ),
      );
      compute(workspace, ...operands).forEach((piece, which) =>
        store(workspace, results[which]!, n * sizes[which]!, piece),
      );
      for (let axis = batch.length - 1; axis >= 0 && ++index[axis]! === batch[axis]; axis--) index[axis] = 0;
    }
  } catch (error) {
    if (batch.length > 0)
      (error as Error).message += `, at index ${show(index.map((i, axis) => i + first.bases[axis]!))}`;
    throw error;
  }
  return results.map((it, which) => {
    if (batch.length + shapes[which]!.length === 0) return it.storage[0];
    return isSingle && !exact.includes(which) ? converted(it, "float32") : it;
  });
}

export function scaled({ at, down, step, rows, columns }: Matrix, exponent: number): Scaled {
  return { at, down, step, rows, columns, exponent };
}

export const noConvergence = (): RankwiseRangeError =>
  new RankwiseRangeError("NO_CONVERGENCE", "the iteration has not converged");
