// Square systems: solutions, inverses and determinants.

import { integerOf, numbersOf, type Untyped } from "../dynamic/arguments.js";
import type { Arrayed, FloatOf, Ranked, RankIn } from "../dynamic/operand-types.js";
import { converted, asStrided, withAxis } from "../dynamic/results.js";
import { diagonal, matmul, zerosLike } from "../math/index.js";
import { RankwiseRangeError, show } from "../runtime/errors.js";
import type { View } from "../runtime/view.js";
import { overMatrices, scaled, sidesOf, squaresOf, timesTwoTo } from "./batch.js";
import { factorLu } from "./elimination.js";
import { placeIn, roomFor } from "./matrix.js";
import { solved } from "./solving.js";
import type { BothFloats, Floats, Matrices, PerMatrix, SolutionRank } from "./types.js";

/** The right side of a system as matrices, and the axes that a result has for its columns. */
export function rightSideOf(name: string, a: View, given: unknown): [b: View, columns: number[]] {
  const view = numbersOf(name, given);
  const b = view.rank === 1 ? withAxis(view, 1) : view;
  if (sidesOf(b)[0] !== sidesOf(a)[0]) {
    const shapes = `${show(a.shape)} and ${show(view.shape)}`;
    throw new RankwiseRangeError("SHAPE_MISMATCH", `${name} needs as many rows on each side, got shapes ${shapes}`);
  }
  return [b, view.rank === 1 ? [] : [sidesOf(b)[1]]];
}

/**
 * The `x` for which `a` times `x` is `b`, which is one vector, or matrices whose leading axes broadcast with those of `a`.
 * @throws RangeError `SINGULAR` if the matrix is singular to working precision; `NOT_FINITE` for NaN or an infinity.
 * @example
 * solve([[2, 0], [1, 1]], [4, 5]).toNested(); // [2, 3]
 */
export function solve<
  A extends Arrayed<number>,
  B extends Arrayed<number>,
  N extends number = RankIn<A>,
  M extends number = RankIn<B>,
>(a: Matrices<A, N>, b: Ranked<B, M>): BothFloats<A, B, SolutionRank<N, M>>;
export function solve(given: unknown, right: unknown): unknown {
  const a = squaresOf("solve", given);
  const [b, columns] = rightSideOf("solve", a, right);
  const [rows, count] = sidesOf(b);
  const plan = { name: "solve", operands: [a, b], shapes: [[rows, ...columns]], room: roomFor(rows, count + 1) };
  return overMatrices(plan, (workspace, x, y) => [
    scaled(solved("solve", workspace, x, y), y.exponent - x.exponent),
  ])[0];
}

function inverse(name: string, a: View): View {
  const plan = { name, operands: [a], shapes: [sidesOf(a)], room: roomFor(...sidesOf(a)) };
  return overMatrices(plan, (workspace, x) => [scaled(solved(name, workspace, x), -x.exponent)])[0] as View;
}

/**
 * The inverse.
 * @throws RangeError as `solve` does.
 * @example
 * inv([[2, 0], [1, 1]]).toNested(); // [[0.5, 0], [-0.5, 1]]
 */
export function inv<A extends Arrayed<number>, N extends number = RankIn<A>>(a: Matrices<A, N>): Floats<A, N>;
export function inv(a: unknown): unknown {
  return inverse("inv", squaresOf("inv", a));
}

/** `finish` gets each determinant as a number and a power of 2, so that it has neither overflowed nor vanished. */
function determinants(
  name: string,
  given: unknown,
  count: number,
  finish: (value: number, exponent: number) => number[],
): unknown[] {
  const shapes = Array.from({ length: count }, () => []);
  return overMatrices({ name, operands: [squaresOf(name, given)], shapes }, (workspace, a) => {
    let [value, exponent] = [factorLu(workspace, a).sign, a.exponent * a.rows];
    function tamed(factor: number): number {
      const size = Math.abs(factor);
      const power = size > 1e100 || (size < 1e-100 && size > 0) ? Math.round(Math.log2(size)) : 0;
      exponent += power;
      return power === 0 ? factor : timesTwoTo(factor, -power);
    }
    for (let k = 0; k < a.rows; k++) value = tamed(value * tamed(workspace.floats[placeIn(a, k, k)]!));
    return finish(value + 0, exponent);
  });
}

/**
 * The determinant.
 * @throws RangeError `NOT_FINITE` for NaN or an infinity.
 * @example
 * det([[2, 0], [1, 3]]); // 6
 */
export function det<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
): PerMatrix<N, FloatOf<A>>;
export function det(a: unknown): unknown {
  return determinants("det", a, 1, (value, exponent) => [timesTwoTo(value, exponent)])[0];
}

/**
 * The sign of the determinant, and the logarithm of its magnitude, which do not overflow. Where it is 0, they are 0 and -Infinity.
 * @throws RangeError `NOT_FINITE` for NaN or an infinity.
 * @example
 * slogdet([[0, 1], [1, 0]]); // { sign: -1, logAbsDet: 0 }
 */
export function slogdet<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
): { sign: PerMatrix<N, FloatOf<A>>; logAbsDet: PerMatrix<N, FloatOf<A>> };
export function slogdet(a: unknown): unknown {
  const [sign, logAbsDet] = determinants("slogdet", a, 2, (value, exponent) => [
    Math.sign(value),
    Math.log(Math.abs(value)) + exponent * Math.LN2,
  ]);
  return { sign, logAbsDet };
}

/**
 * A matrix to an integer power. A negative one is that of the inverse.
 * @throws RangeError unless the matrix is square, and `SINGULAR` for a negative power of a singular one.
 * @example
 * matrixPower([[1, 1], [1, 0]], 10).toNested(); // [[89, 55], [55, 34]]
 */
export function matrixPower<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
  power: number,
): Floats<A, N>;
export function matrixPower(given: unknown, power: unknown): unknown {
  const [a, count] = [squaresOf("matrixPower", given), integerOf("the power", power)];
  const times = matmul as unknown as Untyped;
  const own = converted(asStrided(a, a, [...a.bases.slice(0, -2), 0, 0]), "float64");
  let [square, result]: [View, View | undefined] = [count < 0 ? inverse("matrixPower", own) : own, undefined];
  for (let left = Math.abs(count); left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = result ? times(result, square) : square;
    if (left > 1) square = times(square, square);
  }
  if (!result)
    (
      (diagonal as unknown as Untyped)((result = (zerosLike as unknown as Untyped)(own)), { axes: [-2, -1] }) as View
    ).fill(1);
  return a.dtype === "float32" ? converted(result, "float32") : result;
}
