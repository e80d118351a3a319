// Which frequency each element of a spectrum stands for, and the order with 0 in the middle.

import { axesIn, integerOf, numberOf, viewOf, type Untyped } from "../dynamic/arguments.js";
import { isComplex } from "../dynamic/complex.js";
import type {
  AnyList,
  AxesFor,
  Axis,
  Complex,
  DtypeIn,
  ItemIn,
  Lifted,
  Made,
  Ranked,
  RankIn,
} from "../dynamic/operand-types.js";
import { converted, create } from "../dynamic/results.js";
import { roll } from "../math/index.js";
import { optionsReader } from "../runtime/options.js";
import type { AnyView } from "../runtime/types.js";
import type { View } from "../runtime/view.js";

/** The choice of the unit. */
export interface SpacingOption {
  /** The time or distance between samples. The default is 1. */
  readonly spacing?: number | undefined;
}

const spacingOptions = /* @__PURE__ */ optionsReader(["spacing"], {
  d: "spacing",
  dt: "spacing",
  step: "spacing",
  dtype: "",
});
const shiftOptions = /* @__PURE__ */ optionsReader(["axes"], { axis: "axes", dim: "axes" });

function frequencies(given: number, options: SpacingOption | undefined, isHalf: boolean): never {
  const [length, spacing] = [
    integerOf("the length", given, 1),
    numberOf("spacing", spacingOptions(options).spacing ?? 1),
  ];
  const result = create(undefined, "float64", { shape: [isHalf ? Math.floor(length / 2) + 1 : length], bases: [0] });
  return result.fillWith((k) => (isHalf || 2 * k < length ? k : k - length) / (length * spacing)) as never;
}

/**
 * The frequency of each element that `fft` gives, in cycles for one unit of the spacing.
 * @throws RangeError unless the length is an integer of 1 or more.
 * @example
 * fftFreq(4, { spacing: 0.5 }).toNested(); // [0, 0.5, -1, -0.5]
 */
export const fftFreq = (length: number, options?: SpacingOption): Made<1, number, "float64"> =>
  frequencies(length, options, false);

/**
 * The same for `rfft`.
 * @throws RangeError unless the length is an integer of 1 or more.
 * @example
 * rfftFreq(4).toNested(); // [0, 0.25, 0.5]
 */
export const rfftFreq = (length: number, options?: SpacingOption): Made<1, number, "float64"> =>
  frequencies(length, options, true);

interface ShiftOptions<Given, N extends number> {
  /** One axis or some. The default is all. */
  readonly axes?: AxesFor<Given, N> | undefined;
}

type Copy<A, N extends number> = Made<N, ItemIn<A>, DtypeIn<Lifted<A>>>;

/** Rolls an array, or both parts of a complex one, by half of some axes. */
export interface Shifting {
  <
    A extends AnyView | AnyList,
    const Given extends Axis<A> | readonly Axis<A>[] = number,
    N extends number = RankIn<A>,
  >(
    a: Ranked<A, N>,
    options?: ShiftOptions<Given, N>,
  ): Copy<A, N>;
  <
    A extends AnyView | AnyList,
    const Given extends Axis<A> | readonly Axis<A>[] = number,
    N extends number = RankIn<A>,
  >(
    a: Complex<Ranked<A, N>>,
    options?: ShiftOptions<Given, N>,
  ): Complex<Copy<A, N>>;
}

function shifting(sign: number): Untyped {
  return function shift(a, options): never {
    if (isComplex(a)) return { re: shift(a.re, options), im: shift(a.im, options) } as never;
    const view = viewOf(a);
    const axes = axesIn(view, shiftOptions(options as { axes?: unknown } | undefined).axes);
    const rolled = (from: View, axis: number): View =>
      (roll as unknown as Untyped)(from, sign * Math.floor(view.shape[axis]! / 2), { axis });
    return (axes.length > 0 ? axes.reduce(rolled, view) : converted(view)) as never;
  };
}

/**
 * A copy with the frequency 0 in the middle.
 * @throws RangeError for an axis that the array lacks.
 * @example
 * fftShift([0, 1, 2, -2, -1]).toNested(); // [-2, -1, 0, 1, 2]
 */
export const fftShift: Shifting = /* @__PURE__ */ shifting(1);

/**
 * The inverse of `fftShift`, which differs from it for odd lengths.
 * @throws RangeError for an axis that the array lacks.
 * @example
 * ifftShift([-2, -1, 0, 1, 2]).toNested(); // [0, 1, 2, -2, -1]
 */
export const ifftShift: Shifting = /* @__PURE__ */ shifting(-1);
