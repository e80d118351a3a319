import * as loops from "./generated/searches.js";
import { invalidArgument, RankwiseRangeError } from "../runtime/errors.js";
import type { Passed } from "../runtime/option-types.js";
import { traverse } from "../runtime/traversal.js";
import type { SearchLoops } from "./loops.js";
import {
  checkNotEmpty,
  counting,
  reductionOf,
  resultOf,
  totalsOf,
  type ReduceOptions,
  type Reduction,
} from "./reduction.js";
import type { NaNOption } from "./reductions.js";
import type { Summary } from "./result.js";
import type { Axis, AxisOption, NumericView, RankOf, Seen } from "./types.js";
import { reduceOptions } from "./options.js";
import type { Untyped } from "./arguments.js";

/** Finds an element: its whole index, or with an axis, its index on that axis for each lane. `keepDims` needs an axis. */
export type Searching = <
  A extends NumericView,
  const Given extends Axis<A> | undefined = undefined,
  N extends number = RankOf<A>,
  const Options = never,
>(
  a: A & Seen<unknown, N>,
  ...options: Passed<
    Options,
    [
      options?: AxisOption<Given, N> &
        NaNOption & { readonly keepDims?: [Given] extends [undefined] ? never : boolean | undefined },
    ]
  >
) => Summary<number, "index", A, Given, Options>;

/** For each result, the place in index order of the element that is found. */
function placesOf(name: string, it: Reduction, byDtype: SearchLoops, sign: 1 | -1): Float64Array {
  const { view, size } = it;
  const places = totalsOf(size, Infinity) as Float64Array;
  const values = totalsOf(size, it.isBig ? BigInt(sign) * 2n ** 64n : sign * Infinity);
  const state = { values, places, skipNaN: it.skipsNaN };
  const loop = byDtype[view.dtype]!;
  traverse(
    [view, counting(it, "kept"), counting(it, "reduced")],
    (rows, columns, at, down, step) => loop(view.storage, state, at, down, step, rows, columns),
    Infinity,
    0,
  );
  if (places.includes(Infinity))
    throw new RankwiseRangeError("INVALID_SHAPE", `${name} needs at least one element to choose from, got only NaNs`);
  return places;
}

function searching(name: string, byDtype: SearchLoops, sign: 1 | -1): Untyped {
  return (a, given) => {
    const options = reduceOptions(given as ReduceOptions | undefined);
    const { axis, keepDims } = options;
    if (Array.isArray(axis) || (axis === undefined && keepDims)) throw invalidArgument(`one axis for ${name}`, axis);
    const whole = reductionOf(a, options);
    checkNotEmpty(name, whole);
    const { bases, shape } = whole.view;
    if (axis !== undefined) {
      const base = bases[whole.axes[0]!]!;
      return resultOf(whole, options, "float64", (it) =>
        placesOf(name, it, byDtype, sign).map((place) => place + base),
      ) as never;
    }
    const [[place], { strides }] = [placesOf(name, whole, byDtype, sign), counting(whole, "reduced")];
    return bases.map((base, n) => base + (Math.floor(place! / strides[n]!) % shape[n]!)) as never;
  };
}

/**
 * The real index of the first smallest element in index order, or of the first NaN.
 * @throws RangeError if there is no element to choose from.
 * @example
 * argmin(Array2D.from([[3, 1], [1, 2]]).reindex(1)); // [1, 2]
 */
export const argmin: Searching = /* @__PURE__ */ searching("argmin", loops.argmin, 1);

/**
 * The real index of the first largest element in index order, or of the first NaN.
 * @throws RangeError if there is no element to choose from.
 * @example
 * argmax(Array2D.from([[3, 1], [1, 2]]), { axis: 1 }).toNested(); // [0, 1]
 */
export const argmax: Searching = /* @__PURE__ */ searching("argmax", loops.argmax, -1);
