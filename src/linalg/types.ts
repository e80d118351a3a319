// The types that the functions share.

import type { FloatOf, Larger, Made, Minus, Ranked } from "../dynamic/operand-types.js";

/** A matrix, or with more axes, a batch of them. */
export type Matrices<A, N extends number> = Ranked<A, N> & (N extends 1 ? "a matrix needs two axes" : unknown);

/** Floats in an array of rank `N`, from the operands `A`. */
export type Floats<A, N extends number> = Made<N, number, FloatOf<A>>;

/** Floats from two operands. They are float32 if both are. */
export type BothFloats<A, B, N extends number> = Made<N, number, FloatOf<A> extends "float32" ? FloatOf<B> : "float64">;

/** One number for each matrix. */
export type PerMatrix<N extends number, D> = Made<Minus<N, 2>, number, D> | (number extends N ? number : never);

/** The rank of a solution, where the right side is a vector or has matrices. */
export type SolutionRank<N extends number, M extends number> = M extends 1 ? Minus<N, 1> : Larger<N, M>;

/** The choice of which singular values count. */
export interface ToleranceOption {
  /** Those up to this share of the largest count as 0. The default is the longer side times the epsilon of float64, for any dtype. */
  readonly rtol?: number | undefined;
}

/** The choice of a triangle. */
export interface UpperOption {
  /** Reads only the upper triangle, or if it is false only the lower. Without it, the matrix must be symmetric or a triangle. */
  readonly upper?: boolean | undefined;
}
