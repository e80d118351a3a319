// Eigenvalues and singular values, with their vectors.

import type { Arrayed, Complex, Minus, RankIn } from "../dynamic/operand-types.js";
import { flagOf, optionsReader } from "../runtime/options.js";
import { matricesOf, overMatrices, scaled, sidesOf, squaresOf } from "./batch.js";
import { eigenvectorsOf } from "./eigenvectors.js";
import { roomFor, rowAt, transposed } from "./matrix.js";
import { schur } from "./schur.js";
import { roomForSingular, singular, type Vectors } from "./singular.js";
import { symmetricEigen } from "./symmetric.js";
import { triangleIn } from "./symmetry.js";
import type { Floats, Matrices, UpperOption } from "./types.js";

const svdOptions = /* @__PURE__ */ optionsReader(["fullMatrices"], {
  computeuv: "",
  full: "fullMatrices",
  mode: "fullMatrices",
});

function ofSymmetric(name: string, given: unknown, options: UpperOption | undefined, hasVectors: boolean): unknown[] {
  const view = squaresOf(name, given);
  const [size] = sidesOf(view);
  const [shapes, room] = hasVectors ? [[[size], [size, size]], 2 * roomFor(size, size)] : [[[size]], 0];
  return overMatrices(
    { name, operands: [view], shapes, room, squares: true, triangle: triangleIn(options) },
    (workspace, a) => symmetricEigen(workspace, a, hasVectors).map((it, n) => (n === 0 ? scaled(it, a.exponent) : it)),
  );
}

/**
 * The eigenvalues of a symmetric matrix in rising order, and orthonormal eigenvectors as columns.
 * @throws RangeError `NOT_SYMMETRIC`, or `NOT_FINITE` for NaN or an infinity.
 * @example
 * eigh([[3, 0], [0, 1]]).eigenvectors.toNested(); // [[0, 1], [1, 0]]
 */
export function eigh<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
  options?: UpperOption,
): { eigenvalues: Floats<A, Minus<N, 1>>; eigenvectors: Floats<A, N> };
export function eigh(a: unknown, options?: UpperOption): unknown {
  const [eigenvalues, eigenvectors] = ofSymmetric("eigh", a, options, true);
  return { eigenvalues, eigenvectors };
}

/**
 * The eigenvalues alone of `eigh`.
 * @throws RangeError `NOT_SYMMETRIC`, or `NOT_FINITE` for NaN or an infinity.
 * @example
 * eigvalsh([[3, 0], [0, 1]]).toNested(); // [1, 3]
 */
export function eigvalsh<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
  options?: UpperOption,
): Floats<A, Minus<N, 1>>;
export function eigvalsh(a: unknown, options?: UpperOption): unknown {
  return ofSymmetric("eigvalsh", a, options, false)[0];
}

function ofAny(name: string, given: unknown, hasVectors: boolean): unknown[] {
  const view = squaresOf(name, given);
  const [size] = sidesOf(view);
  const shapes = [[size], [size], ...(hasVectors ? [sidesOf(view), sidesOf(view)] : [])];
  const room = (hasVectors ? 6 : 1) * (roomFor(size + 1, size + 1) + 8);
  return overMatrices({ name, operands: [view], shapes, room, squares: true }, (workspace, a) => {
    const found = schur(workspace, a, hasVectors);
    const values = [found.re, found.im].map((it) => scaled(rowAt(workspace.put(it), size), a.exponent));
    return hasVectors ? [...values, ...eigenvectorsOf(workspace, found)] : values;
  });
}

/**
 * The complex eigenvalues of any square matrix, and eigenvectors of length 1 as columns. They are in no order, but conjugates are neighbours.
 * @throws RangeError `NOT_FINITE` for NaN or an infinity.
 * @example
 * eig([[0, -2], [2, 0]]).eigenvalues.im.toNested(); // [2, -2]
 */
export function eig<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
): { eigenvalues: Complex<Floats<A, Minus<N, 1>>>; eigenvectors: Complex<Floats<A, N>> };
export function eig(a: unknown): unknown {
  const [re, im, real, imaginary] = ofAny("eig", a, true);
  return { eigenvalues: { re, im }, eigenvectors: { re: real, im: imaginary } };
}

/**
 * The eigenvalues alone of `eig`.
 * @throws RangeError `NOT_FINITE` for NaN or an infinity.
 * @example
 * eigvals([[1, 5], [0, 2]]).re.toNested(); // [1, 2]
 */
export function eigvals<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
): Complex<Floats<A, Minus<N, 1>>>;
export function eigvals(a: unknown): unknown {
  const [re, im] = ofAny("eigvals", a, false);
  return { re, im };
}

function decomposed(name: string, given: unknown, vectors: Vectors): unknown[] {
  const view = matricesOf(name, given);
  const [rows, columns] = sidesOf(view);
  const count = Math.min(rows, columns);
  const [left, right] = vectors === "full" ? [rows, columns] : [count, count];
  // prettier-ignore
  const shapes = vectors === "none" ? [[count]] : [[count], [rows, left], [right, columns]];
  return overMatrices(
    { name, operands: [view], shapes, room: roomForSingular(rows, columns, vectors), squares: true },
    (workspace, a) => {
      const { values, u, v } = singular(workspace, a, vectors);
      return [scaled(rowAt(workspace.put(values), count), a.exponent), ...(u && v ? [u, transposed(v)] : [])];
    },
  );
}

/**
 * Orthonormal columns `u`, falling singular values `s` and orthonormal rows `vh`, whose product is `a`. `u` and `vh` are square,
 * unless `fullMatrices` is false, which for a long table saves most of the time and memory.
 * @throws RangeError `NOT_FINITE` for NaN or an infinity.
 * @example
 * svd([[3, 0], [0, 4], [0, 0]], { fullMatrices: false }).u.shape; // [3, 2]
 */
export function svd<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
  options?: {
    /** Whether `u` and `vh` are square, which is the default. */
    readonly fullMatrices?: boolean | undefined;
  },
): { u: Floats<A, N>; s: Floats<A, Minus<N, 1>>; vh: Floats<A, N> };
export function svd(a: unknown, options?: { fullMatrices?: unknown }): unknown {
  const [s, u, vh] = decomposed(
    "svd",
    a,
    flagOf("fullMatrices", svdOptions(options).fullMatrices, true) ? "full" : "thin",
  );
  return { u, s, vh };
}

/**
 * The singular values alone of `svd`.
 * @throws RangeError `NOT_FINITE` for NaN or an infinity.
 * @example
 * svdvals([[3, 0], [0, -4]]).toNested(); // [4, 3]
 */
export function svdvals<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
): Floats<A, Minus<N, 1>>;
export function svdvals(a: unknown): unknown {
  return decomposed("svdvals", a, "none")[0];
}
