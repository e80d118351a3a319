// The factorisations that take a fixed number of steps.

import { choiceOf } from "../dynamic/arguments.js";
import type { Arrayed, RankIn } from "../dynamic/operand-types.js";
import { optionsReader } from "../runtime/options.js";
import { matricesOf, overMatrices, scaled, sidesOf, squaresOf } from "./batch.js";
import { factorCholesky, factorLu } from "./elimination.js";
import { blockOf, copyOf, identityIn, keepUpper, placeIn, roomFor, transposed, zerosIn } from "./matrix.js";
import { factorQr, reflect } from "./reflections.js";
import { triangleIn } from "./symmetry.js";
import type { Floats, Matrices, UpperOption } from "./types.js";

const qrOptions = /* @__PURE__ */ optionsReader(["mode"], { pivoting: "", fullmatrices: "mode" });

/**
 * The lower triangle `l` for which `l` times its transpose is `a`, or with `upper`, that transpose.
 * @throws RangeError `NOT_SYMMETRIC`, `NOT_POSITIVE_DEFINITE`, or `NOT_FINITE` for NaN or an infinity.
 * @example
 * cholesky([[4, 2], [2, 10]]).toNested(); // [[2, 0], [1, 3]]
 */
export function cholesky<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
  options?: UpperOption,
): Floats<A, N>;
export function cholesky(given: unknown, options?: UpperOption): unknown {
  const [view, triangle] = [squaresOf("cholesky", given), triangleIn(options)];
  return overMatrices({ name: "cholesky", operands: [view], shapes: [sidesOf(view)], triangle }, (workspace, a) => {
    factorCholesky(workspace, a);
    keepUpper(workspace, a);
    return [scaled(triangle === "upper" ? a : transposed(a), a.exponent / 2)];
  })[0];
}

/**
 * A permutation `p`, a lower triangle `l` with ones on its diagonal, and an upper one `u`, whose product is `a`, as in SciPy.
 * The matrix may have any shape, and be singular.
 * @throws RangeError `NOT_FINITE` for NaN or an infinity.
 * @example
 * lu([[1, 2], [2, 6]]).u.toNested(); // [[2, 6], [0, -1]]
 */
export function lu<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
): { p: Floats<A, N>; l: Floats<A, N>; u: Floats<A, N> };
export function lu(given: unknown): unknown {
  const view = matricesOf("lu", given);
  const [rows, columns] = sidesOf(view);
  const count = Math.min(rows, columns);
  // prettier-ignore
  const shapes = [[rows, rows], [rows, count], [count, columns]];
  const [p, l, u] = overMatrices(
    { name: "lu", operands: [view], shapes, room: roomFor(rows, rows) + roomFor(rows, count) },
    (workspace, a) => {
      const permutation = zerosIn(workspace, rows, rows);
      factorLu(workspace, a).order.forEach((from, i) => (workspace.floats[placeIn(permutation, from, i)] = 1));
      const lower = copyOf(workspace, blockOf(a, 0, 0, rows, count));
      keepUpper(workspace, transposed(lower));
      for (let k = 0; k < count; k++) workspace.floats[placeIn(lower, k, k)] = 1;
      return [permutation, lower, scaled(keepUpper(workspace, blockOf(a, 0, 0, count)), a.exponent)];
    },
  );
  return { p, l, u };
}

/**
 * Orthonormal columns `q` and an upper triangle `r`, whose product is `a`. With the mode `"complete"`, `q` is square.
 * @throws RangeError `NOT_FINITE` for NaN or an infinity.
 * @example
 * qr([[3], [4]]).r.toNested(); // [[-5]]
 */
export function qr<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
  options?: {
    /** With `"reduced"`, the default, `q` has as many columns as the shorter side. */
    readonly mode?: "reduced" | "complete" | undefined;
  },
): { q: Floats<A, N>; r: Floats<A, N> };
export function qr(given: unknown, options?: { mode?: unknown }): unknown {
  const [view, mode] = [matricesOf("qr", given), choiceOf("mode", qrOptions(options).mode, ["reduced", "complete"])];
  const [rows, columns] = sidesOf(view);
  const count = mode === "complete" ? rows : Math.min(rows, columns);
  // prettier-ignore
  const shapes = [[rows, count], [count, columns]];
  const [q, r] = overMatrices({ name: "qr", operands: [view], shapes, room: roomFor(rows, count) }, (workspace, a) => [
    reflect(workspace, factorQr(workspace, a), identityIn(workspace, rows, count), "identity"),
    scaled(keepUpper(workspace, blockOf(a, 0, 0, count)), a.exponent),
  ]);
  return { q, r };
}
