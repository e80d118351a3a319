// The numerical rank of a matrix, which must not depend on the units of its columns.

import type { Workspace } from "../dynamic/engine/workspace.js";
import { invalidArgument } from "../runtime/errors.js";
import { optionsReader } from "../runtime/options.js";
import type { View } from "../runtime/view.js";
import { sidesOf } from "./batch.js";
import { copyOf, placeIn, transposed, type Matrix } from "./matrix.js";
import type { ToleranceOption } from "./types.js";

const toleranceOptions = /* @__PURE__ */ optionsReader(["rtol"], {
  rcond: "rtol",
  cond: "rtol",
  tol: "rtol",
  atol: "",
  weights: "",
  w: "",
});

export interface Tolerance {
  /** Counts the singular values that are more than noise. */
  readonly rankOf: (values: readonly number[]) => number;
  /** An `rtol` that the caller gives speaks of the matrix as it is. */
  readonly isDefault: boolean;
}

export function toleranceFor(a: View, options: ToleranceOption | undefined): Tolerance {
  const { rtol: given } = toleranceOptions(options);
  const rtol = given === undefined ? Math.max(...sidesOf(a)) * Number.EPSILON : given;
  if (typeof rtol !== "number" || !(rtol >= 0)) throw invalidArgument("a number of 0 or more as rtol", rtol);
  return { rankOf: (values) => values.filter((it) => it > rtol * values[0]!).length, isDefault: given === undefined };
}

/**
 * A small column that is also far below all the larger ones, as `sin(k * Math.PI)` is, may be nothing but rounding error, and
 * is not scaled up. The powers of a length in nanometres are nearer to each other.
 */
const [SMALL, FAR] = [2 ** -26, 2 ** -36];

/** Columns that differ by less than this factor hide no rank. */
const LEAST_FACTOR = 2 ** 8;

function scaleColumns({ floats }: Workspace, a: Matrix, factors: readonly number[]): Matrix {
  for (let i = 0; i < a.rows; i++) for (let j = 0; j < a.columns; j++) floats[placeIn(a, i, j)]! *= factors[j]!;
  return a;
}

/** The singular values of a matrix, and what solves a system with it: a row for each of its columns. */
interface Solved {
  readonly values: number[];
  readonly x?: Matrix;
}

/**
 * Runs `solve`, which must leave its matrix as it is. If that finds columns dependent only because their sizes differ, as
 * a constant and Unix time do, it runs again on columns that are scaled to one size. The singular values stay those of `a`.
 * The largest element of `a` is near 1, and the caller's matrix is 2 to the `exponent` times as large.
 */
export function solveToRank<Found extends Solved>(
  workspace: Workspace,
  a: Matrix,
  exponent: number,
  { rankOf, isDefault }: Tolerance,
  solve: (a: Matrix) => Found,
): Found & { readonly rank: number } {
  const found = solve(a);
  const plain = { ...found, rank: rankOf(found.values) };
  if (!isDefault || plain.rank === found.values.length) return plain;
  const sizes = Array.from({ length: a.columns }, (_, j) => {
    let most = 0;
    for (let i = 0; i < a.rows; i++) most = Math.max(most, Math.abs(workspace.floats[placeIn(a, i, j)]!));
    return most;
  });
  const least = sizes
    .toSorted((x, y) => y - x)
    .reduce((above, it) => (it > 0 && (it * 2 ** exponent >= SMALL || it >= FAR * above) ? it : above));
  const factors = sizes.map((it) => (it < least || it === 0 ? 1 : 2 ** Math.min(-Math.round(Math.log2(it)), 1000)));
  if (factors.every((it) => it < LEAST_FACTOR)) return plain;
  const even = solve(scaleColumns(workspace, copyOf(workspace, a), factors));
  const rank = rankOf(even.values);
  if (rank <= plain.rank) return plain;
  if (even.x) scaleColumns(workspace, transposed(even.x), factors);
  return { ...even, values: found.values, rank };
}
