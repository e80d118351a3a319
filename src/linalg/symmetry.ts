// Which triangle stands for a symmetric matrix.

import type { Workspace } from "../dynamic/engine/workspace.js";
import type { Dtype } from "../runtime/dtype.js";
import { RankwiseRangeError } from "../runtime/errors.js";
import { flagOf, optionsReader } from "../runtime/options.js";
import { placeIn, transposed, type Matrix } from "./matrix.js";
import type { UpperOption } from "./types.js";

const upperOptions = /* @__PURE__ */ optionsReader(["upper"], { lower: "upper", uplo: "upper" });

/** The triangle that the options name, or where they name none, `"either"`. */
export type Triangle = "lower" | "upper" | "either";

export function triangleIn(options: UpperOption | undefined): Triangle {
  const { upper } = upperOptions(options);
  return upper === undefined ? "either" : flagOf("upper", upper) ? "upper" : "lower";
}

/** Copies the lower triangle, or the upper, over the other. */
export function mirror({ floats }: Workspace, given: Matrix, isUpper: boolean): void {
  const a = isUpper ? transposed(given) : given;
  for (let i = 1; i < a.rows; i++) for (let j = 0; j < i; j++) floats[placeIn(a, j, i)] = floats[placeIn(a, i, j)]!;
}

function isZeroAbove({ floats }: Workspace, a: Matrix): boolean {
  for (let i = 1; i < a.rows; i++) for (let j = 0; j < i; j++) if (floats[placeIn(a, j, i)] !== 0) return false;
  return true;
}

/**
 * Makes a matrix symmetric that is so but for rounding, or is a triangle, and refuses any other. Two elements that face each
 * other agree if they do in half the digits of the dtype, beside themselves or their diagonal, or if they differ by no more
 * than the rounding errors of sums of the size `scale`.
 */
export function symmetrise(name: string, workspace: Workspace, a: Matrix, dtype: Dtype, scale: number): void {
  const [{ floats }, epsilon] = [workspace, dtype === "float32" ? 2 ** -23 : Number.EPSILON];
  const [share, noise] = [Math.sqrt(epsilon), 4 * Math.sqrt(a.rows) * epsilon * scale];
  const rootAt = (k: number): number => Math.sqrt(Math.abs(floats[placeIn(a, k, k)]!));
  for (let i = 1; i < a.rows; i++) {
    for (let j = 0; j < i; j++) {
      const below = floats[placeIn(a, i, j)]!;
      const gap = Math.abs(below - floats[placeIn(a, j, i)]!);
      if (gap <= noise || gap <= share * Math.max(Math.abs(below), rootAt(i) * rootAt(j))) continue;
      const isUpper = isZeroAbove(workspace, transposed(a));
      if (isUpper || isZeroAbove(workspace, a)) return mirror(workspace, a, isUpper);
      throw new RankwiseRangeError(
        "NOT_SYMMETRIC",
        `${name} needs a symmetric matrix, and positions [${i}, ${j}] and [${j}, ${i}] differ: ` +
          "name the triangle to read with the option upper, or for the eigenvalues of any matrix use eig",
      );
    }
  }
  mirror(workspace, a, false);
}
