import { classFor } from "../../dynamic/classes.js";
import { allocatorLike } from "../../runtime/memory/allocator.js";
import { copyOf, recast, strideOf, viewOf } from "./axes.js";
import { operandOf } from "./operand.js";
import { planOf } from "./plan.js";
import type { Rearranging } from "./signatures.js";

/**
 * Reorders, merges and splits axes by a pattern of einops. It is a view where strides can give that, and otherwise
 * a copy. A list of views stands for their stack, and gives a new array.
 * @throws RangeError if an extent does not fit its axis.
 * @example
 * rearrange(arange(6), "(h w) -> w h", { h: 2 }).toNested(); // [[0, 3], [1, 4], [2, 5]]
 */
export const rearrange = ((a: unknown, pattern: unknown, extents?: unknown): unknown => {
  const operand = operandOf(a);
  const { groups, domain } = planOf("rearrange", operand, pattern, extents);
  const Class = classFor(operand.like, groups.length, operand.dtype);
  const source = operand.source();
  if (operand.isList)
    return strideOf(groups.flat()) === 1 ? recast(source, Class, domain) : copyOf(source, groups, Class, domain);
  return viewOf(source, groups, Class, domain) ?? copyOf(source, groups, Class, domain, allocatorLike(source.storage));
}) as Rearranging<"rearrange">;

/**
 * A new array that repeats the elements along new axes, by a pattern of einops' `repeat`. It may rearrange them too.
 * @throws RangeError if an extent does not fit its axis.
 * @example
 * repeatAxes(arange(2), "w -> h (w 2)", { h: 2 }).toNested(); // [[0, 0, 1, 1], [0, 0, 1, 1]]
 */
export const repeatAxes = ((a: unknown, pattern: unknown, extents?: unknown): unknown => {
  const operand = operandOf(a);
  const { groups, domain } = planOf("repeatAxes", operand, pattern, extents);
  const Class = classFor(operand.like, groups.length, operand.dtype);
  return copyOf(operand.source(), groups, Class, domain);
}) as Rearranging<"repeatAxes">;
