import type { Dtype } from "../runtime/dtype.js";
import { invalidArgument, RankwiseRangeError, show } from "../runtime/errors.js";
import { isInteger } from "../runtime/integer.js";
import { axesOf } from "../runtime/layout.js";
import { axisNumber } from "../runtime/named/view.js";
import { checkAxis, checkView, type View } from "../runtime/view.js";
import { converted } from "../dynamic/results.js";

/** A function that checks its arguments itself, and fits whatever type it is exported under. */
export type Untyped = (...args: unknown[]) => never;

/** One axis of a view, given by number or by name. */
export function axisOf(view: View, given: unknown): number {
  const axis = axisNumber(view, given);
  checkAxis(view, axis);
  return axis;
}

/** The axes that a reduction is over, in rising order: one, a list, or by default all. */
export function axesIn(view: View, given: unknown): number[] {
  if (given === undefined) return axesOf(view.rank);
  const axes = [given].flat().map((axis) => axisOf(view, axis));
  if (new Set(axes).size < axes.length)
    throw new RankwiseRangeError("INVALID_AXIS", `axes ${show(given)} name an axis twice`);
  return axes.sort((a, b) => a - b);
}

/** Checks that an argument is an integer, and no less than `least`. */
export function integerOf(what: string, value: unknown, least = -Infinity): number {
  if (isInteger(value) && value >= least) return value + 0;
  const expected = least === -Infinity ? "an integer" : `an integer of ${least} or more`;
  throw new RankwiseRangeError("INVALID_SHAPE", `${what} must be ${expected}, got ${show(value)}`);
}

/** Checks that an argument is a number. */
export function numberOf(what: string, value: unknown): number {
  if (typeof value !== "number") throw invalidArgument(`a number as ${what}`, value);
  return value;
}

/** The dtype for a value that has none. */
export function dtypeFor(value: unknown): Dtype {
  return typeof value === "bigint" ? "int64" : typeof value === "boolean" ? "bool" : "float64";
}

/** A view in a typed array. One of dtype generic is copied, which checks its elements. */
export function typedView(view: unknown): View {
  checkView(view);
  return view.dtype === "generic" ? converted(view, dtypeFor(view.values().next().value)) : view;
}
