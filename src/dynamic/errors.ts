// Errors that several functions share.

import type { Dtype } from "../runtime/dtype.js";
import { RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { sameList } from "../runtime/layout.js";

/** The error for a number that an integer dtype has no value for. */
export function cannotHold(dtype: Dtype, value: number): RankwiseTypeError {
  return new RankwiseTypeError("DTYPE_MISMATCH", `dtype ${dtype} cannot hold ${value}`);
}

/** The error for a function that does not take a dtype. */
export function unsupported(name: string, dtype: Dtype): RankwiseTypeError {
  return new RankwiseTypeError(
    "UNSUPPORTED_DTYPE",
    `${name} does not take dtype ${dtype}: convert it with astype or map`,
  );
}

/** Checks that an argument has the shape that another asks of it. */
export function checkShape(what: string, shape: readonly number[], expected: readonly number[]): void {
  if (!sameList(shape, expected))
    throw new RankwiseRangeError("SHAPE_MISMATCH", `${what} has shape ${show(shape)}, expected ${show(expected)}`);
}

export function checkLeastRank(name: string, rank: number, least: number): void {
  if (rank < least)
    throw new RankwiseTypeError("RANK_MISMATCH", `${name} needs ${least} axes or more, got rank ${rank}`);
}
