// What lies beyond the ends of an axis.

import { choiceOf, numberOf } from "../dynamic/arguments.js";
import { limitsOf } from "../dynamic/overflow.js";
import { isIntegral } from "../runtime/dtype-table.js";
import { checkValue, type Dtype } from "../runtime/dtype.js";

const MODES = [
  "reflect",
  "constant",
  "nearest",
  "mirror",
  "wrap",
  "grid-mirror",
  "grid-constant",
  "grid-wrap",
] as const;

/** How an array goes on beyond its ends, by SciPy's names. */
export type Mode = (typeof MODES)[number];

export interface Border {
  readonly mode: Mode;
  readonly value: number;
}

export function borderOf({ mode, value = 0 }: { mode?: unknown; value?: unknown }, usual: Mode = "reflect"): Border {
  return {
    mode: choiceOf("mode", mode ?? usual, MODES),
    value: numberOf("value", typeof value === "boolean" ? Number(value) : value),
  };
}

export const modulo = (value: number, period: number): number => ((value % period) + period) % period;

/** Where a point outside an axis lies in the mode `"wrap"`, which as in SciPy lays the last element on the first. */
export const wrapped = (place: number, extent: number): number =>
  extent > 1 ? modulo(place, extent - 1) || (place < 0 ? extent - 1 : 0) : 0;

/** The position that stands for one which may be outside, or -1 for the constant. */
export function positionFor(position: number, extent: number, mode: Mode): number {
  if (position >= 0 && position < extent) return position;
  if (mode.endsWith("constant")) return -1;
  if (mode === "nearest" || extent === 1) return position < 0 ? 0 : extent - 1;
  if (mode.endsWith("wrap")) return modulo(position, extent);
  const gap = mode === "mirror" ? 2 : 1;
  const turned = modulo(position, 2 * (extent + 1 - gap));
  return turned < extent ? turned : 2 * extent - gap - turned;
}

/** So many elements from `at` on come from those that lie `step` apart from `from` on, which is -1 for the constant. */
export interface Run {
  readonly at: number;
  readonly from: number;
  step: number;
  length: number;
}

/** The positions from `start` up to `end`, as runs. */
export function runsOf(start: number, end: number, extent: number, mode: Mode): Run[] {
  const runs: Run[] = [];
  for (let position = start; position < end;) {
    const [last, from] = [runs.at(-1), positionFor(position, extent, mode)];
    const length = position >= 0 && position < extent ? Math.min(end, extent) - position : 1;
    const step = last?.length === 1 ? from - last.from : last?.step;
    if (last && length === 1 && from < 0 === last.from < 0 && from === last.from + step! * last.length)
      [last.step, last.length] = [step!, last.length + 1];
    else runs.push({ at: position - start, from, step: 1, length });
    position += length;
  }
  return runs;
}

/**
 * The border of a filter that picks elements, and so may pick the constant, which the dtype must then hold. The least is
 * never one above the dtype's range, for a `sign` of 1, nor the greatest one below it, for -1.
 */
export function pickedBorder({ mode, value }: Border, dtype: Dtype, sign = 0): Border {
  if (dtype === "bool") return { mode, value: Number(value !== 0) };
  if (!isIntegral(dtype) || !mode.endsWith("constant")) return { mode, value };
  const [low, high] = limitsOf(dtype);
  const held = sign > 0 ? Math.min(value, high) : sign < 0 ? Math.max(value, low) : value;
  checkValue(dtype, held);
  return { mode, value: held };
}
