// Makes integers of the sums that filters and interpolation give.

import type { Workspace } from "../dynamic/engine/workspace.js";
import { limitsOf, overflowIn, type Policy } from "../dynamic/overflow.js";
import { isIntegral } from "../runtime/dtype-table.js";
import type { Dtype } from "../runtime/dtype.js";
import { findNaN, roundBetween } from "./generated/kernels.js";

/**
 * Rounds some floats of a workspace for a dtype of integers, and saturates them unless they are to wrap. NaN is refused.
 * @param results Gives those of the floats that count, where others lie between them.
 */
export function roundFor(
  dtype: Dtype,
  { name, overflow }: Policy,
  workspace: Workspace,
  at: number,
  count: number,
  results: () => Iterable<unknown> = () => workspace.floats.subarray(at, at + count),
): void {
  if (!isIntegral(dtype)) return;
  if (overflow === "wrap") return workspace.call(roundBetween, at, count, -Infinity, Infinity);
  workspace.call(roundBetween, at, count, ...limitsOf(dtype));
  const found = workspace.take(1);
  workspace.call(findNaN, found, at, count);
  workspace.top = found;
  if (workspace.floats[found] === 1)
    for (const it of results()) if (Number.isNaN(it)) throw overflowIn(name, dtype, true);
}
