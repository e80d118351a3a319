import { integerOf, numberOf } from "../../dynamic/arguments.js";
import { unsupported } from "../../dynamic/errors.js";
import type { Made } from "../../dynamic/operand-types.js";
import { create } from "../../dynamic/results.js";
import { elementType, isFloat } from "../../runtime/dtype-table.js";
import { checkValue, type NumberDtype } from "../../runtime/dtype.js";
import { RankwiseRangeError, show } from "../../runtime/errors.js";
import type { DtypeAsked, Passed } from "../../runtime/option-types.js";
import { flagOf } from "../../runtime/options.js";
import type { View } from "../../runtime/view.js";
import { checkResult, makingOptions, spacingOptions } from "../options.js";

/** The choice of a number dtype. */
export interface DtypeOption<D> {
  /** The default is float64. */
  readonly dtype?: D | undefined;
}

export function dtypeIn(name: string, options: DtypeOption<NumberDtype>): NumberDtype {
  const { dtype = "float64" } = options;
  if (elementType(dtype) !== "number") throw unsupported(name, dtype);
  checkResult(options, dtype);
  return dtype;
}

const zeros = (dtype: NumberDtype, ...shape: number[]): View =>
  create(undefined, dtype, { shape, bases: shape.map(() => 0) });

/** How many values come before `finish`. One that misses it only by the rounding of a fractional step is not among them. */
function countOf(start: number, finish: number, step: number): number {
  const count = Math.max(0, Math.ceil((finish - start) / step));
  const rounding = Math.min(2 * Number.EPSILON * (Math.abs(start) + Math.abs(finish)), Math.abs(step) / 1024);
  return count > 1 && Math.abs(finish - (start + (count - 1) * step)) <= rounding ? count - 1 : count;
}

/**
 * 0, 1, 2, … up to but not including `finish`.
 * @throws RangeError unless the numbers are finite, and the step is not 0; TypeError if an integer dtype cannot hold a value.
 * @example
 * arange(3).toNested(); // [0, 1, 2]
 */
export function arange<D extends NumberDtype = "float64", const Given = never>(
  finish: number,
  ...options: Passed<Given, [options?: DtypeOption<D>]>
): NoInfer<Made<1, number, DtypeAsked<Given, D>>>;
/**
 * From `start` in steps of 1, up to but not including `finish`.
 * @throws RangeError unless the numbers are finite, and the step is not 0; TypeError if an integer dtype cannot hold a value.
 */
export function arange<D extends NumberDtype = "float64", const Given = never>(
  start: number,
  finish: number,
  ...options: Passed<Given, [options?: DtypeOption<D>]>
): NoInfer<Made<1, number, DtypeAsked<Given, D>>>;
/**
 * From `start` in steps of `step`, up to but not including `finish`.
 * @throws RangeError unless the numbers are finite, and the step is not 0; TypeError if an integer dtype cannot hold a value.
 * @example
 * arange(5, 0, -2).toNested(); // [5, 3, 1]
 */
export function arange<D extends NumberDtype = "float64", const Given = never>(
  start: number,
  finish: number,
  step: number,
  ...options: Passed<Given, [options?: DtypeOption<D>]>
): NoInfer<Made<1, number, DtypeAsked<Given, D>>>;
export function arange(...args: unknown[]): unknown {
  const options =
    args.length > 1 && typeof args.at(-1) !== "number" ? (args.pop() as DtypeOption<NumberDtype>) : undefined;
  const given = args.length === 1 ? [0, args[0]] : args;
  const [start, finish, step] = [
    numberOf("start", given[0]),
    numberOf("finish", given[1]),
    numberOf("step", given[2] ?? 1),
  ];
  if (![start, finish, step].every(Number.isFinite) || step === 0) {
    throw new RankwiseRangeError(
      "INVALID_RANGE",
      `arange needs finite numbers and a step that is not 0, got ${show([start, finish, step])}`,
    );
  }
  const dtype = dtypeIn("arange", makingOptions(options));
  const count = countOf(start, finish, step);
  for (const i of [0, 1, count - 1].slice(0, count)) checkValue(dtype, start + i * step);
  return zeros(dtype, count).fillWith((i) => start + i * step);
}

/**
 * `count` evenly spaced numbers from `start` to `finish`, which is the last unless `endpoint` is false.
 * For an integer dtype they are rounded down.
 * @throws RangeError unless the count is an integer of 0 or more.
 * @example
 * linspace(0, 1, 3).toNested(); // [0, 0.5, 1]
 */
export function linspace<D extends NumberDtype = "float64", const Given = never>(
  start: number,
  finish: number,
  count: number,
  ...options: Passed<
    Given,
    [
      options?: DtypeOption<D> & {
        /** Whether `finish` is the last element, which is the default. */
        readonly endpoint?: boolean | undefined;
      },
    ]
  >
): NoInfer<Made<1, number, DtypeAsked<Given, D>>>;
export function linspace(
  start: number,
  finish: number,
  count: number,
  options?: DtypeOption<NumberDtype> & { endpoint?: boolean | undefined },
): unknown {
  const given = spacingOptions(options);
  const dtype = dtypeIn("linspace", given);
  const steps = integerOf("count", count, 0) - Number(flagOf("endpoint", given.endpoint, true));
  const step = (numberOf("finish", finish) - numberOf("start", start)) / steps;
  // A step that is rounded could leave a whole value just below itself.
  const at = isFloat(dtype)
    ? (i: number): number => (i === 0 ? start : i === steps ? finish : start + i * step)
    : (i: number): number =>
        Math.floor(i === 0 ? start : i === steps ? finish : start + (i * (finish - start)) / steps);
  if (count > 0) for (const i of [0, count - 1]) checkValue(dtype, at(i));
  return zeros(dtype, count).fillWith(at);
}

/**
 * The square matrix with ones on its diagonal.
 * @throws RangeError unless each extent is an integer of 0 or more.
 * @example
 * identity(2).toNested(); // [[1, 0], [0, 1]]
 */
export function identity<D extends NumberDtype = "float64", const Given = never>(
  size: number,
  ...options: Passed<Given, [options?: DtypeOption<D>]>
): NoInfer<Made<2, number, DtypeAsked<Given, D>>>;
export function identity(size: number, options?: DtypeOption<NumberDtype>): unknown {
  const result = zeros(dtypeIn("identity", makingOptions(options)), integerOf("size", size, 0), size);
  result.rearranged(0, [result.shape[0]!, 1], [size + 1, 0], result.bases).fill(1);
  return result;
}
