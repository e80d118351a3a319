// What follows from the singular values of a matrix of any shape and rank.

import type { Workspace } from "../dynamic/engine/workspace.js";
import type { Arrayed, Larger, Made, Minus, Ranked, RankIn } from "../dynamic/operand-types.js";
import { matricesOf, overMatrices, scaled, sidesOf, timesTwoTo } from "./batch.js";
import {
  blockOf,
  copyOf,
  keepUpper,
  negatedProduct,
  placeIn,
  roomFor,
  rowAt,
  scale,
  solveUpper,
  subtractProduct,
  transposed,
  type Matrix,
} from "./matrix.js";
import { solveToRank, toleranceFor, type Tolerance } from "./rank.js";
import { factorQr, reflect } from "./reflections.js";
import { roomForSingular, singular } from "./singular.js";
import { rightSideOf } from "./systems.js";
import type { BothFloats, Floats, Matrices, PerMatrix, SolutionRank, ToleranceOption } from "./types.js";

type Counter = Tolerance["rankOf"];

interface Solution {
  readonly x: Matrix;
  readonly values: number[];
}

/** The matrix or its transpose, whichever has no more columns than rows. */
const upright = (a: Matrix): Matrix => (a.rows < a.columns ? transposed(a) : a);

/** The pseudo-inverse times `b`, or by itself. It overwrites `a`. */
function shortest(workspace: Workspace, a: Matrix, rankOf: Counter, b?: Matrix): Solution {
  const { values, u, v } = singular(workspace, a, "thin");
  const rank = rankOf(values);
  const rows = transposed(blockOf(u!, 0, 0, a.rows, rank));
  const shares = b ? negatedProduct(workspace, rows, b) : copyOf(workspace, rows);
  for (let k = 0; k < rank; k++) scale(workspace, blockOf(shares, k, 0, 1), (b ? 1 : -1) / values[k]!);
  return { x: negatedProduct(workspace, blockOf(v!, 0, 0, a.columns, rank), shares), values };
}

/** The same by a QR factorisation, if the columns are independent. */
function direct(workspace: Workspace, a: Matrix, rankOf: Counter, b: Matrix): Solution | undefined {
  if (a.rows < a.columns) return undefined;
  const [{ top }, own] = [workspace, copyOf(workspace, a)];
  const q = factorQr(workspace, own);
  const { values } = singular(
    workspace,
    keepUpper(workspace, copyOf(workspace, blockOf(own, 0, 0, a.columns))),
    "none",
  );
  if (rankOf(values) < a.columns) return void (workspace.top = top);
  const x = blockOf(reflect(workspace, q, copyOf(workspace, b), "transposed"), 0, 0, a.columns);
  solveUpper(workspace, own, x);
  return { x, values };
}

/**
 * The pseudo-inverse of Moore and Penrose.
 * @throws RangeError `NOT_FINITE` for NaN or an infinity.
 * @example
 * pinv([[2, 0, 0], [0, 0, 0]]).get(0, 0); // 0.5
 */
export function pinv<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
  options?: ToleranceOption,
): Floats<A, N>;
export function pinv(given: unknown, options?: ToleranceOption): unknown {
  const view = matricesOf("pinv", given);
  const [[rows, columns], tolerance] = [sidesOf(view), toleranceFor(view, options)];
  const room = 2 * (roomForSingular(rows, columns, "thin") + 4 * roomFor(rows, columns));
  return overMatrices(
    { name: "pinv", operands: [view], shapes: [[columns, rows]], room, squares: true },
    (workspace, a) => {
      const solve = (it: Matrix): Solution => shortest(workspace, copyOf(workspace, it), tolerance.rankOf);
      const { x } = solveToRank(workspace, upright(a), a.exponent, tolerance, solve);
      return [scaled(rows < columns ? transposed(x) : x, -a.exponent)];
    },
  )[0];
}

