import { elementType, type NumberDtype } from "../runtime/dtype.js";
import { optionsOf, RankwiseRangeError, show } from "../runtime/errors.js";
import type { View } from "../runtime/view.js";
import { integerOf, numberOf } from "./arguments.js";
import { unsupported } from "./promotion.js";
import { create } from "../dynamic/results.js";
import type { Made } from "./types.js";

/** The choice of a number dtype. */
export interface DtypeOption<D> {
  /** The default is float64. */
  readonly dtype?: D;
}

function numbers(name: string, shape: number[], options: DtypeOption<NumberDtype> | undefined): View {
  const { dtype = "float64" } = optionsOf(options);
  if (elementType(dtype) !== "number") throw unsupported(name, dtype);
  return create(undefined, dtype, { shape, bases: shape.map(() => 0) });
}

/**
 * 0, 1, 2, … up to but not including `finish`.
 * @example
 * arange(3).toNested(); // [0, 1, 2]
 */
export function arange<D extends NumberDtype = "float64">(
  finish: number,
  options?: DtypeOption<D>,
): NoInfer<Made<1, number, D>>;
/** From `start` in steps of 1, up to but not including `finish`. */
export function arange<D extends NumberDtype = "float64">(
  start: number,
  finish: number,
  options?: DtypeOption<D>,
): NoInfer<Made<1, number, D>>;
/**
 * From `start` in steps of `step`, up to but not including `finish`. For a fractional step, `linspace` is safer.
 * @example
 * arange(5, 0, -2).toNested(); // [5, 3, 1]
 */
export function arange<D extends NumberDtype = "float64">(
  start: number,
  finish: number,
  step: number,
  options?: DtypeOption<D>,
): NoInfer<Made<1, number, D>>;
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
  return numbers("arange", [Math.max(0, Math.ceil((finish - start) / step))], options).fillWith(
    (i) => start + i * step,
  );
}

/**
 * `count` evenly spaced numbers from `start` to `finish`, which is the last unless `endpoint` is false.
 * @example
 * linspace(0, 1, 3).toNested(); // [0, 0.5, 1]
 */
export function linspace<D extends NumberDtype = "float64">(
  start: number,
  finish: number,
  count: number,
  options?: DtypeOption<D> & { readonly endpoint?: boolean },
): NoInfer<Made<1, number, D>>;
export function linspace(
  start: number,
  finish: number,
  count: number,
  options?: DtypeOption<NumberDtype> & { endpoint?: boolean },
): unknown {
  const steps = integerOf("count", count, 0) - Number(optionsOf(options).endpoint ?? true);
  const step = (numberOf("finish", finish) - numberOf("start", start)) / steps;
  return numbers("linspace", [count], options).fillWith((i) =>
    i === 0 ? start : i === steps ? finish : start + i * step,
  );
}

/**
 * The square matrix with ones on its diagonal.
 * @example
 * identity(2).toNested(); // [[1, 0], [0, 1]]
 */
export function identity<D extends NumberDtype = "float64">(
  size: number,
  options?: DtypeOption<D>,
): NoInfer<Made<2, number, D>>;
export function identity(size: number, options?: DtypeOption<NumberDtype>): unknown {
  const result = numbers("identity", [integerOf("size", size, 0), size], options);
  result.rearranged(0, [result.shape[0]!, 1], [size + 1, 0], result.bases).fill(1);
  return result;
}
