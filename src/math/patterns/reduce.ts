import type { Untyped } from "../../dynamic/arguments.js";
import { classFor } from "../../dynamic/classes.js";
import { invalidArgument, RankwiseRangeError } from "../../runtime/errors.js";
import { all, any, max, mean, min, product, sum } from "../reductions/reductions.js";
import { recast } from "./axes.js";
import { operandOf } from "./operand.js";
import { planOf } from "./plan.js";
import { reduced } from "./reduced.js";
import type { ReducingByPattern } from "./signatures.js";

const REDUCTIONS: Readonly<Record<string, unknown>> = { sum, mean, min, max, prod: product, any, all };

/**
 * Reduces the axes that a pattern of einops drops, and rearranges the others. The result is a new array with the dtype
 * that `sum`, `mean`, `min`, `max`, `product`, `any` or `all` gives, or a scalar if no axis is left.
 * @throws RangeError if an extent does not fit its axis, or if `min` or `max` has no element to choose from.
 * @example
 * reduce(arange(6), "(w 2) -> w", "mean").toNested(); // [0.5, 2.5, 4.5]
 */
export const reduce = ((a: unknown, pattern: unknown, name: unknown, extents?: unknown): unknown => {
  const operand = operandOf(a);
  const { groups, dropped, domain } = planOf("reduce", operand, pattern, extents);
  if (typeof name !== "string" || !Object.hasOwn(REDUCTIONS, name))
    throw invalidArgument(`one of ${Object.keys(REDUCTIONS).join(", ")} as the reduction`, name);
  const empty = dropped.find(({ extent }) => extent === 0);
  if (empty && (name === "min" || name === "max")) {
    throw new RankwiseRangeError(
      "INVALID_SHAPE",
      `${name} needs at least one element to choose from, but axis ${empty.word} has extent 0`,
    );
  }
  if (groups.length === 0) return (REDUCTIONS[name] as Untyped)(operand.source());
  // A rank that has no class is refused before the work.
  classFor(operand.like, groups.length, operand.dtype);
  const totals = reduced(REDUCTIONS[name], operand.source(), groups.flat(), dropped);
  return recast(totals, classFor(operand.like, groups.length, totals.dtype), domain);
}) as ReducingByPattern;