/**
 * How many singular values are more than noise.
 * @throws RangeError `NOT_FINITE` for NaN or an infinity.
 * @example
 * matrixRank([[1, 2], [2, 4]]); // 1
 */
export function matrixRank<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
  options?: ToleranceOption,
): PerMatrix<N, "float64">;
export function matrixRank(given: unknown, options?: ToleranceOption): unknown {
  const view = matricesOf("matrixRank", given);
  const [[rows, columns], tolerance] = [sidesOf(view), toleranceFor(view, options)];
  const room = 2 * roomForSingular(rows, columns, "none") + 3 * roomFor(rows, columns);
  return overMatrices(
    { name: "matrixRank", operands: [view], shapes: [[]], room, squares: true, exact: [0] },
    (workspace, a) => [
      solveToRank(workspace, upright(a), a.exponent, tolerance, (it) =>
        singular(workspace, copyOf(workspace, it), "none"),
      ).rank,
    ],
  )[0];
}

/** What {@link lstsq} gives for operands `A` and `B` of the ranks `N` and `M`. */
export interface Fit<A, B, N extends number, M extends number> {
  /** The `x` that fits best. */
  solution: BothFloats<A, B, SolutionRank<N, M>>;
  /** For each column of the right side, the sum of the squares of what is left. */
  residuals: BothFloats<A, B, Minus<SolutionRank<N, M>, 1>> | (number extends N | M ? number : never);
  /** How many singular values count. */
  rank: Made<Minus<Larger<N, M>, 2>, number, "float64"> | (number extends N | M ? number : never);
  /** Those of `a`, in falling order. */
  singularValues: BothFloats<A, B, Minus<Larger<N, M>, 1>>;
}

/**
 * The `x` that brings `a` times `x` nearest to `b`, and of several such, the shortest. `b` is as for `solve`.
 * @throws RangeError `NOT_FINITE` for NaN or an infinity.
 * @example
 * lstsq([[1], [1], [1], [1]], [1, 2, 3, 6]).solution.get(0).toFixed(2); // "3.00"
 */
export function lstsq<
  A extends Arrayed<number>,
  B extends Arrayed<number>,
  N extends number = RankIn<A>,
  M extends number = RankIn<B>,
>(a: Matrices<A, N>, b: Ranked<B, M>, options?: ToleranceOption): Fit<A, B, N, M>;
export function lstsq(given: unknown, right: unknown, options?: ToleranceOption): unknown {
  const view = matricesOf("lstsq", given);
  const [[rows, columns], [side, more], tolerance] = [
    sidesOf(view),
    rightSideOf("lstsq", view, right),
    toleranceFor(view, options),
  ];
  const shapes = [[columns, ...more], more, [], [Math.min(rows, columns)]];
  const { rankOf } = tolerance;
  const room =
    2 * roomForSingular(rows, columns, "thin") +
    3 * roomFor(rows, columns) +
    4 * roomFor(Math.max(rows, columns), sidesOf(side)[1]);
  const plan = { name: "lstsq", operands: [view, side], shapes, room, squares: true, exact: [2] };
  const [solution, residuals, rank, singularValues] = overMatrices(plan, (workspace, a, b) => {
    const solve = (it: Matrix): Solution =>
      direct(workspace, it, rankOf, b) ?? shortest(workspace, copyOf(workspace, it), rankOf, b);
    const { x, values, rank } = solveToRank(workspace, a, a.exponent, tolerance, solve);
    subtractProduct(workspace, b, a, x);
    const left = Array.from({ length: b.columns }, (_, j) => {
      let sum = 0;
      for (let i = 0; i < rows; i++) sum += workspace.floats[placeIn(b, i, j)]! ** 2;
      return timesTwoTo(sum, 2 * b.exponent);
    });
    const own = scaled(rowAt(workspace.put(values), values.length), a.exponent);
    return [scaled(x, b.exponent - a.exponent), rowAt(workspace.put(left), b.columns), rank, own];
  });
  return { solution, residuals, rank, singularValues };
}
