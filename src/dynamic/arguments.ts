import { elementType } from "../runtime/dtype-table.js";
import { checkValue, type Dtype } from "../runtime/dtype.js";
import { invalidArgument, RankwiseRangeError, show } from "../runtime/errors.js";
import { isInteger } from "../runtime/integer.js";
import { axesOf } from "../runtime/layout.js";
import { isInside } from "../runtime/selectors/slice.js";
import { checkView, type View } from "../runtime/view.js";
import { unsupported } from "./errors.js";
import { dtypeFor, isList, listView } from "./lists.js";
import { converted } from "./results.js";

/** A function that checks its arguments itself, and fits whatever type it is exported under. */
export type Untyped = (...args: unknown[]) => never;

/** A named array has names for its axes. */
type Axed = Pick<View, "rank"> & { readonly axes?: readonly string[] };

/** One axis of a view, given by name, or by a number that counts from the end if it is negative. */
export function axisOf(view: Axed, given: unknown): number {
  const [{ rank }, names] = [view, typeof given === "string" ? view.axes : undefined];
  if (names?.includes(given as string)) return names.indexOf(given as string);
  if (isInside(given, -rank, 2 * rank)) return (given + rank) % rank;
  const expected = names?.join(", ") ?? `0 to ${rank - 1}, or from the end of -1 to -${rank}`;
  throw new RankwiseRangeError("INVALID_AXIS", `axis ${show(given)} is not one of ${expected}`);
}

/** One axis or a list of distinct ones, in the order given. The default is all. */
export function axesAsGiven(view: Axed, given: unknown): number[] {
  if (given === undefined) return axesOf(view.rank);
  if (!Array.isArray(given)) return [axisOf(view, given)];
  const axes = given.map((axis) => axisOf(view, axis));
  if (new Set(axes).size < axes.length)
    throw new RankwiseRangeError("INVALID_AXIS", `axes ${show(given)} name an axis twice`);
  return axes;
}

/** The same in rising order. */
export const axesIn = (view: Axed, given: unknown): number[] =>
  Array.isArray(given) ? axesAsGiven(view, given).sort((a, b) => a - b) : axesAsGiven(view, given);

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

/** Checks that an option is one of some words. The first is the default. */
export function choiceOf<const Word extends string>(what: string, value: unknown, words: readonly Word[]): Word {
  const word = (value ?? words[0]) as Word;
  if (!words.includes(word)) throw invalidArgument(`one of ${words.join(", ")} as ${what}`, value);
  return word;
}

/** An array, a view, or a list as one, of the dtype `wanted` if it is plain and of that kind. */
export function viewOf(value: unknown, wanted?: Dtype): View {
  if (isList(value)) return listView(value, wanted);
  checkView(value);
  return value;
}

/** The same in a typed array. One of dtype generic is copied, which checks its elements. */
export function typedView(value: unknown): View {
  const view = viewOf(value);
  if (view.dtype !== "generic") return view;
  const dtype = dtypeFor(view.values().next().value);
  if (dtype === "int64") for (const [index, it] of view.entries()) checkValue(dtype, it, index);
  return converted(view, dtype);
}

/** The same of numbers, for the function `name`. */
export function numbersOf(name: string, value: unknown, rank?: number): View {
  const view = typedView(value);
  checkView(view, rank);
  if (elementType(view.dtype) !== "number") throw unsupported(name, view.dtype);
  return view;
}
